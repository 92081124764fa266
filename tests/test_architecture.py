import ast
import graphlib
import re
import shutil
import subprocess
import sys

import grimp
import pytest
from importlinter.cli import lint_imports

import segmenter
from tests.support import ROOT

CORE = "base native text files model cutting training".split()
WINGS = "analysis engines evaluation parsing recipes search spreadsheets tagging".split()
STATUS = "native.library.status"  # a line of --version


def test_imports_point_one_way():
    assert lint_imports(str(ROOT / "pyproject.toml"), no_cache=True) == 0


def modules_after(code):
    script = f"{code}\nimport sys; print(*sys.modules, file=sys.stderr)"
    return set(
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
        .stderr.decode()
        .split()
    )


def test_importing_the_package_imports_nothing_heavy():
    assert not {"numpy", "numba", "rich", "typer"} & modules_after("import segmenter")


def test_the_library_loads_none_of_the_terminals_packages():
    code = "from segmenter import *; cut('我爱北京')"
    assert not {"rich", "typer", "click", "prompt_toolkit", "numba", "llvmlite"} & modules_after(code)


def test_a_short_text_needs_neither_numba_nor_the_network():
    modules = modules_after("from segmenter.cli import run; assert run(['cut', '-t', '我爱北京']) == 0")
    assert "numpy" in modules
    assert not {"numba", "rich", "urllib.request"} & modules


def test_the_outer_layers_use_only_public_names():
    outer = ("segmenter.cli", "segmenter.ui", "segmenter.compat")
    inner_privates = {
        name
        for name in (*vars(segmenter.Segmenter), *vars(segmenter.Segmenter()))
        if re.match("_[a-z]", name)
    }
    opens_the_idf_table = ROOT / "segmenter/compat/jieba/analyse.py"  # as jieba's attributes do
    for package in outer:
        for source in set(ROOT.joinpath(*package.split(".")).rglob("*.py")) - {opens_the_idf_table}:
            for node in ast.walk(ast.parse(source.read_text("utf-8"))):
                used = []
                if isinstance(node, ast.ImportFrom):
                    used = [f"{node.module}.{alias.name}" for alias in node.names]
                elif isinstance(node, ast.Import):
                    used = [alias.name for alias in node.names]
                elif isinstance(node, ast.Attribute):
                    owner = ast.unparse(node.value)
                    assert node.attr not in inner_privates or owner == "self", source
                    assert owner != "segmenter" or node.attr in (
                        *segmenter.__all__,
                        *vars(segmenter.Segmenter),
                    ), source
                for name in (
                    name for name in used if name.startswith("segmenter.") and not name.startswith(outer)
                ):
                    assert name.removeprefix("segmenter.") in (*segmenter.__all__, "__version__", STATUS), (
                        source
                    )


def test_no_import_circle():
    graph = grimp.build_graph("segmenter", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) - {"segmenter"} for name in graph.modules}
    # jieba's own modules refer to one another, and ours must have the same attributes.
    own = {name: others for name, others in imports.items() if name != "segmenter.compat.jieba"}
    assert len(list(graphlib.TopologicalSorter(own).static_order())) == len(imports)


def test_a_cut_imports_no_wing():
    modules = modules_after("import segmenter; segmenter.cut('我爱北京')")
    assert not {f"segmenter.{wing}" for wing in WINGS} & modules


# Each job, with the wings that it needs.
JOBS = {
    "--version": "",
    "cut corpora/sample.txt --granularity long --format jsonl --confidence": "",
    "train corpora/sample_gold.txt --dev corpora/sample_gold.txt -o {out}": "",
    "tag -t 我爱北京 --entities": "tagging",
    "cut -t 我爱北京 --mode search": "search",
    "count corpora/sample.txt": "analysis",
    "evaluate corpora/sample_gold.txt": "evaluation",
    "cut corpora/reviews.csv --column 2": "spreadsheets",
    "train corpora/sample_gold.txt --engine memm -o {out}": "engines",
    "train corpora/sample_gold.txt --optimizer lbfgs --epochs 2 -o {out}": "engines",
    "parse -t 我爱北京": "parsing tagging",
    "train corpora/sample_gold.txt --teacher open --unlabelled corpora/story.txt -o {out}": "recipes",
}
RUN_JOBS = """
import sys
from segmenter.cli import run
for job in sys.argv[1:]:
    try:
        print("status", run(job.split()), flush=True)
    except ImportError:
        print("status missing", flush=True)
"""


@pytest.mark.parametrize("wing", WINGS)
def test_deleting_a_wing_stops_only_its_own_jobs(wing, tmp_path):
    shutil.copytree(ROOT / "segmenter", tmp_path / "segmenter")
    shutil.rmtree(tmp_path / "segmenter" / wing)
    for name in ("models", "corpora", "compiled", "pyproject.toml"):
        (tmp_path / name).symlink_to(ROOT / name)
    jobs = [job.format(out=tmp_path / "model") for job in JOBS]
    done = subprocess.run([sys.executable, "-c", RUN_JOBS, *jobs], cwd=tmp_path, capture_output=True)
    statuses = dict(zip(JOBS, re.findall(r"status (\w+)", done.stdout.decode()), strict=True))
    assert statuses == {job: "missing" if wing in needs else "0" for job, needs in JOBS.items()}
    assert b"warning" not in done.stderr


def test_the_core_is_short():
    sources = [source for package in CORE for source in (ROOT / "segmenter" / package).rglob("*.py")]
    assert sum(source.read_bytes().count(b"\n") for source in sources) < 15_000
