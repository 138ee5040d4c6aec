"""`SolverSpec` describes a solver under test, so that any process can load and call that solver."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal, Self, cast

from crossval.documents import SolverDocument
from crossval.question import ALL, Question
from crossval.selection.bounds import NO_BOUNDS, Bounds
from crossval.selection.program import NO_PROGRAM, Program
from crossval.selection.sources import Sources
from crossval.selection.stored_fields import restored, stored_fields
from solvers import registry
from solvers.instance import Instance
from solvers.interface import Promise

ENGINE = "pulp:"
"""The prefix of a solver name that selects an ILP engine through PuLP, as in "pulp:HiGHS"."""
EXPECTED = "expected"
"""The solver name under which crossval reports on the expected counts in a user's input file.

The file may give an expected number of solutions for each instance. crossval judges these counts as if they were a
solver's answers.
"""

Kind = Literal["built-in", "installed", "plugin", "function", "command", "engine"]


@dataclass(frozen=True)
class SolverSpec:
    name: str
    kind: Kind
    promise: Promise
    target: str = ""
    """The location of the solver's code, such as the path of a plug-in's source file. It is empty for a built-in.

    A Python function also has its file's path here. An installed solver has "module:function", an ILP engine has its
    name in PuLP, and an external program has its command line.
    """
    code: bytes = b""
    """The source code of a plug-in file, or the pickled bytes of a function. It is empty for other solvers.

    The code is sent to the workers with this record, so that a remote worker needs no copy of the file.
    """
    version: str = ""
    sources: Sources = ()
    program: Program = NO_PROGRAM
    call: str = ""
    """The user's call expression for a plug-in, such as "change(n, coefficients)".

    It is empty if the user gave only the name of the function.
    """
    variables: tuple[int, ...] = (3,)
    """The numbers of variables that the solver was loaded for. For example, (3, 4) allows three or four variables."""
    question: Question = ALL
    assume: tuple[str, ...] = ()
    """The names of the solver's assumptions, such as "distinct". The solver only gets instances that meet them all."""
    bounds: Bounds = NO_BOUNDS
    """The user's bounds, such as `--max-n`, on the instances that the solver may be given.

    They are not stored with the solver, because they can be derived from the run's settings.
    """
    sample: tuple[int, ...] = ()
    """An instance (a1, …, ak, n) on which crossval may run a user's program to learn its output format.

    For example, suppose that the program lists solutions for this instance. An empty output for another instance can
    then mean "no solution". The tuple is empty if no instance has been chosen.
    """
    unknowns: tuple[str, ...] = ()
    """The variable names that the user wrote in the equation, in the order of the coefficients. It may be empty."""
    fixed_coins: bool = False
    """Whether the coefficients are fixed across all of this solver's instances, so that it is enough to pass it n."""
    # `default_set` also lifts some solvers' limits when the user supplies the instances.
    unasked: bool = False
    """Whether this built-in solver's size limit (`Solver.budget`) applies, if it has one.

    A slow solver that runs by default skips large instances. A solver that the user asked for by name attempts them.
    """

    @property
    def is_own(self) -> bool:
        """Return whether the solver is the user's own code or program, and not a built-in solver or an ILP engine."""
        return self.kind not in ("built-in", "engine")

    @property
    def plugin(self) -> str:
        """Return the value of `--plugin` that selects this solver, such as "/home/me/mine.py:count"."""
        return f"{self.target}:{self.call or self.name}"

    @property
    def files(self) -> list[Path]:
        """Return the solver's source files that can be found, so that callers can avoid overwriting them."""
        # `sources` records file names without directories. For a plug-in or a function, each name is looked up in the
        # directory of its file. For other solvers, each name is looked up in the working directory.
        named = [Path(self.target)] if self.kind in ("plugin", "function") else []
        folder = named[0].parent if named else Path()
        return [path for path in (*named, *(folder / name for name, _ in self.sources)) if os.path.isfile(path)]

    @property
    def flags(self) -> list[str]:
        """Return the command-line arguments that select this solver and say what it computes and may assume."""
        if self.kind == "command":
            flags = self.program.flags
        elif self.kind in ("plugin", "function"):
            flags = ["--plugin", self.plugin]
        else:
            flags = ["--solver", self.name]
        if self.promise == "sound" and self.kind != "built-in":
            flags.append("--sound")
        flags += self.question.flags
        for assumption in self.assume:
            if assumption not in self.question.implied_assumptions:
                flags += ["--assume", assumption]
        return flags

    def why_not_asked(self, instance: Instance) -> str:
        """Return the reason why the solver's bounds or assumptions exclude `instance`, or "" if they allow it."""
        return self.bounds.why_not(instance, self.assume)

    def frozen_places(self, instance: Instance) -> set[int]:
        """Return the positions in `instance`, (a1, …, ak, n), that must not vary while a failure is investigated.

        crossval tries nearby instances to find a smaller failing one, or to guess the failure's cause. A number must
        stay as it is if the solver could not see the change, as when a program receives only n. The coefficients also
        stay if the user fixed them.
        """

        def sent(values: Instance) -> tuple[list[str], str]:
            return self.program.words_for(values), self.program.input_for(values)

        frozen = set(range(instance.k)) if self.fixed_coins else set()
        if self.kind == "command":
            # A program gets the coefficients one by one only where there are three.
            coefficients = [[0], [1], [2]] if instance.k == 3 else [list(range(instance.k))]
            place_of_n = instance.k
            for places in [*coefficients, [place_of_n]]:
                changed = list(instance)
                changed[places[0]] += 1
                if sent(Instance(*changed)) == sent(instance):
                    frozen.update(places)
        return frozen

    @property
    def terms(self) -> dict[str, Any]:
        """Return the settings under which this solver is tested, such as its bounds on n, as {field name: value}.

        The settings are independent of the solver's code, so changing them does not require loading the code again.
        """
        names = "question", "assume", "bounds", "sample", "unknowns", "fixed_coins", "unasked"
        return {name: getattr(self, name) for name in names}

    def on_terms_of(self, other: "SolverSpec") -> Self:
        """Return a copy of this solver that is tested under the same settings as the solver `other`.

        The settings include what the solver must compute, what it may assume, and the bounds on its instances.
        """
        return replace(self, **other.terms)

    def to_json(self) -> SolverDocument:
        """Return the JSON form of this solver for a run's store.

        It records the location of the code, but not the code.
        """
        budget = registry.load(self.name).budget if self.unasked else None
        document = stored_fields(self, "code", "program", "question", "bounds") | stored_fields(self.program, "command")
        document |= stored_fields(self.question, "kind") | {"question": self.question.kind}
        document["max_solutions"] = budget.most if budget and not budget.measure else None
        return cast(SolverDocument, document)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        """Rebuild a solver from the output of `to_json`.

        The fields `code` and `bounds` are not stored, and stay empty.
        """
        program = restored(Program, stored, command=stored["target"] if stored["kind"] == "command" else None)
        question = restored(Question, stored, kind=stored.get("question", "all"))
        return restored(cls, stored, program=program, question=question)


def stored_solvers(documents: Sequence[Mapping[str, Any]]) -> tuple[SolverSpec, ...]:
    """Rebuild the solvers of a stored run from their JSON documents.

    Releases up to 0.4.0 did not record whether a built-in solver skips instances that are too large for it. For their
    runs, this setting is inferred, so that the verdicts stay the same.
    """
    built_ins = {each["name"] for each in documents if each["kind"] == "built-in"}
    solvers = []
    for each in documents:
        # The setting is the field `unasked`. In an old run, it was true for `cbc` if `max_solutions` is stored, and for
        # `cone-sum` if all sixteen default solvers took part. It was always true for the other built-in solvers.
        had_budget = {"cbc": bool(each.get("max_solutions")), "cone-sum": len(built_ins - {"barvinok"}) == 16}
        unasked = had_budget.get(each["name"], each["name"] in built_ins)
        solvers.append(SolverSpec.from_json({"unasked": unasked, **each}))
    return tuple(solvers)


def built_in(name: str) -> SolverSpec:
    return SolverSpec(name, "built-in", registry.load(name).promise)
