"""python -m toolchain [FOLDER [TARGET]]: build the library and the tables, by default for this clone."""

import sys
from pathlib import Path

from toolchain.building import ROOT, build
from toolchain.targets import TARGETS, host

if __name__ == "__main__":
    folder, target = [*sys.argv[1:], "", ""][:2]
    build(Path(folder or ROOT / "compiled"), TARGETS[target] if target else host())
