"""The built-in scenes, and the README's script."""

from pathlib import Path

from common import DOCS, boxwood, drawn, keep


def gallery(scratch: Path) -> None:
    """Every built-in scene, as `boxwood draw` shows it with no options."""
    for line in boxwood("list").splitlines():
        scene = line.split()[0]
        drawn(scratch, scene, f"scene-{scene}.png", (440, 340))


def views(scratch: Path) -> None:
    """The 2.5D trees from the front, the side and above."""
    for scene in ("lauwerier", "aono-kunii", "honda"):
        for view in ("front", "right", "top"):
            drawn(scratch, f"{scene} --view {view}", f"{scene}-{view}.png", (260, 260))


def first_script(scratch: Path) -> None:
    """The script that the README lists."""
    script = scratch / "mine.woo"
    script.write_text(
        (DOCS.parent / "README.md").read_text().split("```woo")[1].split("```")[0]
    )
    boxwood("draw -q --background white -o", scratch / "a.png", script)
    keep(scratch / "a.png", "mine.png", (360, 300))


def tapered(scratch: Path) -> None:
    """The script of the language's section on limbs that taper."""
    section = (DOCS / "language.md").read_text().split("### Limbs that taper")[1]
    script = scratch / "tapered.woo"
    script.write_text(section.split("```woo")[1].split("```")[0])
    boxwood("draw -q --background white -o", scratch / "a.png", script)
    keep(scratch / "a.png", "tapered.png", (460, 400))


GROUPS = [gallery, views, first_script, tapered]
