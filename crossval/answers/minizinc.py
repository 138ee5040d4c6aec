"""MiniZinc's separators: ten dashes after each solution, and ten equals signs once its search is complete."""

import re
from itertools import pairwise

from crossval.answers.output_lines import ParseResult
from crossval.answers.statements import Statements

SOLUTION_END = "-" * 10
SEARCH_END = "=" * 10
UNFINISHED = f"it did not print {SEARCH_END}, so its search was not complete; run it with -a"

_ASSIGNMENT = re.compile(r"\w+ = .*;$")  # x = 2;


def _improves(stated: Statements) -> bool:
    """Whether each solution is true and better than the one before, as on an optimiser's way to the best."""
    sizes = list(map(sum, stated.solutions))
    if stated.query.question.kind == "fewest":
        sizes.reverse()
    is_monotone = all(earlier < later for earlier, later in pairwise(sizes))
    return is_monotone and all(map(stated.query.instance.solved_by, stated.solutions))


class Separators:
    """The separators in one output. Other programs draw lines of ten dashes too."""

    def __init__(self, parsed: ParseResult) -> None:
        self._parsed = parsed
        self._has_assignments = False
        self._solutions_at_dashes: list[int] = []
        """For each line of ten dashes, how many solutions came before it."""
        self._search_ended = False

    def see_data(self, text: str) -> None:
        if _ASSIGNMENT.match(text):
            self._has_assignments = True

    def see_solution_end(self) -> None:
        self._solutions_at_dashes.append(self._parsed.stated.lists_given)
        self._search_ended = False

    def see_search_end(self) -> None:
        self._search_ended = True

    def finish(self) -> None:
        """Note in the parse result what the separators say of the answer."""
        parsed, stated = self._parsed, self._parsed.stated
        kind = stated.query.question.kind
        if not self._solutions_at_dashes or kind in ("one", "solvable"):
            return
        if self._search_ended:
            if kind != "all" and _improves(stated):
                stated.keep_last_solution()
        elif self._has_assignments:
            parsed.unfinished = parsed.unfinished or UNFINISHED
        elif kind == "all" and self._solutions_at_dashes == [1] and stated.lists_given == 1 and stated.number is None:
            parsed.may_be_first_of_many = True
