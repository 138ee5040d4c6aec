"""The explorer in a browser."""

import re

import networkx as nx
import pytest

import crossval
from crossval.render import explorer as explorer_data
from crossval.render.all_n_pages import exceptions_page
from tests import plain


@pytest.fixture
def explorer(visit, tmp_path):
    def open_explorer(instance, width=1100, **rule):
        crossval.coverage(*instance, **rule).write(tmp_path / "page.html")
        return visit(tmp_path / "page.html", width)

    return open_explorer


def go_to(page, t):
    page.fill(".goto", str(t))
    page.press(".goto", "Enter")


def test_choose_a_solution_and_switch_the_reading(explorer):
    page = explorer((5, 7, 11, 71))
    blank = page.locator("canvas").screenshot()
    box = page.locator("canvas").bounding_box()
    u, v = (7 * 1 + 11 * 4 / 2) / 71, 11 * 4 / 71 * 3**0.5 / 2
    scale = box["width"] * 0.82
    page.click(
        "canvas", position={"x": box["width"] / 2 + (u - 0.5) * scale, "y": box["height"] / 2 - (v - 0.38) * scale}
    )
    assert page.inner_text(".choice h3") == "(4, 1, 4): covered"
    assert "(1, 0, 6) − (0, 7, 2) + (3, 8, 0)" in page.inner_text(".witnesses")
    assert page.locator("canvas").screenshot() != blank
    page.check('[value="faces"]')
    assert page.inner_text(".choice h3") == "(4, 1, 4): uncovered"
    assert "0 covered inside, 4 uncovered" in page.inner_text(".tally")


VISIT_EACH = """(root, solutions) => solutions.map((solution) => {
  const texts = (selector) => [...root.querySelectorAll(selector)].map((element) => element.textContent);
  root.querySelector(".goto").value = solution;
  root.querySelector(".goto").dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
  const seen = { witnesses: texts(".witnesses button"), helped: texts(".helped button") };
  Object.assign(seen, { reasons: texts(".reasons li"), text: texts(".choice")[0] });
  root.querySelector(".repair button")?.click();
  return { ...seen, repair: texts(".repaired") };
})"""


def seen_for_each(page, solutions, place=0):
    """What the page says of each solution. One call for all of them, since a round trip for each takes far longer."""
    return zip(
        solutions, page.locator(".explorer").nth(place).evaluate(VISIT_EACH, list(map(str, solutions))), strict=True
    )


def witness_in(text):
    """The triple and the weights in a sum, read as a person would."""
    terms = re.findall(r"(− ?)?(?:(\d+)·)?\((\d+), (\d+), (\d+)\)", text)
    weights = tuple(int(size or 1) * (-1 if minus else 1) for minus, size, *_ in terms)
    assert sum(weights) == int(text.partition("/")[2] or 1)
    return tuple(tuple(map(int, point)) for _, _, *point in terms), weights


def terms(witness):
    return tuple(sorted((point, weight) for point, weight in zip(*witness, strict=True) if weight))


@pytest.mark.parametrize(
    "instance", [(2, 3, 5, 30), (6, 9, 20, 144), (3, 3, 3, 12), (12, 20, 30, 122), (5, 7, 11, 120)]
)
@pytest.mark.parametrize("weights", [[(1, -1, 1)], [(1, 3, -2), (0, 1, 1), (0, 0, 1), (2, 1, -1)]])
def test_the_pages_witnesses_equal_the_cubic_search(explorer, instance, weights):
    page = explorer(instance, weights=weights)
    for reading in ("union", "faces"):
        page.check(f'[value="{reading}"]')
        truth = plain.weighted_witnesses(instance, reading, weights)
        for t, seen in seen_for_each(page, list(truth)):
            shown = list(map(witness_in, seen["witnesses"]))
            folded = {terms(witness) for witness in truth[t] if not plain.is_trivial(t, *witness)}
            assert len(set(map(terms, shown))) == len(shown) == min(40, len(folded))
            assert set(shown) <= set(truth[t])
            if 0 in t:
                uses = {other: {point for each in truth[other] for point, _ in terms(each)} for other in truth}
                made = [str(other) for other in truth if 0 not in other and t in uses[other]]
                assert f"helps to make {len(made)} interior" in seen["text"]
                assert seen["helped"] == made
            elif not truth[t]:
                explained = crossval.explain(*instance, t, reading=reading, weights=weights)
                assert seen["reasons"] == explained["reasons"]
                repairs = [explained["repair"]] if explained["repair"] else []
                assert seen["repair"] == ["{} − {} + {}".format(*map(tuple, repair)) for repair in repairs]


