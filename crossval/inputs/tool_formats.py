"""Parse the input files of LattE and Normaliz and the b-files of the OEIS, and refuse integer programming models."""

import re
from collections.abc import Iterator, Sequence

from crossval.inputs.columns import expected_count
from crossval.inputs.conditions import OUT_OF_SCOPE
from crossval.inputs.notation import InputEntry, read_equation
from crossval.inputs.numbers import integer
from crossval.inputs.tables import at
from crossval.inputs.text import lines_of
from crossval.limits import MAX_ANSWER_DIGITS
from solvers.instance import InputError, Instance, checked

SNIFFED_LENGTH = 100_000
"""The number of characters at the start of a file that are searched to detect the file's format.

The search looks for keywords, such as the keywords of Normaliz.
"""


def _line(pattern: str) -> re.Pattern[str]:
    """Compile a case-insensitive expression that finds `pattern` at the start of any line, after indentation."""
    return re.compile(rf"^[ \t]*+(?:{pattern})", re.MULTILINE | re.IGNORECASE)


_MODELS = {
    "MPS": _line(r"ROWS[ \t]*+\n[ \t]++[NELG][ \t]"),
    "LP": _line(r"(?:minimi[sz]e|maximi[sz]e|min|max)(?:[ \t]*+$|:.*;)"),
    "SMT-LIB": _line(r"\((?:set-logic|declare-const|declare-fun|check-sat)\b"),
    "MiniZinc or AMPL": _line(r"(?:var|constraint|solve)\s[^;\n]*+;[ \t]*+$|var \S+: |array ?\[.*\] of "),
    "OPB": _line(r"\* #variable="),
}

_NORMALIZ = _line(r"amb_space\s|(?:inhom_equations|inhom_inequalities|constraints \d++ symbolic)\b")
_NORMALIZ_EQUATION = re.compile(
    r"""\b(?: constraints \s+ (?P<constraints>\d+) \s+ (?P<symbolic>symbolic)?
            | inhom_equations \s+ (?P<equations>\d+) )""",
    re.VERBOSE,
)
# Normaliz's variables are nonnegative by default. Its capitalized goals and options do not change the solutions.
_NORMALIZ_OPTION = re.compile(r"nonnegative|total_degree|[A-Z][A-Za-z_]+")


def refuse_a_model(text: str, name: str) -> None:
    for language, sign in _MODELS.items():
        if sign.search(text, 0, SNIFFED_LENGTH):
            raise InputError(
                f"{name} is a model for an engine, in the {language} format, which crossval does not read; "
                "give the equation itself, like 6x + 9y + 20z = 84"
            )


def _from_zero_sum(constant: int, factors: Sequence[int]) -> Instance:
    """Return the instance for the equation `constant` + `factors`·x = 0.

    For example, both 84 - 6x - 9y = 0 and -84 + 6x + 9y = 0 give the instance 6x + 9y = 84.
    """
    if max(factors, default=0) <= 0:
        return checked(*(-factor for factor in factors), constant)
    return checked(*factors, -constant)


def is_latte(text: str) -> bool:
    """Return whether `text` looks like an input file for the lattice-point counter LattE.

    Its first line must be two integers, the size of a matrix. It must also contain a negative number or one of the
    keywords `linearity` and `nonnegative`.
    """
    opens_with_size = re.match(r"\s*+[0-9]++[ \t]++[0-9]++[ \t]*+\n", text)
    return bool(opens_with_size and re.search(r"linearity|nonnegative|\s-[0-9]", text))


def _take_index_list(words: list[str], keyword: str, top: int) -> set[int]:
    """Remove the LattE declaration that starts with `keyword` from `words`, and return the indices that it lists.

    For example, `nonnegative 2 1 3` declares 2 indices, and gives {1, 3}. Each index must be between 1 and `top`.
    Return an empty set if `words` does not contain `keyword`.
    """
    if keyword not in words:
        return set()
    start = words.index(keyword)
    first = start + 2
    size_word = words[start + 1] if start + 1 < len(words) else ""
    size = integer(f"the number after {keyword}", size_word)
    listed = {integer(f"an index after {keyword}", word) for word in words[first : first + size]}
    if len(listed) != size or not all(1 <= index <= top for index in listed):
        raise InputError(f"{keyword} must be followed by a count, and that many indices from 1 to {top}")
    del words[start : first + size]
    return listed


