"""The family `counts`: the size sweep, a sequence of instances whose number of solutions doubles at each step.

Step r has more than 2^r solutions, so a counter of r bits overflows there. The step uses about the smallest n that
gives so many solutions, so that a solver that fills a table up to n gets as far as possible. The final steps take n
itself past 64 bits.
"""

from collections.abc import Callable, Iterator, Sequence
from math import comb, gcd
from random import Random

from solvers.counting import count
from solvers.instance import InputError, Instance

COUNT_STEPS = 68
"""The number of steps in the series of test instances whose number of solutions doubles at each step.

It is slightly above 64, so that a 64-bit counter overflows.
"""
LARGE_N_STEPS = 22
SWEEP_STEPS = COUNT_STEPS + LARGE_N_STEPS
"""The number of instances that a run reserves for one size sweep, which is a series of ever larger instances.

A solver that counts modulo a number can get a few more steps, which are not included here.
"""
LAST_BITS = 80
"""The number of bits of n in the last of the ever larger instances on which a run tests a solver.

The value is large enough that n divided by a small coefficient exceeds 64 bits in several of the instances.
"""
HIGHEST_START_BITS = 36


def least_above(counted: Callable[[int], int], target: int, start: int = 0) -> int:
    """Return the smallest integer x above `start` for which `counted(x)` exceeds `target`.

    The search is exponential and then binary, so the result is the smallest only if `counted` is nondecreasing.
    """
    low, step = start, 1
    while counted(low + step) <= target:
        low += step
        step *= 2
    high = low + step
    while high - low > 1:
        middle = (low + high) // 2
        if counted(middle) > target:
            high = middle
        else:
            low = middle
    return high


def _of_ones(k: int, power: int) -> Instance:
    """Return an instance in `k` variables that has between 2^`power` and 2^(`power` + 1) solutions.

    The instance is x1 + … + xm = n, padded with k − m coefficients that exceed n and so add no solution. A larger m
    needs a smaller n. But if m is too large, the number of solutions jumps over the wanted range between one n and the
    next. The function takes the largest m for which that does not happen.

    >>> _of_ones(3, 16), _of_ones(5, 1)
    (Instance(p=1, q=1, l=1, n=361), Instance(a1=1, a2=1, a3=1, a4=2, a5=2, n=1))
    """
    for ones in range(k, 1, -1):

        def counted(n: int, ones: int = ones) -> int:
            return comb(n + ones - 1, ones - 1)

        n = least_above(counted, 2**power)
        if counted(n) < 2 ** (power + 1):
            break
    used, too_large = [1] * ones, [n + 1] * (k - ones)
    return Instance(*used, *too_large, n)


def steps_of_ones(k: int) -> Iterator[Instance]:
    """Yield instances in `k` variables whose number of solutions roughly doubles from one to the next.

    Instance r has between 2^r and 2^(r + 1) solutions. Each coefficient is 1 or is greater than n, so the solver must
    accept such coefficients.
    """
    for power in range(1, COUNT_STEPS + 1):
        yield _of_ones(k, power)


def steps_of_coins(coins: Sequence[int]) -> Iterator[Instance]:
    """Yield instances with the coefficients `coins` that have more than 2, 4, 8, … solutions.

    Each n is found by binary search. The number of solutions need not grow steadily with n, so n may be slightly larger
    than necessary. The sequence ends early if no method can count the solutions of the next instance.

    >>> [instance.n for instance in steps_of_coins([1, 5, 10, 25, 50]) if 8000 < instance.n < 9000]
    [8915]
    """
    common = gcd(*coins)

    def counted(multiple: int) -> int:
        return count(Instance(*coins, multiple * common))

    multiple = 0
    try:
        for power in range(1, COUNT_STEPS + 1):
            if counted(multiple) <= 2**power:  # otherwise the previous instance already exceeds this power
                multiple = least_above(counted, 2**power, multiple)
                yield Instance(*coins, multiple * common)
    except InputError:
        return


def _coins_for_large_n(random: Random, k: int, step: int, bits: int) -> list[int]:
    if k > 3:  # a small lcm lets two methods count the solutions at any n
        return [random.randint(1, 6) for _ in range(k)]
    coins = [random.randint(1, 30) for _ in range(k)]
    if step % 2:  # make one coefficient far larger than the others, at a rotating position
        coins[step // 2 % k] = random.getrandbits(bits - random.randint(2, 16)) + 1
    return coins


def steps_of_large_n(last_step: Instance, random: Random, keep_coins: bool) -> Iterator[Instance]:
    """Yield instances whose n gains a few bits at each step, until it has `LAST_BITS` bits.

    They continue a series of ever larger instances that has so far reached `last_step`. If `keep_coins` is true, they
    keep the coefficients of `last_step`. Otherwise each step draws new coefficients.
    """
    # If `last_step` already has a very large n, as with two variables, n first drops back.
    start_bits = min(last_step.n.bit_length(), HIGHEST_START_BITS)
    for step in range(1, LARGE_N_STEPS + 1):
        bits = start_bits + (LAST_BITS - start_bits) * step // LARGE_N_STEPS
        coins = list(last_step.coefficients) if keep_coins else _coins_for_large_n(random, last_step.k, step, bits)
        n = random.randrange(2 ** (bits - 1), 2**bits)
        yield Instance(*coins, n - n % gcd(*coins))
