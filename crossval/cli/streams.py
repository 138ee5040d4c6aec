"""Print large arrays of solutions one block of rows at a time, so that their whole text is never in memory."""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from crossval.render.words.numbers import with_commas
from solvers.listing.arrays import Points

if TYPE_CHECKING:
    from crossval.conjecture.coverage import CoverageTable


BLOCK = 8192


def _formatted_one_by_one(block: Points, between: str, widths: Sequence[int]) -> bytes:
    """Format each row of `block` as a line of text, using Python's `%` operator, which handles integers beyond 64 bits.

    The numbers in a row are separated by `between`. If `widths` is given, they are right-aligned to those column
    widths.
    """
    _rows, columns = block.shape
    formats = [f"%{width}d" for width in widths] if widths else ["%d"] * columns
    line = between.join(formats) + "\n"
    return (line.encode() * len(block)) % tuple(block.ravel().tolist())


def _formatted(block: Points, between: str, widths: Sequence[int]) -> bytes:
    """Format each row of `block` as a line of text, with `between` separating the numbers.

    If `widths` is given, the numbers are right-aligned to those column widths. The digits of a whole column are
    computed with NumPy operations, which is several times faster than formatting each number.
    """
    if block.dtype == object:
        return _formatted_one_by_one(block, between, widths)
    # text[i, j] is character i of line j. Without `widths`, numbers are padded with NUL bytes, which are removed last.
    sizes = widths or [len(str(top)) for top in block.max(axis=0)]
    padding = ord(" ") if widths else 0
    empty_line = between.join(" " * size for size in sizes) + "\n"
    text = np.repeat(np.frombuffer(empty_line.encode(), np.uint8)[:, None], len(block), axis=1)
    start = 0
    for column, size in zip(block.T, sizes, strict=True):
        rest = column.astype(np.min_scalar_type(10**size - 1))  # division is quickest in the narrowest type
        units = start + size - 1
        for place in range(units, start - 1, -1):
            higher = rest // 10
            characters = rest - 10 * higher + ord("0")
            if place != units:
                # Replace leading zeros with the padding. Multiplying by a mask is faster here than `np.where`.
                characters = (characters - padding) * (rest > 0) + padding
            text[place] = characters
            rest = higher
        start += size + len(between)
    return text.T.tobytes().translate(None, b"\0")


def _elements(values: object) -> str:
    """Return a list of integers, or a list of lists of integers, as JSON text without the outer brackets."""
    return str(values)[1:-1]


def print_rows(blocks: Iterable[Points], between: str, widths: Sequence[int] = ()) -> None:
    """Print one line for each solution in `blocks`, with `between` separating the numbers.

    If `widths` is given, the numbers are right-aligned to those column widths.
    """
    sys.stdout.flush()
    for block in blocks:
        sys.stdout.buffer.write(_formatted(block, between, widths))


def triple_texts(blocks: Iterable[Points]) -> Iterator[str]:
    """Convert each block of solutions to a piece of JSON text for `print_json`, such as "[2, 2, 1], [5, 0, 1]"."""
    return (_elements(block.tolist()) for block in blocks)


def print_json(head: Mapping[str, object], lists: dict[str, Iterable[str]]) -> None:
    """Print one JSON object whose arrays may be too long to keep in memory.

    `head` has the ordinary fields. `lists` maps the name of each array to pieces of JSON text, which are printed as
    they arrive. For example, head={"n": 7} and lists={"a": ["1, 2", "3"]} print {"n": 7, "a": [1, 2, 3]}.
    """
    sys.stdout.write(json.dumps(head).removesuffix("}"))
    for name, pieces in lists.items():
        sys.stdout.write(f', "{name}": [')
        sys.stdout.writelines(with_commas(filter(None, pieces)))
        sys.stdout.write("]")
    sys.stdout.write("}\n")


def _coverage_entry(solution: list[int], witnesses: int) -> str:
    boundary = "true" if 0 in solution else "false"
    return f'{{"solution": {solution}, "boundary": {boundary}, "witnesses": {witnesses}}}'


def coverage_lists(found: "CoverageTable") -> dict[str, Iterable[str]]:
    """Return the fields "uncovered" and "solutions" of `coverage --json` as pieces of JSON text for `print_json`."""
    parts = [slice(first, first + BLOCK) for first in range(0, found.count, BLOCK)]

    def entries(part: slice) -> str:
        return ", ".join(map(_coverage_entry, found.solutions[part].tolist(), found.witnesses[part].tolist()))

    uncovered = (found.solutions[part][~found.is_covered[part]] for part in parts)
    return {"uncovered": triple_texts(uncovered), "solutions": map(entries, parts)}


def exception_lists(found: Mapping[str, object]) -> tuple[dict[str, object], dict[str, Iterable[str]]]:
    """Split `found`, the result of the command `exceptions`, into the arguments `head` and `lists` of `print_json`.

    `lists` gets the fields that are long lists of n. Each list becomes an iterator that yields its JSON text piece by
    piece. `head` gets all the other fields unchanged.
    """
    from crossval.conjecture.positions import Positions

    lists = {key: value for key, value in found.items() if isinstance(value, Positions)}
    head = {key: value for key, value in found.items() if key not in lists}
    return head, {key: map(_elements, value.blocks()) for key, value in lists.items()}
