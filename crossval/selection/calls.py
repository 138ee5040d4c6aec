"""Work out how to call a user's solver function on an instance.

The call is either inferred from the function's signature, or written by the user, as in `--plugin 'mine.py:change(n,
coefficients)'`.
"""

import ast
import builtins
import inspect
import re
import shlex
from collections.abc import Callable, Collection
from functools import cache, partial
from typing import Any, NamedTuple

from solvers.instance import InputError, Instance, value_names
from solvers.interface import THREE_ONLY, require

PLUGIN_SYNTAX = "a plug-in is written FILE.py:FUNCTION or 'FILE.py:f(coefficients, n)'"
_COEFFICIENTS = r"coe?f\w*s|gen\w*"  # coeffs, generators
_COINS = r"coins?_?(?:list|values)|coins|denom\w*"  # coin_list, denominations
_ANY_LIST = r"arr(?:ay)?|nums|weights|values|parts"
_LIST = re.compile(f"{_COEFFICIENTS}|{_COINS}|{_ANY_LIST}", re.IGNORECASE)
"""Matches the parameter names that suggest a list of coefficients, such as `coins`, `coeffs` or `nums`."""
_AMOUNT = re.compile(r"(?i)amount|target|total|sum|rhs|value|money|change|cents")
_THREE = {"p": "p", "q": "q", "l": "l", "r": "l", "a": "p", "b": "q", "c": "l", "a1": "p", "a2": "q", "a3": "l"}
"""Maps the usual parameter names for three coefficients, such as a, b and c, to the paper's letters p, q and l."""
_INSTANCE_NAMES = {"p": 1, "q": 1, "l": 1, "n": 0, "k": 3, "coefficients": [1, 1, 1]}
"""The variables that describe the instance in a user's call expression, such as `change(n, coefficients)`.

`k` is the number of coefficients. Each name maps to an example value, which is used while the expression is checked.
"""


def _signature(function: Any) -> inspect.Signature:
    """Return the signature of `function`, or a signature that accepts any arguments if it cannot be inspected."""
    try:
        return inspect.signature(function)
    except (TypeError, ValueError):  # some compiled functions have none
        return inspect.signature(lambda *args, **kwargs: None)


def _accepts(function: Any, arguments: int, keywords: Collection[str] = ()) -> bool:
    """Return whether `function` can be called with `arguments` positional arguments and the given `keywords`.

    Also return True if the function's signature cannot be inspected.
    """
    try:
        _signature(function).bind(*range(arguments), **dict.fromkeys(keywords))
    except TypeError:
        return False
    return True


def _required(function: Any) -> dict[str, inspect.Parameter]:
    """Return the parameters of `function` that have no default value, keyed by name, without `*args` and `**kwargs`."""
    gathering = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    return {
        name: parameter
        for name, parameter in _signature(function).parameters.items()
        if parameter.default is parameter.empty and parameter.kind not in gathering
    }


def _meanings(names: list[str]) -> list[str]:
    """Guess what to pass for each parameter of a user's function, from the parameter names `names`.

    For example, ["coins", "m", "amount"] gives ["coefficients", "len(coefficients)", "n"]. crossval uses the guesses to
    tell `f(coins, n)` from `f(n, coins)`, to refuse `f(n, a, b, c)`, and to suggest a call in an error message.

    >>> _meanings(["coins", "m", "total"]), _meanings(["n", "c", "b", "a"])
    (['coefficients', 'len(coefficients)', 'n'], ['n', 'l', 'q', 'p'])
    """
    # n is a parameter that is named like an amount, or else one named n, or else the last.
    amount, *_ = [*filter(_AMOUNT.fullmatch, names), *(name for name in names if name in ("n", "N")), names[-1]]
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


def _takes_separate_numbers(function: Any, k: int) -> bool:
    """Return whether `function` should be called as `function(a1, …, ak, n)`, with `k` separate coefficients.

    The function must accept k + 1 arguments, as `f(a, b, c, n)` does for k = 3. Two kinds of signature are refused for
    their names: one that wants a list, such as `f(coins, m, n)`, and one that wants n earlier, such as `f(n, a, b, c)`.
    """
    names = list(_required(function))
    # A misplaced n is noticed only among four parameters whose last is in `_THREE`, so `f(n, x, y, z)` is accepted.
    ends_in_a_coefficient = len(names) == 4 and _meanings(names)[-1] != "n" and names[-1].lower() in _THREE
    return _accepts(function, k + 1) and not ends_in_a_coefficient and not any(map(_LIST.fullmatch, names))


