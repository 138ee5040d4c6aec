"""How a user's function is called: with the instance's numbers in a row, or by a call that the user wrote."""

import ast
import builtins
import inspect
import re
import shlex
from collections.abc import Callable, Collection
from typing import Any

from solvers.instance import InputError, Instance, value_names
from solvers.interface import THREE_ONLY, require

__all__ = ["Caller", "called_name", "from_call", "from_function", "from_module"]

Caller = Callable[[Instance], Any]

_PLACES = ("p", "q", "l", "n", "k", "coefficients")
_LIST = re.compile(r"(?i)coe?f\w*s|coins?_?(?:list|values)|coins|denom\w*|arr(?:ay)?|nums|weights|values|gen\w*|parts")
_AMOUNT = re.compile(r"(?i)amount|target|total|sum|rhs|value|money|change|cents")
_THREE = {"p": "p", "q": "q", "l": "l", "r": "l", "a": "p", "b": "q", "c": "l", "a1": "p", "a2": "q", "a3": "l"}


def _main_call(text: str) -> ast.Call | None:
    """The call of the user's own function, inside any `len` or `list`."""
    try:
        calls = [node for node in ast.walk(ast.parse(text, mode="eval")) if isinstance(node, ast.Call)]
    except (SyntaxError, ValueError):
        raise InputError(
            f"a plug-in is written FILE.py:FUNCTION or 'FILE.py:f(coefficients, n)', not {text!r}"
        ) from None
    calls = [call for call in calls if call.args or call.keywords]
    return next((call for call in calls if not hasattr(builtins, ast.unparse(call.func))), calls[0] if calls else None)


def called_name(text: str) -> str:
    """
    >>> called_name("Solution().change(n, coefficients)"), called_name("len(solve(p, q, l, n))")
    ('change', 'solve')
    """
    call = _main_call(text)
    return (ast.unparse(call.func) if call else text.removesuffix("()")).rpartition(".")[2]


def _signature(function: Any) -> inspect.Signature | None:
    try:
        return inspect.signature(function)
    except (TypeError, ValueError):  # some compiled functions have none
        return None


def _binds(function: Any, arguments: int, keywords: Collection[str] = ()) -> bool:
    try:
        signature = _signature(function)
        return signature is None or signature.bind(*range(arguments), **dict.fromkeys(keywords)) is not None
    except TypeError:
        return False


def _required(function: Any) -> list[inspect.Parameter]:
    parameters = signature.parameters.values() if (signature := _signature(function)) else ()
    return [p for p in parameters if p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]


def _meanings(names: list[str]) -> list[str]:
    """What the parameters' names suggest that each wants. This is only ever offered, or used for two parameters."""
    amounts = [name for name in names if _AMOUNT.fullmatch(name)] or [name for name in names if name in ("n", "N")]
    amount = (amounts or names[-1:] or [""])[0]
    others = [name for name in names if name != amount]
    if len(others) == 3 and not any(map(_LIST.fullmatch, others)):
        known = [_THREE.get(name.lower(), "") for name in others]
        meant = dict(zip(others, known if sorted(known) == ["l", "p", "q"] else "pql", strict=True))
    else:
        listed = next(filter(_LIST.fullmatch, others), others[0] if others else "")
        meant = {name: "coefficients" if name == listed else "len(coefficients)" for name in others}
    return [meant.get(name, "n") for name in names]


def _misfit(function: Any, written: str, file: str, problem: str) -> InputError:
    required = _required(function)
    if required and required[0].name == "self":
        required, written = required[1:], "{}().{}".format(*written.rpartition(".")[::2])
    meant = _meanings([p.name for p in required]) if len(required) > 1 else ["coefficients", "n"]
    named = [f"{p.name}=" * (p.kind is p.KEYWORD_ONLY) for p in required] if len(required) > 1 else ["", ""]
    call = f"{written}({', '.join(map(str.__add__, named, meant))})"
    advice = f"if this is what it takes, give --plugin {shlex.quote(f'{file}:{call}')}"
    if "coefficients" in meant:
        advice += "; to test it with other numbers of coins, add --variables K"
    return InputError(f"{written}({', '.join(p.name for p in required)}) {problem}; {advice}")


