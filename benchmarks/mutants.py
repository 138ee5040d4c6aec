"""Faults that nobody chose: right solvers with one mechanical change each, and faults that begin at a random size."""

import ast
import copy
import inspect
from collections.abc import Callable, Iterator
from functools import cache
from itertools import cycle, islice
from random import Random
from typing import Any, NamedTuple

from benchmarks import right_solvers
from benchmarks.truth import solver_named

VARIABLES = {
    "two_loops": (3,),
    "residues": (3,),
    "extended_euclid": (3,),
    "coin_table": (3,),
    "floor_sums": (3,),
    "any_table": (2, 5, 8),
    "any_loops": (2, 5, 8),
    "any_halving": (2, 5, 8),
    "any_fixed_arrays": (2, 3, 5),
    "any_forward_table": (2, 3, 5),
}
"""The right solvers, each with the numbers of variables that its mutants get in turn."""
SIZES = {"p": 32, "q": 32, "l": 32, "n": 32, "x": 17, "y": 17, "z": 17, "length": 14}
"""The quantities at which a fault in a list can begin, each with the power of two up to which it is drawn."""
COUNT_BITS = 64
COUNTERS = (("floor_sums", 3), ("any_table", 3), ("any_table", 5), ("any_table", 8), ("any_halving", 2))
"""The solvers, with their numbers of variables, in which a fault begins at some count."""

_ARITHMETIC = (ast.Add, ast.Sub, ast.Mult, ast.FloorDiv, ast.Mod, ast.Div)
_COMPARISONS = (ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE)
_CUTS = ("_wrap({}, 16)", "_wrap({}, 32)", "_wrap({}, 64)", "int(float({}))")


class Mutant(NamedTuple):
    kind: str
    change: str
    function: Callable[..., Any]
    """Of the coefficients and n, in a row."""
    original: str
    """The right solver that it was made from."""
    k: int = 3


def _wrap(value: int, bits: int) -> int:
    """As a signed integer of so many bits holds it."""
    half: int = 2 ** (bits - 1)
    return (value + half) % (2 * half) - half


def _replacements(node: ast.AST, names: list[str]) -> Iterator[ast.AST]:
    """Every other operator, comparison or variable; a constant moved by one; a value cut to a word or a double."""
    if isinstance(node, ast.BinOp):
        for operator in _ARITHMETIC:
            if not isinstance(node.op, operator):
                yield ast.BinOp(node.left, operator(), node.right)
        yield node.left
        yield node.right
        for cut in _CUTS:
            yield ast.parse(cut.format(ast.unparse(node)), mode="eval").body
    elif isinstance(node, ast.Compare):
        for comparison in _COMPARISONS:
            if not isinstance(node.ops[0], comparison):
                yield ast.Compare(node.left, [comparison()], node.comparators)
    elif isinstance(node, ast.Constant) and isinstance(node.value, int):
        yield ast.Constant(node.value + 1)
        yield ast.Constant(node.value - 1)
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) and node.id in names:
        yield from (ast.Name(name, ast.Load()) for name in names if name != node.id)


class _Replace(ast.NodeTransformer):
    def __init__(self, old: ast.AST, new: ast.AST) -> None:
        self.old, self.new = old, new

    def visit(self, node: ast.AST) -> ast.AST:
        return self.new if node is self.old else self.generic_visit(node)


def mechanical(name: str) -> Iterator[Mutant]:
    function = getattr(right_solvers, name)
    tree, variables = ast.parse(inspect.getsource(function)), list(function.__code__.co_varnames)
    numbers_of_variables = cycle(VARIABLES[name])
    for place, node in enumerate(ast.walk(tree)):
        for new in _replacements(node, variables):
            twin = copy.deepcopy(tree)
            same_node = next(islice(ast.walk(twin), place, None))
            space: dict[str, Any] = vars(right_solvers) | {"_wrap": _wrap}
            exec(ast.unparse(_Replace(same_node, new).visit(twin)), space)
            change = f"line {getattr(node, 'lineno', 0)}: {ast.unparse(node)} → {ast.unparse(new)}"
            yield Mutant(name, change, solver_named(name, space), name, next(numbers_of_variables))


class Span(NamedTuple):
    """The sizes at which a fault shows: from `low`, and below `high` if there is one."""

    low: int
    high: int | None = None

    def holds(self, size: int) -> bool:
        return self.low <= size and (self.high is None or size < self.high)

    def __str__(self) -> str:
        return f"from {self.low}" if self.high is None else f"from {self.low} below {self.high}"


def _spans(random: Random, bits: int, number: int) -> Iterator[Span]:
    """Each begins evenly in the logarithm. Every other one lasts for ever, and the rest for two doublings."""
    for turn in range(number):
        doublings = random.randrange(bits)
        low = random.randrange(2**doublings, 2 ** (doublings + 1))
        yield Span(low, 4 * low if turn % 2 else None)


def losing_solutions(quantity: str, span: Span) -> Callable[[int, int, int, int], Any]:
    """A lister that loses solutions where the quantity, one of `SIZES`, lies in the span."""

    def solver(p: int, q: int, l: int, n: int) -> Any:
        found = list(right_solvers.residues(p, q, l, n))
        if quantity in ("x", "y", "z"):
            return [point for point in found if not span.holds(point["xyz".index(quantity)])]
        size = {"p": p, "q": q, "l": l, "n": n, "length": len(found)}[quantity]
        return found[1:] if span.holds(size) else found

    return solver


def at_random_sizes(each: int, seed: int = 0) -> Iterator[Mutant]:
    random = Random(seed)
    for quantity, bits in SIZES.items():
        for span in _spans(random, bits, each):
            yield Mutant("a random size", f"{quantity} {span}", losing_solutions(quantity, span), "residues")


@cache
def _right_count(name: str, values: tuple[int, ...]) -> int:
    """Remembered, since hundreds of mutants ask for the same counts."""
    return int(solver_named(name)(*values))


def miscounting(name: str, span: Span) -> Callable[..., int]:
    """A counter that is one short where the count lies in the span."""

    def solver(*values: int) -> int:
        count = _right_count(name, values)
        return count - 1 if span.holds(count) else count

    return solver


def at_random_counts(each: int, seed: int = 0) -> Iterator[Mutant]:
    random = Random(seed)
    for name, k in COUNTERS:
        for span in _spans(random, COUNT_BITS, each):
            yield Mutant("a random count", f"{name}, count {span}", miscounting(name, span), name, k)
