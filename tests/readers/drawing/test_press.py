"""Files for a press, as Ghostscript separates them, LittleCMS converts them and qpdf reads them."""

import base64
import io
import json
import re
import struct
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageCms

SCENES = sorted(path.stem for path in (Path(__file__).parents[3] / "scenes").iterdir())
PRESS = Path("/usr/share/color/icc/ghostscript/default_cmyk.icc")
SRGB = ImageCms.createProfile("sRGB")
LAB = ImageCms.createProfile("LAB")
SHOP = ["--background", "navy", "--crop-marks", "--paper", "a6"]
SWATCHES = """diff = 0 box repeat (12) {
    pos.y += 1 { repeat (12) { diff = vec(0:1, 0:1, 0:1) box pos.x += 1 } } }"""


def converted(picture, source, target, mode):
    return ImageCms.profileToProfile(
        picture,
        source,
        target,
        ImageCms.Intent.RELATIVE_COLORIMETRIC,
        mode,
        flags=ImageCms.Flags.BLACKPOINTCOMPENSATION | ImageCms.Flags.NOOPTIMIZE,
    )


def lab(picture):
    profile = str(PRESS) if picture.mode == "CMYK" else SRGB
    channels = converted(picture, profile, LAB, "LAB").split()
    return np.dstack([np.asarray(it, float) for it in channels]) * (100 / 255, 1, 1)


def painted(path, device, dpi):
    """Ghostscript's picture, with no anti-aliasing, so every pixel has the colour of one path."""
    out = path.with_suffix(".tif")
    command = ["gs", "-q", "-dSAFER", "-dEPSCrop", f"-sDEVICE={device}", f"-r{dpi}"]
    done = subprocess.run([*command, "-o", out, path], capture_output=True, check=True)
    assert done.stdout + done.stderr == b""
    return Image.open(out).copy()


def inks(path, dpi=100):
    """The percentage of each ink at each pixel."""
    return np.asarray(painted(path, "tiff32nc", dpi), float) / 2.55


@pytest.mark.parametrize("scene", SCENES)
def test_a_press_prints_the_colours_of_the_screen(boxwood, tmp_path, scene):
    # Edges would only add pixels of black.
    drawing = ["draw", scene, "--stroke", "none", "--width", 100]
    boxwood(*drawing, "-o", "rgb.pdf")
    boxwood(*drawing, "--cmyk", "-o", "cmyk.pdf")
    screen = painted(tmp_path / "rgb.pdf", "tiff24nc", 72)
    plates = painted(tmp_path / "cmyk.pdf", "tiff32nc", 72)
    is_tree = np.asarray(screen).min(axis=2) < 255
    assert is_tree.sum() > 500

    def error(picture):
        return np.linalg.norm(lab(picture) - lab(screen), axis=2)[is_tree].mean()

    theirs = error(converted(screen, SRGB, str(PRESS), "CMYK"))
    print(f"{scene}: {error(plates):.2f}, and by the profile's own table {theirs:.2f}")
    assert error(plates) < max(4, theirs)


def as_version_4(profile):
    """The same press, with its table of inks as a lutBToA in place of a lut8."""
    entry = profile.index(b"B2A1")
    start, length = struct.unpack_from(">II", profile, entry + 4)
    old = profile[start : start + length]
    assert old[:4] == b"mft1"
    side = old[10]
    grid_end = 48 + 3 * 256 + side**3 * 4

    def curves(data):
        tables = np.frombuffer(data, np.uint8).reshape(-1, 256).astype(int) * 257
        head = b"curv" + struct.pack(">II", 0, 256)
        return b"".join(head + table.astype(">u2").tobytes() for table in tables)

    first = curves(old[48 : 48 + 3 * 256])
    grid = bytes([side] * 3).ljust(16, b"\0") + b"\1\0\0\0" + old[48 + 768 : grid_end]
    offsets = (32, 0, 0, 32 + len(first), 32 + len(first) + len(grid))
    new = b"mBA \0\0\0\0\3\4\0\0" + struct.pack(">5I", *offsets)
    new += first + grid + curves(old[grid_end : grid_end + 4 * 256])
    changed = bytearray(profile + bytes(-len(profile) % 4))
    struct.pack_into(">II", changed, entry + 4, len(changed), len(new))
    changed += new
    struct.pack_into(">I", changed, 0, len(changed))
    changed[8:10] = b"\4\0"
    return bytes(changed)


@pytest.fixture(params=[2, 4])
def profile(request, tmp_path):
    path = tmp_path / f"v{request.param}.icc"
    original = PRESS.read_bytes()
    path.write_bytes(original if request.param == 2 else as_version_4(original))
    return path


