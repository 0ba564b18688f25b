# SPDX-License-Identifier: GPL-2.0-only
"""The package as programs use it, on simulated readers."""
import asyncio
import contextlib
import errno
import io
import runpy
import subprocess
import sys
import threading
import time
import unittest
from collections.abc import Callable
from datetime import date, datetime, timedelta, timezone
from unittest import mock

import rfidtty
from rfidtty import Arrive, Depart, Device, Gate, Grant, Lost, Prefix, Read

EPC = "3039606303C74380001A0559"
HOUR = timedelta(hours=1)


def now() -> datetime:
    return datetime.now(timezone.utc)


def wait_for(condition: Callable[[], object]) -> None:
    while not condition():
        time.sleep(0.02)


class Simulated(unittest.TestCase):
    def spawn(self, *command: str) -> tuple["subprocess.Popen[str]", str]:
        """Also gives the last word of its first line."""
        process = self.enterContext(subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL, text=True))
        self.addCleanup(process.terminate)
        assert process.stdout
        return process, process.stdout.readline().split()[-1]

    def start(self, protocol: str, *options: str) -> rfidtty.Reader:
        self.sim, tty = self.spawn("rfidsim", "--protocol", protocol,
                                   "--quiet", "--control", "-", *options)
        self.attachment, _ = self.spawn("rfidctl", "attach", "--protocol",
                                        protocol, "--name", "dock", tty)
        reader = self.enterContext(rfidtty.Reader("dock"))
        # A slow guest can stall inside a frame for longer than any reader.
        reader.set_setting("frame_timeout_ms", 60000)
        return reader

    def tell(self, words: str) -> None:
        print(words, file=self.sim.stdin, flush=True)

    def await_log(self, wanted: str) -> None:
        assert self.sim.stdout
        self.assertIn(wanted + "\n", self.sim.stdout)

    def example(self, name: str, *arguments: str) -> None:
        with mock.patch.object(sys, "argv", [name, *arguments]):
            runpy.run_path(f"lib/python/examples/{name}.py")


