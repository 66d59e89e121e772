"""The CPU time of the 54 tested beams, against release 1.0.0 side by side.

    python benchmarks/release.py [FOLDER]

The release comes from git, unless FOLDER holds a copy of it called flexura. The two take turns in fresh
processes, and each beam counts with its best time, so start-up and compiling are left out.
Each runs with its own defaults, as a user would. The checkout's do more: a tension chord, fracture energy,
shear deformation and another shear check. tests/release compares the answers under the same physics.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

COMMIT, LIMIT, TURNS = "1781669", 1.1, 3
CHECKOUT = Path(__file__).resolve().parents[1]
TIMER = """
import json, sys, time
import flexura.cases

def seconds(name):
    start = time.process_time()
    case = flexura.cases.load(name)
    read = time.process_time()
    case.run()
    return time.process_time() - read, read - start

print(json.dumps([flexura.__file__, [[seconds(name) for name in sys.argv[1:]] for _ in range(3)]]))
"""


def measure(folder, names):
    """Seconds to simulate and to read each beam, (passes, beams, 2), with the flexura in a folder."""
    command = [sys.executable, "-c", TIMER, *names]
    environment = os.environ | {"PYTHONPATH": str(folder), "OPENBLAS_NUM_THREADS": "1"}
    imported, seconds = json.loads(subprocess.check_output(command, cwd=folder, env=environment))
    assert Path(imported).samefile(folder / "flexura" / "__init__.py"), f"It imported {imported}."
    return seconds


def release_from_git(folder):
    archive = folder / "release.tar"
    subprocess.run(["git", "archive", "-o", archive, COMMIT], cwd=CHECKOUT, check=True)
    shutil.unpack_archive(archive, folder / "release" / "flexura")
    return folder / "release"


def main():
    with tempfile.TemporaryDirectory() as scratch:
        scratch = Path(scratch)
        release = Path(sys.argv[1]).resolve() if sys.argv[1:] else release_from_git(scratch)
        here = CHECKOUT.parent
        if CHECKOUT.name != "flexura":
            here = scratch
            (here / "flexura").symlink_to(CHECKOUT)
        names = sorted(path.stem for path in (release / "flexura" / "cases" / "beams").glob("*.toml"))
        turns = [[measure(folder, names) for folder in (release, here)] for _ in range(TURNS)]
    old, new = np.min(turns, axis=(0, 2)).sum(axis=1)
    print(f"CPU time of {len(names)} beams: release 1.0.0, this checkout, and their ratio (limit {LIMIT})")
    for label, before, now in (("simulating", old[0], new[0]), ("reading as well", old.sum(), new.sum())):
        print(f"  {label:16}{before:7.3f} s{now:7.3f} s{now / before:7.2f}")


if __name__ == "__main__":
    main()
