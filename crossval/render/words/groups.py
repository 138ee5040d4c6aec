"""Group the solvers in a table by their origin, such as the user, the paper, or crossval's independent methods."""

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
"""The heading of each group of solvers, keyed by the solvers' origin. Tables show the groups in this order."""

Groups = dict[str, dict[str, str]]
"""Solvers in groups, in the form {group heading: {solver name: label}}.

An example is {"The paper's exact methods": {"partition-sum": "Theorem 2.1"}}. For a method from the paper, the label
says where the paper states it. For another built-in solver, the label names its technique. For a user's solver, the
label is "".
"""


def own_solvers(summary: Summary) -> list[str]:
    """Return the names of the run's solvers that are not built in, such as the user's plug-ins and programs."""
    return [solver["name"] for solver in summary["settings"]["entrants"] if solver["kind"] != "built-in"]


def built_in(names: Iterable[str], own: Collection[str] = ()) -> dict[str, Solver]:
    """Return the `Solver` object of each built-in solver in `names`, keyed by name.

    Names in `own` belong to the user's solvers and are left out. This matters for a run stored by an earlier release,
    in which a user's solver may have a name that a built-in solver has today.
    """
    return {name: registry.load(name) for name in names if name in registry.NAMES and name not in own}


def methods_of(summary: Summary) -> dict[str, Solver]:
    """Return the `Solver` object of each built-in solver of the run, keyed by name."""
    return built_in(summary["solvers"], own_solvers(summary))


def origin_of(name: str, methods: Collection[str]) -> str:
    """Return the key in `TITLES` of the group that the solver called `name` belongs to.

    `methods` contains the names of the solvers that are built in.
    """
    if name in methods:
        return registry.load(name).origin
    if name == EXPECTED:
        return "input"
    return "engine" if name.startswith(ENGINE) else "user"


def grouped(names: Collection[str], own: Collection[str] = ()) -> Groups:
    """Sort the solvers in `names` into groups by their origin, and return the groups that are not empty.

    Names in `own` are treated as the user's solvers, even if a built-in solver has the same name.

    >>> grouped(["partition-sum", "mine"])
    {'Your solvers': {'mine': ''}, "The paper's exact methods": {'partition-sum': 'Theorem 2.1'}}
    """
    methods = built_in(names, own)
    groups: Groups = {origin: {} for origin in TITLES}
    for name in names:
        groups[origin_of(name, methods)][name] = methods[name].place if name in methods else ""
    return {TITLES[origin]: members for origin, members in groups.items() if members}
