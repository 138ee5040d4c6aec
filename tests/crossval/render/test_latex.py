"""`report --latex` fits an article at 12 pt, whatever the run, and users' text stays text."""

import json
import re

import pytest

import crossval
from crossval.render import latex
from crossval.render.folder import latex_report
from tests.awkward import AWKWARD
from tests.typeset import complaints

LONG_NAME = "my_Very_Long_WWWWWWWWWWWWWWWWWWWWWWWW_solver--v2_&_100%_λΩéß解解解解解解解解_{x}_" * 3
VAST = 10**999


def named(name, solver):
    solver.__name__ = name
    return solver


def one_too_many(coefficients, n):
    return crossval.count(coefficients, n) + 1


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("latex")


@pytest.fixture(scope="module")
def exported(folder):
    """The text of each export by its name. The runs are small, since only the width of their figures matters."""

    def export(name, **flags):
        crossval.run(out=folder / name, jobs=1, **flags)
        return crossval.report(folder / name, latex=folder / f"{name}.tex")

    default = export("default", input=[(2, 2, 3, 7), (2, 3, 4, 9), (1, 2, 3, 7), (5, 3, 2, 10)])
    export("five", input=[(2, 3, 5, 7, 11, 18)], variables=[5])
    awkward = export("awkward", input=[(1, 1, 1, 0)], plugins=[named(LONG_NAME, lambda p, q, l, n: [(0, 0, 1)])])

    # Sizes that no quick run reaches are put into those summaries.
    for row in default["failure_rates"]["by_size"]:
        row["solvers"]["cpsat"] = {"judged": 1_000_000, "failed": 1_000_000}
    default["findings"][0] |= {"smallest": [2 * VAST, 2 * VAST + 1, 3 * VAST, 7 * VAST + 1], "count": VAST}
    default["findings"][1] |= {"smallest": [1, 1, 3, 100], "missing": [[VAST] * 3] * 10}
    awkward["findings"][0] |= {"smallest": [VAST] * 1001, "invalid": [list(range(1000))] * 10, "reason": "W" * 300_000}
    many = json.dumps(awkward)
    for name in [*AWKWARD, "\"quoted\" `x` ''y'' !`", "W" * 3000, "解" * 300, *(f"s{k}" for k in range(80))]:
        other = json.loads(many.replace(json.dumps(LONG_NAME)[1:-1], json.dumps(name)[1:-1]))
        for field in ("solvers", "standing", "checked", "promises"):
            awkward[field] |= other[field]
        awkward["findings"] += [other["findings"][0] | {"smallest": [1, 1, 1, 0], "invalid": [], "reason": name}]
    for name, summary in (("vast", default), ("many", awkward)):
        (folder / f"{name}.tex").write_text(latex_report(summary, name))
    return {path.stem: path.read_text(encoding="ascii") for path in folder.glob("*.tex")}


def test_every_export_compiles_without_an_overfull_box(exported, folder, program):
    assert len(exported) == 5
    assert complaints(program("pdflatex"), folder, exported) == []


def test_the_check_sees_a_box_that_is_too_wide(tmp_path, program):
    (tmp_path / "wide.tex").write_text(r"\rule{400pt}{1pt}")
    (complaint,) = complaints(program("pdflatex"), tmp_path, ["wide"])
    assert complaint.startswith("Overfull")


def test_it_has_the_verdict_a_label_and_each_finding_to_check_by_hand(exported):
    text = exported["default"]
    assert "four exact methods agree with CP-SAT; its conjecture is false" in text
    assert r"\label{tab:crossval-default}" in text
    assert "usepackage" not in text
    assert re.search(r"combine-union \(the conjecture\) & 3 & 2 &", text)  # the fourth row is outside the hypotheses
    first, *others = text.split(r"\textbf{Finding")[1:]
    assert len(others) == 3
    assert "the solution $(1, 1, 1)$ of $2x + 2y + 3z = 7$" in first
    assert (
        r"$\widehat S_{1} = \{(0, 2, 1)\}$, $\widehat S_{2} = \{(2, 0, 1)\}$ and $\widehat S_{3} = \emptyset$" in first
    )
    assert all(r"\widehat S_{3}" in finding and "Missing" in finding for finding in others)


def test_no_special_character_of_a_name_is_live():
    names = [latex.text(name) for name in AWKWARD]
    assert names[:4] == [r"\textless{}/script\textgreater{}", "=1+1", r"a\textbar{}b", r"50\%\_x"]
    harmless = r"\\text\w+\{\}|\\[%#_&{}]|\\`\{\}|\\textup\{\\char36\}|\\penalty500\{\}"
    assert not re.search(r"[\\%$#_&~^]", re.sub(harmless, "", "".join(names)))
    assert latex.text("λ_solver --x") == r"$\lambda$\_solver -{}-x"


def test_formulas_in_many_variables_have_subscripts():
    assert latex.mathematics("x1 + 12x10 = 5, with 2 solutions") == "$x_{1} + 12x_{10} = 5$, with 2 solutions"
