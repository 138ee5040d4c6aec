"""Write the explanation, for the user, of what is wrong with a solver's answer to an instance."""

import sys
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
"""The smallest number of missed solutions for which a shared pattern, such as "each with x = 0", is reported.

A pattern among fewer solutions is likely to be a coincidence.
"""
_WORD_SIZES = (63, 53, 31)
"""The exponents of the limits at which integers stop being exact: 2^63 in int64, 2^53 in a double, 2^31 in int32.

If a number in a failing instance reaches one of these limits, the explanation mentions the limit, as in "values reach
2^53".
"""
_INTEGER_BITS = (128, 64, 32, 16)
"""The integer widths, in bits, that are tried when crossval checks whether overflow explains a wrong count.

The widest comes first, because a count that was truncated to one width may also look truncated to a narrower one.
"""
_TRUSTED_DOUBLE_BITS = 40
"""The number of leading bits that must be right for a wrong count to be blamed on floating-point rounding.

The test is |error| ≤ true count / 2^40. A double has 53 significant bits, and a long summation is assumed to spoil at
most the last 13.
"""


def _of_combination(method: Solver, combination: Combination, instance: Instance, lost: Solution) -> str:
    """Return a sentence that explains why `method` misses the solution `lost` of `instance`.

    `method` is one of the paper's methods that build solutions by combining solutions from the faces. A face is the set
    of solutions in which one given coordinate is zero. The sentence names any faces that are empty, and says whether
    the instance violates the paper's hypotheses.
    """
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
        facts.append(f"this miss does not count against the paper, which assumes {assumed.text}")
    return "; ".join(facts)


def _circumstances(instance: Instance) -> list[str]:
    """Return phrases for the properties of `instance` that often trigger bugs, such as "n is 0".

    The phrases only state the properties, because crossval has not shown that they caused the failure.
    """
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
    always_zero = [name for place, name in enumerate(unknowns(instance.k)) if not any(point[place] for point in lost)]
    if len(always_zero) != 1 or not LEAST_PATTERN <= total <= len(lost):
        return words
    return f"{words}, each with {always_zero[0]} = 0"


def _of_overflow(claimed: int, count: int) -> str:
    """Return a phrase that explains the wrong count `claimed` by integer overflow or floating-point rounding.

    `count` is the true count. Return "" if neither cause fits.

    >>> _of_overflow(-1844862295, 2450105001)
    'the count cut to a signed 32-bit integer'
    """
    for bits in _INTEGER_BITS:
        half = 2 ** (bits - 1)
        if (count - claimed) % 2**bits == 0 and -half <= claimed < 2 * half:
            kind = "a signed" if claimed < 0 else "an unsigned" if claimed >= half else "a"
            return f"the count cut to {kind} {bits}-bit integer"
        if claimed < count and claimed in (half - 1, 2 * half - 1):
            return f"the largest {'signed' if claimed < half else 'unsigned'} {bits}-bit integer"
    is_a_double = abs(claimed) <= sys.float_info.max and float(claimed) == claimed
    if count > 2**53 and is_a_double and abs(count - claimed) <= count >> _TRUSTED_DOUBLE_BITS:
        return "wrong only in its last digits, as when a double is rounded above 2^53"
    return ""


def _of_count(solver: str, count: int | None, result: ResultDocument) -> str:
    claimed = result["count"]
    claim = f"{'the file expects' if solver == EXPECTED else 'it counts'} {claimed}"
    if count is None:
        return f"{claim}, but more valid solutions than that were found"
    if claimed == count:
        return claim  # the count is not reduced by the modulus, which the result's message explains
    overflow = "" if claimed is None else _of_overflow(claimed, count)
    return f"{claim}, but there are {count}" + (f"; its answer is {overflow}" if overflow else "")


def _whose_fault(solver: str, result: ResultDocument) -> str:
    """Return the text that says whether PuLP or the ILP engine that it runs is to blame for the failure in `result`.

    Return "" if `result` is not a failure of a solver that uses PuLP.
    """
    if "alone" in result:
        return result["alone"]["text"]
    if is_failure_through_pulp(solver, result["verdict"]):
        return "this is not attributed to the engine, since the release that made the run did not try it alone"
    return ""


def reason(solver: str, instance: Instance, count: int | None, result: ResultDocument) -> str:
    """Return a sentence for the user that says what is wrong with `result`, the result of `solver` on `instance`.

    `count` is the verified number of solutions, or None if it is unknown.
    """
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
    # For an engine, report only what running it without PuLP has shown, and suggest no other cause.
    notes = [whose] if whose else _circumstances(instance)
    return "; ".join(part for part in [fault, result["message"], *notes] if part)
