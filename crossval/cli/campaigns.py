"""The commands that create or read a run: run, report, replay and diff."""

import shlex
import sys
from pathlib import Path
from typing import Any

import click

import crossval
from crossval.campaign.generation.families import FAMILIES
from crossval.cli import options
from crossval.cli.console import complain, emit, progress_bar
from crossval.cli.options import INTEGER
from crossval.inputs.notation import split_list
from crossval.inputs.numbers import integer

INTERRUPTED = 130
"""The exit code after Ctrl-C, which by the shell's convention is 128 plus the number of SIGINT."""
_NOT_BY_DEFAULT = " and ".join(name for name, family in FAMILIES.items() if not family.is_default)
_FAMILY_HELP = f"{', '.join(FAMILIES)}; repeatable. [default: all that apply but {_NOT_BY_DEFAULT}]"
_EXAMPLES = """\b
Examples:
  The paper's methods against the independent solvers:
    crossval run
  A Python function, within a problem's bounds:
    crossval run --plugin 'mine.py:change(coefficients, n)' --max-n 5000 --assume distinct
  A program that prints the fewest coins:
    crossval run --command ./fewest --stdin '{k} {n} {coefficients}' --question fewest

\b
Exit codes: 0 passed; 1 a solver broke its promise; 2 bad input; 3 the check is not complete.
"""
_instance_option = options.under("Instances")


@click.command(cls=options.GroupedCommand, epilog=_EXAMPLES)
@_instance_option(
    "--instances",
    type=INTEGER,
    metavar="K",
    help="How many. [default: 940, and up to 5,000 small ones for a quick solver of yours]",
)
@_instance_option("--seed", type=INTEGER, metavar="S", help="The same seed gives the same instances. [default: 0]")
@_instance_option("--max-coefficient", type=INTEGER, metavar="C", help="Keep the coefficients at or below C.")
@_instance_option("--max-n", type=INTEGER, metavar="M", help="Keep n at or below M.")
@_instance_option("--max-count", type=INTEGER, metavar="C", help="Ask only instances with at most C solutions.")
@_instance_option("--family", "families", multiple=True, metavar="F", help=_FAMILY_HELP)
@_instance_option(
    "--variables", type=INTEGER, multiple=True, metavar="K", help="From 2 to 1,000; repeatable. [default: 3]"
)
@_instance_option(
    "--input",
    metavar="FILE",
    help="Take the instances from CSV, TSV, JSON, xlsx, text, or LattE's or Normaliz's format; - reads standard input.",
)
@_instance_option(
    "--coefficients",
    metavar="A1,A2,...",
    help="Fix the coins, and draw only n. With --input: the file is an OEIS b-file for these, of n and a count.",
)
@_instance_option("--encoding", metavar="NAME", help="The input's encoding. [default: detected]")
@options.solvers_under_test
@options.workers
@click.option("--out", metavar="DIR", help="The run's folder. [default: a new one under reports/runs]")
@click.option("--resume", is_flag=True, help="Go on with the run in --out.")
@options.as_json
def run(as_json: bool, coefficients: str | None, **flags: Any) -> int:
    """Validate solvers on many instances, and write a report."""
    from crossval.api.run_steps import Interrupted
    from crossval.render.terminal import runs as terminal

    def announce(finding: "crossval.documents.Finding") -> None:
        complain(terminal.first_met(finding), 0)

    if coefficients is not None:
        flags["coefficients"] = [integer("a coefficient", word, typed=True) for word in split_list(coefficients)]
    try:
        with progress_bar() as progress:
            command_line = shlex.join(["crossval", *sys.argv[1:]])
            summary = crossval.run(**flags, progress=progress, on_finding=announce, command_line=command_line)
    except Interrupted as stop:
        emit(stop.summary | {"exit_code": INTERRUPTED}, as_json, terminal.run(stop.summary))
        folder = shlex.quote(stop.summary["out"])
        return complain(f"interrupted; go on with: crossval run --resume --out {folder}", INTERRUPTED)
    return emit(summary, as_json, terminal.run(summary))


@click.command()
@click.argument("folder", metavar="DIR")
@options.output_file("--csv", "every verdict")
@options.output_file("--junit", "JUnit XML, with a test case for each solver")
@options.output_file("--latex", "the main table and the findings as LaTeX, for a paper")
@options.output_file("--latex-table", "only the main table as LaTeX, with a caption and the command that reproduces it")
@options.as_json
def report(folder: str, as_json: bool, **files: list[Path]) -> None:
    """Draw a run's reports again from its store."""
    from crossval.render.terminal import runs as terminal

    summary = crossval.report(folder, **files)
    emit(summary, as_json, terminal.run(summary))


@click.command()
@click.argument("folder", metavar="DIR")
@options.own_solvers
@options.as_json
def replay(folder: str, as_json: bool, **replacements: Any) -> int:
    """Run a run's findings again.

    This runs the plug-ins and the command that the run names, unless you give others in their place.
    """
    from crossval.render.terminal import runs as terminal

    found = crossval.replay(folder, **replacements)
    return emit(found, as_json, terminal.replay(found))


@click.command()
@click.argument("before", metavar="DIR")
@click.argument("after", metavar="DIR")
@options.as_json
def diff(before: str, after: str, as_json: bool) -> int:
    """Show what was fixed and what broke between two runs."""
    from crossval.render.terminal import runs as terminal

    found = crossval.diff(before, after)
    return emit(found, as_json, terminal.diff(found))


COMMANDS = (run, report, replay, diff)
