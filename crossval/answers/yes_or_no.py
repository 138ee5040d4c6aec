"""Recognize the words by which a solver says that there is a solution, that there is none, or that it has failed."""

import re

_FLAGS = re.IGNORECASE | re.VERBOSE

_YES = r"(?:yes|true|\#t|possible|solvable|feasible|sat|satisfiable)"
_NO = r"(?:no|false|\#f|impossible|unsolvable|infeasible|unsat|unsatisfiable)"
_NO_VALUE = r"(?:none|null|nil|nothing|[-+]?(?:inf|infinity|oo|∞))"
"""A regular expression for the words that a program prints in place of a missing value, such as `None` or `inf`.

These words usually mean "no solution". From a program that should count or list all the solutions, they may instead
reveal a bug. Such a program needs a `--read` template for them to mean "no solution".
"""

_TO_PAY = r"""\ to\ (?:make|pay|represent|express|write|form|reach|get|obtain|buy|purchase|order|give|change|sum|add
    |build|create|produce|dispense|withdraw|fill|achieve|solve|find\ \w+\ (?:solution|way|combination))"""
"""A regular expression for the ending of a phrase such as "impossible to pay", which means "no solution".

It matches " to pay", " to make" and the like. It does not match " to decide" or " to allocate", because "impossible to
decide" reports a failure of the program.
"""
_NO_SOLUTION = re.compile(
    rf"""\bno\ (?!of\b|more\b|other\b|further\b)(?:\w++[ -]){{0,3}}?(?:solution|way|combination)s?\b  # no valid way
      | \b(?:solution|way|combination)s?\ (?:\w++\ )?not\ (?:found|exist)\b                       # way not found
      | \bnot\ (?:possible|solvable|feasible|representable)\b(?:{_TO_PAY}|(?!\ to\b))
      | \b(?:cannot|can't|can\ not)\ be\ (?:represented|made)\b
      | \b(?:impossible|unsolvable|infeasible|unsatisfiable)(?:\W*+$|{_TO_PAY})
    """,
    _FLAGS,
)
_NO_SOLUTION_YET = re.compile(
    r"\b(?:yet|so\ far|within|if|whether|unless|maybe|may|might|computed|attempted|file|table)\b", _FLAGS
)
_FAILURE = re.compile(
    r"error|fail|exception|abort|crash|(?<!de)fault|overflow|exceed|time\w*\ ?out|out\ of\ memory|kill|interrupt",
    _FLAGS,
)
_TROUBLE = re.compile(
    r"""invalid|usage|unsupported|memory|panic|exit\ (?:code|status)
      | \b(?:unknown|too|cannot|can't|unable|stop\w*|skip\w*|limit\w*|incomplete|g[ai]v\w+\ up)\b""",
    _FLAGS,
)
_NEGATION = re.compile(r"\b(?:not|never)\b|n't\b", _FLAGS)


def reports_failure(text: str) -> bool:
    """Return whether `text` contains a word that reports a failure, such as `error`, `crash` or `timeout`.

    >>> reports_failure("Solver crashed"), reports_failure("Ways, with the default coins")
    (True, False)
    """
    return bool(_FAILURE.search(text))


def reports_trouble(text: str) -> bool:
    """Return whether `text` reports a failure, or contains a word that hints at one, such as `limit` or `stopped`."""
    return reports_failure(text) or bool(_TROUBLE.search(text))


def may_give_up(text: str) -> bool:
    """Return whether `text` may mean that the program abandoned its search, as `Could not find a solution` may.

    Such a line must not be taken to mean that no solution exists.
    """
    return reports_trouble(text) or bool(re.search(r"could ?n[o']t", text, re.IGNORECASE))


def negates(text: str) -> bool:
    """Return whether `text` contains "not", "never" or "n't" outside parentheses.

    A negation in parentheses, as in `2 ways (order does not matter)`, is an aside that does not deny the answer.
    """
    return bool(_NEGATION.search(re.sub(r"\([^()]*+\)", " ", text)))


def mentions_yes_or_no(text: str, wants_all: bool) -> bool:
    """Return whether `text` contains a word such as `yes`, `no`, `false` or `None`, which could be the real answer.

    Such a word casts doubt on a number in the same output. If the solver was asked to count or list all the solutions
    (`wants_all`), only `false` is looked for.
    """
    words = "false" if wants_all else rf"yes|true|{_NO}(?!\.?\ of\b)|{_NO_VALUE}"
    return bool(re.search(rf"\b(?:{words})\b", text, _FLAGS))


def _says_no_solution(text: str) -> bool:
    claim = _NO_SOLUTION.search(text)
    if claim is None or _NO_SOLUTION_YET.search(text):
        return False
    gives_another_cause = negates(text[: claim.start()])  # Could not open the file: no solution
    return not gives_another_cause and not reports_trouble(_NO_SOLUTION.sub(" ", text))


def word_says(text: str) -> bool | None:
    """Return True if the whole of `text` means "there is a solution", False if it means "there is none", or else None.

    >>> [word_says(text) for text in ("YES", "Not possible.", "-inf", "-1", "perhaps")]
    [True, False, False, False, None]
    """
    word = text.strip(" \t\r\n.!\"'")
    if re.fullmatch(_YES, word, _FLAGS):
        return True
    if re.fullmatch(f"{_NO}|{_NO_VALUE}|-1", word, _FLAGS) or _says_no_solution(word):
        return False
    return None


def _is_negative(label: str) -> bool:
    """Return whether `label` reverses the meaning of a yes or a no after it, as in `Impossible: false`."""
    has_negative_word = re.search(rf"\b(?:{_NO}|cannot)\b(?!\.?\ of\b|,)", label, _FLAGS)
    return has_negative_word is not None or negates(label)


def sentence_says(text: str, wants_all: bool) -> bool | None:
    """Return True if the line `text` says that there is a solution, False if it says that there is none, or else None.

    `wants_all` is true if the solver was asked to count or list all the solutions. Such a solver does not answer yes or
    no, so a line such as `sorted: no` is probably about something else. Only a clear "no solution" is then recognized.

    >>> sentence_says("There is no way to pay", True), sentence_says("No solution within the time limit", True)
    (False, None)
    >>> sentence_says("Payable: yes", False), sentence_says("Payable: yes", True)
    (True, None)
    """
    opening = re.split(r"[,!]", text)[0]  # Yes, it can be paid
    closing = re.split(r"[:=?>]|\bis\b", text)[-1]  # Payable: yes
    said = {word_says(opening), word_says(closing)} - {None}
    label = text.removesuffix(closing)
    if word_says(closing) is not None and _is_negative(label):  # Impossible: false
        return None
    if _says_no_solution(text):
        return None if True in said else False
    if wants_all:
        return False if re.fullmatch(rf"{_NO}[.!]*", text.strip(), _FLAGS) else None
    if reports_trouble(text) or _NO_SOLUTION_YET.search(text):
        return None
    if len(said) != 1 or (said == {True} and negates(text)):
        return None
    return said.pop()