@pytest.mark.parametrize("style", ["flat --stroke none", "lit --samples 1 --dpi 100"])
def test_a_shops_inks_are_those_of_littlecms(boxwood, tmp_path, profile, style):
    (tmp_path / "a.woo").write_text(SWATCHES)
    drawing = ["draw", "a.woo", "--style", *style.split(), "--paper", "2x2in"]
    drawing += ["--background", "white"]
    boxwood(*drawing, "-o", "rgb.pdf")
    boxwood(*drawing, "--profile", profile, "-o", "cmyk.pdf", "-o", "cmyk.eps")
    screen = painted(tmp_path / "rgb.pdf", "tiff24nc", 100)
    theirs = np.asarray(converted(screen, SRGB, str(profile), "CMYK"), float) / 2.55
    assert theirs.std() > 20
    for name in ("cmyk.pdf", "cmyk.eps"):
        difference = np.abs(inks(tmp_path / name) - theirs).max(axis=2)
        print(name, difference.mean(), np.percentile(difference, 95))
        assert np.percentile(difference, 95) < 2


@pytest.mark.parametrize("file", ["a.pdf", "a.eps"])
def test_black_lines_are_k_alone_and_overprint(boxwood, tmp_path, file):
    lines = ["draw", "classic", "--depth", 4, "--style", "lines", "--stroke", 1]
    boxwood(*lines, "--cmyk", "-o", file)
    bare = inks(tmp_path / file)
    assert bare[..., :3].max() == 0 and bare[..., 3].max() == 100

    boxwood(*lines, "--cmyk", "--background", "gold", "-o", file)
    tinted = inks(tmp_path / file)[2:-2, 2:-2]
    assert tinted[..., 3].max() == 100 and tinted[..., 2].min() > 80


@pytest.mark.parametrize("file", ["a.pdf", "a.eps"])
@pytest.mark.parametrize(
    "drawing",
    ["twisted --depth 5 --style silhouette", "mondrian --depth 5 --background black"],
)
def test_a_large_black_is_rich_and_under_the_limit(boxwood, tmp_path, drawing, file):
    boxwood("draw", *drawing.split(), "--cmyk", "-o", file)
    total = inks(tmp_path / file).sum(axis=2)
    assert (total > 230).mean() > 0.1 and total.max() < 300


def test_no_colour_under_a_black_line_passes_the_limit(boxwood, tmp_path):
    (tmp_path / "a.woo").write_text(SWATCHES.replace("0:1", "0:0.4"))
    boxwood("draw", "a.woo", "--stroke", 2, "--cmyk", "-o", "a.pdf")
    assert 280 < inks(tmp_path / "a.pdf").sum(axis=2).max() <= 300


@pytest.mark.parametrize("file", ["a.pdf", "a.eps"])
@pytest.mark.parametrize("style", ["shaded", "lit --samples 1 --dpi 30"])
def test_marks_are_on_every_plate_outside_a_bleed(boxwood, tmp_path, style, file):
    tree = ["classic", "--depth", 2, "--style", *style.split()]
    boxwood("draw", *tree, *SHOP, "--cmyk", "-o", file)
    plates = inks(tmp_path / file, dpi=254)
    assert plates[:55].min(axis=2).max() == 100
    cyan, magenta, *_ = plates[62, 62]
    assert cyan > 80 and magenta > 80


class Pdf:
    """A file's objects, as qpdf gives them."""

    def __init__(self, path):
        subprocess.run(["qpdf", "--check", path], capture_output=True, check=True)
        command = ["qpdf", "--json=2", "--json-stream-data=inline", path]
        done = subprocess.run(command, capture_output=True, check=True)
        whole = json.loads(done.stdout)
        header, self.objects = whole["qpdf"]
        self.version = header["pdfversion"]
        self.trailer = self.objects["trailer"]["value"]
        self.root, self.info = (self[self.trailer[it]] for it in ("/Root", "/Info"))
        self.pages = [self[page["object"]] for page in whole["pages"]]

    def __getitem__(self, reference):
        entry = self.objects[f"obj:{reference}"]
        return entry["value"] if "value" in entry else entry["stream"]["dict"]

    def data(self, reference):
        return base64.b64decode(self.objects[f"obj:{reference}"]["stream"]["data"])


