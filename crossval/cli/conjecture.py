"""The commands that check the paper as a whole: exceptions, census and audit."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

import crossval
from crossval.cli import options
from crossval.cli.console import emit, progress_bar
from crossval.cli.coverage import coverage, read_coefficients, reading_option, shares
from crossval.cli.options import INTEGER, output_file
from crossval.render.files import write_text


@click.command(context_settings=options.NUMBERS)
@options.values("P Q L")
@reading_option()
@output_file("--html", "an HTML page that plots the values of n that fail")
@options.as_json
def exceptions(words: Sequence[str], reading: str | None, html: list[Path], as_json: bool) -> int:
    """Find every n for which the paper's conjecture fails.

    P, Q and L are the coefficients. The conjecture fails for n if some solution is not s1 - s2 + s3 for any three
    boundary solutions, which are solutions with a zero coordinate.
    """
    from crossval.api.conjecture import lazy_exceptions
    from crossval.cli import streams
    from crossval.render.terminal import conjecture as terminal

    found = lazy_exceptions(*read_coefficients(words), reading or "union")
    for path in html:
        from crossval.render.all_n_pages import exceptions_page

        write_text(path, exceptions_page(found))
    if as_json:
        streams.print_json(*streams.exception_lists(found))
        return 0
    return emit(found, as_json, terminal.exceptions(found))


@click.command()
@click.option("--max-coefficient", type=INTEGER, required=True, metavar="C", help="Test all p < q < l <= C with gcd 1.")
@click.option("--max-n", type=INTEGER, metavar="M", help="Test only 0 <= n <= M. [default: all n]")
@click.option("--sample", type=INTEGER, default=200, show_default=True, metavar="K", help="Re-check K results.")
@click.option("--seed", type=INTEGER, default=0, show_default=True, metavar="S", help="The random seed for --sample.")
@options.workers
@output_file("--csv", "a CSV row for each (p, q, l)")
@output_file("--html", "an HTML page with a map of the results by coefficients")
@output_file("--markdown", "the summary as Markdown")
@options.as_json
def census(csv: list[Path], html: list[Path], markdown: list[Path], as_json: bool, **flags: Any) -> int:
    """Decide the paper's conjecture for all small coefficients.

    The conjecture is taken in its union reading, in which s1, s2 and s3 may be any solutions with a zero coordinate. A
    random sample of the results is re-checked with CP-SAT and a plain search.
    """
    from crossval.render.all_n_pages import census_page
    from crossval.render.exports import write_census
    from crossval.render.jinja import render
    from crossval.render.terminal import conjecture as terminal

    with progress_bar() as progress:
        found = crossval.census(**flags, progress=progress)
    for path in csv:
        write_census(found, path)
    for path in html:
        write_text(path, census_page(found))
    for path in markdown:
        write_text(path, render("census.md", census=found))
    return emit(found, as_json, terminal.census(found))


@click.command()
@click.option("--all", "every_entry", is_flag=True, help="Also print every checked statement, with its evidence.")
@output_file("--markdown", "the audit as Markdown")
@options.as_json
def audit(every_entry: bool, markdown: list[Path], as_json: bool) -> int:
    """Check the paper's statements against the independent solvers.

    The output says which statements are right, which are false, and which contain a misprint.
    """
    from crossval.render.jinja import render
    from crossval.render.terminal import audit as terminal_audit

    with progress_bar() as progress:
        found = crossval.audit(progress=progress)
    for path in markdown:
        write_text(path, render("audit.md", audit=found))
    entries = terminal_audit.entries(found) if every_entry else ()
    return emit(found, as_json, [*terminal_audit.audit(found), *entries])


COMMANDS = (coverage, shares, exceptions, census, audit)
