"""The commands that work on one instance (solve, count, compare and export), and the command that lists the solvers."""

import contextlib
from collections.abc import Sequence
from typing import Any

import click

import crossval
from crossval.cli import options
from crossval.cli.console import complain, emit, progress_bar
from crossval.inputs.notation import read_typed, split_list
from crossval.inputs.numbers import integer
from crossval.limits import MAX_LISTED
from crossval.render.words.numbers import many
from solvers import registry
from solvers.counting import count_within
from solvers.instance import unknowns

_bound_option = options.under("Further instances, asked for a hint or to learn what a program's silence means")


def _note_shortfall(solver: str | None, found: int, total: int) -> None:
    if found < total:
        complain(f"note: {solver} finds {found:,} of the {total:,} solutions", 0)


@click.command(context_settings=options.NUMBERS)
@options.instance
@click.option("--solver", metavar="NAME", help="List what this solver finds.")
@click.option("--format", "form", type=click.Choice(["table", "csv"]), default="table", show_default=True)
@options.as_json
def solve(words: Sequence[str], solver: str | None, form: str, as_json: bool) -> None:
    """List the solutions in ascending order.

    Give 2 to 1,000 coefficients and then n, or an equation such as '6x + 9y + 20z = 84', here and in the
    other commands.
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
    _note_shortfall(solver, found, total)
    if as_json:
        head = {"instance": list(instance), "solver": solver, "count": found, "complete": found == total}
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
@click.option("--solver", metavar="NAME", help="Count with this solver. [default: the quickest in range]")
@options.as_json
def count(words: Sequence[str], solver: str | None, as_json: bool) -> int:
    """Print the number of solutions."""
    instance = options.read(words)
    # A count in three variables takes less time than importing the progress bar's library.
    display = progress_bar(quiet_seconds=0) if instance.k > 3 else contextlib.nullcontext()
    with display as progress:
        found = crossval.count(instance.coefficients, instance.n, solver=solver, progress=progress)
    # `crossval.count` has already checked an exact built-in solver's result, so do not repeat a possibly slow count.
    is_exact = solver is None or (solver in registry.NAMES and registry.load(solver).promise == "exact")
    total = found if is_exact else crossval.count(instance.coefficients, instance.n)
    _note_shortfall(solver, found, total)
    document = {"instance": list(instance), "solver": solver, "count": found, "complete": found == total}
    return emit(document, as_json, [str(found)])


@click.command(cls=options.GroupedCommand, context_settings=options.NUMBERS)
@options.instance
@options.solvers_under_test
@click.option("--after", multiple=True, metavar="A1,A2,...,N", help="Ask this first, in the same process; repeatable.")
@_bound_option("--max-coefficient", type=options.INTEGER, metavar="C", help="Keep their coefficients at or below C.")
@_bound_option("--max-n", type=options.INTEGER, metavar="M", help="Keep their n at or below M.")
@_bound_option("--max-count", type=options.INTEGER, metavar="C", help="Ask only those with at most C solutions.")
@_bound_option("--fixed-coins", is_flag=True, help="Keep the coefficients of this instance.")
@options.as_json
def compare(words: Sequence[str], after: Sequence[str], as_json: bool, **flags: Any) -> int:
    """Judge every solver on one instance."""
    from crossval.render.terminal import single as terminal

    given = {name: value for name, value in flags.items() if value is not None}
    *coefficients, n = options.read(words)
    earlier = [read_typed(text.split(",")).instance for text in after]
    found = crossval.compare(coefficients, n, unknowns=read_typed(words).unknowns, after=earlier, **given)
    return emit(found, as_json, terminal.comparison(found))


@click.command(context_settings=options.NUMBERS)
@options.instance
@click.option("--to", required=True, multiple=True, metavar="FILE", help="A .lp, .mps, .mzn or .smt2 file; repeatable.")
@click.option("--after", metavar="X,Y,Z", help="Write the solve that follows this solution, with its cut.")
@options.as_json
def export(words: Sequence[str], to: Sequence[str], after: str | None, as_json: bool) -> int:
    """Write the instance as a model that an engine's own tools read."""
    instance = options.read(words)
    point = None
    if after is not None:
        point = [integer("a coordinate of --after", word, typed=True) for word in split_list(after)]
    crossval.export(instance.coefficients, instance.n, to=to, after=point)
    document = {"instance": list(instance), "file": to[-1], "files": list(to)}
    return emit(document, as_json, [f"Wrote {path}" for path in to])


@click.command()
@options.as_json
def solvers(as_json: bool) -> int:
    """List the solvers with method, promise, version and range, and say if one cannot run here."""
    from crossval.api.compare import solver_entries
    from crossval.render.terminal import single as terminal

    entries = solver_entries()
    return emit({"solvers": entries}, as_json, terminal.solvers(entries))


COMMANDS = (solve, count, compare, export, solvers)
