"""Run the engines that are executables (CBC, GLPK's `glpsol` and `highs`) on an LP or MPS file, without PuLP."""

import math
import re
import shlex
import signal
import struct
import subprocess
from abc import abstractmethod
from pathlib import Path

from crossval.engines.alone.interface import AS_IT_IS, EXPERIMENT_SECONDS, EXPONENTS, EngineProgram, Experiment, Values
from crossval.engines.alone.libglpk import solve_with_library
from crossval.engines.alone.libraries import Highs
from solvers.independent import ilp
from solvers.interface import Stopped

_SOLUTION = "finding.sol"
_FATAL = (signal.SIGABRT, signal.SIGBUS, signal.SIGFPE, signal.SIGSEGV)


class _Executable(EngineProgram):
    """An engine that runs as a subprocess. crossval starts the same executable that PuLP would start."""

    version_flag = "--version"
    before_release = ""
    """A regular expression for the text that precedes the version number in the engine's output.

    It is needed only if the engine may print another number before its version number.
    """

    def __init__(self, engine: str, shell_command: str) -> None:
        """`engine` is PuLP's name for the engine. `shell_command` is the shell command with which a user starts it."""
        self._engine = engine
        self._shell_command = shell_command

    def printed_for(self, arguments: list[str], folder: Path | None = None, seconds: float | None = None) -> str:
        try:
            done = subprocess.run(
                [ilp.program_of(self._engine), *arguments],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                errors="replace",
                timeout=seconds,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise Stopped("it timed out") from None
        if -done.returncode in _FATAL:
            raise Stopped(f"crashes with {signal.Signals(-done.returncode).name}", cause="fatal-signal")
        return done.stdout

    def release(self) -> str:
        found = re.search(self.before_release + r"(\d+\.\d+(?:\.\d+)?)", self.printed_for([self.version_flag]))
        return found[1] if found else "of unknown version"

    def solve(self, file: Path, experiment: Experiment) -> Values | None:
        seconds = None if experiment == AS_IT_IS else EXPERIMENT_SECONDS
        printed = self.printed_for(self.arguments(file.name, experiment), file.parent, seconds)
        return self.read(printed, file.parent, experiment)

    def shell_lines(self, file: str, largest_value: int) -> list[str]:
        return [f"{self._shell_command} {shlex.join(self.arguments(file, AS_IT_IS))}"]

    @abstractmethod
    def arguments(self, file: str, experiment: Experiment) -> list[str]:
        """Return the command-line arguments that make the engine solve the model in `file` and write its answer."""

    @abstractmethod
    def read(self, printed: str, folder: Path, experiment: Experiment) -> Values | None:
        """Parse the engine's answer from its stdout, `printed`, or from the files that it wrote in `folder`.

        Return the value of each variable, or None if the engine reports that the model is infeasible. Raise `Stopped`
        if the engine reports neither an optimum nor infeasibility.
        """


class Cbc(_Executable):
    title = "CBC"
    version_flag = "-quit"
    before_release = "Version:.*?"
    digits_through_pulp = 13
    tolerances = ("integerTolerance 1e-12", "primalTolerance 1e-12")
    settings = ("preprocess off",)
    imitations = (
        EXPONENTS,
        Experiment(
            "values read with 8 digits",
            "the same failure occurs when the answer is parsed, as PuLP does, from a solution file with only 8 digits",
            short_values=True,
        ),
    )
    _DOUBLES = "finding.bin"
    _TEXT_KEEPS = 10**8
    """The limit below which CBC's text solution file shows an integer exactly. That file has 8 significant digits."""

    def arguments(self, file: str, experiment: Experiment) -> list[str]:
        # Without "all", CBC's text solution file for a larger model omits the variables whose value is 0.
        written = ["-printingOptions", "all", "-solution", _SOLUTION, "-saveSolution", self._DOUBLES]
        changed = [f"-{experiment.option}", experiment.value] if experiment.option else []
        return [file, "-ratio", "0", *changed, "-solve", *written]

    def shell_lines(self, file: str, largest_value: int) -> list[str]:
        lines = [*super().shell_lines(file, largest_value), f"cat {_SOLUTION}"]
        if largest_value >= self._TEXT_KEEPS:
            lines.append(f"od -v -A n -t f8 -j 8 {self._DOUBLES}")
        return lines

    def _exact_values(self, folder: Path) -> tuple[float, ...]:
        """Return the variables' values at full precision, from the binary solution file that CBC wrote in `folder`.

        The file contains, in order: the numbers of rows and of columns (two ints), the objective value (a double), two
        doubles for each row, and then the value of each variable (a double each).
        """
        saved = (folder / self._DOUBLES).read_bytes()
        rows, columns = struct.unpack_from("ii", saved)
        return struct.unpack_from(f"{columns}d", saved, offset=struct.calcsize(f"iid{2 * rows}d"))

    def read(self, printed: str, folder: Path, experiment: Experiment) -> Values | None:
        status, *lines = (folder / _SOLUTION).read_text().splitlines()
        if status.startswith(("Infeasible", "Integer infeasible")):
            return None
        if not status.startswith("Optimal"):
            raise Stopped(f"it ended with {status!r}")
        exact = self._exact_values(folder)
        values = {}
        # The file lists the constraints first, and then the variables. CBC marks a value outside its bounds with **.
        for line, exact_value in zip(lines[-len(exact) :], exact, strict=True):
            _number, name, short_value, _cost = line.removeprefix("**").split()
            if not math.isclose(float(short_value), exact_value, rel_tol=1e-6, abs_tol=1e-6):
                raise Stopped("its two solution files differ")
            values[name] = float(short_value) if experiment.short_values else exact_value
        return values


class Glpk(_Executable):
    title = "GLPK"
    digits_through_pulp = 12
    suffixes = (".lp", ".mps")
    tolerances = ("tol_int=1e-12",)
    settings = ("--nointopt",)
    imitations = (
        Experiment(
            "numbers cut to 12 digits",
            "the same failure occurs when the export's numbers are cut to 12 digits, as PuLP cuts them",
            number_format=".12g",
        ),
    )
    _NAMED = re.compile(r"(?m)^ +(?P<column>\d+) (?P<name>\w+) +\* ")  # "     1 y            *     3 ..."
    _VALUE = re.compile(r"(?m)^j (?P<column>\d+) (?P<value>\S+)$")  # "j 1 3"
    _STATUS = re.compile(r"(?m)^c Status: +(?P<status>.+)$")  # "c Status:     INTEGER OPTIMAL"
    _INFEASIBLE = re.compile(r"(?m)^(?:LP|PROBLEM) HAS NO (?:PRIMAL |INTEGER )?FEASIBLE SOLUTION")

    def solve(self, file: Path, experiment: Experiment) -> Values | None:
        if experiment.name not in self.tolerances:
            return super().solve(file, experiment)
        # Only GLPK's library can change the tolerance. Its result is evidence about glpsol only if the library, with
        # the default tolerance, gives the same answer as glpsol.
        if solve_with_library(file, None) != super().solve(file, AS_IT_IS):
            raise Stopped("GLPK's library and glpsol give different answers")
        return solve_with_library(file, float(experiment.value))

    def arguments(self, file: str, experiment: Experiment) -> list[str]:
        # Both reports are needed: only -o prints the variables' names, and only -w prints more than 6 digits.
        reader = "--lp" if file.endswith(".lp") else "--freemps"
        changed = [experiment.option] if experiment.option else []
        return [reader, file, *changed, "-o", "/dev/stdout", "-w", "/dev/stdout"]

    def read(self, printed: str, folder: Path, experiment: Experiment) -> Values | None:
        found = self._STATUS.search(printed)
        status = found["status"] if found else "no status"
        # Without its presolver, GLPK leaves the status undefined if the LP relaxation is infeasible.
        if status == "INTEGER EMPTY" or self._INFEASIBLE.search(printed):
            return None
        if status != "INTEGER OPTIMAL":
            raise Stopped(f"it ended with {status!r}")
        names = {line["column"]: line["name"] for line in self._NAMED.finditer(printed)}
        return {names[line["column"]]: float(line["value"]) for line in self._VALUE.finditer(printed)}


class HighsProgram(_Executable):
    title = "HiGHS"
    digits_through_pulp = 13
    tolerances = Highs.tolerances
    settings = Highs.settings
    imitations = (EXPONENTS,)
    refuses_from = Highs.refuses_from
    _OPTIONS = "finding.options"
    _NO_GAP = "mip_rel_gap=0"

    def solve(self, file: Path, experiment: Experiment) -> Values | None:
        changed = f"{experiment.option}={experiment.value}\n" if experiment.option else ""
        file.with_name(self._OPTIONS).write_text(f"{self._NO_GAP}\n{changed}")
        return super().solve(file, experiment)

    def arguments(self, file: str, experiment: Experiment) -> list[str]:
        return [file, "--options_file", self._OPTIONS, "--solution_file", _SOLUTION]

    def shell_lines(self, file: str, largest_value: int) -> list[str]:
        solve = super().shell_lines(file, largest_value)
        return [f"echo {self._NO_GAP} > {self._OPTIONS}", *solve, f"cat {_SOLUTION}"]

    def read(self, printed: str, folder: Path, experiment: Experiment) -> Values | None:
        written = (folder / _SOLUTION).read_text()
        _heading, status, *_ = written.splitlines()
        if status == "Infeasible":
            return None
        if status != "Optimal":
            raise Stopped(f"it ended with {status!r}")
        columns = written[written.index("# Columns") : written.index("# Rows")]
        _heading, *lines = columns.splitlines()
        return {name: float(value) for name, value in map(str.split, lines)}
