"""A rate says what it is a rate of and counts an equation once, and a finding stays with the user's equations."""

import html
import json
import re
from collections import Counter
from xml.etree import ElementTree

import pytest

import crossval
from crossval.render.words import paper, rates
from crossval.render.words.headline import conclusion
from crossval.render.words.numbers import percent
from solvers.instance import Instance
from solvers.interface import OutOfRange
from solvers.paper import exhaustive
from solvers.paper.hypotheses import STANDING
from tests import plain

HELD = [(6, 9, 20, 84), (6, 9, 20, 55), (6, 9, 20, 44), (6, 9, 20, 126), (5, 7, 11, 120)]
OUTSIDE = [(20, 9, 6, 35), (4, 6, 10, 60)]
DECLINED = (5, 7, 11, 120)
ROWS = [*HELD, *OUTSIDE, HELD[2], HELD[2], OUTSIDE[0]]


def boundary(p, q, l, n):
    if (p, q, l, n) == DECLINED:
        raise OutOfRange("not this one")
    return [point for point in exhaustive.solutions(p, q, l, n) if 0 in point]


def by_union(*instance):
    return [point for point, triples in plain.witnesses(instance, "union").items() if triples]


def plain_share(instances, find):
    counts = [(len(plain.solutions(*instance)), len(find(*instance))) for instance in instances]
    return {
        "instances": len(counts),
        "failed": sum(found < count for count, found in counts),
        "solutions": sum(count for count, _ in counts),
        "reached": sum(found for _, found in counts),
    }


def every_output(folder):
    """The terminal's text, the two pages and the LaTeX, without their markup."""
    summary = crossval.report(folder, latex=folder / "out.tex")
    texts = [crossval.show(summary), *((folder / name).read_text() for name in ("report.md", "report.html", "out.tex"))]
    return [
        " ".join(re.sub(r"</?[a-z]+>|[$\\]", " ", html.unescape(text)).split()).replace(" %", "%") for text in texts
    ]


@pytest.fixture(scope="module")
def beside(tmp_path_factory):
    """Repeated rows, some outside the hypotheses, for the conjecture and a sound plug-in that declines one."""
    folder = tmp_path_factory.mktemp("beside")
    rows = [dict(zip("pqln", row, strict=True), label=f"row-{place}") for place, row in enumerate(ROWS, 1)]
    (folder / "in.json").write_text(json.dumps(rows))
    flags = {"solvers": ["combine-union"], "plugins": [boundary], "sound": True, "jobs": 1}
    return crossval.run(input=folder / "in.json", out=folder, **flags), folder


def test_shares_count_an_equation_once_and_the_old_fields_as_often_as_it_was_asked(beside):
    summary, _ = beside
    shares, coverage = summary["shares"], summary["coverage"]["combine-union"]
    assert shares["within_hypotheses"] == {"combine-union": plain_share(HELD, by_union)}
    assert shares["all"]["combine-union"] == plain_share(HELD + OUTSIDE, by_union)
    assert coverage.items() >= plain_share(ROWS, by_union).items()
    assert coverage["within_hypotheses"] == plain_share([row for row in ROWS if row in HELD], by_union)
    (finding,) = [each for each in summary["findings"] if each["solver"] == "combine-union"]
    assert finding["occurrences"] == coverage["failed"] == finding["equations"] + 3
    judged = [row["solvers"]["combine-union"]["judged"] for row in summary["failure_rates"]["by_size"]]
    assert sum(judged) == len(HELD + OUTSIDE)


def test_a_sound_plugin_and_the_papers_method_get_shares_on_the_same_equations(beside):
    summary, folder = beside
    for base, rows in (("common", HELD + OUTSIDE), ("common_within_hypotheses", HELD)):
        common = [row for row in rows if row != DECLINED]
        expected = {"boundary": plain_share(common, boundary), "combine-union": plain_share(common, by_union)}
        assert summary["shares"][base] == expected
    own, papers = plain_share([*HELD[:-1], *OUTSIDE], boundary), plain_share(HELD, by_union)
    texts = every_output(folder)
    for text in texts:
        assert re.search(
            rf"boundary\W.{{0,60}}{own['failed']} of 6\W*\*.*conjecture\W.{{0,60}}{papers['failed']} of 5", text
        )
    for text in texts[:3]:
        assert "Every sound solver was judged on 6 equations." in text
        assert all(f"{name} {share['failed']}" in text for name, share in summary["shares"]["common"].items())


