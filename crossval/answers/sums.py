"""Parse a solution that is printed as a sum, such as `6*2 + 9*2 + 20*1 = 50`, or as coins, such as `6+9+20`.

A tally of coins, such as `{6: 2, 20: 1}`, is handled here too.
"""

import re

from crossval.answers.query import Query

_INTEGER = r"-?[0-9]++"
_PRODUCT = rf"{_INTEGER}(?:\s*+[*×·⋅x]\s*+{_INTEGER}|\s*+\*?\s*+\({_INTEGER}\))"  # 6*2, 6 x 2, 6(2)
_TERM = rf"(?:{_PRODUCT}|\({_PRODUCT}\)|{_INTEGER})"
_TOTAL_BEFORE = r"(?:(?P<before>[0-9]++)\s*+==?\s*+)?"  # 50 =
_TERMS = rf"(?P<terms>{_TERM}(?:\s*+\+\s*+{_TERM})*+)"  # 6*2 + 9*2 + 20*1
_TOTAL_AFTER = r"(?:\s*+==?\s*+(?P<after>[0-9]++))?"  # = 50
_SUM = re.compile(rf"(?<![\w.+*-]){_TOTAL_BEFORE}{_TERMS}{_TOTAL_AFTER}(?!\w|\.[0-9])")
_ENTRY = rf"{_INTEGER}\s*+(?::|=>?)\s*+{_INTEGER}"  # 6: 2, 6 => 2
_MAPPING = re.compile(rf"\{{\s*+{_ENTRY}(?:\s*+,\s*+{_ENTRY})*+\s*+\}}")  # {6: 2, 20: 1}


def _with_names(values: list[str], query: Query) -> str:
    return " ".join(f"{name}={value}" for name, value in zip(query.names, values, strict=True))


def _from_mapping(found: re.Match[str], query: Query) -> str:
    """Rewrite a tally of coins, such as `{6: 2, 20: 1}`, as named values, such as `x=2 y=0 z=1`.

    If a key is repeated or is not a coefficient, return the tally with the word "mapping" before it. The tokenizer does
    not know that word, so the line will be refused.
    """
    numbers = re.findall(_INTEGER, found[0])
    coins = numbers[::2]
    times = dict(zip(coins, numbers[1::2], strict=True))
    values = [times.pop(str(coin), "0") for coin in query.instance.coefficients]
    if times or len(set(coins)) < len(coins):
        return f"mapping {found[0]}"
    return _with_names(values, query)


def _multipliers(terms: list[list[str]], query: Query) -> list[str] | None:
    """Return the values of the unknowns in a sum of products, or None if the products do not match the coefficients.

    For example, with the coefficients 6, 9, 20, the sum `6*5 + 9*0 + 20*1` gives 5, 0, 1. So does `5*6 + 0*9 + 1*20`.
    The coefficients must appear in order, and on the same side of every product. `terms` is the sum as a list of factor
    pairs: [["6", "5"], ["9", "0"], ["20", "1"]].
    """
    if any(len(factors) != 2 for factors in terms):
        return None
    coefficients = list(map(str, query.instance.coefficients))
    firsts, seconds = [first for first, _ in terms], [second for _, second in terms]
    if firsts == coefficients:
        return seconds
    return firsts if seconds == coefficients else None


def _rewritten(found: re.Match[str], query: Query) -> str:
    totals = [total for total in (found["before"], found["after"]) if total is not None]
    if any(total != str(query.instance.n) for total in totals):
        return found[0]
    terms = [re.findall(_INTEGER, term) for term in found["terms"].split("+")]
    if multipliers := _multipliers(terms, query):
        return _with_names(multipliers, query)
    is_sum_of_coins = all(len(factors) == 1 for factors in terms) and (len(terms) > 1 or totals)
    if query.question.coin_lists and is_sum_of_coins:
        return f"[{', '.join(coin for (coin,) in terms)}]"
    return found[0]


def rewrite_sums(text: str, query: Query) -> str:
    """Return `text` with each solution that is written as a sum rewritten in a format that the tokenizer knows.

    The sum must have one product for each coefficient, in order. With `--coin-lists`, a sum of coins such as `6+9+20`
    and a tally such as `{6: 2, 20: 1}` are rewritten too.

    Sums are not evaluated here. A sum is left unchanged if it has another form, or a printed total other than n.

    >>> from solvers.instance import Instance
    >>> rewrite_sums("Found 2*6 + 2*9 + 1*20 = 50", Query(Instance(6, 9, 20, 50), 9))
    'Found x=2 y=2 z=1'
    """
    if query.question.coin_lists:
        text = _MAPPING.sub(lambda found: _from_mapping(found, query), text)
    if "+" not in text and not (query.question.coin_lists and "=" in text):
        return text
    return _SUM.sub(lambda found: _rewritten(found, query), text)
