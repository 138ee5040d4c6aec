import pytest

import crossval
from tests import plain
from tests.known import COMBINERS, KNOWN
from tests.processes import verdicts

RIGHT = "from crossval import solve\ndef mine(p, q, l, n):\n    return solve(p, q, l, n)\n"
WRONG = RIGHT.replace("solve(p, q, l, n)\n", "solve(p, q, l, n)[n > 20:]\n")


def test_a_run_gives_the_share_of_solutions_reached_beside_the_share_of_instances_failed(tmp_path):
    summary = crossval.run(input=[known.instance for known in KNOWN], solvers=COMBINERS, out=tmp_path)
    for k, name in enumerate(COMBINERS):
        reach = summary["coverage"][name]
        assert (reach["reached"], reach["solutions"]) == (
            sum(e.found[k] for e in KNOWN),
            sum(e.solutions for e in KNOWN),
        )
        assert (reach["failed"], reach["instances"]) == (sum(e.found[k] < e.solutions for e in KNOWN), 19)
    assert summary["coverage"]["combine-union"]["within_hypotheses"]["instances"] == 14


def test_a_miss_outside_the_papers_hypotheses_is_not_held_against_it(tmp_path):
    assert (
        "does not count against the paper"
        in crossval.compare(1, 1, 3, 5, solvers=["four-step"])["results"]["four-step"]["reason"]
    )
    (finding,) = crossval.run(input=[(1, 1, 3, 5)], solvers=["four-step"], out=tmp_path)["findings"]
    assert (finding["smallest"], finding["meets_hypotheses"]) == ([1, 2, 3, 7], True)


def test_one_seed_gives_one_result_whatever_the_jobs(tmp_path):
    solvers = ["cpsat", "four-step", "combine-union"]
    runs = [crossval.run(instances=120, seed=5, solvers=solvers, jobs=j, out=tmp_path / str(j)) for j in (1, 3)]
    assert verdicts(tmp_path / "1") == verdicts(tmp_path / "3")
    assert runs[0]["findings"] == runs[1]["findings"] != []


def test_strict_fails_on_a_sound_solver_that_misses(cli):
    summary = cli.json("run", "--family", "paper", "--instances", 6, "--solver", "four-step", "--strict", code=1)
    assert summary["solvers"]["four-step"]["missing"] == 3


def test_an_uncertified_instance_is_in_plain_view(cli):
    terms = [f"{base**60}*x{place}" for place, base in enumerate((2, 3, 5, 7, 11, 13, 17, 19), 1)]
    text = f"{' + '.join(terms)} = {10**99}\n6 9 20 84"
    summary = cli.json("run", "--input", "-", "--solver", "floor-sum", "--out", "out", stdin=text, code=3)
    assert (summary["instances"], summary["certified"], len(summary["uncertified"])) == (2, 1, 1)
    for page in ("report.md", "report.html"):
        assert "no exact counter can handle this instance" in (cli.folder / "out" / page).read_text(encoding="utf-8")


def test_a_solver_that_was_never_judged_is_not_said_to_hold(tmp_path):
    assert crossval.run(input=[(1, 1, 1, 100)], solvers=["cbc"], out=tmp_path)["standing"] == {"cbc": "unchecked"}


def test_a_wrong_expected_count_is_a_finding(cli):
    cli.write("in.csv", "label,p,q,l,n,expected\ngood,6,9,20,84,7\nbad,6,9,20,43,1\nnone,1,2,3,4,\n")
    (finding,) = cli.json("run", "--input", "in.csv", "--solver", "floor-sum", "--out", "out", code=1)["findings"]
    assert (finding["solver"], finding["label"], finding["reason"]) == (
        "expected",
        "bad",
        "the file expects 1, but there are 0",
    )
    assert cli.json("replay", "out", code=1)["findings"][0]["state"] == "reproduced"


def test_a_function_is_a_plug_in_from_python(tmp_path):
    def local(p, q, l, n):
        return len(plain.solutions(p, q, l, n)) + (n == 7)

    summary = crossval.run(families=["grid"], max_coefficient=2, max_n=8, plugins=[local], out=tmp_path)
    assert (summary["instances"], summary["findings"][0]["smallest"]) == (72, [1, 1, 1, 7])


def test_diff_and_replay_follow_a_fix(cli):
    run = ("run", "--instances", 30, "--plugin", "mine.py:mine", "--out")
    cli.write("mine.py", WRONG)
    broken = cli.json(*run, "a", code=1)["solvers"]["mine"]["missing"]
    assert cli.json("replay", "a", code=1)["findings"][0]["state"] == "reproduced"
    cli.write("mine.py", RIGHT)
    cli(*run, "b")
    assert cli.json("replay", "a")["findings"][0]["state"] == "fixed"
    fixed = cli.json("diff", "a", "b")
    assert ([change["instances"] for change in fixed["fixed"]], fixed["broke"]) == ([broken], [])
    assert "Broke: mine, agree -> missing" in cli("diff", "b", "a", code=1).stdout
    assert "No verdict changed" in cli("diff", "a", "a").stdout

    cli.write("mine.py", "import crossval\ndef mine(*_): raise crossval.OutOfRange('no')")
    cli(*run, "c", code=3)
    dodged = cli.json("diff", "a", "c", code=3)
    assert dodged["fixed"] == [] != dodged["unjudged"]
    assert cli.json("replay", "a", code=3)["findings"][0]["state"] == "changed"


def test_runs_with_nothing_in_common_do_not_pass_for_equal(tmp_path):
    for n in (1, 2):
        crossval.run(input=[(1, 1, 1, n)], solvers=["floor-sum"], out=tmp_path / str(n))
    found = crossval.diff(tmp_path / "1", tmp_path / "2")
    assert (found["shared"], found["only_before"], found["only_after"], found["exit_code"]) == (0, 1, 1, 3)


@pytest.mark.parametrize("name", ["run.sqlite", "report.html"])
def test_a_folder_that_holds_a_run_is_left_alone(cli, name):
    path = cli.write(f"out/{name}", "precious")
    assert "already holds" in cli.refuses("run", "--out", "out")
    assert ([*path.parent.iterdir()], path.read_text()) == ([path], "precious")


def test_a_solver_is_not_called_right_up_to_a_size_at_which_shrinking_found_it_wrong(tmp_path):
    (tmp_path / "mine.py").write_text(WRONG.replace("n > 20", "n > 20 and p > 3"))
    rows = [(1, 2, 3, 5), (1, 2, 3, 90), (2, 3, 50, 100), (60, 70, 80, 210)]
    summary = crossval.run(input=rows, plugins=[f"{tmp_path}/mine.py:mine"], out=tmp_path / "out")
    (finding,) = summary["findings"]
    checked = summary["checked"]["mine"]
    assert finding["smallest"] == [4, 1, 1, 21]
    assert (checked["right_up_to_n"], checked["right_up_to_coefficient"]) == (5, 3)


def test_a_headline_names_several_solvers_in_a_sentence(cli):
    said = cli("run", "--instances", 3, "--solver", "cpsat", "--solver", "floor-sum").stdout
    assert said.startswith("cpsat and floor-sum are right on every instance checked.\n")
