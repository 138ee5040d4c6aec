"""Any number of variables, from the command line and the files to the store and the pages."""

import csv
import shlex
from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import crossval
from benchmarks.knapsacks import KNAPSACKS
from crossval.campaign.generation.families import FAMILIES, default_families
from crossval.campaign.generation.plan import Plan
from crossval.inputs.reader import read_bytes
from crossval.selection.bounds import Bounds
from tests import plain

FOUR = (11, 13, 15, 19, 100)

DRAWN = tuple(name for name, family in FAMILIES.items() if family.coins == "drawn")


def test_the_spellings_of_a_call():
    assert crossval.count([11, 13, 15, 19], 100) == crossval.count(coefficients=FOUR[:4], n=100) == 8
    assert crossval.solve((1, 2), n=5) == [(1, 2), (3, 1), (5, 0)]
    assert crossval.solution_array([11, 13, 15, 19], 100).shape == (8, 4)
    for bad in ((1, 2, 5), ([1, 2],), ([1, 2], 5, 6), ([1], 5), ("12", 5), ([1, 0], 5)):
        with pytest.raises(crossval.InputError):
            crossval.count(*bad)


def test_the_commands_say_which_equation_they_read(cli):
    done = cli("count", *FOUR)
    assert (done.stdout, "11x1 + 13x2 + 15x3 + 19x4 = 100" in done.stderr) == ("8\n", True)
    assert (cli("count", "x + 2y = 5").stdout, cli("count", 6, 9, 20, 84).stderr) == ("3\n", "")
    assert cli.json("solve", *FOUR)["solutions"] == list(map(list, plain.solutions(*FOUR)))
    assert cli("solve", 1, 2, 5, "--format", "csv").stdout == "x1,x2\n1,2\n3,1\n5,0\n"
    assert int(cli("count", *[1] * 16, "10^200").stdout) == comb(10**200 + 15, 15)
    assert len(cli("count", *[1] * 16, "10^999").stdout) > 14_000
    assert "only `count` supports" in cli("compare", *[1] * 16, "10^999", code=2).stderr
    results = cli.json("compare", *FOUR)["results"]
    assert {results[name]["verdict"] for name in ("exhaustive", "generating-function", "cpsat", "cbc")} == {"agree"}
    assert (results["four-step"]["verdict"], results["four-step"]["reason"]) == ("skipped", "it needs three variables")


def test_beyond_every_range_count_names_the_limits():
    with pytest.raises(crossval.InputError, match=r"past every method's limit.*coin-table: .*docs/reference/limits.md"):
        crossval.count([base**60 for base in (2, 3, 5, 7, 11, 13, 17, 19)], 10**99)


@pytest.mark.parametrize("label", KNAPSACKS)
def test_a_hard_knapsack_is_certified_and_so_is_the_gap_below_it(label):
    c, n, count = KNAPSACKS[label]
    for total, right in ((n, count), (n - 1, 0)):
        found = crossval.compare(c, total, solvers=["generating-function"], timeout=120)
        assert (found["certified"], found["count"], found["exit_code"]) == (True, right, 0)


@pytest.mark.parametrize(
    "instance",
    [
        (1000003, 1000033, 1000037, 10**14),
        (7**1100, 3**2000, 5**1400, 10**1000 - 1),
        (2**900 + 1, 3**600, 5**400, 10**999),
    ],
    ids=range(3),
)
def test_no_instance_in_three_variables_is_uncertified(instance):
    assert crossval.compare(*instance, solvers=["floor-sum"])["results"]["floor-sum"]["verdict"] == "agree"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a,b,c,d,n,expected\n11,13,15,19,100,8", {}),
        ("n;a4;a3;a_2;A1\n100;19;15;13;11", {}),
        ('coefficients,n\n"11, 13, 15, 19",100', {}),
        ('[{"coefficients": [11, 13, 15, 19], "n": 100}]', {}),
        ('{"instance": [11, 13, 15, 19, 100]}', {}),
        ("[[11, 13, 15, 19, 100]]", {"variables": [4]}),
        ("13b + 11a + 15c + 19d = 100", {}),
        ("11x + 13y + 15z + 19w = 100", {}),
        ("11 13 15 19 100", {"variables": [3, 4]}),
        ("1 5\n100 -11 -13 -15 -19\nlinearity 1 1\nnonnegative 4 1 2 3 4", {}),
        ("5 5\n-100 11 13 15 19\n0 1 0 0 0\n0 0 1 0 0\n0 0 0 1 0\n0 0 0 0 1\nlinearity 1 1", {}),
        ("# A000000\n100 8\n", {"coefficients": FOUR[:4]}),
    ],
)
def test_files(text, options):
    assert [entry.instance for entry in read_bytes(text.encode(), "file", **options)] == [FOUR]


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("11 13 15 19 100", {}, "--variables 4"),
        ("x + y = 5", {"variables": [4]}, "--variables does not name"),
        ("a1,a2,a4,n\n1,2,3,4", {}, "no column a3"),
        ("a,b,c,e,n\n1,2,3,4,5", {}, "'e'"),
        ("p,q,n\n1,2,3", {}, "no column l"),
        ("x1 + x3 = 5", {}, "an equation is written"),
        ("x + y <= 5", {}, "inequality"),
        ("x + y = 5, x + 2y = 7", {}, "system"),
        ("1 3\n5 -1 -2\nlinearity 1 1\nnonnegative 1 1", {}, "variable 2 is signed"),
        ("2 3\n5 -1 -2\n3 -1 0\nlinearity 1 1\nnonnegative 2 1 2", {}, "row 2 is a bound"),
        ("2 3\n5 -1 -2\n3 -1 -1\nlinearity 2 1 2", {}, "system"),
        ("1 3\n5 -1 -2\nnonnegative 2 1 2", {}, "inequalities only"),
        ("1 3\n5 -1\nlinearity 1 1", {}, "2 values follow"),
        ("0 1\n1 0 7", {"coefficients": [2, 3]}, "line 2"),
    ],
)
def test_what_is_not_one_equation_is_refused_by_name(text, options, said):
    with pytest.raises(crossval.InputError, match=said):
        read_bytes(text.encode(), "file", **options)


