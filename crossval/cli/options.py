"""The click arguments and flags that several commands share."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from crossval.assumptions import ASSUMPTIONS
from crossval.cli.console import complain
from crossval.inputs.notation import read_typed, split_list
from crossval.inputs.numbers import integer
from crossval.limits import MEMORY_MB, TIMEOUT
from crossval.question import QUESTIONS
from crossval.render.files import require_outputs
from crossval.render.words.numbers import equation, some
from solvers.instance import Instance

Decorator = Callable[[Any], Any]

SHOWN_TERMS = 30
NUMBERS = {"ignore_unknown_options": True}
"""The click context settings for a command that takes numbers as arguments.

With these settings, click passes a word such as -5 to the command instead of rejecting it as an unknown flag. The
command can then say which value must not be negative.
"""


class _GroupedOption(click.Option):
    def __init__(self, *names: Any, heading: str, **settings: Any) -> None:
        super().__init__(*names, **settings)
        self.heading = heading


def under(heading: str) -> Callable[..., Decorator]:
    """Return a decorator factory that works like `click.option`, but lists its flag under `heading` in `--help`."""
    return partial(click.option, cls=_GroupedOption, heading=heading)


class GroupedCommand(click.Command):
    """A click command whose `--help` groups the flags under headings. Flags without a heading go under "Output"."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        by_heading: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                by_heading.setdefault(getattr(parameter, "heading", "Output"), []).append(record)
        for heading, records in by_heading.items():
            with formatter.section(heading):
                formatter.write_dl(records)


class _Integer(click.ParamType):  # type: ignore[type-arg,unused-ignore]
    name = "integer"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        return integer(param.opts[0] if param else "the value", str(value), typed=True)  # a default arrives as an int


INTEGER = _Integer()


def _looks_like_a_flag(word: str) -> bool:
    """Return True for words such as `--jsno` and `-v`, but False for values such as `-5` and `-x+y=3`."""
    if word.startswith("--"):
        return word.lstrip("-")[:1].isalpha()
    return len(word) == 2 and word[0] == "-" and word[1].isalpha()


def _no_flags(context: click.Context, _: click.Parameter, words: Sequence[str]) -> Sequence[str]:
    for word in words:
        if _looks_like_a_flag(word):
            raise click.NoSuchOption(word, ctx=context)
    return words


def values(metavar: str) -> Decorator:
    return click.argument("words", nargs=-1, metavar=metavar, callback=_no_flags)


def output_file(flag: str, what: str) -> Decorator:
    """Return a repeatable click option called `flag` that names a file to write. `what` describes the file in the help.

    The command receives a list of paths, and must write each of them. The option raises `InputError` before the command
    starts if a file cannot be written, or if another output flag names the same file.
    """

    def check(context: click.Context, _: click.Parameter, names: Sequence[str]) -> list[Path]:
        files = list(dict.fromkeys(map(Path, names)))
        context.meta.setdefault("outputs", []).extend(files)
        require_outputs(context.meta["outputs"])
        return files

    return click.option(flag, metavar="FILE", multiple=True, callback=check, help=f"Also write {what}; repeatable.")


def note_overridden(command: click.Command, parent: click.Context, words: list[str]) -> None:
    """Print a note for each flag in `words` that takes one value but is repeated. click uses only the last value."""
    context = click.Context(command, parent, **command.context_settings)
    last_values, _, given = command.make_parser(context).parse_args(list(words))
    for flag in dict.fromkeys(given):
        if isinstance(flag, click.Option) and not (flag.multiple or flag.is_flag) and given.count(flag) > 1:
            name, value = flag.opts[0], last_values[str(flag.name)]
            complain(f"note: {name} takes one value but is given {given.count(flag)} times; only {value!r} is used", 0)


