"""The pages of a run, of `exceptions` and of the census, in a browser."""

import json
import re

import numpy as np
import pytest
from playwright.sync_api import expect

import crossval
from crossval.render import instance_table
from crossval.render.all_n_pages import census_page, exceptions_page
from tests import plain
from tests.awkward import AWKWARD
from tests.known import COMBINERS
from tests.processes import query

STATUS = '#instances [role="status"]'
ROWS = {
    (2, 2, 3, 7): "",
    (2, 3, 7, 2): "",
    (7, 3, 2, 2): "",
    (1, 2, 3, 7): "case 7",
    (1, 2, 3, 14): "nothing missing here",
    (2, 2, 3, 70): "",
    (1, 1, 1, 1000): "large",
}
THREE_QUESTIONS = [(2, 2, 3, 7), (1, 2, 3, 14), (10**29 + 1, 10**29 + 2, 10**29 + 3, 10**29 + 2)]
LONG_NAME = "a_solver_with_a_long_name_" * 4


@pytest.fixture(scope="module")
def rows_page(tmp_path_factory):
    def solver(p, q, l, n):
        return crossval.count(p, q, l, n) + (n == 2)

    solver.__name__ = LONG_NAME
    folder = tmp_path_factory.mktemp("rows")
    rows = [dict(zip("pqln", row, strict=True), label=label) for row, label in ROWS.items()]
    (folder / "in.json").write_text(json.dumps(rows))
    solvers = ["combine-union", "four-step", "floor-sum"]
    crossval.run(input=folder / "in.json", solvers=solvers, plugins=[solver], out=folder, jobs=1)
    return folder / "report.html"


@pytest.fixture(scope="module")
def three_questions(tmp_path_factory):
    folder = tmp_path_factory.mktemp("three")
    crossval.run(input=THREE_QUESTIONS, solvers=COMBINERS, out=folder, jobs=1)
    return folder


@pytest.fixture(scope="module")
def census(tmp_path_factory):
    folder = tmp_path_factory.mktemp("census")
    for max_n in (None, 20):
        page = census_page(crossval.census(7, max_n, sample=0, jobs=1))
        (folder / f"{max_n}.html").write_text(page, encoding="utf-8")
    return folder


def shown_rows(page):
    return list(map(int, page.locator("#instances td:first-child").all_inner_texts()))


def test_the_report_filters_sorts_and_explores(visit, tmp_path):
    summary = crossval.run(instances=120, solvers=["combine-union", "floor-sum"], out=tmp_path, jobs=1)
    page = visit(tmp_path / "report.html", width=360)
    assert page.inner_text("h1") == "The paper's conjecture is false."
    assert page.text_content(".choice h3") == "(1, 1, 1): uncovered"
    assert page.locator(".choice h3").last.text_content().endswith(": covered")
    assert page.locator('.witnesses [aria-pressed="true"]').count() == 1
    status = page.locator('#instances [role="status"]')
    misses = summary["solvers"]["combine-union"]["missing"]
    page.fill('[name="text"]', page.get_attribute('[name="text"]', "placeholder").removeprefix("solver, "))
    assert shown_rows(page) == [1]
    page.fill('[name="text"]', "2 2 3 7")
    assert status.inner_text().startswith(
        f"1 to 25 of {misses}. That equation is not in this table. It is the smallest"
    )
    page.fill('[name="text"]', "")
    page.select_option('[name="verdict"]', label="missing")
    assert f"of {misses}, where" in status.inner_text()
    page.select_option('[name="solver"]', label="floor-sum")
    assert status.inner_text() == "No instance matches, where floor-sum has “missing”."
    page.select_option('[name="verdict"]', label="any")
    page.select_option('[name="solver"]', label="any")
    page.fill('[name="text"]', "huge")
    page.click('[data-sort="6"]')
    shown = list(map(int, page.locator("#instances td:nth-child(7)").all_inner_texts()))
    assert shown == sorted(int(n) for (n,) in query(tmp_path, "SELECT n FROM instances WHERE family = 'huge'"))


