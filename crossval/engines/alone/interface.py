"""The interface for running an engine without PuLP, and the experiments that look for the cause of a wrong answer."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import NamedTuple

from crossval.engines.models import ALL_DIGITS

Values = dict[str, float]
"""The optimal point that an engine returned, as a mapping from each variable's name to its value."""
EXPERIMENT_SECONDS = 3.0
"""The time limit, in seconds, for one solve in an experiment, such as a solve with a changed engine setting.

A changed setting can make an engine far slower. An experiment that exceeds the limit is treated as inconclusive.
"""


class Experiment(NamedTuple):
    """One change to how an engine is run on an exported model file, made to find the cause of a wrong answer.

    An experiment changes an engine setting, the format of the file's numbers, or the way in which the answer is parsed.
    """

    name: str
    words: str = ""
    """The clause that is added to the explanation of a failure if this experiment cures or reproduces the failure."""
    option: str = ""
    """The name of the engine setting to change, as the engine writes it. It is empty if no setting is changed."""
    value: str = ""
    number_format: str = ALL_DIGITS
    """The `format` specification for the numbers in the exported model file, such as "d" or ".12e"."""
    short_values: bool = False
    """Whether to take the values from CBC's text solution file, as PuLP does, instead of from its exact binary file.

    The text file has only 8 significant digits.
    """


AS_IT_IS = Experiment("")
EXPONENTS = Experiment(
    "numbers spelled with exponents",
    "the same failure occurs when the export's numbers are written in PuLP's format, with an exponent and 13 digits; "
    "that format is exact here, so the engine goes wrong on a valid file, though not on crossval's export",
    number_format=".12e",
)
ROUNDED = EXPONENTS._replace(
    name="numbers rounded to 13 digits",
    words="the same failure occurs when the export's numbers are rounded to 13 digits, as PuLP's are",
)
"""The label for the experiment `EXPONENTS` when its number format (13 significant digits) rounds a model's numbers.

Both experiments write the same file. They differ only in the name and the explanation that the report shows.
"""


def _changing(written: str, words: str) -> Experiment:
    """Return the experiment that changes one engine setting.

    `written` is the setting as the engine's manual writes it, such as "presolve=off" or "--nointopt". `words` is the
    clause to report if the engine is right with that setting.
    """
    option, _, value = written.replace("=", " ").partition(" ")
    return Experiment(written, words, option, value)


class EngineProgram(ABC):
    """The interface through which crossval runs one integer programming engine on a model file, without PuLP."""

    title: str
    suffixes: tuple[str, ...] = (".mps", ".lp")
    """The extensions of the model files that the engine reads. The first is the format closest to what PuLP gives it.
    """
    tolerances: tuple[str, ...] = ()
    """The engine's settings that tighten a tolerance, each as its manual writes it, such as "tol_int=1e-12".

    They are tried when the engine is wrong even without PuLP.
    """
    settings: tuple[str, ...] = ()
    """The engine's settings that turn a feature off, each as its manual writes it, such as "presolve=off".

    They are tried when the engine is wrong even without PuLP.
    """
    imitations: tuple[Experiment, ...] = ()
    """The experiments that each imitate one thing that PuLP does, such as rounding the numbers in the model file.

    They are tried when the engine is wrong through PuLP but right without it. An experiment that reproduces the failure
    is reported as a cause.
    """
    refuses_from: int | None = None
    """The magnitude from which the engine rejects a coefficient in a model, or None if no such limit is known."""
    digits_through_pulp: int | None = None
    """The number of significant digits that PuLP writes for each number in this engine's input file.

    It is None if PuLP passes the numbers to the engine in memory, as doubles.
    """

    @property
    def cures(self) -> list[Experiment]:
        """The experiments to try when the engine is wrong even without PuLP. Each changes one setting of the engine.

        A change that makes the engine's answer right is reported as a cause of the failure.
        """
        tighter = [_changing(each, f"it is right with a tighter tolerance, '{each}'") for each in self.tolerances]
        return tighter + [_changing(each, f"it is right with '{each}'") for each in self.settings]

    @abstractmethod
    def release(self) -> str:
        """Return the engine's version number, such as "2.10.3"."""

    @abstractmethod
    def solve(self, file: Path, experiment: Experiment) -> Values | None:
        """Run the engine on the model in `file`, with the change `experiment`, and return the optimum that it reports.

        Return None if the engine reports that the model is infeasible. Raise `Stopped` if it reports neither.
        """

    @abstractmethod
    def shell_lines(self, file: str, largest_value: int) -> list[str]:
        """Return the shell commands with which a user can run the engine on the model `file` and see its answer.

        `largest_value` is an upper bound on the variables' values. An engine that prints large values rounded uses the
        bound to decide whether another command is needed to show them exactly.
        """
