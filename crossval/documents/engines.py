"""The JSON types that say whether an ILP engine, such as CBC, is at fault for a wrong answer obtained through PuLP."""

from typing import Literal, TypedDict

Fault = Literal["engine", "pulp", "untried"]
"""An engine has failed on an instance when it was called through PuLP. This says whether it also fails without PuLP.

"engine" means that the engine goes wrong without PuLP too. "pulp" means that the engine is right without PuLP.
"untried" means that crossval could not find out. Only "engine" assigns blame: "pulp" does not mean that PuLP has a bug.
"""


class Alone(TypedDict):
    """The result of running an engine directly, after it failed on an instance when it was called through PuLP.

    For the direct run, crossval itself writes the engine's input file.
    """

    fault: Fault
    text: str
    causes: list[str]
    """The changes that made an ILP engine's failure disappear or reappear, such as "preprocess off".

    To find the cause of a failure, crossval runs the engine several times, with one change each time. A change affects
    either a setting of the engine, or how numbers are written or parsed.
    """
    commands: list[str]
    """Shell commands that export the model which the engine solves wrongly, and then run the engine on that model.

    The list is empty unless `fault` is "engine".
    """


class FaultTally(TypedDict):
    """The totals for one solver's failures in a run that are blamed on one component.

    The `Fault` is "engine" if the engine also fails without PuLP, "pulp" if it does not, and "untried" if that is
    unknown.
    """

    instances: int
    least_coefficient: int | None
    """A lower bound on the largest coefficient of each failing instance, or None if there is no failure.

    The value is `min(max(coefficients))` over the failing instances, including the smaller ones that crossval derived
    from the run's failures. For example, failures with the coefficients (2, 3, 900) and (5, 7, 400) give 400.
    """
    causes: dict[str, int]
    """Maps each suspected cause of the failures, such as "preprocess off", to the number of instances that it explains.

    To test a cause, crossval runs the engine again with that one change. An instance counts if the change makes its
    failure disappear or reappear.
    """
