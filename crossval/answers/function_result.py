"""Convert the return value of a user's solver function into an `Answer`.

If a solution names the unknowns, as `{"z": 1, "y": 2, "x": 2}` does, then the names decide which value belongs to which
unknown. Otherwise the order of the values decides, even in a named tuple whose fields have other names.
"""

import math
import re
import reprlib
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from itertools import chain, islice
from operator import index
from typing import Any

from crossval.answers.query import Query, in_order
from crossval.answers.statements import Statements, Unreadable
from crossval.answers.yes_or_no import word_says
from crossval.limits import MAX_ANSWER_DIGITS, MAX_LISTED
from crossval.question import ALL, Question
from solvers.instance import Instance, Solution
from solvers.interface import Answer

_TOO_LARGE = 10**MAX_ANSWER_DIGITS
_EXACT_FLOATS = 2**53
_BOOLEANS = ("bool", "bool_", "BooleanTrue", "BooleanFalse")
"""The class names of the Boolean types of Python, NumPy and SymPy."""
_WATCHED = 32
"""The number of solutions, from the start of a function's result, that are checked for mutation.

A generator may yield a list and then change that list. To detect this, these solutions are parsed again after the
generator has finished.
"""
_CHANGED_IN_PLACE = (
    "it changes a solution after it has yielded it, so list() of its answer is wrong; "
    "each was judged as it stood when yielded; yield a copy"
)
_COINS_IN_TEXT = re.compile(r"[0-9]{1,1000}(?:(?:\s*[+,]\s*|\s+)[0-9]{1,1000})*")  # 6+9+20


def _show(value: Any) -> str:
    try:
        return " ".join(reprlib.repr(value).split())
    except Exception:
        return f"a {type(value).__name__}"


def _kind(value: Any) -> str:
    """Return a short description of the type of `value`, which is used to report similar errors together.

    For a list or tuple, the description also names the type of the first element that is not an integer.

    >>> _kind(None), _kind((1, 2)), _kind([1, 2.0, None])
    ('NoneType', 'tuple', 'list with float')
    """
    parts = value if isinstance(value, list | tuple) else ()
    strange = next((f" with {type(part).__name__}" for part in parts if not hasattr(part, "__index__")), "")
    return type(value).__name__ + strange


def _integer(value: Any) -> int:
    """Return `value` as an `int`. Raise `TypeError` if it is not an integer, and `Unreadable` if it is too long.

    Booleans and floats raise `TypeError`. That includes a whole float such as 2.0, because a float may have lost
    digits.
    """
    if isinstance(value, bool):
        raise TypeError
    number = index(value)
    if abs(number) >= _TOO_LARGE:
        raise Unreadable(f"gave an integer of more than {MAX_ANSWER_DIGITS} digits", "too long")
    return int(number)


def _integer_or_none(value: Any) -> int | None:
    with suppress(TypeError):
        return _integer(value)
    return None


def _is_scalar(value: Any) -> bool:
    """Return whether `value` is a single value, such as a number, a string or None, and not a collection or record."""
    if isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0:
        return _field_names(value) is None
    return not (isinstance(value, Iterable) or is_dataclass(value))


def _is_pandas(value: Any, class_name: str) -> bool:
    """Return whether `value` is an instance of the pandas class `class_name`.

    The test does not import pandas, which may not be installed.
    """
    return any(base.__name__ == class_name and base.__module__.startswith("pandas") for base in type(value).__mro__)


def _field_names(item: Any) -> tuple[str, ...] | None:
    """Return the keys or field names of a mapping, named tuple, pandas Series or NumPy record, and otherwise None.

    Keys are converted to strings, because they may be objects such as SymPy symbols.
    """
    if isinstance(item, Mapping):
        return tuple(map(str, item))
    if _is_pandas(item, "Series"):
        return tuple(map(str, item.index))
    record_type = getattr(item, "dtype", None)
    return getattr(item, "_fields", None) or getattr(record_type, "names", None)


def _as_mapping(item: Any) -> Any:
    """Return a dictionary of the fields of `item` if it is a dataclass, and otherwise return `item` unchanged."""
    if is_dataclass(item):
        return {field.name: getattr(item, field.name) for field in fields(item)}
    return item


def _names_each_unknown(value: Any, query: Query) -> bool:
    """Return whether `value` is one solution whose fields name all the unknowns, like `{"x": 2, "y": 2, "z": 1}`.

    The result is False for a NumPy array of records, which has the same field names but contains many solutions.
    """
    is_table = getattr(value, "ndim", 0) > 0 and not _is_pandas(value, "Series")
    return not is_table and query.order_of(_field_names(_as_mapping(value)) or ()) is not None


