"""Real engines, through PuLP and alone: whose fault a failure is, and what is said of it."""

import csv
import os
import re
import shutil
import subprocess
import sys
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest

import crossval
from crossval.campaign import reproduction
from crossval.campaign.store import open_store
from crossval.campaign.store.queries import failure_groups
from crossval.engines import through_pulp
from crossval.engines.alone.exported_solves import PROGRAMS, EngineRun
from crossval.execution.solver_runner import SolverRunner
from crossval.judging import shrinking
from crossval.judging.engine_blame import first_wrong_solve
from crossval.judging.examination import examine
from crossval.judging.reasons import reason
from crossval.render.words.headline import conclusion
from crossval.selection.choosing import choose
from crossval.selection.spec import built_in
from solvers.independent.ranking import rank
from solvers.instance import Instance
from solvers.interface import Answer
from tests import plain

CBC, HIGHS, GLPK = ENGINES = ("pulp:PULP_CBC_CMD", "pulp:HiGHS", "pulp:GLPK_CMD")
SMALL = [Instance(*i) for i in [(6, 9, 20, 50), (6, 9, 20, 43), (6, 9, 20, 0), (11, 13, 15, 19, 41), (1, 200, 5)]]
TWELVE_VARIABLES = Instance(*range(20, 32), 41)

RESPELLED = Instance(201326592, 100663296, 134217730, 872415236)
NINE_DIGITS = Instance(1, 200000000, 300000000, 123456789)
CBC_INVALID = Instance(1000881, 1112707, 1000002, 1000882)
CBC_MISSING = Instance(10000627, 5715359, 4286519, 25719115)
HIGHS_INVALID = Instance(1010449, 524625, 808707, 2142040)
HIGHS_MISSING = Instance(100663295, 134217728, 201326590, 369098751)
GLPK_INVALID = Instance(100819, 2, 59237, 100847)


class Bench:
    """The three engines, each loaded once."""

    def __init__(self, ask):
        self.ask = ask
        self.solvers = {solver.name: ask.load(solver, [3]) for solver in choose(ENGINES)}

    def result(self, name, instance, ask=None):
        examination = examine(instance, [self.solvers[name]], ask or self.ask)
        document = examination.results[name].to_json()
        return document | {"reason": reason(name, instance, examination.certificate.count, document)}


@pytest.fixture(scope="module")
def bench(program):
    program("glpsol")
    ask = SolverRunner.within(timeout=120)
    with closing(ask.sandboxes):
        yield Bench(ask)


@pytest.mark.parametrize("name", ENGINES)
def test_an_engine_is_right_on_small_instances_through_pulp_and_alone_on_both_exports(bench, name):
    for instance in [*SMALL, TWELVE_VARIABLES]:
        assert bench.result(name, instance)["verdict"] == "agree"
        in_order = sorted(plain.solutions(*instance), key=partial(rank, instance))
        for suffix in (".lp", ".mps"):
            answer, _ = bench.ask(through_pulp.alone(bench.solvers[name], suffix), instance, 99)
            assert (answer.status, answer.solutions) == ("whole", in_order)


def test_each_engine_gives_its_own_version(bench):
    versions = [solver.version for solver in bench.solvers.values()]
    for version, title in zip(versions, ("CBC", "HiGHS", "GLPK"), strict=True):
        assert re.fullmatch(rf"pulp 3[\d.]+, {title} \d+\.\d[\d.]*", version)
    assert bench.ask.in_one_call([built_in("cbc")], through_pulp.version_of, "cbc") == versions[0]


@pytest.mark.parametrize(
    ("name", "instance", "verdict", "fault", "causes"),
    [
        (CBC, RESPELLED, "missing", "pulp", ["numbers spelled with exponents"]),
        (
            CBC,
            Instance(89436689528307, 74425000423935, 253298379480549),
            "missing",
            "pulp",
            ["numbers rounded to 13 digits"],
        ),
        (CBC, NINE_DIGITS, "invalid", "pulp", ["values read with 8 digits"]),
        (CBC, CBC_INVALID, "invalid", "engine", ["preprocess off"]),
        (CBC, CBC_MISSING, "missing", "engine", ["primalTolerance 1e-12"]),
        (HIGHS, HIGHS_INVALID, "invalid", "engine", ["mip_feasibility_tolerance=1e-10", "presolve=off"]),
        (HIGHS, HIGHS_MISSING, "missing", "engine", ["presolve=off"]),
        (GLPK, GLPK_INVALID, "invalid", "engine", ["tol_int=1e-12"]),
        (GLPK, Instance(1, 2 * 10**13, 10**13 + 1), "invalid", "pulp", ["numbers cut to 12 digits"]),
    ],
)
def test_a_failure_has_the_fault_and_the_causes_that_experiments_show(bench, name, instance, verdict, fault, causes):
    result = bench.result(name, instance)
    assert (result["verdict"], result["alone"]["fault"]) == (verdict, fault)
    assert bool(result["alone"]["commands"]) == (fault == "engine")
    assert ("only through PuLP" in result["reason"]) == (fault == "pulp")
    assert result["alone"]["causes"] == causes
    assert ("tolerance," in result["reason"]) == any("tol" in cause.lower() for cause in causes)


