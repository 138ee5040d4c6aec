"""The function `run`, which collects its arguments into settings and passes them to `run_steps`."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from itertools import count
from pathlib import Path

from crossval.api.arguments import several, variables_from
from crossval.api.run_steps import make_or_resume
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
    """Read the user's instances from `source`, and return the updated settings together with those instances.

    The updated settings record a description of the input, and the parser's warnings about anything that it ignored or
    guessed. The warnings are also issued to the caller.
    """
    sampling = settings.sampling
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        entries = read_input(source, encoding, sampling.variables, list(sampling.coefficients))
    for warning in caught:
        warnings.warn(warning.message, stacklevel=3)
    notes = tuple(str(warning.message) for warning in caught if warning.category is InputWarning)
    # For an OEIS b-file, the reader has copied the coefficients into each instance. Clear them from the settings, or
    # they would mark the solver as having fixed coefficients.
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
    """Judge solvers on many instances, shrink each failure to a small example, and write a report.

    Parameters
    ----------
    instances, seed
        The number of instances to generate, and the random seed. The default is 940 instances, plus the extreme cases
        of any bounds that you give. If your solver is fast, it then gets up to 5,000 further small instances.
    max_coefficient, max_n, max_count
        Bounds on every instance: on each coefficient, on n, and on the number of solutions.
    families
        The kinds of instance to draw, such as "uniform" or "corners". By default, all default families that apply.
    variables
        The number of variables, or several such numbers. By default 3.
    input, encoding
        `input` is a file or a list of rows with your own instances, which replace the generated instances.
        `encoding` is the file's text encoding, which is detected by default.
    coefficients
        Fixed coefficients, so that only n is drawn. With `input`, they are the coefficients for an OEIS b-file.
    solvers
        Names from `crossval solvers`, or "pulp:ENGINE". If you give no solver, plug-in or command, the default
        solvers are tested.
    plugins
        Your own functions, `f(p, q, l, n)` or `f(coefficients, n)`, or texts such as "FILE.py:f" and
        "FILE.py:f(n, coefficients)". Each returns the number of solutions, or the solutions as tuples.
    command, stdin
        The command line of your own program, and a template for its stdin. Both may contain placeholders such as
        {coefficients} and {n}.
    keep_alive
        Start the program only once. The program must then print the line `end` after each answer.
    read, ignore
        `read` contains templates for the lines of the program's answer, such as "ways: {count}". `ignore` contains
        regular expressions for the output lines to ignore.
    sound, strict
        With `sound`, your solver may miss solutions, but everything that it returns must be a solution. With `strict`,
        a solution that a sound solver misses still gives exit code 1.
    question
        What your solver answers: "all" (the default), "one", "solvable", "fewest" or "most".
    coin_lists, modulo
        With `coin_lists`, your solver writes a solution as the list of coins used, such as [6, 6, 20]. With `modulo`,
        it gives the count modulo that number.
    assume
        Conditions that every instance must meet, such as "distinct" or "ascending" for the coefficients.
    timeout, memory_limit
        The time limit for each answer in seconds (default 10), and each solver's memory limit in MB (default 2,048).
    jobs, scheduler
        `jobs` is the number of instances to process in parallel, by default one for each core. `scheduler` is the
        address of a Dask cluster to run on.
    out
        The run's folder. By default a new one under reports/runs.
    resume
        Continue the interrupted run in `out`. The arguments that are left out keep their stored values.
    progress
        A callback `progress(stage, done, total)`, which is called periodically.
    on_finding
        A callback that receives the first failure of each kind as soon as it occurs, before shrinking. For a method of
        the paper, the callback receives the first miss under the paper's hypotheses. If there is no such miss, it
        receives another miss after all instances have been judged.
    command_line
        The command line to quote in the report. It has no other effect.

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
    return make_or_resume(settings, entries, folder, resume, command_line, jobs, scheduler, progress, on_finding)