def test_the_least_failing_rows_stand_beside_the_shrunk_case_in_every_output(beside):
    _, folder = beside
    crossval.report(folder, junit=folder / "out.xml")
    for text in [*every_output(folder), (folder / "out.xml").read_text()]:
        assert re.search(r"2x \+ 2y \+ 3z = 7|\(2, 2, 3, 7\)", text)
        assert re.search(r"20x \+ 9y \+ 6z = 35 ?, number 6 of the input, labelled row-6", text)
        assert re.search(r"hypotheses\W+6x \+ 9y \+ 20z = 44 ?, number 3 of the input, labelled row-3", text)


def test_the_papers_method_leads_with_its_figure_under_the_hypotheses(tmp_path):
    crossval.run(input=ROWS, solvers=["combine-union"], out=tmp_path, jobs=1)
    share = plain_share(HELD, by_union)
    texts = every_output(tmp_path)
    for text in texts:
        assert f"{share['failed']} of 5" in text
        assert percent(share["reached"], share["solutions"]) not in text
        assert "the distinct equations that meet the hypotheses and on which it was judged" in text
    for text in texts[1:]:
        assert re.search(r"(?i)least counterexample\b.{0,40}2x \+ 2y \+ 3z = 7", text)
        assert re.search(r"is the midpoint of \(0, 2, 1\) +and +\(2, 0, 1\).*6x \+ 9y \+ 20z = 35", text)
    for text in texts[1:3]:
        assert "2x + 3y + 5z = 10 has pairwise coprime coefficients and no empty set" in text


