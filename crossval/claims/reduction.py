"""The audit's checks of the general statements in section 3 of the paper, from Lemma 3.1 to the exhaustive method."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations, product
from math import ceil, floor, gcd

from crossval.claims import truth
from crossval.claims.claim import Check, Claim, Correction, Outcome, finds_all
from crossval.claims.scopes import INSTANCES, PAIRS, PAIRWISE_COPRIME, Scope, coefficients_up_to
from crossval.claims.two_variables import SOLVABLE_PAIRS, stepping
from solvers.instance import Instance, Triple, size
from solvers.paper import exhaustive


def _has_integer_solution(p: int, q: int, m: int) -> bool:
    """Return whether p·x + q·y = m has an integer solution, where x and y may be negative.

    Adding a multiple of p·q to m does not change the answer, so m is first moved into the range p·q ≤ m < 2·p·q. For
    such a large m, an integer solution exists exactly if a nonnegative one does. The function then looks for a
    nonnegative solution.
    """
    return bool(truth.pairs(p, q, m % (p * q) + p * q))


def _range_of_k(p: int, q: int, m: int) -> Outcome:
    """Check the paper's equation (31), which says which values of k give nonnegative solutions of p·x + q·y = m.

    Let (x0, y0) be one solution, and d = gcd(p, q). The paper says that the nonnegative solutions are the points
    (x0 + k·q/d, y0 − k·p/d) with −x0·d/q ≤ k ≤ y0·d/p. The check takes the middle solution as (x0, y0), so that both
    limits on k are tested.
    """
    actual = truth.pairs(p, q, m)
    x0, y0 = sorted(actual)[len(actual) // 2]
    d = gcd(p, q)
    lowest, highest = Fraction(-x0 * d, q), Fraction(y0 * d, p)
    K = range(ceil(lowest), floor(highest) + 1)
    return Outcome({(x0 + k * q // d, y0 - k * p // d) for k in K}, actual)


def _gcds_dividing_n(p: int, q: int, l: int, n: int) -> int:
    """Return how many of gcd(p, q), gcd(p, l) and gcd(q, l) divide `n`.

    Setting x, y or z to 0 gives three equations in two variables, which the paper calls the reduced equations. The
    result is the number of reduced equations that have an integer solution.
    """
    return len([pair for pair in combinations((p, q, l), 2) if n % gcd(*pair) == 0])


def _without_reduced_equations() -> list[Instance]:
    """Return the small instances in which none of gcd(p, q), gcd(p, l) and gcd(q, l) divides n, smallest first.

    In such an instance, every two coefficients share a factor although gcd(p, q, l) = 1, as in (6, 10, 15). The audit's
    usual coefficients, up to 7, are too small to give such an instance. This function searches coefficients up to 21
    and n up to 90.
    """
    instances = []
    for p, q, l in coefficients_up_to(21):
        if min(gcd(p, q), gcd(p, l), gcd(q, l)) > 1:
            instances += [Instance(p, q, l, n) for n in range(1, 91) if _gcds_dividing_n(p, q, l, n) == 0]
    return sorted(instances, key=size)


def _points_of_line(instance: Instance, axis: int) -> list[Triple]:
    """Return a few integer solutions of `instance` whose coordinate number `axis` is 0.

    The other two coordinates may be negative. The list is empty only if there is no such integer solution.
    """
    j, k = (other for other in range(3) if other != axis)
    points = []
    for value in range(-instance[k], 2 * instance[k]):
        quotient, rest = divmod(instance.n - instance[j] * value, instance[k])
        if rest == 0:
            point = {axis: 0, j: value, k: quotient}
            points.append((point[0], point[1], point[2]))
    return points


def _area(a: Triple, b: Triple, c: Triple) -> int:
    """Return twice the signed area of the triangle with corners `a`, `b` and `c`, projected onto the xy-plane."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])


def _weighted_sum(weights: Sequence[int], points: Sequence[Triple]) -> list[int]:
    (a, b, c), (s1, s2, s3) = weights, points
    return [a * s1[axis] + b * s2[axis] + c * s3[axis] for axis in range(3)]


