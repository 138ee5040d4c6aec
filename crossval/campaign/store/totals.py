"""The named queries that add up a run: tallies, times, and the sizes at which a solver was checked."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Literal, get_args

from crossval.campaign.store.database import Store
from crossval.campaign.store.rows import JOINED, LENGTH_DIGITS, STORED_FAULT, instance_of, integer_of, marks, sort_text
from crossval.documents import Verdict
from crossval.documents.engines import Fault
from crossval.documents.runs import Rates
from crossval.engines.through_pulp import through_pulp
from crossval.judging.verdicts import WRONG
from solvers.instance import Instance

_COMPARED = ("agree", *WRONG)
"""The verdicts on an answer that was held against the truth."""

Measure = Literal["n", "largest"]
"""A column of sizes: n, or the largest coefficient."""
MOST_DIGITS = 20
BY_FAMILY, BY_BAND, BY_DIGITS = "family", "band", "length(largest)"
BY_DIGITS_UP_TO_MOST = f"min({BY_DIGITS}, {MOST_DIGITS})"
"""The groupings of `failure_rates`. The digits are those of the largest coefficient."""


def _sort_key(decimal: str) -> str:
    """SQL for the `sort_text` of a number that is stored as decimal text."""
    return f"printf('%0{LENGTH_DIGITS}d', length({decimal})) || ({decimal})"


def _greatest(decimal: str) -> str:
    """SQL for the greatest of decimal texts."""
    return f"substr(max({_sort_key(decimal)}), {LENGTH_DIGITS + 1})"


def tallies(store: Store) -> Iterator[tuple[str, Verdict, int, float, float]]:
    """Each solver and verdict, with the number of such results, their seconds in all, and the longest."""
    return store.database.execute(
        "SELECT solver, verdict, count(*), sum(seconds), max(seconds) FROM results GROUP BY solver, verdict"
    )


@dataclass(frozen=True)
class Bases:
    """The instances, by what is certified of them."""

    instances: int
    different: int
    certified: int
    by_count_alone: int


def bases(store: Store) -> Bases:
    row = store.database.execute(
        """SELECT count(*) AS instances, count(DISTINCT size) AS different, count(basis) AS certified,
                  count(CASE basis WHEN 'count' THEN 1 END) AS by_count_alone
           FROM instances"""
    ).fetchone()
    return Bases(**row)


def solvers_judged(store: Store) -> set[str]:
    """Every name that has a result: the solvers under test, any that were called in and failed, and `expected`."""
    return {row["solver"] for row in store.database.execute("SELECT DISTINCT solver FROM results")}


def verdicts_of(store: Store, solver: str, numbers: range) -> set[Verdict]:
    rows = store.database.execute(
        "SELECT DISTINCT verdict FROM results WHERE number >= ? AND number < ? AND solver = ?",
        [numbers.start, numbers.stop, solver],
    )
    return {row["verdict"] for row in rows}


def seconds_of(store: Store, solver: str, numbers: range) -> tuple[float, float]:
    """The sum of its times on these instances, and the longest."""
    total, longest = store.database.execute(
        "SELECT total(seconds), max(seconds) FROM results WHERE number >= ? AND number < ? AND solver = ?",
        [numbers.start, numbers.stop, solver],
    ).fetchone()
    return total, longest


@dataclass(frozen=True)
class Skips:
    solver: str
    reason: str
    cause: str | None
    instances: int


def skips(store: Store, verdict: Literal["skipped", "unverified"] = "skipped") -> list[Skips]:
    """How often each solver was skipped, or left unverified, for each reason, the commonest first."""
    rows = store.database.execute(
        """SELECT solver, count(*) AS instances, detail, json_extract(detail, '$.cause') AS cause
           FROM results WHERE verdict = ?
           GROUP BY solver, json_extract(detail, '$.message') ORDER BY solver, instances DESC""",
        [verdict],
    )
    return [Skips(row["solver"], json.loads(row["detail"])["message"], row["cause"], row["instances"]) for row in rows]


@dataclass(frozen=True)
class CheckedSizes:
    """How many answers of one solver were held against the truth, and at which sizes."""

    lists: int = 0
    counts: int = 0
    answers: int = 0
    unrecorded: int = 0
    max_coefficient: int | None = None
    max_n: int | None = None
    max_count: int | None = None
    longest_list: int | None = None
    longest_returned: int | None = None
    with_a_solution: int = 0
    """The answers in which it listed or counted at least one."""


def checked_sizes(store: Store) -> dict[str, CheckedSizes]:
    """The sizes at which each solver was checked, by its name."""
    own_count = "CASE verdict WHEN 'agree' THEN count ELSE json_extract(detail, '$.count') END"
    # A wrong list may have more points than there are solutions.
    solutions_returned = f"min(CAST({own_count} AS INTEGER), CAST(coalesce(count, {own_count}) AS INTEGER))"
    rows = store.database.execute(
        f"""SELECT solver,
                   sum(checked IS 'list') AS lists,
                   sum(checked IS 'count') AS counts,
                   sum(checked IS 'answer') AS answers,
                   sum(checked IS NULL) AS unrecorded,
                   {_greatest("largest")} AS max_coefficient,
                   {_greatest("n")} AS max_n,
                   {_greatest("CASE WHEN checked IS NOT 'answer' THEN count END")} AS max_count,
                   {_greatest("CASE checked WHEN 'list' THEN count END")} AS longest_list,
                   max(CASE checked WHEN 'list' THEN {solutions_returned} END) AS longest_returned,
                   count(CASE WHEN CAST({own_count} AS INTEGER) > 0 THEN 1 END) AS with_a_solution
            FROM {JOINED} WHERE verdict IN ({marks(_COMPARED)}) GROUP BY solver""",
        _COMPARED,
    )
    return {
        row["solver"]: CheckedSizes(
            lists=row["lists"],
            counts=row["counts"],
            answers=row["answers"],
            unrecorded=row["unrecorded"],
            max_coefficient=integer_of(row["max_coefficient"]),
            max_n=integer_of(row["max_n"]),
            max_count=integer_of(row["max_count"]),
            longest_list=integer_of(row["longest_list"]),
            longest_returned=row["longest_returned"],
            with_a_solution=row["with_a_solution"],
        )
        for row in rows
    }


@dataclass(frozen=True)
class Notes:
    """How many of a solver's answers carry a warning, or had text ignored, and the first such text."""

    answers: int = 0
    first: str = ""


