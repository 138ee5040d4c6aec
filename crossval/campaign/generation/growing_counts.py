"""The family `counts`: for each doubling of the count, an instance that gives it with the least n.

Rung r has more than 2^r solutions, so that a count of r bits overflows there. A small n keeps a table quick.
Above the rungs come leaps, which take n itself past 64 bits, for the solvers that are still quick.
"""

from collections.abc import Callable, Iterator, Sequence
from math import comb, gcd
from random import Random

from solvers.counting import count
from solvers.instance import InputError, Instance

RUNGS = 68
"""A few more than the bits of the widest usual integer."""
LEAPS = 22
PLACES = RUNGS + LEAPS
"""The instance numbers that a run keeps for one ladder."""
LAST_BITS = 80
"""Of n on the last leap: enough for n over a small coefficient to pass 64 bits on several."""
HIGHEST_START_BITS = 36


def _least_above(counted: Callable[[int], int], target: int, start: int = 0) -> int:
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


def _of_ones(k: int, rung: int) -> Instance:
    """The instance on this rung. Coefficients of 1 give the most solutions, but many would leap over the rung.

    So take as many ones as land on it, and make the other coefficients too large to be used.

    >>> _of_ones(3, 16), _of_ones(5, 1)
    (Instance(p=1, q=1, l=1, n=361), Instance(a1=1, a2=1, a3=1, a4=2, a5=2, n=1))
    """
    for ones in range(k, 1, -1):

        def counted(n: int, ones: int = ones) -> int:
            return comb(n + ones - 1, ones - 1)

        n = _least_above(counted, 2**rung)
        if counted(n) < 2 ** (rung + 1):
            break
    usable, too_large = [1] * ones, [n + 1] * (k - ones)
    return Instance(*usable, *too_large, n)


def rungs_of_ones(k: int) -> Iterator[Instance]:
    """The ladder where the coefficients are free."""
    for rung in range(1, RUNGS + 1):
        yield _of_ones(k, rung)


def rungs_of_coins(coins: Sequence[int]) -> Iterator[Instance]:
    """The ladder for given coefficients, as far as some method can count.

    Without a coefficient of 1 the count does not grow evenly, and n may be a little above the least.

    >>> [instance.n for instance in rungs_of_coins([1, 5, 10, 25, 50]) if 8000 < instance.n < 9000]
    [8915]
    """
    common = gcd(*coins)

    def counted(multiple: int) -> int:
        return count(Instance(*coins, multiple * common))

    multiple = 0
    try:
        for rung in range(1, RUNGS + 1):
            if counted(multiple) <= 2**rung:  # else the last instance has leapt over this rung
                multiple = _least_above(counted, 2**rung, multiple)
                yield Instance(*coins, multiple * common)
    except InputError:
        return


def _coins_of_leap(random: Random, k: int, leap: int, bits: int) -> list[int]:
    if k > 3:  # their least common multiple stays small, so that two methods can count at any n
        return [random.randint(1, 6) for _ in range(k)]
    coins = [random.randint(1, 30) for _ in range(k)]
    if leap % 2:  # one is far larger than the others, each in its turn
        coins[leap // 2 % k] = random.getrandbits(bits - random.randint(2, 16)) + 1
    return coins


def leaps(top_rung: Instance, random: Random, keep_coins: bool) -> Iterator[Instance]:
    """The instances above the top rung. n grows in equal steps of its logarithm, and the coefficients vary."""
    start_bits = min(top_rung.n.bit_length(), HIGHEST_START_BITS)
    for leap in range(1, LEAPS + 1):
        bits = start_bits + (LAST_BITS - start_bits) * leap // LEAPS
        coins = list(top_rung.coefficients) if keep_coins else _coins_of_leap(random, top_rung.k, leap, bits)
        n = random.randrange(2 ** (bits - 1), 2**bits)
        yield Instance(*coins, n - n % gcd(*coins))
