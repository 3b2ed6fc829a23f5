"""The command's advice in the panel's terms: its flags become settings, and its fixes buttons.

Nothing here touches Blender, so any thread may call it.
"""

import re
from typing import Any, TypedDict

# The command's own default.
DEFAULT_SEGMENTS = 32

# The greatest number that one of Blender's fields holds.
GREATEST = 2**31 - 1

# What the panel calls the flags that it has.
LABELS = {
    "depth": "Depth",
    "seed": "Seed",
    "max-parts": "Max Parts",
    "height": "Height",
    "segments": "Segments",
    "palette": "Colours",
    "joints": "Fill Forks",
    "duration": "Duration",
    "wind": "Wind",
}

# The settings for a whole number after a flag, and those for taking a flag away.
NUMBERS = {"depth": "depth", "max-parts": "max_parts", "segments": "segments"}
WITHOUT: dict[str, dict[str, Any]] = {
    "height": {"height": 0.0},
    "segments": {"segments": DEFAULT_SEGMENTS},
    "palette": {"colours": 0},
    "joints": {"joints": False},
    "animate": {"grow": False, "wind": False},
    "wind": {"wind": False},
    "duration": {},
}

FLAG = re.compile(r"(?<![\w`-])--([a-z][a-z-]+)")


class Button(TypedDict):
    text: str
    # New values for some of the tree's `Settings`.
    settings: dict[str, Any]


def buttons(message: dict[str, Any]) -> list[Button]:
    """Those of a message's fixes that the panel has every setting for."""
    found = []
    for fix in message.get("fixes", []):
        if settings := as_settings(fix["set"]):
            text = fix["text"]
            found.append(Button(text=text[:1].upper() + text[1:], settings=settings))
    return found


def as_settings(changes: dict[str, Any]) -> dict[str, Any] | None:
    settings: dict[str, Any] = {}
    for flag, value in changes.items():
        if value is None and flag in WITHOUT:
            settings |= WITHOUT[flag]
        elif flag in NUMBERS and str(value).isdecimal() and int(value) <= GREATEST:
            settings[NUMBERS[flag]] = int(value)
        else:
            return None
    return settings


def in_words(message: dict[str, Any]) -> str:
    """An error or warning, after its line number, with each plain hint on a line of its own."""
    cause = message["message"]
    if message.get("line"):
        cause = f"Line {message['line']}: {cause}"
    # The first hints are the fixes, in the command's words.
    hints = message["hints"][len(message.get("fixes", [])) :]
    usable = [hint for hint in hints if set(FLAG.findall(hint)) <= LABELS.keys()]
    text = "\n".join([cause, *usable])
    return FLAG.sub(lambda flag: LABELS.get(flag[1], flag[0]), text)
