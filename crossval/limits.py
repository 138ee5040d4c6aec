"""The stated limits. docs/reference/limits.md explains each; the solvers' own ranges stand beside the solvers."""

import math

from solvers import bounds
from solvers.instance import InputError

MAX_LISTED = bounds.MAX_LISTED
"""Solutions that `solve` lists."""

MAX_JUDGED = 100_000
"""Solutions up to which lists are compared; above it, counts are."""

MAX_COVERAGE = 5_000_000
"""Solutions that `coverage` summarises."""

MAX_ROUNDS_SOLUTIONS = 50_000
"""Solutions in `--rounds`, if some are uncovered."""

MAX_COVER_WITNESSES = 200_000
"""Witnesses in `--smallest-cover`."""

MAX_WEIGHTS = 100
"""Different `--weights` in one rule."""

MAX_SEARCHED_RUNS = 100_000
"""Under `--weights`, the points of a face that are tried in the search for a boundary solution's witnesses to show.

A face can have 10^70 points, each of which is in a trivial witness and in no other.
"""

MAX_DIFFERENT_TRIPLES = 2000
"""Witnesses of the interior up to which `coverage` lists them to count the different triples. The conjecture has a
formula instead."""

MAX_LISTED_WITNESSES = 1_000_000
"""Witnesses that a user's rule may give for one instance."""

MAX_SHARES_VALUES = 100_000
MAX_SHARES_SOLUTIONS = 100_000_000
"""The values of n in `shares`, and their solutions together."""

MAX_GRAPH_NODES = 200_000
MAX_DRAWN = 200_000
"""Solutions in a picture or the explorer."""

MAX_EXCEPTION_SCAN = 30_000_000
"""Values of n that `exceptions` goes through."""

MAX_EXCEPTION_WORK = 100_000_000
"""In `exceptions`, q·l² of the sorted, reduced coefficients."""

MAX_CENSUS_COEFFICIENT = 100
MAX_CENSUS_N = 1_000_000

MAX_INSTANCES = 10**9
MAX_JOBS = 256
MAX_INPUT_BYTES = 20 * 2**20
MAX_OUTPUT_BYTES = 16 * 2**20
"""What a `--command` may print for one instance."""

MAX_ANSWER_DIGITS = 4000
"""Python agrees to convert at most 4,300 digits between text and integers."""

TIMEOUT = 10.0
"""Seconds for one answer, unless the user says otherwise."""

MEMORY_MB = 2048
"""For all the processes of a user's solver, unless the user says otherwise."""

COVERAGE_SECONDS = 20.0
"""For the smallest cover, and for a user's rule on one instance, unless the user says otherwise."""


def checked_seconds(seconds: object) -> float:
    if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not 0 < seconds < math.inf:
        raise InputError(f"timeout must be a positive number of seconds, not {seconds!r}")
    return seconds
