"""Recognize the numbers in a program's output that are not part of its answer, such as timings, versions and dates.

The patterns form an allowlist. Other modules recognize the other harmless numbers, such as item numbers and repetitions
of the instance.
"""

import re

from crossval.answers.numerals import MARKED_THOUSANDS
from crossval.answers.output_lines import GAP
from crossval.answers.query import Query
from crossval.answers.tokens import ANSWER_NOUN


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns), re.IGNORECASE)


# Measurements

_NUMBER = r"[0-9]++(?:[.,][0-9]++(?!,))?(?:e[-+]?[0-9]++)?"  # 12, 0.5, 0,5, 1.5e-05
_UNIT = r"(?:[nuµμm]?s|m?secs?|(?:nano|micro|milli)?seconds?|mins?|minutes?|[kmg]i?b|bytes)\b"  # ms, MiB
_TIME = r"(?:run|cpu|wall|solve|solving|total)?[ _]?time|elapsed|took|wall|cpu|real|user|sys|duration|seconds|ms"
_EFFORT = r"threads?|cores?|workers?|nodes|iterations|steps"
_STATISTIC = rf"(?:{_TIME}|{_EFFORT}|memory|seed|pid|conflicts|branches|propagations|version|build)"
_QUALIFIERS = rf"(?:[ _](?:taken|elapsed|used|spent|usage|time|{_UNIT}))*+"  # the rest of "time_taken_ms"
_STATISTIC_LABEL = rf"""\b{_STATISTIC}{_QUALIFIERS}["']?\s*+(?:\({_UNIT}\))?\s*+[:=]?\s*+["']?"""  # Time taken (s):
_HOURS_AND_MINUTES = r"(?:[0-9]++m|[0-9]++:[0-5][0-9]:(?=[0-5][0-9]))"  # the start of 0m0.004s or 0:00:01.23
_STATISTIC_VALUE = rf"{_HOURS_AND_MINUTES}?{_NUMBER}(?:\.[0-9]++)*+\s*+(?:{_UNIT})?"  # 0.003 s, 4.12.2
_NO_MORE_NUMBERS = r"(?![\w.:]|[\s,]++-?[0-9]++(?!\s*+[a-z]))"  # "steps 2 2 1" may be a solution

_MINIZINC_STATISTIC = r"^%%%mzn-stat(?!:\s*n?solutions\b).*"  # %%%mzn-stat: nodes=3
_LABELLED = f"{_STATISTIC_LABEL}{_STATISTIC_VALUE}{_NO_MORE_NUMBERS}"  # Seed: 42
_WITH_UNIT = rf"(?<![\w.,:-]){_NUMBER}\s*+(?:{_UNIT}|%|(?:{_EFFORT})\b(?!\s*[:=]))"  # 12 ms, 100%, 4 threads
_VERSION_SUFFIX = r"(?:[-+]?[a-z]\w*+)?"  # -beta1
_MARKED_VERSION = rf"\bv[0-9]++(?:\.[0-9]++)++{_VERSION_SUFFIX}\b"  # v1.2.3
_NO_ERRORS = r"\b(?:0|no) (?:errors|warnings)\b"
_YEAR = r"(?:19|20)[0-9]{2}"
_TIME_OF_DAY = r"[ T][0-2][0-9]:[0-5][0-9](?::[0-9.,]++)?Z?"  # T12:30:45Z
_ISO_DATE = rf"(?<![\w-]){_YEAR}[-/.][01][0-9][-/.][0-3][0-9](?:{_TIME_OF_DAY})?(?![\w-])"  # 2026-01-05 12:30
_LOG_STAMP = r"^\[?[0-2][0-9]:[0-5][0-9]:[0-5][0-9](?:[.,][0-9]++)?\]?(?=\s++\S)"  # [12:30:45] before a message
_MEASUREMENTS = _any_of(_MINIZINC_STATISTIC, _LABELLED, _WITH_UNIT, _MARKED_VERSION, _NO_ERRORS, _ISO_DATE, _LOG_STAMP)

# Numbers in banners

