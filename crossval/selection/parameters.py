"""What a function's parameters, by their number and their names, say about how to call it."""

import inspect
import re
import shlex
from collections.abc import Collection
from typing import Any

from solvers.instance import InputError

_COEFFICIENTS = r"coe?f\w*s|gen\w*"  # coeffs, generators
_COINS = r"coins?_?(?:list|values)|coins|denom\w*"  # coin_list, denominations
_ANY_LIST = r"arr(?:ay)?|nums|weights|values|parts"
_LIST = re.compile(f"{_COEFFICIENTS}|{_COINS}|{_ANY_LIST}", re.IGNORECASE)
"""A name for the list of coefficients."""
_AMOUNT = re.compile(r"(?i)amount|target|total|sum|rhs|value|money|change|cents")
_THREE = {"p": "p", "q": "q", "l": "l", "r": "l", "a": "p", "b": "q", "c": "l", "a1": "p", "a2": "q", "a3": "l"}
"""The usual names of three coefficients, and the paper's letter for each."""


def _signature(function: Any) -> inspect.Signature | None:
    try:
        return inspect.signature(function)
    except (TypeError, ValueError):  # some compiled functions have none
        return None


def accepts(function: Any, arguments: int, keywords: Collection[str] = ()) -> bool:
    """Whether so many arguments and these keywords fit. True also where that cannot be told."""
    signature = _signature(function)
    if signature is None:
        return True
    try:
        signature.bind(*range(arguments), **dict.fromkeys(keywords))
    except TypeError:
        return False
    return True


def _required(function: Any) -> list[inspect.Parameter]:
    signature = _signature(function)
    if signature is None:
        return []
    gathering = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    return [
        parameter
        for parameter in signature.parameters.values()
        if parameter.default is parameter.empty and parameter.kind not in gathering
    ]


def required_names(function: Any) -> list[str]:
    return [parameter.name for parameter in _required(function)]


def _amount_among(names: list[str]) -> str:
    """The parameter that seems to be n: one named like an amount, else one named n, else the last."""
    candidates = [name for name in names if _AMOUNT.fullmatch(name)]
    candidates += [name for name in names if name in ("n", "N")]
    return candidates[0] if candidates else names[-1]


def meanings(names: list[str]) -> list[str]:
    """What each parameter seems to want. This is only ever suggested, or used to order two parameters.

    >>> meanings(["coins", "m", "total"]), meanings(["n", "c", "b", "a"])
    (['coefficients', 'len(coefficients)', 'n'], ['n', 'l', 'q', 'p'])
    """
    amount = _amount_among(names)
    others = [name for name in names if name != amount]
    lists = [name for name in others if _LIST.fullmatch(name)]
    if len(others) == 3 and not lists:
        letters = [_THREE.get(name.lower(), "") for name in others]
        if set(letters) != {"p", "q", "l"}:
            letters = ["p", "q", "l"]
        meant = dict(zip(others, letters, strict=True))
    else:
        meant = dict.fromkeys(others, "len(coefficients)")
        if others:
            meant[lists[0] if lists else others[0]] = "coefficients"
    return [meant.get(name, "n") for name in names]


def takes_list(function: Any) -> bool:
    """Whether a parameter is named like the list of coefficients."""
    return any(_LIST.fullmatch(name) for name in required_names(function))


def takes_n_alone(function: Any) -> bool:
    """Whether it has one parameter, named like an amount, and no room for coefficients."""
    names = required_names(function)
    if len(names) != 1 or not accepts(function, 1) or accepts(function, 3):
        return False
    return names[0] in ("n", "N") or _AMOUNT.fullmatch(names[0]) is not None


def takes_in_a_row(function: Any, k: int) -> bool:
    """Whether k coefficients and then n fit, in number and by the parameters' names."""
    names = required_names(function)
    ends_in_a_coefficient = len(names) == 4 and meanings(names)[-1] != "n" and names[-1].lower() in _THREE
    return accepts(function, k + 1) and not ends_in_a_coefficient and not takes_list(function)


def _suggested_arguments(required: list[inspect.Parameter]) -> list[str]:
    if not required:
        return ["coefficients", "n"]
    arguments = []
    for parameter, meaning in zip(required, meanings([parameter.name for parameter in required]), strict=True):
        is_keyword = parameter.kind is parameter.KEYWORD_ONLY
        arguments.append(f"{parameter.name}={meaning}" if is_keyword else meaning)
    return arguments


def misfit(function: Any, written: str, file: str, problem: str) -> InputError:
    """The refusal of a function, with the `--plugin` that would call it as its parameters suggest."""
    required = _required(function)
    if required and required[0].name == "self":
        class_name, _, method = written.rpartition(".")
        required, written = required[1:], f"{class_name}().{method}"
    arguments = _suggested_arguments(required)
    plugin = f"{file}:{written}({', '.join(arguments)})"
    advice = f"if this is what it takes, give --plugin {shlex.quote(plugin)}"
    if any(argument.endswith("coefficients") for argument in arguments):
        advice += "; to test it with other numbers of coins, add --variables K"
    return InputError(f"{written}({', '.join(parameter.name for parameter in required)}) {problem}; {advice}")