def notes(store: Store, field: Literal["ignored", "warning"]) -> dict[str, Notes]:
    """By solver, the answers that were held against the truth and have this field."""
    # With min(), SQLite takes `detail` from the row that holds the minimum.
    rows = store.database.execute(
        f"""SELECT solver, count(*) AS answers, min(number), detail FROM results
            WHERE verdict IN ({marks(_COMPARED)}) AND json_extract(detail, ?) != '' GROUP BY solver""",
        [*_COMPARED, f"$.{field}"],
    )
    return {row["solver"]: Notes(row["answers"], json.loads(row["detail"])[field]) for row in rows}


def frequencies(store: Store, solver: str, field: Literal["cause", "sentinel"]) -> dict[str, int]:
    """How many of the solver's results have each value of this field."""
    rows = store.database.execute(
        """SELECT json_extract(detail, ?) AS value, count(*) AS results FROM results
           WHERE solver = ? AND value != '' GROUP BY value""",
        [f"$.{field}", solver],
    )
    return {row["value"]: row["results"] for row in rows}


@dataclass(frozen=True)
class RightBelow:
    """How one measure of size parts a solver's right answers from its failures."""

    largest: int | None
    """The largest size of a right answer that is below every failure."""
    right_beyond: int
    """The number of right answers that are not below every failure."""


