"""Run the engines that are Python libraries (highspy, PySCIPOpt and CyLP) on an LP or MPS file, without PuLP."""

import contextlib
import io
import shlex
from abc import abstractmethod
from importlib import import_module, metadata
from pathlib import Path

from crossval.engines.alone.interface import AS_IT_IS, EXPERIMENT_SECONDS, EXPONENTS, EngineProgram, Experiment, Values
from solvers.interface import Stopped


class _Library(EngineProgram):
    """An engine that is a Python library, and that crossval runs by executing a short generated script.

    The script prints the line `status: WORDS`, and then a line `value: NAME NUMBER` for each variable.
    """

    optimal: str
    infeasible: tuple[str, ...]

    @abstractmethod
    def statements(self, file: str, experiment: Experiment) -> list[str]:
        """Return the Python statements of a script that solves the model in `file` and prints the answer.

        Compound statements (`for`, `if`) are not allowed, because the script is joined with semicolons into a single
        `python3 -c` command.
        """

    def shell_lines(self, file: str, largest_value: int) -> list[str]:
        return [shlex.join(["python3", "-c", "; ".join(self.statements(file, AS_IT_IS))])]

    def solve(self, file: Path, experiment: Experiment) -> Values | None:
        # Run the same script that `shell_lines` shows to the user. Run it in this process, as Python is slow to start.
        with contextlib.chdir(file.parent), contextlib.redirect_stdout(io.StringIO()) as printed:
            exec("; ".join(self.statements(file.name, experiment)), {})
        first_line, *lines = printed.getvalue().splitlines()
        status = first_line.removeprefix("status: ")
        if status in self.infeasible:
            return None
        if status != self.optimal:
            raise Stopped(f"it ended with {status!r}")
        return {name: float(value) for _label, name, value in map(str.split, lines)}


class Highs(_Library):
    title = "HiGHS"
    tolerances = ("mip_feasibility_tolerance=1e-10",)
    settings = ("presolve=off",)
    refuses_from = 10**15
    optimal = "Optimal"
    infeasible = ("Infeasible",)

    def release(self) -> str:
        return str(import_module("highspy").Highs().version())

    def statements(self, file: str, experiment: Experiment) -> list[str]:
        options = ['h.setOptionValue("output_flag", False)', 'h.setOptionValue("mip_rel_gap", 0.0)']
        if experiment.option:
            options.append(f'h.setOptionValue("{experiment.option}", "{experiment.value}")')
            options.append(f'h.setOptionValue("time_limit", {EXPERIMENT_SECONDS})')
        return [
            "import highspy",
            "h = highspy.Highs()",
            *options,
            f'h.readModel("{file}")',
            "h.run()",
            'print("status:", h.modelStatusToString(h.getModelStatus()))',
            '[print("value:", *pair) for pair in zip(h.getLp().col_names_, h.getSolution().col_value)]',
        ]


class Scip(_Library):
    title = "SCIP"
    tolerances = ("numerics/feastol=1e-9",)
    optimal = "optimal"
    infeasible = ("infeasible",)

    def release(self) -> str:
        model = import_module("pyscipopt").Model()
        return f"{model.getMajorVersion()}.{model.getMinorVersion()}.{model.getTechVersion()}"

    def statements(self, file: str, experiment: Experiment) -> list[str]:
        options = ["m.hideOutput()"]
        if experiment.option:
            options.append(f'm.setParam("{experiment.option}", {experiment.value})')
            options.append(f'm.setParam("limits/time", {EXPERIMENT_SECONDS})')
        return [
            "import pyscipopt",
            "m = pyscipopt.Model()",
            *options,
            f'm.readProblem("{file}")',
            "m.optimize()",
            'print("status:", m.getStatus())',
            '[print("value:", v.name, m.getVal(v)) for v in m.getVars() if m.getNSols()]',
        ]


class Cylp(_Library):
    title = "CyLP"
    digits_through_pulp = 13
    suffixes = (".mps",)
    imitations = (EXPONENTS,)
    optimal = "solution"
    infeasible = ("problem proven infeasible", "relaxation infeasible")

    def release(self) -> str:
        """Return the version of the CyLP package, because CyLP does not expose the version of its bundled CBC."""
        return metadata.version("cylp")

    def statements(self, file: str, experiment: Experiment) -> list[str]:
        # CyLP returns the values without names. They are in the same order as the file's BOUNDS section.
        return [
            "from cylp.cy import CyClpSimplex",
            "s = CyClpSimplex()",
            f'assert s.readMps("{file}") == 0',
            "m = s.getCbcModel()",
            "m.solve()",
            'print("status:", m.status)',
            f'names = [line.split()[2] for line in open("{file}") if " BOUND " in line]',
            '[print("value:", *pair) for pair in zip(names, m.primalVariableSolution)]',
        ]
