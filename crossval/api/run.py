"""`run`: gather the arguments into records, and hand them on."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from itertools import count
from pathlib import Path

from crossval.api.arguments import several, variables_from
from crossval.api.run_steps import Request, make_or_resume
from crossval.campaign.announcements import OnFinding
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
    """Judge solvers on many instances, shrink what fails, and write a report.

    Parameters
    ----------
    instances, seed
        How many instances to draw, and from which seed. By default 940, with the corners of any bounds, and up to
        5,000 further small ones for a quick solver of yours.
    max_coefficient, max_n, max_count
        Bounds on every instance: on each coefficient, on n, and on the number of solutions.
    families
        The kinds of instance to draw, such as "uniform" or "corners". By default all that apply.
    variables
        The number of variables, or several such numbers. By default 3.
    input, encoding
        A file or rows with your own instances, in place of drawn ones; and the file's encoding, if it is not detected.
    coefficients
        Fixed coefficients, so that only n is drawn. With `input`, those of an OEIS b-file.
    solvers
        Names from `crossval solvers`, or "pulp:ENGINE". With no solver, plug-in or command, the default set.
    plugins
        Your own functions, `f(p, q, l, n)` or `f(coefficients, n)`, or texts such as "FILE.py:f" and
        "FILE.py:f(n, coefficients)". Each returns the number of solutions, or the solutions as tuples.
    command, stdin
        Your own program, and what it reads, each with placeholders such as {coefficients} and {n}.
    keep_alive
        The program starts once, and closes each answer with the line `end`.
    read, ignore
        Templates for the lines of its answer, such as "ways: {count}"; and regular expressions for lines to leave out.
    sound, strict
        Your solver promises only that what it returns are solutions; and a miss of such a solver fails all the same.
    question
        What your solver answers: "all" (the default), "one", "solvable", "fewest" or "most".
    coin_lists, modulo
        It writes a solution as the coins used; it gives the count modulo this.
    assume
        What it may assume of an instance, such as "distinct" or "ascending".
    timeout, memory_limit
        The seconds for each answer, by default 10, and the megabytes for each solver, by default 2,048.
    jobs, scheduler
        How many instances to work on at once, by default one for each core; or the address of a Dask cluster.
    out
        The run's folder. By default a new one under reports/runs.
    resume
        Go on with the run in `out`. The arguments that are left out keep their stored values.
    progress
        Called now and then with the stage, how much of it is done, and its size.
    on_finding
        Called with the first failure of each kind as it is met, before it is shrunk. For a method of the paper that is
        its first miss under the paper's hypotheses; another comes at the end, if it has no such miss.
    command_line
        Only recorded, for the report.

    Returns
    -------
    Summary
        What `crossval run --json` prints: each solver's `standing` (holds, broken, incomplete, unsettled or
        unchecked), the `findings`, what was `cut_short`, and the `exit_code` (0 if nothing is wrong, 1 if a solver
        is, 3 if the check is not complete). `crossval.show` gives it as text.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     summary = run(solvers=["partition-sum", "combine-union"], families=["coprime"], instances=20, out=folder)
    >>> summary["standing"]
    {'partition-sum': 'holds', 'combine-union': 'incomplete'}
    """
    folder = _folder(out, resume)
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
        settings = replace(settings, solvers=choose(solvers, plugins, program, sound, local=scheduler is None))
    request = Request(settings, entries, folder, resume, command_line, jobs, scheduler, progress, on_finding)
    return make_or_resume(request)
