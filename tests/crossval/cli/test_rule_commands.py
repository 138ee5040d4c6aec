"""`coverage` under other rules, and `shares`, as a user calls them."""

import csv
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import crossval
from crossval.api import shares as shares_module
from crossval.render import pictures
from solvers.instance import Instance
from tests import plain

LOWEST_SLICES = f"{Path(__file__).parents[3] / 'examples' / 'lowest_slices.py'}:lowest_slices"
RULES = """
import os

A, B, C, INSIDE = (0, 0, 2), (2, 2, 0), (5, 0, 0), (1, 1, 1)

def good(p, q, l, n):
    print("thinking")
    yield A, B, B, (1, 1, 0)
    yield [list(A), B, B, [-2, -2, 0]]  # a repeat
    yield A, C, C, (1, 1, 0)  # fractional
    yield A, C, B  # negative
    yield INSIDE, A, INSIDE

def raises(p, q, l, n): raise KeyError("no such face")
def hangs(p, q, l, n):
    while True: pass
def never_ends(p, q, l, n):
    while True: yield A, A, A
def exits(p, q, l, n): os._exit(0)
def strays(p, q, l, n): yield A, (1, 1, 2), B
def goes_below_0(p, q, l, n): yield A, (0, 5, -1), B
def adds_to_0(p, q, l, n): yield A, B, C, (1, 1, -2)
def has_halves(p, q, l, n): yield A, B, C, (0.5, 0.5, 0)
def has_floats(p, q, l, n): yield A, (0.0, 0.0, 2.0), A
def lists_solutions(p, q, l, n): return [A, B, C]
def counts(p, q, l, n): return 4
def forgets(p, q, l, n): pass
def pairs(p, q, l, n): yield A, B
def count(p, q, l, n): return []
"""


@pytest.fixture
def cli(cli):
    cli.write("rules.py", RULES)
    return cli


