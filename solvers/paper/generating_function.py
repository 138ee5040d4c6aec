"""Count the solutions as the coefficient of t^n in the series Π 1/(1 − t^a), taken over the equation's coefficients.

The paper gives this generating function for three variables in its Remarks 2.6 and 3.4. The same product works for any
number of variables.
"""

from collections.abc import Sequence
from itertools import pairwise
from operator import add
from typing import Any, NamedTuple

from solvers.bounds import points_within
from solvers.instance import Instance
from solvers.interface import paper_exact_solver, require

MAX_WORK = 2_000_000_000
MAX_WORK_FOR_THREE = 10_000_000
"""The most work that this solver accepts for an equation with two or three variables.

The work is s × (the number of bits of n), where s is the sum of the coefficients that are at most n. The limit is low
because two other solvers count such equations in logarithmic time.
"""
MAX_WORDS = 5_000_000
MAX_DEGREE_FOR_LISTS = 20_000
"""The largest polynomial degree for which the series is computed with Python lists instead of NumPy arrays.

Up to this degree, the whole computation with lists is quicker than importing NumPy.
"""
DIGIT_BITS = 46
"""The number of bits in one digit of a big integer that is stored in a NumPy array.

The digits are in base 2^DIGIT_BITS, with one digit in each 64-bit word. The spare bits of a word let the code add
several times before it has to propagate the carries.
"""
FACTORS_PER_CARRY = 16
"""The number of factors 1 + t^a by which a polynomial is multiplied between two checks for overflow.

The polynomial's coefficients are big integers, stored as 46-bit digits in 64-bit words. One multiplication can double a
digit, and a word has room for `FACTORS_PER_CARRY` doublings before the carries must be propagated.
"""


def _carried(polynomial: Any) -> Any:
    """Return a copy of `polynomial` with its carries propagated, so that every array entry is below 2^DIGIT_BITS.

    The polynomial's coefficients are big integers, and the array has the shape (digits, terms). The coefficient of t^i
    is Σ_r polynomial[r, i]·2^(DIGIT_BITS·r). The result has one more row if the highest digit overflows.
    """
    import numpy as np

    rows = np.vstack([polynomial, np.zeros_like(polynomial[:1])])
    for low, high in pairwise(rows):
        high += low >> np.uint64(DIGIT_BITS)
        low &= np.uint64(2**DIGIT_BITS - 1)
    return rows if rows[-1].any() else rows[:-1]


def _multiplied(polynomial: Any, exponents: Sequence[int], n: int) -> Any:
    """Return `polynomial` times the product of 1 + t^a over the a in `exponents`, without the terms above t^n.

    `polynomial` is an array of 64-bit words with the shape (digits, terms). Column i contains the coefficient of t^i,
    which is a big integer, split into digits. `exponents` may have at most `FACTORS_PER_CARRY` entries, because more
    multiplications could overflow a word.
    """
    import numpy as np

    if int(polynomial.max()) << len(exponents) >= 2**63:
        polynomial = _carried(polynomial)
    rows, terms = polynomial.shape
    # Alternate between two buffers, so that no array is allocated inside the loop.
    product, spare = np.zeros((2, rows, min(terms + sum(exponents), n + 1)), np.uint64)
    product[:, :terms] = polynomial
    for a in exponents:
        terms = min(terms + a, n + 1)
        spare[:, :a] = product[:, :a]
        np.add(product[:, a:terms], product[:, : terms - a], out=spare[:, a:terms])
        product, spare = spare, product
    return product


