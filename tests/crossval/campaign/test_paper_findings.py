"""Which miss of a method of the paper is shown: as it is met, and as a finding."""

import pytest

import crossval
from crossval.campaign.settings import Limits, Sampling, Settings
from crossval.selection.terms import Terms


def told_and_found(folder, **arguments):
    told = []
    summary = crossval.run(**arguments, out=folder, jobs=1, on_finding=told.append)
    return told, summary["findings"]


@pytest.mark.parametrize(
    ("coins", "solver", "n", "is_held"),
    [
        ([20, 9, 6], "combine-union", 35, False),
        ([6, 9, 20], "combine-union", 35, True),
        ([1, 2, 2], "four-step", 5, False),
        ([40, 60, 90], "combine-faces", 190, False),
    ],
)
def test_a_finding_keeps_fixed_coins(tmp_path, coins, solver, n, is_held):
    (told,), (finding,) = told_and_found(tmp_path, coefficients=coins, solvers=[solver], instances=60, max_n=400)
    assert (finding["smallest"], finding["meets_hypotheses"]) == ([*coins, n], is_held)
    assert (finding["repeats"], finding["shrinking"]) == ("always", "finished")
    assert (told["instance"][:3], told["meets_hypotheses"]) == (coins, is_held)


def test_so_does_a_solver_that_certification_called_in():
    settings = Settings(Sampling(coefficients=(20, 9, 6)), Limits(), Terms())
    assert settings.solver_named("residue-formula").fixed_coins


def test_a_miss_is_shrunk_and_repeats_where_an_assumption_rules_out_the_papers(tmp_path):
    _, (finding,) = told_and_found(tmp_path, input=[(20, 9, 6, 35)], solvers=["four-step"], assume=["descending"])
    assert (finding["repeats"], finding["meets_hypotheses"], finding["smallest"][3] < 10) == ("always", False, True)


def test_the_miss_that_is_told_is_held_against_the_paper_if_the_method_has_one(tmp_path):
    rows = [(3, 2, 2, 7), (20, 9, 6, 35), (3, 3, 4, 10), (2, 2, 3, 7)]
    told, _ = told_and_found(tmp_path, input=rows, solvers=["four-step", "combine-union"])
    assert [(each["solver"], each["meets_hypotheses"]) for each in told] == [
        ("combine-union", True),
        ("four-step", False),
    ]
    assert ["does not count against" in each["reason"] for each in told] == [False, True]
    assert tuple(told[0]["instance"]) in rows[2:]
