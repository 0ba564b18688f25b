# SPDX-License-Identifier: LGPL-2.1-or-later
"""An attached reader, and everything that can be done with it."""
from __future__ import annotations

import os
import weakref
from collections.abc import Iterator
from ctypes import (byref, c_int, c_uint, c_uint64, c_void_p,
                    create_string_buffer, sizeof)
from dataclasses import dataclass, replace
from typing import overload

from . import _abi as abi, _commands, _door, _lists, _words as words
from ._commands import Reply, Value, command
from ._door import Door, DoorStatus
from ._events import (Event, Kept, Tag, Visit, clock_offset_ns, event_at,
                      tag_fields, visit_fields)
from ._library import Handle, checked, exactly, owned, protocol_name, walk
from ._lists import Entries, Grant, Key
from ._stream import BATCH, EventStream, Kind, chosen, selection

QUEUE_SIZE = 1024 * 1024
SETTING_SIZE = 4096


@dataclass(frozen=True, kw_only=True)
class Info:
    device: str
    name: str
    tty: str
    protocol: str
    baud: int
    scanning: bool
    silent: bool


@dataclass(frozen=True, kw_only=True)
class GateSettings:
    mode: words.GateMode
    relay: int
    pulse_ms: int
    list_ids: int
    list_prefixes: int


def info_of(info: abi.rfid_info) -> Info:
    return Info(device=f"rfid{info.device}", name=os.fsdecode(info.name),
                tty=os.fsdecode(info.tty), baud=info.baud,
                protocol=protocol_name(info.protocol),
                scanning=bool(info.flags & abi.INFO_SCANNING),
                silent=bool(info.flags & abi.INFO_SILENT))


def readers() -> list[Info]:
    """The readers that are attached now."""
    found = checked("device_list_new", about="/sys/module/n_rfid")
    with owned("device_list", found):
        return [info_of(abi.rfid_info.from_address(info))
                for info in walk("device_list_get_info", found)]


