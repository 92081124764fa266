import os
import re
import subprocess
import sys
import tomllib

import pytest

from segmenter.cutting.output import packing
from segmenter.model.chain import forward_backward
from tests.support import ROOT
from toolchain.catalog import KERNELS
from toolchain.fingerprints import fingerprint


def test_every_kernel_is_listed():
    declared = {
        f"{'.'.join(path.relative_to(ROOT).with_suffix('').parts)}.{name}"
        for path in ROOT.glob("segmenter/**/*.py")
        for name in re.findall(r"@(?:item_)?kernel\ndef (\w+)", path.read_text("utf-8"))
    }
    assert declared == {f"{each.function.__module__}.{each.function.__name__}" for each in KERNELS}


def changed_by(monkeypatch, *edit):
    before = list(map(fingerprint, KERNELS))
    with monkeypatch.context() as patch:
        patch.setattr(*edit)
        return {
            each.function.__name__
            for each, old in zip(KERNELS, before, strict=True)
            if fingerprint(each) != old
        }


def test_an_edit_rebuilds_only_the_kernels_that_it_reaches(monkeypatch):
    assert changed_by(monkeypatch, packing, "_SPARE", 32) == {"_copy_words"}
    through_steps = changed_by(monkeypatch, forward_backward, "FLOOR", -100.0)
    assert {"forward_backward", "learn_labelled"} <= through_steps and "cut" not in through_steps


@pytest.mark.skipif(not os.access(ROOT, os.W_OK), reason="needs to write to the clone")
def test_a_second_build_compiles_nothing_and_gives_the_same_library(tmp_path):
    for name in "ab":
        built = subprocess.check_output(
            [sys.executable, "-m", "toolchain", tmp_path / name], cwd=ROOT, text=True
        )
    assert "Compiling" not in built
    assert (tmp_path / "a/kernels.json").read_text() == (tmp_path / "b/kernels.json").read_text()


def test_nothing_has_an_upper_bound_at_run_time():
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    assert needed and not [each for each in needed if re.search("<|~=|numba|llvmlite", each)]
