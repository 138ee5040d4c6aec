"""A solver keeps to its budget only as one of the default set."""

import json

import pytest

import crossval
from crossval.selection.choosing import choose, default_set
from crossval.selection.spec import stored_solvers
from solvers import registry
from tests.processes import query

SMALL = {"families": ["uniform"], "instances": 8, "max_coefficient": 12, "max_n": 30, "jobs": 1}
SLOW_FOR_CONES = (101, 211, 307, 401, 503, 601, 701, 3000)


def counts_of(folder, verdict):
    sql = f"SELECT count FROM instances JOIN results USING (number) WHERE solver = 'cbc' AND verdict = '{verdict}'"
    return [int(count) for (count,) in query(folder, sql)]


def stop(stage, done, total):
    if done >= 2:
        raise KeyboardInterrupt


def test_cbc_keeps_to_it_in_a_default_run_also_when_resumed_and_says_how_to_lift_it(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        crossval.run(**SMALL, out=tmp_path, progress=stop)
    summary = crossval.run(out=tmp_path, resume=True, jobs=1)
    assert max(counts_of(tmp_path, "agree")) <= 3 < min(counts_of(tmp_path, "skipped"))
    (reason,) = summary["skip_reasons"]["cbc"]
    assert "--solver cbc" in reason
    budgets = {each["name"]: each["max_solutions"] for each in summary["settings"]["entrants"]}
    assert {name: most for name, most in budgets.items() if most} == {"cbc": 3}


@pytest.mark.parametrize("solvers", [["cbc"], registry.DEFAULT_NAMES])
def test_named_it_has_its_full_range(tmp_path, solvers):
    crossval.run(
        coefficients=[1, 1, 1], max_n=9, families=["amounts"], instances=3, seed=1, solvers=solvers, out=tmp_path
    )
    assert 3 < max(counts_of(tmp_path, "agree")) <= 24 < min(counts_of(tmp_path, "skipped"))


def test_so_it_has_on_the_users_own_instances(tmp_path):
    crossval.run(input=[(6, 9, 20, 84)], out=tmp_path)
    assert counts_of(tmp_path, "agree") == [7]
    assert crossval.compare(6, 9, 20, 84)["results"]["cbc"]["verdict"] == "agree"


@pytest.mark.parametrize(("solvers", "verdict"), [((), "skipped"), (registry.DEFAULT_NAMES, "agree")])
def test_cone_sum_is_asked_when_it_is_named_with_all_the_others(tmp_path, solvers, verdict):
    assert crossval.compare(SLOW_FOR_CONES[:-1], 3000, solvers=solvers)["results"]["cone-sum"]["verdict"] == verdict
    assert crossval.run(input=[SLOW_FOR_CONES], solvers=solvers, out=tmp_path)["solvers"]["cone-sum"][verdict] == 1


@pytest.mark.parametrize(
    ("solvers", "on_a_budget"),
    [
        (default_set(drawn=True), {"cbc", "cone-sum"}),
        (default_set(), {"cone-sum"}),
        (choose(registry.DEFAULT_NAMES), {"cone-sum"}),
        (choose(["cbc", "cone-sum"]), set()),
    ],
)
def test_a_store_of_an_earlier_release_keeps_the_budgets_that_it_had(solvers, on_a_budget):
    documents = json.loads(json.dumps([solver.to_json() for solver in solvers]))
    assert stored_solvers(documents) == solvers
    for document in documents:
        del document["unasked"]
    assert {solver.name for solver in stored_solvers(documents) if solver.unasked} & {"cbc", "cone-sum"} == on_a_budget