class Events(Simulated):
    def test_a_visit_and_a_detach(self) -> None:
        start = now()
        reader = self.start("m200", "--tag", EPC + ",rssi=-67")
        reader.set_setting("depart_ms", 86400000)
        info, = rfidtty.readers()
        self.assertEqual((info.name, info.protocol), ("dock", "m200"))
        everywhere = self.enterContext(rfidtty.listen(Arrive))
        events = reader.events(Arrive, Depart, Device, scan=True)

        tag = next(events)
        assert isinstance(tag, Arrive)
        self.assertEqual(
            (tag.device, tag.id, tag.antenna, tag.rssi_dbm, tag.tid),
            (info.device, EPC, 1, -67, None))
        self.assertTrue(start <= tag.time <= now())
        self.assertEqual(next(everywhere).seq, tag.seq)
        self.assertIsNone(everywhere.read(0.05))
        self.assertEqual([visit.id for visit in reader.present()], [EPC])

        self.attachment.terminate()
        rest: list[rfidtty.Event] = []
        with self.assertRaises(rfidtty.Detached):
            rest.extend(events)
        self.assertEqual([(event.reason, event.peak_rssi_dbm) for event in rest
                          if isinstance(event, Depart)], [("detached", -67)])
        assert isinstance(rest[-1], Device)
        self.assertEqual(rest[-1].state, "detached")
        self.assertRaises(rfidtty.Detached, reader.events)

    def test_a_loss_is_told(self) -> None:
        total = 300
        reader = self.start("m200", "--unasked", "--paused", "--numbered",
                            "--rate", "0", "--count", str(total))
        with mock.patch("rfidtty._reader.QUEUE_SIZE", 4096):
            careful, careless = reader.events(Read, Lost), reader.events(Read)
        self.tell("resume")
        wait_for(lambda: reader.get_setting("present") == str(total))
        self.assertEqual(total, sum(
            event.count or 0 if isinstance(event, Lost) else 1
            for event in iter(lambda: careful.read(0), None)))
        with self.assertWarnsRegex(RuntimeWarning, r"\d+ RFID events"):
            while careless.read(0):
                pass

    def test_asyncio_and_closing(self) -> None:
        reader = self.start("cl7206", "--tags", "0")

        async def main() -> None:
            async with rfidtty.AsyncReader("dock") as other:
                events = other.events(rfidtty.Input, scan=True)
                with self.assertRaises(asyncio.TimeoutError):
                    await asyncio.wait_for(anext(events), 0.05)
                await other.set_power(21)
                self.assertEqual(await other.get_power(), 21)
                loop = asyncio.get_running_loop()
                loop.call_later(0.05, self.tell, "input 2 1")
                event = await anext(events)
                self.assertEqual((event.port, event.level), (2, 1))
                waiting = asyncio.ensure_future(anext(events, None))
                await asyncio.sleep(0.05)
            self.assertIsNone(await waiting)

        asyncio.run(main())
        self.assertFalse(reader.info().scanning)
        events = reader.events(Arrive)
        threading.Timer(0.05, reader.close).start()
        self.assertEqual(list(events), [])
        self.assertRaisesRegex(ValueError, "closed", reader.info)

    def test_events_do_not_wait_for_a_command(self) -> None:
        self.start("m200", "--tag", EPC)

        async def main() -> None:
            async with rfidtty.AsyncReader("dock") as reader:
                arrivals = reader.events(Arrive)
                inventory = asyncio.create_task(reader.inventory(20000))
                await anext(arrivals)
                # Had this waited, the inventory would be over, and not fail.
                reader.events(Depart, scan=True)
                self.attachment.terminate()
                with self.assertRaises(rfidtty.Detached):
                    await inventory

        asyncio.run(main())

    def test_the_examples(self) -> None:
        reader = self.start("m200", "--tags", "0")
        reader.set_gate("allow", pulse_ms=50)
        output = io.StringIO()

        def run(*example: str) -> None:
            with contextlib.suppress(rfidtty.Detached):
                self.example(*example)

        def start(*example: str) -> None:
            thread = threading.Thread(target=run, args=example)
            thread.start()
            self.addCleanup(thread.join)
            self.addCleanup(self.attachment.terminate)

        start("remote_approval", "dock", EPC)
        self.await_log("scan on")
        self.tell("add " + EPC)
        self.await_log("relay 1 closed")
        with contextlib.redirect_stdout(output):
            start("print_arrivals", "dock")
            while "\n" not in output.getvalue():
                self.tell(f"add {time.monotonic_ns():024X},rssi=-50")
                time.sleep(0.1)
            self.doCleanups()
        self.assertRegex(output.getvalue(), r"^20.* [0-9A-F]{24} -50.0\n")


class Commands(Simulated):
    def test_commands(self) -> None:
        reader = self.start("m200", "--tag", EPC)
        reader.run("set-power", power=20)
        settings = reader.run("get-parameters")
        self.assertEqual((settings["power"], settings["mode"]), (20, "answer"))
        reader.run("set-network", ip="192.0.2.7")
        self.assertEqual(reader.run("get-network")["ip"], "192.0.2.7")
        replies = reader.run_each("read-tag", bank="epc", word=2, words=6)
        self.assertEqual(replies[0]["data"], bytes.fromhex(EPC))
        self.assertIsInstance(reader.identify()["firmware"], str)
        tag, = reader.inventory(0)
        self.assertEqual(tag.id, EPC)
        self.assertTrue(tag.read_count)

        with self.assertRaisesRegex(ValueError, "0 to 33"):
            reader.run("set-power", power=99)
        with self.assertRaisesRegex(ValueError, "m200 has no command 'fly'"):
            reader.run("fly")
        with self.assertRaises(rfidtty.CommandError) as refusal:
            reader.run("read-tag", bank="tid", word=500, words=1)
        self.assertTrue(refusal.exception.status)
        with self.assertRaises(rfidtty.CommandError) as refusal:
            reader.beep()
        self.assertEqual(refusal.exception.errno, errno.EOPNOTSUPP)
        with rfidtty.Reader("dock", read_only=True) as listener:
            self.assertRaises(OSError, listener.door().open)
        self.tell("mute")
        self.await_log("ok mute")
        self.assertRaises(TimeoutError, reader.run, "get-network")


