"""Faults planted in each role, the judges' own included."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossval.judging.examination import examine
from crossval.judging.verdicts import exit_code
from crossval.selection.spec import built_in
from solvers import registry
from solvers.independent import cbc, plain_search
from solvers.instance import Instance
from solvers.interface import Answer
from tests import plain

NUGGETS = Instance(6, 9, 20, 84)
HUGE = Instance(1, 2, 3, 10**6)


def examined(faults, instance=NUGGETS, names=None, expected=None):
    def ask(solver, instance, most):
        if solver.kind != "built-in":
            return Answer("skipped", message="no engine is tried alone here"), 0.0
        answer = registry.load(solver.name).answer(instance, most)
        return faults.get(solver.name, lambda answer: answer)(answer), 0.0

    names = [name for name in registry.DEFAULT_NAMES if name != "cbc"] if names is None else names
    return examine(instance, list(map(built_in, names)), ask, expected)


def blamed(examination):
    return {name: result.verdict for name, result in examination.results.items() if result.broken}


def listing(change):
    return lambda answer: replace(answer, solutions=change(sorted(answer.solutions)))


def counting(change):
    return lambda answer: replace(answer, count=answer.count + change)


drop = listing(lambda found: found[1:])
LIST_FAULTS = {
    "missing": drop,
    "duplicate": listing(lambda found: [found[1], *found[1:]]),
    "invalid": listing(lambda found: [(1, 2, 1), *found[1:]]),
}


@pytest.mark.parametrize("solver", ["residue-formula", "exhaustive", "cpsat"])
@pytest.mark.parametrize("verdict", LIST_FAULTS)
@pytest.mark.parametrize("alone", [True, False])
def test_a_faulty_list_blames_its_solver_only(solver, verdict, alone):
    examination = examined({solver: LIST_FAULTS[verdict]}, names=[solver] if alone else None)
    assert blamed(examination) == {solver: verdict}
    assert examination.results[solver].missing == ((1, 2, 3),)
    assert (examination.certificate.basis, examination.certificate.count) == ("solutions", 7)


def test_a_negative_triple_that_balances_is_invalid():
    result = examined({"cpsat": listing(lambda found: [*found, (17, -2, 0)])}).results["cpsat"]
    assert (result.verdict, result.invalid) == ("invalid", ((17, -2, 0),))


@pytest.mark.parametrize("solver", ["partition-sum", "generating-function", "residue-formula", "floor-sum"])
@pytest.mark.parametrize("change", [-1, 1])
def test_a_count_off_by_one_blames_its_solver_only(solver, change):
    examination = examined({solver: counting(change)})
    assert blamed(examination) == {solver: "wrong-count"}
    assert examination.certificate.count == 7


def test_a_low_count_cannot_certify_a_short_list():
    examination = examined({"floor-sum": counting(-1), "exhaustive": drop}, names=["exhaustive"])
    assert blamed(examination) == {"floor-sum": "wrong-count", "exhaustive": "missing"}


def test_a_count_of_zero_cannot_certify_itself():
    assert blamed(examined({"floor-sum": counting(-7)}, names=["floor-sum"])) == {"floor-sum": "wrong-count"}


def test_a_majority_does_not_make_the_truth():
    listers = ["residue-formula", "exhaustive", "cpsat"]
    faults = dict.fromkeys(listers, drop) | dict.fromkeys(["partition-sum", "generating-function"], counting(-1))
    examination = examined(faults, names=[*faults, "floor-sum"])
    assert examination.certificate.count == 7
    assert set(blamed(examination)) == set(faults)


def test_a_conflict_that_nothing_settles_is_not_certified(monkeypatch):
    monkeypatch.setattr(plain_search, "MAX_STEPS", 0)
    examination = examined({"floor-sum": counting(1)})
    assert examination.certificate.basis is None
    assert "conflict" in examination.certificate.reason
    assert {result.verdict for result in examination.results.values()} == {"unverified", "missing"}


@pytest.mark.parametrize("kept", [0, 3, 7])
def test_a_stopped_solver_neither_misses_nor_agrees(kept):
    stopped = {"cpsat": lambda answer: Answer("partial", None, answer.solutions[:kept], "stopped")}
    assert examined(stopped).results["cpsat"].verdict == "unverified"


def test_a_partial_answer_passed_off_as_whole_is_missing():
    assert blamed(examined({"cpsat": listing(lambda found: found[:3])})) == {"cpsat": "missing"}


def test_cbc_past_its_range_takes_the_blame_itself(monkeypatch):
    instance = Instance(510367037, 517184232, 777936143, 6666359851)
    assert examined({}, instance, registry.DEFAULT_NAMES).results["cbc"].verdict == "skipped"
    monkeypatch.setattr(cbc, "MAX_COEFFICIENT", 10**10)
    monkeypatch.setattr(cbc, "MAX_N", 10**10)
    # CBC 2.10.3 finds no solution here. Its list is emptied as well, so that a better CBC tests the same.
    examination = examined({"cbc": listing(lambda _: [])}, instance, registry.DEFAULT_NAMES)
    assert (9, 1, 2) in examination.certificate.known
    assert blamed(examination) == {"cbc": "missing"}
    assert examination.results["residue-formula"].verdict == "agree"


def test_too_many_to_list_falls_back_to_counts():
    examination = examined({"partition-sum": counting(1)}, HUGE)
    assert (examination.certificate.basis, examination.certificate.count) == ("count", 83333833334)
    assert blamed(examination) == {"partition-sum": "wrong-count"}
    assert examination.results["cpsat"].verdict == "skipped"


@pytest.mark.parametrize(("expected", "verdict"), [(7, "agree"), (6, "wrong-count"), (0, "wrong-count")])
def test_an_expected_count_is_judged(expected, verdict):
    assert examined({}, names=[], expected=expected).results["expected"].verdict == verdict


@given(plain.small(6, 20), st.data())
def test_agree_means_exactly_the_solutions(instance, data):
    truth = plain.solutions(*instance)
    extra = st.lists(st.sampled_from([*truth, (0, 0, -1), (1, 1, 1)]), max_size=1)
    said = truth[data.draw(st.integers(0, 1)) :] + data.draw(extra)
    result = examined({"exhaustive": listing(lambda _: said)}, instance, ["exhaustive"]).results["exhaustive"]
    assert (result.verdict == "agree") == (sorted(said) == truth)


@pytest.mark.parametrize(
    ("verdicts", "certified", "strict", "code"),
    [
        ([("agree", "exact"), ("skipped", "exact"), ("missing", "sound")], True, False, 0),
        ([("missing", "sound")], True, True, 1),
        ([("missing", "exact")], True, False, 1),
        ([("invalid", "sound"), ("timeout", "exact")], False, False, 1),
        ([("error", "sound")], True, False, 1),
        ([("timeout", "exact")], True, True, 3),
        ([("unverified", "exact")], True, False, 3),
        ([("skipped", "exact")], False, False, 3),
    ],
)
def test_exit_codes(verdicts, certified, strict, code):
    assert exit_code(verdicts, certified, strict) == code
