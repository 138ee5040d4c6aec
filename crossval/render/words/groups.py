"""The rows of a table of solvers, grouped by whose method each is."""

from collections.abc import Collection, Iterable

from crossval.documents import Summary
from crossval.selection.spec import ENGINE, EXPECTED
from solvers import registry
from solvers.interface import Solver

TITLES = {
    "user": "Your solvers",
    "input": "The counts in your file",
    "engine": "Engines, through PuLP",
    "paper-exact": "The paper's exact methods",
    "paper-combination": "The paper's combination methods",
    "repair": "crossval's repair of the conjecture",
    "independent": "Independent solvers",
}
"""By origin, in the order of the groups."""

Groups = dict[str, dict[str, str]]
"""By title, each solver's name with its place in the paper."""


def own_solvers(summary: Summary) -> list[str]:
    """The names of those that are not built in."""
    return [solver["name"] for solver in summary["settings"]["entrants"] if solver["kind"] != "built-in"]


def built_in(names: Iterable[str], own: Collection[str] = ()) -> dict[str, Solver]:
    """The built-in solvers among these. In an old run, one of the user's `own` may have a name that is ours today."""
    return {name: registry.load(name) for name in names if name in registry.NAMES and name not in own}


def methods_of(summary: Summary) -> dict[str, Solver]:
    return built_in(summary["solvers"], own_solvers(summary))


def origin_of(name: str, methods: Collection[str]) -> str:
    """Return the key in `TITLES` of the solver's group. `methods` names the built-in solvers."""
    if name in methods:
        return registry.load(name).origin
    if name == EXPECTED:
        return "input"
    return "engine" if name.startswith(ENGINE) else "user"


def grouped(names: Collection[str], own: Collection[str] = ()) -> Groups:
    """The groups that have a member.

    >>> grouped(["partition-sum", "mine"])
    {'Your solvers': {'mine': ''}, "The paper's exact methods": {'partition-sum': 'Theorem 2.1'}}
    """
    methods = built_in(names, own)
    groups: Groups = {origin: {} for origin in TITLES}
    for name in names:
        groups[origin_of(name, methods)][name] = methods[name].place if name in methods else ""
    return {TITLES[origin]: members for origin, members in groups.items() if members}
