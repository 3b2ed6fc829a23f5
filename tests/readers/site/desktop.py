"""Stand-ins for a desktop's programs, and starting a launcher as a double click does."""

import os
import signal
import subprocess
import time
from contextlib import contextmanager, suppress


def stand_in(folder, name, then=""):
    """Writes a program that records its arguments and then runs `then`. Returns the record."""
    folder.mkdir(exist_ok=True)
    record = folder / f"{name}.arguments"
    program = folder / name
    program.write_text(
        f'#!/bin/sh\nprintf "%s\\n" "$@" >"$0.part"\nmv "$0.part" "$0.arguments"\n{then}\n'
    )
    program.chmod(0o755)
    return record


def recorded(record):
    """Waits until a stand-in has been run, and returns its arguments."""
    deadline = time.monotonic() + 120
    while not record.exists():
        assert time.monotonic() < deadline, f"{record.stem} was not run"
        time.sleep(0.05)
    return record.read_text().splitlines()


@contextmanager
def started(command, **options):
    """Runs a command that does not end by itself, and afterwards ends it and its children."""
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, process_group=0, **pipes, **options) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
