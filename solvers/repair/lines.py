"""crossval's corrected conjecture writes a solution as s1 − s2 + s3, with the s_i on three lines defined here.

The lines replace the paper's faces. Assume gcd(p, q, l) = 1, and let g_i be the gcd of the two coefficients other than
coefficient i. The equation determines coordinate i modulo g_i. Let r_i be the least nonnegative value with that
residue. Line i consists of all integer solutions whose coordinate i equals r_i. Their other coordinates may be
negative.
"""

from math import gcd

from solvers.instance import Instance, Triple


def _least_value(coefficient: int, n: int, modulus: int) -> int:
    """Return the least v ≥ 0 with coefficient·v ≡ n (mod modulus). `coefficient` and `modulus` must be coprime."""
    return n * pow(coefficient, -1, modulus) % modulus


class Lines:
    """Three lines of integer solutions of p·x + q·y + l·z = n. On line 1 x is constant, on line 2 y, and on line 3 z.

    Each constant is the least nonnegative value that the coordinate can take. For example, 6x + 9y + 20z = 100 forces
    z ≡ 2 (mod 3), so line 3 consists of the integer solutions with z = 2. On that line, x and y may be negative.

    gcd(p, q, l) must divide n.

    >>> Lines(Instance(2, 3, 5, 10)).witness((1, 1, 1))
    ((0, 5, -1), (10, 0, -2), (11, -4, 0))
    """

    def __init__(self, instance: Instance) -> None:
        # The class computes in reduced coordinates. If the equation forces z ≡ r (mod g), the reduced z is (z − r)/g.
        # The same holds for x and y, so each line's constant becomes 0. The attributes `p`, `q`, `l` and `n` describe
        # the equation in reduced coordinates, whose coefficients are pairwise coprime.
        common = gcd(*instance.triple)
        p, q, l, n = (value // common for value in instance)
        g1, g2, g3 = gcd(q, l), gcd(p, l), gcd(p, q)
        r1, r2, r3 = _least_value(p, n, g1), _least_value(q, n, g2), _least_value(l, n, g3)
        self.g = g1, g2, g3
        self.r = r1, r2, r3
        self.p, self.q, self.l = p // (g2 * g3), q // (g1 * g3), l // (g1 * g2)
        self.n = (n - p * r1 - q * r2 - l * r3) // (g1 * g2 * g3)
        # `split` writes y as u + (y − u), where u belongs to a point of line 1 and y − u to a point of line 3.
        # These points are integer points if u ≡ y_on_first (mod l) and y − u ≡ y_on_third (mod p).
        # By the Chinese remainder theorem, that is u ≡ offset + slope·y (mod period).
        y_on_first = _least_value(self.q, self.n, self.l)
        y_on_third = _least_value(self.q, self.n, self.p)
        self.period = self.p * self.l
        self.slope = self.l * pow(self.l, -1, self.p)
        self.offset = (y_on_first - self.slope * (y_on_first + y_on_third)) % self.period

    def restore(self, reduced: Triple) -> Triple:
        """Convert the point `reduced` from this class's reduced coordinates back to those of the original equation.

        If the equation forces z ≡ r (mod g), the reduced z is (z − r)/g, and this method returns r + g·(reduced z). It
        converts x and y in the same way.
        """
        (x, y, z), (g1, g2, g3), (r1, r2, r3) = reduced, self.g, self.r
        return r1 + g1 * x, r2 + g2 * y, r3 + g3 * z

    def split(self, y: int) -> tuple[Triple, Triple]:
        """Return two integer solutions s1 = (0, y1, z1) and s3 = (x3, y3, 0) with y1 + y3 = `y`.

        The values y1 and y3 are as close to each other as possible. Both points solve the equation with its common
        factors removed, which this object stores as `p`, `q`, `l` and `n`.
        """
        lowest = (y - self.period) // 2 + 1  # the start of the interval of length `period` centred on y/2
        y1 = lowest + (self.offset + self.slope * y - lowest) % self.period
        y3 = y - y1
        s1 = 0, y1, (self.n - self.q * y1) // self.l
        s3 = (self.n - self.q * y3) // self.p, y3, 0
        return s1, s3

    def witness(self, solution: Triple) -> tuple[Triple, Triple, Triple]:
        """Return points (s1, s2, s3) on lines 1, 2 and 3 such that s1 − s2 + s3 equals `solution`."""
        x, y, z = solution
        reduced_y = (y - self.r[1]) // self.g[1]
        s1, s3 = map(self.restore, self.split(reduced_y))
        (x1, y1, z1), (x3, y3, z3) = s1, s3
        return s1, (x1 + x3 - x, y1 + y3 - y, z1 + z3 - z), s3
