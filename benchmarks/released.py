"""Release 0.5.0 as a peer. It is taken from this repository's history, and runs on the same libraries."""

import subprocess
import sys
from pathlib import Path

from benchmarks.measuring import Absent

COMMIT = "0823811"
HERE = Path(__file__).parents[1]
COMMAND = "from crossval.cli import main; main()"


def checkout(folder: Path) -> Path:
    """Unpack the release within `folder`, and compile both it and this code, so that neither pays for that."""
    archive = subprocess.run(["git", "archive", COMMIT, "crossval", "solvers"], cwd=HERE, capture_output=True)
    if archive.returncode:
        raise Absent(f"commit {COMMIT}")
    (folder / COMMIT).mkdir(exist_ok=True)
    subprocess.run(["tar", "-x", "-C", folder / COMMIT], input=archive.stdout, check=True)
    subprocess.run(
        [sys.executable, "-m", "compileall", "-q", folder / COMMIT, HERE / "crossval", HERE / "solvers"], check=True
    )
    return folder / COMMIT


def command(source: Path) -> list[str]:
    """The words that run the `crossval` command with the code in `source`."""
    return [sys.executable, "-P", "-c", f"import sys; sys.path.insert(0, {str(source)!r})\n{COMMAND}"]
