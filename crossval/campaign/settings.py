"""The settings of a run: validating them, filling in defaults, and comparing them when the run is resumed.

The same `Settings` class also holds the user's request before defaults are filled in. In a request, a field that has
its default value means that the user did not give the flag.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath
from typing import Any, Self, cast

from crossval.campaign.changes import same_engine
from crossval.campaign.generation.families import default_families
from crossval.campaign.generation.plan import SMALL_INSTANCES, Plan
from crossval.documents import SettingsDocument
from crossval.execution.solver_runner import SolverRunner
from crossval.limits import MAX_INSTANCES, MEMORY_MB, TIMEOUT
from crossval.selection.bounds import Bounds, flag_for
from crossval.selection.choosing import choose
from crossval.selection.sources import changed_files
from crossval.selection.spec import SolverSpec, stored_solvers
from crossval.selection.stored_fields import restored, stored_fields
from crossval.selection.terms import Terms
from solvers.instance import InputError, checked, whole_number

NAMED_FAMILY_INSTANCES = 650
_SOLVER_FLAGS = "the choice of solvers (--solver, --plugin, --command and their flags)"


@dataclass(frozen=True)
class Sampling:
    """The settings that determine a run's instances.

    Most fields hold the value of the command-line flag with the same name, such as `max_n` for `--max-n`.
    """

    instances: int | None = None
    seed: int | None = None
    max_coefficient: int | None = None
    max_n: int | None = None
    max_count: int | None = None
    families: tuple[str, ...] = ()
    variables: tuple[int, ...] = ()
    coefficients: tuple[int, ...] = ()
    """The coefficients that `--coefficients` fixes for every generated instance, or () if they are drawn at random."""
    input: str | None = None
    """A description of the instances read from `--input`, or None if the run generates its instances.

    The description depends only on the rows, not on the file's name or format.
    """
    small_instances: int = 0
    """The number of extra small instances that a user's solver gets at the end of the run, if the solver is quick.

    No flag sets this field. It is 0 if the user gave `--instances`, `--family`, `--coefficients` or `--input`.
    """
    examples: int | None = None
    """The exact number of random instances to draw, or None for an ordinary run.

    It is set only when the caller of `assert_solver` passes an `examples` below the default. No flag sets this field,
    and it is never stored.
    """

    @property
    def bounds(self) -> Bounds:
        max_variables = max(self.variables, default=None)
        return Bounds(self.max_coefficient, self.max_n, self.max_count, self.coefficients, max_variables)

    def checked(self) -> Self:
        """Return a copy whose numbers are validated. Raise `InputError` for a bad number or for conflicting flags."""
        for name in ("instances", "max_coefficient", "max_n", "max_count", "families"):
            if self.input and name in _given(self):
                raise InputError(f"{flag_for(name)} applies only to generated instances, and cannot go with --input")
        coins = checked(*self.coefficients, 0).coefficients if self.coefficients else ()
        if coins and self.max_coefficient is not None:
            raise InputError("--coefficients fixes the coins, so --max-coefficient cannot go with it")
        if coins and self.variables not in ((), (len(coins),)):
            raise InputError(f"--coefficients names {len(coins)} coins, which is not what --variables says")
        return replace(
            self,
            instances=_number("instances", self.instances, least=1),
            seed=_number("seed", self.seed, least=-(2**63)),
            coefficients=coins,
            **self.bounds.checked_maxima(),
        )

    def plan(self, terms: Terms) -> Plan:
        """Return the `Plan` that generates the run's instances, using defaults for the flags that were not given.

        `terms` supplies the solver's assumptions and modulus. A run that reads `--input` needs no plan.
        """
        default_k = len(self.coefficients) if self.coefficients else 3
        # A plan must not depend on whether `variables` has been filled in yet, because equal plans share a cache.
        bounds = replace(self.bounds, max_variables=None)
        has_bounds = bool(bounds.checked_maxima())
        return Plan(
            seed=self.seed or 0,
            families=self.families or default_families(bool(self.coefficients), has_bounds, terms.modulo is not None),
            bounds=bounds,
            variables=self.variables or (default_k,),
            assume=terms.assumptions,
            modulo=terms.own_question.modulo,
            examples=self.examples,
        )

    def of_drawn_instances(self, terms: Terms) -> Self:
        """Return a copy with all defaults filled in, for a run that generates its instances.

        Raise `InputError` if the settings allow no instance, or ask for more than `MAX_INSTANCES`.
        """
        self.plan(terms).check()
        sized = self.sized(terms)
        instances = sized.instances or 0
        if instances > MAX_INSTANCES:
            shown = f"{instances:,}" if instances < 10**30 else "more than 10^30"
            raise InputError(f"a run takes at most {MAX_INSTANCES:,} instances, not {shown}")
        return sized

    def sized(self, terms: Terms) -> Self:
        """Return a copy with the defaults filled in for the instance count, seed, generators and numbers of variables.

        The generators of instances are named in the field `families`. This method does not check that any instance
        meets the settings. The method `of_drawn_instances` makes that check.
        """
        plan = self.plan(terms)
        if self.instances is not None:
            instances = self.instances
        elif self.families == ("grid",):
            instances = plan.grid_size
        elif self.families:
            instances = plan.size(drawn=NAMED_FAMILY_INSTANCES if plan.takes_turns else 0)
        else:
            instances = plan.default_size
        is_default = self.instances is None and not self.families and not self.coefficients
        return replace(
            self,
            instances=instances,
            seed=plan.seed,
            families=plan.families,
            variables=plan.variables,
            small_instances=SMALL_INSTANCES if is_default else 0,
        )

    def of_rows(self, rows: int, variables: Collection[int]) -> Self:
        """Return a copy with the defaults filled in, for a run that reads `rows` instances from an input file.

        `variables` holds the numbers of variables that occur in the file.
        """
        return replace(self, instances=rows, seed=self.seed or 0, variables=self.variables or tuple(sorted(variables)))


@dataclass(frozen=True)
class Limits:
    """The values of `--timeout` (seconds), `--memory-limit` (megabytes) and `--strict`, which apply to every solver."""

    timeout: float | None = None
    memory_limit: int | None = None
    strict: bool = False

    @property
    def seconds(self) -> float:
        return TIMEOUT if self.timeout is None else self.timeout

    @property
    def megabytes(self) -> int:
        return MEMORY_MB if self.memory_limit is None else self.memory_limit

    def completed(self) -> Self:
        return replace(self, timeout=self.seconds, memory_limit=self.megabytes, strict=bool(self.strict))

    def runner(self) -> SolverRunner:
        """Return a `SolverRunner` that enforces the time and memory limits.

        The caller must close the runner's sandboxes.
        """
        return SolverRunner.within(self.seconds, self.megabytes)

    @property
    def flags(self) -> list[str]:
        """The command-line flags that set these limits. A limit that has its default value is omitted."""
        flags = []
        if self.strict:
            flags.append("--strict")
        if self.seconds != TIMEOUT:
            flags += ["--timeout", str(self.seconds).removesuffix(".0")]
        if self.megabytes != MEMORY_MB:
            flags += ["--memory-limit", str(self.megabytes)]
        return flags


@dataclass(frozen=True)
class Settings:
    sampling: Sampling
    limits: Limits
    terms: Terms
    solvers: tuple[SolverSpec, ...] = ()
    input_notes: tuple[str, ...] = ()
    """Messages for the user about what was ignored or guessed when the `--input` file was read."""

    def __post_init__(self) -> None:
        """Copy the run's bounds, such as `--max-n`, into each of its solvers.

        Doing this on construction covers new runs, resumed runs and settings read from a store of any release.
        """
        bounded = tuple(replace(solver, bounds=self.sampling.bounds) for solver in self.solvers)
        object.__setattr__(self, "solvers", bounded)

    @cached_property
    def plan(self) -> Plan:
        return self.sampling.plan(self.terms)

    @property
    def instances(self) -> int:
        return self.sampling.instances or 0

    @property
    def is_empty(self) -> bool:
        """Whether the user gave no setting at all: there are no solvers, and every option has its default value."""
        return not (self.solvers or _given(self.sampling) or _given(self.limits) or _given(self.terms))

    def solver_named(self, name: str) -> SolverSpec:
        """Return the specification of the solver called `name`, so that it can be run again on a single instance.

        The name may also be that of a built-in solver that was only used to establish the right answers.
        """
        for solver in self.solvers:
            if solver.name == name:
                # A default run lets slow built-in solvers skip large instances. The returned solver does not skip them,
                # just as if the user had named it with `--solver`.
                return replace(solver, unasked=False)
        (called_in,) = choose([name])
        return replace(called_in, bounds=self.sampling.bounds, fixed_coins=bool(self.sampling.coefficients))

    def with_sample(self, name: str, sample: Sequence[int]) -> Self:
        """Return a copy of the settings that records `sample` for the user's program called `name`.

        `sample` is an instance, written as (a1, …, ak, n). crossval runs the program on it to learn the program's
        output format.
        """
        solvers = (replace(solver, sample=tuple(sample)) if solver.name == name else solver for solver in self.solvers)
        return replace(self, solvers=tuple(solvers))

    def _changes_since(self, stored: "Settings") -> Iterator[str]:
        terms = self.terms
        # Put the assumptions in their stored order, and add the one that the stored --coin-lists implies.
        if terms.assume:
            terms = replace(terms, assume=Terms(coin_lists=stored.terms.coin_lists, assume=terms.assume).assumptions)
        for request, before in ((self.sampling, stored.sampling), (self.limits, stored.limits), (terms, stored.terms)):
            for name, value in _given(request).items():
                old_value = getattr(before, name)
                if value != old_value:
                    yield f"{flag_for(name)} was {_as_text(name, old_value)}, and is now {_as_text(name, value)}"
        as_stored = tuple(_as_stored(solver, stored.solvers) for solver in self.solvers)
        then, now = _identities(stored.solvers), _identities(as_stored)
        if then != now:
            yield f"{_SOLVER_FLAGS} was {then}, and is now {now}"

    def require_same_as(self, stored: "Settings") -> None:
        """Raise `InputError` if this request to resume a run conflicts with `stored`, the run's original settings.

        A flag that the request leaves out is no conflict, but the request's solvers must match the stored run's
        solvers.
        """
        if changes := list(self._changes_since(stored)):
            raise InputError(f"cannot resume with changed settings: {'; '.join(changes)}; nothing was run")

    def edited_since(self, stored: "Settings") -> list[str]:
        """Return the names of the user's solver files that differ from those recorded in the settings `stored`."""
        stored_by_name = {solver.name: solver for solver in stored.solvers}
        edited: set[str] = set()
        for solver in self.solvers:
            then = stored_by_name.get(solver.name, solver)
            files = changed_files(then.sources, solver.sources)
            # A store of format 1 recorded only the solver's version, not its source files.
            if not files and solver.is_own and solver.version != then.version:
                files = [PurePath(solver.target).name]
            edited.update(files)
        return sorted(edited)

    def to_json(self) -> SettingsDocument:
        document = stored_fields(self.sampling, "examples") | stored_fields(self.limits.completed())
        document |= {**self.terms.to_json(), "input_notes": list(self.input_notes)}
        return cast(SettingsDocument, document | {"entrants": [solver.to_json() for solver in self.solvers]})

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        """Return the settings that `to_json` wrote as `stored`.

        The oldest store format lacks the keys "variables" and "question". Such a run had three variables, and asked the
        solvers for all solutions.
        """
        stored = {"variables": [3], "question": "all", **stored}
        records = restored(Sampling, stored), restored(Limits, stored), restored(Terms, stored)
        return cls(*records, stored_solvers(stored["entrants"]), tuple(stored.get("input_notes", ())))


