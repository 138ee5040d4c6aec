"""Aggregate queries on a run's store: counts of verdicts, times, and the sizes at which each solver was checked."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Literal, cast, get_args

from crossval.campaign.store.database import Store
from crossval.campaign.store.rows import JOINED, LENGTH_DIGITS, STORED_FAULT, instance_of, integer_of, marks, sort_text
from crossval.documents import Verdict
from crossval.documents.engines import Fault
from crossval.documents.runs import AgainstCpsat, CheckedSizes, Rates
from crossval.engines.through_pulp import through_pulp
from crossval.judging.verdicts import VERDICTS, WRONG
from solvers.instance import Instance

_COMPARED = ("agree", *WRONG)
"""The verdicts that mean that a solver's answer was compared with the true answer, whether right or wrong."""
_OWN_COUNT = "CAST(CASE verdict WHEN 'agree' THEN count ELSE json_extract(detail, '$.count') END AS INTEGER)"

Measure = Literal["n", "largest"]
"""The name of a column that measures an instance's size: "n", or "largest" for the largest coefficient."""
MOST_DIGITS = 20
BY_FAMILY, BY_BAND, BY_DIGITS = "family", "band", "length(largest)"
BY_DIGITS_UP_TO_MOST = f"min({BY_DIGITS}, {MOST_DIGITS})"
"""The SQL expression that groups instances by the number of digits in their largest coefficient.

All instances with `MOST_DIGITS` or more digits form one group. Like the other `BY_` constants, it is a `grouping` for
`failure_rates`.
"""


def _sort_key(decimal: str) -> str:
    """Return SQL for a text key that sorts the values of `decimal` in numerical order.

    `decimal` is an SQL expression for a nonnegative integer stored as text. The key is the same as that of `sort_text`.
    """
    return f"printf('%0{LENGTH_DIGITS}d', length({decimal})) || ({decimal})"


def _greatest(decimal: str) -> str:
    """Return an SQL aggregate for the numerically greatest value of `decimal`, an integer that is stored as text."""
    return f"substr(max({_sort_key(decimal)}), {LENGTH_DIGITS + 1})"


def tallies(store: Store) -> Iterator[tuple[str, Verdict, int, float, float]]:
    """Return one row for each solver and verdict: (solver, verdict, number of results, total seconds, longest time)."""
    return store.database.execute(
        "SELECT solver, verdict, count(*), sum(seconds), max(seconds) FROM results GROUP BY solver, verdict"
    )


@dataclass(frozen=True)
class Bases:
    """Four counts of a run's instances.

    `instances` counts them all, and `different` counts the distinct equations. `certified` counts the instances whose
    true answer was confirmed by independent checks. `by_count_alone` counts those for which only the number of
    solutions is certified, and not their list.
    """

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
    """Return every solver name that has a result in the store.

    Besides the solvers under test, these can be a built-in solver that failed while certifying an answer, and
    "expected", the name for the expected counts in an input file.
    """
    return {row["solver"] for row in store.database.execute("SELECT DISTINCT solver FROM results")}


def record_of(store: Store, solver: str, numbers: range) -> tuple[set[Verdict], float, float]:
    """Return the set of verdicts that `solver` got on the instances in `numbers`, and its total and longest time.

    `numbers` is a range of instance numbers. The times are in seconds.
    """
    verdicts, total, longest = store.database.execute(
        """SELECT json_group_array(DISTINCT verdict), total(seconds), max(seconds)
           FROM results WHERE number >= ? AND number < ? AND solver = ?""",
        [numbers.start, numbers.stop, solver],
    ).fetchone()
    return set(json.loads(verdicts)), total, longest


def frequencies(
    store: Store, field: Literal["message", "cause", "sentinel"], verdicts: Sequence[Verdict] = VERDICTS
) -> dict[str, Counter[str]]:
    """Return, for each solver, how often each value of `field` occurs among its results that have one of `verdicts`."""
    value = f"json_extract(detail, '$.{field}')"
    rows = store.database.execute(
        f"""SELECT solver, count(*), detail FROM results
            WHERE verdict IN ({marks(verdicts)}) AND {value} IS NOT NULL
            GROUP BY solver, {value} ORDER BY solver, {value} DESC""",
        verdicts,
    )
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for solver, results, detail in rows:
        found[solver][json.loads(detail)[field]] = results
    return found