def read_latte(text: str) -> Instance:
    """Parse an input file for LattE, and return its one equation as an `Instance`.

    Each matrix row `b -a1 … -ak` means a·x ≤ b, or a·x = b if the `linearity` line lists the row. Raise `InputError`
    unless the file amounts to exactly one equation in nonnegative variables.
    """
    words = text.split()
    height, width = (integer("the size of the matrix", word) for word in words[:2])
    values = words[2:]
    equations = _take_index_list(values, "linearity", height)
    nonnegative = _take_index_list(values, "nonnegative", width - 1)
    if len(values) != height * width or not values:
        raise InputError(f"a matrix of {height} by {width} is announced, but {len(values)} values follow")
    if len(equations) != 1:
        raise InputError(f"it holds {'a system of equations' if equations else 'inequalities only'}; {OUT_OF_SCOPE}")
    for number in range(1, height + 1):
        row = values[(number - 1) * width : number * width]
        constant, *factors = (integer(f"a value in row {number}", word) for word in row)
        used = [variable for variable, factor in enumerate(factors, 1) if factor != 0]
        if number in equations:
            instance = _from_zero_sum(constant, factors)
        elif constant == 0 and len(used) == 1 and max(factors) > 0:  # it says only that this variable is at least 0
            nonnegative.update(used)
        else:
            raise InputError(f"row {number} is a bound or a further constraint; {OUT_OF_SCOPE}")
    if signed := set(range(1, width)) - nonnegative:
        raise InputError(f"variable {min(signed)} is signed, since nothing says that it is nonnegative; {OUT_OF_SCOPE}")
    return instance


def is_normaliz(text: str) -> bool:
    return _NORMALIZ.search(text, 0, SNIFFED_LENGTH) is not None


def _normaliz_equation(block: re.Match[str], text: str) -> tuple[Instance, str]:
    """Parse one equation of a Normaliz input file. Return its instance and the text after it.

    `block` is the match of the keyword that introduces the equation, and `text` is the rest of the file after that
    keyword. The keyword determines the notation. For example, `constraints 1` is followed by `6 9 20 = 84`, and
    `inhom_equations 1` by `6 9 20 -84`.
    """
    if block["symbolic"]:
        written, _, rest = text.partition(";")
        return read_equation(written).instance, rest
    row = re.split(r"[A-Za-z]", text, maxsplit=1)[0]
    words = row.split()
    if block["constraints"]:  # "6 9 20 = 84", where `inhom_equations` has "6 9 20 -84"
        if len(words) < 2 or words[-2] != "=":
            raise InputError(f"its constraint is no equation; {OUT_OF_SCOPE}")
        del words[-2]
    *factors, last = (integer("a value of the equation", word) for word in words or [""])
    constant = -last if block["constraints"] else last
    return _from_zero_sum(constant, factors), text[len(row) :]


def read_normaliz(text: str) -> Instance:
    text = re.sub(r"/\*[\s\S]*?(?:\*/|\Z)", " ", text)
    blocks = list(_NORMALIZ_EQUATION.finditer(text))
    if not blocks:
        raise InputError(f"it has no equation under `constraints 1` or `inhom_equations 1`; {OUT_OF_SCOPE}")
    block = blocks[0]
    if len(blocks) > 1 or (block["constraints"] or block["equations"]) != "1":
        raise InputError(f"it holds a system of equations or constraints; {OUT_OF_SCOPE}")
    instance, after = _normaliz_equation(block, text[block.end() :])
    rest = f"{text[: block.start()]} {after}"
    if space := re.search(r"amb_space\s+(?P<size>\w+)", rest):
        if space["size"] not in ("auto", str(instance.k)):
            raise InputError(f"amb_space is {space['size'][:20]}, but the equation has {instance.k} variables")
        rest = rest.replace(space[0], " ", 1)
    rest = re.sub(rf"\bsigns(?:\s+1\b){{{instance.k}}}", " ", rest)
    for word in rest.split():
        if not _NORMALIZ_OPTION.fullmatch(word):
            raise InputError(f"{word[:40]!r} may be a bound or a further constraint; {OUT_OF_SCOPE}")
    return instance


def read_b_file(text: str, name: str, coefficients: Sequence[int]) -> Iterator[InputEntry]:
    """Yield an instance for each line of an OEIS b-file, in which a line has n and the expected count of solutions.

    All the instances have the given `coefficients`. `name` is the file's name, for error messages.
    """
    for number, line in lines_of(text):
        before_comment, _, _ = line.partition("#")
        words = before_comment.split()
        if not words:
            continue
        with at(f"{name}, line {number}"):
            if len(words) != 2:
                raise InputError(f"with --coefficients a line is n and a count, not {line.strip()[:60]!r}")
            n, count = words
            integer("the count", count, MAX_ANSWER_DIGITS)  # here "n/a" is no count
            entry = InputEntry(checked(*coefficients, integer("n", n)), expected=expected_count(count))
        yield entry