def _given(record: Sampling | Limits | Terms) -> dict[str, object]:
    """Return the fields of `record` that differ from their defaults, as a mapping from field name to value."""
    defaults = vars(type(record)())
    return {name: value for name, value in vars(record).items() if value != defaults[name]}


def _number(name: str, value: int | None, least: int) -> int | None:
    return None if value is None else whole_number(flag_for(name), value, least)


def _as_text(name: str, value: Any) -> str:
    """Return `value`, the value of the setting called `name`, as text for an error message."""
    if value is None or value == ():
        return "not given"
    if isinstance(value, tuple):
        return ", ".join(map(str, value))
    return repr(float(value)) if name == "timeout" else str(value)


def _as_stored(solver: SolverSpec, stored: tuple[SolverSpec, ...]) -> SolverSpec:
    """Return `solver`, but with the version label from the stored run if only the label's wording has changed.

    This concerns ILP engines, whose labels look like "pulp 3.3.2, CBC 2.10.3". Releases of crossval word the label
    differently, and that must not prevent a run from resuming. `stored` holds the stored run's solvers.
    """
    for old in stored:
        if old.kind == "engine" and old.name == solver.name and same_engine(old, solver):
            return replace(solver, version=old.version)
    return solver


def _identity(solver: SolverSpec) -> str:
    """Return a description of `solver` that is used to check that a resumed run has the same solvers.

    The description of a plug-in does not depend on where its file is, or on the file's contents.
    `Settings.edited_since` checks the contents.
    """
    if solver.kind == "built-in":
        return solver.name
    if solver.kind == "command":
        _, *command_and_flags = solver.program.flags
        code = " ".join(command_and_flags)
    else:
        code = "" if solver.is_own else solver.version or solver.target
    parts = [part for part in (solver.promise, code, solver.call) if part]
    return f"{solver.name} ({', '.join(parts)})"


def _identities(solvers: tuple[SolverSpec, ...]) -> str:
    return ", ".join(sorted(_identity(solver) for solver in solvers))
