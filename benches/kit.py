"""A kit of the twisted tree beside the same tree whole: its support, and its time."""

import zipfile
from pathlib import Path

from measure import Row, medians
from support import SUPPORTS, sliced_support

TREE = ["solid", "twisted", "--height", "300", "-q"]
KIT = ["--split", "kit", "--pieces", "20"]


def rows(boxwood: Path, scratch: Path) -> list[Row]:
    """The kit's time is that of its whole archive, guide included."""
    stl, archive = scratch / "whole.stl", scratch / "kit.zip"
    plain, kit = medians(
        [boxwood, *TREE, "-o", stl], [boxwood, *TREE, *KIT, "-o", archive]
    )
    zipfile.ZipFile(archive).extractall(scratch)
    of_kit = sum(sliced_support(plate) for plate in scratch.glob("plates/*.3mf"))
    of_whole = sliced_support(stl, *SUPPORTS)

    job = "kit of twisted, 20 pieces, 300 mm"
    times = f"{kit.seconds:.2f} s against {plain.seconds:.2f} s"
    volumes = f"{of_kit:.0f} cm³ against {of_whole:.0f} cm³"
    return [
        Row(f"{job}, support", of_kit / of_whole, 0.333, "× the whole's", volumes),
        Row(f"{job}, time", kit.seconds / plain.seconds, 10, "× the solid's", times),
    ]
