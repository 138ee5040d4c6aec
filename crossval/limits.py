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

# `coverage` enforces this limit only if a second round is needed. `shares` enforces it for every n.
MAX_ROUNDS_SOLUTIONS = 50_000
"""The maximum number of solutions that an instance may have when the conjecture is applied repeatedly (`--rounds`).

Each round may combine the solutions that earlier rounds found.
"""

MAX_COVER_WITNESSES = 200_000
"""The maximum number of triples of solutions that the search of `--smallest-cover` may have to choose from.

A rule such as the conjecture combines three known solutions into a new one. The search looks for the fewest known
solutions that still give the same new ones. Only the triples whose result has no zero coordinate count towards the
limit.
"""

MAX_WEIGHTS = 100
"""A rule combines three solutions as a weighted sum. The user may give it at most this many different `--weights`."""

# The trivial ways arise for a solution t with a zero coordinate, and any other such solution s. The limit counts the
# points tried in one face, which is the set of solutions with one given coordinate zero.
MAX_SEARCHED_RUNS = 100_000
"""The search for a nontrivial way to write a solution as a weighted sum of three others gives up after this many tries.

A trivial way is t = t − s + s, and there can be 10^70 of those to skip. The ways that are found are displayed under
`--weights`.
"""

# The triples counted are those that give a solution with no zero coordinate. The conjecture's own rule has a formula
# for their number, and needs no limit.
MAX_DIFFERENT_TRIPLES = 2000
"""The maximum number of triples of solutions that `coverage` enumerates in order to count them without mirror images.

The mirror image of (s1, s2, s3) is (s3, s2, s1). Above this limit, `coverage` reports only the count that includes
both.
"""

MAX_LISTED_WITNESSES = 1_000_000
"""The maximum number of witnesses (triples that give a solution) that a user's rule may yield for one instance."""

MAX_SHARES_VALUES = 100_000
"""`shares` reports the share of the solutions that a rule finds for each n. One call covers at most this many n."""
MAX_SHARES_SOLUTIONS = 100_000_000
"""The maximum number of solutions in one call of `shares`, summed over all its values of n."""

MAX_GRAPH_NODES = 200_000
MAX_DRAWN = 200_000
"""The maximum number of solutions that a picture or the interactive HTML explorer shows."""

MAX_EXCEPTION_SCAN = 30_000_000
"""The maximum number of values of n for which one call of `exceptions` decides whether the conjecture holds."""

# The limit concerns the union reading of the conjecture. It does not apply if p is 1.
MAX_EXCEPTION_WORK = 100_000_000
"""`exceptions` finds the n at which the conjecture fails. Its work grows as q·l², and this is the limit on q·l².

Here p ≤ q ≤ l are the coefficients after their shared factors have been divided out.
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