def _spanned(instance: Instance, triples: Iterable[Sequence[Triple]]) -> set[Triple]:
    """Return the solutions of `instance` that are affine combinations of three points s1, s2 and s3.

    Such a combination is (a·s1 + b·s2 + c·s3)/(a + b + c), with integers a, b and c. `triples` offers candidates for
    (s1, s2, s3), and the first candidate that forms a proper triangle is used. If all are collinear, the result is
    empty.
    """
    # The weights are barycentric coordinates: each point's weight is the signed area of the triangle that the solution
    # forms with the other two points.
    triangle = next((points for points in triples if _area(*points) != 0), None)
    if triangle is None:
        return set()
    s1, s2, s3 = triangle
    found = set()
    for solution in truth.solutions(*instance):
        weights = _area(solution, s2, s3), _area(s1, solution, s3), _area(s1, s2, solution)
        if _weighted_sum(weights, triangle) == [sum(weights) * value for value in solution]:
            found.add(solution)
    return found


def _from_three_lines(instance: Instance) -> set[Triple]:
    """Return the solutions of `instance` that are affine combinations of one point from each of S1, S2 and S3.

    The paper's lines S1, S2 and S3 are the integer solutions, of any sign, with x = 0, with y = 0 and with z = 0.
    """
    lines = [_points_of_line(instance, axis) for axis in range(3)]
    return _spanned(instance, product(*lines))


def _from_any_lines(instance: Instance) -> set[Triple]:
    """Return the solutions that are affine combinations of any three points on the paper's lines S1, S2 and S3.

    The lines consist of the integer solutions, of any sign, with x = 0, with y = 0 and with z = 0. Several of the three
    points may lie on the same line.
    """
    points = [point for axis in range(3) for point in _points_of_line(instance, axis)]
    # A solution with a zero coordinate always qualifies, because it is a combination of points on its own line.
    return truth.boundary(*instance) | _spanned(instance, combinations(points, 3))


