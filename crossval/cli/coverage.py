"""The commands `coverage` and `shares`, which show the solutions that a rule for combining triples gives."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

import crossval
from crossval.cli import options
from crossval.cli.console import complain, emit, progress_bar
from crossval.cli.options import INTEGER, output_file
from crossval.inputs.notation import read_triple, read_typed
from crossval.inputs.numbers import integer
from crossval.limits import COVERAGE_SECONDS, MAX_JUDGED
from crossval.render.files import checked_format
from crossval.render.words.numbers import equation
from solvers.instance import InputError, Triple

_INVALID_IDS = (
    "note: the GraphML schema allows no node id such as 2,4,3, so a reader such as JGraphT refuses this file; "
    "add --valid-ids for 2_4_3"
)
reading_option = partial(
    click.option,
    "--reading",
    type=click.Choice(["union", "strict", "faces"]),
    metavar="union|strict",
    help="How to read the conjecture. union: s1, s2 and s3 are any boundary solutions, as in the paper's examples. "
    "strict (or faces): each s_i comes from the paper's i-th set, as in its formula. [default: union]",
)
_timeout_option = partial(click.option, "--timeout", default=COVERAGE_SECONDS, show_default=True, metavar="SECONDS")
_width_option = click.option(
    "--width", metavar="LENGTH", help="Draw a figure for a paper at this width, such as 12cm, 85mm, 3.4in or 246pt."
)


def read_coefficients(words: Sequence[str]) -> Triple:
    if len(words) != 3:
        raise InputError(f"give the three coefficients P Q L; got {len(words)} value(s)")
    p, q, l = (integer(name, word, typed=True) for name, word in zip("pql", words, strict=True))
    return p, q, l


def _read_weights(text: str) -> list[int]:
    parts = text.strip("()[] ").split(",")
    if len(parts) != 3:
        raise InputError(f"weights are three integers, written A,B,C, not {text[:60]!r}")
    return [integer(f"the weight {name}", part, typed=True) for name, part in zip("ABC", parts, strict=True)]


_rule_options = options.together(
    click.option(
        "--weights",
        multiple=True,
        metavar="A,B,C",
        callback=lambda _context, _parameter, texts: [_read_weights(text) for text in texts] or None,
        help="Use the rule (A*s1 + B*s2 + C*s3)/(A + B + C) on boundary solutions; repeatable.",
    ),
    click.option("--solver", multiple=True, metavar="NAME", help="Use a method of the paper, such as four-step."),
    click.option(
        "--plugin",
        multiple=True,
        metavar="FILE.py:FUNCTION",
        help="Use your own rule: a function of (p, q, l, n) that yields (s1, s2, s3) or (s1, s2, s3, (a, b, c)).",
    ),
)


def _one_rule(reading: str | None, solver: Sequence[str], plugin: Sequence[str], **others: Any) -> dict[str, Any]:
    """Convert the flags that say how to combine three solutions into keyword arguments for `crossval.coverage`.

    Raise `InputError` if `--solver` or `--plugin` is given more than once.
    """
    from crossval.api.rules import require_reading_applies

    if len(solver) > 1 or len(plugin) > 1:
        raise InputError("`coverage` takes only one rule; use `shares` to compare several")
    chosen = {"solver": solver[0] if solver else None, "plugin": plugin[0] if plugin else None}
    if reading == "union":  # check here, because the API cannot distinguish an explicit "union" from its default
        require_reading_applies(reading, **chosen)
    return {"reading": reading or "union", **chosen, **others}


def _explained(explanations: list[Any]) -> dict[str, Any]:
    """Return the JSON fields for the explanations that the user requested, one for each use of `--explain`.

    The field "explanation" holds the last one. If there are several, the field "explanations" lists them all.
    """
    return {"explanation": explanations[-1]} | ({"explanations": explanations} if len(explanations) > 1 else {})


@click.command(context_settings=options.NUMBERS)
@options.values("P Q L N")
@reading_option()
@_rule_options
@click.option(
    "--explain",
    multiple=True,
    metavar="X,Y,Z",
    help="Show this solution's witnesses, or why it has none; repeatable.",
)
@output_file("--graph", "the graph (.graphml .gexf .json .dot), a picture (.svg .png .pdf) or the explorer (.html)")
@click.option("--picture", metavar="triangle|graph", help="The kind of picture for --graph. [default: triangle]")
@_width_option
@click.option(
    "--witnesses",
    type=INTEGER,
    metavar="K",
    help="Show at most K witnesses for each solution. [default: 3 in a graph, 10 in --explain]",
)
@click.option("--whole", is_flag=True, help="Put every ordered triple into the --graph file.")
@click.option("--valid-ids", is_flag=True, help="Write GraphML node ids as 2_4_3, since its schema forbids 2,4,3.")
@click.option("--rounds", is_flag=True, help="Apply s1 - s2 + s3 repeatedly, also to the solutions found so far.")
@click.option("--smallest-cover", is_flag=True, help="Find the fewest solutions whose triples give the same coverage.")
@_timeout_option(help="The time limit for --smallest-cover and for --plugin.")
@options.as_json
def coverage(
    words: Sequence[str],
    explain: Sequence[str],
    graph: list[Path],
    picture: str | None,
    width: str | None,
    witnesses: int | None,
    whole: bool,
    valid_ids: bool,
    rounds: bool,
    smallest_cover: bool,
    as_json: bool,
    **flags: Any,
) -> None:
    """Show which triples of solutions give which solutions.

    P, Q and L are the coefficients, and N is the right-hand side. By default the rule is the paper's conjecture, which
    forms s1 - s2 + s3 from three boundary solutions (solutions with a zero coordinate). A triple that gives a solution
    is a witness of that solution, and a solution with a witness is covered.

    --weights, --solver or --plugin selects another rule.
    """
    from crossval.api import conjecture as api
    from crossval.api.rules import one_rule, require_plugins_kept
    from crossval.cli import streams
    from crossval.conjecture.explanation import explanation
    from crossval.render import pictures
    from crossval.render.graph_formats import FORMATS
    from crossval.render.terminal import conjecture as terminal
    from crossval.render.words.conjecture import graph_contents

    instance = read_typed(words).instance
    if instance.k != 3:
        raise InputError(f"`coverage` needs three variables, and {equation(instance)} has {instance.k}")
    rule_arguments = _one_rule(**flags)
    formats = {checked_format(path, api.EXTENSIONS) for path in graph}
    picture_width = pictures.checked_request(graph, width, picture)
    require_plugins_kept(flags["plugin"], graph)
    if formats - FORMATS.keys():
        api.require_drawable(instance)
    if not graph and (whole or valid_ids):
        raise InputError(f"{'--whole' if whole else '--valid-ids'} goes with --graph")
    kept, shown = (api.KEPT_WITNESSES, api.SHOWN) if witnesses is None else [api.checked_witnesses(witnesses)] * 2
    points = list(dict.fromkeys(api.checked_request(instance, read_triple(text), shown) for text in explain))

    total = crossval.count(*instance)
    json_lists_solutions = as_json and total <= MAX_JUDGED
    if points and not (graph or rounds or smallest_cover or json_lists_solutions):
        # Explain the given solutions without listing the others, so that --explain works on an instance of any size.
        rule = one_rule(instance, **rule_arguments)
        alone = [explanation(rule, point, shown) for point in points]
        unlisted = {"count": total, "covered": None, "uncovered": None, "solutions": None}
        emit({**rule.heading(), **unlisted, **_explained(alone)}, as_json, terminal.explanations(alone))
        return

    found = crossval.Coverage(instance, **rule_arguments)
    reuse = found.rounds() if rounds else None  # do this first: only the conjecture allows --rounds
    document: Any = found.summary()
    if points:
        document |= _explained([explanation(found.rule, point, shown) for point in points])
    if reuse:
        document["reuse"] = reuse
    if smallest_cover:
        document["smallest_cover"] = found.smallest_cover(flags["timeout"])
    written = []
    for path in graph:
        written.append(f"Wrote {path}")
        if made := api.write_coverage(found, path, kept, whole, valid_ids, picture, picture_width):
            contents = graph_contents(made) + ("; --whole keeps all" if made.lacks_interior_triples else "")
            written.append(f"It contains {contents}.")
            if as_json and made.lacks_interior_triples:
                complain(f"note: {path} contains {contents}", 0)
    if ".graphml" in formats and not valid_ids:
        complain(_INVALID_IDS, 0)

    if as_json:
        streams.print_json(document, streams.coverage_lists(found))
    else:
        emit(document, as_json, [*terminal.coverage(document, terminal.rows_to_print(found), found.rule), *written])


@click.command(context_settings=options.NUMBERS)
@options.values("P Q L")
@click.option("--max-n", type=INTEGER, required=True, metavar="N", help="The largest value of n.")
@click.option("--min-n", type=INTEGER, default=1, show_default=True, metavar="M", help="The smallest n.")
@click.option("--step", type=INTEGER, default=1, show_default=True, metavar="K", help="Use every Kth n.")
@reading_option(multiple=True)
@_rule_options
@click.option("--rounds", is_flag=True, help="Add the rule that applies s1 - s2 + s3 repeatedly to its own results.")
@_timeout_option(help="The time limit for a --plugin on each n.")
@output_file("--csv", "a CSV row for each n")
@output_file("--plot", "a plot of the covered share against n (.png .svg .pdf)")
@_width_option
@options.as_json
def shares(
    words: Sequence[str], csv: list[Path], plot: list[Path], width: str | None, as_json: bool, **flags: Any
) -> int:
    """Show what share of the solutions each rule covers as n varies.

    P, Q and L are the coefficients. A rule combines triples of solutions, and covers the solutions that result. Repeat
    or mix --reading, --weights, --solver and --plugin to compare several rules. By default the paper's four rules are
    compared.
    """
    from crossval.api.rules import require_plugins_kept
    from crossval.render import pictures
    from crossval.render.exports import write_shares
    from crossval.render.terminal import conjecture as terminal

    for path in plot:
        checked_format(path, pictures.EXTENSIONS)
    pictures.checked_request(plot, width)
    require_plugins_kept(flags["plugin"], [*csv, *plot])
    with progress_bar() as progress:
        found: Any = crossval.shares(*read_coefficients(words), **flags, progress=progress)
    for path in csv:
        write_shares(found, path)
    for path in plot:
        found.write(path, width=width)
    return emit(found, as_json, [*terminal.shares(found), *(f"Wrote {path}" for path in (*csv, *plot))])
