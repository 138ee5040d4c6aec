"""The three lines that take the place of the paper's faces, and each solution as s1 − s2 + s3 on them.

With gcd(p, q, l) = 1, let g_i be the gcd of the two coefficients other than number i. The equation fixes
coordinate i modulo g_i, and r_i is its least value. Line i is all integer solutions with coordinate i = r_i.
"""

from math import gcd

from solvers.instance import Instance, Triple


def _least_value(coefficient: int, n: int, modulus: int) -> int:
    """The least v ≥ 0 with coefficient·v ≡ n."""
    return n * pow(coefficient, -1, modulus) % modulus


class Lines:
    """The three lines of an instance whose coefficients' gcd divides n.

    The work is done in the reduced coordinates (t − r)/g. In these the equation is `p`·x + `q`·y + `l`·z = `n`, its
    coefficients are pairwise coprime, and line i has coordinate i equal to 0.

    >>> Lines(Instance(2, 3, 5, 10)).witness((1, 1, 1))
    ((0, 5, -1), (10, 0, -2), (11, -4, 0))
    """

    def __init__(self, instance: Instance) -> None:
        common = gcd(*instance.triple)
        p, q, l, n = (value // common for value in instance)
        g1, g2, g3 = gcd(q, l), gcd(p, l), gcd(p, q)
        r1, r2, r3 = _least_value(p, n, g1), _least_value(q, n, g2), _least_value(l, n, g3)
        self.g = g1, g2, g3
        self.r = r1, r2, r3
        self.p, self.q, self.l = p // (g2 * g3), q // (g1 * g3), l // (g1 * g2)
        self.n = (n - p * r1 - q * r2 - l * r3) // (g1 * g2 * g3)
        # To split y, the part u on line 1 needs u ≡ y_on_first (mod l) and y − u ≡ y_on_third (mod p).
        # By the Chinese remainder theorem, that is u ≡ offset + slope·y (mod period).
        y_on_first = _least_value(self.q, self.n, self.l)
        y_on_third = _least_value(self.q, self.n, self.p)
        self.period = self.p * self.l
        self.slope = self.l * pow(self.l, -1, self.p)
        self.offset = (y_on_first - self.slope * (y_on_first + y_on_third)) % self.period

    def restore(self, reduced: Triple) -> Triple:
        """A point in the instance's own coordinates."""
        (x, y, z), (g1, g2, g3), (r1, r2, r3) = reduced, self.g, self.r
        return r1 + g1 * x, r2 + g2 * y, r3 + g3 * z

    def split(self, y: int) -> tuple[Triple, Triple]:
        """Reduced points of lines 1 and 3 whose second coordinates add up to y, as evenly as they can."""
        lowest = (y - self.period) // 2 + 1  # of the one period around y/2
        y1 = lowest + (self.offset + self.slope * y - lowest) % self.period
        y3 = y - y1
        s1 = 0, y1, (self.n - self.q * y1) // self.l
        s3 = (self.n - self.q * y3) // self.p, y3, 0
        return s1, s3

    def witness(self, solution: Triple) -> tuple[Triple, Triple, Triple]:
        """Points of lines 1, 2 and 3 with s1 − s2 + s3 equal to the solution."""
        x, y, z = solution
        reduced_y = (y - self.r[1]) // self.g[1]
        s1, s3 = map(self.restore, self.split(reduced_y))
        (x1, y1, z1), (x3, y3, z3) = s1, s3
        return s1, (x1 + x3 - x, y1 + y3 - y, z1 + z3 - z), s3
