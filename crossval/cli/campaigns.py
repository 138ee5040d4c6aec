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

INTERRUPTED = 130
"""The exit code after Ctrl-C, which by the shell's convention is 128 plus the number of SIGINT."""
_NOT_BY_DEFAULT = " and ".join(name for name, family in FAMILIES.items() if not family.is_default)
_DEFAULT_FAMILIES = f"all that apply, except {_NOT_BY_DEFAULT}"
_FAMILY_HELP = f"The kind of instance to generate: {', '.join(FAMILIES)}; repeatable. [default: {_DEFAULT_FAMILIES}]"
_EXAMPLES = """\b
Examples:
  Check the paper's methods against the independent solvers:
    crossval run
  Check a Python function on distinct coefficients and n up to 5000:
    crossval run --plugin 'mine.py:change(coefficients, n)' --max-n 5000 --assume distinct
  Check a program that prints the fewest coins:
    crossval run --command ./fewest --stdin '{k} {n} {coefficients}' --question fewest

\b
Exit codes: 0 passed; 1 a solver was wrong or crashed; 2 bad input; 3 the check is not complete.
"""
_instance_option = options.under("Instances")


@click.command(cls=options.GroupedCommand, epilog=_EXAMPLES)
@_instance_option(
    "--instances",
    type=INTEGER,
    metavar="K",
    help="The number of instances to generate. [default: 940, plus up to 5,000 small ones if your solver is fast]",
)
@_instance_option("--seed", type=INTEGER, metavar="S", help="The random seed for the instances. [default: 0]")
@_instance_option("--max-coefficient", type=INTEGER, metavar="C", help="Keep the coefficients at or below C.")
@_instance_option("--max-n", type=INTEGER, metavar="M", help="Keep n at or below M.")
@_instance_option("--max-count", type=INTEGER, metavar="C", help="Ask only instances with at most C solutions.")
@_instance_option("--family", "families", multiple=True, metavar="F", help=_FAMILY_HELP)
@_instance_option(
    "--variables",
    type=INTEGER,
    multiple=True,
    metavar="K",
    help="Use K variables, 2 to 1,000; repeatable. [default: 3]",
)
@_instance_option(
    "--input",
    metavar="FILE",
    help="Read the instances from a CSV, TSV, JSON, xlsx, text, LattE or Normaliz file. Give - for standard input.",
)
@_instance_option(
    "--coefficients",
    metavar="A1,A2,...",
    help="Fix the coefficients and vary only n. With --input, the file is an OEIS b-file (n and count) for them.",
)
@_instance_option("--encoding", metavar="NAME", help="The text encoding of the --input file. [default: detected]")
@options.solvers_under_test
@options.workers
@click.option("--out", metavar="DIR", help="Save the run in this folder. [default: a new folder under reports/runs]")
@click.option("--resume", is_flag=True, help="Continue the interrupted run in the --out folder.")
@options.as_json
def run(as_json: bool, coefficients: str | None, **flags: Any) -> int:
    """Test solvers on many instances, and write a report.

    An instance is one equation. Each answer is compared with the certified answer, which independent methods have
    confirmed, and each failure is shrunk to a small example.
    """
    from crossval.api.run_steps import Interrupted
    from crossval.render.terminal import runs as terminal

    def announce(finding: "crossval.documents.Finding") -> None:
        complain(terminal.first_met(finding), 0)

    flags["coefficients"] = options.read_integers(coefficients, "a coefficient") or ()
    try:
        with progress_bar() as progress:
            command_line = shlex.join(["crossval", *sys.argv[1:]])
            summary = crossval.run(**flags, progress=progress, on_finding=announce, command_line=command_line)
    except Interrupted as stop:
        emit(stop.summary | {"exit_code": INTERRUPTED}, as_json, terminal.run(stop.summary))
        folder = shlex.quote(stop.summary["out"])
        return complain(f"interrupted; to continue, use: crossval run --resume --out {folder}", INTERRUPTED)
    return emit(summary, as_json, terminal.run(summary))


@click.command()
@click.argument("folder", metavar="DIR")
@options.output_file("--csv", "each solver's verdict on each instance as CSV")
@options.output_file("--junit", "JUnit XML, with a test case for each solver")
@options.output_file("--latex", "the main table and the findings as LaTeX, for a paper")
@options.output_file("--latex-table", "only the main table as LaTeX, with a caption and the command that reproduces it")
@options.as_json
def report(folder: str, as_json: bool, **files: list[Path]) -> None:
    """Regenerate the reports of a stored run.

    DIR is the folder of the run. No solver is run.
    """
    from crossval.render.terminal import runs as terminal

    summary = crossval.report(folder, **files)
    emit(summary, as_json, terminal.run(summary))


@click.command()
@click.argument("folder", metavar="DIR")
@options.own_solvers
@options.as_json
def replay(folder: str, as_json: bool, **replacements: Any) -> int:
    """Check whether the failures of a stored run still occur.

    DIR is the folder of the run. The current code of the run's plug-ins and command is used, unless you give --plugin
    or --command to replace them.
    """
    from crossval.render.terminal import runs as terminal

    found = crossval.replay(folder, **replacements)
    return emit(found, as_json, terminal.replay(found))


@click.command()
@click.argument("before", metavar="DIR")
@click.argument("after", metavar="DIR")
@options.as_json
def diff(before: str, after: str, as_json: bool) -> int:
    """Show what was fixed and what broke between two runs.

    Give the folder of the earlier run first, and then the folder of the later run.
    """
    from crossval.render.terminal import runs as terminal

    found = crossval.diff(before, after)
    return emit(found, as_json, terminal.diff(found))


COMMANDS = (run, report, replay, diff)
