"""The page's main path in Firefox, against `boxwood view` and against the playground.

Playwright needs its own build of Firefox, so Selenium drives the one that people have.
"""

import io
import os
import shlex
import shutil
import subprocess

import numpy as np
import pytest
from pages import SCRIPT, site_server, view_server
from PIL import Image
from selenium.webdriver import Firefox, FirefoxOptions, FirefoxService, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture(scope="module")
def display():
    """A screen that nobody sees. Firefox has no WebGL without one."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield f":{int(server.stdout.readline())}"
        server.terminate()


@pytest.fixture(scope="module")
def firefox(display, downloads):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    driver = shutil.which("geckodriver")
    assert program and driver, "Firefox or geckodriver is not installed"
    options = FirefoxOptions()
    options.binary_location = program
    # 2 means the folder that the next setting names.
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(downloads))
    screen = {"DISPLAY": display, "MOZ_ENABLE_WAYLAND": "0"}
    with Firefox(options, FirefoxService(driver, env=os.environ | screen)) as firefox:
        firefox.set_window_size(1100, 850)
        yield firefox


@pytest.fixture(params=["view", "playground"])
def page(request, firefox, binary, tmp_path):
    is_view = request.param == "view"
    with view_server(binary, tmp_path) if is_view else site_server() as address:
        firefox.get(address)
        yield Page(firefox)


class Page:
    def __init__(self, firefox):
        self.firefox = firefox

    def find(self, selector):
        return self.firefox.find_element(By.CSS_SELECTOR, selector)

    def wait_until(self, what, condition):
        WebDriverWait(self.firefox, 120, 0.1).until(lambda _: condition(), what)

    def wait_for_text(self, selector, text):
        self.wait_until(text, lambda: text in self.find(selector).text)

    def type_script(self, script):
        self.find("#script").send_keys(Keys.CONTROL, "a")
        self.find("#script").send_keys(script)

    def choose(self, command):
        """Goes to a command's tab, and waits for its result."""
        self.find(f"#tab-{command}").click()
        self.wait_for_text("#command", f"boxwood {command}")
        panel = self.find("#panel")
        self.wait_until("idle", lambda: panel.get_attribute("aria-busy") == "false")

    def blue_fraction(self):
        """How much of the stage has the tower's colour."""
        shot = Image.open(io.BytesIO(self.find("#stage").screenshot_as_png))
        red, _, blue = np.asarray(shot.convert("RGB"), dtype=int).transpose(2, 0, 1)
        return (blue - red > 100).mean()

    def download(self, file):
        """Presses the button, and takes the file's bytes out of the folder of downloads."""
        self.find("#download").click()
        # Firefox makes an empty file first, and then moves the whole one over it.
        self.wait_until(file.name, lambda: file.exists() and file.stat().st_size > 0)
        content = file.read_bytes()
        file.unlink()
        return content


def test_a_script_is_edited_shown_and_downloaded(page, downloads, boxwood, tmp_path):
    page.wait_for_text("#parts", "2,046 parts")
    page.type_script("bocks")
    page.wait_for_text("#diagnostic", "unknown rule or shape “bocks”")
    page.type_script(SCRIPT)
    page.wait_for_text("#parts", "3 parts")
    page.find("[data-name=floors] [type=range]").send_keys(Keys.ARROW_RIGHT)
    page.wait_for_text("#parts", "4 parts")

    (tmp_path / "twisted.woo").write_text(SCRIPT)
    for command in ["mesh", "solid", "draw"]:
        page.choose(command)
        assert page.find("#error").text == ""
        page.wait_until("a blue tower", lambda: page.blue_fraction() > 0.03)
        words = shlex.split(page.find("#command").text)
        boxwood(*words[1:])
        name = words[-1]
        assert page.download(downloads / name) == (tmp_path / name).read_bytes()
