"""The function `compare`, which gives each solver's verdict on one instance."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace

from crossval.api.arguments import Coefficients, instance_from, require_short_count, several
from crossval.assumptions import first_unmet
from crossval.documents import Comparison, Hint, ResultDocument, SolverEntry
from crossval.engines.through_pulp import through_pulp, version_of
from crossval.execution.solver_runner import SolverRunner
from crossval.judging.examination import Examination, examine
from crossval.judging.hints import Judged, TrackRecord, find_hint
from crossval.judging.reasons import reason
from crossval.judging.verdicts import Result, exit_code
from crossval.limits import MEMORY_MB, TIMEOUT
from crossval.selection.bounds import Bounds
from crossval.selection.catalogue import catalogue
from crossval.selection.choosing import Plugin, choose
from crossval.selection.program import Program
from crossval.selection.spec import SolverSpec
from crossval.selection.terms import Terms
from solvers import registry
from solvers.instance import InputError, Instance, checked
from solvers.interface import Answer, Promise


def _hint(examination: Examination, solver: SolverSpec, ask: SolverRunner) -> Hint | None:
    result = examination.results[solver.name]
    if not (solver.is_own and result.broken):
        return None
    failure = Judged(examination.instance, result.verdict, examination.certificate.count, result.count)
    hint = find_hint(solver, TrackRecord([failure], total_failures=1), ask)
    return hint.to_json() if hint else None


def _result_document(examination: Examination, name: str, hint: Hint | None) -> ResultDocument:
    document = examination.results[name].to_json()
    document["reason"] = reason(name, examination.instance, examination.certificate.count, document)
    if hint:
        document["hint"] = hint
        document["reason"] += f". {hint['text']}"
    return document


def _was_checked(result: Result) -> bool:
    return result.verdict != "skipped" and not result.returned_none


def _comparison(
    examination: Examination, solvers: Sequence[SolverSpec], terms: Terms, hints: dict[str, Hint | None], strict: bool
) -> Comparison:
    certificate, results = examination.certificate, examination.results
    all_checked = all(_was_checked(results[solver.name]) for solver in solvers if solver.kind != "built-in")
    was_asked = first_unmet(terms.assumptions, examination.instance) is None
    is_complete = certificate.basis is not None and all_checked and was_asked
    verdicts = [(result.verdict, result.promise) for result in results.values()]
    return {
        "instance": list(examination.instance),
        "certified": certificate.basis is not None,
        "basis": certificate.basis,
        "reason": certificate.reason,
        "count": certificate.count,
        **terms.to_json(),
        "results": {name: _result_document(examination, name, hints.get(name)) for name in results},
        "exit_code": exit_code(verdicts, is_complete, strict),
    }


def compare(
    p: int | Coefficients | None = None,
    q: int | None = None,
    l: int | None = None,
    n: int | None = None,
    *,
    coefficients: Coefficients | None = None,
    solvers: Sequence[str] = (),
    plugins: Sequence[Plugin] = (),
    command: str | None = None,
    sound: bool = False,
    timeout: float = TIMEOUT,
    memory_limit: int = MEMORY_MB,
    strict: bool = False,
    ignore: Sequence[str] = (),
    stdin: str | None = None,
    keep_alive: bool = False,
    read: Sequence[str] = (),
    question: str | None = None,
    coin_lists: bool = False,
    modulo: int | None = None,
    assume: Sequence[str] = (),
    unknowns: Sequence[str] = (),
    after: Sequence[Sequence[int]] = (),
    max_coefficient: int | None = None,
    max_n: int | None = None,
    max_count: int | None = None,
    fixed_coins: bool = False,
) -> Comparison:
    """Run solvers on one equation, and judge each answer against the certified (independently confirmed) answer.

    Parameters
    ----------
    p, q, l, n
        The equation p·x + q·y + l·z = n. For any number of variables, call `compare(coefficients, n)`.
    coefficients
        The list of coefficients, by keyword.
    solvers, plugins, command, stdin, keep_alive, read, ignore
        The solvers under test, as in `run`. If none is given, the default solvers are tested.
    sound, strict, question, coin_lists, modulo, assume, timeout, memory_limit
        How the solvers are judged, as in `run`. If the equation does not meet `assume`, the solvers are skipped.
    unknowns
        The names of the variables in the solver's answers, such as ("a", "b", "c"), in the order of the coefficients.
    after
        Instances that the solvers are asked first, to reproduce a fault that depends on earlier calls. Those answers
        get no verdict. If a program prints no answer for the equation, its output for the first of these instances
        helps crossval to decide whether that means "no solution".
    max_coefficient, max_n, max_count, fixed_coins
        Bounds on the extra instances that crossval may ask a solver, to find a hint or to learn a program's output
        format. With `fixed_coins`, all extra instances have this equation's coefficients. The bounds do not apply
        to the equation itself or to the instances in `after`.

    Returns
    -------
    Comparison
        What `crossval compare --json` prints: the certified `count`, each solver's `results`, and the `exit_code`.

    Examples
    --------
    >>> found = compare(2, 3, 5, 10, solvers=["combine-union"])
    >>> found["count"], found["results"]["combine-union"]["missing"]
    (4, [[1, 1, 1]])
    """
    instance = instance_from(p, q, l, n, coefficients)
    require_short_count(instance)
    earlier = [checked(*values) for values in after]
    names = tuple(unknowns)
    if names and (len(set(names)) != instance.k or len(names) != instance.k):
        raise InputError(f"`unknowns` must be {instance.k} different names, one for each coefficient")
    terms = Terms(question, coin_lists, modulo, several(assume)).completed()
    program = Program(command, stdin, keep_alive, several(ignore), several(read))
    named, variables = [*earlier, instance], {each.k for each in [*earlier, instance]}
    coins = instance.coefficients if fixed_coins else ()
    maxima = Bounds(max_coefficient, max_n, max_count).checked_maxima()
    bounds = Bounds(**maxima, coins=coins, max_variables=max(variables), named=frozenset(map(tuple, named)))
    sample = tuple(earlier[0]) if earlier else ()
    chosen = [
        replace(solver, unknowns=names, bounds=bounds, sample=sample, fixed_coins=fixed_coins)
        for solver in choose(solvers, plugins, program, sound)
    ]

    ask = SolverRunner.within(timeout, memory_limit)
    with closing(ask.sandboxes):
        loaded = terms.applied_to([ask.load(solver, variables) for solver in chosen])
        for each in earlier:
            examine(each, loaded, ask)
        examination = examine(instance, loaded, ask)
        hints = {} if earlier else {solver.name: _hint(examination, solver, ask) for solver in loaded}
    return _comparison(examination, loaded, terms, hints, strict)


def ask_in_subprocess(name: str, instance: Instance, most: int) -> tuple[Promise, Answer]:
    """Run the solver called `name` in a subprocess, and ask it for at most `most` solutions of `instance`.

    Return the solver's guarantee and its answer. The guarantee is "exact" if the solver claims to find every solution,
    and "sound" if it may miss some.
    """
    (solver,) = choose([name])
    ask = SolverRunner.within()
    with closing(ask.sandboxes):
        solver = ask.load(solver, [instance.k])
        answer, _ = ask(solver, instance, most)
    return solver.promise, answer


def solver_entries() -> list[SolverEntry]:
    """Return the table that `crossval solvers` prints, with one entry for each solver.

    The back end of each built-in solver is started once, to check that it runs on this machine.

    Returns
    -------
    list of SolverEntry
        The built-in solvers, and then those that other packages register.

    Examples
    --------
    >>> [entry["method"] for entry in solver_entries() if entry["name"] == "residue-formula"]
    ['Theorem 2.2']
    """
    ask = SolverRunner.within()
    with closing(ask.sandboxes):
        entries = catalogue({name: ask.unavailable(name) for name in registry.NAMES})
        for entry in entries:
            if through_pulp(entry["name"]) and entry["available"]:
                entry["version"] = ask.in_one_call([], version_of, entry["name"]) or entry["version"]
    return entries