def midpoints(p, q, l, n):
    everything = plain.solutions(p, q, l, n)
    return [(s1, s3, s3, (1, 1, 0)) for s1 in everything[::3] for s3 in everything[::4]]


@pytest.mark.parametrize("rule", [{"solver": "four-step"}, {"solver": "combine-affine"}, {"plugin": midpoints}])
def test_a_rule_without_readings_shows_its_own_witnesses(explorer, rule):
    page, found = explorer((5, 7, 11, 120), **rule), crossval.coverage(5, 7, 11, 120, **rule)
    assert page.locator('[type="radio"]').count() == 0
    assert f"{found.covered - 8} covered inside" in page.inner_text(".tally")
    for t, seen in seen_for_each(page, [row.solution for row in found.entries()]):
        assert list(map(witness_in, seen["witnesses"])) == list(found.rule.folded(t))
        assert bool(seen["reasons"]) == (t in found.uncovered)
        assert seen["repair"] == []
        if found.rule.is_sampled:
            assert "infinitely many witnesses" in seen["text"]
            assert "helps to make" not in seen["text"]


def test_after_back_the_control_and_the_results_agree(explorer, leave_and_go_back):
    page = explorer((5, 7, 11, 71))
    page.check('[value="faces"]')
    go_to(page, (4, 1, 4))
    leave_and_go_back(page)
    uncovered = {"union": 0, "faces": 4}[page.locator('[type="radio"]:checked').get_attribute("value")]
    assert f"{uncovered} uncovered" in page.inner_text(".tally")
    assert page.input_value(".goto") == ""


def test_enter_goes_to_the_same_text_again(explorer):
    page = explorer((5, 7, 11, 100))
    go_to(page, "7, 3, 4")
    page.click("canvas", position={"x": 5, "y": 5})
    assert not page.inner_text(".choice h3").startswith("(7, 3, 4)")
    page.press(".goto", "Enter")
    assert page.inner_text(".choice h3") == "(7, 3, 4): covered"


def test_the_triangle_stays_put_until_the_repair_is_asked_for(explorer):
    page = explorer((2, 3, 5, 10))
    lower_left = """canvas => {
      const part = Object.assign(document.createElement("canvas"), { width: 150, height: 90 });
      part.getContext("2d").drawImage(canvas, 0, -0.75 * canvas.height);
      return part.toDataURL();
    }"""
    place, corner = page.locator("canvas").bounding_box(), page.locator("canvas").evaluate(lower_left)
    page.click('[data-next="uncovered"]')
    assert "face 1 has one point only" in page.inner_text(".reasons")
    assert page.locator(".witnesses button, .repaired").count() == 0
    assert (page.locator("canvas").bounding_box(), page.locator("canvas").evaluate(lower_left)) == (place, corner)
    page.click(".repair button")
    assert page.inner_text(".repaired") == "(0, 5, -1) − (10, 0, -2) + (11, -4, 0)"
    assert page.locator("canvas").evaluate(lower_left) != corner


def test_too_many_reasons_give_way_to_the_command(explorer, monkeypatch):
    monkeypatch.setattr(explorer_data, "MOST_SENTENCES", 8)
    page = explorer((2, 3, 5, 10))
    page.click('[data-next="uncovered"]')
    assert page.inner_text(".reasons").endswith("crossval coverage 2 3 5 10 --solver combine-union --explain 1,1,1")


def test_what_a_boundary_point_makes_leads_there(explorer):
    page = explorer((3, 4, 7, 29))
    go_to(page, (0, 2, 3))
    page.click("text=(2, 4, 1)")
    assert page.inner_text(".choice h3") == "(2, 4, 1): covered"


def test_on_a_phone_the_text_on_a_tapped_solution_is_on_the_screen(explorer):
    page = explorer((5, 7, 11, 120), width=360)
    page.set_viewport_size({"width": 360, "height": 600})
    box = page.locator("canvas").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + 60)
    heading = page.locator(".choice h3").bounding_box()
    assert 0 <= heading["y"] < 600 - 100
    assert page.locator("canvas").bounding_box()["y"] >= 0


def test_on_a_phone_the_controls_bring_the_answer_into_view(explorer):
    page = explorer((5, 7, 11, 120), weights=(1, 3, -2))
    page.set_viewport_size({"width": 390, "height": 720})
    for choose in (lambda: page.click('[data-next="uncovered"]'), lambda: go_to(page, (2, 11, 3))):
        page.evaluate("scrollTo(0, 0)")
        choose()
        panel = page.locator(".panel").bounding_box()
        assert panel["y"] + panel["height"] <= 721
        assert page.locator("canvas").bounding_box()["y"] >= 0
    heights = page.locator(".witnesses span").evaluate_all("terms => terms.map((term) => term.offsetHeight)")
    assert 0 < max(heights) < 30  # no term of a sum takes two lines


