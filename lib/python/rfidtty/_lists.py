# SPDX-License-Identifier: LGPL-2.1-or-later
"""The gate's list: who may pass, when and where."""
import errno
import math
import time
from collections.abc import Collection, Iterable, Mapping
from ctypes import byref, c_size_t, c_uint32
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone
from functools import cache

from . import _abi as abi
from ._library import Handle, call, checked, owned

LAST_SECOND = 2**32 - 1
ADDRESS_MAX = 0xFFFF
# A clock that says less than this was never set.
EARLIEST_CLOCK = datetime(2026, 1, 1, tzinfo=timezone.utc).timestamp()
# For clocks that disagree a little.
CLOCK_GRACE_S = 24 * 3600


@dataclass(frozen=True)
class Prefix:
    """Every id that starts with these bits; by default, with all of them."""

    start: str | bytes
    bits: int | None = None


@dataclass(frozen=True, kw_only=True)
class Grant:
    """When and where an id may pass. None sets no limit.

    Times without a zone are local, and a last day counts whole. Empty periods
    or doors allow nothing.
    """

    valid_from: date | datetime | None = None
    valid_until: date | datetime | None = None
    periods: Collection[tuple[datetime, datetime]] | None = None
    doors: Collection[int] | None = None


Key = str | bytes | Prefix
Entries = Iterable[Key] | Mapping[str, Grant | Iterable[Grant]] | Mapping[
    Key, Grant | Iterable[Grant]]


def id_bytes(given: str | bytes) -> bytes:
    if not isinstance(given, (str, bytes, bytearray)):
        raise TypeError(f"an id is hex text or bytes, not {given!r}")
    try:
        data = bytes.fromhex(given) if isinstance(given, str) else bytes(given)
    except ValueError:
        data = b""
    if not 1 <= len(data) <= abi.ID_MAX:
        raise ValueError(f"{given!r} is no id of 1 to {abi.ID_MAX} bytes")
    return data


