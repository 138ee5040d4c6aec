"""An engine by itself as a solver: it gets our exported files, one solve after another, and PuLP takes no part."""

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
"""The name of an exported file, before its suffix."""
_READ_BACK_BELOW = 10**15
"""GLPK and HiGHS write 15 digits of a value."""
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
"""By PuLP's name for the engine. One that is not here cannot be tried alone."""


@dataclass(frozen=True)
class EngineRun:
    """One way to run an engine alone: on the exports with this suffix, and perhaps with one thing changed."""

    program: EngineProgram
    suffix: str
    experiment: Experiment = AS_IT_IS

    def solve(self, instance: Instance, after: Solution | None) -> Solution | None:
        """The engine's answer to one export, rounded to integers. None if it calls the model infeasible."""
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, EXPORTED + self.suffix)
            file.write_text(model_text(instance, self.suffix, after, self.experiment.spelling))
            try:
                values = self.program.solve(file, self.experiment)
            except (OSError, ValueError, KeyError):
                raise Stopped("its answer could not be read") from None
        if values is None:
            return None
        names = unknowns(instance.k)
        if values.keys() != set(names):
            raise Stopped("its answer could not be read")
        if not all(abs(value) < _READ_BACK_BELOW for value in values.values()):
            raise Stopped("its answer has more digits than can be read back")
        return tuple(round(values[name]) for name in names)

    def solutions(self, instance: Instance) -> Iterator[Solution]:
        """Its points in the order in which it finds them, up to the first that its model plainly forbids."""
        after, floor = None, 0
        for _ in range(BUDGET + 1):
            point = self.solve(instance, after)
            if point is None:
                return
            yield point
            if not instance.solved_by(point) or ranking.rank(instance, point) < floor:
                raise Stopped("its last point does not fit the model")
            after, floor = point, ranking.rank(instance, point) + 1
        raise Stopped(f"the budget of {BUDGET + 1} solves was used up")
