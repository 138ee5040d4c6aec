"""Build a short `crossval run` command line that repeats a stored run."""

import re
import shlex
from dataclasses import replace

from crossval.campaign.settings import Sampling, Settings
from crossval.documents import Summary
from crossval.question import ALL
from crossval.selection.spec import SolverSpec
from solvers.registry import DEFAULT_NAMES

_INPUT_FLAG = re.compile(r"""(?<= )--(?:input|encoding|coefficients)[ =](?:'[^']*'|"[^"]*"|\S)+""")


def _size_flags(settings: Settings) -> list[str]:
    """Return the `--family` and `--instances` arguments that repeat the run, omitting any that has its default."""
    stored = settings.sampling
    families = stored.families
    if families == replace(stored, families=()).plan(settings.terms).families:
        families = ()
    flags = [word for family in families for word in ("--family", family)]
    default = replace(stored, instances=None, families=families).sized(settings.terms)
    is_default = (default.instances, default.small_instances) == (stored.instances, stored.small_instances)
    return flags if is_default else [*flags, "--instances", str(stored.instances)]


def _range_flags(sampling: Sampling) -> list[str]:
    maxima = replace(sampling.bounds, coins=())
    flags = ["--seed", str(sampling.seed), *maxima.flags]
    if sampling.coefficients:
        flags += ["--coefficients", ",".join(map(str, sampling.coefficients))]
    elif sampling.variables != (3,):
        flags += [word for k in sampling.variables for word in ("--variables", str(k))]
    return flags


def _solver_flags(solvers: tuple[SolverSpec, ...]) -> list[str]:
    """Return the command-line arguments that select `solvers`. Return an empty list for the default set of solvers."""
    if any(solver.unasked for solver in solvers) and tuple(solver.name for solver in solvers) == DEFAULT_NAMES:
        return []
    flags = [word for solver in solvers for word in replace(solver, promise="exact", question=ALL, assume=()).flags]
    # `--sound` applies to every solver that is not built in, so the flag is given only if all of them are sound.
    # If only some are sound, those are functions that declare the promise themselves.
    promises = {solver.promise for solver in solvers if solver.kind != "built-in"}
    return [*flags, "--sound"] if promises == {"sound"} else flags


def run_command(summary: Summary) -> str:
    """Return a `crossval run` command line that repeats the run described by `summary`.

    The run's settings do not include the name of an input file, so that name is taken from the run's recorded command
    line. If no such command line was recorded, the result has the placeholder `--input FILE`.
    """
    settings = Settings.from_json(summary["settings"])
    if settings.sampling.input:
        recorded = summary["starts"][0]["command_line"] if summary["starts"] else None
        instances = " ".join(_INPUT_FLAG.findall(recorded or "")) or "--input FILE"
    else:
        instances = shlex.join([*_range_flags(settings.sampling), *_size_flags(settings)])
    terms = replace(settings.terms, question=None) if settings.terms.question == "all" else settings.terms
    rest = shlex.join([*_solver_flags(settings.solvers), *terms.flags, *settings.limits.flags])
    return f"crossval run {instances} {rest}".strip()