_LABEL = rf"(?:{ANSWER_NOUN}|found|got|count|total|[xyz])"
_PROGRAM_NAME = rf"\b(?!{_LABEL}\b)[a-z][\w+]*+"  # GAP, g++
_NO_THOUSANDS = rf"(?!{MARKED_THOUSANDS}(?![0-9]))"
_VERSION = rf"{_PROGRAM_NAME}[ /(-]++{_NO_THOUSANDS}[0-9]++(?:\.[0-9]++)++{_VERSION_SUFFIX}"  # GAP 4.12, GMP-6.2.1
# After a colon, 9.0 is a value. Only three parts or more make a version there: "Python: 3.11.7".
_VERSION_AFTER_COLON = rf"{_PROGRAM_NAME} *+: *+{_NO_THOUSANDS}[0-9]++(?:\.[0-9]++){{2,}}+{_VERSION_SUFFIX}"
_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\b"
)
_DAY = r"[0-3]?[0-9]"
_WRITTEN_DATE = rf"\b(?:{_DAY}[ -]{_MONTH}|{_MONTH} ++{_DAY},?)(?:[ -]{_YEAR})?\b"  # 20-Oct-2022, Dec  4 2023
_YEAR_LAST = rf"(?<![\w.,/-])[0-3][0-9][-/.][0-3][0-9][-/.]{_YEAR}(?![\w-])"  # 31.01.2020, 01/31/2020
_DATE = rf"{_WRITTEN_DATE}|\b{_MONTH} {_YEAR}\b|{_YEAR_LAST}"
_CLOCK = r"[0-2]?[0-9]:[0-5][0-9]:[0-5][0-9]"
_CLOCK_IN_TEXT = rf"(?<=[a-z, ] ){_CLOCK}(?: [a-z]{{3,4}})?(?: {_YEAR})?\b(?![:,])"  # built 18:10:11 UTC 2023
_COPYRIGHT = rf"(?:copyright|\(c\)|©)\s*+{_YEAR}(?:\s*[-–,]\s*{_YEAR})*"  # (C) 2000-2022
_PLATFORM = r"\bx86[-_]64\b|\b[0-9]++[- ]bit\b|\butf-[0-9]++|\bz3\b"
_NAME_WITH_DIGITS = rf"\b(?!{_LABEL}[0-9])[a-z]{{3,}}+[0-9]++\b"  # amd64
_ADDRESS = r"\bhttps?://\S++"
_BANNER_NUMBERS = _any_of(
    _VERSION, _VERSION_AFTER_COLON, _DATE, _CLOCK_IN_TEXT, _COPYRIGHT, _PLATFORM, _NAME_WITH_DIGITS, _ADDRESS
)

# Answers without digits

_NUMBER_WORD = r"(?:zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w+teen|twenty|many|some)"
_NO_VALUE = r"\b(?:nan|inf|infinity|infeasible|unsat\w*|unsolvable|impossible)\b"
_HOW_MANY = rf"\b(?:no(?!\.? of\b)|not|cannot|{_NUMBER_WORD})\b"
_NUMBER_BEFORE_NOUN = rf"{_HOW_MANY}.{{0,30}}\b(?:solution|triple|ways?\b|represent|solvable)"  # three solutions
_NUMBER_AFTER_NOUN = rf"\b(?:solutions?|count|total|found|answer|result)\W+(?:none|{_NUMBER_WORD})\b"  # found: nine
_NUMBERS_IN_A_ROW = rf"\b{_NUMBER_WORD}\W+{_NUMBER_WORD}\b"  # nine nine
_CLAIM_IN_WORDS = _any_of(_NO_VALUE, _NUMBER_BEFORE_NOUN, _NUMBER_AFTER_NOUN, _NUMBERS_IN_A_ROW)

_COEFFICIENTS_HEADER = re.compile(r"\W*+([pql])\W++([pql])\W++([pql])\W*+")  # l q p


def cut_measurements(text: str) -> str:
    """Return `text` with each timing, statistic and time stamp replaced by the placeholder character `GAP`.

    >>> cut_measurements("2 solutions in 0.01 s").replace(GAP, "_")
    '2 solutions in _'
    """
    return _MEASUREMENTS.sub(GAP, text)


def cut_banner_numbers(text: str) -> str:
    """Return `text` with each version, date and name that contains digits replaced by the placeholder character `GAP`.

    >>> cut_banner_numbers("GAP 4.12 on amd64; ways: 9.0").replace(GAP, "_")
    '_ on _; ways: 9.0'
    """
    return _BANNER_NUMBERS.sub(GAP, text)


def claims_in_words(text: str) -> bool:
    """Return whether `text` may state an answer without using digits, as `three solutions` and `nan` do."""
    return bool(_CLAIM_IN_WORDS.search(text))


def _may_reorder_columns(text: str, query: Query) -> bool:
    """Return whether the output line `text` may announce that solutions are printed in an unusual order.

    One case is a line that mentions one-letter unknowns out of order, such as `z, then y, then x`. Longer names such as
    `x1` are not looked for. The other case is a line that consists of p, q and l in another order, such as `l q p`.
    """
    header = _COEFFICIENTS_HEADER.fullmatch(text)
    if header and "".join(header.groups()) != "pql":
        return True
    mentioned = dict.fromkeys(re.findall(r"(?<![a-z])[a-z](?![a-z])", text.lower()))
    names = [name.lower() for name in query.unknowns] or list("xyz"[: query.instance.k])
    as_mentioned = [name for name in mentioned if name in names]
    return len(as_mentioned) == len(names) and as_mentioned != names


def is_prose(text: str, query: Query) -> bool:
    """Return whether `text` is safe to ignore, because it cannot state a value, a count or an order of columns.

    For example, `Starting GAP 4.12` is safe to ignore, but `Rejected 7` and `three solutions` are not. The caller must
    already have removed measurements and repetitions of the instance from the text.
    """
    rest = cut_banner_numbers(text)
    if any(map(str.isnumeric, rest)) or claims_in_words(rest):
        return False
    gives_a_value = re.search(rf"(?i){query.name_pattern}[\"']?\s*(?:=|:|->)\s*[^\s{GAP}]", rest)
    return not gives_a_value and not _may_reorder_columns(rest, query)
