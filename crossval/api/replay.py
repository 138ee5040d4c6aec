"""`replay`: run a stored run's findings again, each in a fresh process."""

import os
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from crossval.api.arguments import several
from crossval.campaign.changes import code_changed, this_start
from crossval.campaign.findings import read_findings
from crossval.campaign.settings import Settings
from crossval.campaign.store import Store, open_store, queries, totals
from crossval.documents import Finding, Replay, Replayed, Start, Verdict
from crossval.execution.solver_runner import SolverRunner
from crossval.judging.examination import examine, result_of
from crossval.judging.repetition import NOT_REPRODUCED
from crossval.judging.verdicts import VERDICTS, exit_code
from crossval.selection.choosing import Plugin, choose, reload
from crossval.selection.program import NO_PROGRAM, Program
from crossval.selection.spec import EXPECTED, SolverSpec
from solvers.instance import InputError, Instance


class _Retrial(NamedTuple):
    """What came of running one finding again."""

    verdicts: list[Verdict]
    promise: str
    code_changed: bool
    note: str = ""


def _stand_ins(settings: Settings, plugins: Sequence[Plugin], program: Program) -> dict[str, SolverSpec]:
    """The solvers that the user gave in place of the run's own, by name."""
    if not plugins and program == NO_PROGRAM:
        return {}
    for solver in settings.solvers:
        if solver.kind == "command" and program != NO_PROGRAM:
            given = {name: value for name, value in vars(program).items() if value != getattr(NO_PROGRAM, name)}
            program = replace(solver.program, **given)  # a flag that is left out keeps its stored value
    stand_ins = {solver.name: solver for solver in choose((), plugins, program)}
    if strangers := stand_ins.keys() - {solver.name for solver in settings.solvers}:
        raise InputError(f"the run has no solver named {min(strangers)}")
    return stand_ins


def _afresh(ask: SolverRunner, solver: SolverSpec, calls: Iterable[Sequence[int]]) -> Verdict:
    """The verdict on the last of these calls to a fresh process."""
    with ask.fresh(solver) as apart:
        results = [result_of(solver, Instance(*values), apart) for values in calls]
    return results[-1].verdict


def _retried(finding: Finding, store: Store, stand_in: SolverSpec | None, ask: SolverRunner, start: Start) -> _Retrial:
    if finding["solver"] == EXPECTED:
        examination = examine(Instance(*finding["instance"]), [], ask, finding["claimed"])
        return _Retrial([examination.results[EXPECTED].verdict], "exact", code_changed=False)
    stored = store.settings.solver_named(finding["solver"])
    solver = replace((stand_in or reload(stored)).on_terms_of(stored), promise=stored.promise)
    if solver.kind == "command" and not solver.sample:  # the run needed none, or its release kept none
        solver = replace(solver, sample=tuple(totals.best_sample(store, solver.name) or ()))
    solver = ask.load(solver, store.settings.sampling.variables)
    changed = code_changed(stored, store.starts, solver, start)

    verdicts = [_afresh(ask, solver, [finding["instance"]])]
    if solver.bounds.admits(Instance(*finding["smallest"])):  # an earlier release may have shrunk it out of the bounds
        verdicts.append(_afresh(ask, solver, [*finding["after"], finding["smallest"]]))
    if set(verdicts) == {"agree"}:
        with ask.fresh(solver) as apart:
            for met in queries.occurrences(store, solver.name, finding["verdict"], finding["signature"]):
                if (now := result_of(solver, met.instance, apart).verdict) != "agree":
                    note = f"the smallest case passes now, but {met.instance}, which also failed in the run, is {now}"
                    return _Retrial([*verdicts, now], stored.promise, changed, note)
    return _Retrial(verdicts, stored.promise, changed)


def _state(finding: Finding, now: _Retrial) -> tuple[str, str]:
    """The state, and why the finding is not called fixed although the solver agrees on its smallest case."""
    if finding["verdict"] in now.verdicts:
        return "reproduced", now.note
    if set(now.verdicts) != {"agree"}:
        return "changed", now.note
    if not now.code_changed:
        return "not reproduced", f"{NOT_REPRODUCED['never']}; no change in its code was seen"
    if finding["repeats"] in ("by chance", "never"):
        return "not reproduced", "it did not repeat reliably before the change either; make a new run, and use diff"
    return "fixed", ""


def _replayed(finding: Finding, now: _Retrial) -> Replayed:
    state, note = _state(finding, now)
    return {
        "solver": finding["solver"],
        "verdict": finding["verdict"],
        "instance": finding["instance"],
        "smallest": finding["smallest"],
        "command": finding["command"],
        "now": min(now.verdicts, key=VERDICTS.index),
        "state": state,
        "note": note,
    }


def _replay_all(store: Store, stand_ins: dict[str, SolverSpec], ask: SolverRunner) -> Replay:
    settings, start = store.settings, this_start()
    replayed: list[Replayed] = []
    seen: list[tuple[Verdict, str]] = []
    for finding in read_findings(store):
        now = _retried(finding, store, stand_ins.get(finding["solver"]), ask, start)
        replayed.append(_replayed(finding, now))
        seen += [(verdict, now.promise) for verdict in now.verdicts]
    in_doubt = any(finding["state"] == "not reproduced" for finding in replayed)
    skipped = any(verdict == "skipped" for verdict, _ in seen)
    return {"findings": replayed, "exit_code": exit_code(seen, not in_doubt and not skipped, settings.limits.strict)}


def replay(
    folder: str | os.PathLike[str],
    *,
    plugins: Sequence[Plugin] = (),
    command: str | None = None,
    ignore: Sequence[str] = (),
    stdin: str | None = None,
    keep_alive: bool = False,
    read: Sequence[str] = (),
) -> Replay:
    """Run each finding again: on its smallest instance and, if that passes, on all where the run met it.

    The run's own plug-ins and command are run as they are now, on the run's question, bounds and assumptions.

    Parameters
    ----------
    folder
        The run's folder.
    plugins
        Functions, or texts such as "FILE.py:f", that stand in for the run's of the same name.
    command, ignore, stdin, keep_alive, read
        As in `run`. Each that is given stands in for the run's own.

    Examples
    --------
    >>> import crossval, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = crossval.run(input=[(2, 3, 5, 10)], solvers=["combine-union"], out=folder)
    ...     replay(folder)["findings"][0]["state"]
    'reproduced'
    """
    program = Program(command, stdin, keep_alive, several(ignore), several(read))
    with open_store(Path(folder)) as store:
        stand_ins = _stand_ins(store.settings, plugins, program)
        ask = store.settings.limits.runner()
        with closing(ask.sandboxes):
            return _replay_all(store, stand_ins, ask)