def notes(store: Store, field: Literal["ignored", "warning"]) -> dict[str, tuple[int, str]]:
    """Return {solver: (number of answers, first value)} for the answers whose `field` is not empty.

    The field "ignored" holds output that the parser ignored, and the field "warning" holds a warning. Only answers that
    were compared with the verified true answer are counted.
    """
    # With min(), SQLite takes `detail` from the row that holds the minimum.
    rows = store.database.execute(
        f"""SELECT solver, count(*) AS answers, min(number), detail FROM results
            WHERE verdict IN ({marks(_COMPARED)}) AND json_extract(detail, ?) != '' GROUP BY solver""",
        [*_COMPARED, f"$.{field}"],
    )
    return {row["solver"]: (row["answers"], json.loads(row["detail"])[field]) for row in rows}


def checked_sizes(store: Store, solver: str) -> CheckedSizes:
    # A wrong list may have more points than there are solutions.
    solutions_returned = f"min({_OWN_COUNT}, coalesce(CAST(count AS INTEGER), {_OWN_COUNT}))"
    row = store.database.execute(
        f"""SELECT count(CASE checked WHEN 'list' THEN 1 END) AS lists,
                   count(CASE checked WHEN 'count' THEN 1 END) AS counts,
                   count(CASE checked WHEN 'answer' THEN 1 END) AS answers,
                   count(*) - count(checked) AS unrecorded,
                   {_greatest("largest")} AS max_coefficient,
                   {_greatest("n")} AS max_n,
                   {_greatest("CASE WHEN checked IS NOT 'answer' THEN count END")} AS max_count,
                   {_greatest("CASE checked WHEN 'list' THEN count END")} AS longest_list,
                   max(CASE checked WHEN 'list' THEN {solutions_returned} END) AS longest_returned
            FROM {JOINED} WHERE solver = ? AND verdict IN ({marks(_COMPARED)})""",
        [solver, *_COMPARED],
    ).fetchone()
    return cast(CheckedSizes, {field: integer_of(value) for field, value in dict(row).items()})


def gave_a_solution(store: Store, solver: str) -> bool:
    """Return whether `solver` reported at least one solution, in a list or as a count, in any checked answer."""
    query = f"SELECT 1 FROM {JOINED} WHERE solver = ? AND verdict IN ({marks(_COMPARED)}) AND {_OWN_COUNT} > 0"
    return store.scalar(query, [solver, *_COMPARED]) is not None


def best_sample(store: Store, solver: str) -> Instance | None:
    """Return the instance that best shows the output format of the user's program `solver`, or None if there is none.

    The instance must be solvable, and the program must have reported a solution on it.
    """
    # Three preferences apply, in order. (1) The program printed only a count. That shows that it is a counting program,
    # whose empty output must not be read as "no solution". (2) n > 0, because programs often treat n = 0 specially. (3)
    # The instance is the smallest, so that the run's order does not matter.
    row = store.database.execute(
        f"""SELECT * FROM {JOINED} WHERE solver = ? AND verdict IN ({marks(_COMPARED)}) AND {_OWN_COUNT} > 0
            AND count IS NOT '0' ORDER BY checked IS NOT 'count', n = '0', size LIMIT 1""",
        [solver, *_COMPARED],
    ).fetchone()
    return instance_of(row) if row else None


