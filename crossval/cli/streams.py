"""Print arrays of solutions a block at a time, so that their text is never held whole."""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from crossval.conjecture.coverage import CoverageTable
    from solvers.listing.arrays import Points

__all__ = ["coverage_lists", "exception_lists", "print_json", "print_rows", "triple_texts"]

BLOCK = 8192


def _spelled(block: "Points", between: str, widths: Sequence[int]) -> bytes:
    """Digits are worked out a column at a time, which is several times faster than formatting each number."""
    import numpy as np

    if block.dtype == object:
        row = between.join(f"%{width}d" for width in widths or [1] * block.shape[1]) + "\n"
        return row.encode() * len(block) % tuple(block.ravel().tolist())
    sizes = widths or [len(str(top)) for top in block.max(axis=0)]
    text = np.frombuffer((between.join(" " * size for size in sizes) + "\n").encode(), np.uint8)[:, None]
    text, blank = np.repeat(text, len(block), axis=1), ord(" ") if widths else 0
    start = 0
    for column, size in zip(block.T, sizes, strict=True):
        rest = column.astype(np.uint16 if size < 5 else np.uint32 if size < 10 else np.uint64)
        for place in reversed(range(size)):
            higher = rest // 10
            digits = rest - 10 * higher + ord("0")
            text[start + place] = digits if place == size - 1 else (digits - blank) * (rest > 0) + blank
            rest = higher
        start += size + len(between)
    return text.T.tobytes().translate(None, b"\0")


def print_rows(blocks: Iterable["Points"], between: str, widths: Sequence[int] = ()) -> None:
    """A line for each solution. With `widths`, its numbers are aligned."""
    sys.stdout.flush()
    for block in blocks:
        sys.stdout.buffer.write(_spelled(block, between, widths))


def triple_texts(blocks: Iterable["Points"]) -> Iterator[str]:
    return (str(block.tolist())[1:-1] for block in blocks)


def print_json(head: Mapping[str, object], lists: dict[str, Iterable[str]]) -> None:
    """`head`, with further fields that are lists given as pieces of JSON text."""
    sys.stdout.write(json.dumps(head)[:-1])
    for name, pieces in lists.items():
        sys.stdout.write(f', "{name}": [')
        for k, piece in enumerate(filter(None, pieces)):
            sys.stdout.write(", " + piece if k else piece)
        sys.stdout.write("]")
    sys.stdout.write("}\n")


def coverage_lists(found: "CoverageTable") -> dict[str, Iterable[str]]:
    parts = [slice(first, first + BLOCK) for first in range(0, found.count, BLOCK)]

    def entries(part: slice) -> str:
        rows = zip(found.solutions[part].tolist(), found.witnesses[part].tolist(), strict=True)
        return ", ".join(
            f'{{"solution": {t}, "boundary": {"true" if 0 in t else "false"}, "witnesses": {total}}}'
            for t, total in rows
        )

    uncovered = (found.solutions[part][~found.is_covered[part]] for part in parts)
    return {"uncovered": triple_texts(uncovered), "solutions": map(entries, parts)}


def exception_lists(found: Mapping[str, object]) -> tuple[dict[str, object], dict[str, Iterable[str]]]:
    """The short fields, and the long ones as pieces of text."""
    from crossval.conjecture.positions import Positions

    lists = {key: value for key, value in found.items() if isinstance(value, Positions)}
    head = {key: value for key, value in found.items() if key not in lists}
    return head, {key: (str(block)[1:-1] for block in value.blocks()) for key, value in lists.items()}