def _proposition_3_2(*, integer_points_only: bool) -> Check:
    """Return a check of Proposition 3.2: a point (a·s1 + b·s2 + c·s3)/(a + b + c) is a solution if it is nonnegative.

    Here s1, s2 and s3 are any solutions with x = 0, y = 0 and z = 0 respectively. The check tries −1, 1 and 2 for each
    weight a, b and c. Such a point can have fractional coordinates, which refutes the proposition. Set
    `integer_points_only` to skip the fractional points.
    """
    all_weights = [weights for weights in product((1, -1, 2), repeat=3) if sum(weights) != 0]

    def check(*case: int) -> Outcome:
        solutions = truth.solutions(*case)
        faces = [sorted(face) for face in truth.faces(*case)]
        for weights, points in product(all_weights, product(*faces)):
            numerators, denominator = _weighted_sum(weights, points), sum(weights)
            if any(value * denominator < 0 for value in numerators):
                continue
            if all(value % denominator == 0 for value in numerators):
                wrong = tuple(value // denominator for value in numerators) not in solutions
            else:
                wrong = not integer_points_only
            if wrong:
                return Outcome(None, tuple(Fraction(value, denominator) for value in numerators))
        return Outcome(None, None)

    return check


_UNREDUCIBLE = Scope(
    text="p ≤ q ≤ l ≤ 21, 1 ≤ n ≤ 90, gcd 1, no pair's gcd dividing n",
    letters=INSTANCES.letters,
    cases=_without_reduced_equations,
    hypotheses=f"{INSTANCES.hypotheses}; no pair's gcd dividing n",
).where("with a solution", lambda *case: truth.count(*case) > 0)
_CANNOT_FAIL = "this check cannot fail, since it shows only that three points that are not on a line span their plane"

CLAIMS = [
    Claim(
        id="lemma-3.1-solvable",
        place="Lemma 3.1",
        statement="p·x + q·y = m has an integer solution exactly when gcd(p, q) divides m.",
        scope=PAIRS,
        printed=lambda p, q, m: Outcome(m % gcd(p, q) == 0, _has_integer_solution(p, q, m)),
    ),
    Claim(
        id="lemma-3.1-steps",
        place="Lemma 3.1, (28)",
        statement="Consecutive solutions of p·x + q·y = m differ by (q, −p)/gcd(p, q).",
        scope=SOLVABLE_PAIRS,
        printed=stepping(divided_by_gcd=True),
    ),
    Claim(
        id="divisibility-suffices",
        place="After (29)",
        statement="If gcd(p, q) divides m, then p·x + q·y = m has a nonnegative solution.",
        scope=PAIRS.assuming("gcd(p, q) dividing m", lambda p, q, m: m % gcd(p, q) == 0),
        printed=lambda p, q, m: Outcome(True, bool(truth.pairs(p, q, m))),
        failure="p·x + q·y = m has no nonnegative solution",
        correction=Correction("an integer solution", lambda p, q, m: Outcome(True, _has_integer_solution(p, q, m))),
        erratum=(
            "That gcd(p, q) divides the right side ensures an integer solution, but not a nonnegative one, "
            "as the paper's own 3x + 4y = 5 shows."
        ),
        hedge="section 2 shows that 3x + 4y = 5 has none",
    ),
    Claim(
        id="range-of-k",
        place="Equation (31)",
        statement="The set K picks out the nonnegative solutions.",
        scope=SOLVABLE_PAIRS,
        printed=_range_of_k,
        applied="k instead of k1, as in the entry letter-k1",
    ),
    Claim(
        id="no-gcd-divides",
        place="After (31), the hypothesis",
        statement=(
            "If no pair's gcd divides n, none of the three reduced equations has a solution, so the algorithm fails."
        ),
        scope=_UNREDUCIBLE,
        printed=lambda *case: Outcome(set(), truth.boundary(*case)),
    ),
    Claim(
        id="coprime-solvable",
        place="After (31), on pairwise coprime coefficients",
        statement=(
            "With pairwise coprime coefficients the algorithm solves the equation. The audit allows any weights, "
            "and any points of the integer lines Si, even those with negative coordinates."
        ),
        scope=PAIRWISE_COPRIME,
        printed=finds_all(_from_three_lines),
        caveat=_CANNOT_FAIL,
    ),
    Claim(
        id="combinations-complete",
        place="Before Proposition 3.2",
        statement=(
            "The combinations (a·s1 + b·s2 + c·s3)/(a + b + c), s_i in the integer line Si, complete the solution set."
        ),
        scope=INSTANCES.where("S1, S2 and S3 not empty", lambda *case: _gcds_dividing_n(*case) == 3),
        printed=finds_all(_from_three_lines),
        caveat=(
            f"{_CANNOT_FAIL}. It also assumes that all three Si have points, while the paper assumes only that one "
            "has. Under the paper's assumption, the statement first fails at (2, 3, 6, 11); see the entry "
            "combinations-complete-one-line"
        ),
    ),
    Claim(
        id="combinations-complete-one-line",
        place="Before Proposition 3.2, with the hypothesis after (31)",
        statement="The weighted combinations of three points from any of the Si always complete the solution set.",
        scope=INSTANCES.assuming("some pair's gcd dividing n", lambda *case: _gcds_dividing_n(*case) > 0),
        printed=finds_all(_from_any_lines),
        failure="only one of the lines has points, and no combination of them gives {lost}",
        if_false="our-reading",
        hedge="the paper offers the combinations as a means to complete the set, and does not say that they always do",
    ),
    Claim(
        id="proposition-3.2",
        place="Proposition 3.2",
        statement="Every nonnegative combination is a solution (tested with the weights −1, 1 and 2).",
        scope=INSTANCES.where("only n ≤ 8", lambda p, q, l, n: n <= 8),
        printed=_proposition_3_2(integer_points_only=False),
        failure="one nonnegative combination is {actual}, which is not an integer point",
        correction=Correction(
            "only integer points are meant, as throughout the paper", _proposition_3_2(integer_points_only=True)
        ),
        if_false="convention",
        applied="integer weights, as in the entry non-integers",
    ),
    Claim(
        id="exhaustive-method",
        place="After Proposition 3.2",
        statement="The slices S(z_i) together are the solution set.",
        scope=INSTANCES,
        printed=finds_all(lambda instance: exhaustive.solutions(*instance)),
    ),
]