def right_below(
    store: Store, solver: str, right: Sequence[Verdict], measure: Measure, also_failing: Sequence[int]
) -> RightBelow:
    """Part the solver's right answers from its failures by one measure of size.

    `right` names the verdicts that keep its promise. `also_failing` are sizes of failures outside the run.
    """
    not_failing = [*right, "skipped", "unverified"]
    (first_failing,) = store.database.execute(
        f"SELECT min({_sort_key(measure)}) FROM {JOINED} WHERE solver = ? AND verdict NOT IN ({marks(not_failing)})",
        [solver, *not_failing],
    ).fetchone()
    keys = [sort_text(size) for size in also_failing]
    if first_failing is not None:
        keys.append(first_failing)
    if not keys:
        return RightBelow(None, 0)
    row = store.database.execute(
        f"""WITH sizes AS (
                SELECT {measure} AS value, {_sort_key(measure)} < ? AS is_below
                FROM {JOINED} WHERE solver = ? AND verdict IN ({marks(right)})
            )
            SELECT {_greatest("CASE WHEN is_below THEN value END")} AS largest,
                   count(CASE WHEN NOT is_below THEN 1 END) AS right_beyond
            FROM sizes""",
        [min(keys), solver, *right],
    ).fetchone()
    return RightBelow(integer_of(row["largest"]), row["right_beyond"])


@dataclass(frozen=True)
class Reached:
    """How many solutions of one equation each sound solver gave. Where it was asked twice, its worse answer counts."""

    instance: Instance
    band: int
    solutions: int
    reached: dict[str, int]
    listed: dict[str, int]
    """How often its answer was held against the list of them all."""


def reached_by_equation(store: Store, solvers: Sequence[str]) -> Iterator[Reached]:
    """Each distinct equation with a certified count on which one of these solvers kept its promise."""
    rows = store.database.execute(
        f"""SELECT size, coefficients, n, band, count, solver, sum(basis = 'solutions') AS listed,
                   min(CASE verdict WHEN 'missing' THEN {_sort_key("json_extract(detail, '$.count')")} END) AS fewest
            FROM {JOINED} WHERE solver IN ({marks(solvers)}) AND verdict IN ('agree', 'missing') AND count IS NOT NULL
            GROUP BY size, solver ORDER BY size""",
        solvers,
    )
    for _, of_one_equation in groupby(rows, key=lambda row: row["size"]):
        group = list(of_one_equation)
        reached = {
            row["solver"]: int(row["fewest"][LENGTH_DIGITS:] if row["fewest"] else row["count"]) for row in group
        }
        listed = {row["solver"]: row["listed"] for row in group}
        yield Reached(instance_of(group[0]), group[0]["band"], int(group[0]["count"]), reached, listed)


def failure_rates(store: Store, grouping: str, distinct: bool = False) -> dict[Any, Rates]:
    """The rates in each group of instances, in ascending order. With `distinct`, an equation counts only once."""
    once = "DISTINCT" if distinct else ""
    rows = store.database.execute(
        f"""SELECT {grouping} AS part, solver, count({once} size) AS judged,
                   count({once} CASE WHEN verdict != 'agree' THEN size END) AS failed,
                   count({once} CASE WHEN fault = 'engine' THEN size END) AS engine,
                   count({once} CASE WHEN fault = 'pulp' THEN size END) AS pulp,
                   count({once} CASE WHEN verdict != 'agree' AND fault IN ('', 'untried') THEN size END) AS untried
            FROM (SELECT *, {STORED_FAULT} AS fault FROM {JOINED} WHERE verdict IN ('error', {marks(_COMPARED)}))
            GROUP BY part, solver ORDER BY part""",
        _COMPARED,
    )
    found: dict[Any, Rates] = {}
    for row in rows:
        fields = ["judged", "failed"]
        if through_pulp(row["solver"]):  # the rates that count repeats have always left out a fault that is absent
            fields += [fault for fault in get_args(Fault) if row[fault] or distinct]
        found.setdefault(row["part"], {})[row["solver"]] = {field: row[field] for field in fields}
    return found
