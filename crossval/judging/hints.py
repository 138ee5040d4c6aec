"""Find a hint for a failing solver: a command-line flag under which the solver's answers would be right.

For example, a solver may count modulo 10^9 + 7 on purpose, and the user forgot to say so with `--modulo`. Most guesses
are tested by running the solver again. A hint is only a suggestion, and never changes a verdict.
"""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from math import gcd
from random import Random
from typing import NamedTuple

from crossval.assumptions import ASSUMPTIONS, adjusted, first_unmet, orders_among
from crossval.documents import Hint
from crossval.judging.evidence import SURPLUS, Ask
from crossval.judging.examination import result_of
from crossval.judging.verdicts import Result
from crossval.limits import MAX_JUDGED
from crossval.question import QUESTIONS, Question
from crossval.selection.spec import SolverSpec
from crossval.selection.terms import Terms
from solvers.instance import Instance

MAX_SECONDS = 20.0
"""The time limit, in seconds, for testing one guess about why a solver fails.

A failing solver may be solving another problem, such as finding the fewest coins that pay n. crossval tests each such
guess by running the solver again.
"""
MISFITS_AHEAD = 4
"""The lead of wrong answers over right ones at which crossval stops testing a guess about a solver.

The guess is that a failing solver solves another problem, such as finding just one solution. The failed instances are
judged again as answers to the guessed problem, until wrong ≥ right + `MISFITS_AHEAD`. A guess of the fewest or most
coins is allowed three times as many wrong answers.
"""
MOST_WITH_MISFITS = 120
"""The number of instances after which crossval stops testing a guess that has not explained them all.

The guess is that a failing solver solves another problem, such as finding the fewest coins that pay n. crossval tests
the guess by judging the failed instances again as answers to the guessed problem.
"""
MANY_FITS = 20
MOST_PASSES_PER_FAILURE = 9
"""The maximum ratio of a solver's passes to its failures on the instances that violate a suspected assumption.

A solver may rely on an unstated assumption, such as distinct coefficients. crossval suggests the assumption only if the
solver often fails on instances that violate it.
"""
PROBES = 8
PROBED_VARIABLES = 8
FEW_SOLUTIONS = 100
USUAL_MODULI = (
    *(2**bits for bits in (8, 16, 32, 64)),
    *(10**zeros for zeros in (4, 6, 7, 8, 9)),
    *(10_007, 10**6 + 3, 10**6 + 7, 10**7 + 7, 10**8 + 7, 998_244_353, 10**9 + 7, 10**9 + 9),
)


@dataclass(frozen=True)
class Judged:
    """The outcome of one solver on one instance: the verdict, the true count and the solver's count."""

    instance: Instance
    verdict: str
    count: int | None
    """The verified number of solutions, or None if it is unknown."""
    claimed: int | None
    """The count that the solver gave, or else the length of its list of solutions. None if neither is known."""

    @property
    def was_endless(self) -> bool:
        """Whether the solver kept giving invalid or repeated solutions until crossval cut its list off.

        Such an instance is slow to run again, and an endless list is wrong whichever problem the solver was meant to
        solve.
        """
        if self.verdict not in ("invalid", "duplicate") or self.claimed is None:
            return False
        return self.claimed > MAX_JUDGED or self.claimed == (self.count or 0) + SURPLUS


@dataclass(frozen=True)
class TrackRecord:
    """The instances that one solver failed and passed, which are the evidence for a hint.

    `failures` and `passes` may be only samples. `total_failures` and `total_passes` are the full numbers.
    """

    failures: Sequence[Judged]
    total_failures: int
    passes: Sequence[Judged] = ()
    total_passes: int = 0
    shrunk: Sequence[Judged] = ()
    """The smallest failing instances that crossval found by making the solver's failed instances smaller.

    Most guesses about why the solver fails are also tested on these instances.
    """


