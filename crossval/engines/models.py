"""Write an instance as an integer program in a "model file" (LP, MPS, MiniZinc or SMT-LIB) for an engine such as CBC.

`solvers.independent.ilp` lists the solutions by solving a sequence of integer programs. Each program minimises the
rank, a weighted sum of the variables that differs for every solution. A constraint called the cut excludes the ranks up
to that of the previous solution. An exported file describes one program of that sequence.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solvers.independent import ranking
from solvers.independent.ilp import EXACT_IN_DOUBLES
from solvers.instance import InputError, Instance, Solution, equation_text, unknowns

ALL_DIGITS = "d"
"""The `format` specification that writes an integer with all its digits, without an exponent or rounding."""
_LONGEST_TITLED = 150
"""The length that `str(instance)` must stay below for an exported file to begin with the equation as a comment."""


class _Variable(NamedTuple):
    name: str
    coefficient: int
    bound: int
    weight: int
    """The variable's coefficient in the model's objective.

    The objective is a weighted sum of the variables, called the rank. Each solution has a different rank.
    """


class _Model(NamedTuple):
    title: str
    variables: Sequence[_Variable]
    n: int
    floor: int
    """The smallest rank that a solution must have for the model to accept it.

    The rank is a weighted sum of the variables, and the engine finds the solutions in ascending order of rank. Raising
    `floor` therefore excludes the solutions that were already found. The value 0 excludes nothing.
    """
    number_format: str

    def number(self, value: int) -> str:
        return format(value, self.number_format)

    def equation_terms(self, form: str) -> list[str]:
        """Return the terms of the equation's left side, each formatted with the template `form`.

        For 6x + 9y + 20z, the template "{factor} * {name}" gives ["6 * x", "9 * y", "20 * z"].
        """
        return [form.format(factor=self.number(each.coefficient), name=each.name) for each in self.variables]

    def rank_terms(self, form: str) -> list[str]:
        return [form.format(factor=self.number(each.weight), name=each.name) for each in self.variables if each.weight]


def _lp(model: _Model) -> Iterator[str]:
    plus = "\n  + "  # one term on each line, because LP parsers limit the length of a line
    equation = plus.join(model.equation_terms("{factor} {name}"))
    rank = plus.join(model.rank_terms("{factor} {name}"))
    no_objective = f"0 {model.variables[0].name}"
    yield f"\\ {model.title}"
    yield "Minimize"
    yield f" rank: {rank or no_objective}"
    yield "Subject To"
    yield f" equation: {equation} = {model.number(model.n)}"
    if rank:
        yield f" cut: {rank} >= {model.number(model.floor)}"
    yield "Bounds"
    for variable in model.variables:
        yield f" 0 <= {variable.name} <= {model.number(variable.bound)}"
    yield "General"
    yield " " + " ".join(variable.name for variable in model.variables)
    yield "End"


def _card(kind: str, first: str, second: str, value: str = "") -> str:
    """Return one data line of an MPS file, with its four fields padded to the columns of the fixed MPS format."""
    return f" {kind:2} {first:8}  {second:8}  {value:>12}".rstrip()


def _marker(word: str) -> str:
    return _card("", "MARKER", "'MARKER'").ljust(39) + f"'{word}'"


def _mps(model: _Model) -> Iterator[str]:
    """Yield the lines of an MPS file for `model`.

    The file is valid both as fixed-format and as free-format MPS, unless a number is longer than 12 characters. Such a
    number overflows its column, and the file can then be read only as free-format MPS.
    """
    yield f"* {model.title}"[:78]
    yield "NAME          crossval"
    yield from ("ROWS", " N  rank", " E  equation", " G  cut")
    yield "COLUMNS"
    yield _marker("INTORG")
    for variable in model.variables:
        entries = {"rank": variable.weight, "equation": variable.coefficient, "cut": variable.weight}
        for row, value in entries.items():
            if value:
                yield _card("", variable.name, row, model.number(value))
    yield _marker("INTEND")
    yield "RHS"
    yield _card("", "RHS", "equation", model.number(model.n))
    yield _card("", "RHS", "cut", model.number(model.floor))
    yield "BOUNDS"
    for variable in model.variables:
        kind = "UP" if variable.bound else "FX"  # MPS parsers disagree on what an upper bound of 0 means
        yield _card(kind, "BOUND", variable.name, model.number(variable.bound))
    yield "ENDATA"


def _minizinc(model: _Model) -> Iterator[str]:
    term = "{factor} * {name}"
    yield f"% {model.title}"
    for variable in model.variables:
        yield f"var 0..{variable.bound}: {variable.name};"
    yield f"constraint {' + '.join(model.equation_terms(term))} = {model.n};"
    if model.floor:
        yield f"constraint {' + '.join(model.rank_terms(term))} >= {model.floor};"
    yield "solve satisfy;"


def _smt(model: _Model) -> Iterator[str]:
    term = "(* {factor} {name})"
    yield f"; {model.title}"
    yield "(set-option :produce-models true)"
    yield "(set-logic QF_LIA)"
    for variable in model.variables:
        yield f"(declare-const {variable.name} Int)"
        yield f"(assert (>= {variable.name} 0))"
    yield f"(assert (= (+ {' '.join(model.equation_terms(term))}) {model.n}))"
    if model.floor:
        yield f"(assert (>= (+ 0 {' '.join(model.rank_terms(term))}) {model.floor}))"
    yield "(check-sat)"


FORMATS = {".lp": _lp, ".mps": _mps, ".mzn": _minizinc, ".smt2": _smt}
_EXACT_UP_TO = {".lp": EXACT_IN_DOUBLES, ".mps": EXACT_IN_DOUBLES, ".mzn": 2**63 - 1}
"""Maps a file extension to the limit up to which programs that read that format represent every integer exactly.