def check_pdf_x(path):
    """The rules of PDF/X-1a (ISO 15930-4) that bear on a file with no fonts or annotations."""
    pdf = Pdf(path)
    assert "/Encrypt" not in pdf.trailer and len(pdf.trailer["/ID"]) == 2
    assert pdf.info["/Title"] != "u:" and pdf.info["/Trapped"] in ("/True", "/False")
    for key in ("/CreationDate", "/ModDate"):
        assert re.fullmatch(r"u:D:\d{14}Z", pdf.info[key])

    [intent] = pdf.root["/OutputIntents"]
    assert intent["/S"] == "/GTS_PDFX" and "/OutputConditionIdentifier" in intent
    if "/DestOutputProfile" in intent:
        assert "/Info" in intent and pdf[intent["/DestOutputProfile"]]["/N"] == 4
    else:
        assert intent["/RegistryName"] == "u:http://www.color.org"
        assert intent["/OutputConditionIdentifier"] == "u:CGATS TR 001"

    names = set(re.findall(r'"(/\w+)"', json.dumps(pdf.objects)))
    colour = {"/DeviceRGB", "/CalRGB", "/CalGray", "/Lab", "/ICCBased", "/DefaultRGB"}
    transparency = {"/SMask", "/ca", "/CA", "/BM", "/Group"}
    others = {"/Font", "/Annots", "/AA", "/OpenAction", "/TR", "/HT", "/PrintScaling"}
    assert not names & (colour | transparency | others | {"/ArtBox", "/LZWDecode"})
    for page in pdf.pages:
        boxes = [page[name] for name in ("/MediaBox", "/BleedBox", "/TrimBox")]
        assert (np.diff(boxes, axis=0) * (1, 1, -1, -1) >= 0).all()
        content = b"".join(pdf.data(stream) for stream in page["/Contents"])
        assert not set(content.split()) & {b"rg", b"RG"}
    return pdf


@pytest.mark.parametrize(
    "options",
    ["", "--shadows", "--crop-marks", "--style lit --samples 1", "--style hatch"],
)
@pytest.mark.parametrize("opacity", [1, 0.5])
def test_a_file_for_a_press_keeps_the_rules_of_pdf_x(
    boxwood, tmp_path, options, opacity
):
    (tmp_path / "a.woo").write_text(f"diff = vec(1, 0, 0) opacity = {opacity} box")
    page = ["--view", "30,15", "--dpi", 20, "--cmyk"]
    boxwood("draw", "a.woo", *page, *options.split(), "-o", "a.pdf")
    pdf = check_pdf_x(tmp_path / "a.pdf")
    assert (pdf.version, pdf.info["/GTS_PDFXVersion"]) == ("1.4", "u:PDF/X-1a:2003")
    done = subprocess.run(
        ["pdfinfo", tmp_path / "a.pdf"], capture_output=True, check=True
    )
    assert re.search(rb"PDF subtype: +PDF/X-1a:2003", done.stdout)


def test_a_shops_profile_is_the_output_intent(boxwood, tmp_path, profile):
    boxwood("draw", "classic", "--name", "<a&b>", "--profile", profile, "-o", "a.pdf")
    pdf = check_pdf_x(tmp_path / "a.pdf")
    [intent] = pdf.root["/OutputIntents"]
    assert pdf.data(intent["/DestOutputProfile"]) == profile.read_bytes()
    if profile.stem == "v2":
        assert pdf.version == "1.4"
        return
    assert pdf.version == "1.6"
    xmp = ElementTree.fromstring(pdf.data(pdf.root["/Metadata"]))
    assert xmp.findtext(".//{*}GTS_PDFXVersion") == "PDF/X-4"
    assert xmp.findtext(".//{*}title//{*}li") == "<a&b>"
    for key in ("DocumentID", "VersionID", "RenditionClass", "Trapped", "MetadataDate"):
        assert xmp.findtext(f".//{{*}}{key}")


def test_rgb_files_say_that_they_are_srgb(boxwood, tmp_path):
    boxwood("draw", "classic", "--depth", 2, "-oa.pdf", "-oa.eps", "-oa.png")
    pdf = Pdf(tmp_path / "a.pdf")
    kind, stream = pdf.pages[0]["/Resources"]["/ColorSpace"]["/DefaultRGB"]
    eps = (tmp_path / "a.eps").read_text()
    in_eps = re.search(r"(?s)BeginICCProfile.*?\n(.*)%%EndICCProfile", eps)[1]
    assert (kind, pdf.data(stream)) == (
        "/ICCBased",
        bytes.fromhex(in_eps.replace("%", "")),
    )
    assert "sRGB" in ImageCms.getProfileDescription(io.BytesIO(pdf.data(stream)))
    assert "srgb" in Image.open(tmp_path / "a.png").info


def test_a_damaged_profile_is_an_error_and_never_a_crash(binary, tmp_path):
    whole = PRESS.read_bytes()
    random = np.random.default_rng(1)
    spoilt = [whole[:length] for length in (0, 100, 130, 5000, len(whole) - 9000)]
    spoilt.append(whole[:2000] + bytes(len(whole) - 2000))
    starts = [
        struct.unpack_from(">I", whole, whole.index(it) + 4)[0]
        for it in (b"B2A1", b"A2B1")
    ]
    for _ in range(40):
        changed = bytearray(whole)
        changed[random.choice([128, *starts]) + random.integers(52)] = random.integers(
            256
        )
        spoilt.append(changed)
    for number, content in enumerate(spoilt):
        (tmp_path / "a.icc").write_bytes(content)
        command = [binary, "draw", "row", "--profile", "a.icc", "-o", "a.eps"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
        is_refused = done.returncode == 1 and b"cannot use `a.icc`" in done.stderr
        assert is_refused or (number >= 6 and done.returncode == 0), done.stderr
