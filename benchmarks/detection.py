"""The share of wrong mutants that a default run catches. Prints the table in docs/faults.md.

`benchmarks.truth` says which mutants are wrong. The run has the product's own instances, size sweep and judge;
only the sandboxes are left out, for speed.
"""

import contextlib
import gc
import resource
import signal
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from multiprocessing import Pool
from typing import NamedTuple, NoReturn

from benchmarks import mutants, right_solvers, truth
from benchmarks.mutants import Mutant
from crossval import OutOfRange
from crossval.campaign.generation.plan import SMALL_INSTANCES
from crossval.campaign.settings import Sampling
from crossval.execution.in_sandbox import call_function, failure
from crossval.judging.examination import Examination, examine
from crossval.judging.size_sweep import SizeSweep
from crossval.selection.calls import Caller
from crossval.selection.spec import SolverSpec
from crossval.selection.terms import Terms
from solvers import registry
from solvers.instance import Instance
from solvers.interface import Answer

SECONDS = 1.0
QUICK_SECONDS = {"floor_sums": 0.05, "any_halving": 0.2}
"""For the mutants of solvers that answer in a small part of that. Many of them never end."""
MEMORY_BYTES = 2 * 2**30
MOST_TIMEOUTS = 10
TRUTH_TIMEOUTS = 3
"""A mutant that never ends cannot be shown wrong, and is given up after so many."""
TARGET_PER_THOUSAND = 995
UNDER_TEST = SolverSpec("mutant", "function", "exact")


class _TooSlow(BaseException):
    pass


def _too_slow(*_: object) -> NoReturn:
    raise _TooSlow


@contextlib.contextmanager
def _time_limit(mutant: Mutant) -> Iterator[None]:
    """In the processor's time, so that a busy machine changes nothing."""
    previous = signal.signal(signal.SIGPROF, _too_slow)
    signal.setitimer(signal.ITIMER_PROF, QUICK_SECONDS.get(mutant.original, SECONDS))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)


def is_wrong(mutant: Mutant) -> bool:
    """By the truth. An exception is wrong; running out of time or memory is not."""
    timeouts = 0
    for values, right in truth.known_answers(mutant.original, mutant.k):
        try:
            with _time_limit(mutant):
                given = truth.outcome(mutant.function(*values), right.length + 1)
        except OutOfRange:
            continue
        except (_TooSlow, MemoryError):
            timeouts += 1
            if timeouts == TRUTH_TIMEOUTS:
                return False
            continue
        except Exception:
            return True
        if given != right:
            return True
    return False


@cache
def _built_in_answer(name: str, instance: Instance, most: int) -> Answer:
    return registry.load(name).answer(instance, most)


class _DefaultRun(NamedTuple):
    instances: list[Instance]
    count_steps: list[Instance]
    coordinate_sweeps: list[list[Instance]]
    small_instances: list[Instance]


@cache
def _default_run(k: int, max_coefficient: int | None = None, max_n: int | None = None) -> _DefaultRun:
    plan = Sampling(variables=(k,), max_coefficient=max_coefficient, max_n=max_n).plan(Terms())
    instances = [plan.case(number).instance for number in range(plan.default_size - plan.sweep_size)]
    small = [plan.small_case(number, first=0).instance for number in range(SMALL_INSTANCES)]
    return _DefaultRun(instances, list(plan.count_steps(k)), plan.coordinate_sweeps(k), small)


def _examinations(mutant: Mutant) -> Iterator[Examination]:
    caller = Caller(lambda instance: mutant.function(*instance))

    def ask(solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        if solver.kind == "built-in":
            return _built_in_answer(solver.name, instance, most), 0.0
        started = time.process_time()
        try:
            with _time_limit(mutant):
                answer = call_function(solver, caller, instance, most)
        except _TooSlow:
            answer = Answer("timeout")
        except Exception as error:
            answer = failure(error)
        seconds = time.process_time() - started
        return replace(answer, processor_seconds=seconds), seconds

    run = _default_run(mutant.k, *right_solvers.BOUNDS.get(mutant.original, ()))
    for instance in run.instances:
        yield examine(instance, [UNDER_TEST], ask, avoid_long_lists=True)
    yield from SizeSweep([UNDER_TEST], ask, mutant.k).examinations(run.count_steps, run.coordinate_sweeps)
    for instance in run.small_instances:
        yield examine(instance, [UNDER_TEST], ask, avoid_long_lists=True)


def is_caught(mutant: Mutant) -> bool:
    """By a default run with the mutant's number of variables, and within its original's bounds."""
    timeouts = 0
    for examination in _examinations(mutant):
        result = examination.results[UNDER_TEST.name]
        if result.broken:
            return True
        if result.verdict == "timeout":
            timeouts += 1
            if timeouts == MOST_TIMEOUTS:
                return False
    return False


class MutantResult(NamedTuple):
    kind: str
    description: str
    wrong: bool
    caught: bool


@cache
def _all_mutants() -> list[Mutant]:
    mechanical = [mutant for name in mutants.VARIABLES for mutant in mutants.mechanical(name)]
    return [*mechanical, *mutants.at_random_sizes(40), *mutants.at_random_counts(60)]


def _result_of(number: int) -> MutantResult:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    gc.freeze()  # else the collector goes through all the remembered answers on a mutant's clock
    mutant = _all_mutants()[number]
    description = f"{mutant.kind} in {mutant.k} variables, {mutant.change}"
    wrong = is_wrong(mutant)
    return MutantResult(mutant.kind, description, wrong, caught=wrong and is_caught(mutant))


def _row(title: str, results: Sequence[MutantResult]) -> str:
    wrong = [result for result in results if result.wrong]
    caught = [result for result in wrong if result.caught]
    share = f"{len(caught):,} ({len(caught) / len(wrong):.2%})"
    return f"| {title} | {len(results):,} | {len(wrong):,} | {share} |"


def main(kinds: Sequence[str]) -> int:
    """For the mutants of these kinds, or of all."""
    numbers = [number for number, mutant in enumerate(_all_mutants()) if mutant.kind in kinds or not kinds]
    results = []
    with Pool() as pool:
        for result in pool.imap(_result_of, numbers):
            results.append(result)
            if len(results) % 500 == 0:
                print(f"{len(results):,} of {len(numbers):,} mutants", file=sys.stderr)
            if result.wrong and not result.caught:
                print(f"escaped: {result.description}", flush=True)
    print("| mutants of | made | shown wrong | of those, caught by a default run |")
    print("|---|--:|--:|--:|")
    for kind in dict.fromkeys(result.kind for result in results):
        print(_row(kind, [result for result in results if result.kind == kind]))
    print(_row("all", results))
    wrong = [result for result in results if result.wrong]
    caught = [result for result in wrong if result.caught]
    meets_target = 1000 * len(caught) >= TARGET_PER_THOUSAND * len(wrong)
    return 0 if meets_target else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
