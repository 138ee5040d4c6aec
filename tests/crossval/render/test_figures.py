"""The Matplotlib figures: their size, their text, and whether they can be read."""

import os
import re
import subprocess
import sys
import zlib
from fractions import Fraction
from itertools import combinations
from xml.etree import ElementTree

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

import crossval
from crossval.api import conjecture as conjecture_api
from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.rules.listed import Listed, witnesses_among
from crossval.render import pictures
from solvers.instance import Instance

CM = 72 / 2.54
HUGE = 10**400
POINT = r"\((\d+),(\d+),(\d+)\)"


def texts_of(figure):
    return [text.get_text() for text in figure.texts]


def faults_of_layout(figure):
    """Each text that leaves the page or meets another text, a line or a mark, by Matplotlib's own extents."""
    with pictures.style():
        renderer = FigureCanvasAgg(figure).get_renderer()
        # An extent is a little higher than the letters, so that those of two lines of a paragraph may touch.
        boxes = [(text.get_text(), text.get_window_extent(renderer).padded(-0.5)) for text in figure.texts]
    faults = [(one, other) for (one, box), (other, its_box) in combinations(boxes, 2) if box.overlaps(its_box)]
    lines = [each.get_transform().transform_path(each.get_path()) for each in figure.artists if hasattr(each, "get_xy")]
    marks = [
        (each.get_transform().transform(each.get_xydata()), each.get_markersize() * figure.dpi / 144)
        for each in figure.artists
        if hasattr(each, "get_xydata")
    ]
    for text, box in boxes:
        if figure.bbox.count_contains(box.corners()) < 4:
            faults.append((text, "the edge"))
        if any(line.intersects_bbox(box, filled=False) for line in lines):
            faults.append((text, "a line"))
        if any(box.padded(radius).count_contains(places) for places, radius in marks):
            faults.append((text, "a mark"))
    return faults


def own_rule(name, instance, triples):
    instance = Instance(*instance)
    return CoverageTable(Listed(instance, name, witnesses_among(instance, triples)))


@pytest.mark.parametrize(
    ("instance", "rule", "picture", "centimetres"),
    [
        ((6, 9, 20, 84), {}, "triangle", None),
        ((1, 2, 3, 14), {}, "triangle", 8.5),
        ((5, 7, 11, 120), {"solver": "combine-affine"}, "triangle", 12),
        ((31, 37, 41, 9000), {"reading": "faces"}, "triangle", 6),
        ((1, HUGE, HUGE, 3 * HUGE), {}, "triangle", 15),
        ((1, 2, 3, 14), {"solver": "four-step"}, "graph", 6),
        ((5, 7, 11, 120), {"weights": (1, 3, -2)}, "graph", 8.5),
        ((31, 37, 41, 9000), {}, "graph", 12),
        ((1, HUGE, HUGE, 3 * HUGE), {"solver": "combine-affine"}, "graph", None),
        ((6, 9, 20, 35), {}, "graph", 50),
    ],
    ids=range(10),
)
def test_no_label_meets_anything_and_a_page_holds_the_figure(instance, rule, picture, centimetres):
    figure = pictures.draw(crossval.coverage(*instance, **rule), centimetres and centimetres * CM, picture)
    assert faults_of_layout(figure) == []
    assert centimetres is None or figure.get_figheight() * 2.54 < 16


def test_the_check_of_the_layout_sees_each_fault():
    figure = pictures.draw(crossval.coverage(6, 9, 20, 35), 8 * CM)
    frame, label = figure.artists[0], next(text for text in figure.texts if text.get_text() == "(1,1,1)")
    x, y = label.get_position()
    for place, met in [(frame.get_xy()[2], "a line"), ((0, y), "the edge"), ((x, y - 8), "a mark")]:
        label.set_position(place)
        assert ("(1,1,1)", met) in faults_of_layout(figure)
    label.set_position(figure.texts[0].get_position())
    assert (figure.texts[0].get_text(), "(1,1,1)") in faults_of_layout(figure)


def value_of(written):
    """The value of a sum such as `[(0,0,2) + 3·(2,2,0) − 2·(2,2,0)]/2`, worked out as a reader would."""
    divisor = int(written.partition("]/")[2] or 1)
    terms = re.findall(rf"(−?) ?(?:(\d+)·)?{POINT}", written)
    assert len(terms) in (2, 3)  # a point of weight 0 is left out
    weighted = [[(-1 if minus else 1) * int(weight or 1) * int(v) for v in point] for minus, weight, *point in terms]
    return tuple(Fraction(sum(column), divisor) for column in zip(*weighted, strict=True))


