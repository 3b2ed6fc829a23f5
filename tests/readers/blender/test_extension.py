"""The Blender extension, installed from its zip. `versions.py` has the other Blenders."""

import sys

from blenders import STEPS, run_steps


def test_the_extension_in_a_fresh_blender(boxwood, tmp_path):
    boxwood("addon", "-o", "boxwood.zip")
    run_steps(sys.executable, tmp_path / "boxwood.zip", STEPS)
