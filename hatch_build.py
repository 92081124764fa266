"""Compiles the kernels when the package is built, and puts their machine code into the wheel.

No C compiler is needed: numba does the work, as a few processes run the exercises of `segmenter warm` into
an empty cache. The result stays in `compiled/`, for an editable install and for the next build.

With SEGMENTER_OPEN_ONLY=1 the wheel holds no restricted model, and its metadata says so.
"""

import hashlib
import json
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

ROOT = Path(__file__).parent
FINGERPRINT = "fingerprint"
MOST_WORKERS = 3  # the cutting kernel takes as long as the others on two cores
IS_OPEN_ONLY = (
    os.environ.get("SEGMENTER_OPEN_ONLY", "") not in ("", "0") or not (ROOT / "NOTICE-RESTRICTED").exists()
)
RESTRICTED = ("general", "pos", "ner", "sinica")
FOR_REBUILDING = {".teacher", ".labels"}
OPEN_TERMS, RESTRICTED_TERMS = "MIT AND CC-BY-SA-4.0", "CC-BY-NC-SA-2.5 AND LicenseRef-Research-Use-Only"


def model_files(with_labels=False):
    """Teachers and their labels are only for rebuilding, and would take the wheel over 60 MB."""
    left_out = {".teacher"} if with_labels else FOR_REBUILDING
    files = [path for path in sorted(ROOT.glob("models/*.*")) if not left_out & set(path.suffixes)]
    return [path for path in files if not (IS_OPEN_ONLY and path.stem in RESTRICTED)]


def without_restricted_models(folder):
    """A copy of the project, in which the exercises can make no table of one."""
    for name in ("segmenter", "corpora"):
        shutil.copytree(ROOT / name, folder / name, copy_function=shutil.copyfile)
    (folder / "models").mkdir()
    for path in [*model_files(), ROOT / "pyproject.toml", ROOT / "hatch_build.py"]:
        shutil.copyfile(path, folder / path.relative_to(ROOT))
    return folder


def fingerprint():
    """Of all that the machine code and the tables are made from."""
    digest = hashlib.sha256(f"{sys.version} {sysconfig.get_platform()}".encode())
    sources = [
        *ROOT.glob("segmenter/**/*.py"),
        *ROOT.glob("segmenter/**/*.txt"),
        *ROOT.glob("models/*.model"),
    ]
    for path in sorted([*sources, ROOT / "hatch_build.py"]):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def work(cache):
    """In a worker: do each exercise that no other has claimed."""
    from segmenter.api.warm import EXERCISES
    from segmenter.jit import announcing_compilations, host
    from segmenter.jit.stamp import STAMPS_FILE, all_stamps

    if reason := host.obstacle() or host.library_obstacle("numba"):
        sys.exit(reason)
    with announcing_compilations(lambda progress: None):
        for number, exercise in enumerate(EXERCISES):
            try:
                (cache / f"claimed-{number}").mkdir()
            except FileExistsError:
                continue
            exercise()
    (cache / STAMPS_FILE).write_text(json.dumps(all_stamps()))


def compile_into(target, root):
    shutil.rmtree(target, ignore_errors=True)
    with tempfile.TemporaryDirectory() as cache:
        # Optimised for a named processor, so that the wheel does not depend on the machine that built it.
        cpu = "x86-64-v3" if platform.machine().lower() in ("x86_64", "amd64") else "generic"
        variables = {"SEGMENTER_CACHE": cache, "NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": ""}
        variables |= {"NUMBA_DISABLE_JIT": "0", "OPENBLAS_NUM_THREADS": "1"}
        workers = [
            subprocess.Popen(
                [sys.executable, "-B", root / "hatch_build.py", cache], env=os.environ | variables
            )
            for _ in range(min(os.cpu_count() or 1, MOST_WORKERS))
        ]
        if any([worker.wait() for worker in workers]):  # noqa: C419
            return False
        target.mkdir()
        for path in Path(cache).rglob("*"):
            if path.is_file():
                shutil.copyfile(path, target / path.name)
    (target / FINGERPRINT).write_text(fingerprint())
    return True


def is_current(target):
    return (target / FINGERPRINT).is_file() and (target / FINGERPRINT).read_text() == fingerprint()


class Terms(MetadataHookInterface):
    def update(self, metadata):
        """The code is MIT. The rest are the terms of the bundled models; the notices say which is whose."""
        metadata["license"] = OPEN_TERMS if IS_OPEN_ONLY else f"{OPEN_TERMS} AND {RESTRICTED_TERMS}"
        metadata["license-files"] = ["LICENSE", "NOTICE", *([] if IS_OPEN_ONLY else ["NOTICE-RESTRICTED"])]


class CompileKernels(BuildHookInterface):
    def initialize(self, version, build_data):
        if self.target_name == "sdist":
            for path in [
                *model_files(with_labels=True),
                *([] if IS_OPEN_ONLY else [ROOT / "NOTICE-RESTRICTED"]),
            ]:
                build_data["force_include"][str(path)] = path.relative_to(ROOT).as_posix()
            return
        if version == "editable" and IS_OPEN_ONLY:
            raise ValueError("an editable install uses every model of the clone. Leave out -e.")
        for path in model_files() if version != "editable" else ():
            build_data["force_include"][str(path)] = f"segmenter/bundled/models/{path.name}"
        root, target, self.scratch = ROOT, ROOT / "compiled", None
        if IS_OPEN_ONLY or not (is_current(target) or os.access(ROOT, os.W_OK)):
            self.scratch = tempfile.TemporaryDirectory()
            target = Path(self.scratch.name, "compiled")
        if IS_OPEN_ONLY:
            root = without_restricted_models(Path(self.scratch.name, "project"))
        if not (is_current(target) or compile_into(target, root)):
            self.app.display_warning("The kernels could not be compiled. `segmenter --version` will say why.")
        elif version != "editable":
            build_data["force_include"][str(target)] = "segmenter/bundled/compiled"
            build_data.update(pure_python=False, infer_tag=True)


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT))
    work(Path(sys.argv[1]))