@pytest.mark.parametrize(
    ("instance", "rule", "triples"),
    [
        ((6, 9, 20, 84), {}, 4),
        ((1, 2, 3, 14), {"reading": "faces"}, 12),
        ((5, 7, 11, 71), {}, 4),
        ((5, 7, 11, 71), {"solver": "combine-affine"}, 4),
        ((5, 7, 11, 120), {"solver": "four-step"}, 2),
        ((2, 3, 5, 10), {"weights": (1, 3, -2)}, 2),
    ],
    ids=range(6),
)
def test_a_small_graph_is_drawn_whole_and_each_triple_gives_the_solution_after_it(instance, rule, triples):
    found = crossval.coverage(*instance, **rule)
    texts = texts_of(pictures.draw(found, 12 * CM, "graph"))
    values, solutions, checked = [], [], 0
    for text in texts:
        if label := re.fullmatch(POINT, text):
            solutions.append(tuple(map(int, label.groups())))
            assert set(values) == ({solutions[-1]} if 0 not in solutions[-1] else set()) - set(found.uncovered)
            values, checked = [], checked + len(values)
        elif re.search(POINT, text):
            values.append(value_of(text))
    assert (checked, sorted(solutions)) == (triples, crossval.solve(*instance))
    assert texts.count("no triple") == len(found.uncovered)
    assert not re.search("per solution|sample", " ".join(texts))
    assert ("one example of infinitely many" in " ".join(texts)) == (rule.get("solver") == "combine-affine")


def test_a_large_graph_says_which_part_is_drawn():
    texts = texts_of(pictures.draw(crossval.coverage(31, 37, 41, 3000), 12 * CM, "graph"))
    assert "a sample is drawn: 6 of the 80 uncovered solutions" in " ".join(texts)
    assert texts.count("no triple") == 6
    texts = texts_of(pictures.draw(crossval.coverage(1, 2, 3, 14), 12 * CM, "graph"))
    assert "10 of the 131 triples are drawn, at most 1 per solution" in " ".join(texts)


def test_a_figure_for_a_column_has_a_triple_and_the_papers_notation_but_no_title():
    found = crossval.coverage(1, 2, 3, 14, solver="four-step")
    texts = texts_of(pictures.draw(found, 8.5 * CM))
    assert {"$s_1$", "$s_2$", "$s_3$", "$t$", "$Ŝ_1$: $x$ = 0"} <= set(texts)
    assert sum(bool(re.fullmatch(POINT, text)) for text in texts) == found.count
    assert "(0,1,4) − (8,0,2) + (14,0,0) = (6,1,2)" in " ".join(texts)
    assert "Steps 1 to 4" in " ".join(texts)
    assert not re.search("four-step|= 14", " ".join(texts))


@pytest.mark.parametrize(("picture", "name"), [("graph", r"$a_1$\b\$^{"), ("triangle", "$W" * 90)])
def test_a_users_name_stays_text(tmp_path, picture, name):
    # The rule starts from (2, 1, 1), which it does not cover.
    found = own_rule(name, (1, 1, 1, 4), [((2, 1, 1), (4, 0, 0), (3, 1, 0))])
    figure = pictures.draw(found, 6 * CM, picture)
    assert faults_of_layout(figure) == []
    pictures.save(found, tmp_path / "a.svg", 6 * CM, picture)
    (shown,) = [text for text in texts_of(figure) if "\\$" in text]
    assert name[:11] in shown.replace("\\$", "$")
    assert not re.search(r"(?<!\\)\$", shown)


def test_shares_have_the_papers_names_and_say_what_a_page_has_no_room_for():
    found = crossval.shares(6, 9, 20, min_n=80, max_n=90, rounds=True)
    figure = pictures.draw(found, 8.5 * CM)
    assert [text.partition(":")[0] for text in texts_of(figure) if ":" in text] == [
        "the conjecture",
        "the conjecture in the strict reading",
        "Steps 1 to 4",
        "Proposition 3.2",
        "the conjecture, repeated in rounds",
    ]
    assert faults_of_layout(figure) == []
    for row in found["rows"]:
        row["covered"] |= {f"own_{k}": 0 for k in range(7)}
    figure = pictures.draw(found, 6 * CM)
    assert f"no room for {12 - texts_of(figure).count('50%')} more rules" in " ".join(texts_of(figure))
    assert (faults_of_layout(figure), figure.get_figheight() * 2.54 < 16) == ([], True)