class Doors(Simulated):
    def test_a_list_with_rules(self) -> None:
        reader = self.start("m200", "--tags", "0")
        start = now().replace(microsecond=0)
        end = start + HOUR
        cases: dict[str, tuple[list[Grant], str | None]] = {
            "0A01": ([Grant()], None),
            "0A02": ([], "inactive"),
            "0A03": ([Grant(valid_until=date(2020, 1, 1))], "expired"),
            "0A04": ([Grant(valid_from=end)], "not-yet"),
            "0A05": ([Grant(periods=[(start - HOUR, start)])], "hours"),
            "0A06": ([Grant(periods=[(start, end)], doors=[1])], None),
            "0A07": ([Grant(doors=[7])], "door"),
            "0A08": ([Grant(doors=[]), Grant(periods=[])], "inactive"),
        }
        reader.load_list({Prefix("0B"): Grant()}
                         | {tag: case[0] for tag, case in cases.items()})
        wanted = {tag: case[1] for tag, case in cases.items()}
        wanted |= {"0B01": None, "0C01": "unlisted"}
        reader.set_gate("allow", pulse_ms=20)
        events = reader.events(Gate, scan=True)
        for tag in wanted:
            self.tell("add " + tag)
        decided: dict[str | None, str | None] = {}
        while len(decided) < len(wanted):
            if (event := next(events)).source == "driver":
                decided[event.id] = event.reason
        self.assertEqual(decided, wanted)

        held = reader.get_list()
        self.assertEqual(held["0A06"], [
            Grant(periods=((start, end),), doors=(1,))])
        self.assertRaises(ValueError, reader.load_list, ["0A01", "nonsense"])
        self.assertRaises(ValueError, reader.load_list,
                          {"0A": Grant(doors=[-1])})
        self.assertRaises(TypeError, reader.load_list, "0A01")
        self.assertEqual(reader.get_list(), held)
        reader.load_list(held)
        self.assertEqual(reader.get_list(), held)
        reader.load_list([b"\x01\x02", Prefix("FF", 3)], tail_bytes=2)
        self.assertEqual(reader.get_list(),
                         {"0102": [Grant()], Prefix("E0", 3): [Grant()]})

    def test_the_doors_of_a_bus_and_the_backlog(self) -> None:
        start = now()
        reader = self.start("r2000", "--tags", "0", "--address", "1",
                            "--address", "2")
        reader.set_setting("addresses", "1 2")
        self.assertRaisesRegex(OSError, "an address", reader.door().open)
        self.assertRaisesRegex(OSError, "an address", reader.door().status)
        self.assertRaisesRegex(OSError, "No door", reader.door(3).open)
        self.assertRaises(ValueError, reader.door(2**32 + 1).open)

        reader.door(2).report("opened")
        self.assertTrue(reader.door(2).status().forced_open)
        reader.door(2).report("closed")
        reader.door(2).open(50)
        self.await_log("relay 1 closed address=2")
        self.await_log("relay 1 open address=2")
        with rfidtty.Reader("dock", address=1) as first:
            first.door().hold()
        self.await_log("relay 1 closed address=1")
        reader.door(2).lock()
        self.assertEqual([(door.address, door.mode, door.unlocked, door.open)
                          for door in reader.doors()],
                         [(1, "hold", True, None), (2, "lock", False, False)])
        reader.door(1).auto()
        self.await_log("relay 1 open address=1")

        kept = list(reader.backlog())
        self.assertEqual(
            [(event.action, event.address) for each in kept
             if isinstance(event := each.event, Gate) and event.action],
            [("forced-open", 2), ("closed", 2), ("open", 2), ("hold", 1),
             ("lock", 2), ("auto", 1)])
        self.assertTrue(start <= kept[-1].event.time <= now())
        self.assertEqual(list(reader.backlog(kept[-1].position)), kept[-1:])
