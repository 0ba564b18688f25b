# SPDX-License-Identifier: LGPL-2.1-or-later
"""Serial RFID readers and their doors, through librfidtty.

    with rfidtty.Reader("dock") as reader:
        for tag in reader.events(rfidtty.Arrive, scan=True):
            print(tag.id)
"""
from ._aio import AsyncDoor, AsyncReader
from ._commands import Reply, Value
from ._door import Door, DoorStatus
from ._events import (Arrive, Depart, Device, Event, Gate, Input, Kept, Lost,
                      Read, Tag, TagEvent, Visit)
from ._library import CommandError, Detached
from ._lists import Grant, Prefix
from ._reader import GateSettings, Info, Reader, readers
from ._stream import EventStream, listen

__all__ = [
    "Arrive", "AsyncDoor", "AsyncReader", "CommandError", "Depart", "Detached",
    "Device", "Door", "DoorStatus", "Event", "EventStream", "Gate",
    "GateSettings", "Grant", "Info", "Input", "Kept", "Lost", "Prefix", "Read",
    "Reader", "Reply", "Tag", "TagEvent", "Value", "Visit", "listen",
    "readers",
]