def _halved(parts: Sequence[int]) -> list[int]:
    """Return `parts` with each even number halved and each odd number unchanged. For example, [3, 4] gives [3, 2].

    This is what one step of Bostan and Mori's method does to the exponents a in the denominator Π (1 − t^a). The step
    first turns 1 − t^a into 1 − t^(2a) for each odd a, by multiplying it by 1 + t^a. It then replaces t² by t, which
    halves every exponent.
    """
    return [a if a % 2 == 1 else a // 2 for a in parts]


def _with_numpy(parts: Sequence[int], n: int) -> int:
    """Return the coefficient of t^n in the product of 1/(1 − t^a) over the a in `parts`, computed with NumPy.

    This is the fast path of `coefficient` for polynomials of high degree. A polynomial is stored as an array of 64-bit
    words. Column i contains the coefficient of t^i as digits in base 2^DIGIT_BITS, lowest digit first.
    """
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
    return sum(int(word) << (DIGIT_BITS * row) for row, word in enumerate(numerator[:, 0]))


def _degree(parts: Sequence[int], n: int) -> int:
    """Return the sum of the numbers in `parts` (the equation's coefficients) that are at most `n`.

    The function `coefficient` works on a fraction of polynomials, and this sum bounds the degree of its numerator. The
    numbers above `n` are left out because they cannot affect the series up to t^n.
    """
    return sum(a for a in parts if a <= n)


def coefficient(parts: Sequence[int], n: int) -> int:
    """Return the exact coefficient of t^n in the product of 1/(1 − t^a) over the a in `parts`.

    The function uses Bostan and Mori's method, which halves n in each step and so takes about log2(n) steps.

    >>> coefficient((1, 2, 3), 14), coefficient((1, 2), 14)
    (24, 8)
    """
    if _degree(parts, n) > MAX_DEGREE_FOR_LISTS:
        return _with_numpy(parts, n)
    numerator = [1]
    # Each step multiplies the numerator and the denominator by 1 + t^a for each odd a, which makes the denominator a
    # polynomial in t². Only the numerator's terms whose exponents have the parity of n then matter. Replacing t² by t
    # halves n. The numerator's degree stays below the sum of the parts.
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
    """Estimates of the memory and of the number of operations that computing one coefficient of the series takes."""

    words: int
    """The estimated peak memory of the numerator polynomial, in 64-bit words."""
    factors: int
    term_additions: int
    word_additions: int


def _work(instance: Instance) -> _Work:
    """Return estimates of the memory and of the number of operations needed to count the solutions of `instance`.

    The count is computed by the function `coefficient`, which repeatedly updates a polynomial and halves n. This
    function follows the same steps, but tracks only the polynomial's size. As n falls, the polynomial has fewer terms.
    The integer in each term grows, until it has about as many bits as the final count.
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
        words = terms * (1 + bits // DIGIT_BITS)
        most_words = max(most_words, words)
        factors += odd_parts
        term_additions += terms * odd_parts
        word_additions += words * odd_parts
        parts = _halved(parts)
        n //= 2
    return _Work(most_words, factors, term_additions, word_additions)


def _cost(instance: Instance) -> int:
    """Return the estimated time to count the solutions of `instance`, in nanoseconds.

    One addition takes about 30 ns in a Python list, and about 1 ns in a NumPy array.
    """
    work = _work(instance)
    if _degree(instance.coefficients, instance.n) > MAX_DEGREE_FOR_LISTS:
        return 20_000 * instance.n.bit_length() + 3_000 * work.factors + work.word_additions
    return 10_000 + 1_000 * work.factors + 30 * work.term_additions + work.word_additions


def _count(instance: Instance) -> int:
    if instance.k <= 3:
        terms = _degree(instance.coefficients, instance.n) * instance.n.bit_length()
        require(terms <= MAX_WORK_FOR_THREE, "the series is too long to expand")
    else:
        work = _work(instance)
        require(work.words <= MAX_WORDS, f"the series would take more than {MAX_WORDS:,} words of memory")
        require(work.word_additions <= MAX_WORK, f"the series would take more than {MAX_WORK:,} additions")
    return coefficient(instance.coefficients, instance.n)


SOLVER = paper_exact_solver(
    name="generating-function",
    place="Remarks 2.6 and 3.4",
    method="Remarks 2.6 and 3.4, exact series coefficients",
    range=(
        f"up to three variables, s × (bits of n) ≤ {MAX_WORK_FOR_THREE:,}, with s the sum of the coefficients up to n; "
        f"with more, w = min(s, n + 1) × (words in a term) ≤ {MAX_WORDS:,} and about w × (bits of n) × k / 2 "
        f"≤ {MAX_WORK:,}"
    ),
    cost=_cost,
    counter=_count,
)
