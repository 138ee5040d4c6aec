"""A run compares each solver with CP-SAT, gives a true check of each miss, and shows triples on one example."""

import csv
import itertools
import re
import shutil
from collections import defaultdict
from pathlib import Path

import networkx as nx
import pytest

import crossval
from crossval.render.words import findings, paper
from solvers.instance import Instance
from solvers.interface import OutOfRange
from solvers.paper import four_step
from tests import plain
from tests.known import COMBINERS
from tests.triples import assert_graphs_show_the_solvers, results_of

DATA = Path(__file__).parents[2] / "data"
ALL_REACH, NONE_REACH, NO_INTERIOR = (1, 2, 3, 14), (6, 9, 20, 35), (6, 9, 20, 39)


def test_against_cpsat_equals_a_count_from_the_csv(tmp_path, little_shrinking):
    def mine(p, q, l, n):
        if n == 20:
            raise OutOfRange("not this one")
        return crossval.count(p, q, l, n) + (n == 30) + 0 // (n - 40)

    rows = [(2, 3, 5, n) for n in (10, 10, 20, 30, 30, 40, 50)] + [(1, 1, 1, 10**19)]
    solvers = ["cpsat", "floor-sum", "combine-union"]
    crossval.run(input=rows, solvers=solvers, plugins=[mine], out=tmp_path, jobs=1)
    summary = crossval.report(tmp_path, csv=tmp_path / "all.csv")
    verdicts = defaultdict(lambda: defaultdict(set))
    with (tmp_path / "all.csv").open() as stream:
        for row in csv.DictReader(stream):
            if row["verdict"] not in ("skipped", "timeout", "out-of-memory", "unverified"):
                verdicts[row["solver"]][row["coefficients"], row["n"]].add(row["verdict"])
    peer, expected = verdicts.pop("cpsat"), {}
    for solver, own in verdicts.items():
        both = [own[equation] | peer[equation] for equation in own.keys() & peer.keys()]
        expected[solver] = {"equations": len(both), "agree": both.count({"agree"})}
    assert summary["against_cpsat"] == expected
    assert expected["mine"] == {"equations": 4, "agree": 2}
    assert re.search(r"mine +5 +2 +2 of 4", crossval.show(summary))


def test_without_cpsat_nothing_is_compared_with_it(tmp_path):
    summary = crossval.run(input=[ALL_REACH], solvers=["partition-sum"], out=tmp_path, jobs=1)
    assert (summary["against_cpsat"], summary["example"]) == ({}, None)
    assert "CP-SAT" not in crossval.show(summary)


def test_the_independent_solvers_share_a_line_only_while_all_are_right(tmp_path):
    summary = crossval.run(input=[ALL_REACH], solvers=["exhaustive", "floor-sum", "coin-table"], out=tmp_path, jobs=1)
    assert "also right: floor-sum, coin-table" in crossval.show(summary)
    summary["standing"]["coin-table"] = "unsettled"
    assert re.search(r"floor-sum .* right.*\n.*coin-table .* undecided", crossval.show(summary))


@pytest.mark.parametrize("seed", [3, 8])
def test_each_method_has_its_triples_on_the_example(tmp_path, seed, little_shrinking):
    crossval.run(solvers=COMBINERS, seed=seed, out=tmp_path, jobs=1)
    assert_graphs_show_the_solvers(tmp_path)


@pytest.mark.parametrize(
    ("rows", "example"),
    [
        ([NONE_REACH, ALL_REACH, (1, 2, 3, 30), (13, 5, 14, 275), (5, 13, 14, 275)], [5, 13, 14, 275]),
        ([NONE_REACH, ALL_REACH, (1, 2, 3, 30), (13, 5, 14, 275)], list(ALL_REACH)),
        ([NONE_REACH, (1, 2, 3, 30)], [1, 2, 3, 30]),
        ([NONE_REACH, NO_INTERIOR], list(NONE_REACH)),
        ([NO_INTERIOR, (1, 1, 1, 0), (1, 1, 1, 70)], None),
    ],
)
def test_the_wishes_for_an_example_are_given_up_one_at_a_time(tmp_path, rows, example, little_shrinking):
    summary = crossval.run(input=rows, solvers=COMBINERS, out=tmp_path, jobs=1)
    assert summary["example"] == example
    assert len(list(tmp_path.glob("*.graphml"))) == (5 if example else 0)
    crossval.report(tmp_path, latex=tmp_path / "a.tex")
    files = [(tmp_path / name).read_text(encoding="utf-8") for name in ("report.md", "report.html", "a.tex")]
    for text in (crossval.show(summary), *files):
        assert ("No example equation was chosen." in text) == (example is None)


