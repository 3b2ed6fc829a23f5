"""The download for Windows, unpacked from its archive and run under Wine."""

import re
import subprocess
import zipfile
from urllib.request import urlopen

import pytest
from desktop import recorded, stand_in, started
from pages import SCRIPT, SITE, choose, launch, visit
from playwright.sync_api import expect, sync_playwright
from wine import fresh_windows

# Its accents are in no single code page.
SCRIPT_NAME = "mon érable 木.woo"


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    with fresh_windows(tmp_path_factory.mktemp("wine")) as environment:
        yield environment


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    downloads = tmp_path_factory.mktemp("home") / "Téléchargements de Zoë"
    with zipfile.ZipFile(SITE / "downloads/boxwood-windows-x64.zip") as archive:
        archive.extractall(downloads)
    return downloads / "boxwood"


@pytest.fixture
def folder(tmp_path):
    """Where the Windows command works. The native one works in `tmp_path`, on the same script."""
    folder = tmp_path / "Mes créations"
    folder.mkdir()
    (folder / SCRIPT_NAME).write_text(SCRIPT)
    (tmp_path / SCRIPT_NAME).write_text(SCRIPT)
    return folder


@pytest.fixture
def exe(windows, unpacked, folder):
    """Runs boxwood.exe, expects an exit code, and returns the finished process."""

    def run(*arguments, code=0, stdin=b""):
        done = subprocess.run(
            ["wine", unpacked / "boxwood.exe", *arguments],
            cwd=folder,
            env=windows,
            input=stdin,
            capture_output=True,
            check=False,
            timeout=300,
        )
        assert done.returncode == code, done.stderr.decode()
        return done

    return run


