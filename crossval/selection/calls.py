"""How a user's function is called: with the instance's numbers in a row, or by a call that the user wrote."""

import ast
import builtins
import inspect
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from crossval.selection.parameters import (
    accepts,
    meanings,
    misfit,
    required_names,
    takes_in_a_row,
    takes_list,
    takes_n_alone,
)
from solvers.instance import InputError, Instance, value_names
from solvers.interface import THREE_ONLY, require

_INSTANCE_NAMES = ("p", "q", "l", "n", "k", "coefficients")
"""The names that a written call may use for the instance."""
_EXAMPLE = {"p": 1, "q": 1, "l": 1, "n": 0, "k": 3, "coefficients": [1, 1, 1]}


class Caller(NamedTuple):
    call: Callable[[Instance], Any]
    gets_coefficients: bool = True
    """False for a function of n alone, whose coins are fixed."""


def _main_call(text: str) -> ast.Call | None:
    """The call of the user's own function, inside any `len` or `list`."""
    try:
        tree = ast.parse(text, mode="eval")
    except (SyntaxError, ValueError):
        raise InputError(
            f"a plug-in is written FILE.py:FUNCTION or 'FILE.py:f(coefficients, n)', not {text!r}"
        ) from None
    with_arguments = [node for node in ast.walk(tree) if isinstance(node, ast.Call) and (node.args or node.keywords)]
    for call in with_arguments:
        if not hasattr(builtins, ast.unparse(call.func)):
            return call
    return with_arguments[0] if with_arguments else None


def _called(text: str) -> str:
    """The expression that gives the user's function, such as `Solution().change`."""
    call = _main_call(text)
    return ast.unparse(call.func) if call else text.removesuffix("()")


def called_name(text: str) -> str:
    """The name of the user's function in a written call.

    >>> called_name("Solution().change(n, coefficients)"), called_name("len(solve(p, q, l, n))")
    ('change', 'solve')
    """
    return _called(text).rpartition(".")[2]


def file_of(function: Any) -> str:
    """The file that defines it, for a message; a placeholder if it is compiled."""
    code = getattr(function, "__code__", None)
    return "FILE.py" if code is None else str(code.co_filename)


def _with_a_list(function: Any) -> Caller:
    if meanings(required_names(function))[0] == "n":
        return Caller(lambda instance: function(instance.n, list(instance.coefficients)))
    return Caller(lambda instance: function(list(instance.coefficients), instance.n))


def from_function(function: Any, name: str, file: str, variables: Collection[int], as_list: bool = True) -> Caller:
    """The caller that fits a function's parameters. With `as_list`, two of them get the coefficients and n."""
    if not callable(function):
        raise InputError(f"{name} is not a function")
    has_two_parameters = len(required_names(function)) == 2 and accepts(function, 2)
    # With three variables, two parameters of other names may be a mistake for (p, q, l, n).
    if as_list and has_two_parameters and (set(variables) != {3} or takes_list(function)):
        return _with_a_list(function)
    if takes_n_alone(function):
        return Caller(lambda instance: function(instance.n), gets_coefficients=False)
    if not any(takes_in_a_row(function, k) for k in variables):
        raise misfit(function, name, file, f"does not take ({', '.join(value_names(min(variables)))})")

    fits: dict[int, bool] = {}

    def call(instance: Instance) -> Any:
        if instance.k not in fits:
            fits[instance.k] = takes_in_a_row(function, instance.k)
        require(fits[instance.k], f"it does not take {instance.k} variables")
        return function(*instance)

    return Caller(call)


def _free_names(text: str) -> set[str]:
    """The names that an expression reads and does not bind itself."""
    nodes = [node for node in ast.walk(ast.parse(text, mode="eval")) if isinstance(node, ast.Name)]
    bound = {node.id for node in nodes if isinstance(node.ctx, ast.Store)}
    return {node.id for node in nodes} - bound


def _arguments_fit(function: Any, call: ast.Call) -> bool:
    if not callable(function):
        return False
    has_star = any(isinstance(argument, ast.Starred) for argument in call.args)
    keywords = [keyword.arg for keyword in call.keywords if keyword.arg is not None]
    if has_star or len(keywords) < len(call.keywords):
        return True  # how many arguments there are shows only when it is called
    return accepts(function, len(call.args), keywords)


def from_call(text: str, space: dict[str, Any], file: str, variables: Collection[int]) -> Caller:
    """A call over p, q, l, n and `coefficients`, evaluated among the names of the user's file."""
    used = _free_names(text)
    if unknown := used - {*_INSTANCE_NAMES, *space, *vars(builtins)}:
        raise InputError(f"{file} has no {min(unknown)!r}; a call may use its names, and p, q, l, n and coefficients")
    main, called = _main_call(text), _called(text)
    function = eval(called, space | _EXAMPLE)

    of_three = used & {"p", "q", "l"}
    gets_coefficients = "coefficients" in used or len(of_three) == 3
    if main is None or "n" not in used or (of_three and not gets_coefficients):
        raise misfit(function, called, file, "must be called with n, and with `coefficients` or p, q and l")
    if not _arguments_fit(function, main):
        raise misfit(function, called, file, f"cannot be called as {ast.unparse(main)}")
    if of_three and 3 not in variables:
        raise InputError(f"{text} uses p, q or l, so {THREE_ONLY}; write it with `coefficients`")
    compiled = eval(compile(f"lambda {', '.join(_INSTANCE_NAMES)}: ({text}\n)", "<call>", "eval"), space)

    def call(instance: Instance) -> Any:
        require(instance.k == 3 or not of_three, THREE_ONLY)
        p, q, l = instance.triple if of_three else (0, 0, 0)
        return compiled(p, q, l, instance.n, instance.k, list(instance.coefficients))

    return Caller(call, gets_coefficients)


def _refuse_a_method(space: dict[str, Any], name: str, file: str, variables: Collection[int]) -> None:
    """If `name` is a method, or a class with one, suggest the call that would reach it."""
    for class_name, found in space.items():
        is_users_class = inspect.isclass(found) and found.__module__ == space["__name__"]
        if not is_users_class or accepts(found, min(variables) + 1):
            continue
        for method in vars(found):
            is_meant = method == name or (class_name == name and not method.startswith("_"))
            if is_meant and callable(getattr(found, method)):
                raise misfit(getattr(found, method), f"{class_name}.{method}", file, "is a method")


def from_module(space: dict[str, Any], name: str, file: str, variables: Collection[int]) -> Caller:
    """The caller of a plug-in that is written `FILE.py:FUNCTION`. `space` holds the file's names."""
    if name not in space or inspect.isclass(space[name]):
        _refuse_a_method(space, name, file, variables)
    if name not in space:
        raise InputError(f"{file} has no function {name}")
    return from_function(space[name], name, file, variables, as_list=False)
