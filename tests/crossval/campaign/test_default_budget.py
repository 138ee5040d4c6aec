"""CBC has a smaller budget only where a run neither names it nor is given its instances."""

import pytest

import crossval
from solvers import registry
from tests.processes import query

SMALL = {"families": ["uniform"], "instances": 12, "max_coefficient": 12, "max_n": 30, "jobs": 1}


def counts_of(folder, verdict):
    sql = f"SELECT count FROM instances JOIN results USING (number) WHERE solver = 'cbc' AND verdict = '{verdict}'"
    return [int(count) for (count,) in query(folder, sql)]


def stop(stage, done, total):
    if done >= 2:
        raise KeyboardInterrupt


def test_a_default_run_keeps_to_it_also_when_resumed_and_says_how_to_lift_it(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        crossval.run(**SMALL, out=tmp_path, progress=stop)
    summary = crossval.run(out=tmp_path, resume=True, jobs=1)
    assert max(counts_of(tmp_path, "agree")) <= 3 < min(counts_of(tmp_path, "skipped"))
    (reason,) = summary["skip_reasons"]["cbc"]
    assert "--solver cbc" in reason


@pytest.mark.parametrize("solvers", [["cbc"], registry.DEFAULT_NAMES])
def test_named_it_has_its_full_range(tmp_path, solvers):
    crossval.run(**SMALL, solvers=solvers, out=tmp_path)
    assert max(counts_of(tmp_path, "agree")) > 3
    assert all(count > 24 for count in counts_of(tmp_path, "skipped"))


def test_so_it_has_on_the_users_own_instances(tmp_path):
    crossval.run(input=[(6, 9, 20, 84)], out=tmp_path)
    assert counts_of(tmp_path, "agree") == [7]
    assert crossval.compare(6, 9, 20, 84)["results"]["cbc"]["verdict"] == "agree"
