"""Compiling the command for any platform, on any other.

Zig is the linker, by way of cargo-zigbuild, because it carries what is needed to link with every
platform's system libraries.
"""

import os
import shutil
from dataclasses import dataclass
from pathlib import Path

from platforms import OLDEST_GLIBC, OLDEST_MACOS, Platform
from project import ROOT, WORK, BuildError, output_of, run

# Where Debian's packages rustc-web, cargo-web and rust-web-src put Rust and its library's source.
DEBIAN_PROGRAMS = Path("/usr/bin")
DEBIAN_SOURCE = Path("/usr/lib/rustlib/src/rust")


@dataclass(frozen=True)
class Toolchain:
    """A Rust that can compile for some platform."""

    rustc: Path
    cargo: Path
    # Whether it must first compile the standard library for that platform.
    builds_std: bool

    @property
    def sysroot(self) -> Path:
        return Path(output_of(self.rustc, "--print", "sysroot"))


def has_target(target: str) -> bool:
    """Whether the Rust on the PATH has the standard library for a target."""
    if not shutil.which("rustc"):
        return False
    libraries = output_of("rustc", "--print", "target-libdir", "--target", target)
    return Path(libraries).is_dir()


def has_debian_rust() -> bool:
    return DEBIAN_SOURCE.is_dir() and (DEBIAN_PROGRAMS / "cargo").exists()


def toolchain_for(platform: Platform) -> Toolchain:
    """The Rust on the PATH if it has the platform's target, or else Debian's."""
    if has_target(platform.rust_target):
        return Toolchain(Path("rustc"), Path("cargo"), builds_std=False)
    return Toolchain(
        DEBIAN_PROGRAMS / "rustc", DEBIAN_PROGRAMS / "cargo", builds_std=True
    )


def compile_command(platform: Platform, toolchain: Toolchain, optimise: bool) -> Path:
    """Compiles and strips the command, and returns its path."""
    target = platform.rust_target
    if platform.system == "linux":
        # cargo-zigbuild reads this suffix as the version of glibc to link with.
        target += f".{OLDEST_GLIBC}"
    folder = WORK / ("optimised" if optimise else "unoptimised")
    words = ["--locked", "--release", "--bin", "boxwood"]
    words += ["--target", target, "--target-dir", str(folder)]
    # Cargo.toml has settings for this one package, which hide a `strip` for the whole profile.
    words += ["--config", "profile.release.package.boxwood.strip=true"]
    if optimise:
        # This takes almost a third off the download for Windows, which is otherwise too large.
        words += ["--config", "profile.release.lto=true"]
    else:
        words += ["--config", "profile.release.opt-level=0"]
        words += ["--config", "profile.release.package.boxwood.codegen-units=16"]

    environment = dict(os.environ)
    environment["RUSTC"] = str(toolchain.rustc)
    environment["CARGO"] = str(toolchain.cargo)
    environment["MACOSX_DEPLOYMENT_TARGET"] = OLDEST_MACOS
    flags = rust_flags(platform, toolchain)
    # Cargo splits this variable at the ASCII unit separator, so a flag may hold spaces.
    environment["CARGO_ENCODED_RUSTFLAGS"] = "\x1f".join(flags)
    if toolchain.builds_std:
        words.append("-Zbuild-std")
        # This lets a stable Rust take the unstable flag above.
        environment["RUSTC_BOOTSTRAP"] = "1"
    run("cargo-zigbuild", "rustc", *words, env=environment)

    binary = folder / platform.rust_target / "release" / platform.binary_name
    check_is_anonymous(binary, toolchain)
    return binary


def compile_native() -> Path:
    """Compiles the command for this machine, and returns its path."""
    folder = ROOT / "target"
    run("cargo", "build", "--locked", "--release", "--target-dir", folder)
    return folder / "release" / "boxwood"


def own_folders(toolchain: Toolchain) -> dict[Path, str]:
    """The builder's folders that source code comes from, each with a name to show in its place."""
    cargo_home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    folders = {ROOT: "boxwood", cargo_home: "cargo"}
    for registry in sorted(cargo_home.glob("registry/src/*")):
        folders[registry] = "crates"
    source = toolchain.sysroot / "lib/rustlib/src/rust"
    folders[source] = "rust"
    folders[source.resolve()] = "rust"
    return folders


def rust_flags(platform: Platform, toolchain: Toolchain) -> list[str]:
    """The flags for every crate, which mainly keep the builder's paths out of the binary.

    Of two prefixes that fit a path, rustc uses the later, so the order of `own_folders` matters.
    """
    flags = []
    for folder, name in own_folders(toolchain).items():
        flags.append(f"--remap-path-prefix={folder}={name}")
    if platform.system == "windows":
        flags.append(f"-Lnative={empty_libraries()}")
    return flags


def empty_libraries() -> Path:
    """A folder with two libraries that Debian's Rust asks for, and whose code Zig has built in."""
    folder = WORK / "empty-libraries"
    folder.mkdir(parents=True, exist_ok=True)
    for name in ["libssp.a", "libssp_nonshared.a"]:
        # A static library with nothing in it is just the header of an `ar` archive.
        (folder / name).write_bytes(b"!<arch>\n")
    return folder


def check_is_anonymous(binary: Path, toolchain: Toolchain) -> None:
    """Refuses a binary that names any of the builder's folders."""
    content = binary.read_bytes()
    for folder in own_folders(toolchain):
        if os.fsencode(folder) + b"/" in content:
            raise BuildError(f"{binary} holds the path {folder}")
