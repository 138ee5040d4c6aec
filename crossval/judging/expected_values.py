"""Detect an input file whose expected values are not counts, but answers to another question such as fewest coins.

crossval always judges an input file's expected values as numbers of solutions.
"""

import contextlib

from crossval.question import Question
from solvers.counting import count
from solvers.independent import extremes
from solvers.instance import InputError, Instance
from solvers.interface import OutOfRange


def answers_in_place_of_counting(expected: int, instance: Instance, question: Question) -> bool:
    """Return whether an input file's `expected` value answers `question` instead of counting the solutions.

    For example, x + 4y + 6z = 8 has four solutions, and the fewest coins that pay 8 are two (4 + 4). An expected value
    of 2 thus suggests that the file is about the fewest coins. Return False if `instance` is too large to decide.

    >>> [answers_in_place_of_counting(value, Instance(1, 4, 6, 8), Question("fewest")) for value in (2, 3, 4)]
    [True, False, False]
    """
    with contextlib.suppress(InputError, OutOfRange):
        solutions = count(instance)
        if expected == solutions:
            return False
        if question.is_optimum:
            return expected == extremes.optimum(instance, fewest=question.kind == "fewest")
        if question.modulo is not None:
            return expected == solutions % question.modulo
        return question.kind == "solvable" and expected == min(solutions, 1)
    return False