@pytest.mark.parametrize("name", ENGINES)
@pytest.mark.parametrize(
    "instance",
    [
        Instance(*range(2, 31, 2), 201, 201),
        Instance(*range(2, 29, 2), 201, 201),
        Instance(2**53 + 1, 2**53 + 2, 2**54 + 3),
    ],
    ids=["ranks past doubles", "ranks past what reaches the engine", "numbers past doubles"],
)
def test_what_our_model_cannot_express_is_skipped(bench, name, instance):
    result = bench.result(name, instance)
    assert result["verdict"] == "skipped"
    assert result["reason"].startswith(("a limit of crossval's model", "HiGHS takes no factor"))


def test_highs_is_asked_up_to_the_size_that_it_refuses_to_read(bench):
    below, at = (Instance(size, 3 * 10**14, size) for size in (10**15 - 1, 10**15))
    assert [bench.result(HIGHS, instance)["verdict"] for instance in (below, at)] == ["agree", "skipped"]
    answer, _ = bench.ask(through_pulp.alone(bench.solvers[HIGHS], ".mps"), at, 9)
    assert (answer.status, answer.solutions) == ("partial", [])


@pytest.mark.parametrize(
    ("answer", "after", "words"),
    [
        (Answer("whole", solutions=[(5, 0, 1), (2, 2, 1)]), None, None),
        (Answer("partial", solutions=[(5, 0, 1)], message="it ran out of time"), None, None),
        (Answer("error", message="killed by SIGSEGV"), None, None),
        (Answer("whole", solutions=[]), None, "infeasible, though (5, 0, 1)"),
        (Answer("whole", solutions=[(2, 2, 1)]), None, "(5, 0, 1) has a lower rank"),
        (Answer("partial", solutions=[(5, 0, 1), (5, 0, 1)]), (5, 0, 1), "the cut excludes"),
        (Answer("partial", solutions=[(5, 0, 1), (2, 2, 1), (0, 0, 3)]), (2, 2, 1), "no solution"),
        (
            Answer("partial", solutions=[(5, 0, 1)], message="crashes with SIGABRT", cause="fatal-signal"),
            (5, 0, 1),
            "crashes",
        ),
    ],
)
def test_the_first_wrong_solve_is_found(answer, after, words):
    wrong = first_wrong_solve(Instance(6, 9, 20, 50), answer, plain.solutions(6, 9, 20, 50))
    if words is None:
        assert wrong is None
    else:
        assert (wrong.after, words in wrong.words) == (after, True)


def test_an_engine_that_gives_no_answer_alone_on_one_export_is_neither_charged_nor_cleared(bench):
    def ask(solver, instance, most):
        if solver.call.startswith(".lp"):
            return Answer("timeout", message="no answer within 10 s"), 10.0
        return bench.ask(solver, instance, most)

    result = bench.result(CBC, RESPELLED, ask)
    assert (result["alone"]["fault"], result["alone"]["commands"]) == ("untried", [])
    assert re.search("not attributed.*no answer within 10 s", result["reason"])


def test_an_engine_that_only_pulp_can_start_is_not_charged(bench):
    def ask(solver, instance, most):
        return bench.ask(bench.solvers[CBC] if solver.kind == "engine" else solver, instance, most)

    (other,) = choose(["pulp:GUROBI"])
    result = examine(CBC_INVALID, [other], ask).results[other.name]
    assert (result.verdict, result.alone["fault"]) == ("invalid", "untried")


