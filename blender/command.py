"""Running the boxwood command, and reading the messages that it writes as JSON.

Nothing here touches Blender, so any thread may call it.
"""

import contextlib
import filecmp
import functools
import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import fixes
from .fixes import Button

WINDOWS = sys.platform == "win32"
BINARY = Path(__file__).with_name("bin") / ("boxwood.exe" if WINDOWS else "boxwood")

# A folder that the user can write, wherever the extension is installed. `register` sets it.
user_folder = Path()


class CommandError(Exception):
    """The command's own words, with the script's line if there is one."""

    def __init__(self, words: str, buttons: list[Button] | None = None) -> None:
        super().__init__(words)
        self.buttons = buttons or []


@dataclass
class Output:
    """What a command that succeeded wrote."""

    data: bytes
    warnings: list[str]
    buttons: list[Button]


@dataclass
class Scene:
    """A built-in scene."""

    family: str
    summary: str


@functools.cache
def scenes() -> dict[str, Scene]:
    """The built-in scenes by name, family by family."""
    listed = json.loads(run(["list", "--json"]).data)
    return {each["name"]: Scene(each["family"], each["summary"]) for each in listed}


def run(arguments: list[str], script: str = "") -> Output:
    """Runs the command with `script` as its input, and raises its error."""
    try:
        program = executable()
        done = subprocess.run(
            [str(program), *arguments, "--message-format=json"],
            input=script.encode(errors="replace"),
            capture_output=True,
            check=False,
            # The command prefers a file to a built-in scene of the same name. So it
            # runs in its own folder, where no file is named like a scene.
            cwd=program.parent,
            # Only Windows has this flag, without which it would open a console.
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise CommandError(f"Cannot run {BINARY}: {error.strerror}") from error

    if done.returncode == 0:
        return Output(done.stdout, *advice(done.stderr, "warning"))
    errors, buttons = advice(done.stderr, "error")
    if errors:
        raise CommandError("\n".join(errors), buttons)
    last_words = done.stderr.decode(errors="replace").strip()
    raise CommandError(f"boxwood stopped with code {done.returncode}\n{last_words}")


def executable() -> Path:
    """The packed program, or a copy if this user cannot make it executable."""
    if not os.access(BINARY, os.X_OK):
        # Blender unpacks an extension without its files' permissions.
        with contextlib.suppress(OSError):
            BINARY.chmod(0o755)
    if os.access(BINARY, os.X_OK):
        return BINARY

    copy = user_folder / BINARY.name
    if not copy.exists() or not filecmp.cmp(BINARY, copy):
        user_folder.mkdir(parents=True, exist_ok=True)
        # Another Blender may be running the old copy, so it is replaced in one step.
        with tempfile.TemporaryDirectory(dir=user_folder) as folder:
            staged = Path(shutil.copy2(BINARY, folder))
            staged.chmod(0o755)
            staged.replace(copy)
    return copy


def advice(stderr: bytes, kind: str) -> tuple[list[str], list[Button]]:
    """The messages of one kind as the panel shows them, and the buttons under them."""
    words = []
    buttons = []
    for line in stderr.splitlines():
        try:
            message = json.loads(line)
        except ValueError:
            # The system's loader, and a crash, write plain text here too.
            continue
        if isinstance(message, dict) and message.get("kind") == kind:
            words.append(fixes.in_words(message))
            buttons += fixes.buttons(message)
    return words, buttons
