"""The limits on the size of a request, and the default limits on time and memory.

docs/reference/limits.md explains each limit. The range of instances that a solver accepts is defined in that solver's
own module.
"""

import math

from solvers import bounds
from solvers.instance import InputError

MAX_LISTED = bounds.MAX_LISTED
"""The maximum number of solutions that the command `solve` lists."""

MAX_JUDGED = 100_000
"""The maximum number of solutions for which a solver's list is checked.

For an instance with more solutions, only counts are compared.
"""

MAX_COVERAGE = 5_000_000
"""The maximum number of solutions that an instance may have for the command `coverage` to analyse all of them."""

# `coverage` enforces this limit only if a second round is needed. `shares` enforces it for every n.
MAX_ROUNDS_SOLUTIONS = 50_000
"""The maximum number of solutions that an instance may have when the conjecture is applied repeatedly (`--rounds`).

Each round may combine the solutions that earlier rounds found.
"""

MAX_COVER_WITNESSES = 200_000
"""The maximum number of triples of solutions that the search of `--smallest-cover` may have to choose from.

A formula such as the conjecture's s1 − s2 + s3 combines three known solutions into a new one. The search looks for the
fewest known solutions that still give the same new ones. Only the triples whose result has no zero coordinate count
towards the limit.
"""

MAX_WEIGHTS = 100
"""The maximum number of different `--weights` that the user may give.

One value (a, b, c) of `--weights` combines three solutions as (a·s1 + b·s2 + c·s3)/(a + b + c).
"""

# The trivial ways arise for a solution t with a zero coordinate, and any other such solution s. The limit counts the
# points tried in one face, which is the set of solutions with one given coordinate zero.
MAX_SEARCHED_RUNS = 100_000
"""The maximum number of tries in the search for a nontrivial way to combine three solutions into a solution t.

The combination is a weighted sum. A trivial way is t = t − s + s, and the search may have 10^70 trivial ways to skip.
The ways that are found are displayed under `--weights`.
"""

# The triples counted are those that give a solution with no zero coordinate. The conjecture's own rule has a formula
# for their number, and needs no limit.
MAX_DIFFERENT_TRIPLES = 2000
"""The maximum number of triples of solutions that the command `coverage` lists, to count them without mirror images.

The mirror image of (s1, s2, s3) is (s3, s2, s1). Above this limit, `coverage` reports only the count that includes both
a triple and its mirror image.
"""

MAX_LISTED_WITNESSES = 1_000_000
"""The maximum number of triples that a user's rule may yield for one instance.

A rule is a function that says which triples of solutions combine into another solution.
"""

MAX_SHARES_VALUES = 100_000
"""The maximum number of values of n in one call of the command `shares`.

For each n, the command reports the share of the solutions that can be made by combining three other solutions.
"""
MAX_SHARES_SOLUTIONS = 100_000_000
"""The maximum number of solutions in one call of the command `shares`, summed over all its values of n."""

MAX_GRAPH_NODES = 200_000
MAX_DRAWN = 200_000
"""The maximum number of solutions that a picture or the interactive HTML explorer shows."""

MAX_EXCEPTION_SCAN = 30_000_000
"""The maximum number of values of n at which one call of the command `exceptions` tests the conjecture."""

# The limit concerns the union reading of the conjecture. It does not apply if p is 1.
MAX_EXCEPTION_WORK = 100_000_000
"""The maximum value of q·l² for the command `exceptions`, which finds the n at which the conjecture fails.

The command's work grows as q·l². Here p ≤ q ≤ l are the coefficients after their shared factors have been divided out.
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
"""The default time limit, in seconds, for each of two slow computations on one instance.

One is the search of `--smallest-cover`. The other is running a user's own function that combines solutions.
"""


def checked_seconds(seconds: object) -> float:
    if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not 0 < seconds < math.inf:
        raise InputError(f"timeout must be a positive number of seconds, not {seconds!r}")
    return seconds
