"""Measure each row beside its peer, check that their answers are equal, and print a Markdown table.

`python -m benchmarks NAME...` runs some groups only. The exit status is 1 if a target is missed.
"""

import sys
import tempfile
from pathlib import Path

from benchmarks import against_release, any_length, campaigns, covering, solving
from benchmarks.measuring import Absent

GROUPS = {
    group.__name__: group
    for group in (
        *(solving.cpsat, solving.listing, solving.gap, solving.counting, solving.startup),
        *(covering.coverage, covering.summary, covering.exceptions),
        *(any_length.knapsacks, any_length.cuww, any_length.five),
        *(against_release.default_run, against_release.three_variables, against_release.sparse, against_release.limits),
        *(campaigns.throughput, campaigns.keep_alive, campaigns.scale),
    )
}


def main(names: list[str]) -> int:
    if not GROUPS.keys() >= set(names):
        print(f"the groups are {', '.join(GROUPS)}", file=sys.stderr)
        return 2
    print("| work | crossval | against | figure | target |\n|---|--:|---|--:|---|")
    missed = False
    for name in names or GROUPS:
        with tempfile.TemporaryDirectory() as folder:
            try:
                for row in GROUPS[name](Path(folder)):
                    print(row, flush=True)
                    missed |= not row.met
            except Absent as peer:
                print(f"| {name} | | not measured: {peer} is not installed | | |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
