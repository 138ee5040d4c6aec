"""The plain twins of the fast paths: the definitions, as loops."""

from collections import defaultdict
from itertools import product

from hypothesis import strategies as st

from solvers.instance import Instance


def solutions(*values):
    first, *others, n = values
    if len(others) == 1:
        return [(x, (n - first * x) // others[0]) for x in range(n // first + 1) if (n - first * x) % others[0] == 0]
    return [(x, *rest) for x in range(n // first + 1) for rest in solutions(*others, n - first * x)]


def coin_table(coins, n):
    ways = [1] + [0] * n
    for coin in coins:
        for amount in range(coin, n + 1):
            ways[amount] += ways[amount - coin]
    return ways[n]


def combined(a, b, c):
    return a[0] - b[0] + c[0], a[1] - b[1] + c[1], a[2] - b[2] + c[2]


def witnesses(instance, reading):
    """Each solution's ordered triples, by the cubic search."""
    everything = solutions(*instance)
    if reading == "faces":
        pools = [[s for s in everything if s[i] == 0] for i in range(3)]
    else:
        pools = [[s for s in everything if 0 in s]] * 3
    found = defaultdict(list)
    for triple in product(*pools):
        found[combined(*triple)].append(triple)
    return {t: found[t] for t in everything}


def weighted_witnesses(instance, reading, all_weights):
    """Each solution's (triple, weights), by the cubic search."""
    everything = solutions(*instance)
    if reading == "faces":
        pools = [[s for s in everything if s[i] == 0] for i in range(3)]
    else:
        pools = [[s for s in everything if 0 in s]] * 3
    found = {t: [] for t in everything}
    for weights in all_weights:
        for triple in product(*pools):
            if (t := result_of(triple, weights)) in found:
                found[t].append((triple, weights))
    return found


def result_of(triple, weights):
    """The point that a combination gives; None if it is fractional."""
    (a, b, c), total = weights, sum(weights)
    sums = [a * u + b * v + c * w for u, v, w in zip(*triple, strict=True)]
    return None if any(value % total for value in sums) else tuple(value // total for value in sums)


def is_trivial(t, triple, weights):
    """Whether t is on the boundary, and all other points cancel."""
    terms = list(zip(triple, weights, strict=True))
    return 0 in t and all(sum(weight for s, weight in terms if s == other) == 0 for other in set(triple) - {t})


def small(top=12, last=60):
    return st.builds(Instance, *[st.integers(1, top)] * 3, st.integers(0, last))


@st.composite
def with_corners(draw, top=10):
    """Instances in which chosen coefficients divide n, with a boundary that the cubic search can take."""
    c = draw(st.tuples(*[st.integers(1, top)] * 3))
    n = draw(st.integers(0, 12 * sorted(c)[1]))
    unit = draw(st.sampled_from([1, c[0], c[1], c[2], c[0] * c[1], c[1] * c[2], c[0] * c[2]]))
    return Instance(*c, n - n % unit)


@st.composite
def huge(draw):
    """Few solutions, with values on both sides of where int64 is given up, and far beyond."""
    top = draw(st.sampled_from([2**29, 2**30, 2**30 + 9, 2**31, 2**53, 2**62, 2**64, 10**50]))
    unit = top // 8
    offsets = st.integers(-3, 3)
    c = [min(top, unit * draw(st.integers(2, 8))) + draw(offsets) for _ in range(3)]
    return Instance(*c, sum(value * draw(st.integers(0, 6)) for value in c))


@st.composite
def of_any_length(draw, lengths=range(2, 7)):
    """Small coefficients, or large ones with n near a chosen solution."""
    k, scale = draw(st.sampled_from(lengths)), draw(st.sampled_from([1, 1, 1, 300, 2**31, 10**25]))
    c = [
        scale * draw(st.integers(1 if scale == 1 else 4, 12)) + draw(st.integers(0, min(scale - 1, 99)))
        for _ in range(k)
    ]
    if scale == 1:
        return Instance(*c, draw(st.integers(0, 130 // k)))
    return Instance(*c, sum(draw(st.lists(st.sampled_from(c), max_size=5))) + draw(st.sampled_from([0, 0, 0, 1])))
