"""Exact solvers with one realistic fault each. A default campaign must catch them all.

Each public function is a plug-in, and its docstring names its fault. The private ones are correct as
long as their arguments are left alone.
"""

from collections.abc import Callable, Iterable
from itertools import islice
from math import gcd
from operator import floordiv

from solvers.instance import Triple
from solvers.paper.partition_sum import partitions

Triples = Iterable[Triple]


def _wrap(bits: int) -> Callable[[int], int]:
    return lambda value: (value + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def _search(p: int, q: int, l: int, n: int, z0: int = 0, y0: int = 0, dz: int = 1, dy: int = 1) -> Triples:
    for z in range(z0, n // l + dz):
        for y in range(y0, (n - l * z) // q + dy):
            if (n - l * z - q * y) % p == 0:
                yield (n - l * z - q * y) // p, y, z


def _residues(
    p: int,
    q: int,
    l: int,
    n: int,
    word: Callable[[int], int] = int,
    divide: Callable[[int, int], int] = floordiv,
    reduce_step: bool = True,
    more: int = 1,
) -> Triples:
    """Theorem 2.2, with `word` as the machine's multiplication."""
    u = gcd(p, q)
    a, b = p // u, q // u
    for z in range(n // l + 1):
        m, rest = divmod(n - l * z, u)
        if rest == 0:
            a1, b1 = word(m % b * pow(a, -1, b)) % b, word(m % a * pow(b, -1, a)) % a
            M = divide(m - a * a1 - b * b1, a * b)
            for i in range(0, M + more, 1 if reduce_step else u):
                yield b * i + a1, (M - i) * a + b1, z


def _sum(p: int, q: int, l: int, n: int, table: Callable[[int, int, int], int] = partitions, more: int = 1) -> int:
    """Theorem 2.1."""
    g = gcd(p, q, l)
    return 0 if n % g else _sum_as_printed(p // g, q // g, l // g, n // g, table, more)


def _sum_as_printed(
    p: int, q: int, l: int, n: int, table: Callable[[int, int, int], int] = partitions, more: int = 1
) -> int:
    u = gcd(p, q)
    j = next((j for j in range(min(u, n // l + 1)) if (n - l * j) % u == 0), None)
    if j is None:
        return 0
    return sum(table(p // u, q // u, (n - j * l) // u - l * k) for k in range((n - j * l) // (u * l) + more))


def z_stops_short(p: int, q: int, l: int, n: int) -> Triples:
    """z stops one before n/l"""
    return _search(p, q, l, n, dz=0)


def y_stops_short(p: int, q: int, l: int, n: int) -> Triples:
    """y stops one before its bound"""
    return _search(p, q, l, n, dy=0)


def y_runs_over(p: int, q: int, l: int, n: int) -> Triples:
    """y runs one past its bound"""
    return _search(p, q, l, n, dy=2)


def z_starts_at_one(p: int, q: int, l: int, n: int) -> Triples:
    """z starts at 1"""
    return _search(p, q, l, n, z0=1)


def strict_remainder(p: int, q: int, l: int, n: int) -> Triples:
    """the loop on z runs while l·z < n"""
    return (t for t in _search(p, q, l, n) if l * t[2] < n or n == 0)


def i_stops_short(p: int, q: int, l: int, n: int) -> Triples:
    """Theorem 2.2 with i < M"""
    return _residues(p, q, l, n, more=0)


def k_stops_short(p: int, q: int, l: int, n: int) -> int:
    """Theorem 2.1 without its last term"""
    return _sum(p, q, l, n, more=0)


def no_gcd_of_all(p: int, q: int, l: int, n: int) -> int:
    """Theorem 2.1, used where its hypothesis gcd(p, q, l) = 1 fails"""
    return _sum_as_printed(p, q, l, n)


def gcd_not_checked(p: int, q: int, l: int, n: int) -> Triples:
    """divides by the gcd without checking that it divides n"""
    g = gcd(p, q, l)
    return _search(p // g, q // g, l // g, n // g)


def gcd_kept_in_n(p: int, q: int, l: int, n: int) -> int:
    """divides the coefficients by their gcd, but not n"""
    g = gcd(p, q, l)
    return 0 if n % g else _sum(p // g, q // g, l // g, n if n < 10**4 else n // g)


def assumes_coprime(p: int, q: int, l: int, n: int) -> Triples:
    """inverts p modulo q without dividing out their gcd"""
    pow(p, -1, q)
    return _residues(p, q, l, n)


def steps_without_gcd(p: int, q: int, l: int, n: int) -> Triples:
    """Proposition 2.3 as printed: steps of (q, −p)"""
    return _residues(p, q, l, n, reduce_step=False)


def strictly_positive_steps(p: int, q: int, l: int, n: int) -> Triples:
    """the two-variable steps as printed: x, y > 0"""
    return (t for t in _residues(p, q, l, n) if t[0] > 0 and t[1] > 0)


def sylvester_as_printed(p: int, q: int, l: int, n: int) -> int:
    """the table with (a − 1)(b − 1) as the Frobenius number"""
    return _sum(
        p, q, l, n, lambda a, b, m: m // (a * b) if 0 < m % (a * b) == (a - 1) * (b - 1) else partitions(a, b, m)
    )


def constant_39_as_printed(p: int, q: int, l: int, n: int) -> int:
    """a special case for (6, 9, 20) with the printed −39 in M(3k + 1)"""
    if (p, q, l) == (6, 9, 20) and n % 3 == 2:
        return sum(len(list(_search(6, 9, n + 1, n - 20 * z - 21))) for z in range(1, n // 20 + 1, 3))
    return _sum(p, q, l, n)


def moduli_as_printed(p: int, q: int, l: int, n: int) -> Triples:
    """a1 from p·a1 modulo q/u, as printed for (6, 9, 20)"""
    u = gcd(p, q)
    for x, y, z in _residues(p, q, l, n):
        yield (x - x % (q // u) if p % (q // u) == 0 else x), y, z


def z_as_in_example(p: int, q: int, l: int, n: int) -> Triples:
    """reports k for z, as Example 2.4 does"""
    return ((x, y, z // gcd(p, q)) for x, y, z in _residues(p, q, l, n))


def divisibility_suffices(p: int, q: int, l: int, n: int) -> int:
    """takes every slice that the gcd divides to have a solution"""
    return _sum(p, q, l, n, lambda a, b, m: max(1, partitions(a, b, m)))


def table_without_second_case(p: int, q: int, l: int, n: int) -> int:
    """the table's case r = ab − a − b is merged into the first"""
    return _sum(p, q, l, n, lambda a, b, m: partitions(a, b, m) + (m % (a * b) == a * b - a - b))


def table_without_quotient(p: int, q: int, l: int, n: int) -> int:
    """the table's quotient is dropped: right only below ab"""
    return _sum(p, q, l, n, lambda a, b, m: min(1, partitions(a, b, m)))


def rounded_estimate(p: int, q: int, l: int, n: int) -> int:
    """the nearest-integer formula for (1, 2, 3), used for all n ≥ p·q·l"""
    coprime = gcd(p, q) == gcd(p, l) == gcd(q, l) == 1
    return round((n + (p + q + l) / 2) ** 2 / (2 * p * q * l)) if coprime and n >= p * q * l else _sum(p, q, l, n)


def float_division(p: int, q: int, l: int, n: int) -> Triples:
    """tests x = rest / p with is_integer()"""
    for z in range(n // l + 1):
        for y in range((n - l * z) // q + 1):
            if (x := (n - l * z - q * y) / p).is_integer():
                yield int(x), y, z


def float_bound(p: int, q: int, l: int, n: int) -> Triples:
    """bounds z by int(float(n) / float(l))"""
    return (t for t in _search(p, q, l, n) if t[2] <= int(float(n) / float(l)))


def float_tolerance(p: int, q: int, l: int, n: int) -> Triples:
    """accepts an x within 10^-6 of an integer"""
    for z in range(n // l + 1):
        for y in range((n - l * z) // q + 1):
            x = (n - l * z - q * y) / p
            if abs(x - round(x)) < 1e-6:
                yield round(x), y, z


def float_reciprocal(p: int, q: int, l: int, n: int) -> Triples:
    """computes M by multiplying with 1/(ab)"""
    return _residues(p, q, l, n, divide=lambda top, bottom: int(top * (1 / bottom)))


def floats_returned(p: int, q: int, l: int, n: int) -> Iterable[tuple[float, int, int]]:
    """returns x from true division"""
    return (((n - q * y - l * z) / p, y, z) for _, y, z in _search(p, q, l, n))


def int32_product(p: int, q: int, l: int, n: int) -> Triples:
    """multiplies by the modular inverse in int32"""
    return _residues(p, q, l, n, word=_wrap(32))


def int64_product(p: int, q: int, l: int, n: int) -> Triples:
    """multiplies by the modular inverse in int64"""
    return _residues(p, q, l, n, word=_wrap(64))


def int32_sum(p: int, q: int, l: int, n: int) -> Triples:
    """checks the equation in int32"""
    return (t for t in _search(p, q, l, n) if _wrap(32)(p * t[0] + q * t[1] + l * t[2]) == n)


def int64_input(p: int, q: int, l: int, n: int) -> Triples:
    """reads n into an int64"""
    return _search(p, q, l, _wrap(64)(n))


def uint8_count(p: int, q: int, l: int, n: int) -> int:
    """keeps the count in a byte"""
    return _sum(p, q, l, n) % 256


def fixed_buffer(p: int, q: int, l: int, n: int) -> Triples:
    """keeps the first 1,024 solutions"""
    return islice(_search(p, q, l, n), 1024)


def zero_has_no_solution(p: int, q: int, l: int, n: int) -> Triples:
    """returns nothing for n = 0"""
    return _search(p, q, l, n) if n else ()


def below_least_coefficient(p: int, q: int, l: int, n: int) -> int:
    """returns 0 for 0 < n ≤ min(p, q, l)"""
    return 0 if 0 < n <= min(p, q, l) else _sum(p, q, l, n)


def order_not_restored(p: int, q: int, l: int, n: int) -> Triples:
    """sorts the coefficients, and leaves the solutions in that order"""
    p, q, l = sorted((p, q, l))
    return _search(p, q, l, n)


def order_restored_by_value(p: int, q: int, l: int, n: int) -> Triples:
    """restores the order with list.index, which confuses equal coefficients"""
    c = sorted((p, q, l))
    return ((t[c.index(p)], t[c.index(q)], t[c.index(l)]) for t in _search(c[0], c[1], c[2], n))


def fermat_inverse(p: int, q: int, l: int, n: int) -> Triples:
    """inverts modulo q as if q were prime"""
    if q > 2 and gcd(p, q) == 1:
        return (t for t in _search(p, q, l, n) if t[0] % q == (n - l * t[2]) * pow(p, q - 2, q) % q)
    return _search(p, q, l, n)


def modulus_one(p: int, q: int, l: int, n: int) -> Triples:
    """takes the inverse 0 modulo 1 to mean that there is none"""
    return () if pow(p // gcd(p, q), -1, q // gcd(p, q)) == 0 else _residues(p, q, l, n)


def corners_twice(p: int, q: int, l: int, n: int) -> Triples:
    """lists the interior and then each face"""
    found = list(_search(p, q, l, n))
    return [t for t in found if 0 not in t] + [t for i in range(3) for t in found if t[i] == 0]


def partitions_as_sets(p: int, q: int, l: int, n: int) -> int:
    """counts solutions that differ only in order as one"""
    return len({tuple(sorted(t)) for t in _search(p, q, l, n)})
