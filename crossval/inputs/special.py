"""Two formats of the field: LattE's polytopes, and the b-files of the OEIS."""

import re
from collections.abc import Iterator, Sequence

from crossval.inputs.columns import Entry, expected_count
from crossval.inputs.notation import OUT_OF_SCOPE
from crossval.inputs.numbers import integer
from crossval.inputs.tables import at
from crossval.inputs.text import lines_of
from crossval.limits import MAX_ANSWER_DIGITS
from solvers.instance import InputError, checked

__all__ = ["is_latte", "read_b_file", "read_latte"]


def is_latte(text: str) -> bool:
    """It opens with the size of a matrix, and has a keyword or a negative number."""
    return bool(
        re.match(r"\s*+[0-9]++[ \t]++[0-9]++[ \t]*+\n", text) and re.search(r"linearity|nonnegative|\s-[0-9]", text)
    )


def _index_list(words: list[str], keyword: str, top: int) -> set[int]:
    """Takes `keyword COUNT I1 I2 …` out of `words`."""
    if keyword not in words:
        return set()
    start = words.index(keyword)
    size = integer(f"the number after {keyword}", "".join(words[start + 1 : start + 2]))
    listed = {integer(f"an index after {keyword}", word) for word in words[start + 2 : start + 2 + size]}
    if len(listed) != size or not all(1 <= index <= top for index in listed):
        raise InputError(f"{keyword} must be followed by a count, and that many indices from 1 to {top}")
    del words[start : start + 2 + size]
    return listed


def read_latte(text: str, name: str) -> Iterator[Entry]:
    """Each row `b -a1 … -ak` says a·x ≤ b, or a·x = b if `linearity` lists it."""
    with at(f"{name} (LattE's format)"):
        words = text.split()
        height, width = (integer("the size of the matrix", word) for word in words[:2])
        equations, nonnegative = _index_list(words, "linearity", height), _index_list(words, "nonnegative", width - 1)
        if len(words) != 2 + height * width:
            raise InputError(f"a matrix of {height} by {width} is announced, but {len(words) - 2} values follow")
        if len(equations) != 1:
            raise InputError(
                f"it holds {'a system of equations' if equations else 'inequalities only'}; {OUT_OF_SCOPE}"
            )
        for number in range(1, height + 1):
            row = [integer(f"a value in row {number}", word) for word in words[2 + (number - 1) * width :][:width]]
            if number in equations:
                sign = -1 if max(row[1:], default=0) <= 0 else 1
                instance = checked(*(sign * value for value in row[1:]), -sign * row[0])
            elif row[0] == 0 and min(row) == 0 and sum(map(bool, row)) == 1:
                nonnegative.add(row.index(max(row)))
            else:
                raise InputError(f"row {number} is a bound or a further constraint; {OUT_OF_SCOPE}")
        if signed := set(range(1, width)) - nonnegative:
            raise InputError(
                f"variable {min(signed)} is signed, since nothing says that it is nonnegative; {OUT_OF_SCOPE}"
            )
    yield Entry(instance)


def read_b_file(text: str, name: str, coefficients: Sequence[int]) -> Iterator[Entry]:
    """Each line gives n and the expected count."""
    for number, line in lines_of(text):
        if words := line.partition("#")[0].split():
            with at(f"{name}, line {number}"):
                if len(words) != 2:
                    raise InputError(f"with --coefficients a line is n and a count, not {line.strip()[:60]!r}")
                count = integer("the count", words[1], MAX_ANSWER_DIGITS)
                entry = Entry(checked(*coefficients, integer("n", words[0])), "", expected_count(str(count)))
            yield entry
