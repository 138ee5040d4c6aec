"""Faults that nobody chose: right solvers with one mechanical change each, and faults that begin at a random size."""

import ast
import copy
import inspect
from collections.abc import Callable, Iterator
from itertools import islice
from random import Random
from typing import Any, NamedTuple

from benchmarks import right_solvers

SOLVERS = ("two_loops", "residues", "extended_euclid", "coin_table", "floor_sums")
_ARITHMETIC = (ast.Add, ast.Sub, ast.Mult, ast.FloorDiv, ast.Mod, ast.Div)
_COMPARISONS = (ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE)
SIZES = {"p": 32, "q": 32, "l": 32, "n": 32, "x": 17, "y": 17, "z": 17, "length": 14}
"""The quantities at which a fault can begin, each with the power of two up to which it is drawn."""


class Mutant(NamedTuple):
    kind: str
    change: str
    function: Callable[[int, int, int, int], Any]


def _replacements(node: ast.AST, names: list[str]) -> Iterator[ast.AST]:
    """Every other operator, comparison or variable; a constant moved by one; a value cut to 16, 32 or 64 bits."""
    if isinstance(node, ast.BinOp):
        yield from (ast.BinOp(node.left, op(), node.right) for op in _ARITHMETIC if not isinstance(node.op, op))
        yield from (node.left, node.right)
        for cut in ("_wrap({}, 16)", "_wrap({}, 32)", "_wrap({}, 64)", "int(float({}))"):
            yield ast.parse(cut.format(ast.unparse(node)), mode="eval").body
    elif isinstance(node, ast.Compare):
        yield from (
            ast.Compare(node.left, [op()], node.comparators) for op in _COMPARISONS if not isinstance(node.ops[0], op)
        )
    elif isinstance(node, ast.Constant) and isinstance(node.value, int):
        yield from (ast.Constant(node.value + step) for step in (1, -1))
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) and node.id in names:
        yield from (ast.Name(name, ast.Load()) for name in names if name != node.id)


class _Replace(ast.NodeTransformer):
    def __init__(self, old: ast.AST, new: ast.AST) -> None:
        self.old, self.new = old, new

    def visit(self, node: ast.AST) -> ast.AST:
        return self.new if node is self.old else self.generic_visit(node)


def mechanical(solver: str) -> Iterator[Mutant]:
    function = getattr(right_solvers, solver)
    tree, names = ast.parse(inspect.getsource(function)), list(function.__code__.co_varnames)
    for place, node in enumerate(ast.walk(tree)):
        for new in _replacements(node, names):
            twin = copy.deepcopy(tree)
            changed = _Replace(next(islice(ast.walk(twin), place, None)), new).visit(twin)
            space: dict[str, Any] = vars(right_solvers) | {
                "_wrap": lambda v, bits: (v + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)
            }
            exec(ast.unparse(changed), space)
            change = f"line {getattr(node, 'lineno', 0)}: {ast.unparse(node)} → {ast.unparse(new)}"
            yield Mutant(solver, change, space[solver])


def _beginning_at(quantity: str, low: int, high: int | None) -> Callable[[int, int, int, int], Any]:
    """Loses the solutions for which the quantity lies in [low, high)."""

    def inside(value: int) -> bool:
        return low <= value and (high is None or value < high)

    def solver(p: int, q: int, l: int, n: int) -> Any:
        found = list(right_solvers.residues(p, q, l, n))
        if quantity in "xyz":
            return [t for t in found if not inside(t["xyz".index(quantity)])]
        return found[1:] if inside({"p": p, "q": q, "l": l, "n": n, "length": len(found)}[quantity]) else found

    return solver


def at_random_sizes(each: int, seed: int = 0) -> Iterator[Mutant]:
    """The size is drawn evenly on a logarithmic scale. Half the faults last for ever, half for two doublings."""
    random = Random(seed)
    for quantity, power in SIZES.items():
        for k in range(each):
            rung = random.randrange(power)
            low = random.randrange(2**rung, 2 ** (rung + 1))
            high = 4 * low if k % 2 else None
            change = f"{quantity} from {low}" + (f" below {high}" if high else "")
            yield Mutant("a random size", change, _beginning_at(quantity, low, high))
