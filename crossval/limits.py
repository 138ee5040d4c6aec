"""The limits on the size of a request, and the default limits on time and memory.

docs/reference/limits.md explains each limit. The range of instances that a solver accepts is defined in that solver's
own module.
"""

import math

from solvers import bounds
from solvers.instance import InputError

MAX_LISTED = bounds.MAX_LISTED
"""The maximum number of solutions that `solve` lists."""

MAX_JUDGED = 100_000
"""The maximum number of solutions for which a solver's list is checked. Above it, only counts are compared."""

MAX_COVERAGE = 5_000_000
"""The maximum number of solutions that an instance may have for `coverage` to analyse all of them."""

MAX_ROUNDS_SOLUTIONS = 50_000
"""The maximum number of solutions that an instance may have under `--rounds`.

That flag applies the conjecture repeatedly, and each round may combine the solutions that earlier rounds found.
`coverage` enforces this limit only if a second round is needed. `shares` enforces it for every n.
"""

MAX_COVER_WITNESSES = 200_000
"""The maximum number of triples that `--smallest-cover` may have to choose from.

That flag looks for the fewest solutions from which the rule still produces the same interior solutions (those with no
zero coordinate). The search is refused if more triples than this produce an interior solution.
"""

MAX_WEIGHTS = 100
"""The maximum number of different `--weights` values that the user may give for one coverage rule."""

MAX_SEARCHED_RUNS = 100_000
"""The maximum number of points that are tried in a search for triples to display under `--weights`.

A solution t with a zero coordinate can be written as t − s + s for any other such solution s. These trivial triples are
not displayed, so the search skips them. There can be 10^70 points s to skip, so the search gives up after this many
points of one face. A face is the set of solutions with one given coordinate zero.
"""

MAX_DIFFERENT_TRIPLES = 2000
"""The maximum number of ordered triples that `coverage` enumerates in order to count the distinct ones.

`coverage` reports how many triples give a solution with no zero coordinate, counting (s1, s2, s3) and its mirror image
(s3, s2, s1) once. For most rules, that needs an enumeration. Above this limit, `coverage` reports only the number of
ordered triples. The conjecture's own rule has a formula for the count, and needs no limit.
"""

MAX_LISTED_WITNESSES = 1_000_000
"""The maximum number of witnesses (triples that give a solution) that a user's rule may yield for one instance."""

MAX_SHARES_VALUES = 100_000
"""The maximum number of values of n in one call of `shares`."""
MAX_SHARES_SOLUTIONS = 100_000_000
"""The maximum number of solutions in one call of `shares`, summed over all its values of n."""

MAX_GRAPH_NODES = 200_000
MAX_DRAWN = 200_000
"""The maximum number of solutions that a picture or the interactive HTML explorer shows."""

MAX_EXCEPTION_SCAN = 30_000_000
"""The maximum number of values of n for which one call of `exceptions` decides whether the conjecture holds."""

MAX_EXCEPTION_WORK = 100_000_000
"""The maximum of q·l², which measures the work that `exceptions` needs for the union reading of the conjecture.

Here p ≤ q ≤ l are the coefficients after their shared factors have been divided out. The limit does not apply if p is
1.
"""

MAX_CENSUS_COEFFICIENT = 100
MAX_CENSUS_N = 1_000_000

MAX_INSTANCES = 10**9
MAX_JOBS = 256
MAX_INPUT_BYTES = 20 * 2**20
MAX_OUTPUT_BYTES = 16 * 2**20
"""The maximum number of bytes that a user's program (`--command`) may print for one instance."""

MAX_ANSWER_DIGITS = 4000
"""The maximum number of decimal digits of an integer in a solver's answer.

The value is below 4,300, because by default Python refuses to convert longer integers to or from text.
"""

TIMEOUT = 10.0
"""The default time limit for one answer of a solver, in seconds."""

MEMORY_MB = 2048
"""The default memory limit for all the processes of one user's solver together, in megabytes."""

COVERAGE_SECONDS = 20.0
"""The default time limit, in seconds, for `--smallest-cover` and for a user's coverage rule on one instance."""


def checked_seconds(seconds: object) -> float:
    if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not 0 < seconds < math.inf:
        raise InputError(f"timeout must be a positive number of seconds, not {seconds!r}")
    return seconds
