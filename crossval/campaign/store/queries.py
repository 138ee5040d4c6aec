"""Queries that read individual instances and results from a run's store, and return them as typed records."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from crossval.campaign.generation.plan import Case
from crossval.campaign.store.database import Store
from crossval.campaign.store.rows import JOINED, STORED_FAULT, STORED_SIGNATURE, instance_of, integer_of, marks
from crossval.documents import Checked, ResultDocument, SettledFinding, Verdict
from crossval.judging.verdicts import FINDINGS
from solvers.instance import Instance

_PAIRS = "json_group_array(json_array(solver, verdict)) AS verdicts"


@dataclass(frozen=True)
class StoredInstance:
    number: int
    family: str
    label: str
    instance: Instance
    basis: str | None
    count: int | None
    """The true number of solutions, as confirmed by independent checks, or None if it could not be confirmed."""
    reason: str | None


@dataclass(frozen=True)
class StoredResult:
    on: StoredInstance
    """The stored instance that the solver was asked to solve."""
    solver: str
    verdict: Verdict
    seconds: float
    checked: Checked | None
    detail: ResultDocument | None
    """The full JSON record of the result. It is None if the verdict is "agree" and there is no message or warning."""

    @property
    def signature(self) -> str:
        """The text that identifies an error, such as the exception's type and source line, or "" if there is none.

        Errors with the same signature are reported together, as one failure.
        """
        return self.detail.get("signature", "") if self.detail else ""


@dataclass(frozen=True)
class FailureGroup:
    """All of one solver's failures that have the same verdict and the same cause. A report shows them as one entry."""

    fault: str
    """The cause that the group's failures share, or "" if none was recorded.

    For an ILP engine called through PuLP, it says which of the two is at fault. For any other error, it is the error's
    signature, such as the exception's type and source line.
    """
    occurrences: int
    least: StoredResult
    """The result on the smallest instance in the group."""
    equations: int
    """The number of distinct equations among the group's failures. A run may judge the same equation more than once."""


@dataclass(frozen=True)
class Verdicts:
    """One stored instance and all the verdicts on it, as pairs (solver name, verdict)."""

    on: StoredInstance
    pairs: list[tuple[str, Verdict]]


def _stored_instance(row: sqlite3.Row) -> StoredInstance:
    return StoredInstance(
        number=row["number"],
        family=row["family"],
        label=row["label"],
        instance=instance_of(row),
        basis=row["basis"],
        count=integer_of(row["count"]),
        reason=row["reason"],
    )


def _stored_result(row: sqlite3.Row) -> StoredResult:
    detail = None if row["detail"] is None else json.loads(row["detail"])
    return StoredResult(_stored_instance(row), row["solver"], row["verdict"], row["seconds"], row["checked"], detail)


def input_case(store: Store, number: int) -> Case:
    row = store.database.execute("SELECT * FROM inputs WHERE number = ?", [number]).fetchone()
    return Case(number, "input", instance_of(row), row["label"], integer_of(row["expected"]))


def latest_instances(store: Store, most: int, apart_from_family: str) -> Iterator[StoredInstance]:
    query = "SELECT * FROM instances WHERE family != ? ORDER BY number DESC LIMIT ?"
    return map(_stored_instance, store.database.execute(query, [apart_from_family, most]).fetchall())


def gaps(store: Store, numbers: range) -> list[range]:
    """Return the instance numbers in `numbers` that are not stored yet, as ranges. The last range may be empty."""
    stored = store.database.execute(
        "SELECT number FROM instances WHERE number >= ? AND number < ? ORDER BY number", [numbers.start, numbers.stop]
    )
    missing, expected = [], numbers.start
    for (number,) in stored:
        if number > expected:
            missing.append(range(expected, number))
        expected = number + 1
    return [*missing, range(expected, numbers.stop)]


def occurrences(store: Store, solver: str, verdict: str, signature: str) -> Iterator[StoredInstance]:
    """Return the instances on which `solver` failed with this `verdict` and error `signature`, in the run's order."""
    rows = store.database.execute(
        f"SELECT * FROM {JOINED} WHERE solver = ? AND verdict = ? AND {STORED_SIGNATURE} = ? ORDER BY number",
        [solver, verdict, signature],
    )
    return map(_stored_instance, rows)


def history(store: Store, group: FailureGroup, before: int, after: int) -> list[Instance]:
    """Return the run's instances around the first failure of the kind in `group`, in the run's order.

    The list has up to `before` earlier instances, the failing instance, and up to `after` later instances.
    """
    least = group.least
    first = next(occurrences(store, least.solver, least.verdict, least.signature)).number
    rows = store.database.execute(
        "SELECT * FROM instances WHERE number BETWEEN ? AND ? ORDER BY number", [first - before, first + after]
    )
    return [instance_of(row) for row in rows]