def test_a_plug_in_has_each_whole_nonnegative_combination_once(cli):
    found = cli.json("coverage", 2, 3, 5, 10, "--plugin", "rules.py:good", "--explain", "2,2,0", "--smallest-cover")
    assert [row["witnesses"] for row in found["solutions"]] == [0, 1, 1, 0]
    assert (found["rule"], found["reading"], found["patterns"], found["covered"]) == ("good", None, None, 4)
    assert found["explanation"]["sums"] == ["(1, 1, 1) - (0, 0, 2) + (1, 1, 1) = (2, 2, 0)"]
    assert found["smallest_cover"]["solutions"] == found["indispensable"] == [[0, 0, 2], [2, 2, 0]]
    assert "(1, 1, 1)  covered           1" in crossval.show(found)


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        ("raises", r"fails on \(2, 3, 5, 10\): KeyError: 'no such face' \(rules.py, line 14\)"),
        ("hangs", "no answer within 0.5 s"),
        ("never_ends", "no answer within 0.5 s"),
        ("exits", "the rule exits fails on"),
        ("strays", r"its point \(1, 1, 2\) is no solution"),
        ("goes_below_0", r"its point \(0, 5, -1\) is no solution"),
        ("adds_to_0", r"\(1, 1, -2\) add up to 0"),
        ("has_halves", "weights must be three integers"),
        ("has_floats", "a point must be three integers"),
        ("lists_solutions", "a point must be three integers, not 0"),
        ("counts", "must yield combinations.*returned 4"),
        ("forgets", "returned None"),
        ("pairs", "a combination is"),
        ("absent", "cannot load the rule absent: rules.py has no function absent"),
    ],
)
def test_a_faulty_plug_in_is_an_error_that_names_the_cause(cli, function, cause):
    timeout = 0.5 if "0.5 s" in cause else 60
    said = cli.refuses("coverage", 2, 3, 5, 10, "--plugin", f"rules.py:{function}", "--timeout", timeout)
    assert re.search(cause, said), said


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("coverage 2 3 5 10 --weights 1,1,-2", "add up to 0"),
        ("coverage 2 3 5 10 --weights 1,2", "three integers"),
        ("coverage 2 3 5 10 --weights 1,x,2", "the weight B must be an integer"),
        ("coverage 2 3 5 10 --weights 1,0.5,2", "the weight B must be an integer"),
        ("coverage 2 3 5 10 --solver cpsat", "cpsat combines no boundary solutions"),
        ("coverage 2 3 5 10 --solver four", "no rule 'four'"),
        ("coverage 2 3 5 10 --solver four-step --weights 1,1,1", "one rule"),
        ("coverage 2 3 5 10 --solver four-step --plugin rules.py:good", "one rule"),
        ("coverage 2 3 5 10 --solver four-step --solver combine-affine", "one rule"),
        ("coverage 2 3 5 10 --solver four-step --reading faces", "--reading goes with"),
        ("coverage 2 3 5 10 --solver combine-faces --reading union", "--reading goes with"),
        ("coverage 2 3 5 10 --weights 1,1,1 --rounds --graph g.dot", "go with the conjecture"),
        ("coverage 2 3 5 10 --witnesses -4", "at least 0"),
        ("coverage 2 3 5 10 --timeout -1", "positive number of seconds"),
        ("coverage 2 3 5 10 --timeout nan --explain 1,1,1", "positive number of seconds"),
        ("shares 2 3 --max-n 9", "three coefficients"),
        ("shares 2 3 5 --max-n 0", "n starts at 1"),
        ("shares 2 3 5 --max-n 9 --step 0", "--step must be at least 1"),
        ("shares 2 3 5 --max-n 9 --min-n -1", "--min-n must be at least 0"),
        ("shares 2 3 5 --max-n 10^30", "at most 100,000 values"),
        ("shares 2 3 5 --max-n 10000", "at most 100,000,000 solutions in all"),
        ("shares 2 3 5 --min-n 10^6 --max-n 10^6", "at most 5,000,000"),
        ("shares 2 3 5 --max-n 9 --plot s.jpg --csv s.csv", "unknown extension"),
        ("shares 2 3 5 --max-n 9 --solver floor-sum", "combines no"),
        ("shares 2 3 5 --max-n 9 --plugin rules.py:count", "'count' is taken"),
        ("shares 2 3 5 --max-n 9 --plugin rules.py:strays --csv s.csv", "fails on (2, 3, 5, 1)"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(cli, words, cause):
    assert cause in cli.refuses(*words.split())
    assert [path.name for path in cli.folder.iterdir()] == ["rules.py"]


@pytest.mark.parametrize(
    "call",
    [
        lambda: crossval.Coverage(Instance(2, 3, 5, 10), "face"),
        lambda: crossval.Coverage(Instance(2, 3, 10), "union"),
        lambda: crossval.Coverage((2, 3, 0, 10), "union"),
        lambda: crossval.coverage(2, 3, 5, 10, solver=len),
        lambda: crossval.coverage(2, 3, 5, 10, plugin=7),
        *(
            lambda bad=bad: crossval.coverage(2, 3, 5, 10, weights=bad)
            for bad in ([], 3, "1,1,1", (1, 1.0, 1), {1, 2, 3})
        ),
        lambda: crossval.coverage(2, 3, 5, 10, weights=[(1, 1, a) for a in range(101)]),
        lambda: crossval.coverage(2, 3, 5, 10).write("a.png", witnesses=-1),
        lambda: crossval.explain(2, 3, 5, 10, 7),
        lambda: crossval.shares(2, 3, 5, max_n=9.5),
        lambda: crossval.shares(2, 3, 5, max_n=9, reading="face"),
    ],
)
def test_bad_arguments_raise_input_error(call):
    with pytest.raises(crossval.InputError):
        call()


@pytest.mark.parametrize("flags", [["--weights", "1,3,-2", "--reading", "faces"], ["--solver", "four-step"]])
def test_a_saved_summary_is_shown_under_its_own_rule(cli, flags):
    words = ["coverage", 5, 7, 11, 120, *flags]
    assert crossval.show(cli.json(*words)) + "\n" == cli(*words).stdout


def test_a_graph_warns_only_if_it_lacks_a_triple_of_the_interior(cli):
    words = "coverage", 5, 7, 11, 120, "--witnesses", 1
    truth = plain.weighted_witnesses((5, 7, 11, 120), "union", [(1, -1, 1)])
    ordered = [len(triples) for t, triples in truth.items() if triples and 0 not in t]
    lacking = f"contains only {len(ordered)} of the {sum(ordered) // 2} different triples"
    assert lacking in cli(*words, "--graph", "g.gexf").stdout
    assert lacking in (cli.folder / "g.gexf").read_text()
    assert lacking in cli(*words, "--graph", "g.dot", "--json").stderr
    assert 'triples_total="180"' in (cli.folder / "g.dot").read_text()
    assert "It contains every ordered triple, 180 in all." in cli(*words, "--graph", "g.json", "--whole").stdout
    shown = cli("coverage", 5, 7, 11, 71, "--graph", "g.dot").stdout
    assert "Witnesses: 4 different triples for interior solutions" in shown
    assert shown.endswith("It contains every different triple that gives an interior solution, 4 in all.\n")
    assert cli("coverage", 5, 7, 11, 71, "--graph", "g.dot", "--json").stderr == ""


@pytest.mark.parametrize("reading", ["union", "faces"])
@pytest.mark.parametrize("weights", [[(1, -1, 1)], [(1, 1, 0), (0, 1, 1), (1, 1, -1)]])
def test_different_triples_equal_those_of_the_cubic_search(reading, weights):
    truth = plain.weighted_witnesses((2, 3, 5, 30), reading, weights)
    interior = [zip(*witness, strict=True) for t in truth if 0 not in t for witness in truth[t]]
    different = {tuple(sorted((point, weight) for point, weight in terms if weight)) for terms in interior}
    assert crossval.coverage(2, 3, 5, 30, reading=reading, weights=weights).interior_triples == len(different) > 0


def test_no_text_counts_the_samples_of_proposition_3_2(cli):
    shown = cli(
        "coverage", 5, 7, 11, 71, "--solver", "combine-affine", "--explain", "4,1,4", "--graph", "g.gexf"
    ).stdout
    assert "(4, 1, 4) is covered: it has infinitely many witnesses.\nOne sample:" in shown
    assert not re.search(r"\d (ordered |different )?(witness|triple)", shown + (cli.folder / "g.gexf").read_text())


def test_the_cover_and_the_rounds_say_what_they_are_about(cli):
    assert "of the 3 covered interior solutions, of 11:" in cli("coverage", 5, 7, 11, 100, "--smallest-cover").stdout
    assert "any three solutions" in cli("coverage", 5, 7, 11, 100, "--rounds", "--reading", "strict").stdout


def test_a_rule_that_starts_from_the_interior_gets_a_remark(tmp_path):
    def itself(p, q, l, n):
        return [((1, 1, 1),) * 3] if n == 35 else []

    found = crossval.coverage(6, 9, 20, 35, plugin=itself)
    found.write(tmp_path / "page.html")
    over_n = crossval.shares(6, 9, 20, min_n=34, max_n=36, plugin=itself)
    for text in crossval.show(found), crossval.show(over_n), (tmp_path / "page.html").read_text():
        assert "uses 1 covered interior solution among its own starting points" in text
    assert "starting points" not in crossval.show(crossval.coverage(5, 7, 11, 71))


def test_explain_says_when_its_search_is_cut_short(monkeypatch):
    def explained():
        return crossval.explain(6, 10, 15, 3025, (0, 301, 1), weights=(1, 20, -1))

    whole = explained()
    assert whole["sums"]
    assert "cut short" not in crossval.show(whole)
    monkeypatch.setattr("crossval.conjecture.rules.fixed_weights.MAX_SEARCHED_RUNS", 10)
    assert explained()["witnesses"] == whole["witnesses"]
    assert "The search was cut short" in crossval.show(explained())


def test_the_census_has_a_column_for_the_triples_that_never_fail():
    found = crossval.census(6, sample=0, jobs=1)
    header, coprime, *_ = crossval.show(found).splitlines()[3:]
    assert "never fail" in header
    assert coprime.split()[2:4] == ["8", "6"]  # all but (2, 3, 5) and (3, 4, 5) have a coefficient 1


def test_steps_1_to_4_take_the_faces_in_a_third_order():
    """Step 1's point and the subtracted point are both of face 2, which neither of the other orders allows."""
    assert crossval.explain(2, 3, 9, 30, (3, 2, 2), solver="four-step")["triples"] == [
        [[6, 0, 2], [15, 0, 0], [12, 2, 0]]
    ]
    assert "three orders" in crossval.show(crossval.explain(2, 3, 5, 10, (1, 1, 1), solver="four-step"))


def test_weights_and_an_awkward_name_survive_every_file(tmp_path):
    def rule(p, q, l, n):
        yield (0, 0, 2), (2, 2, 0), (2, 2, 0), (1, 10**30, 1 - 10**30)
        yield (0, 0, 2), (2, 2, 0), (2, 2, 0), (1, -3, 4)
        yield (0, 0, 2), (2, 2, 0), (2, 2, 0), (1, 3, -2)

    rule.__name__ = '<b>"$x_$\\ & 数'
    found = crossval.coverage(2, 3, 5, 10, plugin=rule)
    for extension in ("graphml", "gexf", "json", "dot", "svg", "html"):
        found.write(tmp_path / f"g.{extension}", valid_ids=True)
    graph = nx.read_graphml(tmp_path / "g.graphml")
    assert graph.graph["rule"] == json.loads((tmp_path / "g.json").read_text())["graph"]["rule"] == rule.__name__
    assert all(re.fullmatch(r"[\w.:-]+", node) for node in graph)
    for read in (graph, nx.read_gexf(tmp_path / "g.gexf")):
        assert sorted(int(b) for _, b in read.nodes(data="b") if b is not None) == [-3, 3, 10**30]
    assert rule.__name__ in ElementTree.parse(tmp_path / "g.gexf").findtext(".//{*}description")
    assert 'rule="<b>\\"$x_$\\\\ & 数"' in (tmp_path / "g.dot").read_text()
    assert '<b>"' not in (tmp_path / "g.html").read_text()


def test_shares_equal_what_the_four_solvers_return(cli):
    found = cli.json("shares", 6, 9, 20, "--min-n", 0, "--max-n", 200, "--step", 7, "--csv", "s.csv")
    assert list(found) == ["coefficients", "rows"]
    assert [row["n"] for row in found["rows"]] == list(range(0, 201, 7))
    names = ["combine-union", "combine-faces", "four-step", "combine-affine"]
    for row in found["rows"]:
        assert row["count"] == len(crossval.solve(6, 9, 20, row["n"]))
        assert row["covered"] == {name: len(crossval.solve(6, 9, 20, row["n"], solver=name)) for name in names}
    header, *rows = csv.reader((cli.folder / "s.csv").read_text().splitlines())
    assert header == ["n", "count", *names]
    assert rows == [list(map(str, [row["n"], row["count"], *row["covered"].values()])) for row in found["rows"]]


def test_the_conjecture_fails_for_the_nuggets_on_288_of_400_values(cli):
    printed = cli("shares", 6, 9, 20, "--max-n", 400, "--reading", "union").stdout
    assert printed.splitlines()[-1].split()[-4:] == ["41.2%", "288", "35", "400"]


def test_several_rules_meet_the_same_n(cli):
    rules = ["--weights", "1,-1,1", "--weights", "1,3,-2", "--solver", "combine-union", "--plugin", LOWEST_SLICES]
    rows = cli.json("shares", 2, 3, 5, "--max-n", 45, *rules, "--solver", "combine-union")["rows"]
    failing = {name: [row["n"] for row in rows if row["covered"][name] < row["count"]] for name in rows[0]["covered"]}
    exceptions = [10, 12, 16, 22, 42]
    assert failing == {"combine-union": exceptions, "weights": [], "lowest_slices": exceptions}


def test_shares_tell_their_progress_and_a_notebook_displays_their_plot():
    steps = []
    found = crossval.shares(6, 9, 20, max_n=3, progress=lambda *step: steps.append(step))
    assert steps == [("values of n", done, 3) for done in range(3)]
    assert json.loads(json.dumps(found)) == found
    bundle = found._repr_mimebundle_()
    assert bundle["image/png"].startswith("iVBOR")
    assert bundle["text/plain"] == crossval.show(found)


def test_the_plot_has_a_dot_for_each_solvable_n_where_its_axes_say():
    found = crossval.shares(6, 9, 20, max_n=90, solver="four-step")
    figure = pictures.draw(found)
    ticks = {text.get_text(): text.get_position() for text in figure.texts}
    (x20, _), (x80, _) = ticks["20"], ticks["80"]
    zero, _, full = (line.get_xy()[0, 1] for line in figure.artists[:3])  # the grid lines of 0%, 50% and 100%
    assert ticks["100%"][1] - ticks["0%"][1] == pytest.approx(full - zero)
    places = [place for marks in figure.artists if hasattr(marks, "get_xydata") for place in marks.get_xydata()]
    dots = sorted((20 + 60 * (x - x20) / (x80 - x20), (y - zero) / (full - zero)) for x, y in places if y <= zero)
    rows = [(row["n"], row["covered"]["four-step"] / row["count"]) for row in found["rows"] if row["count"]]
    assert dots == [pytest.approx(row) for row in rows]


@pytest.mark.parametrize("first", [10**12, 10**400])
def test_the_plot_takes_an_n_of_any_size(tmp_path, first):
    unit = first // 10
    found = crossval.shares(unit, 2 * unit, 3 * unit, min_n=first, max_n=2 * first, step=unit, weights=(1, 1, 0))
    found.write(tmp_path / "s.svg")
    assert ElementTree.parse(tmp_path / "s.svg").getroot().tag.endswith("svg")


def test_a_range_past_a_limit_is_refused_before_any_solution_is_listed(monkeypatch):
    monkeypatch.setattr(shares_module, "_row", None)
    with pytest.raises(crossval.InputError, match="in all"):
        crossval.shares(2, 3, 5, max_n=10_000)
