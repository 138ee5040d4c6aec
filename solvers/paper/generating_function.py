"""Remarks 2.6 and 3.4: the count as the coefficient of t^n in 1/((1 − t^p)(1 − t^q)(1 − t^l)).

The same product, with a factor for each coefficient, serves any number of variables.
"""

from collections.abc import Sequence
from itertools import pairwise
from operator import add
from typing import Any, NamedTuple

from solvers.bounds import points_within
from solvers.instance import Instance
from solvers.interface import Solver, require

MAX_WORK = 2_000_000_000
MAX_WORK_FOR_THREE = 10_000_000
"""Up to three variables, two other solvers count in logarithmic time."""
MAX_WORDS = 5_000_000
SHORT = 20_000
"""Below this degree, Python's integers are quicker than loading NumPy."""
DIGIT = 46
"""The bits that a 64-bit word keeps after a carry."""
FACTORS_PER_CARRY = 16
"""Each factor 1 + t^a can double a word, and `DIGIT` leaves room for this many doublings."""


def _carried(polynomial: Any) -> Any:
    """The same polynomial with every word below 2^DIGIT, and one more row if it needs that."""
    import numpy as np

    rows = np.vstack([polynomial, np.zeros_like(polynomial[:1])])
    for low, high in pairwise(rows):
        high += low >> np.uint64(DIGIT)
        low &= np.uint64(2**DIGIT - 1)
    return rows if rows[-1].any() else rows[:-1]


def _multiplied(polynomial: Any, exponents: Sequence[int], n: int) -> Any:
    """The polynomial times 1 + t^a for each of at most `FACTORS_PER_CARRY` exponents a, as far as t^n."""
    import numpy as np

    if int(polynomial.max()) << len(exponents) >= 2**63:
        polynomial = _carried(polynomial)
    rows, terms = polynomial.shape
    # Two buffers take turns, so that no factor needs a new array.
    product, spare = np.zeros((2, rows, min(terms + sum(exponents), n + 1)), np.uint64)
    product[:, :terms] = polynomial
    for a in exponents:
        terms = min(terms + a, n + 1)
        spare[:, :a] = product[:, :a]
        np.add(product[:, a:terms], product[:, : terms - a], out=spare[:, a:terms])
        product, spare = spare, product
    return product


def _halved(parts: Sequence[int]) -> list[int]:
    """The denominator's exponents once t² is renamed t. An odd a has become 2a, and so is a again."""
    return [a if a % 2 == 1 else a // 2 for a in parts]


def _in_words(parts: Sequence[int], n: int) -> int:
    """`coefficient`, on an array whose column i holds the 64-bit words of the term t^i, lowest first."""
    import numpy as np

    numerator = np.ones((1, 1), np.uint64)
    while n and numerator.size:
        parts = sorted(a for a in parts if a <= n)
        odd = [a for a in parts if a % 2]
        for first in range(0, len(odd), FACTORS_PER_CARRY):
            numerator = _multiplied(numerator, odd[first : first + FACTORS_PER_CARRY], n)
        numerator = numerator[:, n % 2 : n + 1 : 2]
        parts = _halved(parts)
        n //= 2
    if not numerator.size:
        return 0
    return sum(int(word) << (DIGIT * row) for row, word in enumerate(numerator[:, 0]))


def _degree(parts: Sequence[int], n: int) -> int:
    """A bound on the numerator's degree. Parts above n play no role."""
    return sum(a for a in parts if a <= n)


def coefficient(parts: Sequence[int], n: int) -> int:
    """The exact coefficient of t^n in the product of 1/(1 − t^a) over `parts`.

    Multiplying above and below by 1 + t^a for each odd a leaves a denominator in t² alone. Only the
    numerator's terms with the parity of n then matter, and n halves (Bostan and Mori's method). The
    numerator's degree stays below the sum of the parts.

    >>> coefficient((1, 2, 3), 14), coefficient((1, 2), 14)
    (24, 8)
    """
    if _degree(parts, n) > SHORT:
        return _in_words(parts, n)
    numerator = [1]
    while n and numerator:
        parts = [a for a in parts if a <= n]
        for a in parts:
            if a % 2:
                shift = [0] * a
                numerator = list(map(add, numerator + shift, shift + numerator))
                del numerator[n + 1 :]
        numerator = numerator[n % 2 : n + 1 : 2]
        parts = _halved(parts)
        n //= 2
    return numerator[0] if numerator else 0


class _Work(NamedTuple):
    """Estimates for all the halvings of one count."""

    words: int
    """The 64-bit words in the longest numerator."""
    factors: int
    term_additions: int
    word_additions: int


def _work(instance: Instance) -> _Work:
    """The work of one count.

    As n halves, the numerator gets shorter and its terms grow, until they are about as long as the count.
    """
    n = instance.n
    parts = sorted(a for a in instance.coefficients if a <= n)
    degree = sum(parts)
    final_bits = points_within(parts[1:], n).bit_length()
    bits = most_words = factors = term_additions = word_additions = 0
    while n and word_additions <= MAX_WORK:
        parts = [a for a in parts if a <= n]
        odd_parts = len([a for a in parts if a % 2])
        bits = min(bits + odd_parts, final_bits)
        terms = min(degree, n + 1)
        words = terms * (1 + bits // DIGIT)
        most_words = max(most_words, words)
        factors += odd_parts
        term_additions += terms * odd_parts
        word_additions += words * odd_parts
        parts = _halved(parts)
        n //= 2
    return _Work(most_words, factors, term_additions, word_additions)


def _cost(instance: Instance) -> int:
    """Estimated nanoseconds. A term of a list takes about 30 ns, and a word of an array about 1 ns."""
    work = _work(instance)
    if _degree(instance.coefficients, instance.n) > SHORT:
        return 20_000 * instance.n.bit_length() + 3_000 * work.factors + work.word_additions
    return 10_000 + 1_000 * work.factors + 30 * work.term_additions + work.word_additions


def _count(instance: Instance) -> int:
    if instance.k <= 3:
        terms = _degree(instance.coefficients, instance.n) * instance.n.bit_length()
        require(terms <= MAX_WORK_FOR_THREE, "the series is too long to expand")
    else:
        work = _work(instance)
        require(work.words <= MAX_WORDS, f"the series would take more than {MAX_WORDS:,} words")
        require(work.word_additions <= MAX_WORK, f"the series would take more than {MAX_WORK:,} additions")
    return coefficient(instance.coefficients, instance.n)


SOLVER = Solver(
    name="generating-function",
    origin="paper-exact",
    place="Remarks 2.6 and 3.4",
    method="Remarks 2.6 and 3.4, exact series coefficients",
    promise="exact",
    range=(
        f"up to three variables, s × (bits of n) ≤ {MAX_WORK_FOR_THREE:,}, with s the sum of the coefficients up to n; "
        f"with more, w = min(s, n + 1) × (words in a term) ≤ {MAX_WORDS:,} and about w × (bits of n) × k / 2 "
        f"≤ {MAX_WORK:,}"
    ),
    cost=_cost,
    counter=_count,
)
