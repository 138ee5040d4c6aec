"""A run asks the corners of the user's bounds, and keeps within them."""

import re
import subprocess
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import crossval
from crossval.assumptions import ASSUMPTIONS, first_unmet
from crossval.campaign.generation.families import frobenius_number
from crossval.campaign.settings import Sampling
from crossval.selection.terms import Terms
from tests import plain
from tests.processes import query

M = 10**9 + 7


def table_of(entries):
    def ways(coins, n):
        table = [1] + [0] * (entries - 1)
        for coin in coins:
            for total in range(coin, n + 1):
                table[total] += table[total - coin]
        return table[n]

    return ways


def fewest_with(infinity):
    def fewest(coins, n):
        best = [0] + [infinity] * n
        for coin in coins:
            for total in range(coin, n + 1):
                best[total] = min(best[total], best[total - coin] + 1)
        return -1 if best[n] >= infinity else best[n]

    return fewest


def marking_coins(checks):
    def solvable(coins, n):
        reached = [True] + [False] * 1000
        for coin in coins:
            if not checks or coin <= n:
                reached[coin] = True
        return crossval.count(coins, n) > 0

    return solvable


def reducing(both_terms):
    def ways(coins, n):
        if set(coins) != {1} or n == 0:
            return crossval.count(coins, n) % M
        count = crossval.count(coins, n - 1) % M + crossval.count(coins[1:], n)
        return count % M if both_terms else count

    return ways


def keeping_coins_below(bound):
    return lambda coins, n: crossval.count([coin if coin < bound else n + 1 for coin in coins], n)


def fewest_with_infinite_entries(entries):
    def fewest(coins, n):
        best = fewest_with(10**6)(coins, n)
        return 0 if best == -1 and n >= entries else best

    return fewest


def capped_at(most):
    return lambda coins, n: min(crossval.count(coins, n), most)


def reducing_from(least):
    def ways(coins, n):
        count = crossval.count(coins, n)
        return count if count < least else count % 997

    return ways


SQUARE = {"max_n": 1000, "max_coefficient": 1000}


@pytest.mark.parametrize(
    ("wrong", "right", "terms", "shown"),
    [
        (table_of(1000), table_of(1001), {"max_n": 1000}, r"1000\): error: IndexError"),
        (table_of(1000), table_of(1001), {"max_n": 1000, "variables": 6, "assume": ["distinct"]}, "IndexError"),
        (table_of(1000), table_of(1001), {"max_n": 1000, "coefficients": [2, 5, 7]}, "IndexError"),
        (fewest_with(1000), fewest_with(1001), {"max_n": 1000, "question": "fewest"}, r"1000\): wrong-answer"),
        (marking_coins(False), marking_coins(True), {"max_n": 1000, "question": "solvable"}, "1001.*IndexError"),
        (reducing(False), reducing(True), {"max_n": 50_000, "modulo": M}, r"\(1, 1, 1, 44720\): wrong-count"),
        (keeping_coins_below(1000), keeping_coins_below(1001), SQUARE | {"max_coefficient": 2**31}, "wrong-count"),
        (
            fewest_with_infinite_entries(1000),
            fewest_with_infinite_entries(1001),
            SQUARE | {"question": "fewest", "assume": ["distinct"]},
            r"1000\): wrong-answer",
        ),
        (capped_at(254), capped_at(255), {"max_n": 1000, "max_count": 255}, "254, but there are 255"),
        (reducing_from(998), reducing_from(997), {"max_n": 1000, "modulo": 997}, "wrong-count"),
    ],
    ids=[
        *("table", "six distinct coins", "fixed coins", "infinity", "coin above n", "modulus"),
        *("coin that is n", "no solution at the bound", "count at its bound", "count that is the modulus"),
    ],
)
def test_a_fault_at_a_bound_is_caught_and_its_right_twin_passes(wrong, right, terms, shown):
    with pytest.raises(AssertionError, match=shown):
        crossval.assert_solver(wrong, examples=1, **terms)
    crossval.assert_solver(right, examples=1, **terms)


def by_residues(infinity):
    """Solvable, as a table of the least amount in each residue class would say it, whose entries stop at `infinity`."""

    def solvable(coins, n):
        least = min(coins)
        if n >= infinity:  # its class then seems to begin at `infinity`, if it does not begin before
            return crossval.count(coins, n) > 0 or crossval.count(coins, n + least * max(coins)) > 0
        return crossval.count(coins, n) > 0

    return solvable


@pytest.mark.parametrize(
    ("top", "terms"),
    [
        (50_000, {"variables": 2, "max_n": 10**18}),
        (50_000, {"variables": 2}),
        (50_000, {"variables": 5, "max_n": 10**18}),
        (50_000, {"variables": 3, "max_n": 10**18, "assume": ["descending", "coprime"]}),
        (70_000, {"variables": 3, "max_n": 10**18, "assume": ["minimal"]}),
        (200_000, {"variables": 4, "max_n": 10**18, "assume": ["pairwise-coprime"]}),
        (10**6, {"variables": 2, "max_n": 2**32}),
    ],
)
def test_the_largest_amounts_without_a_solution_are_asked(little_shrinking, top, terms):
    with pytest.raises(AssertionError, match="says that there is a solution, but there is no"):
        crossval.assert_solver(by_residues(2**31 - 1), question="solvable", max_coefficient=top, examples=1, **terms)
    crossval.assert_solver(by_residues(2**99), question="solvable", max_coefficient=top, examples=1, **terms)