@dataclass(frozen=True)
class Suggestion:
    """A hint for the user: an observation about a solver's failures, and flags that explain some or all of them."""

    observation: str
    terms: Terms
    """The command-line options that the hint suggests adding, such as `--modulo 1000000007`.

    An empty value stands for `--coefficients`, because `Terms` has no field for that option.
    """
    explains_all: bool = True
    looks_like_overflow: bool = False

    def sentence(self, addition: str) -> str:
        return f"{self.observation}; if that is meant, add {addition}."

    def to_json(self) -> Hint:
        flags = self.terms.flags or ["--coefficients", "A1,A2,..."]
        return {
            "flags": flags,
            "text": self.sentence(" ".join(flags)),
            "explains_all": self.explains_all,
            "looks_like_overflow": self.looks_like_overflow,
        }


class _Fit(NamedTuple):
    """The result of testing a guess that a solver solves another problem, such as finding the fewest coins.

    The failed instances were judged again as answers to the guessed problem. `right` is the number of instances that
    passed this second judgement. `misfits` lists the instances whose answers contradict the guess.
    """

    solver: SolverSpec
    """The solver's description, changed to say that it solves the guessed problem."""
    right: int
    misfits: list[Judged]


def _all_of(seen: int, total: int, noun: str) -> str:
    """Return the opening words of a hint, such as "All 40 failures are".

    `noun` names what is counted, such as "failure". There were `total` of them, and `seen` of those were examined.

    >>> _all_of(1, 1, "failure"), _all_of(40, 40, "failure"), _all_of(40, 90, "failure")
    ('Its failure is', 'All 40 failures are', 'All 40 failures that were examined (of 90) are')
    """
    if seen < total:
        return f"All {seen:,} {noun}s that were examined (of {total:,}) are"
    return f"Its {noun} is" if total == 1 else f"All {total:,} {noun}s are"


def _modulus(wrong_counts: Sequence[Judged], passes: Sequence[Judged]) -> int | None:
    """Return a modulus m such that every wrong count equals (true count) mod m, or None if none is found.

    Common moduli such as 10^9 + 7 are tried, and so is the gcd of the solver's errors. The largest that fits is
    returned.
    """
    differences = set()
    answers = [outcome.count or 0 for outcome in passes]
    for outcome in wrong_counts:
        if outcome.count is None or outcome.claimed is None or not 0 <= outcome.claimed < outcome.count:
            return None
        differences.add(outcome.count - outcome.claimed)
        answers.append(outcome.claimed)
    common = gcd(*differences)
    candidates = [modulus for modulus in USUAL_MODULI if common % modulus == 0]
    if len(differences) >= 5:  # with fewer, a large common factor proves nothing
        candidates.append(common)
    # A solver that reduces modulo m never gives m or more. That also holds for its right counts in `passes`.
    return max((modulus for modulus in candidates if modulus > max(1, *answers)), default=None)


def _modulo_hint(solver: SolverSpec, record: TrackRecord) -> Suggestion | None:
    """Return a hint to add `--modulo` if the solver's wrong counts are all right modulo one number, or else None.

    The solver is not run again. Failures with the verdict "error" are ignored, but any other kind of failure, such as a
    wrong list, rules the hint out.
    """
    wrong_counts = [outcome for outcome in record.failures if outcome.verdict != "error"]
    if not wrong_counts or any(outcome.verdict != "wrong-count" for outcome in wrong_counts):
        return None
    modulus = _modulus(wrong_counts, record.passes)
    if modulus is None or solver.question.modulo is not None or solver.promise == "sound":
        return None
    unseen = record.total_failures - len(record.failures)
    subject = _all_of(len(wrong_counts), len(wrong_counts) + unseen, "wrong count")
    observation = f"{subject} right modulo {Question(modulo=modulus).modulus_text}"
    is_power_of_two = modulus.bit_count() == 1
    if is_power_of_two:
        observation += f", as when integers of {modulus.bit_length() - 1} bits overflow"
    return Suggestion(observation, Terms(modulo=modulus), looks_like_overflow=is_power_of_two)


