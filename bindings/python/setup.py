"""Builds the shared library with Cargo, and puts it in the wheel."""

import json
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parents[2]
# The libraries that manylinux lets a wheel expect.
EVERYWHERE = re.compile(r"(libc|libm|libdl|librt|libpthread|libgcc_s)\.so\.|ld-linux")


def built_library() -> Path:
    if shutil.which("cargo") is None:
        raise SystemExit("Building nsps needs Rust's `cargo`: see https://rustup.rs")
    command = ["cargo", "build", "--release", "--lib", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    files = [Path(name) for line in output.splitlines() for name in json.loads(line).get("filenames", [])]
    return next(file for file in files if file.name in ("libnsps.so", "libnsps.dylib", "nsps.dll"))


def manylinux_tag(library: Path, platform: str) -> str:
    """The tag of the newest glibc that the library asks for. If it needs any other library, no such tag is true."""
    if shutil.which("objdump") is None:
        return platform
    headers = subprocess.run(["objdump", "-p", library], check=True, stdout=subprocess.PIPE, text=True).stdout
    minors = [int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", headers)]
    if not minors or not all(EVERYWHERE.match(needed) for needed in re.findall(r"NEEDED\s+(\S+)", headers)):
        return platform
    return platform.replace("linux", f"manylinux_2_{max(minors)}")


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        shutil.copy(built_library(), Path(self.build_lib, "nsps"))


class WheelForAnyPython(bdist_wheel):  # type: ignore[misc]
    """The library is called through ctypes, so the wheel depends on the platform alone."""

    def get_tag(self) -> tuple[str, str, str]:
        platform = super().get_tag()[2]
        return "py3", "none", manylinux_tag(built_library(), platform) if platform.startswith("linux_") else platform


class BinaryDistribution(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


setup(distclass=BinaryDistribution, cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython})
