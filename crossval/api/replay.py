"""The function `replay`, which checks whether the failures that a stored run found still occur."""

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


class _Rerun(NamedTuple):
    """The outcome of running one finding (a failure that the stored run reported) again."""

    verdicts: list[Verdict]
    promise: str
    code_changed: bool
    note: str = ""


def _replacements(settings: Settings, plugins: Sequence[Plugin], program: Program) -> dict[str, SolverSpec]:
    """Return the solvers that the user passed to `replay` as replacements for the stored run's solvers, keyed by name.

    Raise `InputError` if the run has no solver with the name of a replacement.
    """
    if not plugins and program == NO_PROGRAM:
        return {}
    for solver in settings.solvers:
        if solver.kind == "command" and program != NO_PROGRAM:
            given = {name: value for name, value in vars(program).items() if value != getattr(NO_PROGRAM, name)}
            program = replace(solver.program, **given)  # a flag that is left out keeps its stored value
    replacements = {solver.name: solver for solver in choose((), plugins, program)}
    if unknown := replacements.keys() - {solver.name for solver in settings.solvers}:
        raise InputError(f"the run has no solver named {min(unknown)}")
    return replacements


def _fresh_verdict(ask: SolverRunner, solver: SolverSpec, calls: Iterable[Sequence[int]]) -> Verdict:
    """Start `solver` in a new process, give it each instance in `calls`, and return the verdict on its last answer."""
    with ask.fresh(solver) as ask_fresh:
        results = [result_of(solver, Instance(*values), ask_fresh) for values in calls]
    return results[-1].verdict


def _rerun(finding: Finding, store: Store, override: SolverSpec | None, ask: SolverRunner, start: Start) -> _Rerun:
    if finding["solver"] == EXPECTED:
        examination = examine(Instance(*finding["instance"]), [], ask, finding["claimed"])
        return _Rerun([examination.results[EXPECTED].verdict], "exact", code_changed=False)
    stored = store.settings.solver_named(finding["solver"])
    solver = replace((override or reload(stored)).on_terms_of(stored), promise=stored.promise)
    if solver.kind == "command" and not solver.sample:  # no sample was needed, or an old release stored none
        solver = replace(solver, sample=tuple(totals.best_sample(store, solver.name) or ()))
    solver = ask.load(solver, store.settings.sampling.variables)
    changed = code_changed(stored, store.starts, solver, start)

    verdicts = [_fresh_verdict(ask, solver, [finding["instance"]])]
    if solver.bounds.admits(Instance(*finding["smallest"])):  # earlier releases could shrink a case beyond the bounds
        verdicts.append(_fresh_verdict(ask, solver, [*finding["after"], finding["smallest"]]))
    if set(verdicts) == {"agree"}:
        with ask.fresh(solver) as ask_fresh:
            for met in queries.occurrences(store, solver.name, finding["verdict"], finding["signature"]):
                if (now := result_of(solver, met.instance, ask_fresh).verdict) != "agree":
                    note = f"the smallest case passes now, but {met.instance}, which also failed in the run, is {now}"
                    return _Rerun([*verdicts, now], stored.promise, changed, note)
    return _Rerun(verdicts, stored.promise, changed)


def _state(finding: Finding, now: _Rerun) -> tuple[str, str]:
    """Say whether a stored failure, `finding`, still occurs in its rerun, `now`.

    Return a state and a note for the user, which may be empty. The state is "reproduced" for the same failure, and
    "changed" for a different problem. If the solver now passes, the state is "fixed", or "not reproduced" when the pass
    may be luck.
    """
    if finding["verdict"] in now.verdicts:
        return "reproduced", now.note
    if set(now.verdicts) != {"agree"}:
        return "changed", now.note
    # Every answer is right now. That proves nothing if the code is unchanged, or if the failure was unreliable.
    if not now.code_changed:
        return "not reproduced", f"{NOT_REPRODUCED['never']}; no change in its code was seen"
    if finding["repeats"] in ("by chance", "never"):
        return "not reproduced", "it did not repeat reliably before the change either; make a new run, and use diff"
    return "fixed", ""


def _replayed(finding: Finding, now: _Rerun) -> Replayed:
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


def _replay_all(store: Store, replacements: dict[str, SolverSpec], ask: SolverRunner) -> Replay:
    settings, start = store.settings, this_start()
    replayed: list[Replayed] = []
    seen: list[tuple[Verdict, str]] = []
    for finding in read_findings(store):
        now = _rerun(finding, store, replacements.get(finding["solver"]), ask, start)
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
    """Run the failures that a stored run found again, and report whether each still occurs.

    Use this after fixing a solver. The solver's current code is tested, with the settings of the stored run.

    A finding groups one solver's failures of one kind. For each finding, the solver first gets the smallest instance
    that failed in the run, and then the shrunk version of that instance. Each attempt uses a new process. If both
    pass, the solver gets the finding's other instances too.

    Parameters
    ----------
    folder
        The run's folder.
    plugins
        Functions, or texts such as "FILE.py:f", each of which replaces the run's solver of the same name.
    command, ignore, stdin, keep_alive, read
        As in `run`. Each argument that is given replaces the value that the run stored.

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
        replacements = _replacements(store.settings, plugins, program)
        ask = store.settings.limits.runner()
        with closing(ask.sandboxes):
            return _replay_all(store, replacements, ask)
