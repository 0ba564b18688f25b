# SPDX-License-Identifier: LGPL-2.1-or-later
"""Waiting for events, in a thread or in asyncio."""
from __future__ import annotations

import asyncio
import select
import time
import warnings
from collections import deque
from collections.abc import Iterable
from ctypes import c_void_p
from typing import Generic, TypeVar, cast, overload

from ._events import (RECORD_TYPES, Event, Lost, Read, clock_offset_ns,
                      event_at)
from ._library import Handle, checked

E = TypeVar("E", bound=Event, covariant=True)
Kind = TypeVar("Kind", bound=Event)

BATCH = 64
# Nothing wakes poll() when another thread closes the stream.
LONGEST_POLL_S = 0.5


def chosen(kinds: Iterable[type[Event]]) -> set[type[Event]]:
    for kind in kinds:
        if kind not in RECORD_TYPES:
            raise TypeError(f"{kind!r} is no kind of event, as Arrive is")
    return set(kinds) or set(RECORD_TYPES) - {Read}


def selection(kinds: set[type[Event]]) -> int:
    return sum(1 << RECORD_TYPES[kind] for kind in kinds - {Lost})


class EventStream(Generic[E]):
    """Events from the moment of its making, for "for" and "async for".

    Iteration ends when the stream is closed. It raises Detached after the
    last event of a reader that is gone.
    """

    def __init__(self, handle: Handle, kinds: set[type[Event]]) -> None:
        self._handle = handle
        self._kinds = kinds
        self._fd: int = handle.call("get_fd")
        self._queue: deque[Event] = deque()
        self._waiter: asyncio.Future[None] | None = None
        self._closed = False

    def fileno(self) -> int:
        """Once it is readable, call read(0) until that gives None."""
        return self._fd

    def close(self) -> None:
        """Ends the stream, and the scan that it asked for."""
        self._closed = True
        waiter = self._waiter
        if waiter and not waiter.get_loop().is_closed():
            # The loop must let go of the descriptor before it is closed.
            waiter.get_loop().call_soon_threadsafe(self._wake_and_close)
        else:
            self._handle.close()

    def read(self, timeout: float | None = None) -> E | None:
        """The next event; None after timeout seconds, or once closed."""
        end = None if timeout is None else time.monotonic() + timeout
        poll = select.poll()
        poll.register(self._fd, select.POLLIN)
        while not (event := self._take()) and not self._closed:
            left = LONGEST_POLL_S if end is None else end - time.monotonic()
            if left <= 0:
                break
            poll.poll(min(left, LONGEST_POLL_S) * 1000)
        return event

    def __iter__(self) -> EventStream[E]:
        return self

    def __next__(self) -> E:
        if event := self.read():
            return event
        raise StopIteration

    def __aiter__(self) -> EventStream[E]:
        return self

    async def __anext__(self) -> E:
        if not self._queue:
            # Or a flood of events would starve the other tasks.
            await asyncio.sleep(0)
        while not (event := self._take()):
            if self._closed:
                raise StopAsyncIteration
            await self._readable()
        return event

    def __enter__(self) -> EventStream[E]:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    async def __aenter__(self) -> EventStream[E]:
        return self

    async def __aexit__(self, *exception: object) -> None:
        self.close()

    async def _readable(self) -> None:
        if self._waiter:
            raise RuntimeError("another task is waiting on this stream")
        loop = asyncio.get_running_loop()
        self._waiter = loop.create_future()
        try:
            # Another thread may have closed it before there was a waiter.
            if not self._closed:
                loop.add_reader(self._fd, self._wake)
                await self._waiter
        finally:
            self._wake()

    def _wake(self) -> None:
        waiter, self._waiter = self._waiter, None
        if waiter:
            waiter.get_loop().remove_reader(self._fd)
            if not waiter.done():
                waiter.set_result(None)

    def _wake_and_close(self) -> None:
        self._wake()
        self._handle.close()

    def _fetch(self) -> bool:
        records = (c_void_p * BATCH)()
        try:
            with self._handle:
                count = self._handle.call("read", records, BATCH, 0)
                offset_ns = clock_offset_ns()
                self._queue.extend(filter(None, (
                    event_at(record, offset_ns)
                    for record in records[:count] if record)))
        except InterruptedError:
            return True
        except ValueError:
            if not self._closed:
                raise
        return bool(self._queue)

    def _take(self) -> E | None:
        while not self._closed and (self._queue or self._fetch()):
            event = self._queue.popleft() if self._queue else None
            if type(event) in self._kinds:
                return cast(E, event)
            if isinstance(event, Lost):
                warnings.warn(
                    f"{event.count or 'some'} RFID events were lost, as they"
                    " were not read in time", RuntimeWarning, stacklevel=4)
        return None


@overload
def listen() -> EventStream[Event]: ...
@overload
def listen(*kinds: type[Kind]) -> EventStream[Kind]: ...


def listen(*kinds: type[Event]) -> EventStream[Event]:
    """As Reader.events(), but of all readers as they come and go.

    It needs CAP_NET_ADMIN, or the module parameter public_events=1.
    """
    wanted = chosen(kinds)
    pointer = checked("listener_open", selection(wanted))
    return EventStream(Handle("listener", pointer), wanted)
