"""Whole campaigns: against a one-process script, with more jobs, and with more instances."""

import json
import shlex
import shutil
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.measuring import (
    CROSSVAL,
    Absent,
    Row,
    Usage,
    duration,
    faster,
    megabytes,
    process,
    quickest_of,
    same,
    slower,
    weighed,
)
from crossval.campaign.generation.plan import Plan
from crossval.campaign.store import open_store, queries
from crossval.limits import MAX_JUDGED
from crossval.selection.bounds import Bounds
from solvers.counting import count

FEW = 2000
MORE = 10_000
MOST = 50_000
LONGEST_LISTS = 10
SAMPLE = 21
PLAN = Plan(0, ("uniform",), Bounds(50, 1000))


# The command, reporting its own peak memory: a larger solver process would hide any growth in it.
_SELF_WEIGHED = """
import atexit, pathlib, resource, sys, crossval.cli
atexit.register(lambda file=sys.argv.pop(1): pathlib.Path(file).write_text(str(resource.getrusage(0).ru_maxrss)))
crossval.cli.main()
"""


def _summary(run: Path) -> Any:
    return json.loads((run / "summary.json").read_text())


def _run(folder: Path, instances: int, jobs: int, command: Sequence[object] = (CROSSVAL,)) -> Usage:
    """A campaign of `residue-formula` against `cpsat` into `folder`/run, in which all must be certified and agree."""
    shutil.rmtree(folder / "run", ignore_errors=True)
    flags = ["--solver", "residue-formula", "--solver", "cpsat", "--family", "uniform"]
    flags += ["--max-coefficient", str(PLAN.bounds.max_coefficient), "--max-n", str(PLAN.bounds.max_n)]
    usage = process([*command, "run", *flags, "--instances", instances, "--jobs", jobs, "--out", folder / "run"])
    summary = _summary(folder / "run")
    same(summary["certified"], instances)
    # A rare instance has too many solutions to list, and is compared by its count.
    same(summary["solvers"]["cpsat"]["agree"], instances - summary["certified_by_count_alone"])
    return usage


def throughput(folder: Path) -> Iterator[Row]:
    (folder / "in.json").write_text(json.dumps([PLAN.case(number).instance for number in range(FEW)]))
    peer = process([sys.executable, "-m", "benchmarks.textbook", folder / "in.json"], folder / "out.json")
    two_jobs, one_job = quickest_of(2, partial(_run, folder, FEW, jobs=2), partial(_run, folder, FEW, jobs=1))
    with open_store(folder / "run") as store:
        counts = [row.on.count or 0 for row in queries.troubled_first(store, sound=[], most=store.settings.instances)]
    same(counts, json.loads((folder / "out.json").read_text()))
    work = f"campaign of `residue-formula` against `cpsat`, {FEW:,} instances, two jobs"
    yield faster(work, two_jobs.seconds, "textbook script", peer.seconds, 3)
    yield faster("the same, one job", one_job.seconds, "textbook script", peer.seconds, 3)


class _Weighed(NamedTuple):
    usage: Usage
    main_megabytes: float


def _weighed_run(folder: Path, instances: int) -> _Weighed:
    usage = _run(folder, instances, jobs=2, command=[sys.executable, "-c", _SELF_WEIGHED, folder / "peak"])
    return _Weighed(usage, megabytes(int((folder / "peak").read_text())))


def _on_longest_lists(folder: Path) -> float:
    """The megabytes of a run on those instances of the largest campaign that have the most solutions to list.

    A solver's process follows the longest list that it has met, and more instances hold longer ones.
    """
    instances = [PLAN.case(number).instance for number in range(MOST)]
    listed = [instance for instance in instances if count(instance) <= MAX_JUDGED]
    (folder / "longest.json").write_text(json.dumps(sorted(listed, key=count)[-LONGEST_LISTS:]))
    flags = ["--solver", "residue-formula", "--solver", "cpsat", "--input", folder / "longest.json"]
    return process([CROSSVAL, "run", *flags, "--jobs", 2, "--out", folder / "longest"]).megabytes


def _growth(work: str, peer_name: str, small: float, large: float) -> Row:
    """A row of memory, which must not grow with the instances."""
    return Row(work, f"{large:.0f} MB", f"{peer_name}, {small:.0f} MB", large / small, at_most=1.2)


def scale(folder: Path) -> Iterator[Row]:
    """Two jobs are held against one on enough instances that the start of a run does not decide it."""
    one_job = _run(folder, MORE, jobs=1).seconds
    in_cpsat = _summary(folder / "run")["seconds"]["cpsat"]["total"]
    small = _weighed_run(folder, MORE)
    yield faster(f"that campaign on {MORE:,} instances, two jobs", small.usage.seconds, "one job", one_job, 1.7)
    share = 100 * in_cpsat / one_job
    yield Row(
        "share of one job spent in `cpsat`", duration(in_cpsat), f"all of it, {duration(one_job)}", share, unit="%"
    )

    large = _weighed_run(folder, MOST)
    work = f"that campaign on {MOST:,} instances"
    yield slower(work, large.usage.seconds, f"{MORE:,} instances", small.usage.seconds, 1.2 * MOST / MORE)
    yield _growth("its main process", f"{MORE:,} instances", small.main_megabytes, large.main_megabytes)
    yield _growth("its largest process", "its longest lists alone", _on_longest_lists(folder), large.usage.megabytes)
    yield weighed("its report.html", (folder / "run" / "report.html").stat().st_size / 10**6, 5)
    yield weighed("its run.sqlite", (folder / "run" / "run.sqlite").stat().st_size / 10**6)


def _on_gap(out: Path, *flags: object) -> float:
    """The seconds of a run on the example for GAP, which must agree wherever it is judged."""
    script = Path(__file__).parents[1] / "examples" / "session.g"
    solver = ["--command", f"gap -q -A {shlex.quote(str(script))}", "--stdin", "Answer({p}, {q}, {l}, {n});"]
    usage = process([CROSSVAL, "run", *solver, *flags, "--out", out])
    summary = _summary(out)
    tally = summary["solvers"]["command"]
    same(tally["agree"] + tally.get("skipped", 0), summary["instances"])
    return usage.seconds


def keep_alive(folder: Path) -> Iterator[Row]:
    if not shutil.which("gap"):
        raise Absent("gap")
    alive = _on_gap(folder / "alive", "--keep-alive")
    instances = _summary(folder / "alive")["instances"]
    # The run of one instance takes crossval's own start out of what is scaled up.
    sample = _on_gap(folder / "sample", "--instances", SAMPLE)
    single = _on_gap(folder / "single", "--instances", 1)
    scaled = single + (sample - single) * (instances - 1) / (SAMPLE - 1)
    yield faster("a default run on GAP, `--keep-alive`", alive, f"a start for each, scaled from {SAMPLE}", scaled, 30)
