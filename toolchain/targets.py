"""The platforms that the library is built for, and linking it for one. Importing this needs no compiler."""

import platform
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Target(NamedTuple):
    triple: str  # LLVM's
    tag: str  # of its wheel

    @property
    def system(self) -> str:
        return "windows" if "windows" in self.triple else "macos" if "apple" in self.triple else "linux"

    @property
    def is_x86(self) -> bool:
        return self.triple.startswith("x86_64")

    @property
    def file_name(self) -> str:
        return "kernels." + {"linux": "so", "windows": "dll", "macos": "dylib"}[self.system]


# The library uses no C runtime, so one build serves glibc and musl.
TARGETS = {
    "linux-x86_64": Target("x86_64-unknown-linux-gnu", "manylinux_2_17_x86_64.manylinux2014_x86_64"),
    "linux-aarch64": Target("aarch64-unknown-linux-gnu", "manylinux_2_17_aarch64.manylinux2014_aarch64"),
    "musl-x86_64": Target("x86_64-unknown-linux-gnu", "musllinux_1_2_x86_64"),
    "musl-aarch64": Target("aarch64-unknown-linux-gnu", "musllinux_1_2_aarch64"),
    "windows-x86_64": Target("x86_64-w64-windows-gnu", "win_amd64"),
    "macos-x86_64": Target("x86_64-apple-macosx10.13.0", "macosx_10_13_x86_64"),
    "macos-aarch64": Target("arm64-apple-macosx11.0.0", "macosx_11_0_arm64"),
}


def host() -> Target:
    """Raises KeyError on a platform that is not listed."""
    machine = "x86_64" if sysconfig.get_platform() == "win-amd64" else platform.machine().lower()
    is_musl = "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or "")
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "musl" if is_musl else sys.platform)
    return TARGETS[f"{system}-{machine.replace('arm64', 'aarch64')}"]


def has_own_linker(target: Target) -> bool:
    """Else the package ziglang brings one. A Mac has a `cc` even before its tools are installed."""
    if target.triple != host().triple or target.system == "windows":
        return False
    if target.system == "macos":
        return subprocess.run(["xcode-select", "-p"], capture_output=True).returncode == 0
    return shutil.which("ld") is not None


def link(objects: Sequence[Path], output: Path, target: Target) -> None:
    """An undefined symbol is an error."""
    zig, is_own = [sys.executable, "-m", "ziglang"], has_own_linker(target)
    match target.system:
        case "linux":
            linker = ["ld"] if is_own else [*zig, "ld.lld"]
            command = [*linker, *"-shared -z defs -z noexecstack --hash-style=both -o".split(), output]
        case "windows":
            command = [
                *zig,
                *"lld-link /dll /noentry /nodefaultlib /noimplib /Brepro".split(),
                f"/out:{output}",
            ]
        case _:
            machine, _, version = target.triple.removesuffix(".0").partition("-apple-macosx")
            crossing = [*zig, "cc", "-target", f"{machine.replace('arm64', 'aarch64')}-macos.{version}"]
            linker = ["cc", f"-mmacosx-version-min={version}"] if is_own else crossing
            command = [*linker, "-shared", f"-Wl,-install_name,@rpath/{output.name}", "-o", output]
    if subprocess.run(list(map(str, [*command, *objects]))).returncode:
        sys.exit(f"error: {output.name} could not be linked.")