def right_below(
    store: Store, solver: str, right: Sequence[Verdict], measure: Measure, also_failing: Sequence[int]
) -> tuple[int | None, int]:
    """Return the largest size at which `solver` was right below its first failure, and how often it was right beyond.

    For example, a solver that is right at sizes 5, 40 and 900 and fails at 100 gives (40, 1). The first value is None
    if there is no such size, or no failure.

    `measure` says whether the size is n or the largest coefficient. `right` lists the verdicts that count as right.
    `also_failing` adds failing sizes that were found afterwards, by the search for a smaller failing instance.
    """
    not_failing = [*right, "skipped", "unverified"]
    first_failing = store.scalar(
        f"SELECT min({_sort_key(measure)}) FROM {JOINED} WHERE solver = ? AND verdict NOT IN ({marks(not_failing)})",
        [solver, *not_failing],
    )
    keys = [sort_text(size) for size in also_failing]
    if first_failing is not None:
        keys.append(first_failing)
    if not keys:
        return None, 0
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
    return integer_of(row["largest"]), row["right_beyond"]


@dataclass(frozen=True)
class Reached:
    """One equation, its number of solutions, and how many of them were found by each solver that may miss solutions.

    Such a solver must still return only true solutions. If the run gave a solver the same equation more than once, the
    solver's worst answer counts.
    """

    instance: Instance
    band: int
    solutions: int
    reached: dict[str, int]
    listed: dict[str, int]
    """Maps a solver's name to the number of its answers on this equation that were judged against a certified list.

    An answer does not count if crossval certified only the number of solutions.
    """


def reached_by_equation(store: Store, solvers: Sequence[str]) -> Iterator[Reached]:
    """Yield, for each distinct equation, how many of its solutions each of `solvers` found, smallest equation first.

    Only results with the verdict "agree" or "missing", on equations whose true count is confirmed, are included.
    """
    given_count = _sort_key("json_extract(detail, '$.count')")
    rows = store.database.execute(
        f"""SELECT size, coefficients, n, band, count, solver, sum(basis = 'solutions') AS listed,
                   substr(min(CASE verdict WHEN 'missing' THEN {given_count} END), {LENGTH_DIGITS + 1}) AS fewest
            FROM {JOINED} WHERE solver IN ({marks(solvers)}) AND verdict IN ('agree', 'missing') AND count IS NOT NULL
            GROUP BY size, solver ORDER BY size""",
        solvers,
    )
    for _, of_one_equation in groupby(rows, key=lambda row: row["size"]):
        group = list(of_one_equation)
        reached = {row["solver"]: int(row["fewest"] or row["count"]) for row in group}
        listed = {row["solver"]: row["listed"] for row in group}
        yield Reached(instance_of(group[0]), group[0]["band"], int(group[0]["count"]), reached, listed)


def against(store: Store, peer: str) -> dict[str, AgainstCpsat]:
    """Compare each solver with the solver called `peer`, and return two numbers for each solver's name.

    `equations` is the number of distinct equations on which both were judged. `agree` is the number of those on which
    both were right. If a solver got the same equation twice, it counts as right only if both answers were right.
    """
    rows = store.database.execute(
        f"""WITH judged AS (
                SELECT size, solver, min(verdict = 'agree') AS is_right FROM {JOINED}
                WHERE verdict IN ('error', {marks(_COMPARED)}) GROUP BY size, solver
            )
            SELECT own.solver, count(*), sum(own.is_right AND peer.is_right)
            FROM judged AS own JOIN judged AS peer USING (size) WHERE peer.solver = ? GROUP BY own.solver""",
        [*_COMPARED, peer],
    )
    return {solver: AgainstCpsat(equations=equations, agree=agree) for solver, equations, agree in rows}


def failure_rates(store: Store, grouping: str, distinct: bool = False) -> dict[Any, Rates]:
    """Return how many answers of each solver were judged and how many failed, for each group of instances.

    `grouping` is an SQL expression such as `BY_FAMILY`, and its values are the result's keys, in ascending order. If
    `distinct` is true, an equation that was judged several times counts only once. A timeout or an out-of-memory
    failure counts as neither judged nor failed.
    """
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
        # Unless `distinct` is set, a fault that never occurred has no key, as in the JSON of earlier releases.
        if through_pulp(row["solver"]):
            fields += [fault for fault in get_args(Fault) if row[fault] or distinct]
        found.setdefault(row["part"], {})[row["solver"]] = {field: row[field] for field in fields}
    return found