def windows_path(path):
    return "Z:" + str(path).replace("/", "\\")


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize(
    "arguments",
    [
        ["--version"],
        ["list"],
        ["show", SCRIPT_NAME],
        ["info", "apple", "--seed", "3", "--depth", "4", "--json"],
        ["completions", "powershell"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_it_prints_what_the_native_command_prints(exe, boxwood, arguments):
    assert exe(*arguments).stdout.decode() == boxwood(*arguments).stdout != ""


@pytest.mark.parametrize(
    ("command", "formats"),
    [
        ("mesh apple --depth 3 --seed 3", "glb gltf obj"),
        ("mesh twisted --depth 4 --uv --animate grow,wind", "glb"),
        ("solid twisted --depth 3 --palette 2", "stl 3mf obj"),
        ("solid twisted --depth 2 --height 200mm --split kit", "zip"),
        ("draw twisted --depth 4 --view 30,15 --shadows --dpi 30", "svg pdf eps png"),
        ("draw twisted --depth 3 --style hatch --paper a3 --tile a4", "pdf"),
        ("draw twisted --depth 3 --view 30,15 --style lit --shadows --dpi 10", "png"),
    ],
)
def test_its_files_have_the_native_bytes(
    exe, boxwood, folder, tmp_path, command, formats
):
    arguments = command.split()
    for suffix in formats.split():
        arguments += ["-o", f"forêt d'été/arbre à moi.{suffix}"]
    ours, native = folder / "forêt d'été", tmp_path / "forêt d'été"
    ours.mkdir()
    native.mkdir()
    exe(*arguments)
    boxwood(*arguments)
    assert names(ours) == names(native)
    assert len(names(ours)) >= len(formats.split())
    for name in names(ours):
        assert (ours / name).read_bytes() == (native / name).read_bytes(), name


def test_it_takes_windows_paths_line_endings_and_pipes(exe, boxwood, folder, tmp_path):
    boxwood("mesh", SCRIPT_NAME, "-o", "native.glb")
    native = (tmp_path / "native.glb").read_bytes()
    from_notepad = SCRIPT.replace("\n", "\r\n").encode("utf-8-sig")
    (folder / SCRIPT_NAME).write_bytes(from_notepad)

    exe("mesh", windows_path(folder / SCRIPT_NAME))
    assert (folder / SCRIPT_NAME).with_suffix(".glb").read_bytes() == native
    exe("mesh", f".\\{SCRIPT_NAME}", "-o", "..\\à côté.GLB")
    assert (tmp_path / "à côté.GLB").read_bytes() == native
    name = SCRIPT_NAME.removesuffix(".woo")
    piped = exe(
        "mesh", "-", "--name", name, "-o", "-", "--format", "glb", stdin=from_notepad
    )
    assert piped.stdout == native


def test_addon_packs_the_extension_that_the_site_has(exe, folder):
    exe("addon", "-o", "pour Blender é.zip")
    (published,) = SITE.glob("blender/*-windows-x64.zip")
    assert contents(folder / "pour Blender é.zip") == contents(published)


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return {entry.filename: entry.CRC for entry in archive.infolist()}


def test_a_hint_has_the_quotes_of_windows(exe):
    assert f'"{SCRIPT_NAME}"' in exe(SCRIPT_NAME, code=2).stderr.decode()


def test_a_file_that_is_held_open_is_named_and_left_whole(exe, windows, folder):
    (folder / "tree.stl").write_bytes(b"old")
    # cmd has the file open for as long as this waits for a line.
    holder = "call :hold >>tree.stl\nexit\n:hold\necho held 1>&2\nset /p line=\n"
    (folder / "hold.cmd").write_text("@echo off\n" + holder, newline="\r\n")
    before = names(folder)
    solid = ["solid", SCRIPT_NAME, "-o", "tree.3mf", "-o", "tree.stl"]
    with started(["wine", "cmd", "/c", "hold.cmd"], cwd=folder, env=windows) as cmd:
        assert cmd.stderr.readline().strip() == b"held"
        error = exe(*solid, code=1).stderr.decode()
        assert "tree.stl" in error and "another program has it open" in error
        assert names(folder) == before
        assert (folder / "tree.stl").read_bytes() == b"old"
        cmd.communicate(b"done\r\n", timeout=60)
    exe(*solid)
    assert (folder / "tree.stl").stat().st_size > 84


def test_the_page_downloads_what_its_command_writes_in_cmd(
    windows, unpacked, folder, boxwood, tmp_path
):
    view = ["wine", unpacked / "boxwood.exe", "view", SCRIPT_NAME, "--no-open"]
    with (
        started(view, cwd=folder, env=windows) as server,
        sync_playwright() as playwright,
    ):
        address = re.search(r"http://\S+", server.stderr.readline().decode())[0]
        with visit(launch(playwright), address) as page:
            expect(page.locator("#parts")).to_have_text("3 parts")
            (folder / SCRIPT_NAME).write_text(SCRIPT.replace("box ", "box sphere "))
            expect(page.locator("#parts")).to_have_text("6 parts")
            (folder / SCRIPT_NAME).write_text(SCRIPT)
            expect(page.locator("#parts")).to_have_text("3 parts")
            choose(page, "Sculpture", height='2"', format="stl")
            with page.expect_download() as download:
                page.get_by_role("button", name="Download").click()
            name = download.value.suggested_filename
            downloaded = download.value.path().read_bytes()
            command = page.locator("#command").text_content()

    boxwood("solid", SCRIPT_NAME, "--height", "2in", "-o", "native.stl")
    assert downloaded == (tmp_path / "native.stl").read_bytes()
    assert command.startswith(f'boxwood solid "{SCRIPT_NAME}" --height "2"""')
    # A variable carries the line to cmd as it is, where an argument would be quoted again.
    typed = windows | {"LINE": command, "WINEPATH": windows_path(unpacked)}
    subprocess.run(["wine", "cmd", "/c", "%LINE%"], cwd=folder, env=typed, check=True)
    assert (folder / name).read_bytes() == downloaded


def test_the_launcher_opens_the_page_on_a_dropped_script(
    windows, unpacked, folder, tmp_path
):
    # Wine hands an address to the browser of the system that it runs on.
    browser = stand_in(tmp_path / "programs", "xdg-open")
    environment = windows | {"PATH": f"{browser.parent}:{windows['PATH']}"}
    paths = [unpacked / "Start boxwood.cmd", folder / SCRIPT_NAME]
    with started(
        ["wine", "cmd", "/c", "call", *map(windows_path, paths)], env=environment
    ):
        (address,) = recorded(browser)
        assert urlopen(address + "script").read().decode() == SCRIPT


def test_the_launcher_alone_says_to_extract_the_zip(windows, unpacked, folder):
    launcher = "Start boxwood.cmd"
    (folder / launcher).write_bytes((unpacked / launcher).read_bytes())
    done = subprocess.run(
        ["wine", "cmd", "/c", "call", launcher],
        cwd=folder,
        env=windows,
        input=b"\r\n",
        capture_output=True,
        check=False,
        timeout=60,
    )
    assert done.returncode == 1 and b"Extract All" in done.stdout