def uncertified(store: Store, most: int) -> list[StoredInstance]:
    """Return up to `most` of the smallest instances whose true answer could not be confirmed by independent checks."""
    rows = store.database.execute("SELECT * FROM instances WHERE basis IS NULL ORDER BY size LIMIT ?", [most])
    return [_stored_instance(row) for row in rows]


def all_results(store: Store) -> Iterator[StoredResult]:
    """Return an iterator over every stored result, ordered by instance number and then by solver name."""
    return map(_stored_result, store.database.execute(f"SELECT * FROM {JOINED} ORDER BY number, solver"))


def results_of(store: Store, solver: str, verdicts: Sequence[str], by_size: bool = False) -> Iterator[StoredResult]:
    """Return an iterator over the results of `solver` that have one of `verdicts`.

    The results are ordered by instance number, or from the smallest instance up if `by_size` is true.
    """
    order = "size, number" if by_size else "number"
    rows = store.database.execute(
        f"SELECT * FROM {JOINED} WHERE solver = ? AND verdict IN ({marks(verdicts)}) ORDER BY {order}",
        [solver, *verdicts],
    )
    return map(_stored_result, rows)


def needing_a_sample(store: Store, solver: str) -> list[Case]:
    """Return the instances on which the output of the user's program `solver` was too ambiguous to parse.

    For example, an empty output may or may not mean "no solution". Such an output can be parsed once crossval has seen
    a sample, which is the program's output on a solvable instance.
    """
    rows = store.database.execute(
        f"SELECT * FROM {JOINED} WHERE solver = ? AND json_extract(detail, '$.needs_sample') ORDER BY number", [solver]
    )
    return [Case(row["number"], row["family"], instance_of(row)) for row in rows]


def failure_groups(store: Store) -> list[FailureGroup]:
    # With min(), SQLite takes the other columns from the row that holds the minimum.
    rows = store.database.execute(
        f"""SELECT *, count(*) AS occurrences, count(DISTINCT size) AS equations,
                   {STORED_FAULT} || {STORED_SIGNATURE} AS fault, min(size || printf('%012d', number))
            FROM {JOINED} WHERE verdict IN ({marks(FINDINGS)}) GROUP BY solver, verdict, fault""",
        FINDINGS,
    )
    return [FailureGroup(row["fault"], row["occurrences"], _stored_result(row), row["equations"]) for row in rows]


def shrunk_findings(store: Store) -> dict[tuple[str, str, str], SettledFinding]:
    """Return the stored outcomes of reproducing and shrinking failures, keyed by (solver, verdict, fault).

    Shrinking is the search for a smaller failing instance. The fault is the cause that a group of failures shares, such
    as an exception's type and source line.
    """
    rows = store.database.execute("SELECT * FROM shrunk")
    return {(row["solver"], row["verdict"], row["fault"]): json.loads(row["document"]) for row in rows}


def _verdicts(row: sqlite3.Row) -> Verdicts:
    return Verdicts(_stored_instance(row), json.loads(row["verdicts"]))


def verdicts_by_size(store: Store) -> Iterator[Verdicts]:
    """Return an iterator over the run's distinct instances with their verdicts, from the smallest instance up.

    An instance that the run judged twice has two verdicts for each solver.
    """
    rows = store.database.execute(f"SELECT instances.*, {_PAIRS} FROM {JOINED} GROUP BY size ORDER BY size")
    return map(_verdicts, rows)


def troubled_first(store: Store, sound: Sequence[str], most: int) -> Iterator[Verdicts]:
    """Return up to `most` instances with their verdicts: first those with a problem, and then the others.

    An instance has a problem if a solver failed on it, or if its answer is not certified. The solvers named in `sound`
    are allowed to miss solutions. Within each group, the instances keep the run's order.
    """
    rows = store.database.execute(
        f"""WITH failed AS (
                SELECT number FROM results WHERE verdict NOT IN ('agree', 'skipped')
                AND NOT (verdict = 'missing' AND solver IN ({marks(sound)}))
            ), chosen AS (
                SELECT *, basis IS NULL OR number IN failed AS troubled
                FROM instances ORDER BY troubled DESC, number LIMIT ?
            )
            SELECT chosen.*, {_PAIRS}
            FROM chosen JOIN results USING (number) GROUP BY number ORDER BY troubled DESC, number""",
        [*sound, most],
    )
    return map(_verdicts, rows)