def _in_a_row(function: Any, k: int) -> bool:
    """Whether the coefficients and then n fit, in number and by the parameters' names."""
    names = [p.name for p in _required(function)]
    n_elsewhere = len(names) == 4 and _meanings(names)[-1] != "n" and names[-1].lower() in _THREE
    return _binds(function, k + 1) and not n_elsewhere and not any(map(_LIST.fullmatch, names))


def from_function(function: Any, name: str, file: str, variables: Collection[int], as_list: bool = True) -> Caller:
    """With `as_list`, and other than three variables, a function of two parameters gets a list and n."""
    if not callable(function):
        raise InputError(f"{name} is not a function")
    names = [p.name for p in _required(function)]
    if as_list and len(names) == 2 and set(variables) != {3} and _binds(function, 2):
        order = -1 if _meanings(names)[0] == "n" else 1
        return lambda instance: function(*[list(instance.coefficients), instance.n][::order])
    fitting = {k for k in range(2, 17) if _in_a_row(function, k)}
    if not fitting.intersection(variables):
        raise _misfit(function, name, file, f"does not take ({', '.join(value_names(min(variables)))})")

    def call(instance: Instance) -> Any:
        require(instance.k in fitting, f"it does not take {instance.k} variables")
        return function(*instance)

    return call


def from_call(text: str, space: dict[str, Any], file: str, variables: Collection[int]) -> Caller:
    """A call over p, q, l, n and `coefficients`, evaluated among the names of the user's file."""
    nodes = [node for node in ast.walk(ast.parse(text, mode="eval")) if isinstance(node, ast.Name)]
    used = {node.id for node in nodes} - {node.id for node in nodes if isinstance(node.ctx, ast.Store)}
    main = _main_call(text)
    head = ast.unparse(main.func) if main else text.removesuffix("()")
    if unknown := used - {*_PLACES, *space, *vars(builtins)}:
        raise InputError(f"{file} has no {min(unknown)!r}; a call may use its names, and p, q, l, n and coefficients")
    values = {"p": 1, "q": 1, "l": 1, "n": 0, "k": 3, "coefficients": [1, 1, 1]}
    function = eval(head, space | values)
    if main is None or "n" not in used or not ("coefficients" in used or used >= set("pql")):
        raise _misfit(function, head, file, "must be called with n, and with `coefficients` or p, q and l")
    spread = any(isinstance(a, ast.Starred) for a in main.args) or any(word.arg is None for word in main.keywords)
    if not callable(function) or not (spread or _binds(function, len(main.args), [str(w.arg) for w in main.keywords])):
        raise _misfit(function, head, file, f"cannot be called as {ast.unparse(main)}")
    three_only = bool(used.intersection("pql"))
    if three_only and 3 not in variables:
        raise InputError(f"{text} uses p, q or l, so {THREE_ONLY}; write it with `coefficients`")
    compiled = eval(compile(f"lambda {', '.join(_PLACES)}: ({text}\n)", "<call>", "eval"), space)

    def call(instance: Instance) -> Any:
        require(instance.k == 3 or not three_only, THREE_ONLY)
        return compiled(*(instance.triple if three_only else (0, 0, 0)), instance.n, instance.k, list(instance[:-1]))

    return call


def from_module(space: dict[str, Any], name: str, file: str, variables: Collection[int]) -> Caller:
    """`FILE.py:FUNCTION`. The name of a method is refused, with the call that would reach it."""
    if name in space and not inspect.isclass(space[name]):
        return from_function(space[name], name, file, variables, as_list=False)
    for owner, found in space.items():
        if inspect.isclass(found) and found.__module__ == space["__name__"] and not _binds(found, min(variables) + 1):
            for method in vars(found):
                if (method == name or (owner == name and method[0] != "_")) and callable(getattr(found, method)):
                    raise _misfit(getattr(found, method), f"{owner}.{method}", file, "is a method")
    if name not in space:
        raise InputError(f"{file} has no function {name}")
    return from_function(space[name], name, file, variables, as_list=False)