def test_the_filter_gives_the_rows_that_a_reader_means(visit, rows_page):
    page = visit(rows_page)
    meant = {
        "four-step": [1, 4, 6],
        "union": [1],
        "missing": [1, 4, 5, 6],  # and the row with that word in its label
        "wrong-count": [2, 3],
        "skipped four-step": [7],
        "Four-Step missing 70": [6],
        "floor-sum": [],
        "2 2 3 7": [1],
        "(2, 2, 3)": [1, 6],
        "x + 2y + 3z = 7": [4],
        "2*x+2*y+3*z=70": [6],
        "14": [5],
        "case 7": [4],
        "larg": [7],
        "constructor": [],
        "four-step differs": [1, 4, 6],
        "union misses": [1],
    }
    found = {}
    for typed in meant:
        page.fill('[name="text"]', typed)
        found[typed] = shown_rows(page)
    assert found == meant
    page.fill('[name="text"]', "four-step disagrees")
    assert page.inner_text(STATUS).startswith("The word “disagrees” was not understood.")


def test_on_a_phone_the_counterexample_and_its_command_come_first(visit, rows_page, three_questions):
    page = visit(three_questions / "report.html", width=390)
    assert "(1, 1, 1) solves 2x + 2y + 3z = 7" in page.inner_text(".first")
    assert page.inner_text(".first code") == "crossval compare 2 2 3 7 --solver combine-union"
    for selector in (".first code", 'nav [href="#triples"]'):
        box = page.locator(selector).bounding_box()
        assert box["y"] + box["height"] < 720
    assert "wrong-count on" in visit(rows_page, width=390).inner_text(".first")


def test_the_reader_switches_between_the_methods_and_sees_each_graph(visit, three_questions):
    page = visit(three_questions / "report.html", width=390)
    for solver in COMBINERS:
        page.check(f'[name="method"][value="{solver}"]')
        (section,) = page.locator("[data-method]:visible").all()
        interior = {t for t in plain.solutions(1, 2, 3, 14) if 0 not in t}
        sums = section.locator(".drawn ol button").all_inner_texts()
        assert section.locator("svg .triple").count() == len(sums)
        results = set()
        for written in sums:
            expression, result = written.replace("−", "-").replace("·", "*").split("=")
            vectors = re.sub(r"\(\d+, \d+, \d+\)", r"array(\g<0>)", " ".join(expression.split()))
            assert tuple(eval(vectors, {"array": np.array})) == eval(result)
            results.add(eval(result))
        assert results == interior
        section.locator("svg .triple > text:not(.weight)").last.click()
        assert section.locator('.drawn [aria-pressed="true"]').inner_text() == sums[-1]


@pytest.mark.parametrize("width", [390, 1100])
def test_a_row_keeps_its_numbers_whole_and_gives_its_coverage_command(visit, three_questions, width):
    page = visit(three_questions / "report.html", width=width)
    commands = page.locator("#instances td code").all_text_contents()
    assert commands == [f"crossval coverage {' '.join(map(str, row))}" for row in THREE_QUESTIONS]
    heights = page.locator("#instances .digits").evaluate_all("all => all.map((each) => each.clientHeight)")
    assert max(heights) < 1.5 * min(heights)


def test_a_solver_alone_and_differ_are_choices_that_hold_after_back(visit, rows_page, leave_and_go_back):
    page = visit(rows_page)
    page.select_option('[name="solver"]', label="combine-union")
    assert shown_rows(page) == [1]
    page.select_option('[name="solver"]', label=LONG_NAME)
    page.select_option('[name="verdict"]', label="differ")
    assert shown_rows(page) == [2, 3]
    page.select_option('[name="solver"]', label="four-step")
    page.fill('[name="text"]', "7")
    leave_and_go_back(page)
    expect(page.locator('[name="text"]')).to_have_value("7")
    expect(page.locator(STATUS)).to_have_text("1 to 2 of 2, where four-step has “differ”")
    assert shown_rows(page) == [1, 4]


def test_on_a_phone_every_row_is_named_and_no_flag_is_broken(visit, rows_page):
    page = visit(rows_page, width=360)
    cells = page.locator("#instances tbody tr").first.locator("td[data-name]:not(:empty)")
    named = cells.evaluate_all("cells => cells.map((cell) => getComputedStyle(cell, '::before').content)")
    assert [name.strip('" ') for name in named] == ["#", "family", "p", "q", "l", "n", "solutions"]
    assert cells.evaluate_all("cells => cells.every((cell) => cell.getBoundingClientRect().right <= innerWidth)")
    for table in ("#verdicts", "#checked", "#coverage + div .main"):
        page.locator(table).evaluate("table => { table.parentNode.scrollLeft = 9999 }")
        box = page.locator(f"{table} tbody th").first.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] < 200, table

    broken_flags = """() => [...document.querySelectorAll("dd code")].flatMap((code) => {
        const walker = document.createTreeWalker(code, NodeFilter.SHOW_TEXT), broken = [];
        while (walker.nextNode()) for (const flag of walker.currentNode.data.matchAll(/--\\w+/g)) {
            const range = new Range();
            range.setStart(walker.currentNode, flag.index);
            range.setEnd(walker.currentNode, flag.index + flag[0].length);
            if (range.getClientRects().length > 1) broken.push(flag[0]);
        }
        return broken;
    })"""
    for width in range(280, 400, 20):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate(broken_flags) == []
    assert "crossval compare 2 2 3 7 --solver combine-union" in page.locator("dd code").all_inner_texts()