def _other_questions(solver: SolverSpec) -> Iterator[SolverSpec]:
    """Yield a copy of `solver` for each other problem that it might be solving, the simplest problem first.

    For example, it might report the fewest coins that pay n, instead of all solutions. It might also write a solution
    as a list of coins, such as [6, 6, 9] for 21.
    """
    kinds = sorted(QUESTIONS, key=lambda kind: QUESTIONS[kind].hint_rank)
    questions = [Question(kind) for kind in kinds]
    questions += [Question(kind, coin_lists=True) for kind in kinds if QUESTIONS[kind].has_solutions]
    for question in questions:
        # A hint can only add flags, and no flag cancels a --modulo or a --coin-lists.
        is_reachable = solver.question.modulo is None and (question.coin_lists or not solver.question.coin_lists)
        # A solver that is allowed to miss solutions (--sound) gets no such hint.
        if question != solver.question and solver.promise != "sound" and is_reachable:
            assume = dict.fromkeys([*solver.assume, *question.implied_assumptions])
            yield replace(solver, question=question, assume=tuple(assume))


def _speaks_against(question: Question, result: Result) -> bool:
    """Return whether `result` shows that the solver was not written for the problem that `question` describes.

    A failure shows that. So does an answer that gives too much, such as several solutions when just one was requested.
    """
    solutions_given = result.count or 0
    if question.kind == "solvable" and solutions_given > 0:
        return True
    if question.kind == "one" and solutions_given > 1:
        return True
    return result.broken


def _misfits_per_fit(question: Question) -> int:
    """Return how many wrong answers per right answer still fit the guess that a solver is meant to answer `question`.

    The result is 3 for the problem of paying n with the fewest or most coins, and 1 otherwise. A greedy solver for that
    problem is often wrong, but a solver written for another problem would seldom hit the optimum at all.
    """
    return 3 if question.is_optimum else 1


def _fit(solver: SolverSpec, failures: Sequence[Judged], ask: Ask) -> _Fit:
    """Test a guess about which problem a solver solves: run it again on `failures`, and tally right and wrong answers.

    The caller has put the guess, such as "find the fewest coins", in `solver.question`. The test stops early once the
    outcome is clear or time runs out.
    """
    deadline = time.monotonic() + MAX_SECONDS
    right, misfits = 0, []
    for outcome in failures:
        result = result_of(solver, outcome.instance, ask)
        if _speaks_against(solver.question, result):
            misfits.append(outcome)
        elif result.verdict == "agree":
            right += 1
        # A guess of the fewest or most coins is allowed three times as many wrong answers.
        is_hopeless = len(misfits) >= (right + MISFITS_AHEAD) * _misfits_per_fit(solver.question)
        # While every instance passes, go on, so that the hint can say that it explains all the failures.
        has_enough = bool(misfits) and right + len(misfits) >= MOST_WITH_MISFITS
        if is_hopeless or has_enough or time.monotonic() > deadline:
            break
    return _Fit(solver, right, misfits)


def _probes(record: TrackRecord) -> list[Instance]:
    """Return a few extra instances on which to test a guess about why a solver fails.

    A guess may fit the failures by chance, so it is also tested on up to 8 instances that the solver passed.
    """
    if record.passes:
        # Instances with several solutions are the most informative, and those with none are the least.
        by_solutions = sorted(record.passes, key=lambda outcome: min(outcome.count or 0, 2), reverse=True)
        return [outcome.instance for outcome in by_solutions[:PROBES]]
    # The solver passed nothing, so make three instances with a small n, provided that they are quick to solve.
    coefficients = record.failures[0].instance.coefficients
    least, largest = min(coefficients), max(coefficients)
    amounts = (least + largest, 3 * largest, 3 * largest + 2 * least)
    is_quick = largest <= 1000 * least and len(coefficients) <= PROBED_VARIABLES
    return [Instance(*coefficients, n) for n in amounts] if is_quick else []


def _ignores_the_instance(solver: SolverSpec, instances: Sequence[Instance], ask: Ask) -> bool:
    """Return whether `solver` gives the same answer to all `instances`, as a command such as `cat answer.txt` does.

    Such a solver is meant for one instance only. Its failures on other instances are therefore no reason to reject a
    hint.
    """
    answers = [ask(solver, instance, FEW_SOLUTIONS)[0] for instance in instances if not solver.why_not_asked(instance)]
    return all(answer == answers[0] for answer in answers)


