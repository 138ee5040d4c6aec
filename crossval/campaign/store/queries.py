"""The named queries that give a run's instances and results, one typed row at a time."""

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
    """The certified count."""
    reason: str | None


@dataclass(frozen=True)
class StoredResult:
    on: StoredInstance
    """The instance that was asked."""
    solver: str
    verdict: Verdict
    seconds: float
    checked: Checked | None
    detail: ResultDocument | None
    """None for an agreement of which there is nothing more to say."""

    @property
    def signature(self) -> str:
        """The exception's type and source line, for an error of a user's solver. It is empty for any other result."""
        return self.detail.get("signature", "") if self.detail else ""


@dataclass(frozen=True)
class FailureGroup:
    """One solver's failures with one verdict and one fault."""

    fault: str
    """What the trial of an engine alone found, or an error's signature, or else nothing."""
    occurrences: int
    least: StoredResult
    """The failure on the smallest instance."""
    equations: int
    """The distinct ones among the occurrences."""


@dataclass(frozen=True)
class Verdicts:
    """The verdicts on one instance, as pairs of solver and verdict."""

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
    """The ranges of these instance numbers that are not stored yet."""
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
    """The instances on which the run met this kind of failure, in their order."""
    rows = store.database.execute(
        f"SELECT * FROM {JOINED} WHERE solver = ? AND verdict = ? AND {STORED_SIGNATURE} = ? ORDER BY number",
        [solver, verdict, signature],
    )
    return map(_stored_instance, rows)


def history(store: Store, group: FailureGroup, before: int, after: int) -> list[Instance]:
    """The instances around the first on which the run met this kind of failure."""
    least = group.least
    first = next(occurrences(store, least.solver, least.verdict, least.signature)).number
    rows = store.database.execute(
        "SELECT * FROM instances WHERE number BETWEEN ? AND ? ORDER BY number", [first - before, first + after]
    )
    return [instance_of(row) for row in rows]


def uncertified(store: Store, most: int) -> list[StoredInstance]:
    """The smallest instances without a certificate."""
    rows = store.database.execute("SELECT * FROM instances WHERE basis IS NULL ORDER BY size LIMIT ?", [most])
    return [_stored_instance(row) for row in rows]


def all_results(store: Store) -> Iterator[StoredResult]:
    """Every result, in the order of the instances and then of the solvers' names."""
    return map(_stored_result, store.database.execute(f"SELECT * FROM {JOINED} ORDER BY number, solver"))


def results_of(store: Store, solver: str, verdicts: Sequence[str], by_size: bool = False) -> Iterator[StoredResult]:
    """One solver's results with these verdicts, in the order of the run or else from the smallest instance up."""
    order = "size, number" if by_size else "number"
    rows = store.database.execute(
        f"SELECT * FROM {JOINED} WHERE solver = ? AND verdict IN ({marks(verdicts)}) ORDER BY {order}",
        [solver, *verdicts],
    )
    return map(_stored_result, rows)


def needing_a_sample(store: Store, solver: str) -> list[Case]:
    """The cases on which a program's output could not be read for want of a sample."""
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
    """The findings that have been confirmed and shrunk, by solver, verdict and fault."""
    rows = store.database.execute("SELECT * FROM shrunk")
    return {(row["solver"], row["verdict"], row["fault"]): json.loads(row["document"]) for row in rows}


def _verdicts(row: sqlite3.Row) -> Verdicts:
    return Verdicts(_stored_instance(row), json.loads(row["verdicts"]))


def verdicts_by_size(store: Store) -> Iterator[Verdicts]:
    """Each distinct instance in ascending order. One that was met twice has two verdicts for a solver."""
    rows = store.database.execute(f"SELECT instances.*, {_PAIRS} FROM {JOINED} GROUP BY size ORDER BY size")
    return map(_verdicts, rows)


def troubled_first(store: Store, sound: Sequence[str], most: int) -> Iterator[Verdicts]:
    """At most `most` instances with their verdicts.

    First those with a failure or no certificate, and then the earliest. A miss of a `sound` solver is no failure.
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