def _cannot_call(function: Any, written: str, file: str, problem: str) -> InputError:
    """Return the `InputError` to raise for a user's function that crossval cannot call.

    The message states `problem`, and suggests a `--plugin` value that fits the function's parameter names. `written` is
    the function's name as the user wrote it, and `file` is its source file.
    """
    required = _required(function)
    names = list(required)
    if names and names[0] == "self":
        class_name, _, method = written.rpartition(".")
        names, written = names[1:], f"{class_name}().{method}"
    arguments = _meanings(names) if names else ["coefficients", "n"]
    for position, name in enumerate(names):
        if required[name].kind is inspect.Parameter.KEYWORD_ONLY:
            arguments[position] = f"{name}={arguments[position]}"
    plugin = f"{file}:{written}({', '.join(arguments)})"
    advice = f"if these are the right arguments, give --plugin {shlex.quote(plugin)}"
    if any(argument.endswith("coefficients") for argument in arguments):
        advice += "; to test a solver with other numbers of coins, use `crossval run --variables K`"
    return InputError(f"{written}({', '.join(names)}) {problem}; {advice}")


class Caller(NamedTuple):
    call: Callable[[Instance], Any]
    gets_coefficients: bool = True
    """Whether the coefficients are passed to the user's function.

    It is False for a function that takes only n, because such a function has its coefficients built in.
    """


def _main_call(text: str) -> ast.Call | None:
    """Return the syntax node for the call of the user's own function in the Python expression `text`.

    For example, the result for `len(solve(p, q, l, n))` is the call of `solve`. Return None if no call in `text` has
    arguments.
    """
    try:
        tree = ast.parse(text, mode="eval")
    except (SyntaxError, ValueError):
        raise InputError(f"{PLUGIN_SYNTAX}, not {text!r}") from None
    with_arguments = [node for node in ast.walk(tree) if isinstance(node, ast.Call) and (node.args or node.keywords)]
    # A built-in such as `len` usually just wraps the user's function, so any other call is preferred.
    for call in with_arguments:
        if not hasattr(builtins, ast.unparse(call.func)):
            return call
    return with_arguments[0] if with_arguments else None


def _called(text: str) -> str:
    """Return the part of the call expression `text` that evaluates to the user's function.

    For example, the result for "Solution().change(n, coefficients)" is "Solution().change".
    """
    call = _main_call(text)
    return ast.unparse(call.func) if call else text.removesuffix("()")


def called_name(text: str) -> str:
    """Return the name of the user's function in the call expression `text`.

    >>> called_name("Solution().change(n, coefficients)"), called_name("len(solve(p, q, l, n))")
    ('change', 'solve')
    """
    return _called(text).rpartition(".")[2]


def file_of(function: Any) -> str:
    """Return the path of the source file of `function`, or the placeholder "FILE.py" if it has no Python code."""
    code = getattr(function, "__code__", None)
    return "FILE.py" if code is None else str(code.co_filename)


def from_function(function: Any, name: str, file: str, variables: Collection[int], as_list: bool = True) -> Caller:
    """Return a `Caller` that passes an instance to `function` in the way that its signature suggests.

    The function may be `f(a1, …, ak, n)` or `f(n)`. If `as_list` is true, it may also take n and a list of
    coefficients, in either order. Raise `InputError` if no form fits.

    `variables` lists how many coefficients the instances may have. `name` and `file` are for error messages.
    """
    if not callable(function):
        raise InputError(f"{name} is not a function")
    names = list(_required(function))
    has_two_parameters = len(names) == 2 and _accepts(function, 2)
    # With three variables, two parameters of other names may be a mistake for (p, q, l, n).
    if as_list and has_two_parameters and (set(variables) != {3} or any(map(_LIST.fullmatch, names))):
        if _meanings(names)[0] == "n":
            return Caller(lambda instance: function(instance.n, list(instance.coefficients)))
        return Caller(lambda instance: function(list(instance.coefficients), instance.n))
    has_one_parameter = len(names) == 1 and _accepts(function, 1) and not _accepts(function, 3)
    if has_one_parameter and (names[0] in ("n", "N") or _AMOUNT.fullmatch(names[0])):
        return Caller(lambda instance: function(instance.n), gets_coefficients=False)
    fits = cache(partial(_takes_separate_numbers, function))
    if not any(map(fits, variables)):
        if fits(3):
            raise InputError(f"{name}({', '.join(names)}) takes three coefficients, but no instance has three")
        raise _cannot_call(function, name, file, f"does not take ({', '.join(value_names(min(variables)))})")

    def call(instance: Instance) -> Any:
        require(fits(instance.k), f"it does not take {instance.k} variables")
        return function(*instance)

    return Caller(call)