def _is_more_than_chance(fit: _Fit) -> bool:
    """Return whether a guess about which problem a solver solves explains too many failures to be a coincidence.

    The guess must explain at least 10 failures. A small sample needs a clearer majority than a large one. For example,
    12 explained against 5 unexplained is not enough, but 24 against 10 is.
    """
    if fit.right >= MANY_FITS:
        return fit.right * _misfits_per_fit(fit.solver.question) > len(fit.misfits)
    return fit.right >= MANY_FITS // 2 and fit.right > 3 * len(fit.misfits)


def _best_question(solver: SolverSpec, record: TrackRecord, ask: Ask) -> _Fit | None:
    """Guess which problem a failing solver is really solving, such as finding the fewest coins that pay n.

    The failed instances are judged again as answers to each possible problem. Return the tally for the problem that
    fits best, or None if no fit is better than chance.
    """
    failures = [outcome for outcome in record.failures if not outcome.was_endless]
    Random(0).shuffle(failures)
    probes = _probes(record) + [outcome.instance for outcome in record.shrunk]
    candidates = []
    for variant in _other_questions(solver):
        fit = _fit(variant, failures, ask)
        explains_all = fit.right > 0 and not fit.misfits
        explains_many = _is_more_than_chance(fit)
        if not explains_all and not explains_many:
            continue
        against = [probe for probe in probes if _speaks_against(variant.question, result_of(variant, probe, ask))]
        if explains_all and not against:
            return fit
        if explains_many and len(against) <= PROBES // 2:
            candidates.append(fit)
        elif len(failures) == 1 and _ignores_the_instance(variant, [failures[0].instance, *probes], ask):
            return fit
    return min(candidates, key=lambda fit: Fraction(len(fit.misfits), fit.right), default=None)


def _explains(
    names: tuple[str, ...], solver: SolverSpec, failures: Sequence[Judged], record: TrackRecord, ask: Ask
) -> bool:
    """Return whether the solver's `failures` are explained by unstated assumptions, such as distinct coefficients.

    `names` lists the assumptions. Three conditions must hold:

    - Every failed instance violates an assumption.
    - The solver fails on at least a tenth of all instances that violate an assumption.
    - The solver stops failing when a few failed instances are changed to meet the assumptions.
    """
    if not all(first_unmet(names, outcome.instance) for outcome in failures):
        return False
    # A rare bug can violate some assumption by chance. A solver that relies on the assumption fails on many of the
    # instances that violate it.
    # `record.passes` may be a sample, so the share of it that violates the assumptions is scaled up to all the passes.
    passes_outside = len([outcome for outcome in record.passes if first_unmet(names, outcome.instance)])
    if passes_outside * record.total_passes > MOST_PASSES_PER_FAILURE * record.total_failures * len(record.passes):
        return False
    instances = [outcome.instance for outcome in failures[:PROBES]] + _probes(TrackRecord(failures, len(failures)))
    instances += [outcome.instance for outcome in record.shrunk]
    mended = [adjusted((*solver.assume, *names), instance) for instance in instances]
    frozen = solver.frozen_places(instances[0])
    for before, after in zip(instances, mended, strict=True):
        if any(before[place] != after[place] for place in frozen if place < len(before)):
            return False  # the assumptions would change a number that is fixed, such as a built-in coefficient
    results = [result_of(solver, instance, ask) for instance in mended]
    return any(result.verdict == "agree" for result in results) and not any(result.broken for result in results)


def _needs_no_more(names: tuple[str, ...], solver: SolverSpec, like: Instance, ask: Ask) -> bool:
    """Return whether the assumptions `names`, such as distinct coefficients, seem to be all that `solver` needs.

    The solver is run on nine small edge cases that meet the assumptions, and must not fail on any. The edge cases have
    as many variables as the instance `like`.
    """
    k = like.k
    # The test is not possible with many variables, or for a solver that has its coefficients or n built in.
    if k > PROBED_VARIABLES or solver.frozen_places(like):
        return False
    ones, multiples, evens_without_sums = [1] * k, range(2, 2 * k + 1, 2), range(4 * k - 2, 2 * k - 1, -2)
    for coins in (ones, multiples, evens_without_sums):
        for n in (0, 1, 2 * max(coins)):
            if result_of(solver, adjusted((*solver.assume, *names), Instance(*coins, n)), ask).broken:
                return False
    return True


