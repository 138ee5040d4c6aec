"""Say in words why a solver fails on an instance, as far as that is known."""

from math import gcd

from crossval.documents import ResultDocument
from crossval.judging.engine_blame import is_failure_through_pulp
from crossval.limits import MAX_ANSWER_DIGITS
from crossval.selection.spec import EXPECTED
from solvers import registry
from solvers.instance import Instance, Solution, left_side, unknowns
from solvers.interface import Combination, Solver
from solvers.listing.line import Line

LEAST_PATTERN = 3
"""What fewer missing points have in common is chance."""
_WORD_SIZES = (63, 53, 31)
"""The bits of int64, of a double's integers and of int32."""


def _of_combination(method: Solver, combination: Combination, instance: Instance, lost: Solution) -> str:
    """Why one of the paper's combination methods misses the solution `lost`."""
    p, q, l, n = instance
    faces = {"1": Line.of(q, l), "2": Line.of(p, l), "3": Line.of(p, q)}
    empty = [number for number, face in faces.items() if not face.size(n)]
    miss = combination.miss.format(lost=lost)
    if len(empty) == 3:
        facts = ["all three faces are empty, so there is nothing to combine"]
    elif len(empty) == 2:
        facts = [f"faces {' and '.join(empty)} are empty", miss]
    elif len(empty) == 1:
        facts = [f"face {empty[0]} is empty", miss]
    else:
        facts = [miss]
    assumed = method.hypotheses
    if assumed and not assumed.hold(instance):
        facts.append(f"this is not held against the paper, which assumes {assumed.text}")
    return "; ".join(facts)


def _circumstances(instance: Instance) -> list[str]:
    """Facts about the instance that often go with a fault. They are no proved cause, and are worded as facts only."""
    facts = []
    if instance.n == 0:
        facts.append("n is 0")
    if (common := gcd(*instance.coefficients)) > 1:
        facts.append(f"the coefficients share the factor {common}")
    for bits in _WORD_SIZES:
        if max(instance) >= 2**bits:
            facts.append(f"values reach 2^{bits}")
            break
    return facts


def _of_invalid(instance: Instance, point: Solution) -> str:
    if min(point) < 0:
        return f"{point} has a negative coordinate"
    value = left_side(instance.coefficients, point)
    if value >= 10**MAX_ANSWER_DIGITS:
        return f"{point} does not give {instance.n}"
    return f"{point} gives {value}, not {instance.n}"


def _of_missing(instance: Instance, result: ResultDocument) -> str:
    lost, total = result["missing"], result["totals"]["missing"]
    words = f"it leaves out {total} of the solutions"
    if not LEAST_PATTERN <= total <= len(lost):
        return words
    always_zero = [name for place, name in enumerate(unknowns(instance.k)) if not any(point[place] for point in lost)]
    if len(always_zero) != 1:
        return words
    return f"{words}, each with {always_zero[0]} = 0"


def _of_count(solver: str, count: int | None, result: ResultDocument) -> str:
    who = "the file expects" if solver == EXPECTED else "it counts"
    truth = "more valid solutions than that were found" if count is None else f"there are {count}"
    return f"{who} {result['count']}, but {truth}"


def _whose_fault(solver: str, result: ResultDocument) -> str:
    """For a failure through PuLP, what is known of whose fault it is; else empty."""
    if "alone" in result:
        return result["alone"]["text"]
    if is_failure_through_pulp(solver, result["verdict"]):
        return "the engine is not charged with this, since the release that made the run did not try it alone"
    return ""


def reason(solver: str, instance: Instance, count: int | None, result: ResultDocument) -> str:
    """What is wrong with the result, in a sentence. `count` is the certified count."""
    verdict, whose = result["verdict"], _whose_fault(solver, result)
    method = registry.load(solver) if solver in registry.NAMES else None
    if verdict == "missing" and result["missing"] and method and method.combination:
        return _of_combination(method, method.combination, instance, tuple(result["missing"][0]))
    if verdict == "invalid" and result["invalid"]:
        fault = _of_invalid(instance, tuple(result["invalid"][0]))
    elif verdict == "duplicate":
        fault = f"{tuple(result['duplicates'][0])} is returned more than once"
    elif verdict == "missing" and result["missing"]:
        fault = _of_missing(instance, result)
    elif verdict in ("missing", "wrong-count"):
        fault = _of_count(solver, count, result)
    elif verdict == "wrong-answer":
        fault = ""  # the message says it
    else:
        return "; ".join(part for part in [result["message"], whose] if part)
    # Of an engine, only what an experiment has shown is said.
    notes = [whose] if whose else _circumstances(instance)
    return "; ".join(part for part in [fault, result["message"], *notes] if part)
