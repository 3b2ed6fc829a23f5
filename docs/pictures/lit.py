"""The pictures of lit.md."""

from pathlib import Path

from common import DOCS, boxwood, drawn, keep


def lit(scratch: Path) -> None:
    """The README's picture, and the two moods."""
    options = "twisted --style lit --view 30,15"
    drawn(scratch, f"{options} --depth 13 --samples 48", "twisted.jpg", (1000, 1000))
    drawn(scratch, f"{options} --dpi 200", "lit-day.jpg", (600, 600))
    lanterns = DOCS.parent / "examples/lanterns.woo"
    night = "--style lit --light night --samples 48 --dpi 120 -q"
    boxwood(f"draw {night} -o", scratch / "a.png", lanterns)
    keep(scratch / "a.png", "lit-night.jpg", (600, 600))


GROUPS = [lit]
