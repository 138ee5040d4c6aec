"""Run an engine (an integer programming solver such as CBC) without PuLP, to find the cause of its wrong answer."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import NamedTuple

from crossval.engines.models import ALL_DIGITS

Values = dict[str, float]
"""The optimal point that an engine returned, as a mapping from each variable's name to its value."""
EXPERIMENT_SECONDS = 3.0
"""The time limit, in seconds, for one solve when crossval reruns an engine with a change such as a new setting.

A changed setting can make an engine far slower. If the solve exceeds this limit, crossval draws no conclusion from it.
"""


class Experiment(NamedTuple):
    """One change with which crossval reruns an engine, to see whether that change explains a wrong answer.

    The change concerns one of three things: a setting of the engine, the format of the numbers in the engine's input
    file, or how the engine's answer is parsed.
    """

    name: str
    words: str = ""
    """The text that the report shows if this experiment reveals the cause of a wrong answer.

    For example, if turning off presolve makes the engine's answer right, the text is "it is right with 'presolve=off'".
    An experiment that imitates PuLP reveals the cause by reproducing the wrong answer instead.
    """
    option: str = ""
    """The name of the engine setting that this experiment changes, such as "presolve", or "" if it changes none."""
    value: str = ""
    number_format: str = ALL_DIGITS
    """The `format` specification for the numbers in the engine's input file, such as "d" or ".12e"."""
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
"""The experiment that tests whether PuLP's rounding of a model's numbers to 13 digits causes a wrong answer.

`EXPONENTS` writes the same input file for the engine as `ROUNDED`, but blames the exponent notation. The report names
`ROUNDED` if a number has really lost digits, and `EXPONENTS` otherwise.
"""


def _changing(written: str, words: str) -> Experiment:
    """Return the experiment that changes one engine setting.

    `written` is the setting as the engine's manual writes it, such as "presolve=off" or "--nointopt". `words` is the
    clause to report if the engine is right with that setting.
    """
    option, _, value = written.replace("=", " ").partition(" ")
    return Experiment(written, words, option, value)


class EngineProgram(ABC):
    """The interface through which crossval runs one integer programming engine on an LP or MPS file, without PuLP."""

    title: str
    suffixes: tuple[str, ...] = (".mps", ".lp")
    """The extensions of the file formats in which the engine reads an integer program, such as ".lp".

    The first extension is the format that best matches how PuLP passes a model to this engine.
    """
    tolerances: tuple[str, ...] = ()
    """Settings that tighten the engine's numerical tolerances, such as "tol_int=1e-12", in the engine's own syntax.

    If the engine is wrong even without PuLP, crossval tries each setting to see whether the answer becomes right.
    """
    settings: tuple[str, ...] = ()
    """Settings that each turn off one feature of the engine, such as "presolve=off", in the engine's own syntax.

    If the engine is wrong even without PuLP, crossval tries each setting to see whether the answer becomes right.
    """
    imitations: tuple[Experiment, ...] = ()
    """The experiments to try if the engine is wrong through PuLP but right without it.

    Each experiment runs the engine without PuLP, but copies one thing that PuLP does, such as rounding the numbers in
    the engine's input file. If an experiment reproduces the failure, the report names the copied behaviour as a cause.
    """
    refuses_from: int | None = None
    """The smallest coefficient that is too large for the engine to accept, or None if no limit is known."""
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

        `largest_value` is an upper bound on the variables' values. Some engines round large values when they print
        them. If a value could be that large, the result includes a further command that shows the exact values.
        """
