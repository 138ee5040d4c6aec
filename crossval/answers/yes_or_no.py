"""The words with which a solver says that there is a solution, that there is none, or that it has failed."""

import re

_FLAGS = re.IGNORECASE | re.VERBOSE

_YES = r"(?:yes|true|\#t|possible|solvable|feasible|sat|satisfiable)"
_NO = r"(?:no|false|\#f|impossible|unsolvable|infeasible|unsat|unsatisfiable)"
_NO_VALUE = r"(?:none|null|nil|nothing|[-+]?(?:inf|infinity|oo|∞))"
"""What a program has in place of a number or a solution. Where a count or a list is due, it is a slip."""

_TO_PAY = r"""\ to\ (?:make|pay|represent|express|write|form|reach|get|obtain|buy|purchase|order|give|change|sum|add
    |build|create|produce|dispense|withdraw|fill|achieve|solve|find\ \w+\ (?:solution|way|combination))"""
"""What is impossible where there is no solution. That it is impossible to decide, or to allocate, is a failure."""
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
    """Whether it has a word such as `error`, `crash` or `timeout`.

    >>> reports_failure("Solver crashed"), reports_failure("Ways, with the default coins")
    (True, False)
    """
    return bool(_FAILURE.search(text))


def reports_trouble(text: str) -> bool:
    """Whether it reports a failure, or has a word such as `limit` or `stopped`, which may."""
    return reports_failure(text) or bool(_TROUBLE.search(text))


def may_give_up(text: str) -> bool:
    """Whether it may say that the answer was not found, rather than that there is none."""
    return reports_trouble(text) or bool(re.search(r"could ?n[o']t", text, re.IGNORECASE))


def negates(text: str) -> bool:
    """Whether it has a "not", other than in an aside such as `(order does not matter)`."""
    return bool(_NEGATION.search(re.sub(r"\([^()]*+\)", " ", text)))


def mentions_yes_or_no(text: str, list_is_due: bool) -> bool:
    """Whether a word in it could be the real answer, or could deny the number beside it."""
    words = "false" if list_is_due else rf"yes|true|{_NO}(?!\.?\ of\b)|{_NO_VALUE}"
    return bool(re.search(rf"\b(?:{words})\b", text, _FLAGS))


def _says_no_solution(text: str) -> bool:
    claim = _NO_SOLUTION.search(text)
    if claim is None or _NO_SOLUTION_YET.search(text):
        return False
    gives_another_cause = negates(text[: claim.start()])  # Could not open the file: no solution
    return not gives_another_cause and not reports_trouble(_NO_SOLUTION.sub(" ", text))


def word_says(text: str) -> bool | None:
    """The yes or no of a value that stands for a whole answer. None if it is neither.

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
    """Whether a yes or a no after these words would mean its opposite."""
    has_negative_word = re.search(rf"\b(?:{_NO}|cannot)\b(?!\.?\ of\b|,)", label, _FLAGS)
    return has_negative_word is not None or negates(label)


def sentence_says(text: str, list_is_due: bool) -> bool | None:
    """The yes or no of a line of words. None if it is neither.

    Where a list or a count is due, a line such as `sorted: no` is more likely about something else.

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
    if list_is_due:
        return False if re.fullmatch(rf"{_NO}[.!]*", text.strip(), _FLAGS) else None
    if reports_trouble(text) or _NO_SOLUTION_YET.search(text):
        return None
    if len(said) != 1 or (said == {True} and negates(text)):
        return None
    return said.pop()
