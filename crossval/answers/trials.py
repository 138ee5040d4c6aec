"""The changes that might cure an error. Whether one does is for the judge to say, who alone has the certificate."""

from dataclasses import dataclass
from typing import NamedTuple

from solvers.interface import Answer


class Trial(NamedTuple):
    """One change, such as a template or a larger stack, that turns an error into an answer."""

    answer: Answer
    explained: Answer
    """The error, in words that name the change. It is reported only if `answer` is right."""


@dataclass(frozen=True)
class TriedError(Answer):
    """An error with its trials, the likeliest first."""

    trials: tuple[Trial, ...] = ()
