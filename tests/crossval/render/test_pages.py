"""The pages in headless Chromium. Every test also demands a silent console and no request."""

import pytest
from playwright.sync_api import sync_playwright

import crossval
from crossval.render import instance_table
from crossval.render.all_n_pages import census_page, exceptions_page
from tests import plain
from tests.awkward import AWKWARD, awkward_run
from tests.processes import query

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-gpu"]


@pytest.fixture(scope="module")
def browser(program):
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def visit(browser):
    trouble, pages = [], []

    def open_page(path, width=1100):
        page = browser.new_page(viewport={"width": width, "height": 800})
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("dialog", lambda dialog: trouble.append(dialog.message))
        page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))
        page.goto(path.as_uri())
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        page.close()
    assert trouble == []


@pytest.fixture
def explorer(visit, tmp_path):
    def open_explorer(instance, width=1100):
        crossval.coverage(*instance).write(tmp_path / "page.html")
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


@pytest.mark.parametrize(
    "instance", [(2, 3, 5, 30), (6, 9, 20, 144), (3, 3, 3, 12), (12, 20, 30, 122), (5, 7, 11, 120)]
)
@pytest.mark.parametrize("reading", ["union", "faces"])
def test_the_pages_witnesses_equal_the_cubic_search(explorer, instance, reading):
    page, truth = explorer(instance), plain.witnesses(instance, reading)
    page.check(f'[value="{reading}"]')
    for t, triples in truth.items():
        go_to(page, t)
        texts = page.locator(".witnesses button").all_inner_texts()
        if not triples and 0 not in t:
            repair = crossval.explain(*instance, t, reading=reading)["repair"]
            assert texts == ["{} − {} + {}".format(*map(tuple, repair))]
            continue
        folded = {min(w, w[::-1]) for w in triples if t not in (w[0], w[2])}
        assert len(set(texts)) == len(texts) == min(40, len(folded))
        assert set(texts) <= {"{} − {} + {}".format(*w) for w in triples}
        if 0 in t:
            made = sum(0 not in other and any(t in w for w in truth[other]) for other in truth)
            assert f"helps to make {made} interior" in page.inner_text(".choice")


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
