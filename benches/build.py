"""A cold `cargo build --release`, beside the release's."""

from pathlib import Path

from measure import RELEASE, Row, checkout, once


def rows(_: Path, scratch: Path) -> list[Row]:
    """Each commit is built once in an empty folder, with its crates already downloaded."""

    def seconds(commit: str) -> float:
        options: list[str | Path] = [
            "--locked",
            "--manifest-path",
            checkout(commit, scratch / commit),
        ]
        once(["cargo", "fetch", *options])
        return once(["cargo", "build", "--release", *options]).seconds

    ours, theirs = seconds("HEAD"), seconds(RELEASE)
    detail = f"{ours:.0f} s against {theirs:.0f} s"
    return [Row("cold release build", ours / theirs, 1, "× the release", detail)]
