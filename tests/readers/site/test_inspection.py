"""dist/build's reading of a binary refuses what would not start. Zig compiles small examples."""

import subprocess
import sys

import pytest
from inspection import check_binary
from platforms import PLATFORMS
from project import BuildError

PLATFORM = {platform.name: platform for platform in PLATFORMS}


@pytest.fixture
def compile_c(tmp_path):
    def compile_c(target, name, source="int main(void) { return 0; }", *options):
        (tmp_path / "source.c").write_text(source)
        compiler = [sys.executable, "-m", "ziglang", "cc", "-target", target, "-O2"]
        # Zig would take many seconds to compile its runtime, which these do not use.
        command = [*compiler, "-rtlib=none", "source.c", *options, "-o", name]
        subprocess.run(command, cwd=tmp_path, check=True)
        return tmp_path / name

    return compile_c


def faults(platform_name, path):
    with pytest.raises(BuildError) as error:
        check_binary(PLATFORM[platform_name], path)
    return str(error.value)


def test_an_ordinary_build_for_linux_is_refused(binary):
    assert "needs GLIBC_2.3" in faults("linux-x64", binary)
    assert "needs libgcc_s.so.1" in faults("linux-x64", binary)
    assert "not a program for that system" in faults("windows-x64", binary)


def test_a_mac_program_needs_its_processor_and_an_intact_signature(compile_c):
    program = compile_c("aarch64-macos.11.0", "program")
    check_binary(PLATFORM["macos-arm64"], program)
    assert "another processor" in faults("macos-x64", program)
    program.write_bytes(program.read_bytes().replace(b"_main", b"_mien"))
    assert "signature does not match" in faults("macos-arm64", program)


def test_a_mac_program_may_need_no_newer_system_or_other_library(compile_c):
    target = "aarch64-macos.13.0"
    library = compile_c(
        target, "libleaf.dylib", "int leaf(void) { return 0; }", "-shared"
    )
    source = "int leaf(void); int main(void) { return leaf(); }"
    error = faults("macos-arm64", compile_c(target, "program", source, library))
    assert "minimum system" in error and "libleaf.dylib" in error
