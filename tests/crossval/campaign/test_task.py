import os
from contextlib import closing

import pytest
from hypothesis import given, settings

import crossval
from crossval.campaign import task
from crossval.campaign.generation.plan import Case
from crossval.campaign.store.rows import rows_of
from crossval.campaign.task import judge_cases
from crossval.execution.sandbox import SHARED, Raised
from crossval.execution.solver_runner import SolverRunner
from crossval.judging.examination import examine
from crossval.selection.choosing import choose
from solvers.instance import Instance
from tests import plain

SABOTAGE = """
import sys
if "supervisor" in " ".join(sys.orig_argv):
    import os, time
    from solvers.paper import two_variables
    honest = two_variables.solutions
    two_variables.solutions = lambda p, q, m: {} if m == 84 else honest(p, q, m)
"""


@pytest.fixture(scope="module")
def ask():
    ask = SolverRunner.within(60)
    with closing(ask.sandboxes):
        yield ask


class WithoutTrips(SolverRunner):
    """It fails if a built-in solver is asked by itself, so that a fallback cannot stand in for a quick path."""

    def __call__(self, solver, instance, most):
        assert solver.is_own, f"{solver.name} was asked by itself"
        return super().__call__(solver, instance, most)


def quick(ask):
    return WithoutTrips(ask.sandboxes, ask.timeout)


def test_an_exception_in_the_quick_path_is_not_swallowed(ask):
    with pytest.raises(Raised, match="AttributeError"):
        judge_cases(choose(["floor-sum"]), ask, [None])


def test_a_run_of_built_in_solvers_takes_the_quick_path(tmp_path, monkeypatch):
    monkeypatch.setattr(task, "_judge_one_by_one", None)
    assert crossval.run(solvers=["floor-sum", "four-step"], instances=17, jobs=1, out=tmp_path)["certified"] == 17


@settings(max_examples=40)
@given(instance=plain.small() | plain.huge())
def test_one_call_equals_asking_one_by_one(ask, instance):
    def timeless(rows):
        return rows.instance, [(*row[:3], (row[4] or "").partition('"seconds"')[0]) for row in rows.results]

    solvers, case = choose(["cpsat", "four-step", "partition-sum"]), Case(0, "any", instance, "", 1)
    assert timeless(judge_cases(solvers, quick(ask), [case, case])[1]) == timeless(
        rows_of(case, examine(instance, solvers, ask, 1))
    )


@pytest.fixture(scope="module")
def wrong_for_odd_n(ask, tmp_path_factory):
    file = tmp_path_factory.mktemp("plugin") / "mine.py"
    file.write_text("import crossval\ndef ways(p, q, l, n): return crossval.count(p, q, l, n) + n % 2")
    (solver,) = choose(plugins=[f"{file}:ways"])
    return ask.load(solver, [3])


@settings(max_examples=40)
@given(instance=plain.small())
def test_a_small_case_is_certified_as_it_would_be_in_a_sandbox(ask, wrong_for_odd_n, instance):
    case = Case(0, "small", instance)
    (rows,) = judge_cases([wrong_for_odd_n], quick(ask), [case])
    twin = rows_of(case, examine(instance, [wrong_for_odd_n], ask, avoid_long_lists=True))
    assert rows.instance == twin.instance
    assert [row.verdict for row in rows.results] == ["wrong-count" if instance.n % 2 else "agree"]


@pytest.mark.parametrize(
    ("fault", "verdict", "code"), [("os.abort()", "error", 1), ("time.sleep(600)", "timeout", 3), ("[]", "missing", 1)]
)
def test_a_faulty_built_in_solver_alone_gets_the_blame(cli, fault, verdict, code):
    site = cli.write("site/sitecustomize.py", SABOTAGE.format(fault)).parent
    flags = ("--solver", "exhaustive", "--solver", "cpsat", "--timeout", 2)
    env = os.environ | {"PYTHONPATH": str(site)}
    summary = cli.json("run", "--input", "-", *flags, stdin="6 9 20 84\n1 2 3 4", env=env, code=code)
    assert (summary["solvers"]["exhaustive"][verdict], summary["solvers"]["cpsat"]["agree"]) == (1, 2)


FAILS_ONCE = """
import os, signal, time
from solvers.paper import two_variables
honest = two_variables.solutions
def once(p, q, m):
    if m == 84 and not os.path.exists({flag!r}):
        open({flag!r}, "w").close()
        {fault}
    return honest(p, q, m)
two_variables.solutions = once
"""


def verdicts_after(fault, folder, timeout=60):
    """By case, the verdicts of exhaustive and of floor-sum, when exhaustive has this fault once on the second case."""
    ask = SolverRunner.within(timeout)
    cases = [Case(number, "any", Instance(6, 9, 20, n)) for number, n in enumerate((30, 84, 84), start=7)]
    with closing(ask.sandboxes):
        with ask.sandboxes.borrow(SHARED, built_in=True) as sandbox:
            sandbox.call(exec, FAILS_ONCE.format(flag=str(folder / "failed"), fault=fault), {})
        judged = judge_cases(choose(["exhaustive", "floor-sum"]), ask, cases)
    assert (folder / "failed").exists()
    return [[row.verdict for row in rows.results] for rows in judged]


@pytest.mark.parametrize(
    ("fault", "timeout", "verdict"),
    [("os.abort()", 60, "error"), ("1 / 0", 60, "error"), ("time.sleep(600)", 0.7, "timeout"), ("pass", 60, "agree")],
)
def test_a_built_in_solver_that_fails_only_once_keeps_the_blame(tmp_path, fault, timeout, verdict):
    assert verdicts_after(fault, tmp_path, timeout) == [["agree", "agree"], [verdict, "agree"], ["agree", "agree"]]


def test_a_signal_from_a_batch_system_is_noted_and_blamed_on_no_solver(tmp_path):
    with pytest.warns(UserWarning, match="no solver is to blame .*signal 15"):
        assert verdicts_after("signal.raise_signal(signal.SIGTERM)", tmp_path) == [["agree", "agree"]] * 3
