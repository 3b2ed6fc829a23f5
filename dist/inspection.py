"""Reading a compiled command, to see that it will start on a system with nothing installed.

Most of the platforms cannot be run where they are built, so this is the only check that they get.
"""

import re
from pathlib import Path

import lief
from platforms import OLDEST_GLIBC, OLDEST_MACOS, Platform
from project import BuildError
from signature import signature_matches

# The parts of glibc. Another library, even libgcc_s, is not on every system.
LINUX_LIBRARIES = re.compile(
    r"(libc|libm|libdl|libpthread|librt|libutil|ld-linux-x86-64)\.so\.\d"
)

# What every Windows 10 has. The names that start with `api-ms-win-` stand for parts of the system.
WINDOWS_LIBRARIES = re.compile(
    r"(api-ms-win-[\w-]+|advapi32|bcryptprimitives|kernel32|msvcrt|ntdll|ole32|shell32|user32"
    r"|userenv|ws2_32)\.dll",
    re.IGNORECASE,
)

# Only Apple can put a file in these folders.
MACOS_LIBRARIES = re.compile(r"/usr/lib/.+|/System/Library/.+")


def check_binary(platform: Platform, path: Path) -> None:
    """Raises one error that lists all that would keep the command from starting."""
    binary = lief.parse(path)
    if platform.system == "linux" and isinstance(binary, lief.ELF.Binary):
        faults = linux_faults(binary)
    elif platform.system == "windows" and isinstance(binary, lief.PE.Binary):
        faults = windows_faults(binary)
    elif platform.system == "macos" and isinstance(binary, lief.MachO.Binary):
        faults = macos_faults(platform, binary, path.read_bytes())
    else:
        faults = ["it is not a program for that system"]
    if faults:
        raise BuildError(
            "\n  ".join([f"{path} is unfit for {platform.name}:", *faults])
        )


def linux_faults(binary: lief.ELF.Binary) -> list[str]:
    faults = foreign_libraries(
        [str(name) for name in binary.libraries], LINUX_LIBRARIES
    )
    if binary.header.machine_type != lief.ELF.ARCH.X86_64:
        faults.append("it is for another processor")
    oldest_glibc = version_numbers(OLDEST_GLIBC)
    for library in binary.symbols_version_requirement:
        for needed in library.get_auxiliary_symbols():
            # A name with no number, such as `GLIBC_PRIVATE`, is a fault too.
            match = re.fullmatch(r"GLIBC_(?P<version>[\d.]+)", str(needed.name))
            if not match or version_numbers(match["version"]) > oldest_glibc:
                faults.append(
                    f"it needs {needed.name!s}, which glibc {OLDEST_GLIBC} lacks"
                )
    return faults


def windows_faults(binary: lief.PE.Binary) -> list[str]:
    faults = foreign_libraries(
        [str(name) for name in binary.libraries], WINDOWS_LIBRARIES
    )
    if binary.header.machine != lief.PE.Header.MACHINE_TYPES.AMD64:
        faults.append("it is for another processor")
    if binary.optional_header.subsystem != lief.PE.OptionalHeader.SUBSYSTEM.WINDOWS_CUI:
        faults.append("it would not get a console")
    return faults


def macos_faults(
    platform: Platform, binary: lief.MachO.Binary, content: bytes
) -> list[str]:
    faults = foreign_libraries(
        [library.name for library in binary.libraries], MACOS_LIBRARIES
    )
    processors = lief.MachO.Header.CPU_TYPE
    is_apple_silicon = platform.name == "macos-arm64"
    processor = processors.ARM64 if is_apple_silicon else processors.X86_64
    if binary.header.cpu_type != processor:
        faults.append("it is for another processor")
    build = binary.build_version
    # `minos` is the oldest system that the program runs on, as major, minor and patch.
    if build is None or list(build.minos[:2]) != version_numbers(OLDEST_MACOS):
        faults.append(f"its minimum system is not macOS {OLDEST_MACOS}")
    # Apple silicon kills a program whose signature is missing or stale. Intel Macs need none.
    if is_apple_silicon:
        signature = binary.code_signature
        if signature is None:
            faults.append("it has no signature")
        elif not signature_matches(content, signature.data_offset):
            faults.append("its signature does not match its content")
    return faults


def foreign_libraries(names: list[str], system_libraries: re.Pattern[str]) -> list[str]:
    """A fault for each of the named libraries that is not one of the system's."""
    foreign = [name for name in names if not system_libraries.fullmatch(name)]
    return [
        f"it needs {name}, which is not known to be part of the system"
        for name in foreign
    ]


def version_numbers(version: str) -> list[int]:
    return [int(part) for part in version.split(".")]
