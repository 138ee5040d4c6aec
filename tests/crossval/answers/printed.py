"""Judge what a program printed, without running one."""

from functools import cache

import pytest

import crossval
from crossval.answers.program_output import OutputReader, Sample
from crossval.answers.query import Query
from crossval.answers.statements import Unreadable
from crossval.judging.certificate import Certificate
from crossval.judging.verdicts import judge
from crossval.question import Question
from solvers.instance import Instance
from tests import plain

FIFTY = Instance(6, 9, 20, 50)
TWO = [(2, 2, 1), (5, 0, 1)]
ROWS = "2 2 1\n5 0 1\n"
GAP = Instance(6, 9, 20, 43)
"""It has no solution."""


def read(text, instance=FIFTY, kind="all", coin_lists=False, *, ignore=(), templates=(), unknowns=(), on_fifty=None):
    """`on_fifty` is what the same program prints for `FIFTY`, should the reader ask."""
    query = Query(instance, 999, Question(kind, coin_lists), unknowns)
    samples = [] if on_fifty is None else [Sample(FIFTY, on_fifty)]
    return OutputReader(query, ignore, templates, lambda: samples).read(text)


@cache
def certificate(instance):
    truth = set(plain.solutions(*instance))
    return Certificate("solutions", len(truth), truth, "")


def refusal(text, instance=FIFTY, kind="all", coin_lists=False, **options):
    """What the user is told of an output that cannot be read."""
    with pytest.raises(Unreadable) as raised:
        read(text, instance, kind, coin_lists, **options)
    truth = Certificate("count", crossval.count(*instance), set(), "") if instance.n > 1000 else certificate(instance)
    result = judge(instance, "exact", raised.value.answer, truth, question=Question(kind, coin_lists))
    assert result.verdict == "error"
    return result.message


def verdict(text, instance=FIFTY, **options):
    """For the question "all"."""
    try:
        answer = read(text, instance, **options)
    except Unreadable:
        return "error"
    return judge(instance, "exact", answer, certificate(instance)).verdict
