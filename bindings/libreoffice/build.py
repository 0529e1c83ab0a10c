"""Packs the extension: build.py PACKAGE.oxt LIBRARY [WINDOWS-LIBRARY]. The last goes in if it has been built."""

from __future__ import annotations

import platform
import re
import sys
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
# The modules of the Python binding that need no pyarrow.
BORROWED = ["_declarations.py", "_native.py", "_sheet_calls.py", "_sheet_cells.py"]
# LibreOffice lets a component import from the folder of this name.
MODULES = "pythonpath/nsps_calc"


def platform_of(library: Path) -> str:
    """As LibreOffice names it."""
    if library.suffix == ".dll":
        return "windows_x86_64"
    processor = {"arm64": "aarch64"}.get(platform.machine(), platform.machine())
    return f"{'macosx' if library.suffix == '.dylib' else 'linux'}_{processor}"


def contents(libraries: list[Path]) -> dict[str, bytes]:
    package = HERE / "package"
    own = (path for path in package.rglob("*") if path.suffix in (".py", ".xcu", ".xml"))
    files = {path.relative_to(package).as_posix(): path.read_bytes() for path in own}
    files |= {path.name: path.read_bytes() for path in ROOT.glob("LICENSE-*")}
    modules = [*HERE.glob("nsps_calc/*.py"), *(ROOT / "bindings/python/nsps" / name for name in BORROWED)]
    files |= {f"{MODULES}/{path.name}": path.read_bytes() for path in modules + libraries}
    # It must not find another version of nsps that is installed for the same Python.
    files[f"{MODULES}/engine.py"] = files[f"{MODULES}/engine.py"].replace(b"from nsps._", b"from ._")
    version = re.findall(rb'^version = "(.*)"', (ROOT / "Cargo.toml").read_bytes(), re.MULTILINE)[0]
    platforms = ",".join(map(platform_of, libraries)).encode()
    files["description.xml"] = (
        files["description.xml"].replace(b"@VERSION@", version).replace(b"@PLATFORMS@", platforms)
    )
    return files


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    destination, library, *others = map(Path, sys.argv[1:])
    files = contents([library, *filter(Path.exists, others)])
    with zipfile.ZipFile(destination, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in sorted(files.items()):
            archive.writestr(name, data)


if __name__ == "__main__":
    main()