@pytest.mark.parametrize(("instance", "fault"), [(RESPELLED, "pulp"), (CBC_INVALID, "engine")])
def test_the_built_in_cbc_would_be_tried_alone_too(bench, instance, fault):
    def without_its_range(solver, instance, most):
        return bench.ask(bench.solvers[CBC] if solver.name == "cbc" else solver, instance, most)

    assert examine(instance, [built_in("cbc")], without_its_range).results["cbc"].alone["fault"] == fault
    assert examine(instance, [built_in("cbc")], bench.ask).results["cbc"].verdict == "skipped"


def test_a_driver_that_sets_no_sol_status_is_judged_and_one_cut_short_is_not():
    script = """
import sys
sys.modules["highspy"] = None
import pulp
from solvers.independent import cbc, ilp
from solvers.instance import Instance
solve = pulp.LpProblem.solve
for sol_status in (pulp.LpSolutionNoSolutionFound, pulp.LpSolutionIntegerFeasible):
    def with_that_status(problem, driver):
        status = solve(problem, driver)
        problem.sol_status = sol_status
        return status
    pulp.LpProblem.solve = with_that_status
    answer = cbc.SOLVER.answer(Instance(6, 9, 20, 50))
    print(answer.status, answer.solutions)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.splitlines() == ["whole [(5, 0, 1), (2, 2, 1)]", "partial []"]


@pytest.fixture(scope="module")
def quick_shrinking():
    """Shrinking an engine's failure uses all of its 20 seconds. These instances are small enough as they are."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shrinking, "MAX_SECONDS", 0)
        patch.setattr(reproduction, "CONFIRMATIONS", 1)
        yield


@pytest.fixture(scope="module")
def run(module_cli, program, quick_shrinking):
    """What a run of the three engines prints, and its summary."""
    program("glpsol")
    instances = [SMALL[0], RESPELLED, CBC_MISSING, HIGHS_INVALID, GLPK_INVALID]
    lines = "\n".join(" ".join(map(str, instance)) for instance in instances)
    flags = [word for name in ENGINES for word in ("--solver", name)]
    done = module_cli("run", "--input", "-", *flags, "--jobs", 1, "--timeout", 120, "--out", "out", stdin=lines, code=1)
    return done.stdout, crossval.report(module_cli.folder / "out")


