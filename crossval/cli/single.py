"""The commands that work on one instance (solve, count, compare and export), and the command that lists the solvers."""

import contextlib
from collections.abc import Sequence
from typing import Any

import click

import crossval
from crossval.cli import options
from crossval.cli.console import complain, emit, progress_bar
from crossval.inputs.notation import read_typed
from crossval.limits import MAX_LISTED
from crossval.render.words.numbers import many
from solvers import registry
from solvers.counting import count_within
from solvers.instance import Instance, unknowns

_bound_option = options.under("Bounds on the extra instances that crossval asks to diagnose a solver's output")


def _report_count(instance: Instance, solver: str | None, found: int, total: int) -> dict[str, object]:
    """Return the JSON fields "instance", "solver", "count" and "complete" for a solver's result on one equation.

    `found` is the number of solutions that `solver` found, and `total` is the true number. If `found` is smaller, also
    print a note on stderr.
    """
    if found < total:
        complain(f"note: {solver} finds {found:,} of the {total:,} solutions", 0)
    return {"instance": list(instance), "solver": solver, "count": found, "complete": found == total}


@click.command(context_settings=options.NUMBERS)
@options.instance
@click.option("--solver", metavar="NAME", help="List the solutions that this solver finds.")
@click.option("--format", "form", type=click.Choice(["table", "csv"]), default="table", show_default=True)
@options.as_json
def solve(words: Sequence[str], solver: str | None, form: str, as_json: bool) -> None:
    """List the solutions of an equation in ascending order.

    Give 2 to 1,000 coefficients and then n, as in `crossval solve 6 9 20 84`, or give an equation such as '6x + 9y +
    20z = 84'. Every command that takes one equation accepts both forms.
    """
    instance = options.read(words)
    found = total = count_within(instance, MAX_LISTED, "`solve` lists", "use `crossval count`")
    import numpy as np

    from crossval.cli import streams
    from crossval.render.terminal.layout import solution_columns
    from solvers.listing import arrays

    if solver is None:
        blocks = arrays.blocks(instance, total)
    else:
        points = crossval.solve(instance.coefficients, instance.n, solver=solver)
        found = len(points)
        blocks = (np.array(points[start : start + streams.BLOCK], object) for start in range(0, found, streams.BLOCK))
    head = _report_count(instance, solver, found, total)
    if as_json:
        streams.print_json(head, {"solutions": streams.triple_texts(blocks)})
    elif form == "csv":
        print(",".join(unknowns(instance.k)))
        streams.print_rows(blocks, ",")
    else:
        heading, widths = solution_columns([instance.n // a for a in instance.coefficients])
        if found:
            print(heading)
        streams.print_rows(blocks, "  ", widths)
        print(many(found, "solution"))


@click.command(context_settings=options.NUMBERS)
@options.instance
@click.option("--solver", metavar="NAME", help="Count with this solver. [default: the fastest that applies]")
@options.as_json
def count(words: Sequence[str], solver: str | None, as_json: bool) -> int:
    """Print the number of solutions of an equation.

    Give the coefficients and then n, as in `crossval count 6 9 20 84`.
    """
    instance = options.read(words)
    # A count in three variables takes less time than importing the progress bar's library.
    display = progress_bar(quiet_seconds=0) if instance.k > 3 else contextlib.nullcontext()
    with display as progress:
        found = crossval.count(instance.coefficients, instance.n, solver=solver, progress=progress)
    # An exact built-in solver's count is taken as the total, because counting again may be slow.
    is_exact = solver is None or (solver in registry.NAMES and registry.load(solver).promise == "exact")
    total = found if is_exact else crossval.count(instance.coefficients, instance.n)
    return emit(_report_count(instance, solver, found, total), as_json, [str(found)])


@click.command(cls=options.GroupedCommand, context_settings=options.NUMBERS)
@options.instance
@options.solvers_under_test
@click.option("--after", multiple=True, metavar="A1,A2,...,N", help="Ask each solver this instance first; repeatable.")
@_bound_option("--max-coefficient", type=options.INTEGER, metavar="C", help="Keep the coefficients at or below C.")
@_bound_option("--max-n", type=options.INTEGER, metavar="M", help="Keep n at or below M.")
@_bound_option("--max-count", type=options.INTEGER, metavar="C", help="Allow at most C solutions per instance.")
@_bound_option("--fixed-coins", is_flag=True, help="Use only the coefficients of the given equation.")
@options.as_json
def compare(words: Sequence[str], after: Sequence[str], as_json: bool, **flags: Any) -> int:
    """Run solvers on one equation, and check each answer.

    Give the coefficients and then n, as in `crossval compare 2 3 5 10`. Each answer is compared with the certified
    answer, which independent methods have confirmed.

    Use --after to reproduce a fault that depends on earlier calls in the same process.
    """
    from crossval.render.terminal import single as terminal

    given = {name: value for name, value in flags.items() if value is not None}
    *coefficients, n = options.read(words)
    earlier = [read_typed(text.split(",")).instance for text in after]
    found = crossval.compare(coefficients, n, unknowns=read_typed(words).unknowns, after=earlier, **given)
    return emit(found, as_json, terminal.comparison(found))


@click.command(context_settings=options.NUMBERS)
@options.instance
@click.option("--to", required=True, multiple=True, metavar="FILE", help="A .lp, .mps, .mzn or .smt2 file; repeatable.")
@click.option("--after", metavar="X,Y,Z", help="Add a constraint that excludes this solution and all earlier ones.")
@options.as_json
def export(words: Sequence[str], to: Sequence[str], after: str | None, as_json: bool) -> int:
    """Write an equation as an LP, MPS, MiniZinc or SMT model file.

    Give the coefficients and then n, as in `crossval export 6 9 20 84 --to model.lp`. The file's extension selects the
    format.

    crossval has an engine find the solutions one at a time, in a fixed order. With --after, the model has only the
    solutions that come later in that order.
    """
    instance = options.read(words)
    point = options.read_integers(after, "a coordinate of --after")
    crossval.export(instance.coefficients, instance.n, to=to, after=point)
    document = {"instance": list(instance), "file": to[-1], "files": list(to)}
    return emit(document, as_json, [f"Wrote {path}" for path in to])


@click.command()
@options.as_json
def solvers(as_json: bool) -> int:
    """List the available solvers.

    The list gives each solver's method, its version and the range of instances that it accepts. It says whether the
    solver is exact (finds every solution) or only sound (may miss some), and notes any solver that cannot run on this
    machine.
    """
    from crossval.api.compare import solver_entries
    from crossval.render.terminal import single as terminal

    entries = solver_entries()
    return emit({"solvers": entries}, as_json, terminal.solvers(entries))


COMMANDS = (solve, count, compare, export, solvers)
