"""`run`: gather the arguments into records, and hand them on."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from itertools import count
from pathlib import Path

from crossval.api.arguments import several, variables_from
from crossval.api.run_steps import Request, Workers, make_or_resume
from crossval.campaign.judging_pass import OnFinding
from crossval.campaign.settings import Limits, Sampling, Settings
from crossval.documents import Summary
from crossval.execution.pool import Progress, silent
from crossval.inputs.decoding import InputWarning
from crossval.inputs.reader import Entries, Source, read_input
from crossval.selection.choosing import Plugin, choose
from crossval.selection.program import NO_PROGRAM, Program
from crossval.selection.terms import Terms
from solvers.instance import InputError


def _new_folder() -> Path:
    stamp = datetime.now().strftime("%Y%m%d-%H%M%S")
    folder = Path("reports", "runs", stamp)
    numbers = count(2)
    while folder.exists():
        folder = folder.with_name(f"{stamp}-{next(numbers)}")
    return folder


def _folder(out: str | os.PathLike[str] | None, resume: bool) -> Path:
    if resume and out is None:
        raise InputError("--resume needs --out, the folder of the run")
    if out == "":
        raise InputError("--out is empty; name a folder")
    return _new_folder() if out is None else Path(out)


def _with_input(settings: Settings, source: Source, encoding: str | None) -> tuple[Settings, Entries]:
    """Read the input, and note in the settings what it holds and what its reader ignored or guessed."""
    sampling = settings.sampling
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        entries = read_input(source, encoding, sampling.variables, list(sampling.coefficients))
    for warning in caught:
        warnings.warn(warning.message, stacklevel=3)
    notes = tuple(str(warning.message) for warning in caught if warning.category is InputWarning)
    # The coefficients of a b-file are now in its rows, and do not make the solver's coins fixed.
    sampling = replace(sampling, input=entries.description, coefficients=())
    return replace(settings, sampling=sampling, input_notes=notes), entries


def run(
    *,
    instances: int | None = None,
    seed: int | None = None,
    max_coefficient: int | None = None,
    max_n: int | None = None,
    max_count: int | None = None,
    families: Sequence[str] = (),
    variables: int | Sequence[int] = (),
    input: Source | None = None,
    coefficients: Sequence[int] = (),
    encoding: str | None = None,
    solvers: Sequence[str] = (),
    plugins: Sequence[Plugin] = (),
    command: str | None = None,
    ignore: Sequence[str] = (),
    stdin: str | None = None,
    keep_alive: bool = False,
    read: Sequence[str] = (),
    sound: bool = False,
    question: str | None = None,
    coin_lists: bool = False,
    modulo: int | None = None,
    assume: Sequence[str] = (),
    timeout: float | None = None,
    memory_limit: int | None = None,
    strict: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    resume: bool = False,
    progress: Progress = silent,
    on_finding: OnFinding | None = None,
    command_line: str | None = None,
) -> Summary:
    """Run a campaign into the folder `out`, and return the document that `crossval run --json` prints.

    The arguments are the command's flags. With `resume`, those left out keep their stored values.
    `command_line` is only recorded, for the report.
    """
    folder, workers = _folder(out, resume), Workers(jobs, scheduler, progress, on_finding)
    settings = Settings(
        sampling=Sampling(
            instances=instances,
            seed=seed,
            max_coefficient=max_coefficient,
            max_n=max_n,
            max_count=max_count,
            families=tuple(dict.fromkeys(several(families))),
            variables=variables_from(variables),
            coefficients=tuple(coefficients),
        ),
        limits=Limits(timeout, memory_limit, strict),
        terms=Terms(question, coin_lists, modulo, several(assume)),
    )
    entries = None
    if input is not None:
        settings, entries = _with_input(settings, input, encoding)
    program = Program(command, stdin, keep_alive, several(ignore), several(read))
    if solvers or plugins or sound or program != NO_PROGRAM:
        settings = replace(settings, solvers=choose(solvers, plugins, program, sound, workers.are_local))
    return make_or_resume(Request(settings, entries, folder, resume, command_line), workers)
