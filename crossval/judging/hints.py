"""When a solver's failures would be right answers under some flag, find that flag by asking it again.

A hint changes no verdict. crossval suggests a reading; it never picks one.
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
"""For asking the failures again under one question."""
MISFITS_AHEAD = 4
"""A question is given up once its misfits are so many more than its fits allow."""
MOST_WITH_MISFITS = 120
"""Once some failure does not fit, no more than so many are asked."""
MANY_FITS = 20
MOST_PASSES_PER_FAILURE = 9
"""Outside an assumption that explains its failures, a solver must fail on one instance in ten or more."""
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
    """One instance that the solver was judged on."""

    instance: Instance
    verdict: str
    count: int | None
    """The certified count."""
    claimed: int | None
    """The solver's own."""

    @property
    def was_endless(self) -> bool:
        """Whether its list had to be cut off. No other question explains that, and asking again is slow."""
        if self.verdict not in ("invalid", "duplicate") or self.claimed is None:
            return False
        return self.claimed > MAX_JUDGED or self.claimed == (self.count or 0) + SURPLUS


@dataclass(frozen=True)
class TrackRecord:
    """How a solver did. Either list may be a part of what the total counts."""

    failures: Sequence[Judged]
    total_failures: int
    passes: Sequence[Judged] = ()
    total_passes: int = 0
    shrunk: Sequence[Judged] = ()
    """The smallest cases of its failures, which a hint must explain too."""


@dataclass(frozen=True)
class Suggestion:
    """A hint: what was seen of the failures, and the terms to add under which they would be right answers."""

    observation: str
    terms: Terms
    """Empty where it is the coins that should be fixed."""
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
    """The failures that were asked again under another question."""

    solver: SolverSpec
    """With that question."""
    right: int
    misfits: list[Judged]


def _all_of(seen: int, total: int, noun: str) -> str:
    """The subject and the verb of a sentence about all that were seen.

    >>> _all_of(1, 1, "failure"), _all_of(40, 40, "failure"), _all_of(40, 90, "failure")
    ('Its failure is', 'All 40 failures are', 'All 40 failures that were looked at, of 90, are')
    """
    if seen < total:
        return f"All {seen:,} {noun}s that were looked at, of {total:,}, are"
    return f"Its {noun} is" if total == 1 else f"All {total:,} {noun}s are"


def _modulus(wrong_counts: Sequence[Judged], passes: Sequence[Judged]) -> int | None:
    """A number modulo which every wrong count is right, and which no answer reached."""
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
    return max((modulus for modulus in candidates if modulus > max(1, *answers)), default=None)


def _modulo_hint(solver: SolverSpec, record: TrackRecord) -> Suggestion | None:
    """The hint `--modulo`, found without asking again. A crash does not speak against it, but a wrong list does."""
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
    """The solver under each other question, the plainest first."""
    kinds = sorted(QUESTIONS, key=lambda kind: QUESTIONS[kind].hint_rank)
    questions = [Question(kind) for kind in kinds]
    questions += [Question(kind, coin_lists=True) for kind in kinds if QUESTIONS[kind].has_solutions]
    for question in questions:
        # A hint names flags to add, and no flag takes back a --modulo or a --coin-lists.
        is_reachable = solver.question.modulo is None and (question.coin_lists or not solver.question.coin_lists)
        if question != solver.question and solver.promise != "sound" and is_reachable:
            assume = dict.fromkeys([*solver.assume, *question.implied_assumptions])
            yield replace(solver, question=question, assume=tuple(assume))


def _speaks_against(question: Question, result: Result) -> bool:
    """Whether the result is wrong, or gives more than was asked for, so that another question was meant."""
    solutions_given = result.count or 0
    if question.kind == "solvable" and solutions_given > 0:
        return True
    if question.kind == "one" and solutions_given > 1:
        return True
    return result.broken


def _misfits_per_fit(question: Question) -> int:
    """A wrong count is seldom the fewest coins by chance, so a greedy solver is known by its right answers."""
    return 3 if question.is_optimum else 1


def _fit(solver: SolverSpec, failures: Sequence[Judged], ask: Ask) -> _Fit:
    """Ask the failures again under the solver's question, until it plainly does not fit or the time is over."""
    deadline = time.monotonic() + MAX_SECONDS
    right, misfits = 0, []
    for outcome in failures:
        result = result_of(solver, outcome.instance, ask)
        if _speaks_against(solver.question, result):
            misfits.append(outcome)
        elif result.verdict == "agree":
            right += 1
        is_hopeless = len(misfits) >= (right + MISFITS_AHEAD) * _misfits_per_fit(solver.question)
        has_enough = bool(misfits) and right + len(misfits) >= MOST_WITH_MISFITS
        if is_hopeless or has_enough or time.monotonic() > deadline:
            break
    return _Fit(solver, right, misfits)


def _probes(record: TrackRecord) -> list[Instance]:
    """Further instances, on which a reading that fits only by chance should fail."""
    if record.passes:
        # Instances with several solutions tell most, and those with none least.
        by_solutions = sorted(record.passes, key=lambda outcome: min(outcome.count or 0, 2), reverse=True)
        return [outcome.instance for outcome in by_solutions[:PROBES]]
    coefficients = record.failures[0].instance.coefficients
    least, largest = min(coefficients), max(coefficients)
    amounts = (least + largest, 3 * largest, 3 * largest + 2 * least)
    is_quick = largest <= 1000 * least and len(coefficients) <= PROBED_VARIABLES
    return [Instance(*coefficients, n) for n in amounts] if is_quick else []