def test_awkward_text_stays_text(visit, awkward_folder):
    page = visit(awkward_folder / "report.html")
    assert page.locator("#verdicts tbody th").all_text_contents() == AWKWARD
    assert page.locator("#instances td:nth-child(3)").all_text_contents() == AWKWARD
    assert all(f"ValueError: {text}" in page.inner_text("main") for text in AWKWARD)
    assert page.locator("img").count() == 0


def test_a_cut_table_keeps_the_failures_and_says_what_it_leaves_out(visit, tmp_path, monkeypatch):
    monkeypatch.setattr(instance_table, "MAX_ROWS", 3)
    rows = [(1, 1, 1, n) for n in range(9)]
    crossval.run(input=rows, plugins=[lambda p, q, l, n: (n + 1) * (n + 2) // 2 + (n == 8)], out=tmp_path)
    page = visit(tmp_path / "report.html")
    assert "holds 3 of the 9 instances and leaves out 6" in page.inner_text("#left-out")
    assert page.locator("#instances td:nth-child(7)").all_inner_texts() == ["0", "1", "8"]


@pytest.mark.parametrize("c", [(2, 3, 5), (6, 9, 20), (4, 6, 10), (1, 2, 3), (21, 22, 23)])
def test_the_strip_marks_the_failing_n(visit, tmp_path, c):
    (tmp_path / "page.html").write_text(exceptions_page(crossval.exceptions(*c)), encoding="utf-8")
    page = visit(tmp_path / "page.html", width=360)
    cells = list(map(int, page.locator(".cells > *").all_inner_texts()))
    failing = [n for n in cells if crossval.coverage(*c, n).uncovered]
    assert list(map(int, page.locator(".cells mark").all_inner_texts())) == failing
    assert bool(page.locator(".strip rect").count()) == bool(failing)


@pytest.mark.parametrize(("max_n", "said"), [(None, "5 values of n, from 10 to 42"), (20, "3 values of n")])
def test_the_map_answers_for_a_triple(visit, census, max_n, said):
    page = visit(census / f"{max_n}.html", width=360)
    assert said in page.inner_text('[role="status"]')
    page.locator("canvas").first.click()
    assert page.inner_text('[role="status"]').startswith("(1, 2, 3), pairwise coprime: holds for every n")


def test_a_cell_of_the_census_stays_chosen_and_marked_also_after_back(visit, census, leave_and_go_back):
    page = visit(census / "None.html")
    tile, status = page.locator("canvas").last, page.locator('[role="status"]')
    side = tile.bounding_box()["width"] / 5
    tile.click(position={"x": 2.5 * side, "y": 1.5 * side})
    box = tile.bounding_box()
    page.mouse.move(box["x"] + side / 2, box["y"] + side / 2, steps=3)
    status.hover()
    exceptions = ", ".join(map(str, crossval.exceptions(3, 5, 7)["exceptions"][:6]))
    for _ in ("as clicked", "after Back"):
        expect(status).to_contain_text(f"First exceptions: {exceptions}.")
        assert [page.input_value(f'[name="{name}"]') for name in "pql"] == ["3", "5", "7"]
        assert page.inner_text(".lookup code") == "crossval exceptions 3 5 7"
        box, mark = tile.bounding_box(), page.locator(".mark").bounding_box()
        assert (round((mark["x"] - box["x"]) / side), round((mark["y"] - box["y"]) / side)) == (2, 1)
        leave_and_go_back(page)


def test_the_census_gives_its_worst_triple_and_its_scale(visit, census):
    page = visit(census / "None.html")
    most = len(crossval.exceptions(5, 6, 7)["exceptions"])
    assert page.locator('[data-scale="finite"] b').all_inner_texts() == ["1", str(most)]
    page.get_by_text(f"with {most} exceptions: (5, 6, 7)").click()
    assert page.inner_text('[role="status"]').startswith(f"(5, 6, 7), pairwise coprime: fails for {most} values")
