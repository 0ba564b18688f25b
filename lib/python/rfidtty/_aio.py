# SPDX-License-Identifier: LGPL-2.1-or-later
"""Reader and Door for asyncio: what can wait runs in a thread."""
from __future__ import annotations

import asyncio
import functools
import os
from collections.abc import Callable, Coroutine
from typing import Any, Concatenate, ParamSpec, TypeVar, overload

from ._door import Door
from ._events import Event, Kept
from ._reader import Reader
from ._stream import EventStream, Kind

P = ParamSpec("P")
T = TypeVar("T")


def threaded(
    method: Callable[Concatenate[Any, P], T]
) -> Callable[Concatenate[Any, P], Coroutine[Any, Any, T]]:
    @functools.wraps(method)
    async def wrapper(self: Any, /, *args: P.args, **kwargs: P.kwargs) -> T:
        return await asyncio.to_thread(
            lambda: method(self.blocking, *args, **kwargs))
    return wrapper


class AsyncDoor:
    """Door, with coroutines. Cancelling one does not take it back."""

    def __init__(self, door: Door) -> None:
        self.blocking = door

    open = threaded(Door.open)
    hold = threaded(Door.hold)
    lock = threaded(Door.lock)
    auto = threaded(Door.auto)
    report = threaded(Door.report)
    status = threaded(Door.status)


class AsyncReader:
    """Reader, with coroutines. Cancelling one does not take it back."""

    def __init__(self, name: str | os.PathLike[str], *,
                 address: int | None = None, read_only: bool = False) -> None:
        self.blocking = Reader(name, address=address, read_only=read_only)

    async def __aenter__(self) -> AsyncReader:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()

    @overload
    def events(self, *, scan: bool = False) -> EventStream[Event]: ...

    @overload
    def events(self, *kinds: type[Kind],
               scan: bool = False) -> EventStream[Kind]: ...

    def events(self, *kinds: type[Event],
               scan: bool = False) -> EventStream[Event]:
        return self.blocking.events(*kinds, scan=scan)

    def door(self, address: int | None = None) -> AsyncDoor:
        return AsyncDoor(self.blocking.door(address))

    async def backlog(self, position: int = 0) -> list[Kept]:
        return await asyncio.to_thread(
            lambda: list(self.blocking.backlog(position)))

    close = threaded(Reader.close)
    info = threaded(Reader.info)
    get_setting = threaded(Reader.get_setting)
    set_setting = threaded(Reader.set_setting)
    present = threaded(Reader.present)
    run = threaded(Reader.run)
    run_each = threaded(Reader.run_each)
    identify = threaded(Reader.identify)
    inventory = threaded(Reader.inventory)
    get_power = threaded(Reader.get_power)
    set_power = threaded(Reader.set_power)
    beep = threaded(Reader.beep)
    get_gate = threaded(Reader.get_gate)
    set_gate = threaded(Reader.set_gate)
    load_list = threaded(Reader.load_list)
    get_list = threaded(Reader.get_list)
    doors = threaded(Reader.doors)
