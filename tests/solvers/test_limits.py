"""Each reach that docs/reference/limits.md states, read from the page itself, on both of its sides."""

import re
from pathlib import Path

import pytest

import crossval
from crossval import limits
from solvers import registry
from solvers.independent import barvinok, coin_table, cone_sum, extremes, floor_sum
from solvers.instance import MAX_DIGITS, VARIABLES, Instance
from solvers.paper import generating_function

PAGE = (Path(__file__).parents[2] / "docs/reference/limits.md").read_text(encoding="utf-8")
REACHES = re.findall(r"(?m)^\| `(\S+)` \| (.+) \| [dkn] = ([\d,]+) \| [dkn] = ([\d,]+) \|$", PAGE)
WHERE_THE_WORK_BEGINS = [
    (cone_sum, "_sum_of_cones"),
    (coin_table, "_listed_entries"),
    (coin_table, "_streamed_entries"),
    (floor_sum, "_rests"),
    (generating_function, "coefficient"),
    (barvinok, "polytope"),
]


class Begun(Exception):
    """The solver has accepted the instance."""


def number(text):
    return int(text.replace(",", ""))


def instances_of(words, value):
    """Those at both ends of what the words allow."""
    if words == "the coins 1 to k, at n = 10^18":
        return [Instance(*range(1, value + 1), 10**18)]
    if words.startswith("the coins"):
        return [Instance(*range(1, number(words.split()[-1]) + 1), value)]
    k = number(words.split()[0])
    if words.endswith("of d digits"):
        least, most, n = 10 ** (value - 1), 10**value - 1, 10 ** (3 * value)
    else:
        assert words.endswith("near 10^6")
        least, most, n = 900_000, 1_100_000, value
    return [Instance(*range(least, least + k), n), Instance(*range(most, most - k, -1), n)]


@pytest.fixture
def stopped_at_the_start(monkeypatch):
    def begin(*_):
        raise Begun

    for module, function in WHERE_THE_WORK_BEGINS:
        monkeypatch.setattr(module, function, begin)


def test_the_page_states_a_reach_for_every_count_of_any_length():
    table = PAGE[PAGE.index("| method |") : PAGE.index("In the rows")]
    assert len(REACHES) == table.count("\n| `")
    assert {row[0] for row in REACHES} == {"cone-sum", "generating-function", "coin-table", "floor-sum", "barvinok"}


@pytest.mark.usefixtures("stopped_at_the_start")
@pytest.mark.parametrize(("name", "words", "reached", "refused"), REACHES)
def test_a_stated_reach_is_true(name, words, reached, refused):
    solver = registry.load(name)
    for instance in instances_of(words, number(reached)):
        with pytest.raises(Begun):
            solver.answer(instance, 0)
    for instance in instances_of(words, number(refused)):
        assert solver.answer(instance, 0).status == "skipped"


@pytest.mark.parametrize(("name", "most"), [("cone-sum", 64), ("barvinok", 24), ("kernel-lattice", 18)])
def test_only_the_coefficients_up_to_n_count_towards_a_solvers_limit(name, most):
    assert re.search(rf"`{name}` (takes at most )?{most}\b", PAGE)
    solver = registry.load(name)
    assert solver.answer(Instance(*[1] * most, *[2] * 100, 1)).status == "whole"
    assert solver.answer(Instance(*[1] * (most + 1), 1)).status == "skipped"


def test_a_count_of_too_many_digits_is_refused_with_each_limit():
    with pytest.raises(crossval.InputError, match="more than 100,000 digits") as refusal:
        crossval.count([1] * 1000, 10**110)
    names = ("cone-sum", "generating-function", "coin-table", "floor-sum", "kernel-lattice")
    assert all(f"{name}: " in str(refusal.value) for name in names)


def test_a_list_that_no_way_reaches_is_refused():
    coins = [10**12 + j for j in range(40)]
    with pytest.raises(crossval.InputError, match="past every method's limit"):
        crossval.solve(coins, 12 * 10**12 + 5)


def test_the_page_gives_each_limit_as_the_code_has_it():
    spelled = {"MAX_INSTANCES": "10^9", "TIMEOUT": "10 s", "COVERAGE_SECONDS": "20 s"}
    values = {name: value for name, value in vars(limits).items() if name.isupper()}
    values |= {"k": VARIABLES[-1], "digits": MAX_DIGITS, "amounts": extremes.MAX_AMOUNT, "steps": extremes.MAX_ENTRIES}
    for name, value in values.items():
        words = f"{value // 2**20} MB" if name.endswith("_BYTES") else spelled.get(name, f"{value:,}")
        assert re.search(rf"(?<![\d,]){re.escape(words)}(?!,?\d)", PAGE), name
