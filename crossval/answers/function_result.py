"""Read whatever a user's function returns. Names bind values wherever there are names."""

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
"""The types of a truth value in Python, NumPy and SymPy."""
_WATCHED = 32
"""How many of a generator's first solutions are read again at its end, to see whether they were changed."""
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
    """Its type, which parts one mistake from another. Of a sequence, also that of its first part that is no integer.

    >>> _kind(None), _kind((1, 2)), _kind([1, 2.0, None])
    ('NoneType', 'tuple', 'list with float')
    """
    parts = value if isinstance(value, list | tuple) else ()
    strange = next((f" with {type(part).__name__}" for part in parts if not hasattr(part, "__index__")), "")
    return type(value).__name__ + strange


def _integer(value: Any) -> int:
    """The value as an integer, or a `TypeError`. Floats are refused even when whole: they may have lost digits."""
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
    """Whether it is a single value, such as a number, a word or None, and so holds no solution."""
    if isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0:
        return _field_names(value) is None
    return not (isinstance(value, Iterable) or is_dataclass(value))


def _is_pandas(value: Any, class_name: str) -> bool:
    """Whether it is of this class of pandas, told without importing pandas, which may not be there."""
    return any(base.__name__ == class_name and base.__module__.startswith("pandas") for base in type(value).__mro__)


def _field_names(item: Any) -> tuple[str, ...] | None:
    """The names in a dictionary, named tuple, pandas Series or NumPy record. Keys may be symbols, as SymPy's are."""
    if isinstance(item, Mapping):
        return tuple(map(str, item))
    if _is_pandas(item, "Series"):
        return tuple(map(str, item.index))
    record_type = getattr(item, "dtype", None)
    return getattr(item, "_fields", None) or getattr(record_type, "names", None)


def _as_mapping(item: Any) -> Any:
    """A dataclass as the dictionary of its fields; anything else as it is."""
    if is_dataclass(item):
        return {field.name: getattr(item, field.name) for field in fields(item)}
    return item


def _names_each_unknown(value: Any, query: Query) -> bool:
    """Whether it is one solution with names. A NumPy array of records has the names too, but holds many."""
    is_table = getattr(value, "ndim", 0) > 0 and not _is_pandas(value, "Series")
    return not is_table and query.order_of(_field_names(_as_mapping(value)) or ()) is not None


def _coordinates(item: Any, query: Query) -> Solution:
    """The item as a solution. Raises `TypeError` or `ValueError` unless it is k integers."""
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
    """The coins that the item lists, or maps to their uses. Raises `TypeError` or `ValueError` if it does neither."""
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
    """The refusal of an item that should have been one solution."""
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
    """Take each item as a solution, and warn if one changed afterwards, as a list yielded twice does."""
    stated.gave_a_list = True
    watched: list[tuple[Any, list[Solution] | None]] = []
    for item in islice(items, stated.query.most):
        _take_solution(item, stated)
        if len(watched) < _WATCHED and not isinstance(item, Iterator):
            watched.append((item, _read_alone(item, stated.query)))
    if any(_read_alone(item, stated.query) != before for item, before in watched):
        stated.warning = _CHANGED_IN_PLACE


def _read_alone(item: Any, query: Query) -> list[Solution] | None:
    """What one item says now; None if it cannot be read."""
    if type(item) is tuple:
        return None  # it cannot change
    alone = Statements(query)
    try:
        _take_solution(item, alone)
    except Unreadable:
        return None
    return alone.solutions


def _items(value: Any, query: Query) -> Iterator[Any]:
    """What a collection holds; of a table, its rows."""
    collection: Iterable[Any] = value.itertuples(index=False) if _is_pandas(value, "DataFrame") else value
    if not isinstance(value, str | bytes | Mapping):
        with suppress(TypeError):
            return iter(collection)
    raise _wrong_type(value, query.question)


def _wrong_type(value: Any, question: Question) -> Unreadable:
    due = "neither solutions nor an integer count" if question.kind == "all" else f"not {question}"
    return Unreadable(f"returned {_show(value)}, which is {due}", f"returned {_kind(value)}")


def _take_list_or_count(value: Any, stated: Statements) -> None:
    """Read an answer to the question "all"."""
    if (count := _integer_or_none(value)) is not None:
        stated.add_number(count)
        return
    if (isinstance(value, Mapping) or _is_pandas(value, "Series")) and _names_each_unknown(value, stated.query):
        value = [value]
    if isinstance(value, list | tuple) and value and all(type(item) is int for item in value):
        raise _wrong_type(value, stated.query.question)
    _take_solutions(_items(value, stated.query), stated)


def _says(value: Any) -> bool | None:
    """True or False if a single value is a yes or a no by itself; None if it is neither."""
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
        # A table that starts from infinity holds floats. The small ones are exact, and the large ones are sentinels.
        if abs(value) >= _EXACT_FLOATS and not stated.query.means_none(int(value)):
            raise Unreadable(f"returned the float {value!r}, which may have lost digits", "returned float")
        stated.add_number(int(value))
    elif (number := _integer_or_none(value)) is not None:
        stated.add_number(number)
    else:
        raise _wrong_type(value, question)


def _take_one_solution(item: Any, stated: Statements) -> None:
    """Take the one solution asked for. An empty one, and one that is all -1 or None, say that there is none."""
    if len(item) == 0:
        stated.add_empty_list()
    elif isinstance(item, list) and all(part is None or part == -1 for part in item):
        stated.says_none = True
    else:
        _take_solution(item, stated)


def _take_single_answer(value: Any, stated: Statements) -> None:
    """Read an answer to a question other than "all"."""
    query = stated.query
    if _is_scalar(value):
        _take_scalar(value, stated)
    elif _names_each_unknown(value, query):
        _take_solution(value, stated)
    elif isinstance(value, Mapping):
        _take_one_solution(value, stated)
    elif isinstance(value, tuple | list) and _is_pair(value):
        # Beside another part, None is only padding. Two of them say that there is no solution.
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
    """Whether it is two parts of one answer, as `(5, [2, 2, 1])` and `(False, None)` are, and no list of numbers."""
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
    """The answer that `value` gives to the question, with at most `most` solutions.

    >>> read_result([[1, 2, 3], {"z": 0, "y": 1, "x": 2}], Instance(6, 9, 20, 84), 10).solutions
    [(1, 2, 3), (2, 1, 0)]
    >>> read_result([20, 6, 6], Instance(6, 9, 20, 32), 10, Question("fewest", coin_lists=True)).solutions
    [(2, 0, 1)]
    """
    stated = Statements(Query(instance, most, question, unknowns))
    take = _take_list_or_count if question.kind == "all" else _take_single_answer
    take(value, stated)
    return replace(stated.answer(), warning=stated.warning)
