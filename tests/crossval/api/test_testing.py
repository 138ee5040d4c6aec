import itertools
import os
import signal
import subprocess
import sys
import time
import warnings

import hypothesis
import pytest
from hypothesis import find, given

import crossval
from benchmarks import faulty_solvers
from crossval.campaign import settings
from crossval.execution import size_cutoff
from tests import plain
from tests.processes import query


def test_a_right_solver_passes():
    assert crossval.assert_solver(plain.solutions, examples=100, max_n=60) is None


def test_a_wrong_solver_fails_with_the_shrunk_case():
    with pytest.raises(AssertionError, match=r"no_gcd_of_all\(2, 2, 2, 2\): wrong-count: it counts 2, but there are 3"):
        crossval.assert_solver(faulty_solvers.no_gcd_of_all)


def test_missing_is_allowed_only_to_a_sound_solver():
    crossval.assert_solver(faulty_solvers.z_stops_short, sound=True, examples=50, max_n=60)
    with pytest.raises(AssertionError, match=r"missing \[\(0, 0, 0\)\]"):
        crossval.assert_solver(faulty_solvers.z_stops_short, examples=50)


def test_a_solver_that_always_declines_does_not_pass():
    def declines(p, q, l, n):
        raise crossval.OutOfRange

    with pytest.raises(AssertionError, match="not judged"):
        crossval.assert_solver(declines, examples=5)


def test_it_asks_what_a_run_asks_and_in_this_process(tmp_path, monkeypatch):
    monkeypatch.setattr(settings, "SMALL_INSTANCES", 40)
    asked = set()

    def right(coins, n):
        asked.add((os.getpid(), *coins, n))
        return crossval.count(coins, n)

    crossval.run(plugins=[right], max_n=500, seed=3, jobs=1, out=tmp_path)
    crossval.assert_solver(right, max_n=500, seed=3)
    assert asked == {(os.getpid(), *map(int, row)) for row in query(tmp_path, "SELECT p, q, l, n FROM instances")}


def test_few_examples_are_all_that_is_drawn_beside_the_corners_and_the_sweep():
    def calls(examples):
        counter = itertools.count()
        crossval.assert_solver(lambda *values: next(counter) * 0 + crossval.count(*values), examples=examples, max_n=9)
        return next(counter)

    assert calls(30) - calls(1) == 29
    assert calls(1) < 60


@pytest.mark.parametrize("examples", [1, 850])
def test_nothing_larger_is_asked_after_the_first_failure(examples):
    """There is no time limit, so a wrong solver must not be left to hang on a later instance."""
    asked = []
    with pytest.raises(AssertionError, match="wrong-count"):
        crossval.assert_solver(lambda coins, n: asked.append(n) or crossval.count(coins, n) + 1, examples=examples)
    assert max(asked) < 1000


def wrapping(slow_above):
    def ways(coins, n):
        count, started = crossval.count(coins, n), time.process_time()
        while count > slow_above and time.process_time() < started + 0.08:
            pass
        return count % 2**32

    return ways


def test_a_pass_warns_where_the_sweep_ended(monkeypatch):
    monkeypatch.setattr(size_cutoff, "SLOW_SECONDS", 0.04)
    monkeypatch.setattr(size_cutoff, "SLOW_SHARE_OF_TIMEOUT", 1000)
    with pytest.warns(UserWarning, match="sweep of counts ended at [0-9,]+, because the solver became slow") as caught:
        crossval.assert_solver(wrapping(10**5), examples=1)
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.raises(AssertionError, match="wrong-count"):
        crossval.assert_solver(wrapping(2**99), examples=1)


def test_a_whole_check_does_not_warn_and_a_function_may_have_the_name_of_a_built_in_solver():
    def cbc(coins, n):
        return crossval.count(coins, n)

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        crossval.assert_solver(cbc, examples=1)


@pytest.mark.parametrize(("error", "why"), [(RecursionError, "stack"), (crossval.OutOfRange, "declined")])
def test_any_other_end_of_the_sweep_is_warned_of_too(error, why):
    def ways(coins, n):
        if n > 500:
            raise error
        return crossval.count(coins, n)

    with pytest.warns(UserWarning, match=why):
        crossval.assert_solver(ways, examples=1)


def test_too_much_memory_fails_without_a_charge():
    def table(coins, n):
        if n > 1000:
            raise MemoryError
        return crossval.count(coins, n)

    with pytest.raises(AssertionError, match="ran out of memory, which is not a wrong answer"):
        crossval.assert_solver(table)


def test_a_failure_that_does_not_come_again_is_called_so():
    calls = itertools.count()
    with pytest.raises(AssertionError, match=r"\(not reproduced: depends on earlier calls or chance\)$"):
        crossval.assert_solver(lambda *values: crossval.count(*values) + (next(calls) == 5))


@given(crossval.instances(max_coefficient=9, max_n=50))
def test_the_strategy_keeps_its_bounds(instance):
    assert 1 <= min(instance[:3]) <= max(instance[:3]) <= 9
    assert 0 <= instance[3] <= 50


def test_the_strategy_shrinks():
    assert find(crossval.instances(), lambda instance: crossval.count(*instance) > 2) == (1, 1, 1, 1)


def test_the_strategy_reaches_solvable_instances_beyond_64_bits():
    unshrunk = hypothesis.settings(phases=[hypothesis.Phase.generate], max_examples=2000)
    found = find(crossval.instances(), lambda each: each.n > 2**64 and crossval.count(*each), settings=unshrunk)
    assert found.n > 2**64


HANGS = """
import crossval, pytest
def test_right():
    crossval.assert_solver(crossval.count, examples=1, max_n=3, max_coefficient=2)
@pytest.mark.timeout(0.2)
def test_hanging():
    def hangs(p, q, l, n):
        while True: pass
    crossval.assert_solver(hangs, examples=1)
"""


@pytest.mark.parametrize("method", ["signal", "thread"])
def test_a_function_that_hangs_fails_at_the_time_limit_of_pytest(tmp_path, method):
    (tmp_path / "test_hangs.py").write_text(HANGS)
    words = [sys.executable, "-m", "pytest", "-v", "-p", "pytest_timeout", "--timeout-method", method]
    env = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    done = subprocess.run(words, cwd=tmp_path, env=env, capture_output=True, text=True, timeout=60)
    assert (done.returncode, "test_right PASSED" in done.stdout, "Timeout" in done.stdout) == (1, True, True)


def test_an_exception_from_the_callers_signal_handler_is_not_the_functions():
    def give_up(*_):
        raise TimeoutError("the caller's limit")

    def times_out(p, q, l, n):
        raise TimeoutError("its own limit")

    usual = signal.signal(signal.SIGUSR1, give_up)
    try:
        with pytest.raises(TimeoutError, match="the caller's limit"):
            crossval.assert_solver(lambda p, q, l, n: signal.raise_signal(signal.SIGUSR1), examples=1)
        with pytest.raises(AssertionError, match="its own limit"):
            crossval.assert_solver(times_out, examples=1)
    finally:
        signal.signal(signal.SIGUSR1, usual)