def _coordinates(item: Any, query: Query) -> Solution:
    """Return `item` as a solution, which is a tuple of one integer for each unknown.

    Raise `TypeError` or `ValueError` if `item` does not consist of exactly that many integers. Raise `Unreadable` for a
    mapping whose keys are not the names of the unknowns.
    """
    k = query.instance.k
    if type(item) in (tuple, list):
        values, order = item, None
    elif isinstance(item, bytes | bytearray | Set):
        raise TypeError
    else:
        item = _as_mapping(item)
        order = query.order_of(_field_names(item) or ())
        if isinstance(item, Mapping):
            if order is None:
                raise Unreadable(f"gave {_show(item)}, whose keys do not name each of the {k} unknowns once", "keys")
            item = item.values()
        values = list(islice(item, k + 1))
    if len(values) != k:
        raise TypeError
    return in_order(list(map(_integer, values)), order)


def _coins(item: Any) -> list[int] | dict[int, int]:
    """Return the coins in `item`, either as a list or as a dictionary from each coin to the number of times it is used.

    For example, `item` may be `[6, 6, 20]`, `"6+6+20"` or `{6: 2, 20: 1}`. Raise `TypeError` or `ValueError` if it has
    none of these forms.
    """
    if isinstance(item, Mapping):
        return {_integer(coin): _integer(times) for coin, times in item.items()}
    if isinstance(item, str) and _COINS_IN_TEXT.fullmatch(item.strip()):
        return [int(digits) for digits in re.findall("[0-9]+", item)]
    if isinstance(item, bytes | bytearray):
        raise TypeError
    coins = list(map(_integer, islice(item, MAX_LISTED + 1)))
    if len(coins) > MAX_LISTED:
        raise Unreadable(f"gave a list of more than {MAX_LISTED:,} coins", "too long")
    return coins


def _misshapen(item: Any, query: Query) -> Unreadable:
    """Return the exception to raise when `item` should have been one solution but has the wrong type or length."""
    integers = "a triple of integers" if query.instance.k == 3 else f"{query.instance.k} integers"
    due = "a list of coins" if query.question.coin_lists else integers
    return Unreadable(f"gave {_show(item)}, which is not {due}", f"gave {_kind(item)}")


def _take_solution(item: Any, stated: Statements) -> None:
    query = stated.query
    try:
        is_coins = query.question.coin_lists and not _names_each_unknown(item, query)
        values = _coins(item) if is_coins else _coordinates(item, query)
    except (TypeError, ValueError):
        raise _misshapen(item, query) from None
    if isinstance(values, tuple):
        stated.add_solution(values)
    else:
        stated.add_coins(values)


def _take_solutions(items: Iterable[Any], stated: Statements) -> None:
    """Record each of `items` in `stated` as a solution, up to the query's limit on the number of solutions.

    Set a warning if one of the first items was mutated after it was recorded. That happens when a generator yields the
    same list object again and again.
    """
    stated.gave_a_list = True
    watched: list[tuple[Any, list[Solution] | None]] = []
    for item in islice(items, stated.query.most):
        _take_solution(item, stated)
        if len(watched) < _WATCHED and not isinstance(item, Iterator):
            watched.append((item, _read_alone(item, stated.query)))
    if any(_read_alone(item, stated.query) != before for item, before in watched):
        stated.warning = _CHANGED_IN_PLACE


def _read_alone(item: Any, query: Query) -> list[Solution] | None:
    """Return a snapshot of the solution `item`, by parsing it into a new list of solutions.

    The caller compares two snapshots to detect that the user's function mutated `item` after yielding it. Return None
    if `item` cannot be parsed, or if it is a tuple, which cannot be mutated.
    """
    if type(item) is tuple:
        return None  # it cannot change
    alone = Statements(query)
    try:
        _take_solution(item, alone)
    except Unreadable:
        return None
    return alone.solutions


def _items(value: Any, query: Query) -> Iterator[Any]:
    """Return an iterator over the elements of the collection `value`, or over its rows if it is a pandas DataFrame.

    Raise `Unreadable` if `value` is a string, bytes, a mapping or not iterable.
    """
    collection: Iterable[Any] = value.itertuples(index=False) if _is_pandas(value, "DataFrame") else value
    if not isinstance(value, str | bytes | Mapping):
        with suppress(TypeError):
            return iter(collection)
    raise _wrong_type(value, query.question)


def _wrong_type(value: Any, question: Question) -> Unreadable:
    due = "neither solutions nor an integer count" if question.kind == "all" else f"not {question}"
    return Unreadable(f"returned {_show(value)}, which is {due}", f"returned {_kind(value)}")


def _take_list_or_count(value: Any, stated: Statements) -> None:
    """Record in `stated` the return value of a function that was asked to count or to list all the solutions."""
    if (count := _integer_or_none(value)) is not None:
        stated.add_number(count)
        return
    if (isinstance(value, Mapping) or _is_pandas(value, "Series")) and _names_each_unknown(value, stated.query):
        value = [value]
    if isinstance(value, list | tuple) and value and all(type(item) is int for item in value):
        raise _wrong_type(value, stated.query.question)
    _take_solutions(_items(value, stated.query), stated)


