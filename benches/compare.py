#!/usr/bin/env python3
"""Runs semeq and its peers on the same work, checks that they agree, and prints the ratios.

Usage: benches/compare.py [harness] [load] [inference] [interpreters] [shell] [sandbox]
                          [lock] [typescript] [runners] [scaling] [engine]

It builds semeq for release, unless the variable SEMEQ names the binary to measure.
"""

import os
import subprocess
import sys
import tempfile

from interpreters import interpreters
from lock import lock
from measure import PYTHON, ROOT
from peers import harness, inference, load, shell
from programs import engine
from runners import runners
from sandbox import sandbox
from scaling import scaling
from typescript import typescript


def main() -> None:
    measures = harness, load, inference, interpreters, shell, sandbox, lock, typescript
    parts = {part.__name__: part for part in (*measures, runners, scaling, engine)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    if "SEMEQ" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    # Both sides start this very interpreter, and not a version manager's slow wrapper around it.
    os.environ["PATH"] = os.path.dirname(PYTHON) + os.pathsep + os.environ["PATH"]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[1:] or parts:
            parts[name]()
            print()


if __name__ == "__main__":
    main()
