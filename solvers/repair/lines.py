"""The three lines that take the place of the paper's faces, and each solution as s1 − s2 + s3 on them.

With gcd(p, q, l) = 1, let g_i be the gcd of the two coefficients other than number i. The equation fixes
coordinate i modulo g_i, and r_i is its least value. Line i is all integer solutions with coordinate i = r_i.
"""

from math import gcd

from solvers.instance import Instance, Triple

__all__ = ["Lines"]


class Lines:
    """For an instance whose coefficients' gcd divides n. Its work is done in the reduced coordinates (t − r)/g.

    >>> Lines(Instance(2, 3, 5, 10)).witness((1, 1, 1))
    ((0, 5, -1), (10, 0, -2), (11, -4, 0))
    """

    def __init__(self, instance: Instance) -> None:
        common = gcd(*instance.triple)
        p, q, l, n = (value // common for value in instance)
        self.g = g = gcd(q, l), gcd(p, l), gcd(p, q)
        self.r = r = tuple(n * pow(c, -1, modulus) % modulus for c, modulus in zip((p, q, l), g, strict=True))
        self.p, self.q, self.l = p // (g[1] * g[2]), q // (g[0] * g[2]), l // (g[0] * g[1])
        self.n = (n - p * r[0] - q * r[1] - l * r[2]) // (g[0] * g[1] * g[2])
        # On line 1, y ≡ n/q modulo l; on line 3, y ≡ n/q modulo p. Bézout's identity joins the two.
        on_first, on_third = (self.n * pow(self.q, -1, modulus) % modulus for modulus in (self.l, self.p))
        self.slope = self.l * pow(self.l, -1, self.p)
        self.offset = (on_first - self.slope * (on_first + on_third)) % (self.p * self.l)

    def restore(self, t: Triple) -> Triple:
        return self.r[0] + self.g[0] * t[0], self.r[1] + self.g[1] * t[1], self.r[2] + self.g[2] * t[2]

    def split(self, y: int) -> tuple[Triple, Triple]:
        """Reduced points of lines 1 and 3 whose second coordinates add up to y, as evenly as they can."""
        period = self.p * self.l
        lowest = (y - period) // 2 + 1
        u = lowest + (self.offset + self.slope * y - lowest) % period
        return (0, u, (self.n - self.q * u) // self.l), ((self.n - self.q * (y - u)) // self.p, y - u, 0)

    def witness(self, t: Triple) -> tuple[Triple, Triple, Triple]:
        """Points of lines 1, 2 and 3 with s1 − s2 + s3 = t, for a solution t."""
        s1, s3 = map(self.restore, self.split(t[1] // self.g[1]))
        return s1, (s1[0] + s3[0] - t[0], s1[1] + s3[1] - t[1], s1[2] + s3[2] - t[2]), s3
