# SPDX-License-Identifier: LGPL-2.1-or-later
"""Events as Python objects. What a reader does not report is None."""
import os
import time
from dataclasses import dataclass, field
from datetime import datetime, timedelta, timezone
from typing import Any, TypeVar

from . import _abi as abi, _words as words
from ._library import protocol_name
from ._words import word

T = TypeVar("T")
EPOCH = datetime.fromtimestamp(0, timezone.utc)


@dataclass(frozen=True, kw_only=True)
class Event:
    device: str | None
    time: datetime
    seq: int = field(repr=False)
    type_seq: int = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Tag:
    """One sighting of a tag."""

    id: str
    air: words.Air
    address: int | None
    antenna: int | None
    sub_antenna: int | None
    rssi_dbm: float | None
    rssi_raw: int | None
    pc: int | None
    tid: str | None
    frequency_khz: int | None
    read_count: int | None
    stored: bool


@dataclass(frozen=True, kw_only=True)
class Visit:
    """What is known of a tag from its arrival on."""

    id: str
    air: words.Air
    address: int | None
    reads: int
    first_seen: datetime
    last_seen: datetime
    first_antenna: int | None
    last_antenna: int | None
    peak_rssi_dbm: float | None
    peak_rssi_raw: int | None
    direction: words.Direction


@dataclass(frozen=True, kw_only=True)
class TagEvent(Tag, Event):
    """What Read and Arrive have in common."""


@dataclass(frozen=True, kw_only=True)
class Read(TagEvent):
    """A tag was read, which happens many times while it is in view."""


@dataclass(frozen=True, kw_only=True)
class Arrive(TagEvent):
    """A tag came into view."""


@dataclass(frozen=True, kw_only=True)
class Depart(Visit, Event):
    """A tag is no longer in view."""

    reason: words.Departure


@dataclass(frozen=True, kw_only=True)
class Gate(Event):
    """A decision on a tag, or something else that befell a door."""

    source: words.Source
    id: str | None
    decision: words.Decision
    reason: words.Denial | None
    action: words.Action
    uid: int | None
    address: int | None
    antenna: int | None
    direction: words.Direction
    alarm: bool | None
    fired: bool
    relay: int | None
    release: bool
    error: str | None


@dataclass(frozen=True, kw_only=True)
class Input(Event):
    """One of a reader's inputs changed."""

    address: int | None
    port: int
    level: int


@dataclass(frozen=True, kw_only=True)
class Device(Event):
    """A reader came, went, fell silent or is back."""

    state: words.State
    address: int | None
    protocol: str
    tty: str
    name: str


@dataclass(frozen=True, kw_only=True)
class Lost(Event):
    """Events are missing here. Netlink does not tell how many, or whose."""

    count: int | None


@dataclass(frozen=True)
class Kept:
    """An event of the backlog. A gap in the positions was overwritten."""

    attachment: int
    position: int
    event: Event


RECORD_TYPES: dict[type[Event], int] = {
    Lost: abi.RECORD_LOST, Read: abi.RECORD_READ, Arrive: abi.RECORD_ARRIVE,
    Depart: abi.RECORD_DEPART, Gate: abi.RECORD_GATE, Input: abi.RECORD_INPUT,
    Device: abi.RECORD_DEVICE,
}


def clock_offset_ns() -> int:
    """From the clock of records to the wall clock."""
    return time.time_ns() - time.monotonic_ns()