def together(*decorators: Decorator) -> Decorator:
    def apply(function: Any) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def read(words: Sequence[str]) -> Instance:
    """Parse the command-line arguments `words`, such as ["6", "9", "20", "84"], and return the equation that they give.

    Most equations have three variables, so any other number may mean that the user left out or added a value. In that
    case, a note on stderr shows how the arguments were parsed.
    """
    found = read_typed(words).instance
    if found.k != 3:
        shown = equation(found) if found.k <= SHOWN_TERMS else f"{some(found.coefficients, 3)} with n = {found.n}"
        complain(f"note: read as {shown}, in {found.k} variables", 0)
    return found


def read_integers(text: str | None, what: str) -> list[int] | None:
    """Parse a flag's value `text`, such as "6,9,20", as a list of integers. Return None if the flag was not given.

    `what` describes one of the integers for an error message, for example "a coefficient".
    """
    return None if text is None else [integer(what, word, typed=True) for word in split_list(text)]


instance = values("A1 A2 ... N")
as_json = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON document.")

_solver_option = under("Solvers to test")
_program_option = under("Input and output of a --command program")
_terms_option = under("What your solver answers")
_limit_option = under("Limits and workers")

own_solvers = together(
    _solver_option(
        "--plugin",
        "plugins",
        multiple=True,
        metavar="FILE.py:FUNCTION",
        help="Test a Python function of (p, q, l, n), or a call of one, such as 'FILE.py:f(coefficients, n)'.",
    ),
    _solver_option("--command", metavar="'PROGRAM {p} {q} {l} {n}'", help="Test this program. No shell is used."),
    _program_option(
        "--stdin", metavar="TEMPLATE", help="The program's stdin for each instance. [default: {coefficients} {n}]"
    ),
    _program_option(
        "--keep-alive", is_flag=True, help="Start the program once. It must print `end` after each answer."
    ),
    _program_option("--ignore", multiple=True, metavar="REGEX", help="Ignore matching output lines; repeatable."),
    _program_option(
        "--read",
        multiple=True,
        metavar="TEMPLATE",
        help="A template for the output line that contains the answer, such as 'Case {}: {count}'; repeatable.",
    ),
)

_QUESTION_HELP = "; ".join(f"{name} = {kind.gives}" for name, kind in QUESTIONS.items())
_ASSUMPTION_HELP = "; ".join(f"{assumption.words} ({name})" for name, assumption in ASSUMPTIONS.items())

solvers_under_test = together(
    _solver_option(
        "--solver",
        "solvers",
        multiple=True,
        metavar="NAME",
        help="Test a solver from `crossval solvers`, or pulp:NAME for an ILP engine; repeatable. [default: all]",
    ),
    own_solvers,
    _terms_option(
        "--question",
        metavar="|".join(QUESTIONS),
        help=f"What your solver returns: {_QUESTION_HELP}. [default: all]",
    ),
    _terms_option("--coin-lists", is_flag=True, help="Your solver writes a solution as its coins, such as 6+9+20."),
    _terms_option("--modulo", type=INTEGER, metavar="M", help="Your solver counts modulo M, such as 10^9+7."),
    _terms_option(
        "--assume",
        multiple=True,
        metavar="WHAT",
        help=f"Test only the instances that meet this condition: {_ASSUMPTION_HELP}. Repeatable.",
    ),
    _terms_option("--sound", is_flag=True, help="Your solver may miss solutions, but must return no wrong one."),
    _limit_option("--timeout", type=float, metavar="SECONDS", help=f"Time limit per answer. [default: {TIMEOUT:g}]"),
    _limit_option("--memory-limit", type=INTEGER, metavar="MB", help=f"Limit per solver. [default: {MEMORY_MB}]"),
    _terms_option("--strict", is_flag=True, help="Exit with code 1 even if a sound solver only misses solutions."),
)

workers = together(
    _limit_option("--jobs", type=INTEGER, metavar="J", help="Run J jobs in parallel. [default: all cores]"),
    _limit_option("--scheduler", metavar="ADDRESS", help="Run the jobs on the Dask cluster at this address."),
)
