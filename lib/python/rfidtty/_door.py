# SPDX-License-Identifier: LGPL-2.1-or-later
"""Working a door by hand. It goes through the gate, and so into the log."""
import errno
from ctypes import byref
from dataclasses import dataclass
from typing import Literal

from . import _abi as abi, _words as words
from ._library import Handle, failure


@dataclass(frozen=True, kw_only=True)
class DoorStatus:
    address: int | None
    mode: Literal["auto", "hold", "lock"]
    unlocked: bool  # by a pulse or a hold
    open: bool | None  # None without a door contact
    forced_open: bool
    held_open: bool
    silent: bool  # its reader does not answer
    faulty: bool  # its relay's last command failed


def status_of(door: abi.rfid_door_status) -> DoorStatus:
    has_address = door.wiring.flags & abi.COMMAND_HAS_ADDRESS
    has_contact = door.state & (abi.DOOR_IS_OPEN | abi.DOOR_IS_CLOSED)
    return DoorStatus(
        address=door.wiring.address if has_address else None,
        mode=words.word(words.Action, door.mode),
        unlocked=bool(door.state & abi.DOOR_IS_UNLOCKED),
        open=bool(door.state & abi.DOOR_IS_OPEN) if has_contact else None,
        forced_open=bool(door.state & abi.DOOR_IS_FORCED_OPEN),
        held_open=bool(door.state & abi.DOOR_IS_HELD_OPEN),
        silent=bool(door.state & abi.DOOR_IS_SILENT),
        faulty=bool(door.state & abi.DOOR_IS_FAULTY))


def statuses(handle: Handle) -> list[DoorStatus]:
    doors = abi.rfid_doors()
    handle.call("get_doors", byref(doors))
    return [status_of(door) for door in doors.doors[:doors.count]]


def address_argument(address: int | None) -> int:
    if address is not None and address < 0:
        raise ValueError(f"{address} is no bus address")
    return abi.ADDRESS_ANY if address is None else address


class Door:
    """One reader's relay or GPIO line, from Reader.door()."""

    def __init__(self, handle: Handle, address: int | None) -> None:
        self._handle = handle
        self.address = address

    def open(self, pulse_ms: int | None = None) -> None:
        """One pulse, which the driver times; by default as for a badge."""
        if pulse_ms == 0:
            raise ValueError("a pulse cannot last 0 ms")
        self._work("open", pulse_ms or 0)

    def hold(self) -> None:
        """Keeps the door open until auto(), even if this program ends."""
        self._work("hold")

    def lock(self) -> None:
        """Refuses every badge until auto(), even if this program ends."""
        self._work("lock")

    def auto(self) -> None:
        """Leaves the door to the list again."""
        self._work("auto")

    def report(self, what: Literal["exit", "opened", "closed"]) -> None:
        """Tells of an exit button or a contact that this program watches."""
        if what not in ("exit", "opened", "closed"):
            raise ValueError(f"{what!r} is not one of exit, opened, closed")
        self._work(what)

    def status(self) -> DoorStatus:
        doors = statuses(self._handle)
        if self.address is None and len(doors) > 1:
            raise failure(errno.EDESTADDRREQ)
        for door in doors:
            if self.address in (None, door.address):
                return door
        raise failure(errno.ENXIO)

    def _work(self, action: str, pulse_ms: int = 0) -> None:
        self._handle.call("work_door", address_argument(self.address),
                          words.number(words.Action, action), pulse_ms)
