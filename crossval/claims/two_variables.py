"""The audit's checks of the paper's statements on p·x + q·y = m, from Proposition 2.3 to Remark 2.5."""

from functools import partial
from math import gcd

from crossval.claims import truth
from crossval.claims.claim import Check, Claim, Correction, Outcome, fixed
from crossval.claims.scopes import PAIRS
from crossval.claims.truth import Pair, Residues

SOLVABLE_PAIRS = PAIRS.assuming("with a solution", lambda p, q, m: bool(truth.pairs(p, q, m)))
_DIVISIBLE = PAIRS.assuming("gcd(p, q) dividing m > 0", lambda p, q, m: m % gcd(p, q) == 0 and m > 0)


def stepping(*, divided_by_gcd: bool) -> Check:
    """Return a check that repeated steps of (q, −p) from one solution of p·x + q·y = m reach every solution.

    If `divided_by_gcd` is true, the step is (q, −p)/gcd(p, q) instead. Points with a negative coordinate are discarded.
    """

    def check(p: int, q: int, m: int) -> Outcome:
        actual = truth.pairs(p, q, m)
        d = gcd(p, q) if divided_by_gcd else 1
        x0, y0 = min(actual)
        stepped = ((x0 + q // d * t, y0 - p // d * t) for t in range(-m, m + 1))
        return Outcome({(x, y) for x, y in stepped if x >= 0 and y >= 0}, actual)

    return check


def _solvability(p: int, q: int, m: int) -> str:
    return "a solution" if truth.pairs(p, q, m) else "no solution"


def _step_3(p: int, q: int, m: int) -> Pair:
    """Return the integer solution (x, y) of p·x + q·y = m that has the smallest y ≥ 0. Its x may be negative.

    This is the point that Step 3 of the paper's two-variable algorithm computes.
    """
    y = next(y for y in range(p) if (q * y - m) % p == 0)
    return (m - q * y) // p, y


def _step_4(p: int, q: int, m: int) -> str:
    """Apply Step 4 of the paper's algorithm for p·x + q·y = m, and return its verdict, "a solution" or "no solution".

    Step 3 has found the integer solution (x, y) with the smallest y ≥ 0. If x is negative, Step 4 tries to make both
    coordinates positive by raising x and lowering y. The verdict is "no solution" if that attempt fails.
    """
    x, y = _step_3(p, q, m)
    d = gcd(p, q)
    can_shift = any(x + k * q // d > 0 and y - k * p // d > 0 for k in range(1, p * q + 1))
    return "no solution" if x < 0 and not can_shift else "a solution"


def _four_steps(least_accepted: int) -> Check:
    """Return a check that the paper's four-step algorithm decides correctly whether p·x + q·y = m has a solution.

    Step 3 computes an integer solution (x, y), and accepts it if min(x, y) ≥ `least_accepted`. Pass 1 to test the
    condition as the paper prints it (x > 0 and y > 0). Pass 0 to test the corrected condition.
    """

    def check(p: int, q: int, m: int) -> Outcome:
        x, y = _step_3(p, q, m)
        if min(x, y) >= least_accepted:
            said = "a solution" if (x, y) in truth.pairs(p, q, m) else f"the non-solution {x, y}"
        elif x < 0:
            said = _step_4(p, q, m)
        else:
            said = f"({x}, {y}), which neither Step 3 nor Step 4 handles"
        return Outcome(said, _solvability(p, q, m))

    return check


_solutions_of_84 = partial(truth.solutions, 6, 9, 20, 84)
_FIRST_SLICE = {(2, 8, 0), (5, 6, 0), (8, 4, 0), (11, 2, 0), (14, 0, 0)}

CLAIMS = [
    Claim(
        id="proposition-2.3",
        place="Proposition 2.3",
        statement="Consecutive solutions of p·x + q·y = m differ by (q, −p).",
        scope=SOLVABLE_PAIRS,
        printed=stepping(divided_by_gcd=False),
        failure="steps of (q, −p) skip the solution {lost}",
        correction=Correction("divide the step by gcd(p, q), as Lemma 3.1 does", stepping(divided_by_gcd=True)),
        erratum=(
            "The proposition needs gcd(p, q) = 1, or else the step (q, −p) divided by that gcd, as in Lemma 3.1; "
            "the paper applies it only to the coprime pair (2, 3)."
        ),
        hedge="it is used only with the coprime pair (2, 3), where it holds",
    ),
    Claim(
        id="example-2.4-count",
        place="Example 2.4, the count",
        statement="(6, 9, 20, 84) has 5 + 2 = 7 solutions.",
        printed=fixed(
            (5, 2, 7), lambda: (len(truth.pairs(2, 3, 28)), len(truth.pairs(2, 3, 8)), len(_solutions_of_84()))
        ),
    ),
    Claim(
        id="example-2.4-solutions",
        place="Example 2.4, the last two solutions",
        statement="The solutions of 6x + 9y + 20z = 84 are five with z = 0, and (1, 2, 1) and (4, 0, 1).",
        printed=fixed(_FIRST_SLICE | {(1, 2, 1), (4, 0, 1)}, _solutions_of_84),
        failure="the two points with z = 1 do not solve the equation, and the solutions {lost} are left out",
        correction=Correction("z = 3 in the last two", fixed(_FIRST_SLICE | {(1, 2, 3), (4, 0, 3)}, _solutions_of_84)),
        erratum="These should have z = 3, as in (36), not z = 1. The z in 28 − 20z stands for k, where z = 3k.",
        hedge="the two are listed as solving 2x + 3y = 28 − 20z, where z stands for k; Example 3.3 has them right",
    ),
    Claim(
        id="two-variable-algorithm",
        place="Section 2, Step 3",
        statement="The steps decide p·x + q·y = m: Step 3 handles the case x, y > 0, and Step 4 the case x < 0.",
        scope=_DIVISIBLE,
        printed=_four_steps(least_accepted=1),
        failure="the congruence gives {said}",
        correction=Correction("x, y ≥ 0 in Step 3, since no step handles a zero", _four_steps(least_accepted=0)),
        erratum="The test should be x′, y′ ≥ 0, not > 0, to accept a solution with a zero coordinate.",
    ),
    Claim(
        id="two-variable-step-4",
        place="Section 2, Step 4",
        statement=(
            "There is no solution exactly when Step 3 gives x < 0 and no shift in Step 4 makes both x and y positive."
        ),
        scope=_DIVISIBLE,
        printed=lambda p, q, m: Outcome(_step_4(p, q, m), _solvability(p, q, m)),
    ),
    Claim(
        id="two-variable-examples",
        place="Section 2, the examples of Steps 1 to 4",
        statement="3x + 4y = 5 has no solution; 3x + 5y = 14 has (3, 1).",
        printed=fixed((set(), {(3, 1)}), lambda: (truth.pairs(3, 4, 5), truth.pairs(3, 5, 14))),
        applied="y instead of z in the second equation, as in the entry letter-z",
    ),
    Claim(
        id="remark-2.5",
        place="Remark 2.5",
        statement="2x + 3y = 28 has (a1, b1, M) = (2, 0, 4) and the solutions (3i + 2, 2(4 − i)).",
        printed=fixed(
            (Residues(2, 0, 4), {(3 * i + 2, 2 * (4 - i)) for i in range(5)}),
            lambda: (truth.residues(2, 3, 28), truth.pairs(2, 3, 28)),
        ),
    ),
]
