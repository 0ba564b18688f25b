# SPDX-License-Identifier: GPL-2.0-only
"""What the package says of C is what the compiler finds in the headers."""
import ctypes
import json
import re
import subprocess
import unittest
from pathlib import Path
from typing import Any, get_args

from rfidtty import _abi, _library, _words

INCLUDES = "".join(f"#include <rfidtty/{name}.h>\n"
                   for name in ("backlog", "control", "door", "rules"))
LETTERS = {
    "void": "v", "bool": "b", "_Bool": "b", "int": "i", "unsigned int": "u",
    "uint32_t": "u", "size_t": "z", "uint64_t": "q", "double": "d",
    "const char *": "s", "rfid_reply_fn": "f", "enum rfid_field_type": "u",
}
# What a word's constant starts with, and the constants that are spelled apart.
PREFIXES = {
    "Air": "AIR", "Direction": "DIRECTION", "Departure": "DEPART",
    "State": "STATE", "Source": "GATE_SOURCE", "Decision": "DECISION",
    "Denial": "DENIAL", "Action": "DOOR", "GateMode": "GATE",
}
SPELLINGS = {"AIR_NONE": "AIR_UNKNOWN", "DOOR_NONE": "DOOR_NO_ACTION"}


def c_type(kind: Any) -> str:
    if issubclass(kind, ctypes.Array):
        return f"{c_type(kind._type_)}[{kind._length_}]"
    if issubclass(kind, ctypes.Structure):
        return f"struct {kind.__name__}"
    if kind is ctypes.c_char:
        return "char"
    return f"__{'s' if kind(-1).value < 0 else 'u'}{8 * ctypes.sizeof(kind)}"


class Headers(unittest.TestCase):
    def compile(self, source: str, *options: str) -> str:
        done = subprocess.run(
            ["clang", "-fsyntax-only", "-Iuapi", "-Ilib/include", *options,
             "-xc", "-"], input=INCLUDES + source, capture_output=True,
            text=True)
        self.assertEqual(done.stderr, "")
        return done.stdout

    def assert_in_c(self, claims: list[str]) -> None:
        self.assertGreater(len(claims), 10)
        self.compile("".join(f'_Static_assert({claim}, "");\n'
                             for claim in claims))

    def test_structures(self) -> None:
        claims = []
        for name, kind in vars(_abi).items():
            if not name.startswith("rfid_"):
                continue
            size = ctypes.sizeof(kind)
            claims.append(f"sizeof(struct {name}) == {size}")
            for member, member_kind in kind._fields_:
                place = getattr(kind, member)
                size -= place.size
                claims += [
                    f"offsetof(struct {name}, {member}) == {place.offset}",
                    f"__builtin_types_compatible_p({c_type(member_kind)},"
                    f" typeof(((struct {name} *)0)->{member}))"]
            # Without padding, the layout is the same on every machine.
            self.assertEqual(size, 0, name)
        self.assert_in_c(claims)

    def test_constants(self) -> None:
        self.assert_in_c([f"RFID_{name} == {value}"
                          for name, value in vars(_abi).items()
                          if name.isupper()])

    def test_words(self) -> None:
        claims = []
        for kind, prefix in PREFIXES.items():
            for number, word in enumerate(get_args(getattr(_words, kind))):
                name = f"{prefix}_{word}".upper().replace("-", "_")
                claims.append(f"RFID_{SPELLINGS.get(name, name)} == {number}")
        self.assert_in_c(claims)

    def test_prototypes(self) -> None:
        tree = json.loads(self.compile("", "-Xclang", "-ast-dump=json"))
        declared = {node["name"]: node["type"]["qualType"]
                    for node in tree["inner"]
                    if node["kind"] == "FunctionDecl"}
        for name, prototype in _library.PROTOTYPES.items():
            kinds = re.split(r" ?\(|, ", declared["rfid_" + name][:-1])
            result, *arguments = ["p" if kind not in LETTERS and "*" in kind
                                  else LETTERS[kind] for kind in kinds]
            self.assertEqual(
                prototype, f"{result} {''.join(arguments).strip('v')}", name)
            self.assertTrue(_library.function(name))

    def test_version(self) -> None:
        version = subprocess.check_output(["rfidctl", "--version"], text=True)
        self.assertIn(f'version = "{version.split()[1]}"',
                      Path("lib/python/pyproject.toml").read_text())
