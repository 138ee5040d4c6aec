"""List the solutions with an engine such as CBC, without PuLP. The engine solves one LP or MPS file per solution."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from crossval.engines.alone.executables import Cbc, Glpk, HighsProgram
from crossval.engines.alone.interface import AS_IT_IS, EngineProgram, Experiment
from crossval.engines.alone.libraries import Cylp, Highs, Scip
from crossval.engines.models import model_text
from solvers.independent import ranking
from solvers.independent.ilp import BUDGET
from solvers.instance import Instance, Solution, unknowns
from solvers.interface import Stopped

EXPORTED = "finding"
"""The file name, without its extension, of an exported model, as in "finding.lp"."""
_READ_BACK_BELOW = 10**15
"""The limit below which a variable's value can be parsed exactly from an engine's output.

GLPK and HiGHS print only 15 significant digits, so a larger value may have been rounded.
"""
_CBC_OF_PULP = "\"$(python3 -c 'import pulp; print(pulp.PULP_CBC_CMD.pulp_cbc_path)')\""

PROGRAMS: dict[str, EngineProgram] = {
    "PULP_CBC_CMD": Cbc("PULP_CBC_CMD", _CBC_OF_PULP),
    "COIN_CMD": Cbc("COIN_CMD", "cbc"),
    "GLPK_CMD": Glpk("GLPK_CMD", "glpsol"),
    "HiGHS_CMD": HighsProgram("HiGHS_CMD", "highs"),
    "HiGHS": Highs(),
    "SCIP_PY": Scip(),
    "CyLP": Cylp(),
}
"""Maps PuLP's name for an engine to the object that runs that engine without PuLP.

An engine that is not listed here can be run only through PuLP. crossval then cannot tell whether a wrong answer comes
from the engine or from PuLP, and never blames the engine.
"""


@dataclass(frozen=True)
class EngineRun:
    """A configuration for running an engine without PuLP.

    `program` is the engine, and `suffix` is the extension of the files in which the engine gets the integer programs,
    such as ".lp". `experiment` is an optional change to how the engine is run, such as a tighter tolerance.
    """

    program: EngineProgram
    suffix: str
    experiment: Experiment = AS_IT_IS

    def solve(self, instance: Instance, after: Solution | None) -> Solution | None:
        """Ask the engine for the solution that follows `after`, or for the first solution if `after` is None.

        The solutions are ordered by a weighted sum of their coordinates, which the engine minimises. This method writes
        one integer program to a file, runs the engine on the file, and returns the engine's point rounded to integers.

        Return None if the engine reports that the model is infeasible. Raise `Stopped` if the engine gives no answer
        that can be parsed exactly.
        """
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, EXPORTED + self.suffix)
            file.write_text(model_text(instance, self.suffix, after, self.experiment.number_format))
            try:
                values = self.program.solve(file, self.experiment)
            except (OSError, ValueError, KeyError):
                raise Stopped("its answer could not be parsed") from None
        if values is None:
            return None
        names = unknowns(instance.k)
        if values.keys() != set(names):
            raise Stopped("its answer could not be parsed")
        if not all(abs(value) < _READ_BACK_BELOW for value in values.values()):
            raise Stopped("its answer has values too large to be parsed exactly")
        return tuple(round(values[name]) for name in names)

    def solutions(self, instance: Instance) -> Iterator[Solution]:
        """Ask the engine for one solution after another, and yield its points until it reports that none is left.

        Raise `Stopped` after yielding a point that violates the model, or after more than `BUDGET` points.
        """
        after, floor = None, 0
        for _ in range(BUDGET + 1):
            point = self.solve(instance, after)
            if point is None:
                return
            yield point
            # The model demands the solutions in ascending order of rank, so a point out of order violates it too.
            if not instance.solved_by(point) or ranking.rank(instance, point) < floor:
                raise Stopped("its last point violates the model's constraints")
            after, floor = point, ranking.rank(instance, point) + 1
        raise Stopped(f"the budget of {BUDGET + 1} solves was used up")
