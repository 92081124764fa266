"""The examples in the docs run, and their links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks import walkthrough
from tests.support import ROOT

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("models/*.md"))]


def examples(language):
    found = [(page, re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text("utf-8"))) for page in PAGES]
    # A block that makes a virtual environment is for a fresh machine; .ci/run has just done that.
    usable = [(page, [block for block in blocks if "venv" not in block]) for page, blocks in found]
    return [pytest.param("".join(blocks), id=page.name) for page, blocks in usable if blocks]


@pytest.mark.parametrize("code", examples("python"))
def test_python_examples(code):
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize("script", examples("sh"))
def test_shell_examples(script, tmp_path):
    shutil.copytree(ROOT / "corpora", tmp_path / "corpora")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    assert (
        subprocess.run(["bash", "-ec", script], cwd=tmp_path, env=os.environ | {"PATH": path}).returncode == 0
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        titles = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8")) if anchor else []
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles
        ]


def test_the_walk_through_the_kernel_has_todays_numbers(capsys):
    walkthrough.main()
    assert capsys.readouterr().out.partition("| Step")[2] in (ROOT / "docs/design.md").read_text("utf-8")
