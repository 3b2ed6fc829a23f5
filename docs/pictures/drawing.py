"""The pictures of drawing.md."""

from pathlib import Path

from common import boxwood, drawn, keep


def styles(scratch: Path) -> None:
    """The vector styles."""
    for style in ("shaded", "flat", "lines", "silhouette"):
        options = f"twisted --view 30,15 --style {style}"
        drawn(scratch, options, f"style-{style}.png", (480, 480))


def posters(scratch: Path) -> None:
    """Hatching and shadows."""
    tree = "draw twisted --view 30,15 --shadows -q --margin 4mm --background white"
    for options, name, box in (
        ("--style hatch --width 280mm", "hatch.png", (1500, 1500)),
        ("--width 280mm", "shadows.png", (1000, 1000)),
    ):
        boxwood(f"{tree} {options} -o", scratch / "a.png")
        keep(scratch / "a.png", name, box)


def machines(scratch: Path) -> None:
    """For a plotter and for a cutter."""
    pens = "spline --style lines --pen 0.3mm --palette 3"
    drawn(scratch, pens, "pens.png", (560, 560))
    cut = "classic --depth 6 --style silhouette --stroke 0.2mm --min-feature 2mm"
    drawn(scratch, cut, "cut.png", (480, 480))


GROUPS = [styles, posters, machines]
