"""The explorer in a browser."""

import pytest

import crossval
from tests import plain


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