def test_a_store_of_the_first_release_gets_its_example(tmp_path):
    shutil.copy(DATA / "format-1-families" / "run.sqlite", tmp_path)
    summary = crossval.report(tmp_path)
    assert summary["coverage"]
    for name in summary["coverage"]:
        graph = nx.read_graphml(tmp_path / f"triples-{name}.graphml", force_multigraph=True)
        assert results_of(graph) == {t for t in crossval.solve(*summary["example"], solver=name) if 0 not in t}


def test_each_finding_has_the_check_of_its_own_method(tmp_path):
    summary = crossval.run(input=[(2, 3, 4, 9)], solvers=COMBINERS, out=tmp_path, jobs=1)
    checks = {each["solver"]: paper.check(summary, each) for each in summary["findings"]}
    assert checks["combine-union"].startswith("For no point s2 of the three sets is (1, 1, 1) + s2 a sum s1 + s3")
    assert checks["combine-faces"].startswith("For no point s2 of Ŝ2 is (1, 1, 1) + s2")
    assert checks["four-step"].startswith("Step 1 takes s1 = (0, 2, 1) from Ŝ1")
    assert checks["combine-affine"].startswith("One straight line")
    titles = {each["solver"]: findings.smallest_title(summary, each) for each in summary["findings"]}
    assert titles.pop("combine-union") == "Least counterexample under the hypotheses"
    assert set(titles.values()) == {"Smallest found under the hypotheses"}


def test_the_check_of_steps_1_to_4_holds_for_the_missed_solutions_and_for_no_others():
    sentence = r"s1 = (\(.*?\)) from Ŝ(\d), and for no point s2 of Ŝ(\d) does \{lost\} − s1 \+ s2 lie in Ŝ(\d)"
    for instance in [(*c, n) for c in itertools.permutations((2, 3, 9)) for n in range(14, 40)]:
        solutions = list(plain.solutions(*instance))
        sets = {str(axis + 1): {s for s in solutions if s[axis] == 0} for axis in range(3)}
        orders = re.findall(sentence, four_step.SOLVER.combination.check(Instance(*instance)))
        for t in (t for t in solutions if 0 not in t):
            passes = all(
                eval(s1) in sets[first]
                and tuple(a - b + c for a, b, c in zip(t, eval(s1), s2, strict=True)) not in sets[third]
                for s1, first, second, third in orders
                for s2 in sets[second]
            )
            assert passes == (t not in four_step.solutions(Instance(*instance)))


def test_a_sound_plugin_changes_no_row_of_the_papers_methods_and_keeps_its_own_misses(tmp_path, little_shrinking):
    def only_sorted(p, q, l, n):
        return crossval.solve(p, q, l, n) if p <= q <= l else []

    rows = [(1, 2, 3, 6), (2, 2, 3, 7), (5, 7, 11, 71), (11, 7, 5, 71)]
    solvers = ["combine-union", "four-step"]
    said = crossval.show(crossval.run(input=rows, solvers=solvers, plugins=[only_sorted], sound=True, out=tmp_path))
    assert re.search(r"only_sorted +1 of 4\*.*the conjecture +1 of 3 .*Steps 1 to 4 +1 of 2 ", said, re.DOTALL)


def test_a_method_that_had_nothing_to_find_is_not_called_right(tmp_path):
    said = crossval.show(crossval.run(input=[(6, 9, 20, 43)], solvers=["combine-union"], out=tmp_path))
    assert "0 of 1  no miss in this run" in said
