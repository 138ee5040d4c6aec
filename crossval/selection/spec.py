"""A solver under test, described so that any process can load it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from crossval.documents import SolverDocument
from crossval.question import ALL, Question
from crossval.selection.program import NO_PROGRAM, Program
from crossval.selection.sources import Sources
from solvers import registry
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
    unknowns: tuple[str, ...] = ()
    """The letters that the user wrote in the equation, in the order of the coefficients."""
    fixed_coins: bool = False
    """All its instances have the same coefficients, so it need not be told them."""
    max_solutions: int | None = None
    """The smaller budget of a built-in solver that is in the run only as part of the default set."""

    @property
    def is_own(self) -> bool:
        """Whether it is the user's own code or program, and neither built in nor an engine."""
        return self.kind not in ("built-in", "engine")

    @property
    def plugin(self) -> str:
        """The value of `--plugin` that names it."""
        return f"{self.target}:{self.call or self.name}"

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

    def on_terms_of(self, other: "SolverSpec") -> Self:
        """This solver's code, asked what the other was asked."""
        return replace(
            self,
            question=other.question,
            assume=other.assume,
            unknowns=other.unknowns,
            fixed_coins=other.fixed_coins,
            max_solutions=other.max_solutions,
        )

    def to_json(self) -> SolverDocument:
        """What the store keeps: where the code was, but not the code."""
        return {
            "name": self.name,
            "kind": self.kind,
            "promise": self.promise,
            "target": self.target,
            "version": self.version,
            "sources": [list(source) for source in self.sources],
            "ignore": list(self.program.ignore),
            "stdin": self.program.stdin,
            "keep_alive": self.program.keep_alive,
            "read": list(self.program.read),
            "call": self.call,
            "variables": list(self.variables),
            "question": self.question.kind,
            "coin_lists": self.question.coin_lists,
            "modulo": self.question.modulo,
            "assume": list(self.assume),
            "unknowns": list(self.unknowns),
            "fixed_coins": self.fixed_coins,
            "max_solutions": self.max_solutions,
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        """The inverse of `to_json`. A field that an older store lacks has its default."""
        program = Program(
            command=stored["target"] if stored["kind"] == "command" else None,
            stdin=stored.get("stdin"),
            keep_alive=stored.get("keep_alive", False),
            ignore=tuple(stored.get("ignore", ())),
            read=tuple(stored.get("read", ())),
        )
        return cls(
            name=stored["name"],
            kind=stored["kind"],
            promise=stored["promise"],
            target=stored["target"],
            version=stored["version"],
            sources=tuple((name, fingerprint) for name, fingerprint in stored.get("sources", ())),
            program=program,
            call=stored.get("call", ""),
            variables=tuple(stored.get("variables", [3])),
            question=Question(stored.get("question", "all"), stored.get("coin_lists", False), stored.get("modulo")),
            assume=tuple(stored.get("assume", ())),
            unknowns=tuple(stored.get("unknowns", ())),
            fixed_coins=stored.get("fixed_coins", False),
            max_solutions=stored.get("max_solutions"),
        )


def built_in(name: str) -> SolverSpec:
    return SolverSpec(name, "built-in", registry.load(name).promise)
