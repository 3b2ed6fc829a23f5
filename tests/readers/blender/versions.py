"""The extension in the oldest and the newest Blender. `.ci/blenders` runs these."""

import os
import sys

import pytest
from blenders import HERE, STEPS, run_steps

OLDEST = os.environ["OLDEST_BLENDER"]
NEWEST = os.environ["NEWEST_BLENDER"]


@pytest.fixture
def extension(boxwood, tmp_path):
    boxwood("addon", "-o", "boxwood.zip")
    return tmp_path / "boxwood.zip"


@pytest.mark.parametrize("python", [OLDEST, NEWEST], ids=["oldest", "newest"])
def test_every_step_passes(extension, python):
    run_steps(python, extension, STEPS)


def test_a_file_saved_in_one_takes_a_new_colour_in_the_next(extension, tmp_path):
    for turn, python in enumerate([OLDEST, sys.executable, NEWEST]):
        variables = {"RELAY_FILE": str(tmp_path / "a.blend"), "RELAY_TURN": str(turn)}
        run_steps(python, extension, [HERE / "relay_step.py"], **variables)
