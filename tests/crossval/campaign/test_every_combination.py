"""Whatever the number of variables, the question and the verdict, a run ends in a report that says so."""

import json
import tempfile
from pathlib import Path
from random import Random

import pytest

import crossval
from crossval.campaign import reproduction
from crossval.judging.verdicts import VERDICTS

QUESTIONS = {
    "all": {},
    "coin-lists": {"coin_lists": True},
    "modulo": {"modulo": 7},
    **{kind: {"question": kind} for kind in ("one", "solvable", "fewest", "most")},
}
POSSIBLE = {
    "all": ("invalid", "duplicate", "missing", "wrong-count"),
    "coin-lists": ("invalid", "duplicate", "missing"),
    "modulo": ("wrong-count",),
    "one": ("invalid", "wrong-answer"),
    "solvable": ("wrong-answer",),
    "fewest": ("invalid", "wrong-answer"),
    "most": ("invalid", "wrong-answer"),
}
UNDER_ANY_QUESTION = ("agree", "error", "out-of-memory", "skipped")

SOLVERS = """
import crossval

def listed(coins, n):
    if not coins:
        return [] if n else [()]
    return [(x, *rest) for x in range(n // coins[0] + 1) for rest in listed(coins[1:], n - x * coins[0])]

def right(question, coins, n):
    found = listed(coins, n)
    if question == "coin-lists":
        return [[c for c, times in zip(coins, point) for _ in range(times)] for point in found]
    best = {"one": min, "fewest": lambda f: min(map(sum, f)), "most": lambda f: max(map(sum, f))}
    if question in best:
        return best[question](found) if found else None
    return {"all": found, "modulo": len(found) % 7, "solvable": bool(found)}[question]

def answer(question, verdict, coins, n):
    said = right(question, coins, n)
    if verdict == "error":
        raise ValueError("planted")
    if verdict == "out-of-memory":
        raise MemoryError
    if verdict == "skipped":
        raise crossval.OutOfRange("planted")
    if verdict == "invalid":
        return [[n + 99]] if question == "coin-lists" else [[n + 1] * len(coins)]
    if verdict == "wrong-count":
        return len(listed(coins, n)) + 1
    if verdict == "wrong-answer":
        return False
    return {"agree": lambda: said, "duplicate": lambda: said + said, "missing": lambda: said[1:]}[verdict]()
"""


def files_of(folder):
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    assert "</html>" in (folder / "report.html").read_text(encoding="utf-8")
    assert "## What was checked" in (folder / "report.md").read_text(encoding="utf-8")
    return summary


@pytest.mark.parametrize("k", range(2, 7))
@pytest.mark.parametrize("question", QUESTIONS)
def test_a_run_with_every_verdict_ends_in_a_report(k, question, monkeypatch, little_shrinking):
    monkeypatch.setattr(reproduction, "CONFIRMATIONS", 1)  # these faults always repeat
    verdicts = (*UNDER_ANY_QUESTION, *POSSIBLE[question])
    random = Random(f"{k} {question}")
    assume = random.sample(["ascending", "distinct", "coprime", "positive"], random.randint(0, 2))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        lines = [f"def {v.replace('-', '_')}(c, n): return answer({question!r}, {v!r}, c, n)" for v in verdicts]
        (folder / "mine.py").write_text("\n".join([SOLVERS, *lines]))
        crossval.run(
            plugins=[f"{folder}/mine.py:{verdict.replace('-', '_')}(coefficients, n)" for verdict in verdicts],
            variables=k,
            instances=2,
            seed=random.randrange(1000),
            max_n=9,
            max_coefficient=11,
            assume=[*assume, "solvable"],
            jobs=1,
            out=folder / "out",
            **QUESTIONS[question],
        )
        summary = files_of(folder / "out")
    assert (summary["partial"], summary["exit_code"]) == (False, 1)
    for verdict in verdicts:
        assert summary["solvers"][verdict.replace("-", "_")][verdict] == 2
    assert {finding["verdict"] for finding in summary["findings"]} == set(verdicts) - {"agree", "skipped"}


@pytest.mark.parametrize("k", range(2, 7))
def test_a_program_that_fails_hangs_or_stops_short_ends_in_a_report(cli, k):
    for turn, (verdict, command, code) in enumerate(
        [("error", "false", 1), ("timeout", "sleep 60", 3), ("unverified", "echo unknown", 3)]
    ):
        question = list(QUESTIONS.values())[(k + 2 * turn) % len(QUESTIONS)]
        limit = 0.05 if verdict == "timeout" else 60
        summary = crossval.run(
            command=command, variables=k, instances=1, timeout=limit, out=cli.folder / verdict, **question
        )
        assert (summary["exit_code"], files_of(cli.folder / verdict)["solvers"]["command"][verdict]) == (code, 1)


def test_no_verdict_is_left_out():
    planted = {verdict for verdicts in POSSIBLE.values() for verdict in verdicts}
    assert {*planted, *UNDER_ANY_QUESTION, "timeout", "unverified"} == set(VERDICTS)