def plain_key(key: Key) -> tuple[bytes, int]:
    """The bytes, and the bits of a prefix or 0; the same however spelled."""
    if not isinstance(key, Prefix):
        return id_bytes(key), 0
    data = id_bytes(key.start)
    bits = 8 * len(data) if key.bits is None else key.bits
    if not 1 <= bits <= 8 * len(data):
        raise ValueError(f"{key.start!r} has no {bits} bits")
    data = data[:(bits + 7) // 8]
    return data[:-1] + bytes([data[-1] & 0xFF << -bits % 8]), bits


def second(when: date | datetime, is_end: bool) -> int:
    """Rounds so as to allow less. It is never 0, which means no limit."""
    if not 1970 <= when.year <= 2106:
        return 1 if when.year < 1970 else LAST_SECOND
    if not isinstance(when, datetime):
        when = datetime(when.year, when.month, when.day)
        when += timedelta(days=is_end)
    rounded = (math.floor if is_end else math.ceil)(when.timestamp())
    return min(max(rounded, 1), LAST_SECOND)


def edges_of(periods: Iterable[tuple[datetime, datetime]]) -> tuple[int, ...]:
    edges: list[int] = []
    for start, end in sorted((second(start, False), second(end, True))
                             for start, end in periods):
        if end <= start:
            raise ValueError("a period must end after it starts")
        if edges and start <= edges[-1]:
            edges[-1] = max(edges[-1], end)
        else:
            edges += start, end
    return tuple(edges)


class Builder:
    def __init__(self, pointer: int) -> None:
        self.pointer = pointer
        self.sets: dict[tuple[int, ...], int] = {}

    def add(self, what: str, *arguments: object) -> int:
        try:
            return int(checked("list_builder_add_" + what, self.pointer,
                               *arguments))
        except OSError as error:
            if error.errno != errno.E2BIG:
                raise
            raise ValueError(f"the list has no room for another {what}")

    def add_key(self, data: bytes, bits: int, tail_bytes: int) -> None:
        if bits:
            self.add("prefix", data, bits)
        elif tail_bytes in (0, len(data)):
            self.add("id", data, len(data))
        else:
            raise ValueError(f"{data.hex()} does not have {tail_bytes} bytes")

    def set_number(self, numbers: tuple[int, ...]) -> int:
        if numbers not in self.sets:
            array = (c_uint32 * len(numbers))(*numbers)
            self.sets[numbers] = self.add("set", array, len(numbers))
        return self.sets[numbers]

    def add_grant(self, grant: Grant) -> None:
        start, end = grant.valid_from, grant.valid_until
        hours = None if grant.periods is None else edges_of(grant.periods)
        doors = None if grant.doors is None else sorted(set(grant.doors))
        if doors and not 0 <= doors[0] <= doors[-1] <= ADDRESS_MAX:
            raise ValueError(f"{grant.doors} are not all bus addresses")
        if hours == () or doors == []:
            return
        self.add("grant", byref(abi.rfid_grant(
            0 if start is None else second(start, False),
            0 if end is None else second(end, True),
            self.set_number(hours) if hours else 0,
            self.set_number(tuple(doors)) if doors else 0)))


def load_ids(handle: Handle, keys: Iterable[Key], tail_bytes: int) -> None:
    with owned("list_builder", checked("list_builder_new", tail_bytes)) as new:
        builder = Builder(new)
        for key in keys:
            builder.add_key(*plain_key(key), tail_bytes)
        handle.call("load_list", new)


def load_rules(handle: Handle,
               rules: Iterable[tuple[Key, Grant | Iterable[Grant]]],
               tail_bytes: int) -> None:
    merged: dict[tuple[bytes, int], list[Grant]] = {}
    for key, grants in rules:
        merged.setdefault(plain_key(key), []).extend(
            [grants] if isinstance(grants, Grant) else grants)

    clock_from = int(max(time.time() - CLOCK_GRACE_S, EARLIEST_CLOCK))
    with owned("list_builder", checked("list_builder_new_rules", tail_bytes,
                                       clock_from, LAST_SECOND)) as new:
        builder = Builder(new)
        for (data, bits), grants in merged.items():
            builder.add_key(data, bits, tail_bytes)
            for grant in grants:
                builder.add_grant(grant)
        handle.call("load_list", new)


def load(handle: Handle, entries: Entries, tail_bytes: int) -> None:
    if isinstance(entries, (str, bytes)):
        raise TypeError("give a collection of ids, not a single one")
    if isinstance(entries, Mapping):
        load_rules(handle, entries.items(), tail_bytes)
    else:
        load_ids(handle, entries, tail_bytes)


def utc(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, timezone.utc)


def read_snapshot(snapshot: int) -> dict[Key, list[Grant]]:
    def numbers(number: int) -> tuple[int, ...]:
        count = c_size_t()
        start = checked("gate_list_get_set", snapshot, number, byref(count))
        return tuple((c_uint32 * count.value).from_address(start))

    @cache
    def periods(number: int) -> tuple[tuple[datetime, datetime], ...]:
        edges = [utc(edge) for edge in (*numbers(number), LAST_SECOND)]
        return tuple(zip(edges[::2], edges[1::2]))

    @cache
    def grant(start: int, end: int, hours: int, doors: int) -> Grant:
        return Grant(valid_from=utc(start) if start else None,
                     valid_until=utc(end) if end else None,
                     periods=periods(hours) if hours else None,
                     doors=numbers(doors) if doors else None)

    entries: dict[Key, list[Grant]] = {}
    entry = abi.rfid_list_entry()
    while call("gate_list_next", snapshot, byref(entry)):
        text, bits = entry.id.hex(), entry.prefix_bits
        entries[Prefix(text, bits) if bits else text] = [
            grant(getattr(each, "from"), each.until, each.hours, each.doors)
            for each in entry.grants[:entry.grant_count]]
    return entries


def fetch(handle: Handle) -> dict[Key, list[Grant]]:
    with handle as reader:
        snapshot = checked("gate_list_new", reader)
    with owned("gate_list", snapshot):
        return read_snapshot(snapshot)
