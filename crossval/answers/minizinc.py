"""MiniZinc's separators: ten dashes after each solution, and ten equals signs once its search is complete."""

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
    """Whether each solution is true and better than the one before, as on an optimiser's way to the best."""
    sizes = list(map(sum, stated.solutions))
    if stated.query.question.kind == "fewest":
        sizes.reverse()
    is_monotone = all(earlier < later for earlier, later in pairwise(sizes))
    return is_monotone and all(map(stated.query.instance.solved_by, stated.solutions))


@dataclass
class Separators:
    """The separators in one output. Other programs draw lines of ten dashes too."""

    solutions_at_dashes: list[int] = field(default_factory=list)
    """For each line of ten dashes, how many solutions came before it."""
    follow_assignments: bool = False
    search_ended: bool = False

    def finish(self, parsed: ParseResult) -> None:
        """Note in the parse result what the separators say of the answer."""
        stated = parsed.stated
        kind = stated.query.question.kind
        if not self.solutions_at_dashes or kind in ("one", "solvable"):
            return
        if self.search_ended:
            if kind != "all" and _improves(stated):
                stated.lists_given -= len(stated.solutions[:-1])
                del stated.solutions[:-1]
        elif self.follow_assignments:
            parsed.unfinished = parsed.unfinished or UNFINISHED
        elif kind == "all" and self.solutions_at_dashes == [1] and stated.lists_given == 1 and stated.number is None:
            parsed.may_be_first_of_many = True