def test_the_picture_has_the_covered_share_of_each_solvable_equation(beside):
    _, folder = beside
    judged = [[*HELD[:-1], *OUTSIDE], HELD]
    picture = (folder / "covered-shares.svg").read_text()
    panels = [path.get("data-percentages") for path in ElementTree.fromstring(picture).findall(".//{*}path")]
    for panel, find, rows in zip(panels[::-1], (boundary, by_union), judged, strict=True):
        shares = Counter(100 * len(find(*row)) // len(plain.solutions(*row)) for row in rows)
        assert panel.split() == [f"{share}:{times}" for share, times in sorted(shares.items())]
    assert picture in (folder / "report.html").read_text()
    assert "(covered-shares.svg)" in (folder / "report.md").read_text()


def test_the_equation_that_no_weights_can_mend():
    assert "6x + 9y + 20z = 35" in paper.BEYOND_ALL_WEIGHTS
    assert list(plain.solutions(6, 9, 20, 35)) == [(1, 1, 1)]
    assert STANDING.hold(Instance(6, 9, 20, 35))


def test_the_counterexample_without_an_empty_set():
    assert "2x + 3y + 5z = 10" in paper.WITHOUT_AN_EMPTY_SET
    assert set(plain.solutions(2, 3, 5, 10)) - set(by_union(2, 3, 5, 10)) == {(1, 1, 1)}
    assert "{}" not in paper.boundary((2, 3, 5, 10))


def test_the_pages_say_what_each_verdict_on_the_paper_rests_on(tmp_path):
    solvers = ["residue-formula", "cpsat", "four-step", "combine-affine", "combine-lines"]
    past_cpsat, equal_coefficients = (10**19, 10**19 + 1, 10**19 + 3, 10**19), (1, 1, 3, 5)
    rows = [(2, 3, 4, 9), (1, 2, 3, 7), equal_coefficients, past_cpsat]
    summary = crossval.run(input=rows, solvers=solvers, out=tmp_path, jobs=1)
    assert "agrees with CP-SAT" in conclusion(summary).headline
    terminal, *pages = every_output(tmp_path)
    for text in [terminal, *pages]:
        assert re.search(r"Theorem 2.2\D+4\D+0\D+3 of 3", text)
        assert "a common factor is divided out first." in text
    for text in pages[:2]:
        assert "The points may come from any set, as in Example 3.3." in text
        assert "any of three orders of the sets" in text
        assert re.search("crossval.s repair.*own integer line S.*raised from 0 to the least value", text)


def test_a_headline_does_not_rest_on_what_shrinking_found(tmp_path):
    summary = crossval.run(input=OUTSIDE, solvers=["combine-union", "combine-faces"], out=tmp_path, jobs=1)
    assert [finding["meets_hypotheses"] for finding in summary["findings"]] == [True, True]
    for text in every_output(tmp_path):
        assert "In this run the conjecture fails only outside the paper's hypotheses" in text
        assert "but shrinking found a miss under them" in text
        assert "not one of the run's own: shrinking found it" in text
        assert "None of them meets the hypotheses" in text
        assert "is false" not in text


def test_a_miss_under_the_hypotheses_is_shown_where_the_smallest_is_outside_them(beside):
    """So it is in a run that was stopped before shrinking."""
    summary = json.loads(json.dumps(beside[0]))
    summary["settings"]["input"] = None
    (finding,) = summary["findings"] = [each for each in summary["findings"] if each["solver"] == "combine-union"]
    finding |= {"smallest": finding["instance"], "meets_hypotheses": False, "shrinking": "not done"}
    said = " ".join(crossval.show(summary).split())
    assert "conjecture is false" in said
    assert "Least in the run under the hypotheses: 6x + 9y + 20z = 44" in said


@pytest.mark.parametrize(("coins", "is_held"), [((6, 9, 20), True), ((20, 9, 6), False)])
def test_with_fixed_coins_no_other_equation_is_named(tmp_path, coins, is_held):
    crossval.run(coefficients=coins, max_n=90, instances=60, solvers=["combine-union"], out=tmp_path, jobs=1)
    for text in every_output(tmp_path):
        named = set(re.findall(r"(\d*)x \+ (\d*)y \+ (\d*)z", text))
        assert named == {tuple(map(str, coins))}
        assert "crossval shares {} {} {} --max-n 90".format(*coins) in text or "begin{table}" in text
        assert ("conjecture is false" in text, "That refutes" in text) == (is_held, is_held)


def test_a_large_set_is_given_as_a_progression():
    assert "Ŝ3 = {(0, 40, 0), (1, 39, 0), …, (40, 0, 0)} (41 points, in equal steps)" in paper.boundary((1, 1, 50, 40))


def test_the_headline_names_every_solver_that_was_not_right(tmp_path):
    def wrong(*_):
        return [(7, 7, 7)]

    def crashing(*_):
        raise ValueError

    def declining(*_):
        raise OutOfRange("never")

    flags = {"solvers": ["combine-union", "floor-sum"], "plugins": [wrong, crashing, declining], "strict": True}
    summary = crossval.run(input=[(2, 2, 3, 7)], out=tmp_path, jobs=1, **flags)
    summary["solvers"]["floor-sum"]["timeout"] = 1
    assert conclusion(summary).headline == (
        "wrong gave wrong answers. crashing crashed, or gave answers that could not be read. "
        "combine-union missed solutions, which fails under --strict. "
        "floor-sum exceeded the time or memory limit on some instances. declining was never judged. "
        "The paper's conjecture is false."
    )


def test_a_table_of_failure_rates_joins_rows_that_show_nothing_and_keeps_faults_apart(beside):
    def row(digits, judged, engine=0, pulp=0):
        rate = {"judged": judged, "failed": engine + pulp, "engine": engine, "pulp": pulp}
        return {"lower": f"10^{digits}", "upper": f"10^{digits + 1}", "solvers": {"pulp:X": rate}}

    rows = [row(0, 50), row(1, 50), row(2, 5, engine=1), row(3, 30, pulp=2), row(4, 40, engine=9), row(7, 3, engine=3)]
    summary = beside[0] | {
        "solvers": {"pulp:X": {}},
        "engines": {"pulp:X": {"engine": {"instances": 13}, "pulp": {"instances": 2}, "untried": {"instances": 0}}},
        "failure_rates": {"by_size": rows, "by_band": []},
    }
    table = rates.by_size(summary)
    assert [column.title for column in table.columns] == ["pulp:X, the engine's own", "pulp:X, only through PuLP"]
    assert table.rows == {
        "10^0 to 10^2": [(0, 100), (0, 100)],
        "10^2 to 10^4": [(1, 35), (2, 35)],
        "10^4 to 10^8": [(12, 43), (0, 43)],
    }


def test_a_summary_of_an_earlier_release_says_that_its_rates_count_repeats(beside):
    old = {key: value for key, value in beside[0].items() if key not in ("shares", "failure_rates")}
    old["findings"] = [{key: each[key] for key in each.keys() - {"met", "equations"}} for each in old["findings"]]
    said = " ".join(crossval.show(old).split())
    assert re.search(r"the conjecture \d of 7\W", said)
    assert "That release counted an equation as often as it was asked, and so does the table above." in said
