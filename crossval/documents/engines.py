"""The JSON types that record whether a failure through PuLP is the fault of the engine that PuLP runs."""

from typing import Literal, TypedDict

Fault = Literal["engine", "pulp", "untried"]
"""The result of running an engine without PuLP on an instance on which it failed through PuLP.

"engine" means that the engine goes wrong without PuLP too. "pulp" means that the engine is right without PuLP.
"untried" means that crossval could not find out. Only "engine" assigns blame: "pulp" does not mean that PuLP has a bug.
"""


class Alone(TypedDict):
    """The record of running an engine without PuLP, on crossval's export of an instance that failed through PuLP."""

    fault: Fault
    text: str
    causes: list[str]
    """The names of the experiments that cured or reproduced the failure, such as "preprocess off".

    An experiment runs the engine again with one change, to a setting or to how numbers are written or parsed.
    """
    commands: list[str]
    """Shell commands that export the model which the engine solves wrongly, and then run the engine on that model.

    The list is empty unless `fault` is "engine".
    """


class FaultTally(TypedDict):
    """The totals for one solver's failures in a run that have the same `Fault`: "engine", "pulp" or "untried"."""

    instances: int
    least_coefficient: int | None
    """How large a coefficient was needed for a failure: the minimum, over the failures, of the largest coefficient.

    The minimum includes the instances found by shrinking. It is None if there is no failure.
    """
    causes: dict[str, int]
    """Maps the name of each experiment to the number of failing instances on which it cured or reproduced the failure.

    An experiment runs the engine again with one change, such as "preprocess off".
    """
