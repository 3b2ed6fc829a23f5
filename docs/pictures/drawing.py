"""The pictures of drawing.md."""

from pathlib import Path

from common import boxwood, drawn, keep
from PIL import Image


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


def sheets(scratch: Path) -> None:
    """The sheets of a poster, laid out on a table."""
    poster = "draw twisted --view 30,15 --shadows --sheets 3x2 --tile a4 -q"
    boxwood(f"{poster} --background white --dpi 100 -o", scratch / "sheet.png")
    places = {}
    for file in scratch.glob("sheet-r?c?.png"):
        row, column = file.stem.removeprefix("sheet-r").split("c")
        places[int(column), int(row)] = Image.open(file)
    gap = 24
    width, height = (side + gap for side in next(iter(places.values())).size)
    columns, rows = (max(numbers) for numbers in zip(*places, strict=True))
    table = Image.new("RGB", (columns * width + gap, rows * height + gap), "#c8c8c8")
    for (across, down), sheet in places.items():
        table.paste(sheet, (gap + (across - 1) * width, gap + (down - 1) * height))
    table.save(scratch / "a.png")
    keep(scratch / "a.png", "sheets.png", (1200, 1200))


GROUPS = [styles, posters, machines, sheets]
