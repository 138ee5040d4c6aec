"use strict";

// Witnesses among the boundary points, in BigInt throughout. The counts come with the page; this finds
// the triples to show. Some coordinate of s2 is zero, so the same coordinate of s1 fixes that of s3.
class WitnessFinder {
  constructor(points) {
    this.boundary = points.filter((t) => t.includes(0n));
    this.byValue = [0, 1, 2].map((m) => {
      const groups = new Map();
      for (const s of this.boundary) {
        if (!groups.has(s[m])) groups.set(s[m], []);
        groups.get(s[m]).push(s);
      }
      return groups;
    });
  }

  having(m, value) {
    return this.byValue[m].get(value) ?? [];
  }

  // a + b − c, or null if a coordinate is negative.
  static fourth(a, b, c) {
    const t = [a[0] + b[0] - c[0], a[1] + b[1] - c[1], a[2] + b[2] - c[2]];
    return t[0] >= 0n && t[1] >= 0n && t[2] >= 0n ? t : null;
  }

  // Up to `most` triples for t, without mirror images and without those in which s2 cancels.
  of(t, reading, most) {
    const found = new Map();
    for (const s1 of reading === "faces" ? this.having(0, 0n) : this.boundary) {
      for (const m of s1 === t ? [] : reading === "faces" ? [1] : [0, 1, 2]) {
        for (const s3 of this.having(m, t[m] - s1[m])) {
          const s2 = s3 !== t && (reading === "union" || s3[2] === 0n) && WitnessFinder.fourth(s1, s3, t);
          const key = s2 && [String(s1), String(s3)].sort().join(" ");
          if (s2 && !found.has(key)) found.set(key, [s1, s2, s3]);
          if (found.size === most) return [...found.values()];
        }
      }
    }
    return [...found.values()];
  }

  // The repaired witness of t: integer points of lines 1, 2 and 3, as solvers/repair/lines.py finds them.
  static repaired(t, [p, q, l, n], [period, offset, slope, , g, , r1, r2, r3]) {
    const mod = (value, modulus) => ((value % modulus) + modulus) % modulus;
    const y = t[1] / g;
    const lowest = (y - period - mod(y - period, 2n)) / 2n + 1n;
    const u = lowest + mod(offset + slope * y - lowest, period);
    const [y1, y3] = [r2 + g * u, r2 + g * (y - u)];
    const s1 = [r1, y1, (n - p * r1 - q * y1) / l];
    const s3 = [(n - q * y3 - l * r3) / p, y3, r3];
    return [s1, s1.map((value, i) => value + s3[i] - t[i]), s3];
  }

  // Whether the boundary point b is in some witness of the interior solution t.
  helps(b, t, reading) {
    const outer = (m, fits) => this.having(m, t[m] - b[m]).some((s) => fits(s) && WitnessFinder.fourth(b, s, t));
    const middle = (m, fits) => this.having(m, t[m] + b[m]).some((s) => fits(s) && WitnessFinder.fourth(t, b, s));
    if (reading === "union") return [0, 1, 2].some((m) => outer(m, () => true) || middle(m, () => true));
    return (
      outer(1, (s) => (b[0] === 0n && s[2] === 0n) || (b[2] === 0n && s[0] === 0n)) ||
      (b[1] === 0n && middle(0, (s) => s[2] === 0n))
    );
  }
}
