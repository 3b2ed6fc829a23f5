"""Renews every picture in docs/images: `pictures.py [GROUP]...`, after a release build.

It needs the Python packages that `.ci/tools` installs.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

DOCS = Path(__file__).resolve().parent
BOXWOOD = Path(os.environ.get("BOXWOOD", DOCS.parent / "target/release/boxwood"))


def boxwood(command: str, *paths: Path) -> str:
    """Runs boxwood with the words of `command`, and then `paths`."""
    return subprocess.check_output([BOXWOOD, *command.split(), *paths], text=True)


def keep(picture: Path, name: str, box: tuple[int, int]) -> None:
    """Saves a picture small: within `box`, as a JPEG or a PNG of 128 colours."""
    image = Image.open(picture).convert("RGB")
    image.thumbnail(box, Image.Resampling.LANCZOS)
    if name.endswith(".png"):
        image = image.quantize(128, dither=Image.Dither.NONE)
    image.save(DOCS / "images" / name, optimize=True, quality=85, subsampling=0)


def drawn(scratch: Path, options: str, name: str, box: tuple[int, int]) -> None:
    """Keeps what `boxwood draw` makes of `options`, on white."""
    boxwood(f"draw {options} -q --width 120mm --background white -o", scratch / "a.png")
    keep(scratch / "a.png", name, box)


def photographed(scratch: Path, command: str, name: str, view: str = "30 15") -> None:
    """Keeps Blender's picture of the GLB that `command` writes."""
    model, picture = scratch / "a.glb", scratch / "a.png"
    boxwood(f"{command} -q -o", model)
    studio: list[str | Path] = [sys.executable, DOCS / "studio.py", model, picture]
    subprocess.run([*studio, *view.split()], check=True, stdout=subprocess.DEVNULL)
    keep(picture, name, (600, 500))


def gallery(scratch: Path) -> None:
    """Every built-in scene, as `boxwood draw` shows it with no options."""
    for line in boxwood("list").splitlines():
        scene = line.split()[0]
        drawn(scratch, scene, f"scene-{scene}.png", (440, 340))


def styles(scratch: Path) -> None:
    """The vector styles."""
    for style in ("shaded", "flat", "lines", "silhouette"):
        options = f"twisted --view 30,15 --style {style}"
        drawn(scratch, options, f"style-{style}.png", (480, 480))


def views(scratch: Path) -> None:
    """The 2.5D trees from the front, the side and above."""
    for scene in ("lauwerier", "aono-kunii", "honda"):
        for view in ("front", "right", "top"):
            drawn(scratch, f"{scene} --view {view}", f"{scene}-{view}.png", (260, 260))


def lit(scratch: Path) -> None:
    """The README's picture, and the two moods."""
    options = "twisted --style lit --view 30,15"
    drawn(scratch, f"{options} --depth 13 --samples 48", "twisted.jpg", (1000, 1000))
    drawn(scratch, f"{options} --dpi 200", "lit-day.jpg", (600, 600))
    lanterns = DOCS.parent / "examples/lanterns.woo"
    night = "--style lit --light night --samples 48 --dpi 120 -q"
    boxwood(f"draw {night} -o", scratch / "a.png", lanterns)
    keep(scratch / "a.png", "lit-night.jpg", (600, 600))


def first_script(scratch: Path) -> None:
    """The script that the README lists."""
    script = scratch / "mine.woo"
    script.write_text(
        (DOCS.parent / "README.md").read_text().split("```woo")[1].split("```")[0]
    )
    boxwood("draw -q --background white -o", scratch / "a.png", script)
    keep(scratch / "a.png", "mine.png", (360, 300))


def blender(scratch: Path) -> None:
    """The mesh, as Blender imports it."""
    photographed(scratch, "mesh twisted", "blender.jpg")


def preview(scratch: Path) -> None:
    """The page that `boxwood view` serves."""
    command: list[str | Path] = [BOXWOOD, "view", "twisted", "--no-open"]
    with (
        subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server,
        sync_playwright() as playwright,
    ):
        try:
            assert server.stderr
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"),
                args=["--enable-unsafe-swiftshader"],
            )
            page = browser.new_page(viewport={"width": 1280, "height": 860})
            page.goto(server.stderr.readline().split()[-1])
            page.get_by_text("2,046 parts").wait_for()
            for key in ["ArrowLeft"] * 3 + ["ArrowDown", "+"]:
                page.locator("canvas").press(key)
            page.locator("canvas").blur()
            page.screenshot(path=scratch / "a.png")
        finally:
            server.terminate()
    keep(scratch / "a.png", "preview.jpg", (1100, 1100))


def printing(scratch: Path) -> None:
    """Solids, as Blender imports them."""
    fork = "solid classic --depth 4 --base none --joints"
    photographed(scratch, f"{fork} none", "solid-joints-none.jpg", "20 16")
    photographed(scratch, f"{fork} fill", "solid-joints-fill.jpg", "20 16")
    photographed(scratch, "solid twisted", "solid-twisted.jpg")
    photographed(scratch, "solid lauwerier", "solid-lauwerier.jpg")
    photographed(scratch, "solid 345 --relief 8mm", "solid-relief.jpg", "15 50")


GROUPS: list[Callable[[Path], None]] = [
    gallery,
    views,
    styles,
    lit,
    first_script,
    blender,
    preview,
    printing,
]

if __name__ == "__main__":
    by_name = {group.__name__: group for group in GROUPS}
    with tempfile.TemporaryDirectory() as folder:
        for wanted in sys.argv[1:] or by_name:
            by_name[wanted](Path(folder))
