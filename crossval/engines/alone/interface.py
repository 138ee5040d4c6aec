"""What must be known of an engine to run it alone, and the experiments that can be made on it."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import NamedTuple

from crossval.engines.models import PLAIN

Values = dict[str, float]
"""An engine's optimal point, by the names of the variables."""
EXPERIMENT_SECONDS = 3.0
"""For one solve under a changed setting, which can be far slower. Past it, the experiment has shown nothing."""


class Experiment(NamedTuple):
    """One change to the way in which an engine is run on an export."""

    name: str
    words: str = ""
    """What may be said if it changes the outcome."""
    option: str = ""
    """The engine's own name for a setting to change."""
    value: str = ""
    spelling: str = PLAIN
    """How the numbers of the model are written."""
    short_values: bool = False
    """Read the answer from CBC's text file, as PuLP does."""


AS_IT_IS = Experiment("")
EXPONENTS = Experiment(
    "numbers spelled with exponents",
    "the same fault comes when the export's numbers are spelled as PuLP spells them, with an exponent and 13 digits; "
    "that spelling is exact here, so the engine goes wrong on a valid file, though not on ours",
    spelling=".12e",
)
ROUNDED = EXPONENTS._replace(
    name="numbers rounded to 13 digits",
    words="the same fault comes when the export's numbers are rounded to 13 digits, as PuLP's are",
)
"""The same experiment, on a model that has numbers which this spelling changes."""


def _changing(written: str, words: str) -> Experiment:
    """The experiment with one setting, `written` as in the engine's manual: "presolve=off" or "--nointopt"."""
    option, _, value = written.replace("=", " ").partition(" ")
    return Experiment(written, words, option, value)


def setting(written: str) -> Experiment:
    return _changing(written, f"it is right with '{written}'")


def tolerance(written: str) -> Experiment:
    return _changing(written, f"it is right with a tighter tolerance, '{written}'")


class EngineProgram(ABC):
    """One engine, as it is run without PuLP."""

    title: str
    suffixes: tuple[str, ...] = (".mps", ".lp")
    """The exports that it reads. The first is nearest to what PuLP gives it."""
    cures: tuple[Experiment, ...] = ()
    """Settings under which a fault of its own may go."""
    imitations: tuple[Experiment, ...] = ()
    """Habits of PuLP, under which a fault that it does not have alone may come."""
    refuses_from: int | None = None
    """It takes no model with a factor as large as this."""
    digits_through_pulp: int | None = None
    """How many digits of a number PuLP's file keeps. None where PuLP hands over doubles."""

    @abstractmethod
    def release(self) -> str:
        """The engine's own version number."""

    @abstractmethod
    def solve(self, file: Path, experiment: Experiment) -> Values | None:
        """The point that it calls optimal, or None if it calls the model infeasible. Otherwise raises `Stopped`."""

    @abstractmethod
    def shell_lines(self, file: str, largest_value: int) -> list[str]:
        """What a user types to do the same and see the answer, in which no value passes `largest_value`."""
