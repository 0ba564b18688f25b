# SPDX-License-Identifier: GPL-2.0-only
"""Ids, times and arguments, and records that no simulator brings about."""
import ctypes
import os
import time
import unittest
from datetime import date, datetime, timezone

import rfidtty
from rfidtty import _abi as abi, _commands, _events, _library, _lists


def utc(text: str) -> int:
    return int(datetime.fromisoformat(text + "+00:00").timestamp())


class Lists(unittest.TestCase):
    def setUp(self) -> None:
        os.environ["TZ"] = "CET-1CEST,M3.5.0,M10.5.0/3"
        time.tzset()

    def test_a_last_day_counts_whole_though_the_clocks_change(self) -> None:
        day = date(2027, 3, 28)
        self.assertEqual(_lists.second(day, False), utc("2027-03-27 23:00"))
        self.assertEqual(_lists.second(day, True), utc("2027-03-28 22:00"))

    def test_times_round_inwards(self) -> None:
        when = datetime(2027, 1, 1, 0, 0, 0, 500, timezone.utc)
        whole = utc("2027-01-01 00:00")
        self.assertEqual(_lists.second(when, True), whole)
        self.assertEqual(_lists.second(when, False), whole + 1)

    def test_no_time_wraps_or_turns_into_no_limit(self) -> None:
        for early in date.min, _events.EPOCH:
            self.assertEqual(_lists.second(early, True), 1)
        for late in date.max, date(2106, 12, 31):
            self.assertEqual(_lists.second(late, False), 2**32 - 1)

    def test_periods_are_sorted_and_merged(self) -> None:
        def edges(*periods: tuple[int, int]) -> tuple[int, ...]:
            return _lists.edges_of((_lists.utc(start), _lists.utc(end))
                                   for start, end in periods)
        self.assertEqual(edges((50, 60), (10, 30), (15, 20), (30, 40)),
                         (10, 40, 50, 60))
        self.assertRaises(ValueError, edges, (20, 10))

    def test_spellings_of_an_id(self) -> None:
        self.assertEqual(_lists.plain_key("a1 B2"), (b"\xa1\xb2", 0))
        self.assertEqual(_lists.plain_key(b"A1"), (b"A1", 0))
        self.assertEqual(_lists.plain_key(rfidtty.Prefix("A1BFFF", 12)),
                         (b"\xa1\xb0", 12))
        for bad in "", "A1B", "0xA1", "00" * 63, rfidtty.Prefix("A1", 9):
            self.assertRaises(ValueError, _lists.plain_key, bad)
        self.assertRaises(TypeError, _lists.plain_key, 5)


class Calls(unittest.TestCase):
    def test_what_c_would_misread_is_refused(self) -> None:
        for number in -1, 2**32 + 2:
            self.assertRaises(ValueError, _library.protocol_name, number)
        self.assertRaises(ValueError, rfidtty.Reader, "rfid0\0x")

    def test_a_missing_reader_is_named(self) -> None:
        with self.assertRaisesRegex(FileNotFoundError, "no-such-reader"):
            rfidtty.Reader("no-such-reader")

    def test_fields_go_in_and_out(self) -> None:
        cl7206 = 1
        with _library.owned("values", _library.call(
                "values_new", cl7206, "set-outputs")) as values:
            _commands.put(values, "output", [1, "3"])
            _commands.put(values, "level", ("high", False))
            self.assertEqual(_commands.reply_of(values),
                             {"output": [1, 3], "level": ["high", "low"]})
            with self.assertRaisesRegex(ValueError, "output.*1 to 4"):
                _commands.put(values, "output", 5)

    def test_what_a_newer_driver_sends(self) -> None:
        record = abi.rfid_gate_record()
        record.header.type = abi.RECORD_GATE
        record.gate.decision, record.gate.denial = 2, 200
        event = _events.event_at(ctypes.addressof(record), 0)
        assert isinstance(event, rfidtty.Gate)
        self.assertEqual((event.decision, event.reason), ("deny", "unknown"))
        record.header.type = 30
        self.assertIsNone(_events.event_at(ctypes.addressof(record), 0))