def _missing_assumptions(
    solver: SolverSpec, failures: Sequence[Judged], record: TrackRecord, ask: Ask
) -> tuple[str, ...]:
    """Return one or two assumptions, such as "distinct" coefficients, that explain the solver's `failures`, or ()."""
    # Bugs that need large counts, such as overflow, show only in the size sweep. Its instances have equal coefficients,
    # but that is not the cause of the failures.
    if not any(outcome.count is not None and outcome.count <= FEW_SOLUTIONS for outcome in [*failures, *record.shrunk]):
        return ()
    by_rank = sorted(ASSUMPTIONS, key=lambda name: ASSUMPTIONS[name].hint_rank)
    open_names = [name for name in by_rank if name not in solver.assume]
    if solver.question.kind == "solvable" and "solvable" in open_names:
        open_names.remove("solvable")  # the answer would then always be yes
    # A few failures can fit several assumptions, as (3, 3, 5) fits both `distinct` and `minimal`.
    first_to_explain: tuple[str, ...] = ()
    for names in [*combinations(open_names, 1), *combinations(open_names, 2)]:
        if len(names) == 2 and len(failures) < MANY_FITS and not first_to_explain:
            break
        is_possible = len(orders_among([*names, *solver.assume])) <= 1
        if is_possible and _explains(names, solver, failures, record, ask):
            if _needs_no_more(names, solver, failures[0].instance, ask):
                return names
            first_to_explain = first_to_explain or names
    return first_to_explain


def _assumed(names: Sequence[str]) -> str:
    return " and ".join(ASSUMPTIONS[name].words for name in names)


def _question_hint(solver: SolverSpec, fit: _Fit, record: TrackRecord, ask: Ask) -> Suggestion:
    question = fit.solver.question
    is_the_default = question.kind == solver.question.kind == "all"
    terms = Terms(None if is_the_default else question.kind, question.coin_lists)
    predicate = f"right if it gives {question}"
    if not fit.misfits:
        return Suggestion(f"{_all_of(fit.right, record.total_failures, 'failure')} {predicate}", terms)
    observation = f"Of {fit.right + len(fit.misfits):,} failures that were examined, {fit.right:,} are {predicate}"
    if names := _missing_assumptions(fit.solver, fit.misfits, record, ask):
        return Suggestion(f"{observation}, and the rest pass if {_assumed(names)}", replace(terms, assume=names))
    return Suggestion(f"{observation}, though the rest still fail", terms, explains_all=False)


def _fixed_coins_hint(solver: SolverSpec, record: TrackRecord) -> Suggestion | None:
    """Return a hint to add `--coefficients` if the solver never receives the coefficients, or else None.

    Such a solver probably has its coefficients built in. The hint is given only if the run used more than one list of
    coefficients.
    """
    lists_of_coins = {outcome.instance.coefficients for outcome in [*record.failures, *record.passes]}
    instance = record.failures[0].instance
    if len(lists_of_coins) == 1 or not solver.frozen_places(instance).issuperset(range(instance.k)):
        return None
    observation = "It is never given the coefficients, which differ between the instances, so its coins may be fixed"
    return Suggestion(observation, Terms())


def find_hint(solver: SolverSpec, record: TrackRecord, ask: Ask) -> Suggestion | None:
    """Return a hint about a command-line flag that would explain the failures of a user's solver, or None.

    The solver may have fixed coefficients, count modulo some number, solve another problem, or assume something about
    its input. `record` has the instances that the solver failed and passed. The callback `ask` runs the solver again,
    to test each guess.
    """
    if hint := _fixed_coins_hint(solver, record) or _modulo_hint(solver, record):
        return hint
    fit = _best_question(solver, record, ask)
    names = () if fit and fit.right >= MANY_FITS else _missing_assumptions(solver, record.failures, record, ask)
    # A few wrong counts fit another question by chance. Right counts under an assumption are the better evidence.
    if fit and not (names and _needs_no_more(names, solver, record.failures[0].instance, ask)):
        return _question_hint(solver, fit, record, ask)
    if names:
        subject = _all_of(len(record.failures), record.total_failures, "failure")
        return Suggestion(f"{subject} ruled out if it may assume that {_assumed(names)}", Terms(assume=names))
    return None
