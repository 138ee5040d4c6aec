"""Provide `shares`, the public call that counts how many solutions each combination rule covers as n varies."""

import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast

from crossval import limits
from crossval.api.rules import Weights, by_plugins, by_solver, by_weights, different_weights
from crossval.conjecture.boundary import checked_reading
from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.rules import PAPERS_RULES
from crossval.conjecture.rules.rule import Rule
from crossval.documents import SharesDocument, SharesRow
from crossval.execution.pool import Progress, silent
from crossval.render import pictures
from crossval.render.exports import write_shares
from crossval.render.files import checked_format
from crossval.render.terminal import conjecture as terminal
from crossval.selection.choosing import Plugin
from solvers.counting import count_within
from solvers.instance import InputError, Instance, Triple, checked, whole_number
from solvers.listing import arrays


class Shares(dict[str, Any]):
    """The result of `shares`: a dictionary with the keys `coefficients` and `rows`. A notebook shows it as a plot."""

    def write(self, file: str | os.PathLike[str], *, width: str | None = None) -> None:
        """Write the rows to a CSV file, or plot the fraction of the solutions that each rule covers against n.

        A rule covers the solutions that it builds from triples of solutions, and the solutions with a zero coordinate.

        Parameters
        ----------
        file : str or path
            The extension chooses what is written: the rows (.csv) or the plot (.png .svg .pdf).
        width : str
            Make the plot a figure for a paper, exactly this wide and without a title. Give 6 cm to 50 cm, as in
            "12cm", "85mm", "3.4in" or "246pt". The unit pt is TeX's, 1/72.27 in.
        """
        path, document = Path(file), cast(SharesDocument, self)
        points = pictures.checked_request([path], width)
        if checked_format(path, (".csv", *pictures.EXTENSIONS)) == ".csv":
            write_shares(document, path)
        else:
            pictures.save(document, path, points)

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        document = cast(SharesDocument, self)
        return {"text/plain": "\n".join(terminal.shares(document)), "image/png": pictures.for_notebook(document)}


def _counts(coefficients: Triple, min_n: int, max_n: int, step: int, rounds: bool) -> dict[Instance, int]:
    """Return {instance: number of solutions} for each n from `min_n` to `max_n`, in steps of `step`.

    Raise `InputError` if the range is empty or would be too much work. Counting is fast, so this error comes before the
    slow work starts.
    """
    if min_n > max_n:
        raise InputError(f"n starts at {min_n}, so --max-n must be at least that, not {max_n}")
    narrow = "narrow the range, or give --step"
    if (max_n - min_n) // step >= limits.MAX_SHARES_VALUES:
        raise InputError(f"`shares` takes at most {limits.MAX_SHARES_VALUES:,} values of n; {narrow}")
    # Applying s1 − s2 + s3 repeatedly (`rounds`) is slower, so it allows fewer solutions for each n.
    most, command = (limits.MAX_ROUNDS_SOLUTIONS, "shares --rounds") if rounds else (limits.MAX_COVERAGE, "shares")
    counts, total = {}, 0
    for n in range(min_n, max_n + 1, step):
        instance = Instance(*coefficients, n)
        counts[instance] = count_within(instance, most, f"one n of `{command}` may have", "lower --max-n")
        total += counts[instance]
        if total > limits.MAX_SHARES_SOLUTIONS:
            limit = f"`shares` takes at most {limits.MAX_SHARES_SOLUTIONS:,} solutions in all"
            raise InputError(f"{limit}, and exceeds that at n = {n}; {narrow}")
    return counts


def _row(instance: Instance, count: int, rules: dict[str, Rule], rounds: bool) -> SharesRow:
    solutions = arrays.array(instance, count)
    covered = {name: CoverageTable(rule, solutions).covered for name, rule in rules.items()}
    if rounds:
        # Later rounds combine any three solutions, so both readings of the first round reach the same set.
        covered["rounds"] = CoverageTable(by_solver("combine-union")(instance), solutions).rounds()["reached"][-1]
    return {"n": instance.n, "count": count, "covered": covered}


