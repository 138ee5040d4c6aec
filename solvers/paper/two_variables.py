"""Solve p·x + q·y = m in nonnegative integers, by the modular steps of the paper's section 2 and its Lemma 3.1."""

from collections.abc import Iterator
from math import gcd


def first_solution(p: int, q: int, m: int) -> tuple[int, int] | None:
    """Return the nonnegative solution (x, y) of p·x + q·y = m with the least y, or None if there is no solution.

    The function follows the four steps of the paper's section 2. The paper requires x > 0 and y > 0, but this function
    also accepts 0.

    >>> first_solution(3, 5, 14), first_solution(3, 4, 5)
    ((3, 1), None)
    """
    d = gcd(p, q)
    if m % d:
        return None
    # Find the least y ≥ 0 with q·y ≡ m (mod p).
    y = m // d * pow(q // d, -1, p // d) % (p // d)
    x = (m - q * y) // p
    # If x is negative, there is no solution. The paper's last step would lower y to raise x, but every smaller y that
    # fits the congruence is negative.
    return (x, y) if x >= 0 else None


def number_of_solutions(p: int, q: int, m: int) -> int:
    """Return the number of nonnegative solutions of p·x + q·y = m, without listing them.

    The solution with the least y has the greatest x. Each further solution lowers x by q/gcd(p, q).
    """
    first = first_solution(p, q, m)
    return 0 if first is None else first[0] // (q // gcd(p, q)) + 1


def solutions(p: int, q: int, m: int) -> Iterator[tuple[int, int]]:
    """Yield every nonnegative solution (x, y) of p·x + q·y = m, in order of ascending x.

    By Lemma 3.1, the integer solutions are (x0 + k·q/d, y0 − k·p/d) for all integers k. Here (x0, y0) is any one
    solution, and d = gcd(p, q).

    >>> list(solutions(6, 9, 24))
    [(1, 2), (4, 0)]
    """
    first = first_solution(p, q, m)
    if first is None:
        return
    x0, y0 = first
    d = gcd(p, q)
    x_step, y_step = q // d, p // d
    for k in range(-(x0 // x_step), y0 // y_step + 1):
        yield x0 + k * x_step, y0 - k * y_step