def pasted(commands, folder):
    """What a shell prints for the last of these lines, with crossval's own environment on the PATH."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for command in commands:
        printed = subprocess.check_output(command, shell=True, cwd=folder, env=os.environ | {"PATH": path}, text=True)
    return printed


def printed_for_the_charge(run, name, instance, folder):
    """The finding against the engine, and what its commands print once they are pasted into a shell."""
    said, summary = run
    (finding,) = [found for found in summary["findings"] if (found["solver"], found["fault"]) == (name, "engine")]
    assert finding["smallest"] == list(instance)
    assert "".join(f"    {command}\n" for command in finding["commands"]) in said
    _compare, export, *solve = finding["commands"]
    assert (export, "crossval" in " ".join(solve)) == (finding["export"], False)
    return finding, pasted([export, *solve], folder)


def test_the_printed_commands_show_cbc_call_a_solvable_model_infeasible(run, tmp_path):
    finding, printed = printed_for_the_charge(run, CBC, CBC_MISSING, tmp_path)
    assert re.match("Infeasible|Integer infeasible", printed)
    assert ("--after" in finding["export"], plain.solutions(*CBC_MISSING)) == (False, [(0, 3, 2)])


@pytest.mark.parametrize(
    ("name", "instance", "optimal", "value_of"),
    [
        (HIGHS, HIGHS_INVALID, "status: Optimal", r"value: {} (\S+)"),
        (GLPK, GLPK_INVALID, "INTEGER OPTIMAL", r" {} +\* +(\d+) "),
    ],
)
def test_the_printed_commands_show_an_optimum_that_is_no_solution(run, tmp_path, name, instance, optimal, value_of):
    finding, printed = printed_for_the_charge(run, name, instance, tmp_path)
    point = [round(float(re.search(value_of.format(unknown), printed)[1])) for unknown in "xyz"]
    assert optimal in printed
    assert point in finding["invalid"]
    assert tuple(point) not in plain.solutions(*instance)


def test_a_run_keeps_the_two_kinds_of_failure_apart(run, module_cli):
    said, summary = run
    of_cbc = [(found["verdict"], found["fault"]) for found in summary["findings"] if found["solver"] == CBC]
    assert of_cbc == [("missing", "engine"), ("missing", "pulp")]
    assert summary["engines"][CBC] == {
        "engine": {"instances": 1, "least_coefficient": 10000627, "causes": {"primalTolerance 1e-12": 1}},
        "pulp": {"instances": 1, "least_coefficient": 201326592, "causes": {"numbers spelled with exponents": 1}},
        "untried": {"instances": 0, "least_coefficient": None, "causes": {}},
    }
    assert summary["by_size"]["10^8 to 10^9"][CBC] == {"judged": 1, "failed": 1, "pulp": 1}
    assert "the engine alone goes wrong on 1 of them and is right on 1" in " ".join(said.split())
    page = (module_cli.folder / "out" / "report.md").read_text().replace("\\", "")
    assert f"| {CBC} | only through PuLP | 1 |" in page
    assert 'id="engines"' in (module_cli.folder / "out" / "report.html").read_text()


def test_nothing_blames_an_engine_that_fails_only_through_pulp(cli, quick_shrinking):
    flags = ("--solver", CBC, "--jobs", 1, "--timeout", 120, "--out", "out")
    said = cli("run", "--input", "-", *flags, stdin=" ".join(map(str, RESPELLED)), code=1).stdout
    cli("report", "out", "--csv", "a.csv", "--junit", "a.xml", "--latex", "a.tex")
    pages = [(cli.folder / name).read_text() for name in ("out/report.md", "out/report.html", "a.xml")]
    for text in [said, *pages]:
        assert "only through PuLP" in text
        assert not re.search("WRONG|ave (a )?wrong answer|crossval export", text)
    assert "goes wrong on 0 of them and is right on 1" in (cli.folder / "a.tex").read_text()
    assert [row["fault"] for row in csv.DictReader((cli.folder / "a.csv").read_text().splitlines())] == ["pulp"]


def test_compare_prints_the_commands_of_a_charge(cli):
    said = cli("compare", *CBC_INVALID, "--solver", CBC, "--timeout", 120, code=1).stdout
    assert re.search(r"CBC [\d.]+ alone.* rounds to \(1, 0, 0\).*preprocess off", said)
    assert "    crossval export 1000881 1112707 1000002 1000882 --to finding.mps\n" in said
    assert "tolerance" not in said.lower()


def test_shrinking_never_turns_one_fault_into_the_other(bench, run, module_cli):
    with open_store(module_cli.folder / "out") as store:
        (group,) = [found for found in failure_groups(store) if (found.least.solver, found.fault) == (CBC, "pulp")]
    failure = reproduction.Failure(bench.ask, bench.solvers[CBC], group, [])
    assert [failure.fails(instance)[0] for instance in (RESPELLED, CBC_MISSING)] == [True, False]


def test_a_run_of_release_0_2_opens_and_charges_no_engine(tmp_path):
    old = shutil.copytree(Path(__file__).parents[2] / "data" / "format-2-engine", tmp_path / "old")
    summary = crossval.report(old)
    (finding,) = summary["findings"]
    assert (finding["fault"], finding["shrinking"], summary["exit_code"]) == ("untried", "out of budget", 1)
    assert "did not try it alone" in finding["reason"]
    assert "not attributed to the engine" in conclusion(summary).headline
    with open_store(old, write=True) as store:
        store.bring_up_to_date()
        assert store.format == 4
    assert crossval.report(old) == summary


def test_an_engine_that_is_not_installed_is_a_usage_error(cli):
    hidden = os.environ | {"PYTHONPATH": str(cli.write("hide/highspy.py", "raise ImportError").parent), "PATH": ""}
    assert "pip install highspy" in cli.refuses("run", "--solver", "pulp:HiGHS", env=hidden)
    assert "glpk-utils" in cli.refuses("compare", 1, 1, 1, 1, "--solver", "pulp:GLPK_CMD", env=hidden)
    assert "GLPK_CMD, " in cli.refuses("run", "--solver", "pulp:nothing")


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_glpk_without_its_presolver_is_understood_when_it_finds_no_solution(program, suffix):
    program("glpsol")
    (without_presolver,) = [cure for cure in PROGRAMS["GLPK_CMD"].cures if cure.name == "--nointopt"]
    run = EngineRun(PROGRAMS["GLPK_CMD"], suffix, without_presolver)
    for instance in (Instance(6, 20, 29, 8), Instance(6, 20, 29, 5), Instance(4, 6, 8, 31), Instance(6, 20, 29, 60)):
        assert set(run.solutions(instance)) == set(plain.solutions(*instance))
