"""A name for the exact code behind a module, so that nothing cached is ever stale."""

import hashlib
import json
import os
import re
import sys
from contextlib import suppress
from functools import cache

from segmenter import __version__
from segmenter.base.storage import IS_CHECKOUT, PACKAGE, bundled_folder

STAMPS_FILE = "stamps.json"
_DATA_FILE = re.compile(rb'_FILE = "(text/[\w.]+)"')
_IMPORT = re.compile(rb"from (segmenter[\w.]*) import (\([^)]*|.*)")


def _path(module: str) -> str:
    """Without a suffix. pathlib would take longer than reading the file."""
    package, *parts = module.split(".")
    return os.sep.join(
        [str(PACKAGE), *parts] if package == PACKAGE.name else [str(PACKAGE.parent), package, *parts]
    )


@cache
def _source(module: str) -> bytes:
    for path in (f"{_path(module)}.py", os.path.join(_path(module), "__init__.py")):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return file.read()
    return b""


def _data_files(module: str) -> bytes:
    """Those that a module names as `NAME_FILE = "folder/file"`."""
    names = _DATA_FILE.findall(_source(module))
    return b"".join((PACKAGE / name.decode()).read_bytes() for name in names)


@cache
def _imports(module: str) -> list[str]:
    found = [(package.decode(), names.decode()) for package, names in _IMPORT.findall(_source(module))]
    inner = [(package, names) for package, names in found if package != "segmenter"]
    packages = [(p, names) for p, names in inner if os.path.isdir(_path(p))]
    return [p for p, _ in inner] + [f"{p}.{n}" for p, names in packages for n in re.findall(r"\w+", names)]


@cache
def _shipped_stamps() -> dict[str, str]:
    """A wheel's sources are as they were built, and a frozen program has none. Those of a checkout change."""
    with suppress(OSError, ValueError):
        return {} if IS_CHECKOUT else json.loads((bundled_folder("compiled") / STAMPS_FILE).read_bytes())
    return {}


@cache
def code_stamp(module: str) -> str:
    """Covers all that the module imports from this package, since a kernel holds every step that it calls."""
    if stamp := _shipped_stamps().get(module):
        return stamp
    if not _source(module):  # frozen or zipped: the archive stands for its code
        archive = next((path for path in PACKAGE.parents if path.is_file()), sys.executable)
        status = os.stat(archive)
        return f"{__version__}-{status.st_size}-{status.st_mtime_ns}"
    seen, waiting = {module}, [module]
    while waiting:
        new = set(_imports(waiting.pop())) - seen
        seen |= new
        waiting += new
    return hashlib.sha256(b"".join(_source(each) + _data_files(each) for each in sorted(seen))).hexdigest()[
        :16
    ]


def all_stamps() -> dict[str, str]:
    """For STAMPS_FILE."""
    paths = (path.relative_to(PACKAGE.parent).with_suffix("") for path in sorted(PACKAGE.rglob("*.py")))
    return {module: code_stamp(module) for module in (".".join(path.parts) for path in paths)}
