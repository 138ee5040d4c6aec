"""p·x + q·y = m, by section 2's modular steps and Lemma 3.1."""

from collections.abc import Iterator
from math import gcd


def first_solution(p: int, q: int, m: int) -> tuple[int, int] | None:
    """Steps 1 to 4: the nonnegative solution with the least y, if there is one.

    The paper's "> 0" is read as "≥ 0". Step 4 would lower y, which is already least, so a negative x
    means that there is no solution.

    >>> first_solution(3, 5, 14), first_solution(3, 4, 5)
    ((3, 1), None)
    """
    d = gcd(p, q)
    if m % d:
        return None
    y = m // d * pow(q // d, -1, p // d) % (p // d)
    x = (m - q * y) // p
    return (x, y) if x >= 0 else None


def number_of_solutions(p: int, q: int, m: int) -> int:
    """The first solution, and one more for each step of q/d that its x can spare."""
    first = first_solution(p, q, m)
    return 0 if first is None else first[0] // (q // gcd(p, q)) + 1


def solutions(p: int, q: int, m: int) -> Iterator[tuple[int, int]]:
    """Lemma 3.1's (x0 + k·q/d, y0 − k·p/d), for the k that keep both nonnegative.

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