@pytest.mark.parametrize("first", [0, HUGE], ids=range(2))
def test_the_axis_of_shares_stays_short_for_a_huge_n(first):
    found = crossval.shares(HUGE, 2 * HUGE, 3 * HUGE, min_n=first, max_n=4 * HUGE, step=HUGE, solver="four-step")
    figure = pictures.draw(found, 6 * CM)
    assert "in units of $10^{395}$" in " ".join(texts_of(figure))
    assert faults_of_layout(figure) == []


@pytest.mark.parametrize(
    ("command", "points"),
    [
        ("coverage 5 7 11 71 --width 8.5cm --graph", 8.5 * CM),
        ("coverage 5 7 11 71 --picture graph --width 246pt --graph also.dot --graph", 246 * 72 / 72.27),
        ("shares 6 9 20 --max-n 40 --solver four-step --width 3.4in --plot", 3.4 * 72),
    ],
)
def test_a_pdf_has_the_width_and_no_text_below_seven_points_but_subscripts(cli, command, points):
    assert cli(*command.split(), "a.pdf").returncode == 0
    pdf = (cli.folder / "a.pdf").read_bytes()
    assert float(re.search(rb"/MediaBox \[ 0 0 (\S+)", pdf)[1]) == pytest.approx(points, abs=1e-6)
    page = zlib.decompressobj().decompress(pdf.split(b"stream\n", 1)[1])
    pieces = re.findall(rb"([\d.]+) Tf(.*?)(?=/F|ET)", page, re.DOTALL)
    small = [b"".join(re.findall(rb"\((.*?)\)", shown)) for size, shown in pieces if float(size) < 7]
    assert len(small) < len(pieces)
    assert {text.lstrip(b"\0") for text in small} <= {b"1", b"2", b"3"}
    assert (b"/Type3" in pdf, b"/FontFile2" in pdf) == (False, True)


def test_an_svg_and_a_png_have_the_width(tmp_path):
    found = crossval.coverage(6, 9, 20, 35)
    for name in "a.svg", "a.png":
        found.write(tmp_path / name, picture="graph", width="85.3 mm")
    svg_width = ElementTree.parse(tmp_path / "a.svg").getroot().get("width")
    assert float(svg_width.removesuffix("pt")) == pytest.approx(8.53 * CM, abs=1e-5)
    with Image.open(tmp_path / "a.png") as png:
        assert png.width / png.info["dpi"][0] * 25.4 == pytest.approx(85.3, abs=0.005)


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        *((f"--graph a.pdf --width {width}", "with the unit") for width in ("12", "nancm", "infcm", "12px", "1e999cm")),
        *((f"--graph a.pdf --width={width}", "at least 6cm") for width in ("0cm", "-9cm", "59mm", "12pt")),
        ("--graph a.pdf --width 51cm", "at most 50cm"),
        (f"--graph a.pdf --width {HUGE}in", "at most 50cm"),
        ("--graph a.dot --width 12cm", "--width goes with a picture"),
        ("--graph a.html --picture triangle", "--picture goes with a picture"),
        ("--picture graph", "none is to be written"),
        ("--graph a.pdf --picture pie", "triangle or graph"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_request_is_refused_before_any_work(cli, monkeypatch, flags, complaint):
    monkeypatch.setattr(conjecture_api, "one_rule", None)
    assert complaint in cli.refuses("coverage", 2, 3, 5, 10, *flags.split())
    assert not list(cli.folder.glob("a.*"))


def test_shares_and_python_refuse_a_bad_request_too(cli, monkeypatch, tmp_path):
    for found, file in (crossval.shares(2, 3, 5, max_n=1), "a.csv"), (crossval.coverage(2, 3, 5, 10), "a.dot"):
        with pytest.raises(crossval.InputError, match="goes with a picture"):
            found.write(tmp_path / file, width="12cm")
        with pytest.raises(crossval.InputError, match="with the unit"):
            found.write(tmp_path / "a.pdf", width=12)
    monkeypatch.setattr(crossval, "shares", None)
    assert "goes with a picture" in cli.refuses("shares", 2, 3, 5, "--max-n", 9, "--csv", "a.csv", "--width", "9cm")


def test_a_valid_backend_is_kept_for_the_callers_own_plots():
    script = (
        "import os; from crossval.render import pictures; pictures._load_matplotlib(); import matplotlib;"
        "print(dict.get(matplotlib.rcParams, 'backend'), os.environ['MPLBACKEND'])"
    )
    shown = subprocess.check_output([sys.executable, "-c", script], env=os.environ | {"MPLBACKEND": "module://inline"})
    assert shown.split() == [b"module://inline"] * 2
