import subprocess
import sys

from importlinter.cli import lint_imports

from tests.support import ROOT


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


def test_a_short_text_needs_neither_numba_nor_the_network():
    modules = modules_after("from segmenter.cli import run; assert run(['cut', '-t', '我爱北京']) == 0")
    assert "numpy" in modules
    assert not {"numba", "rich", "urllib.request"} & modules
