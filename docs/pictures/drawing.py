"""The pictures of drawing.md."""

from pathlib import Path

from common import drawn


def styles(scratch: Path) -> None:
    """The vector styles."""
    for style in ("shaded", "flat", "lines", "silhouette"):
        options = f"twisted --view 30,15 --style {style}"
        drawn(scratch, options, f"style-{style}.png", (480, 480))


GROUPS = [styles]