def _ignores_the_instance(solver: SolverSpec, instances: Sequence[Instance], ask: Ask) -> bool:
    """Whether it gives each the same answer, as a pasted output does. Other instances then tell nothing."""
    answers = [ask(solver, instance, FEW_SOLUTIONS)[0] for instance in instances if not solver.why_not_asked(instance)]
    return all(answer == answers[0] for answer in answers)


def _is_more_than_chance(fit: _Fit) -> bool:
    """Whether enough failures fit. The fewer they are, the larger must be their share."""
    if fit.right >= MANY_FITS:
        return fit.right * _misfits_per_fit(fit.solver.question) > len(fit.misfits)
    return fit.right >= MANY_FITS // 2 and fit.right > 3 * len(fit.misfits)


def _best_question(solver: SolverSpec, record: TrackRecord, ask: Ask) -> _Fit | None:
    """The other question that explains most of the failures, if any does so by more than chance."""
    failures = [outcome for outcome in record.failures if not outcome.was_endless]
    if not failures:
        return None
    Random(0).shuffle(failures)
    probes = _probes(record) + [outcome.instance for outcome in record.shrunk]
    candidates = []
    for reading in _other_questions(solver):
        fit = _fit(reading, failures, ask)
        explains_all = fit.right > 0 and not fit.misfits
        explains_many = _is_more_than_chance(fit)
        if not explains_all and not explains_many:
            continue
        against = [probe for probe in probes if _speaks_against(reading.question, result_of(reading, probe, ask))]
        if explains_all and not against:
            return fit
        if explains_many and len(against) <= PROBES // 2:
            candidates.append(fit)
        elif len(failures) == 1 and _ignores_the_instance(reading, [failures[0].instance, *probes], ask):
            return fit
    return min(candidates, key=lambda fit: Fraction(len(fit.misfits), fit.right), default=None)


def _explains(
    names: tuple[str, ...], solver: SolverSpec, failures: Sequence[Judged], record: TrackRecord, ask: Ask
) -> bool:
    """Whether every failure is outside these assumptions, and the solver is right once the instance meets them."""
    if not all(first_unmet(names, outcome.instance) for outcome in failures):
        return False
    # A rare fault falls outside some assumption by chance. One that rests on it shows on many such instances.
    # `record.passes` may be a sample, so its share outside is scaled up to all the passes.
    passes_outside = len([outcome for outcome in record.passes if first_unmet(names, outcome.instance)])
    if passes_outside * record.total_passes > MOST_PASSES_PER_FAILURE * record.total_failures * len(record.passes):
        return False
    instances = [outcome.instance for outcome in failures[:PROBES]] + _probes(TrackRecord(failures, len(failures)))
    instances += [outcome.instance for outcome in record.shrunk]
    mended = [adjusted((*solver.assume, *names), instance) for instance in instances]
    frozen = solver.frozen_places(instances[0])
    for before, after in zip(instances, mended, strict=True):
        if any(before[place] != after[place] for place in frozen if place < len(before)):
            return False  # such as a fixed coin, which no flag can change
    results = [result_of(solver, instance, ask) for instance in mended]
    return any(result.verdict == "agree" for result in results) and not any(result.broken for result in results)


def _needs_no_more(names: tuple[str, ...], solver: SolverSpec, like: Instance, ask: Ask) -> bool:
    """Whether it is shown right on small instances that meet these assumptions and are otherwise awkward."""
    k = like.k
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
    """The one or two assumptions that explain these failures, or none."""
    # Faults of size show only in the size sweep, whose equal coins are not their cause.
    if not any(outcome.count is not None and outcome.count <= FEW_SOLUTIONS for outcome in [*failures, *record.shrunk]):
        return ()
    by_rank = sorted(ASSUMPTIONS, key=lambda name: ASSUMPTIONS[name].hint_rank)
    open_names = [name for name in by_rank if name not in solver.assume]
    if solver.question.kind == "solvable" and "solvable" in open_names:
        open_names.remove("solvable")  # it would leave nothing to ask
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
    reading = f"right if it gives {question}"
    if not fit.misfits:
        return Suggestion(f"{_all_of(fit.right, record.total_failures, 'failure')} {reading}", terms)
    observation = f"Of {fit.right + len(fit.misfits):,} failures that were looked at, {fit.right:,} are {reading}"
    if names := _missing_assumptions(fit.solver, fit.misfits, record, ask):
        return Suggestion(f"{observation}, and the rest go if {_assumed(names)}", replace(terms, assume=names))
    return Suggestion(f"{observation}, though the rest still fail", terms, explains_all=False)


def _fixed_coins_hint(solver: SolverSpec, record: TrackRecord) -> Suggestion | None:
    """The hint `--coefficients`, for a program that is given n alone but was run on several lists of coins."""
    lists_of_coins = {outcome.instance.coefficients for outcome in [*record.failures, *record.passes]}
    instance = record.failures[0].instance
    if len(lists_of_coins) == 1 or not solver.frozen_places(instance).issuperset(range(instance.k)):
        return None
    observation = "It is never given the coefficients, which differ between the instances, so its coins may be fixed"
    return Suggestion(observation, Terms())


def find_hint(solver: SolverSpec, record: TrackRecord, ask: Ask) -> Suggestion | None:
    """The flags that would explain the repeating failures of a solver of the user's, if any do."""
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
