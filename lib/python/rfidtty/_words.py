# SPDX-License-Identifier: LGPL-2.1-or-later
"""The words of rfidctl's JSON, each at the place of its number."""
from typing import Any, Literal, get_args

Air = Literal[None, "gen2", "iso18000-6b", "gb", "iso14443a", "iso15693",
              "em4100"]
Direction = Literal[None, "in", "out", "turned-back"]
Departure = Literal[None, "unseen", "evicted", "detached"]
State = Literal["attached", "protocol", "silent", "back", "detached"]
Source = Literal["driver", "reader", "relay", "user", "input"]
Decision = Literal[None, "allow", "deny"]
Denial = Literal["unlisted", "inactive", "not-yet", "expired", "hours", "door",
                 "locked", "clock"]
Action = Literal[None, "open", "hold", "lock", "auto", "exit", "opened",
                 "closed", "forced-open", "held-open"]
GateMode = Literal["off", "allow", "alarm"]


def word(words: object, number: int) -> Any:
    """A newer driver may have numbers that have no word here."""
    known = get_args(words)
    return known[number] if number < len(known) else "unknown"


def number(words: object, wanted: str) -> int:
    known = get_args(words)
    if wanted not in known:
        choices = ", ".join(filter(None, known))
        raise ValueError(f"{wanted!r} is not one of {choices}")
    return known.index(wanted)
