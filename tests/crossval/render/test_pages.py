"""The pages of a run, of `exceptions` and of the census, in a browser."""

import pytest

import crossval
from crossval.render import instance_table
from crossval.render.all_n_pages import census_page, exceptions_page
from tests.awkward import AWKWARD, awkward_run
from tests.processes import query


def test_the_report_filters_sorts_and_explores(visit, tmp_path):
    summary = crossval.run(instances=120, solvers=["combine-union", "floor-sum"], out=tmp_path)
    page = visit(tmp_path / "report.html", width=360)
    assert page.inner_text("h1") == "The paper's conjecture is false."
    assert page.inner_text(".choice h3") == "(1, 1, 1): uncovered"
    assert page.locator(".choice h3").last.inner_text().endswith(": covered")
    assert page.locator('.witnesses [aria-pressed="true"]').count() == 2
    status = page.locator('#instances [role="status"]')
    page.select_option('[name="verdict"]', label="missing")
    assert status.inner_text().endswith(f"of {summary['solvers']['combine-union']['missing']}")
    page.select_option('[name="solver"]', label="floor-sum")
    assert status.inner_text() == "No instance matches."
    page.select_option('[name="verdict"]', label="any")
    page.fill('[name="text"]', "huge")
    page.click('[data-sort="6"]')
    shown = list(map(int, page.locator("#instances td:nth-child(7)").all_inner_texts()))
    assert shown == sorted(int(n) for (n,) in query(tmp_path, "SELECT n FROM instances WHERE family = 'huge'"))


def test_awkward_text_stays_text(visit, tmp_path):
    awkward_run(tmp_path)
    page = visit(tmp_path / "report.html")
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
def test_the_map_answers_for_a_triple(visit, tmp_path, max_n, said):
    (tmp_path / "page.html").write_text(census_page(crossval.census(7, max_n, sample=0)), encoding="utf-8")
    page = visit(tmp_path / "page.html", width=360)
    assert said in page.inner_text('[role="status"]')
    page.locator("canvas").first.click()
    assert page.inner_text('[role="status"]').startswith("(1, 2, 3), pairwise coprime: holds for every n")