def test_go_to_reads_all_that_is_typed(explorer):
    page = explorer((5, 7, 11, 100))
    for text in ("−2 5 5", "-2 5 5", "–2 5 5", "2.5,5", "2;5;5x", "2,,5,5", "2e5 5", "(2 5 5", "2 5 5 5"):
        go_to(page, text)
        assert page.inner_text(".choice").startswith(f"{text} is not a solution")
    for text in ("2 5 5", " [2,5, 5] "):
        go_to(page, text)
        assert page.inner_text(".choice h3").startswith("(2, 5, 5)")


@pytest.mark.parametrize(
    ("coefficients", "reading"), [((13, 14, 15), "union"), ((12, 18, 40), "union"), ((6, 9, 20), "strict")]
)
def test_the_page_of_exceptions_looks_up_any_n(visit, tmp_path, coefficients, reading):
    found = crossval.exceptions(*coefficients, reading=reading)
    (tmp_path / "page.html").write_text(exceptions_page(found), encoding="utf-8")
    page = visit(tmp_path / "page.html", width=390)
    page.fill("#lookup input", "50.5")
    page.wait_for_selector("text=50.5 is not a nonnegative integer")
    small = [
        0,
        *range(found["first"] - 2, found["first"] + 8),
        *range(found["threshold"] - 2, found["threshold"] + 8),
        5000,
    ]
    failing = {n: bool(crossval.coverage(*coefficients, n, reading=reading).uncovered) for n in small}
    failing |= {n: n % found["period"] in found["residues"] for n in range(10**30, 10**30 + 60)}
    ask = """(input, values) => values.map((value) => {
      Object.assign(input, { value }).dispatchEvent(new Event("input"));
      return document.querySelector('[role="status"]').textContent;
    })"""
    said = page.locator("#lookup input").evaluate(ask, list(map(str, failing)))
    assert said == [f"The conjecture {'fails' if fails else 'holds'} for n = {n}." for n, fails in failing.items()]


def test_a_runs_explorers_and_graphs_have_the_triples_of_their_solvers(visit, tmp_path):
    names = ["combine-union", "combine-faces", "four-step", "combine-affine"]
    rows = [(5, 7, 11, 120), (6, 9, 20, 121)]
    summary = crossval.run(input=rows, solvers=names, out=tmp_path, jobs=1)
    page = visit(tmp_path / "report.html")
    assert [finding["solver"] for finding in summary["findings"]] == names
    for place, finding in enumerate(summary["findings"]):
        found = crossval.coverage(*finding["smallest"], solver=finding["solver"])
        graph = nx.read_graphml(tmp_path / f"triples-{finding['solver']}.graphml")
        assert graph.graph["rule"] == finding["solver"]
        assert set(graph) <= set(crossval.coverage(*summary["example"], solver=finding["solver"]).graph(40))
        for t, seen in seen_for_each(page, [row.solution for row in found.entries()], place):
            assert seen["text"].startswith(f"{t}: uncovered") == (list(t) in finding["missing"])
            count = found.rule.count(t) or "no"
            assert (
                f"It has {'infinitely many' if found.rule.is_sampled and count == 1 else count} witness" in seen["text"]
            )
    with page.expect_popup() as opened:
        page.click("text=triples-combine-union.graphml")
    opened.value.close()
    assert page.url.endswith("report.html")


def test_the_keyboard_is_enough_on_a_phone(explorer):
    page = explorer((2, 3, 5, 10), width=360)
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    assert page.inner_text(".choice h3") == "(0, 0, 2): boundary"
    page.keyboard.press("ArrowDown")
    assert page.inner_text(".choice h3") == "(1, 1, 1): uncovered"


def test_integers_above_2_53_show_exactly(explorer):
    big = 10**30 + 1
    page = explorer((1, big, big, 3 * big), width=360)
    page.click('[data-next="covered"]')
    assert page.inner_text(".choice h3") == f"({big}, 1, 1): covered"
    assert str(2 * big) in page.inner_text(".witnesses")


@pytest.mark.parametrize(("n", "said"), [(43, "no solution"), (0, "1 solution"), (10380, "50,")])
def test_empty_and_crowded_triangles(explorer, n, said):
    page = explorer((6, 9, 20, n))
    page.click("canvas")
    page.keyboard.press("+")
    page.keyboard.press("ArrowRight")
    assert said in page.inner_text(".tally")
