"""The README and `docs/` as web pages, by mdBook."""

import re
import shutil
import tempfile
from pathlib import Path

from project import HERE, ROOT, run

# The manual's pages, and the files that they show or link to. Each is copied to the same relative
# path as in the checkout, so that every link still holds.
FILES = ["README.md", "CHANGELOG.md", "LICENSE-APACHE", "LICENSE-MIT"]
FOLDERS = ["docs", "examples", "scenes"]


def write_manual(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        book = Path(scratch)
        source = book / "src"
        for name in FOLDERS:
            # docs/pictures holds the scripts that make the pictures, which no page shows.
            ignored = shutil.ignore_patterns("pictures")
            shutil.copytree(ROOT / name, source / name, ignore=ignored)
        for name in FILES:
            shutil.copy(ROOT / name, source)
        (source / "SUMMARY.md").write_text(table_of_contents(), encoding="utf-8")
        shutil.copytree(HERE / "book", book, dirs_exist_ok=True)
        run("mdbook", "build", "--dest-dir", folder, book)


def table_of_contents() -> str:
    """mdBook's list of chapters, from the README's table of pages."""
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    _, _, documentation = readme.partition("\n## Documentation\n")
    # The link that starts each row of the table, as in `| [Title](docs/page.md)`.
    links = re.findall(r"^\| (\[.+?\]\(.+?\.md\))", documentation, re.MULTILINE)
    lines = ["# Summary", "", "[boxwood](README.md)", ""]
    lines += [f"- {link}" for link in links]
    return "\n".join(lines) + "\n"
