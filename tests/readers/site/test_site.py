"""The site that dist/build wrote, served from a sub-folder of a plain host."""

import hashlib
import subprocess
import sys
import tarfile
import zipfile
from html.parser import HTMLParser
from urllib.error import HTTPError
from urllib.parse import unquote, urldefrag, urljoin
from urllib.request import urlopen

import pytest
from downloads import write_downloads_page
from pages import SITE, folder_server, launch, site_server, visit
from platforms import PLATFORMS
from playwright.sync_api import expect, sync_playwright
from project import ROOT, VERSION

# A site may be built for fewer than all the platforms.
BUILT = [
    each for each in PLATFORMS if (SITE / "downloads" / each.archive_name).exists()
]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="module")
def address():
    with site_server() as address:
        yield address


class Links(HTMLParser):
    """What a page refers to, and the places in it that can be referred to."""

    def __init__(self, html):
        super().__init__()
        self.targets, self.ids = set(), set()
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if name in ("href", "src"):
                self.targets.add(value)
            elif name == "id":
                self.ids.add(value)


def is_served(url):
    try:
        with urlopen(url) as response:
            return len(response.read()) > 0
    except HTTPError:
        return False


def test_no_link_is_broken_or_leaves_the_sub_folder(address):
    pages = {}
    for path in SITE.rglob("*.html"):
        pages[address + path.relative_to(SITE).as_posix()] = Links(path.read_text())
    for page in ROOT.glob("docs/*.md"):
        assert f"{address}manual/docs/{page.stem}.html" in pages

    files = set()
    for url, links in pages.items():
        for target in links.targets:
            if target.startswith(("https://", "data:")):
                continue
            file, place = urldefrag(urljoin(url, target))
            assert file.startswith(address), (url, target)
            assert not place or unquote(place) in pages[file].ids, (url, target)
            files.add(file)
    assert [file for file in files if not is_served(file)] == []


def test_the_playground_leads_to_the_tutorial_and_the_downloads(browser, address):
    with visit(browser, address) as page:
        with page.expect_popup() as tutorial:
            page.get_by_role("link", name="A first tree").click()
        expect(tutorial.value.locator("main h1")).to_contain_text("A first tree")
        expect(tutorial.value.get_by_alt_text("One box")).to_be_visible()

        with page.expect_popup() as downloads:
            page.get_by_role("link", name="Downloads").click()
        with downloads.value.expect_download() as download:
            downloads.value.locator("#windows").get_by_text("Download,").click()
        archive = SITE / "downloads" / download.value.suggested_filename
        assert download.value.path().read_bytes() == archive.read_bytes()


@pytest.mark.parametrize(
    ("system", "yours", "order"),
    [
        ("Windows NT 10.0; Win64; x64", ["windows"], "windows macos linux"),
        ("Macintosh; Intel Mac OS X 10_15_7", ["macos"], "macos windows linux"),
        ("X11; Linux x86_64", ["linux"], "linux windows macos"),
        ("Linux; Android 10; K", [], "windows macos linux"),
    ],
)
def test_the_visitors_system_comes_first(browser, tmp_path, system, yours, order):
    for platform in PLATFORMS:
        (tmp_path / platform.archive_name).touch()
    write_downloads_page(PLATFORMS, tmp_path)
    agent = f"Mozilla/5.0 ({system})"
    with folder_server(tmp_path) as address, browser.new_page(user_agent=agent) as page:
        page.goto(address)
        ids = "sections => sections.map(section => section.id)"
        assert page.locator("#systems > section").evaluate_all(ids) == order.split()
        assert page.locator(".yours").evaluate_all(ids) == yours


def unpacked(path):
    """The content of each file in an archive, by its name."""
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            return {name: archive.read(name) for name in archive.namelist()}
    with tarfile.open(path) as archive:
        return {entry.name: archive.extractfile(entry).read() for entry in archive}


def test_each_archive_has_the_command_a_start_and_the_licences():
    assert BUILT
    checksums = (SITE / "downloads/SHA256SUMS").read_text()
    for platform in BUILT:
        archive = SITE / "downloads" / platform.archive_name
        digest = hashlib.sha256(archive.read_bytes()).hexdigest()
        assert f"{digest}  {archive.name}\n" in checksums

        files = unpacked(archive)
        papers = ["README", "LICENSE-APACHE", "LICENSE-MIT", "THIRD-PARTY-LICENSES"]
        names = [platform.binary_name, platform.launcher_name]
        names += [f"{paper}.txt" for paper in papers]
        assert set(files) == {f"boxwood/{name}" for name in names}
        readme = files["boxwood/README.txt"].decode()
        assert VERSION in readme and "Start boxwood" in readme
        assert ("\r\n" in readme) == (platform.system == "windows")
        licences = files["boxwood/THIRD-PARTY-LICENSES.txt"]
        for library in [b"clap v", b"nalgebra v", b"tiny-skia v", b"Zig's"]:
            assert library in licences
        for name, content in files.items():
            assert f"{ROOT}/".encode() not in content, name
            assert b"/.cargo/" not in content, name

        extension = unpacked(SITE / "blender" / platform.extension_name)
        command = files[f"boxwood/{platform.binary_name}"]
        assert extension[f"bin/{platform.binary_name}"] == command
        assert extension["THIRD-PARTY-LICENSES.txt"] == licences


def refusal(folder, programs):
    """What dist/build says as it fails, with only the folder `programs` on the PATH."""
    done = subprocess.run(
        [sys.executable, ROOT / "dist/build", folder],
        env={"PATH": str(programs)},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 1
    return done.stderr


def test_the_build_names_all_that_is_missing(tmp_path):
    error = refusal(tmp_path / "site", programs=tmp_path)
    for remedy in ["rustup.rs", "pip install -r dist/requirements.txt", "mdbook"]:
        assert remedy in error
    assert list(tmp_path.iterdir()) == []


def test_the_build_leaves_a_folder_of_other_files_alone(tmp_path):
    (tmp_path / "mine.woo").write_text("box")
    assert "holds other files" in refusal(tmp_path, programs=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["mine.woo"]
