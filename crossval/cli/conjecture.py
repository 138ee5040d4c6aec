"""Commands on the paper's conjecture: coverage, exceptions, census, audit."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

import crossval
from crossval.cli import options
from crossval.cli.console import complain, emit, progress_bar
from crossval.cli.options import INTEGER
from crossval.inputs.notation import read_triple
from crossval.inputs.numbers import integer
from crossval.limits import MAX_JUDGED
from crossval.render.files import require_writable, write_text
from solvers.instance import InputError

_INVALID_IDS = (
    "note: the GraphML schema allows no node id such as 2,4,3, so a strict reader such as JGraphT refuses this file; "
    "add --valid-ids for 2_4_3"
)
_reading = click.option(
    "--reading",
    type=click.Choice(["union", "faces"]),
    default="union",
    show_default=True,
    help="s1, s2, s3 from any face, as in the paper's examples; or s_i from face i, as its formula is printed.",
)


def _file(flag: str, what: str) -> options.Decorator:
    """A flag that names a file to write. A file that cannot be written is refused before any work is done."""

    def check(_context: click.Context, _parameter: click.Parameter, name: str | None) -> Path | None:
        if name is None:
            return None
        require_writable(Path(name))
        return Path(name)

    return click.option(flag, metavar="FILE", callback=check, help=f"Also write {what}.")


@click.command(context_settings=options.NUMBERS)
@options.values("P Q L N")
@_reading
@click.option("--explain", metavar="X,Y,Z", help="Write out this solution's witnesses, or why it has none.")
@_file("--graph", "the graph (.graphml .gexf .json .dot), a picture (.svg .png .pdf) or the explorer (.html)")
@click.option(
    "--witnesses",
    type=INTEGER,
    metavar="K",
    help="Keep K for a solution. [default: 3 in a graph, 10 in --explain]",
)
@click.option("--whole", is_flag=True, help="Put every ordered triple into the graph.")
@click.option("--valid-ids", is_flag=True, help="In GraphML, write node ids that its schema allows: 2_4_3 for 2,4,3.")
@click.option("--rounds", is_flag=True, help="Let found solutions be reused, round by round.")
@click.option("--smallest-cover", is_flag=True, help="Find the fewest boundary solutions that cover as much.")
@click.option("--timeout", type=float, default=20, show_default=True, metavar="SECONDS", help="For --smallest-cover.")
@options.as_json
def coverage(
    words: Sequence[str],
    reading: str,
    explain: str | None,
    graph: Path | None,
    witnesses: int | None,
    whole: bool,
    valid_ids: bool,
    rounds: bool,
    smallest_cover: bool,
    timeout: float,
    as_json: bool,
) -> None:
    """Show which solutions are s1 - s2 + s3, and from which triples."""
    from crossval.api.conjecture import KEPT_WITNESSES, SHOWN, checked_format
    from crossval.cli import streams
    from crossval.render.terminal import conjecture as terminal

    instance = options.read_three(words, "`coverage`")
    graph_format = checked_format(graph) if graph else None
    if not graph and (whole or valid_ids):
        raise InputError(f"{'--whole' if whole else '--valid-ids'} goes with --graph")

    explanation = None
    if explain is not None:
        show = SHOWN if witnesses is None else witnesses
        explanation = crossval.explain(*instance.triple, instance.n, read_triple(explain), reading=reading, show=show)
        total = crossval.count(*instance)
        json_lists_solutions = as_json and total <= MAX_JUDGED
        if not (graph or rounds or smallest_cover or json_lists_solutions):
            # No other solution is listed, so that this works at any size.
            head = {"instance": list(instance), "reading": reading, "count": total}
            unlisted = {"covered": None, "uncovered": None, "solutions": None}
            emit({**head, **unlisted, "explanation": explanation}, as_json, terminal.explanation(explanation))
            return

    found = crossval.coverage(*instance, reading=reading)
    document = found.summary()
    if explanation:
        document["explanation"] = explanation
    if rounds:
        document["reuse"] = found.rounds()
    if smallest_cover:
        document["smallest_cover"] = found.smallest_cover(timeout)
    if graph:
        found.write(graph, KEPT_WITNESSES if witnesses is None else witnesses, whole, valid_ids=valid_ids)
    if graph_format == ".graphml" and not valid_ids:
        complain(_INVALID_IDS, 0)

    if as_json:
        streams.print_json(document, streams.coverage_lists(found))
    else:
        written = [f"Wrote {graph}"] if graph else []
        emit(document, as_json, [*terminal.coverage(found, document), *written])


@click.command(context_settings=options.NUMBERS)
@options.values("P Q L")
@_reading
@_file("--html", "a page with a strip of the failing n")
@options.as_json
def exceptions(words: Sequence[str], reading: str, html: Path | None, as_json: bool) -> int:
    """Decide the conjecture for every n."""
    from crossval.api.conjecture import lazy_exceptions
    from crossval.cli import streams
    from crossval.render.terminal import conjecture as terminal

    if len(words) != 3:
        raise InputError(f"give the three coefficients P Q L; got {len(words)} value(s)")
    p, q, l = (integer(name, word, typed=True) for name, word in zip("pql", words, strict=True))
    found = lazy_exceptions(p, q, l, reading)
    if html:
        from crossval.render.all_n_pages import exceptions_page

        write_text(html, exceptions_page(found))
    if as_json:
        streams.print_json(*streams.exception_lists(found))
        return 0
    return emit(found, as_json, terminal.exceptions(found))


@click.command()
@click.option("--max-coefficient", type=INTEGER, required=True, metavar="C", help="Take all p < q < l <= C with gcd 1.")
@click.option("--max-n", type=INTEGER, metavar="M", help="Take 0 <= n <= M. [default: all n]")
@click.option("--sample", type=INTEGER, default=200, show_default=True, metavar="K", help="Verdicts to re-check.")
@click.option("--seed", type=INTEGER, default=0, show_default=True, metavar="S", help="For the sample.")
@options.workers
@_file("--csv", "a row for each triple")
@_file("--html", "a page with a map over the coefficients")
@_file("--markdown", "the summary as Markdown")
@options.as_json
def census(csv: Path | None, html: Path | None, markdown: Path | None, as_json: bool, **flags: Any) -> int:
    """Survey the conjecture (union reading) over all small coefficients."""
    from crossval.render.all_n_pages import census_page
    from crossval.render.exports import write_census
    from crossval.render.jinja import render
    from crossval.render.terminal import conjecture as terminal

    with progress_bar() as progress:
        found = crossval.census(**flags, progress=progress)
    if csv:
        write_census(found, csv)
    if html:
        write_text(html, census_page(found))
    if markdown:
        write_text(markdown, render("census.md", census=found))
    return emit(found, as_json, terminal.census(found))


@click.command()
@click.option("--all", "every_entry", is_flag=True, help="Also print every entry, with its evidence.")
@_file("--markdown", "the audit as Markdown")
@options.as_json
def audit(every_entry: bool, markdown: Path | None, as_json: bool) -> int:
    """Check the paper's statements, as printed, against the independent solvers."""
    from crossval.render.jinja import render
    from crossval.render.terminal import audit as terminal_audit

    with progress_bar() as progress:
        found = crossval.audit(progress=progress)
    if markdown:
        write_text(markdown, render("audit.md", audit=found))
    lines = list(terminal_audit.audit(found))
    if every_entry:
        lines += terminal_audit.entries(found)
    return emit(found, as_json, lines)


COMMANDS = (coverage, exceptions, census, audit)
