"""Run a default campaign on every faulty solver, and print what was found in each."""

import inspect
import sys
import tempfile

import crossval
from benchmarks import faulty_solvers

FAULTS = {
    name: function
    for name, function in vars(faulty_solvers).items()
    if inspect.isfunction(function) and function.__module__ == faulty_solvers.__name__ and name[0] != "_"
}


def campaign(seed: int = 0) -> crossval.Summary:
    with tempfile.TemporaryDirectory() as folder:
        return crossval.run(plugins=[f"{faulty_solvers.__file__}:{name}" for name in FAULTS], seed=seed, out=folder)


def main() -> int:
    summary = campaign(int(sys.argv[1]) if sys.argv[1:] else 0)
    print("| variant | fault | failing instances | verdict | shrunk to (p, q, l, n) |\n|---|---|--:|---|---|")
    escaped = 0
    for name, function in FAULTS.items():
        found = [f for f in summary["findings"] if f["solver"] == name and f["broken"]]
        least = min(found, key=lambda f: f["smallest"][::-1], default=None)
        outcome = f"{least['verdict']} | {tuple(least['smallest'])}" if least else "ESCAPED | "
        print(f"| `{name}` | {function.__doc__} | {sum(f['occurrences'] for f in found)} | {outcome} |")
        escaped += least is None
    return 1 if escaped else 0


if __name__ == "__main__":
    sys.exit(main())