def test_a_fourth_column_is_a_fourth_variable_and_a_b_file_is_judged(cli):
    summary = cli.json("run", "--input", "-", "--solver", "exhaustive", stdin="a,b,c,d,n,expected\n2,5,3,6,10,5")
    assert summary["solvers"]["expected"]["agree"] == 1
    b_file = ("run", "--input", "-", "--coefficients", "2,3,5", "--solver", "exhaustive")
    assert cli.json(*b_file, stdin="0 1\n1 0\n10 5", code=1)["findings"][0]["instance"] == [2, 3, 5, 10]


@settings(max_examples=150)
@given(
    st.integers(0, 9),
    st.integers(0, 999),
    st.integers(2, 16),
    st.none() | st.integers(1, 10**6),
    st.none() | st.integers(0, 999),
)
def test_every_family_keeps_its_bounds_with_any_number_of_variables(seed, number, k, top, last):
    *c, n = Plan(seed, DRAWN, Bounds(top, last), (k,)).case(number).instance
    assert (len(c), 1 <= min(c) <= max(c) <= (top or max(c)), 0 <= n <= (n if last is None else last)) == (
        k,
        True,
        True,
    )


def test_a_run_with_several_numbers_of_variables_is_certified_and_exported(cli):
    flags = [word for k in (2, 3, 5, 16) for word in ("--variables", k)]
    summary = cli.json(
        "run", *flags, "--instances", 4 * len(default_families(fixed_coins=False)), "--timeout", 60, "--out", "out"
    )
    assert summary["certified"] == summary["instances"] == summary["solvers"]["kernel-lattice"]["agree"]
    cli("report", "out", "--csv", "out.csv")
    with (cli.folder / "out.csv").open() as stream:
        assert {len(row["coefficients"].split()) for row in csv.DictReader(stream)} == {2, 3, 5, 16}
    assert "--variables was 2, 3, 5, 16" in cli.refuses("run", "--resume", "--out", "out", "--variables", 3)
    assert cli.json("diff", "out", "out")["shared"] == summary["distinct"]


FAULTS = """
import crossval
def loses_the_last(*i): return crossval.solve(i[:-1], i[-1])[:-1]
def ignores_a_fifth_coin(*i): return crossval.count(i[:-1][:4], i[-1])
def merges_equal_coins(*i): return crossval.count([*set(i[:-1]), i[-1] + 1], i[-1])
def counts_in_a_byte(*i): return crossval.count(i[:-1], i[-1]) % 256
"""


def test_planted_faults_are_caught_and_shrunk_to_fewer_variables(cli):
    cli.write("faults.py", FAULTS)
    smallest = {"loses_the_last": [1, 1, 0], "ignores_a_fifth_coin": [1] * 6, "merges_equal_coins": [1, 1, 1]}
    plugins = [word for name in (*smallest, "counts_in_a_byte") for word in ("--plugin", f"faults.py:{name}")]
    found = cli.json("run", "--variables", 6, "--instances", 30, *plugins, "--out", "out", code=1)["findings"]
    assert {f["solver"]: f["smallest"] for f in found[:3]} == smallest
    assert found[3]["count"] >= 256
    assert cli.json(*shlex.split(found[1]["command"])[1:], code=1)["instance"] == [1] * 6
    assert {f["state"] for f in cli.json("replay", "out", code=1)["findings"]} == {"reproduced"}


@pytest.mark.filterwarnings("ignore:Cut short")
def test_the_test_helpers(soon_slow):
    crossval.assert_solver(
        lambda coins, amount: len(plain.solutions(*sorted(coins, reverse=True), amount)), variables=[2, 4], examples=40
    )
    with pytest.raises(AssertionError, match=r"\(1, 1, 0\): wrong-count"):
        crossval.assert_solver(lambda amount, coins: crossval.count(coins, amount) + 1, variables=5)


@settings(max_examples=60)
@given(crossval.instances(variables=[2, 5, 16]))
def test_the_strategy_gives_instances_that_can_be_listed(instance):
    assert len(instance) - 1 in (2, 5, 16)
    assert all(map(instance.solved_by, crossval.solve(instance[:-1], instance[-1])))
