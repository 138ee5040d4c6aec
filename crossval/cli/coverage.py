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
from crossval.inputs.notation import read_triple
from crossval.inputs.numbers import integer
from crossval.limits import COVERAGE_SECONDS, MAX_JUDGED
from crossval.render.files import checked_format
from solvers.instance import InputError, Triple

_INVALID_IDS = (
    "note: the GraphML schema allows no node id such as 2,4,3, so a reader such as JGraphT refuses this file; "
    "add --valid-ids for 2_4_3"
)
_reading_option = partial(
    click.option,
    "--reading",
    type=click.Choice(["union", "strict", "faces"]),
    metavar="union|strict",
    help="s1, s2, s3 from any face, as in the paper's examples; or s_i from face i, as in its formula. "
    "`faces` means strict. [default: union]",
)
reading_option = _reading_option()
_width_option = click.option(
    "--width", metavar="LENGTH", help="Make the picture a figure for a paper, this wide: 12cm, 85mm, 3.4in or 246pt."
)


def read_coefficients(words: Sequence[str]) -> Triple:
    if len(words) != 3:
        raise InputError(f"give the three coefficients P Q L; got {len(words)} value(s)")
    p, q, l = (integer(name, word, typed=True) for name, word in zip("pql", words, strict=True))
    return p, q, l


def _read_weights(_context: click.Context, _parameter: click.Parameter, texts: Sequence[str]) -> list[list[int]] | None:
    weights = []
    for text in texts:
        parts = text.strip("()[] ").split(",")
        if len(parts) != 3:
            raise InputError(f"weights are three integers, written A,B,C, not {text[:60]!r}")
        weights.append(
            [integer(f"the weight {name}", part, typed=True) for name, part in zip("ABC", parts, strict=True)]
        )
    return weights or None


_rule_options = options.together(
    click.option(
        "--weights",
        multiple=True,
        metavar="A,B,C",
        callback=_read_weights,
        help="Take (A*s1 + B*s2 + C*s3)/(A + B + C) from the boundary; repeatable.",
    ),
    click.option("--solver", multiple=True, metavar="NAME", help="Take a method's triples, such as four-step's."),
    click.option(
        "--plugin",
        multiple=True,
        metavar="FILE.py:FUNCTION",
        help="Take what a function of (p, q, l, n) yields: (s1, s2, s3) or (s1, s2, s3, (a, b, c)).",
    ),
)


def _timeout_option(use: str) -> options.Decorator:
    return click.option("--timeout", default=COVERAGE_SECONDS, show_default=True, metavar="SECONDS", help=use)


def _one_rule(reading: str | None, solver: Sequence[str], plugin: Sequence[str], **others: Any) -> dict[str, Any]:
    """Convert the flags that select a rule into keyword arguments for `crossval.coverage`.

    Raise `InputError` if `--solver` or `--plugin` is given more than once.
    """
    from crossval.api.rules import require_reading_applies

    if len(solver) > 1 or len(plugin) > 1:
        raise InputError("give one rule; `shares` compares several")
    chosen = {"solver": solver[0] if solver else None, "plugin": plugin[0] if plugin else None}
    if reading == "union":  # check here, because the API cannot distinguish an explicit "union" from its default
        require_reading_applies(reading, **chosen)
    return {"reading": reading or "union", **chosen, **others}


def _explained(explanations: list[Any]) -> dict[str, Any]:
    """Return the JSON fields that contain the results of `--explain`.

    The field "explanation" is the last result. If there are several results, the field "explanations" lists them all.
    """
    return {"explanation": explanations[-1]} | ({"explanations": explanations} if len(explanations) > 1 else {})


@click.command(context_settings=options.NUMBERS)
@options.values("P Q L N")
@reading_option
@_rule_options
@click.option(
    "--explain",
    multiple=True,
    metavar="X,Y,Z",
    help="Show this solution's witnesses, or why it has none; repeatable.",
)
@output_file("--graph", "the graph (.graphml .gexf .json .dot), a picture (.svg .png .pdf) or the explorer (.html)")
@click.option("--picture", metavar="triangle|graph", help="What a picture shows. [default: triangle]")
@_width_option
@click.option(
    "--witnesses",
    type=INTEGER,
    metavar="K",
    help="Keep K for a solution. [default: 3 in a graph, 10 in --explain]",
)
@click.option("--whole", is_flag=True, help="Put every ordered triple into the graph.")
@click.option("--valid-ids", is_flag=True, help="In GraphML, write node ids that its schema allows: 2_4_3 for 2,4,3.")
@click.option("--rounds", is_flag=True, help="Let the conjecture reuse found solutions, round by round.")
@click.option("--smallest-cover", is_flag=True, help="Find the fewest solutions whose triples cover as much.")
@_timeout_option("For --smallest-cover, and for --plugin.")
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
    """Show which triples give which solutions: by s1 - s2 + s3, or by another rule."""
    from crossval.api import conjecture as api
    from crossval.api.rules import one_rule, require_plugins_kept
    from crossval.cli import streams
    from crossval.conjecture.explanation import explanation
    from crossval.render import pictures
    from crossval.render.graph_formats import FORMATS
    from crossval.render.terminal import conjecture as terminal
    from crossval.render.words.conjecture import graph_advice, graph_contents

    instance, rule_arguments = options.read_three(words, "`coverage`"), _one_rule(**flags)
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
            written.append(f"It contains {graph_contents(made)}{graph_advice(made)}.")
            if as_json and graph_advice(made):
                complain(f"note: {path} contains {graph_contents(made)}{graph_advice(made)}", 0)
    if ".graphml" in formats and not valid_ids:
        complain(_INVALID_IDS, 0)

    if as_json:
        streams.print_json(document, streams.coverage_lists(found))
    else:
        emit(document, as_json, [*terminal.coverage(document, terminal.rows_to_print(found), found.rule), *written])


@click.command(context_settings=options.NUMBERS)
@options.values("P Q L")
@click.option("--max-n", type=INTEGER, required=True, metavar="N", help="The last n.")
@click.option("--min-n", type=INTEGER, default=1, show_default=True, metavar="M", help="The first n.")
@click.option("--step", type=INTEGER, default=1, show_default=True, metavar="K", help="Take every Kth n.")
@_reading_option(multiple=True)
@_rule_options
@click.option("--rounds", is_flag=True, help="Add the rule `rounds`: the conjecture may reuse found solutions.")
@_timeout_option("For a --plugin, on each n.")
@output_file("--csv", "a row for each n")
@output_file("--plot", "a plot of share against n (.png .svg .pdf)")
@_width_option
@options.as_json
def shares(
    words: Sequence[str], csv: list[Path], plot: list[Path], width: str | None, as_json: bool, **flags: Any
) -> int:
    """Show how much each rule covers as n varies. Give any rules at once; with none, the paper's four."""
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