def moment(real_ns: int) -> datetime:
    return EPOCH + timedelta(microseconds=real_ns // 1000)


def given(source: Any, bit: int, value: T) -> T | None:
    return value if source.fields & bit else None


def tag_fields(tag: abi.rfid_tag) -> dict[str, Any]:
    return dict(
        id=tag.id.hex(),
        air=word(words.Air, tag.air),
        address=given(tag, abi.HAS_ADDRESS, tag.address),
        antenna=given(tag, abi.HAS_ANTENNA, tag.antenna),
        sub_antenna=given(tag, abi.HAS_SUB_ANTENNA, tag.sub_antenna),
        rssi_dbm=given(tag, abi.HAS_RSSI, tag.rssi_mbm / 100),
        rssi_raw=given(tag, abi.HAS_RSSI_RAW, tag.rssi_raw),
        pc=given(tag, abi.HAS_PC, tag.pc),
        tid=given(tag, abi.HAS_TID, tag.tid.hex()),
        frequency_khz=given(tag, abi.HAS_FREQUENCY, tag.frequency_khz),
        read_count=given(tag, abi.HAS_READ_COUNT, tag.read_count),
        stored=bool(tag.flags & abi.TAG_STORED))


def visit_fields(visit: abi.rfid_visit, offset_ns: int) -> dict[str, Any]:
    return dict(
        id=visit.id.hex(),
        air=word(words.Air, visit.air),
        address=given(visit, abi.HAS_ADDRESS, visit.address),
        reads=visit.reads,
        first_seen=moment(visit.first_ns + offset_ns),
        last_seen=moment(visit.last_ns + offset_ns),
        first_antenna=given(visit, abi.HAS_ANTENNA, visit.first_antenna),
        last_antenna=given(visit, abi.HAS_ANTENNA, visit.last_antenna),
        peak_rssi_dbm=given(visit, abi.HAS_RSSI, visit.peak_rssi_mbm / 100),
        peak_rssi_raw=given(visit, abi.HAS_RSSI_RAW, visit.peak_rssi_raw),
        direction=word(words.Direction, visit.direction))


def gate_fields(gate: abi.rfid_gate_event) -> dict[str, Any]:
    decision = word(words.Decision, gate.decision)
    return dict(
        source=word(words.Source, gate.source),
        id=given(gate, abi.HAS_ID, gate.id.hex()),
        decision=decision,
        reason=word(words.Denial, gate.denial) if decision == "deny" else None,
        action=word(words.Action, gate.action),
        uid=given(gate, abi.HAS_UID, gate.uid),
        address=given(gate, abi.HAS_ADDRESS, gate.address),
        antenna=given(gate, abi.HAS_ANTENNA, gate.antenna),
        direction=word(words.Direction, gate.direction),
        alarm=given(gate, abi.HAS_ALARM, bool(gate.alarm)),
        fired=bool(gate.flags & abi.GATE_FIRED),
        relay=gate.relay or None,
        release=bool(gate.flags & abi.GATE_RELEASE),
        error=os.strerror(gate.error) if gate.error else None)


def device_fields(record: abi.rfid_device_record) -> dict[str, Any]:
    return dict(
        state=word(words.State, record.state),
        address=given(record, abi.HAS_ADDRESS, record.address),
        protocol=protocol_name(record.protocol),
        tty=os.fsdecode(record.tty),
        name=os.fsdecode(record.name))


def event_at(pointer: int, offset_ns: int) -> Event | None:
    """Copies a record out of the library. None for a type unknown here."""
    header = abi.rfid_record.from_address(pointer)
    common = dict(device=f"rfid{header.device}",
                  time=moment(header.time_ns + offset_ns),
                  seq=header.seq, type_seq=header.type_seq)

    match header.type:
        case abi.RECORD_READ | abi.RECORD_ARRIVE:
            kind = Read if header.type == abi.RECORD_READ else Arrive
            tag = abi.rfid_tag_record.from_address(pointer).tag
            return kind(**common, **tag_fields(tag))
        case abi.RECORD_DEPART:
            visit = abi.rfid_visit_record.from_address(pointer).visit
            return Depart(**common, **visit_fields(visit, offset_ns),
                          reason=word(words.Departure, visit.reason))
        case abi.RECORD_GATE:
            gate = abi.rfid_gate_record.from_address(pointer).gate
            return Gate(**common, **gate_fields(gate))
        case abi.RECORD_INPUT:
            pin = abi.rfid_input_record.from_address(pointer).input
            return Input(**common, port=pin.port, level=pin.level,
                         address=given(pin, abi.HAS_ADDRESS, pin.address))
        case abi.RECORD_DEVICE:
            record = abi.rfid_device_record.from_address(pointer)
            return Device(**common, **device_fields(record))
        case abi.RECORD_LOST:
            count = abi.rfid_lost_record.from_address(pointer).count
            if not count:
                common["device"] = None
            return Lost(**common, count=count or None)
    return None