SMT-LIB (.smt2) has no entry, because its integers are unbounded.
"""


def _title(instance: Instance) -> str:
    if len(str(instance)) >= _LONGEST_TITLED:
        return "One equation, in nonnegative integers"
    return f"{equation_text(instance.coefficients, unknowns(instance.k), instance.n)}, in nonnegative integers"


def _largest_needed(instance: Instance, suffix: str, floor: int) -> int:
    """Return the largest integer that an engine must represent exactly when it reads the model file for `instance`.

    `suffix` is the file's extension. `floor` is the model's lower bound on its objective, or 0 if it has none.
    """
    needed = list(instance)
    # The constraint Σ w_i·x_i ≥ floor excludes the solutions that were already found. Its numbers count too.
    if floor:
        needed += [floor, *ranking.weights(instance)]
    if suffix == ".mzn":
        needed.append(instance.k * instance.n)  # MiniZinc computes the bounds of the whole sum
    return max(needed)


def model_text(instance: Instance, suffix: str, after: Solution | None = None, number_format: str = ALL_DIGITS) -> str:
    """Return the text of a model file for `instance`, in the format that has the file extension `suffix`.

    The model orders the solutions by a weighted sum of their coordinates. If `after` is given, the model allows only
    the solutions that come later than the solution `after` in that order.

    `number_format` is the `format` specification for the numbers in an .lp or .mps file. Raise `InputError` if the file
    format cannot represent the model's numbers exactly.

    >>> print(model_text(Instance(6, 9, 84), ".mzn", after=(11, 2)), end="")
    % 6x1 + 9x2 = 84, in nonnegative integers
    var 0..14: x1;
    var 0..9: x2;
    constraint 6 * x1 + 9 * x2 = 84;
    constraint 1 * x2 >= 3;
    solve satisfy;
    """
    floor = 0 if after is None else ranking.rank(instance, after) + 1
    weights = ranking.weights(instance)
    if limit := _EXACT_UP_TO.get(suffix):
        if _largest_needed(instance, suffix, floor) > limit:
            raise InputError(
                f"{suffix} represents integers exactly only up to {limit:,}, but this model has larger ones; use .smt2"
            )
        if after is None and ranking.highest_rank(instance) > limit:
            weights = [0] * instance.k  # the ranks are too large for an objective, so ask for any solution
    columns = zip(unknowns(instance.k), instance.coefficients, ranking.bounds(instance), weights, strict=True)
    variables = [_Variable(*column) for column in columns]
    model = _Model(_title(instance), variables, instance.n, floor, number_format)
    return "".join(f"{line}\n" for line in FORMATS[suffix](model))
