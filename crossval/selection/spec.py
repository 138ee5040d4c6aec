"""A solver under test, described so that any process can load it."""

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
"""What the name of an engine of PuLP starts with."""
EXPECTED = "expected"
"""The name under which an input file's expected counts are judged."""

Kind = Literal["built-in", "installed", "plugin", "function", "command", "engine"]


@dataclass(frozen=True)
class SolverSpec:
    name: str
    kind: Kind
    promise: Promise
    target: str = ""
    """A plug-in's absolute path, an entry point's value, an engine's name or a command's text."""
    code: bytes = b""
    """A plug-in's source or a pickled function. It travels, so that workers need no copy."""
    version: str = ""
    sources: Sources = ()
    program: Program = NO_PROGRAM
    call: str = ""
    """How a plug-in is called, where that is not simply with the instance's numbers."""
    variables: tuple[int, ...] = (3,)
    """The numbers of variables that it was loaded for."""
    question: Question = ALL
    assume: tuple[str, ...] = ()
    """The names of the assumptions that an instance must meet to be put to it."""
    bounds: Bounds = NO_BOUNDS
    """They are not stored with the solver, since they follow from the run's settings."""
    sample: tuple[int, ...] = ()
    """The numbers of a further instance from which a program's reader may learn how the program answers."""
    unknowns: tuple[str, ...] = ()
    """The letters that the user wrote in the equation, in the order of the coefficients."""
    fixed_coins: bool = False
    """All its instances have the same coefficients, so it need not be told them."""
    unasked: bool = False
    """It is under test only as one of the default set, and so keeps to its `Solver.budget`."""

    @property
    def is_own(self) -> bool:
        """Whether it is the user's own code or program, and neither built in nor an engine."""
        return self.kind not in ("built-in", "engine")

    @property
    def plugin(self) -> str:
        """The value of `--plugin` that names it."""
        return f"{self.target}:{self.call or self.name}"

    @property
    def files(self) -> list[Path]:
        """The files of the user's code that can be located, so that no output overwrites them.

        `sources` records names without folders. They are sought beside a plug-in, or else in the working folder.
        """
        named = [Path(self.target)] if self.kind in ("plugin", "function") else []
        folder = named[0].parent if named else Path()
        return [path for path in (*named, *(folder / name for name, _ in self.sources)) if os.path.isfile(path)]

    @property
    def flags(self) -> list[str]:
        """What selects this solver on the command line, with its question and its assumptions."""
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
        """Why this solver must not be asked the instance. Empty if it may be asked."""
        return self.bounds.why_not(instance, self.assume)

    def frozen_places(self, instance: Instance) -> set[int]:
        """The places of the fixed coins, and of any other number that the solver is not given."""

        def told(values: Instance) -> tuple[list[str], str]:
            return self.program.words_for(values), self.program.input_for(values)

        frozen = set(range(instance.k)) if self.fixed_coins else set()
        if self.kind == "command":
            # A program gets the coefficients one by one only where there are three.
            coefficients = [[0], [1], [2]] if instance.k == 3 else [list(range(instance.k))]
            place_of_n = instance.k
            for places in [*coefficients, [place_of_n]]:
                changed = list(instance)
                changed[places[0]] += 1
                if told(Instance(*changed)) == told(instance):
                    frozen.update(places)
        return frozen

    @property
    def terms(self) -> dict[str, Any]:
        """The fields that say what it is asked, by name. They may change after its code has been loaded."""
        names = "question", "assume", "bounds", "sample", "unknowns", "fixed_coins", "unasked"
        return {name: getattr(self, name) for name in names}

    def on_terms_of(self, other: "SolverSpec") -> Self:
        """This solver's code, asked what the other was asked."""
        return replace(self, **other.terms)

    def to_json(self) -> SolverDocument:
        """What the store keeps: where the code was, but not the code."""
        budget = registry.load(self.name).budget if self.unasked else None
        document = stored_fields(self, "code", "program", "question", "bounds") | stored_fields(self.program, "command")
        document |= stored_fields(self.question, "kind") | {"question": self.question.kind}
        document["max_solutions"] = budget.most if budget and not budget.measure else None
        return cast(SolverDocument, document)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        """The inverse of `to_json`."""
        program = restored(Program, stored, command=stored["target"] if stored["kind"] == "command" else None)
        question = restored(Question, stored, kind=stored.get("question", "all"))
        return restored(cls, stored, program=program, question=question)


def stored_solvers(documents: Sequence[Mapping[str, Any]]) -> tuple[SolverSpec, ...]:
    """The solvers of a stored run.

    Up to release 0.4.0 nothing recorded `unasked`, so it is set to give the verdicts of those releases. CBC's budget
    was stored as `max_solutions`. That of cone-sum held if all sixteen default solvers took part, named or not.
    Any other solver's budget was then the end of its range.
    """
    built_ins = {each["name"] for each in documents if each["kind"] == "built-in"}
    solvers = []
    for each in documents:
        had_budget = {"cbc": bool(each.get("max_solutions")), "cone-sum": len(built_ins - {"barvinok"}) == 16}
        unasked = had_budget.get(each["name"], each["name"] in built_ins)
        solvers.append(SolverSpec.from_json({"unasked": unasked, **each}))
    return tuple(solvers)


def built_in(name: str) -> SolverSpec:
    return SolverSpec(name, "built-in", registry.load(name).promise)
