"""The build's hooks: the library of kernels, the bundled models, and their terms.

No C compiler is needed: `toolchain` does the work, and keeps each kernel's code in `build/`.
SEGMENTER_TARGET names another platform than this one. With SEGMENTER_OPEN_ONLY=1 the package holds no
restricted model, and its metadata says so.
"""

import gzip
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

ROOT = Path(__file__).parent
sys.path.insert(0, str(ROOT))

from toolchain.targets import TARGETS, has_own_linker, host  # noqa: E402

IS_OPEN_ONLY = (
    os.environ.get("SEGMENTER_OPEN_ONLY", "") not in ("", "0") or not (ROOT / "NOTICE-RESTRICTED").exists()
)
RESTRICTED = ("general", "pos", "ner", "sinica")
FOR_REBUILDING = {".teacher", ".labels"}
# Common jobs map these into memory. The other models are shipped compressed, and inflated when they are read.
MAPPED = {"general.model", "open.model", "pos.model", "long-words.table"}
OPEN_TERMS, RESTRICTED_TERMS = "MIT AND CC-BY-SA-4.0", "CC-BY-NC-SA-2.5 AND LicenseRef-Research-Use-Only"


def model_files(with_labels=False):
    """Teachers and their labels are only for rebuilding, and would take the wheel over 60 MB."""
    left_out = {".teacher"} if with_labels else FOR_REBUILDING
    files = [path for path in sorted(ROOT.glob("models/*.*")) if not left_out & set(path.suffixes)]
    files += sorted(ROOT.glob("models/written/*.txt")) if with_labels else []
    return [path for path in files if not (IS_OPEN_ONLY and path.stem in RESTRICTED)]


def as_shipped(path, folder):
    if path.suffix not in (".model", ".table") or path.name in MAPPED:
        return path
    (folder / path.name).write_bytes(gzip.compress(path.read_bytes(), 6, mtime=0))
    return folder / path.name


def target_name():
    """None on a platform for which there is no library."""
    try:
        return os.environ.get("SEGMENTER_TARGET") or next(name for name in TARGETS if TARGETS[name] == host())
    except KeyError:
        return None


def build_library(folder):
    variables = {"SEGMENTER_OPEN_ONLY": str(int(IS_OPEN_ONLY)), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-B", "-m", "toolchain", folder, target_name()]
    subprocess.run(command, cwd=ROOT, env=os.environ | variables, check=True)


class Terms(MetadataHookInterface):
    def update(self, metadata):
        """The code is MIT. The rest are the terms of the bundled models; the notices say which is whose."""
        metadata["license"] = OPEN_TERMS if IS_OPEN_ONLY else f"{OPEN_TERMS} AND {RESTRICTED_TERMS}"
        metadata["license-files"] = ["LICENSE", "NOTICE", *([] if IS_OPEN_ONLY else ["NOTICE-RESTRICTED"])]


class Bundle(BuildHookInterface):
    def dependencies(self):
        """A linker, where the system has none for the target."""
        name = self.target_name == "wheel" and target_name()
        return ["ziglang>=0.14"] if name and not has_own_linker(TARGETS[name]) else []

    def initialize(self, version, build_data):
        included = build_data["force_include"]
        if self.target_name == "sdist":
            for path in [
                *model_files(with_labels=True),
                *([] if IS_OPEN_ONLY else [ROOT / "NOTICE-RESTRICTED"]),
            ]:
                included[str(path)] = path.relative_to(ROOT).as_posix()
            return
        if version == "editable" and IS_OPEN_ONLY:
            raise ValueError("an editable install uses every model of the clone. Leave out -e.")
        self.compressed = tempfile.TemporaryDirectory()
        for path in model_files() if version != "editable" else ():
            included[str(as_shipped(path, Path(self.compressed.name)))] = (
                f"segmenter/bundled/models/{path.name}"
            )
        if not target_name():
            self.app.display_warning(
                "There is no library of kernels for this platform, so it will run slowly."
            )
        elif version == "editable":
            build_library(ROOT / "compiled")
        else:
            self.scratch = tempfile.TemporaryDirectory()
            build_library(self.scratch.name)
            included[self.scratch.name] = "segmenter/bundled/compiled"
            build_data.update(pure_python=False, tag=f"py3-none-{TARGETS[target_name()].tag}")
