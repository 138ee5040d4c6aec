"""`run`: instances are generated, judged and stored as a stream; then findings are shrunk and pages drawn."""

import contextlib
import os
import time
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from itertools import chain, count
from pathlib import Path
from typing import Any

from crossval.campaign import store as stores
from crossval.campaign.families import Case
from crossval.campaign.findings import entrant_named, read_findings
from crossval.campaign.rows import Rows
from crossval.campaign.settings import Settings, reload
from crossval.campaign.settling import Job, settle
from crossval.campaign.store import Store
from crossval.campaign.task import judge_case
from crossval.catalogue import built_in_code, versions
from crossval.execution.asking import Asker
from crossval.execution.pool import Pool, Progress, open_pool, silent
from crossval.external.entrants import EXPECTED, Entrant, Plugin, choose
from crossval.inputs.decoding import InputWarning
from crossval.inputs.reader import Entries, Source, read_input
from solvers.instance import InputError

__all__ = ["Interrupted", "run"]

COMMIT_SECONDS = 0.5
BATCH = 25
HISTORY = 2000, 1000
"""How many instances before and after a failure are asked again, in search of the calls that it depends on."""
REPORTS = ("summary.json", "report.md", "report.html")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a run, after its partial report was written."""

    def __init__(self, summary: dict[str, Any]) -> None:
        super().__init__()
        self.summary = summary


def _admit(ask: Asker, entrants: Sequence[Entrant]) -> tuple[Entrant, ...]:
    return tuple(map(ask.admit, entrants))


def _new_folder() -> Path:
    stamp = datetime.now().strftime("%Y%m%d-%H%M%S")
    folders = (Path("reports", "runs", f"{stamp}-{k}" if k > 1 else stamp) for k in count(1))
    return next(folder for folder in folders if not folder.exists())


def _refuse_if_taken(folder: Path) -> None:
    if os.path.lexists(folder / stores.FILE):
        raise InputError(f"{folder} already holds a run; choose another --out, or go on with --resume")
    for name in REPORTS:
        if os.path.lexists(folder / name):
            raise InputError(f"{folder} already holds a {name}; choose another --out")


def _pending(store: Store, settings: Settings) -> tuple[Iterator[Case], int]:
    """The cases still to do, and their number."""
    case = store.input if settings.input else settings.plan.case
    for row in store.query("SELECT * FROM instances ORDER BY number DESC LIMIT 50"):
        if case(row["number"]).instance != stores.instance_of(row):
            raise InputError("cannot resume: this crossval draws other instances from the run's seed")
    gaps = store.gaps(settings.instances or 0)
    return map(case, chain.from_iterable(gaps)), sum(map(len, gaps))


def _judge_all(store: Store, settings: Settings, pool: Pool, ask: Asker, progress: Progress) -> None:
    cases, left = _pending(store, settings)
    total = settings.instances or 0
    unsaved: list[Rows] = []
    saved = time.monotonic()
    try:
        for batch in pool.map(partial(judge_case, settings.entrants, ask), cases, BATCH):
            unsaved += batch
            left -= len(batch)
            progress("judging", total - left, total)
            if unsaved and time.monotonic() - saved > COMMIT_SECONDS:
                store.add(unsaved)
                unsaved, saved = [], time.monotonic()
    finally:
        store.add(unsaved)


def _settle_all(store: Store, settings: Settings, pool: Pool, ask: Asker, progress: Progress) -> None:
    jobs = [
        Job(entrant_named(f["solver"], settings), f, store.history(f["solver"], f["verdict"], *HISTORY))
        for f in read_findings(store)
        if f["repeats"] is None and f["solver"] != EXPECTED
    ]
    done = 0
    for batch in pool.map(partial(settle, ask), jobs):
        for shrunk in batch:
            store.add_shrunk(*shrunk)
        done += len(batch)
        progress("shrinking", done, len(jobs))


def _conduct(
    folder: Path, settings: Settings, pool: Pool, ask: Asker, progress: Progress, command_line: str | None
) -> None:
    with stores.open_store(folder, write=True) as store:
        store.bring_up_to_date()
        now = datetime.now(UTC).isoformat(timespec="seconds")
        start = {"time": now, "command_line": command_line, "versions": versions(), "built_in": built_in_code()}
        store.put("starts", [*store.get("starts"), start])
        _judge_all(store, settings, pool, ask, progress)
        _settle_all(store, settings, pool, ask, progress)
        store.put("finished", True)


def _read_input(source: Source | None, encoding: str | None) -> tuple[Entries | None, tuple[str, ...]]:
    """The cases, and what the reader passed over or guessed."""
    if source is None:
        return None, ()
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", InputWarning)
        cases = read_input(source, encoding)
    for note in notes:
        warnings.warn(note.message, stacklevel=3)
    return cases, tuple(str(note.message) for note in notes if note.category is InputWarning)


def _draw(folder: Path) -> dict[str, Any]:
    from crossval.render.folder import report

    return report(folder)


def run(
    *,
    instances: int | None = None,
    seed: int | None = None,
    max_coefficient: int | None = None,
    max_n: int | None = None,
    families: Sequence[str] = (),
    input: Source | None = None,
    encoding: str | None = None,
    solvers: Sequence[str] = (),
    plugins: Sequence[Plugin] = (),
    command: str | None = None,
    ignore: Sequence[str] = (),
    sound: bool = False,
    timeout: float | None = None,
    memory_limit: int | None = None,
    strict: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    resume: bool = False,
    progress: Progress = silent,
    command_line: str | None = None,
) -> dict[str, Any]:
    """Run a campaign into the folder `out`, and return the document that `crossval run --json` prints.

    The arguments are the command's flags. With `resume`, those left out keep their stored values.
    `command_line` is only recorded, for the report.
    """
    if resume and out is None:
        raise InputError("--resume needs --out, the folder of the run")
    if out == "":
        raise InputError("--out is empty; name a folder")
    folder = _new_folder() if out is None else Path(out)
    local = scheduler is None
    cases, notes = _read_input(input, encoding)
    named = solvers or plugins or command is not None or sound or ignore
    asked = Settings(
        instances,
        seed,
        max_coefficient,
        max_n,
        (families,) if isinstance(families, str) else tuple(dict.fromkeys(families)),
        cases.description if cases else None,
        choose(solvers, plugins, command, sound, local, ignore) if named else (),
        timeout,
        memory_limit,
        strict or None,
        notes,
    )
    # A run that was killed before its store existed starts afresh, provided that its settings are given.
    resuming = resume and (os.path.lexists(folder / stores.FILE) or not asked.given())
    if resuming:
        with stores.open_store(folder) as store:
            stored, finished = store.settings, store.get("finished")
        asked = replace(asked, entrants=asked.entrants or tuple(reload(e, local) for e in stored.entrants))
        settings = replace(stored, entrants=asked.entrants)
    else:
        _refuse_if_taken(folder)
        settings = asked.completed(len(cases or ()))
    assert settings.timeout is not None and settings.memory_limit is not None
    ask = Asker.within(settings.timeout, settings.memory_limit)

    with contextlib.ExitStack() as hold, contextlib.ExitStack() as work:
        pool = work.enter_context(open_pool(jobs, scheduler, ask.sandboxes))
        (admitted,) = chain.from_iterable(pool.map(partial(_admit, ask), [settings.entrants]))
        settings = replace(settings, entrants=admitted)
        hold.enter_context(stores.claim_folder(folder))
        if resuming:
            replace(asked, entrants=admitted).require_same_as(stored)
            edited = settings.edited_since(stored)
            if finished:
                summary = _draw(folder)
                return summary | {
                    "nothing_run": True,
                    "edited": edited,
                    "exit_code": summary["exit_code"] or 3 * bool(edited),
                }
            if edited:
                raise InputError(f"cannot resume: {', '.join(edited)} changed since the run began; nothing was run")
        else:
            _refuse_if_taken(folder)
            stores.create(folder, settings, (Case(k, "input", *entry) for k, entry in enumerate(cases or ())))
        try:
            _conduct(folder, settings, pool, ask, progress, command_line)
        except KeyboardInterrupt:
            work.close()
            raise Interrupted(_draw(folder)) from None
        work.close()
        return _draw(folder)
