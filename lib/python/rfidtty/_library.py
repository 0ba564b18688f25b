# SPDX-License-Identifier: LGPL-2.1-or-later
"""librfidtty's calls, with its failures as exceptions."""
import errno
import os
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import (CDLL, CFUNCTYPE, c_bool, c_char_p, c_double, c_int,
                    c_size_t, c_uint, c_uint64, c_void_p, get_errno)
from functools import cache
from typing import Any

REPLY_HANDLER = CFUNCTYPE(None, c_void_p, c_void_p)

TYPES: dict[str, Any] = {
    "v": None, "b": c_bool, "i": c_int, "u": c_uint, "z": c_size_t,
    "q": c_uint64, "d": c_double, "s": c_char_p, "p": c_void_p,
    "f": REPLY_HANDLER,
}

# The result, then the arguments, as letters of TYPES.
PROTOTYPES = {
    "protocol_name": "s u",
    "device_get_setting": "i uspz",
    "device_set_setting": "i uss",
    "device_list_new": "p ",
    "device_list_free": "v p",
    "device_list_get_info": "p pz",
    "visit_list_free": "v p",
    "visit_list_get_visit": "p pz",
    "reader_open": "p su",
    "reader_close": "v p",
    "reader_get_fd": "i p",
    "reader_get_info": "i pp",
    "reader_select": "i pu",
    "reader_set_queue_size": "i pu",
    "reader_read": "i ppzi",
    "reader_read_backlog": "i pqppz",
    "reader_set_scan": "i pb",
    "reader_list_present": "p p",
    "reader_get_gate": "i pp",
    "reader_set_gate": "i pp",
    "reader_load_list": "i pp",
    "reader_work_door": "i piuu",
    "reader_get_doors": "i pp",
    "reader_set_address": "i pi",
    "reader_run_each": "i ppfp",
    "reader_get_error": "s p",
    "reader_get_status": "i p",
    "reader_identify": "p p",
    "reader_take_inventory": "p pu",
    "reader_get_power": "i pup",
    "reader_set_power": "i pui",
    "reader_beep": "i pu",
    "inventory_free": "v p",
    "inventory_get_tag": "p pzp",
    "listener_open": "p u",
    "listener_close": "v p",
    "listener_get_fd": "i p",
    "listener_read": "i ppzi",
    "list_builder_new": "p z",
    "list_builder_new_rules": "p zuu",
    "list_builder_free": "v p",
    "list_builder_add_id": "i ppz",
    "list_builder_add_prefix": "i ppz",
    "list_builder_add_set": "i ppz",
    "list_builder_add_grant": "i pp",
    "gate_list_new": "p p",
    "gate_list_free": "v p",
    "gate_list_next": "b pp",
    "gate_list_get_set": "p pup",
    "field_get_name": "s p",
    "field_get_type": "u p",
    "field_get_flags": "u p",
    "values_new": "p us",
    "values_free": "v p",
    "values_get_error": "s p",
    "values_set_number": "i psd",
    "values_set_bytes": "i pspz",
    "values_parse": "i pss",
    "values_get_field": "p pz",
    "values_get_count": "z ps",
    "values_get_number": "i pszp",
    "values_get_bytes": "p pszp",
    "values_format": "i pszpz",
}

EXPLANATIONS = {
    errno.ENODEV: "The reader was detached or unplugged",
    errno.EDESTADDRREQ: "There are several doors; give an address",
    errno.ENXIO: "No door has that address",
}


class Detached(OSError):
    """The reader is gone. Open it anew once it is back."""


class CommandError(OSError):
    """The reader refused a command, or cannot do it."""

    status: int | None = None


@cache
def function(name: str) -> Any:
    found = getattr(library(), "rfid_" + name)
    result, arguments = PROTOTYPES[name].split(" ")
    found.restype = TYPES[result]
    found.argtypes = [TYPES[letter] for letter in arguments]
    return found


@cache
def library() -> CDLL:
    return CDLL("librfidtty.so.1", use_errno=True)


def exactly(letter: str, value: Any) -> Any:
    """ctypes would wrap a number around, and cut a string at a NUL."""
    if letter in "iuzq" and TYPES[letter](value).value != value:
        raise ValueError(f"{value} is out of range")
    if letter == "s":
        value = os.fsencode(value)
        if b"\0" in value:
            raise ValueError("embedded null byte")
    return value


def call(name: str, *arguments: Any) -> Any:
    return function(name)(*map(exactly, PROTOTYPES[name][2:], arguments))


def failure(number: int, filename: str | None = None) -> OSError:
    kind = Detached if number == errno.ENODEV else OSError
    text = EXPLANATIONS.get(number) or os.strerror(number)
    return kind(number, text, filename) if filename else kind(number, text)


def checked(name: str, *arguments: Any, about: str | None = None) -> Any:
    result = call(name, *arguments)
    if result is None or result == -1:
        raise failure(get_errno(), about)
    return result


@contextmanager
def owned(kind: str, pointer: int) -> Iterator[int]:
    try:
        yield pointer
    finally:
        call(kind + "_free", pointer)


def walk(getter: str, owner: int, *rest: Any) -> Iterator[int]:
    """The members of a C list, whose getter gives NULL past the end."""
    index = 0
    while member := call(getter, owner, index, *rest):
        yield member
        index += 1


class Handle:
    """A reader or a listener, which only one thread may use at a time."""

    def __init__(self, kind: str, pointer: int) -> None:
        self.kind = kind
        self._pointer = pointer
        self._lock = threading.RLock()
        self._closing = threading.RLock()
        self._close = weakref.finalize(self, call, kind + "_close", pointer)
        # A daemon thread may still be inside the library then.
        self._close.atexit = False

    def __enter__(self) -> int:
        self._lock.acquire()
        if not self._close.alive:
            self._lock.release()
            raise ValueError(f"the {self.kind} is closed")
        return self._pointer

    def __exit__(self, *exception: object) -> None:
        self._lock.release()

    def call(self, name: str, *arguments: Any) -> Any:
        with self as pointer:
            return checked(f"{self.kind}_{name}", pointer, *arguments)

    def call_out_of_turn(self, name: str, *arguments: Any) -> Any:
        """For a call that never waits, and uses only the descriptor."""
        with self._closing:
            if not self._close.alive:
                raise ValueError(f"the {self.kind} is closed")
            return checked(f"{self.kind}_{name}", self._pointer, *arguments)

    def close(self) -> None:
        with self._lock, self._closing:
            self._close()


def protocol_name(number: int) -> str:
    return os.fsdecode(call("protocol_name", number) or b"unknown")
