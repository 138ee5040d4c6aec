"""The documents on whose fault a failure through PuLP is."""

from typing import Literal, TypedDict

Fault = Literal["engine", "pulp", "untried"]
"""The engine alone goes wrong too; it is right alone; or that could not be found out. Only the first is blame."""


class Alone(TypedDict):
    """What an engine did by itself, on our export of an instance that failed through PuLP."""

    fault: Fault
    text: str
    causes: list[str]
    """The names of the experiments that changed the outcome."""
    commands: list[str]
    """Shell lines that export the solve which the engine gets wrong, and run it. Empty unless the fault is its own."""


class FaultTally(TypedDict):
    """An engine's failures of one kind in a run."""

    instances: int
    least_coefficient: int | None
    """The least size of the largest coefficient among them, in the run or in shrinking."""
    causes: dict[str, int]
    """By experiment, on how many of them it changed the outcome."""
