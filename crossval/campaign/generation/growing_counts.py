"""The family `counts`: the instances of the size sweep.

Step r has more than 2^r solutions, so that a count of r bits overflows there, and the least n that gives so many,
so that a table is still quick. The steps after those take n itself past 64 bits.
"""

from collections.abc import Callable, Iterator, Sequence
from math import comb, gcd
from random import Random

from solvers.counting import count
from solvers.instance import InputError, Instance

COUNT_STEPS = 68
"""A few more than the bits of the widest usual integer."""
LARGE_N_STEPS = 22
SWEEP_STEPS = COUNT_STEPS + LARGE_N_STEPS
"""The instance numbers that a run keeps for one sweep."""
LAST_BITS = 80
"""Of n on the last step: enough for n over a small coefficient to pass 64 bits on several."""
HIGHEST_START_BITS = 36


def least_above(counted: Callable[[int], int], target: int, start: int = 0) -> int:
    """The least value above `start` at which a growing count exceeds the target, by doubling and then halving."""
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
    """An instance with between 2^power and 2^(power + 1) solutions.

    Coefficients of 1 give the most solutions, but with many of them the count would jump over that range.
    So take as many ones as land in it, and make the other coefficients too large to be used.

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
    """The steps where the coefficients are free."""
    for power in range(1, COUNT_STEPS + 1):
        yield _of_ones(k, power)


def steps_of_coins(coins: Sequence[int]) -> Iterator[Instance]:
    """The steps for given coefficients, as far as some method can count.

    Without a coefficient of 1 the count does not grow evenly, and n may be a little above the least.

    >>> [instance.n for instance in steps_of_coins([1, 5, 10, 25, 50]) if 8000 < instance.n < 9000]
    [8915]
    """
    common = gcd(*coins)

    def counted(multiple: int) -> int:
        return count(Instance(*coins, multiple * common))

    multiple = 0
    try:
        for power in range(1, COUNT_STEPS + 1):
            if counted(multiple) <= 2**power:  # else the last instance has passed this power too
                multiple = least_above(counted, 2**power, multiple)
                yield Instance(*coins, multiple * common)
    except InputError:
        return


def _coins_for_large_n(random: Random, k: int, step: int, bits: int) -> list[int]:
    if k > 3:  # their least common multiple stays small, so that two methods can count at any n
        return [random.randint(1, 6) for _ in range(k)]
    coins = [random.randint(1, 30) for _ in range(k)]
    if step % 2:  # one is far larger than the others, each in its turn
        coins[step // 2 % k] = random.getrandbits(bits - random.randint(2, 16)) + 1
    return coins


def steps_of_large_n(last_step: Instance, random: Random, keep_coins: bool) -> Iterator[Instance]:
    """The instances after the last doubling. n grows in equal steps of its logarithm, and the coefficients vary."""
    start_bits = min(last_step.n.bit_length(), HIGHEST_START_BITS)
    for step in range(1, LARGE_N_STEPS + 1):
        bits = start_bits + (LAST_BITS - start_bits) * step // LARGE_N_STEPS
        coins = list(last_step.coefficients) if keep_coins else _coins_for_large_n(random, last_step.k, step, bits)
        n = random.randrange(2 ** (bits - 1), 2**bits)
        yield Instance(*coins, n - n % gcd(*coins))