def _free_names(text: str) -> set[str]:
    """Return the variable names that the Python expression `text` reads but does not assign."""
    nodes = [node for node in ast.walk(ast.parse(text, mode="eval")) if isinstance(node, ast.Name)]
    bound = {node.id for node in nodes if isinstance(node.ctx, ast.Store)}
    return {node.id for node in nodes} - bound


def _arguments_fit(function: Any, call: ast.Call) -> bool:
    if not callable(function):
        return False
    has_star = any(isinstance(argument, ast.Starred) for argument in call.args)
    keywords = [keyword.arg for keyword in call.keywords if keyword.arg is not None]
    if has_star or len(keywords) < len(call.keywords):
        return True  # with * or **, the number of arguments is known only when the call runs
    return _accepts(function, len(call.args), keywords)


def from_call(text: str, space: dict[str, Any], file: str, variables: Collection[int]) -> Caller:
    """Return a `Caller` that evaluates the user's call expression `text`, such as "change(n, coefficients)".

    The expression may use p, q, l, n, k and `coefficients`, and any name in `space`, which is the global namespace of
    the user's file. Raise `InputError` if the expression uses an unknown name, does not pass the instance, or does not
    fit the function's signature.
    """
    used = _free_names(text)
    if unknown := used - {*_INSTANCE_NAMES, *space, *vars(builtins)}:
        raise InputError(f"{file} has no {min(unknown)!r}; a call may use its names, and p, q, l, n and coefficients")
    main, called = _main_call(text), _called(text)
    function = eval(called, space | _INSTANCE_NAMES)

    of_three = used & {"p", "q", "l"}
    gets_coefficients = "coefficients" in used or len(of_three) == 3
    if main is None or "n" not in used or (of_three and not gets_coefficients):
        raise _cannot_call(function, called, file, "must be called with n, and with `coefficients` or p, q and l")
    if not _arguments_fit(function, main):
        raise _cannot_call(function, called, file, f"cannot be called as {ast.unparse(main)}")
    if of_three and 3 not in variables:
        raise InputError(f"{text} uses p, q or l, so {THREE_ONLY}; write it with `coefficients`")
    compiled = eval(compile(f"lambda {', '.join(_INSTANCE_NAMES)}: ({text}\n)", "<call>", "eval"), space)

    def call(instance: Instance) -> Any:
        require(instance.k == 3 or not of_three, THREE_ONLY)
        p, q, l = instance.triple if of_three else (0, 0, 0)
        return compiled(p, q, l, instance.n, instance.k, list(instance.coefficients))

    return Caller(call, gets_coefficients)


def _refuse_a_method(space: dict[str, Any], name: str, file: str, variables: Collection[int]) -> None:
    """Raise `InputError` if the user gave a method or a class as `name`, where a plain function is needed.

    The message suggests a call such as `Solution().change(coefficients, n)`. `space` is the global namespace of the
    user's file.
    """
    for class_name, found in space.items():
        is_users_class = inspect.isclass(found) and found.__module__ == space["__name__"]
        # A class whose constructor takes the coefficients and n can be called like a function, so it is accepted.
        if not is_users_class or _accepts(found, min(variables) + 1):
            continue
        for method in vars(found):
            # A class is refused only if it has a public method that the message can suggest.
            is_meant = method == name or (class_name == name and not method.startswith("_"))
            if is_meant and callable(getattr(found, method)):
                raise _cannot_call(getattr(found, method), f"{class_name}.{method}", file, "is a method")


def from_module(space: dict[str, Any], name: str, file: str, variables: Collection[int]) -> Caller:
    """Return the `Caller` for a plug-in that the user gave as `FILE.py:FUNCTION`, without a call expression.

    `space` is the global namespace of the file, and `name` is the name of the function.
    """
    if name not in space or inspect.isclass(space[name]):
        _refuse_a_method(space, name, file, variables)
    if name not in space:
        raise InputError(f"{file} has no function {name}")
    return from_function(space[name], name, file, variables, as_list=False)