@settings(max_examples=40)
@given(st.integers(2, 5), st.integers(8, 60))
def test_coprime_corners_have_the_frobenius_number_of_coins_at_the_bound(k, top):
    sampling = Sampling(max_coefficient=top, max_n=10**6, variables=(k,), families=("coprime-corners",))
    corners = [corner for _, corner in sampling.plan(Terms()).corners]
    for coins in ([top - 1] * (k - 1) + [top], range(top - k + 1, top + 1)):
        assert {(*coins, frobenius_number(coins) + step) for step in (0, coins[0])} <= set(corners)


C_TABLE = """
#include <stdio.h>
#include <stdlib.h>
static long long ways[101];
int main(int argc, char **argv) {
    int n = atoi(argv[4]);
    ways[0] = 1;
    for (int place = 1; place <= 3; place++)
        for (int i = 0; i <= n; i++) {
            SUM next = (SUM) i + atoi(argv[place]);
            if (next <= n) ways[next] += ways[i];
        }
    printf("%lld\\n", ways[n]);
}
"""


@pytest.mark.parametrize(("sum_type", "code"), [("int", 1), ("long long", 0)])
def test_a_sum_that_overflows_only_at_the_bound_on_coefficients(cli, program, little_shrinking, sum_type, code):
    cli.write("table.c", C_TABLE)
    subprocess.run(
        [program("cc"), "-fwrapv", f"-DSUM={sum_type}", "table.c", "-o", "table"], cwd=cli.folder, check=True
    )
    bounds = ("--max-coefficient", 2**31 - 1, "--max-n", 100, "--instances", 60)
    summary = cli.json("run", "--command", "./table {p} {q} {l} {n}", *bounds, code=code)
    assert [max(found["smallest"]) > 2**31 - 101 for found in summary["findings"]] == [True] * code


def test_a_default_run_has_every_combination_and_the_other_families_keep_their_instances():
    sampling = Sampling(max_n=50, max_coefficient=99).of_drawn_instances(Terms())
    plan = sampling.plan(Terms())
    cases = [plan.case(number) for number in range(sampling.instances - plan.sweep_size)]
    corners = {case.instance for case in cases if case.family == "corners"}
    assert corners >= {(*coins, n) for n in (49, 50) for coins in product((1, n + 1, 99), repeat=3)}
    without = replace(plan, families=tuple(name for name in plan.families if "corners" not in name))
    assert [case.instance for case in cases if "corners" not in case.family] == [
        without.case(i).instance for i in range(850)
    ]


@settings(max_examples=60)
@given(st.sampled_from(list(ASSUMPTIONS)), st.integers(2, 5), st.integers(20, 60), st.integers(70, 200))
def test_each_place_reaches_its_bound_under_each_assumption(name, k, max_n, top):
    plan = Sampling(max_n=max_n, max_coefficient=top, variables=(k,)).plan(Terms(assume=(name,)))
    corners = [corner for _, corner in plan.corners]
    assert all(first_unmet([name], each) is None and max(each[:-1]) <= top and each.n <= max_n for each in corners)
    for place in {"ascending": [k - 1], "descending": [0]}.get(name, [0, k // 2, k - 1]):
        assert {max_n, max_n - 1} <= {each.n for each in corners if each[place] == top}


def test_corners_need_a_bound_and_alone_are_the_whole_run(cli):
    assert "needs --max-n" in cli.refuses("run", "--family", "corners")
    assert "has no instance" in cli.refuses("run", "--family", "coprime-corners", "--max-n", 3)
    summary = cli.json("run", "--family", "corners", "--max-n", 9, "--solver", "floor-sum")
    assert (summary["instances"], summary["distinct"], list(summary["by_family"])) == (25, 25, ["corners"])


@pytest.mark.parametrize("most", [1, 40])
@pytest.mark.parametrize("flags", [(), ("--assume", "positive"), ("--coefficients", "2,3,5"), ("--max-n", 10**6)])
def test_max_count_holds_for_every_instance(cli, most, flags):
    cli("run", "--max-count", most, *flags, "--instances", 60, "--solver", "floor-sum", "--out", "out")
    counts = [int(count) for (count,) in query(cli.folder / "out", "SELECT count FROM instances")]
    assert most // 2 < max(counts) <= most


def test_max_count_admits_what_fits_32_bits_to_the_last_step_and_shrinking_keeps_to_it():
    def signed(bits):
        return lambda coins, n: (crossval.count(coins, n) + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)

    crossval.assert_solver(signed(32), max_count=2**31 - 1, examples=100)
    with pytest.raises(AssertionError, match="wrong-count"):
        crossval.assert_solver(signed(32), max_count=2**31 + 10**5, examples=1)
    with pytest.raises(AssertionError, match=r"\((\d+, ){3}\d+\)") as caught:
        crossval.assert_solver(lambda coins, n: crossval.count(coins, n) + (n > 20), max_count=3, max_n=40)
    *coins, n = map(int, re.search(r"\((.*?)\)", str(caught.value))[1].split(","))
    assert (n, len(plain.solutions(*coins, n)) <= 3) == (21, True)


def test_max_count_is_checked(cli):
    assert "--max-count must be" in cli.refuses("run", "--max-count", 0)
    assert "--max-count applies only to generated instances" in cli.refuses(
        "run", "--max-count", 5, "--input", "-", stdin="1 2 3 4"
    )