class Reader:
    """A reader by its name, as "rfid0", or by the path of its node.

    On a bus, address says which reader gets the commands and whose door is
    meant; events and the list are those of the whole bus. Threads may share
    a Reader, and their calls take turns.
    """

    def __init__(self, name: str | os.PathLike[str], *,
                 address: int | None = None, read_only: bool = False) -> None:
        self._name = os.fspath(name)
        self._flags = 0 if read_only else abi.OPEN_WRITE
        self._address = address
        self._streams: weakref.WeakSet[EventStream[Event]] = weakref.WeakSet()
        self._handle = self._open(self._name)
        self._handle.call("select", 0)
        if address is not None:
            self._handle.call("set_address", _door.address_argument(address))

    def close(self) -> None:
        """Also closes its streams of events."""
        for stream in list(self._streams):
            stream.close()
        self._handle.close()

    def __enter__(self) -> Reader:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def info(self) -> Info:
        return info_of(self._info())

    def get_setting(self, name: str) -> str:
        """One of the driver's settings in sysfs, such as "depart_ms"."""
        value = create_string_buffer(SETTING_SIZE)
        checked("device_get_setting", self._info().device, name, value,
                len(value), about=name)
        return os.fsdecode(value.value)

    def set_setting(self, name: str, value: str | int) -> None:
        """Needs root."""
        text = value if isinstance(value, str) else f"{value:d}"
        checked("device_set_setting", self._info().device, name, text,
                about=name)

    # Events

    @overload
    def events(self, *, scan: bool = False) -> EventStream[Event]: ...

    @overload
    def events(self, *kinds: type[Kind],
               scan: bool = False) -> EventStream[Kind]: ...

    def events(self, *kinds: type[Event],
               scan: bool = False) -> EventStream[Event]:
        """Events of these kinds from now on; by default, of all but Read.

        With scan, the reader looks for tags while the stream is open. Unless
        Lost is among the kinds, a loss is a RuntimeWarning.
        """
        wanted = chosen(kinds)
        handle = self._open(self._name if "/" in self._name else
                            f"rfid{self._info().device}")
        # After a detach, the number may be another reader's.
        self._info()
        handle.call("select", selection(wanted))
        handle.call("set_queue_size", QUEUE_SIZE)
        if scan:
            handle.call("set_scan", True)
        stream: EventStream[Event] = EventStream(handle, wanted)
        self._streams.add(stream)
        return stream

    def backlog(self, position: int = 0) -> Iterator[Kept]:
        """The Gate, Input and Device events that the driver has kept."""
        while batch := self._kept_from(position):
            yield from batch
            position = batch[-1].position + 1

    def present(self) -> list[Visit]:
        """The tags that have arrived and not yet departed."""
        offset_ns = clock_offset_ns()
        with owned("visit_list", self._handle.call("list_present")) as found:
            return [Visit(**visit_fields(abi.rfid_visit.from_address(visit),
                                         offset_ns))
                    for visit in walk("visit_list_get_visit", found)]

    # Commands

    def run(self, name: str, /, **fields: Value) -> Reply:
        """Sends a command by name, even a destructive one, for its reply."""
        return (self.run_each(name, **fields) or [{}])[-1]

    def run_each(self, name: str, /, **fields: Value) -> list[Reply]:
        """As run(), for a reply of several frames."""
        return _commands.run_each(self._handle, self._info().protocol, name,
                                  fields)

    def identify(self) -> Reply:
        """What the reader tells of its model, firmware and the like."""
        with owned("values", command(self._handle, "identify")) as values:
            return _commands.reply_of(values)

    def inventory(self, duration_ms: int = 1000) -> list[Tag]:
        """Each tag in the field once: its strongest read, and their count."""
        reads = c_uint()
        found = command(self._handle, "take_inventory", duration_ms)
        with owned("inventory", found):
            return [replace(Tag(**tag_fields(abi.rfid_tag.from_address(tag))),
                            read_count=reads.value)
                    for tag in walk("inventory_get_tag", found, byref(reads))]

    def get_power(self, antenna: int | None = None) -> float:
        """In dBm."""
        power_mbm = c_int()
        command(self._handle, "get_power", antenna or 0, byref(power_mbm))
        return power_mbm.value / 100

    def set_power(self, dbm: float, antenna: int | None = None) -> None:
        command(self._handle, "set_power", antenna or 0, round(dbm * 100))

    def beep(self, duration_ms: int = 100) -> None:
        command(self._handle, "beep", duration_ms)

    # The gate and the door

    def get_gate(self) -> GateSettings:
        gate = self._gate()
        return GateSettings(
            mode=words.word(words.GateMode, gate.mode), relay=gate.relay,
            pulse_ms=gate.pulse_ms, list_ids=gate.list_ids,
            list_prefixes=gate.list_prefixes)

    def set_gate(self, mode: words.GateMode, *, relay: int | None = None,
                 pulse_ms: int | None = None) -> None:
        """The gate outlives this program. What is left out stays."""
        gate = self._gate()
        gate.mode = words.number(words.GateMode, mode)
        if relay is not None:
            gate.relay = exactly("u", relay)
        if pulse_ms is not None:
            gate.pulse_ms = exactly("u", pulse_ms)
        self._handle.call("set_gate", byref(gate))

    def load_list(self, entries: Entries, *, tail_bytes: int = 0) -> None:
        """Replaces the gate's list in one step, or fails and changes nothing.

        Give ids and prefixes, or a mapping from those to a Grant or several.
        With tail_bytes, ids have that length and match the end of a tag's.
        """
        _lists.load(self._handle, entries, tail_bytes)

    def get_list(self) -> dict[Key, list[Grant]]:
        """What the driver holds now. An id without a grant is inactive."""
        return _lists.fetch(self._handle)

    def door(self, address: int | None = None) -> Door:
        return Door(self._handle,
                    self._address if address is None else address)

    def doors(self) -> list[DoorStatus]:
        return _door.statuses(self._handle)

    def _open(self, name: str) -> Handle:
        return Handle("reader",
                      checked("reader_open", name, self._flags, about=name))

    def _info(self) -> abi.rfid_info:
        info = abi.rfid_info()
        # An event loop gets here by events(), while a command may be running.
        self._handle.call_out_of_turn("get_info", byref(info))
        return info

    def _gate(self) -> abi.rfid_gate_config:
        gate = abi.rfid_gate_config()
        self._handle.call("get_gate", byref(gate))
        return gate

    def _kept_from(self, position: int) -> list[Kept]:
        attachment, pointers, batch = c_uint64(), (c_void_p * BATCH)(), []
        with self._handle:
            count = self._handle.call("read_backlog", position,
                                      byref(attachment), pointers, BATCH)
            for pointer in filter(None, pointers[:count]):
                kept = abi.rfid_kept.from_address(pointer)
                record = abi.rfid_record.from_address(pointer + sizeof(kept))
                event = event_at(pointer + sizeof(kept),
                                 kept.real_ns - record.time_ns)
                if event:
                    batch.append(Kept(attachment.value, kept.position, event))
        return batch
