"""python -m toolchain.wheels [TARGET…]: build the wheels into dist/full and dist/open. It needs x86-64.

The two kinds have the same file names, since they are one package under different terms.
"""

import os
import subprocess
import sys
from pathlib import Path

from toolchain.targets import TARGETS

ROOT = Path(__file__).parent.parent


def main(names: list[str]) -> None:
    if unknown := set(names) - set(TARGETS):
        sys.exit(f"error: no target {min(unknown)}. Choose among {', '.join(TARGETS)}.")
    for name in names or TARGETS:
        for kind in ("full", "open"):
            variables = {"SEGMENTER_TARGET": name, "SEGMENTER_OPEN_ONLY": str(int(kind == "open"))}
            command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", f"dist/{kind}"]
            subprocess.run(command, cwd=ROOT, env=os.environ | variables, check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