def _says(value: Any) -> bool | None:
    """Interpret the scalar `value` as a yes or a no: True for "there is a solution", False for "there is none".

    For example, `"YES"` is a yes, while `"impossible"`, None and infinity are each a no. Return None for a value that
    is neither. An integer is neither, because it may be a count or a number of coins.
    """
    if type(value).__name__ in _BOOLEANS:
        return bool(value)
    if isinstance(value, str):
        return word_says(value)
    if value is None or value in (math.inf, -math.inf):
        return False
    return None


def _take_scalar(value: Any, stated: Statements) -> None:
    question = stated.query.question
    says = _says(value)
    if says is not None:
        stated.add_yes_or_no(says)
        stated.gave_infinity |= value in (math.inf, -math.inf)
    elif isinstance(value, str) and question.coin_lists:
        _take_one_solution(value, stated)
    elif isinstance(value, float) and value.is_integer() and question.is_optimum:
        # A dynamic-programming table that is initialized with infinity contains floats. A small float is exact.
        # A large float is accepted only as a sentinel for "no solution".
        if abs(value) >= _EXACT_FLOATS and not stated.query.means_none(int(value)):
            raise Unreadable(f"returned the float {value!r}, which may have lost digits", "returned float")
        stated.add_number(int(value))
    elif (number := _integer_or_none(value)) is not None:
        stated.add_number(number)
    else:
        raise _wrong_type(value, question)


def _take_one_solution(item: Any, stated: Statements) -> None:
    """Record `item` in `stated`, for a function that was asked to return one solution.

    The function may signal "no solution" with a list of -1 or None, such as `[-1, -1, -1]`. An empty `item` usually
    means "no solution" too.
    """
    if len(item) == 0:
        # For n = 0, an empty list of coins is a solution. `add_empty_list` handles that case.
        stated.add_empty_list()
    elif isinstance(item, list) and all(part is None or part == -1 for part in item):
        stated.says_none = True
    else:
        _take_solution(item, stated)


def _take_single_answer(value: Any, stated: Statements) -> None:
    """Record in `stated` the return value of a function that gives a single answer, such as the fewest coins.

    The value may be a scalar, one solution or several solutions. It may also be a pair such as `(5, [2, 2, 1])`, which
    gives a number of coins and a solution.
    """
    query = stated.query
    if _is_scalar(value):
        _take_scalar(value, stated)
    elif _names_each_unknown(value, query):
        _take_solution(value, stated)
    elif isinstance(value, Mapping):
        _take_one_solution(value, stated)
    elif isinstance(value, tuple | list) and _is_pair(value):
        # A None next to another value is only padding. A pair of two Nones means that there is no solution.
        parts = [part for part in value if part is not None]
        for part in parts or value:
            _take_single_answer(part, stated)
    else:
        items = _items(value, query)
        first = list(islice(items, 1))
        if first and (isinstance(first[0], str) or not _is_scalar(first[0])):
            _take_solutions(chain(first, items), stated)
        elif first and isinstance(value, Set) and not query.question.coin_lists:
            raise _misshapen(value, query)
        else:
            longest = MAX_LISTED if query.question.coin_lists else max(query.instance.k, 1000)
            _take_one_solution([*first, *islice(items, longest)], stated)


def _is_pair(value: tuple[Any, ...] | list[Any]) -> bool:
    """Return whether `value` is a pair of a summary and its details, which together form one answer.

    An example is `(5, [2, 2, 1])`: a number of coins, and a solution that uses them. Another is `(False, None)`.
    The result is False for two plain numbers such as `(2, 3)`, and for two solutions.
    """
    if len(value) != 2:
        return False
    scalars = [part for part in value if _is_scalar(part)]
    if len(scalars) == 1:
        return True
    has_yes_or_no = any(_says(part) is not None for part in scalars if part is not None)
    none_beside_minus_one = len(scalars) == 2 and None in scalars and -1 in scalars
    return has_yes_or_no or none_beside_minus_one


def read_result(
    value: Any, instance: Instance, most: int, question: Question = ALL, unknowns: tuple[str, ...] = ()
) -> Answer:
    """Convert `value`, which a solver function returned for `instance`, into an `Answer`.

    `question` says what the solver should compute, such as all solutions or the fewest coins. At most `most` solutions
    are taken. `unknowns` are the names that the user gave the unknowns, if any. Raise `Unreadable` if the value is
    malformed or ambiguous.

    >>> read_result([[1, 2, 3], {"z": 0, "y": 1, "x": 2}], Instance(6, 9, 20, 84), 10).solutions
    [(1, 2, 3), (2, 1, 0)]
    >>> read_result([20, 6, 6], Instance(6, 9, 20, 32), 10, Question("fewest", coin_lists=True)).solutions
    [(2, 0, 1)]
    """
    stated = Statements(Query(instance, most, question, unknowns))
    take = _take_list_or_count if question.kind == "all" else _take_single_answer
    take(value, stated)
    return replace(stated.answer(), warning=stated.warning)