def _one_or_more(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, list | tuple) else [given]


def shares(
    p: int,
    q: int,
    l: int,
    *,
    max_n: int,
    min_n: int = 1,
    step: int = 1,
    reading: str | Sequence[str] | None = None,
    weights: Weights | None = None,
    solver: str | Sequence[str] | None = None,
    plugin: Plugin | Sequence[Plugin] | None = None,
    rounds: bool = False,
    timeout: float = limits.COVERAGE_SECONDS,
    progress: Progress = silent,
) -> Shares:
    """For each n in a range, count how many solutions of p·x + q·y + l·z = n each rule covers.

    A rule combines three solutions into another. A solution is covered if the rule produces it, or if it has a zero
    coordinate. By default, four rules from the paper are compared: two versions of the conjecture s1 − s2 + s3, the
    procedure of Steps 1 to 4, and Proposition 3.2. One version (the union reading) allows any three solutions with a
    zero coordinate. The other (the strict reading) requires x = 0 in s1, y = 0 in s2, and z = 0 in s3.

    Parameters
    ----------
    p, q, l : int
        The coefficients.
    max_n, min_n, step : int
        The range of n, which includes both ends.
    reading : {"union", "strict"}, or a list of both
        The reading in which `weights` are applied, which is the union reading by default. Without `weights`, this
        argument chooses the conjecture in the given reading as a rule, in place of the four default rules.
        The strict reading may also be given as "faces".
    weights, solver, plugin
        These choose rules as in `coverage`, but several may be given at once. All `weights` together form one rule.
    rounds : bool
        Add the rule "rounds", which covers what the conjecture reaches if it may reuse the solutions that it has
        found, in any number of rounds. Each n may then have up to 50,000 solutions.
    timeout : float
        The time limit for a plug-in on each n, in seconds.
    progress
        A callback that receives the name of the stage, the number of items done, and the total number of items.

    Returns
    -------
    Shares
        A dictionary with `coefficients` and `rows`. Its method `write` makes a CSV file or a plot.

    Examples
    --------
    >>> import crossval
    >>> crossval.shares(5, 7, 11, min_n=120, max_n=120, solver=["combine-union", "four-step"])["rows"]
    [{'n': 120, 'count': 23, 'covered': {'combine-union': 20, 'four-step': 10}}]
    """
    coefficients = checked(p, q, l, 0).triple
    n_range = whole_number("--min-n", min_n, 0), whole_number("--max-n", max_n, 0), whole_number("--step", step, 1)
    limits.checked_seconds(timeout)
    found = Shares(coefficients=list(coefficients), rows=[])
    names, plugins = _one_or_more(solver), _one_or_more(plugin)
    readings = list(dict.fromkeys(map(checked_reading, _one_or_more(reading))))
    if weights is None:
        names = [*(f"combine-{each}" for each in readings), *names]
        if not names and not plugins:
            names = list(PAPERS_RULES)
    rules = dict(zip(names, list(map(by_solver, names)), strict=True))
    if weights is not None:
        found.update(weights=list(map(list, different_weights(weights))), reading=readings[-1] if readings else "union")
        rules |= {f"weights-{each}": by_weights(found["weights"], each) for each in readings[:-1]}
        rules["weights"] = by_weights(found["weights"], found["reading"])
    if rounds:
        found["rounds"] = True
    counts = _counts(coefficients, *n_range, rounds)
    starting_points: Counter[str] = Counter()
    with by_plugins(plugins, timeout) as users_rules:
        if taken := users_rules.keys() & {"n", "count", *rules, *(["rounds"] if rounds else [])}:
            raise InputError(f"the name {min(taken)!r} is taken by another column; rename the function")
        for instance, count in counts.items():
            progress("values of n", len(found["rows"]), len(counts))
            applied = {name: rule_for(instance) for name, rule_for in (rules | users_rules).items()}
            found["rows"].append(_row(instance, count, applied, rounds))
            starting_points += Counter({name: rule.own_starting_points for name, rule in applied.items()})
    if starting_points:
        found["own_starting_points"] = dict(starting_points)
    return found
