"use strict";

// Finds the witnesses that the explorer displays. Their counts are computed in Python and embedded in the page.
// A witness is { points: [s1, s2, s3], weights: [a, b, c] }, and all its numbers are BigInts.
// Both finder classes have the same two methods. `of(t, most)` returns at most `most` witnesses of the solution t.
// `helps(point, t)` returns whether some witness of the interior solution t uses `point`.
const AXES = [0, 1, 2];
const isConjectured = ({ weights }) => String(weights) === "1,-1,1";

// Looks up witnesses that are embedded in the page. Each takes seven numbers: the indices of t, s1, s2 and s3 in
// `points`, and the three weights.
class ListedWitnesses {
  constructor(points, numbers) {
    this.bySolution = new Map();
    for (let first = 0; first < numbers.length; first += 7) {
      const [t, ...three] = numbers.slice(first, first + 4).map((place) => points[place]);
      if (!this.bySolution.has(t)) this.bySolution.set(t, []);
      this.bySolution.get(t).push({ points: three, weights: numbers.slice(first + 4, first + 7) });
    }
  }

  of(t, most) {
    return (this.bySolution.get(t) ?? []).slice(0, most);
  }

  helps(point, t) {
    const uses = ({ points, weights }) => points.some((other, place) => other === point && weights[place]);
    return t !== point && (this.bySolution.get(t) ?? []).some(uses);
  }
}

// The points that are allowed as one of s1, s2 and s3, indexed by each of their coordinates.
class Pool {
  constructor(points) {
    this.points = points;
    this.members = new Set(points);
    this.byValue = AXES.map(() => new Map());
    for (const point of points) {
      this.byValue.forEach((groups, axis) => {
        if (!groups.has(point[axis])) groups.set(point[axis], []);
        groups.get(point[axis]).push(point);
      });
    }
  }

  // Returns the points whose coordinate on `axis`, times `weight`, equals `value`.
  // If `weight` and `value` are 0, every point qualifies, and only the first is returned.
  giving(weight, axis, value) {
    if (!weight) return value ? [] : this.points.slice(0, 1);
    return value % weight ? [] : (this.byValue[axis].get(value / weight) ?? []);
  }
}

// Searches for witnesses among all the triples that a reading allows, with each of the weights in `allWeights`.
// There are too many such witnesses to embed in the page.
// This repeats the search of conjecture/rules, and tests/crossval/render/test_explorer.py compares the two.
class WeightedWitnesses {
  constructor(points, allWeights, reading) {
    this.allWeights = allWeights;
    if (reading === "faces") this.pools = AXES.map((axis) => new Pool(points.filter((point) => !point[axis])));
    else this.pools = Array(3).fill(new Pool(points.filter((point) => point.includes(0n))));
  }

  // Yields the witnesses of t that have `point` at index `place` of the triple.
  // One of the two remaining points is 0 on some axis, and that determines the other's coordinate on the same axis.
  *through(weights, place, point, t) {
    const others = AXES.filter((other) => other !== place);
    const [next, last] = weights[others[0]] ? others : others.reverse();
    const sum = weights[0] + weights[1] + weights[2];
    const rest = AXES.map((axis) => sum * t[axis] - weights[place] * point[axis]);
    for (const zeroAxis of AXES) {
      for (const second of this.pools[next].giving(weights[next], zeroAxis, rest[zeroAxis])) {
        const left = AXES.map((axis) => rest[axis] - weights[next] * second[axis]);
        const axis = Math.max(0, left.findIndex(Boolean));
        for (const third of this.pools[last].giving(weights[last], axis, left[axis])) {
          if (AXES.some((each) => weights[last] * third[each] !== left[each])) continue;
          yield { points: Object.assign([], { [place]: point, [next]: second, [last]: third }), weights };
        }
      }
    }
  }

  // Returns at most `most` witnesses of t. It skips mirror images, and witnesses in which all points but t cancel.
  of(t, most) {
    const found = new Map();
    for (const weights of this.allWeights) {
      const place = weights.findIndex(Boolean);
      for (const point of this.pools[place].points) {
        for (const witness of this.through(weights, place, point, t)) {
          const { points } = witness;
          const total = (one) => AXES.reduce((sum, each) => sum + (points[each] === one ? weights[each] : 0n), 0n);
          if (points.every((one) => one === t || !total(one))) continue;
          const terms = AXES.filter((each) => weights[each]).map((each) => `${weights[each]} ${points[each]}`);
          const key = String(terms.sort());
          if (!found.has(key)) found.set(key, witness);
          if (found.size === most) return [...found.values()];
        }
      }
    }
    return [...found.values()];
  }

  helps(point, t) {
    const mayStand = (weights, place) => weights[place] && this.pools[place].members.has(point);
    return this.allWeights.some((weights) =>
      AXES.some((place) => mayStand(weights, place) && !this.through(weights, place, point, t).next().done),
    );
  }
}

// Returns the repaired conjecture's triple for t: integer points of lines 1, 2 and 3, as in solvers/repair/lines.py.
function repaired(t, instance, lines) {
  const [p, q, l, n] = instance;
  const [period, offset, slope] = [lines.period, lines.offset, lines.slope].map(BigInt);
  const [r1, r2, r3] = lines.r.map(BigInt);
  const g2 = BigInt(lines.g[1]);
  // BigInt's % and / round towards zero, where Python's round down.
  const mod = (value, modulus) => ((value % modulus) + modulus) % modulus;
  const half = (value) => (value - mod(value, 2n)) / 2n;

  const reducedY = (t[1] - r2) / g2;
  const lowest = half(reducedY - period) + 1n;
  const reducedY1 = lowest + mod(offset + slope * reducedY - lowest, period);
  const y1 = r2 + g2 * reducedY1;
  const y3 = r2 + g2 * (reducedY - reducedY1);
  const s1 = [r1, y1, (n - p * r1 - q * y1) / l];
  const s3 = [(n - q * y3 - l * r3) / p, y3, r3];
  const s2 = AXES.map((axis) => s1[axis] + s3[axis] - t[axis]);
  return { points: [s1, s2, s3], weights: [1n, -1n, 1n] };
}
