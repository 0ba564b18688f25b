# SPDX-License-Identifier: LGPL-2.1-or-later
"""Commands by name: keyword arguments in, dictionaries out."""
import errno
import os
from collections.abc import Mapping, Sequence
from ctypes import (byref, c_double, c_size_t, create_string_buffer, get_errno,
                    string_at)
from typing import Any

from . import _abi as abi
from ._library import (REPLY_HANDLER, CommandError, Handle, call, checked,
                       failure, owned, protocol_name, walk)

Value = float | str | bytes | Sequence[float | str | bytes]
Reply = dict[str, Any]


def command(handle: Handle, name: str, *arguments: Any) -> Any:
    """As Handle.call(), but a failure is told in the reader's own words."""
    with handle as reader:
        result = call("reader_" + name, reader, *arguments)
        if result is not None and result != -1:
            return result
        number = get_errno()
        text = call("reader_get_error", reader)
        if not text:
            raise failure(number)
        error = CommandError(number, os.fsdecode(text))
        status = call("reader_get_status", reader)
        error.status = None if status < 0 else status
        raise error


def put(request: int, name: str, value: Value) -> None:
    if isinstance(value, str):
        result = call("values_parse", request, name, value)
    elif isinstance(value, (bytes, bytearray)):
        result = call("values_set_bytes", request, name, bytes(value),
                      len(value))
    elif isinstance(value, (int, float)):
        result = call("values_set_number", request, name, value)
    else:
        for each in value:
            put(request, name, each)
        return
    if result:
        text = call("values_get_error", request)
        raise ValueError(os.fsdecode(text or f"{name} is wrong"))


def get(values: int, kind: int, name: str, index: int) -> Any:
    if kind == abi.FIELD_NUMBER:
        number = c_double()
        checked("values_get_number", values, name, index, byref(number))
        return int(number.value) if number.value.is_integer() else number.value
    if kind in (abi.FIELD_CHOICE, abi.FIELD_IPV4, abi.FIELD_MAC):
        text = create_string_buffer(abi.TEXT_SIZE)
        checked("values_format", values, name, index, text, len(text))
        return text.value.decode()
    size = c_size_t()
    start = call("values_get_bytes", values, name, index, byref(size))
    data = string_at(start, size.value)
    return data.decode(errors="replace") if kind == abi.FIELD_TEXT else data


def reply_of(values: int) -> Reply:
    reply = {}
    for field in walk("values_get_field", values):
        name = call("field_get_name", field).decode()
        kind = call("field_get_type", field)
        found = [get(values, kind, name, index)
                 for index in range(call("values_get_count", values, name))]
        repeats = call("field_get_flags", field) & abi.FIELD_FLAG_REPEATS
        reply[name] = found if repeats else found[0]
    return reply


def run_each(handle: Handle, protocol: int, name: str,
             fields: Mapping[str, Value]) -> list[Reply]:
    replies: list[Reply] = []
    problems: list[BaseException] = []

    def take(values: int, context: object) -> None:
        # ctypes would print an exception, Ctrl-C included, and go on.
        try:
            replies.append(reply_of(values))
        except BaseException as problem:
            problems.append(problem)

    request = call("values_new", protocol, name)
    if not request and get_errno() == errno.ENOENT:
        raise ValueError(f"{protocol_name(protocol)} has no command {name!r}")
    if not request:
        raise MemoryError
    with owned("values", request):
        for field, value in fields.items():
            put(request, field, value)
        command(handle, "run_each", request, REPLY_HANDLER(take), None)
    if problems:
        raise problems[0]
    return replies
