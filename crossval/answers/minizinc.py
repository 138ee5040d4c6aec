"""Interpret MiniZinc's separator lines: ten dashes after a solution, ten equals signs after a complete search."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from crossval.answers.output_lines import ParseResult
from crossval.answers.statements import Statements

SOLUTION_END = "-" * 10
SEARCH_END = "=" * 10
UNFINISHED = f"it did not print {SEARCH_END}, so its search was not complete; run it with -a"

ASSIGNMENT = re.compile(r"\w+ = .*;$")  # x = 2;


def _improves(stated: Statements) -> bool:
    """Return whether the solutions in `stated` all solve the equation, and each is better than the one before.

    An optimizer prints such a sequence on its way to the optimum. Better means fewer coins if the solver minimizes the
    number of coins, and more coins otherwise.
    """
    sizes = list(map(sum, stated.solutions))
    if stated.query.question.kind == "fewest":
        sizes.reverse()
    is_monotone = all(earlier < later for earlier, later in pairwise(sizes))
    return is_monotone and all(map(stated.query.instance.solved_by, stated.solutions))


@dataclass
class Separators:
    """Records the lines of ten dashes and of ten equals signs in one output.

    MiniZinc prints the dashes after each solution, and the equals signs after a complete search. Other programs print
    ten dashes as decoration, so the dashes alone do not show that the output comes from MiniZinc.
    """

    solutions_at_dashes: list[int] = field(default_factory=list)
    """For each line of ten dashes in the output, the number of solutions that were printed before that line."""
    follow_assignments: bool = False
    search_ended: bool = False

    def finish(self, parsed: ParseResult) -> None:
        """Update `parsed` with what MiniZinc's separator lines show, once the whole output has been parsed.

        MiniZinc prints `==========` after a complete search. If that line is missing after solutions in MiniZinc's
        format (`x = 2;`), the answer is marked as unfinished.
        """
        stated = parsed.stated
        kind = stated.query.question.kind
        # If any one solution is enough, it does not matter whether the search was complete.
        if not self.solutions_at_dashes or kind in ("one", "solvable"):
            return
        if self.search_ended:
            # An optimizer prints a series of improving solutions. Only the last one is its answer.
            if kind != "all" and _improves(stated):
                stated.lists_given -= len(stated.solutions[:-1])
                del stated.solutions[:-1]
        elif self.follow_assignments:
            parsed.unfinished = parsed.unfinished or UNFINISHED
        elif kind == "all" and self.solutions_at_dashes == [1] and stated.lists_given == 1 and stated.number is None:
            parsed.may_be_first_of_many = True
