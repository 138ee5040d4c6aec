"""Print arrays of solutions a block at a time, so that their text is never held whole."""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from crossval.conjecture.coverage import CoverageTable
    from solvers.listing.arrays import Points

__all__ = ["coverage_lists", "print_json", "print_rows", "triple_texts"]

BLOCK = 8192


def print_rows(blocks: Iterable["Points"], row: str) -> None:
    """`row` is a %-format for three integers. One format over a whole block beats a loop several times."""
    for block in blocks:
        sys.stdout.write(row * len(block) % tuple(block.ravel().tolist()))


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
