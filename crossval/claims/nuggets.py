"""The audit's checks of the paper's work on 6x + 9y + 20z = n, from equation (12) to the examples after (25)."""

from fractions import Fraction
from functools import partial

from crossval.claims import truth
from crossval.claims.claim import Check, Claim, Correction, Outcome, fixed
from crossval.claims.scopes import values_of_n
from crossval.claims.truth import Residues
from solvers.instance import Triple
from solvers.paper.partition_sum import partitions

SCOPE = values_of_n(200)
_LEAST_Z = {0: 0, 1: 2, 2: 1}
"""Maps n mod 3 to the value of z mod 3 in every solution of 6x + 9y + 20z = n, as the paper's formulas use it."""
_MODULUS = "a1 is taken modulo 9, as in the entry nuggets-congruences"
_nuggets = partial(truth.solutions, 6, 9, 20)


def _classes_of_z(classes: dict[int, int]) -> Check:
    """Return a check that the solutions of 6x + 9y + 20z = n all have z mod 3 equal to `classes[n % 3]`."""
    return lambda n: Outcome({classes[n % 3]}, {z % 3 for _, _, z in _nuggets(n)})


def _three_sums(n: int) -> int:
    rest = n - 20 * _LEAST_Z[n % 3]
    return sum(partitions(2, 3, rest // 3 - 20 * k) for k in range(rest // 60 + 1))


def _a1(m: int, modulus: int = 9) -> int:
    """Return the smallest x ≥ 0 with 6·x ≡ `m` (mod `modulus`). The paper calls this number a1."""
    return next(a1 for a1 in range(modulus) if (6 * a1 - m) % modulus == 0)


def _b1(m: int) -> int:
    """Return the smallest y ≥ 0 with 9·y ≡ `m` (mod 2). The paper calls this number b1."""
    return next(b1 for b1 in range(2) if (9 * b1 - m) % 2 == 0)


def _congruences(n: int, modulus_of_a1: int) -> Outcome:
    said, actual = [], []
    for m in sorted({n - 20 * z for _, _, z in _nuggets(n)}):
        said.append((_a1(m, modulus_of_a1), _b1(m)))
        found = truth.residues(6, 9, m)
        actual.append((found.a1, found.b1))
    return Outcome(said, actual)


def _formula_for_M(n: int, least_z: int, constant: int) -> Outcome:
    """Check one of the paper's formulas (23) to (25) for M(z), the number of solutions with a given z, minus 1.

    The formula covers the values z = 3k + `least_z`, and the check tries every k with 20z ≤ n. The formula is
    M(z) = (3·(n // 3) − 60k − `constant` − 6·a1 − 9·b1)/18. With m = n − 20z, a1 is the least x ≥ 0 with 6x ≡ m
    (mod 9), and b1 is the least y ≥ 0 with 9y ≡ m (mod 2).
    """
    r = n // 3
    said, actual = [], []
    for k in range((n - 20 * least_z) // 60 + 1):
        m = n - 20 * (3 * k + least_z)
        said.append(Fraction(3 * r - 60 * k - constant - 6 * _a1(m) - 9 * _b1(m), 18))
        actual.append(len(truth.pairs(6, 9, m)) - 1)
    return Outcome(said, actual)


def _listed(n: int) -> set[Triple]:
    """Return the solutions of 6x + 9y + 20z = `n` according to the paper's formula (22).

    The formula has z = 3k if n mod 3 is 0, z = 3k + 2 if it is 1, and z = 3k + 1 if it is 2. The paper gives the range
    of k for these three cases under its equations (23) to (25).
    """
    r, remainder = divmod(n, 3)
    last_k = {0: r // 20, 1: (r - 13) // 20, 2: (r - 6) // 20}[remainder]
    found = set()
    for k in range(last_k + 1):
        z = 3 * k + _LEAST_Z[remainder]
        m = n - 20 * z
        a1, b1 = _a1(m), _b1(m)
        M = (m - 6 * a1 - 9 * b1) // 18
        found |= {(3 * i + a1, 2 * (M - i) + b1, z) for i in range(M + 1)}
    return found


def _worked_example(n: int, z: int, residues: Residues, solutions: set[Triple]) -> Claim:
    """Return the `Claim` that checks one of the paper's worked examples of 6x + 9y + 20z = `n`.

    `solutions` are the one or two solutions that the paper lists, and `z` is their common third coordinate. `residues`
    are the paper's values of (a1, b1, M): the smallest x, the smallest y, and the number of solutions minus 1.
    """
    listed = {1: "one listed solution", 2: "two listed solutions"}[len(solutions)]
    return Claim(
        id=f"nuggets-{n}",
        place=f"The example n = {n}, after (25)",
        statement=f"n = {n} has (a1, b1, M) = {tuple(residues)} and {listed}.",
        printed=fixed((residues, solutions), lambda: (truth.residues(6, 9, n - 20 * z), _nuggets(n))),
    )


CLAIMS = [
    Claim(
        id="nuggets-classes-of-z",
        place="Equations (14) to (16)",
        statement="In 6x + 9y + 20z = n, the cases n ≡ 0, 1, 2 modulo 3 go with z ≡ 0, 1, 2, in that order.",
        scope=SCOPE.where("with a solution", lambda n: bool(_nuggets(n))),
        printed=_classes_of_z({0: 0, 1: 1, 2: 2}),
        failure="the list has z ≡ {said}, but every solution has z ≡ {actual}",
        correction=Correction("z ≡ 0, 2, 1, which the text goes on to use", _classes_of_z(_LEAST_Z)),
        erratum=(
            "The cases n ≡ 0, 1, 2 (mod 3) go with z ≡ 0, 2, 1, so (15) and (16) should change places; "
            "the sums that follow use the right classes."
        ),
    ),
    Claim(
        id="nuggets-three-sums",
        place="The three sums after (16)",
        statement="Three sums of partition numbers, one for each n modulo 3, count the solutions of (2).",
        scope=SCOPE,
        printed=lambda n: Outcome(_three_sums(n), len(_nuggets(n))),
    ),
    Claim(
        id="nuggets-congruences",
        place="Equations (18) to (20)",
        statement="The congruences for 6·a1 modulo 3 and for 9·b1 modulo 2 determine a1 and b1.",
        scope=SCOPE,
        printed=partial(_congruences, modulus_of_a1=3),
        failure="the least (a1, b1) that they allow is {said}, but Theorem 2.2 needs {actual}",
        correction=Correction("6·a1 modulo 9; the congruence for b1 is right", partial(_congruences, modulus_of_a1=9)),
        erratum=(
            "The congruences for a1 should read 6·a1 ≡ n − 20z (mod 9), as in (7), since every a1 satisfies them "
            "modulo 3. Those for b1 are right, and so are the three examples."
        ),
        hedge="the three examples divide by 3 first, and get the right values",
    ),
    Claim(
        id="nuggets-solution-set",
        place="Equation (22)",
        statement="The solutions are (3i + a1, 2(M − i) + b1, z), with k up to r/20, (r − 13)/20 or (r − 6)/20.",
        scope=SCOPE,
        printed=lambda n: Outcome(_listed(n), _nuggets(n)),
        applied=f"{_MODULUS}; M(3k + 1) has −18, as in the entry nuggets-m-3k+1",
    ),
    Claim(
        id="nuggets-m-3k",
        place="Equation (23)",
        statement="18·M(3k) = 3r − 60k − 6·a1 − 9·b1.",
        scope=SCOPE.assuming("n = 3r", lambda n: n % 3 == 0),
        printed=partial(_formula_for_M, least_z=0, constant=0),
        applied=_MODULUS,
    ),
    Claim(
        id="nuggets-m-3k+2",
        place="Equation (24)",
        statement="18·M(3k + 2) = 3r − 60k − 39 − 6·a1 − 9·b1.",
        scope=SCOPE.assuming("n = 3r + 1", lambda n: n % 3 == 1),
        printed=partial(_formula_for_M, least_z=2, constant=39),
        applied=_MODULUS,
    ),
    Claim(
        id="nuggets-m-3k+1",
        place="Equation (25)",
        statement="18·M(3k + 1) = 3r − 60k − 39 − 6·a1 − 9·b1.",
        scope=SCOPE.assuming("n = 3r + 2", lambda n: n % 3 == 2),
        printed=partial(_formula_for_M, least_z=1, constant=39),
        failure="the formula gives M = {said}, but the true value is {actual}",
        correction=Correction("−18 instead of −39", partial(_formula_for_M, least_z=1, constant=18)),
        erratum="The constant in M(3k + 1) should be −18, as in (20) and in the example n = 50, not −39.",
        applied=_MODULUS,
        hedge="the example n = 50 uses the right value",
    ),
    _worked_example(n=39, z=0, residues=Residues(2, 1, 1), solutions={(2, 3, 0), (5, 1, 0)}),
    _worked_example(n=46, z=2, residues=Residues(1, 0, 0), solutions={(1, 0, 2)}),
    _worked_example(n=50, z=1, residues=Residues(2, 0, 1), solutions={(2, 2, 1), (5, 0, 1)}),
]
