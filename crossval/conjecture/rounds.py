"""Apply s1 − s2 + s3 in rounds, in each of which the solutions found so far may be used as s1, s2 or s3."""

from collections.abc import Sequence
from itertools import compress

from solvers.independent.lattice import origin_and_basis
from solvers.instance import InputError, Triple
from solvers.interface import Unavailable


def _keys(coefficients: Triple, points: Sequence[Triple]) -> list[int]:
    """Encode each of the `points` as a small integer, its key, so that keys can be added in place of points.

    For any four of the points, s1 + s3 = s2 + t holds exactly when key(s1) + key(s3) = key(s2) + key(t).
    """
    # The solutions form a two-dimensional lattice, so a reduced basis gives each point a row and a column in a small
    # grid. The key is row·row_length + column.
    try:
        _, basis = origin_and_basis(coefficients, 0)
    except Unavailable as reason:
        raise InputError(f"the rounds need LLL: {reason}") from None
    (_, u_y, u_z), (_, v_y, v_z) = basis
    area = u_y * v_z - u_z * v_y
    _, y0, z0 = points[0]
    rows = [((y - y0) * v_z - (z - z0) * v_y) // area for _, y, z in points]
    columns = [((z - z0) * u_y - (y - y0) * u_z) // area for _, y, z in points]
    top, left = min(rows), min(columns)
    row_length = 2 * (max(columns) - left) + 1  # the sum of two columns then never carries into the next row
    return [(row - top) * row_length + column - left for row, column in zip(rows, columns, strict=True)]


def reuse(coefficients: Triple, points: Sequence[Triple], covered: Sequence[bool]) -> tuple[list[int], list[Triple]]:
    """Keep applying s1 − s2 + s3 to the solutions found so far, until a round finds no new solution.

    `points` are all the solutions, and the mask `covered` marks the solutions that the conjecture itself gives (round
    1). Return the total number found after each later round, and the solutions that are never found.
    """
    # Each point is encoded as an integer key, and each set of keys as a bit mask. Adding a key to every member of a set
    # is then one shift.
    keys = _keys(coefficients, points)
    new = list(compress(keys, covered))
    waiting = {key: point for key, point, is_covered in zip(keys, points, covered, strict=True) if not is_covered}
    found = 0
    sums = 0  # every s1 + s3 of two found solutions
    reached = []
    while waiting:
        for key in new:
            found |= 1 << key
        for key in new:
            sums |= found << key
        # t is reached if s1 + s3 − t is a found solution s2.
        new = [key for key in waiting if (sums >> key) & found]
        if not new:
            break
        for key in new:
            del waiting[key]
        reached.append(len(points) - len(waiting))
    return reached, list(waiting.values())
