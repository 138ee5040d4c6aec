"""The LaTeX exports fit a journal's page, whatever the run, and users' text stays text."""

import json
import re
import shlex
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import crossval
from crossval.render import latex
from crossval.render.latex_exports import latex_export
from solvers import registry
from tests.awkward import AWKWARD
from tests.typeset import CLASSES, complaints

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
        return crossval.report(folder / name, latex=folder / f"{name}.tex", latex_table=folder / f"{name}-table.tex")

    default = export("default", input=[(2, 2, 3, 7), (2, 3, 4, 9), (1, 2, 3, 7), (5, 3, 2, 10)])
    beside = [named(f"my_own_counter_{k}", lambda p, q, l, n: crossval.count(p, q, l, n)) for k in range(2)]
    export("beside", input=[(1, 2, 3, 14)], solvers=[*registry.NAMES[:8], "cpsat"], plugins=beside)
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
        (folder / f"{name}.tex").write_text(latex_export("report.tex", summary, name, name))
    return {path.stem: path.read_text(encoding="ascii") for path in folder.glob("*.tex")}


@pytest.mark.parametrize("document_class", CLASSES)
def test_every_export_compiles_without_an_overfull_box(exported, folder, program, document_class):
    assert len(exported) == 10
    assert complaints(program("pdflatex"), folder, exported, document_class) == []


def test_the_check_sees_a_box_that_is_too_wide(tmp_path, program):
    (tmp_path / "wide.tex").write_text(r"\rule{400pt}{1pt}")
    (complaint,) = complaints(program("pdflatex"), tmp_path, ["wide"])
    assert complaint.startswith("Overfull")


def test_the_findings_are_sentences_that_state_the_hypotheses_once(exported):
    text = " ".join(exported["default"].split())
    assert "four exact methods agree with CP-SAT; its conjecture is false" in text
    assert not re.search(r"usepackage|\\item|\b[Oo]urs?\b|combine-|four-step", text)
    assert text.count(r"\gcd(p, q, \ell) = 1") == 1
    assert "The conjecture & 2 of 3 " in text  # the fourth equation is outside the hypotheses
    assert "The least counterexample is $2x + 2y + 3z = 7$" in text
    assert text.count("The smallest equation found") == 3
    assert r"$\widehat S_{2} = \{(2, 0, 1)\}$ and $\widehat S_{3} = \emptyset$" in text


def rows_of(table):
    return re.findall(r"(?m)^\\raggedright(?: |\\rule\S*?ex\})(.*?) & ", table)


def test_the_table_has_the_papers_methods_and_the_users_and_any_solver_that_failed(exported, folder):
    exact = ["Theorem 2.1 (counts)", "Theorem 2.2", "The exhaustive method", "Remarks 2.6 and 3.4 (counts)"]
    combining = ["The conjecture", "The strict reading", "Steps 1 to 4", "Proposition 3.2"]
    table = exported["default-table"]
    assert rows_of(table) == [*exact, *combining]
    assert table.endswith("\\end{table}\n")
    assert not any(name in table for name in registry.NAMES if name != "exhaustive")
    assert rows_of(exported["awkward-table"])[0].startswith("my")
    summary = crossval.report(folder / "default")
    summary["standing"] |= {"floor-sum": "broken", "combine-lines": "broken"}
    failed = ["crossval's repair of the conjecture", "Floor sums (counts)"]
    assert rows_of(latex_export("table.tex", summary, "", "")) == [*exact, *failed, *combining]


def printed_command(program, folder, name):
    """Return the command at the end of an exported table, as it is copied from the PDF."""
    assert complaints(program("pdflatex"), folder, [name], CLASSES[1]) == []
    text = subprocess.check_output([program("pdftotext"), "-raw", "main.pdf", "-"], cwd=folder, text=True)
    return re.search(r"(?m)^crossval run(?:.*\\\n)*.*", text)[0]


def words_of(command):
    return subprocess.check_output(["sh", "-c", f"printf '%s\\0' {command}"]).decode().split("\0")[:-1]


@pytest.mark.parametrize(
    "flags",
    [
        "--family uniform --family edge --instances 6 --max-n 40 --max-coefficient 9 --solver four-step --seed 4",
        "--plugin 'my é_file.py:my_count(coefficients, n)' --family grid --max-n 2 --max-coefficient 2 --modulo 7 "
        "--variables 2 --assume distinct --timeout 20",
        "--plugin mixed.py:exact --plugin mixed.py:sound --instances 3 --max-n 20",
        "--coefficients 6,9,20 --instances 9 --max-count 3 --solver exhaustive --solver cpsat",
        '--input=rows.txt --sound --command \'sh -c "echo \\"0 0 0\\"  # ~^&%{x}"\'',
    ],
)
def test_the_command_that_is_copied_from_the_pdf_reproduces_the_table(cli, program, flags, little_shrinking):
    cli.write("my é_file.py", "import crossval\ndef my_count(coins, n):\n    return crossval.count(coins, n) % 7\n")
    cli.write(
        "mixed.py",
        "from crossval import solve\ndef exact(p, q, l, n):\n    return solve(p, q, l, n)\n"
        "def sound(p, q, l, n):\n    return solve(p, q, l, n)[:1]\nsound.promise = 'sound'\n",
    )
    cli.write("rows.txt", "1 2 3 0\n")
    first = cli.json("run", *shlex.split(flags.replace("{x}", "${x}")), "--out", "a", "--jobs", 1)
    cli("report", "a", "--latex-table", "table.tex")
    _, *words = words_of(printed_command(program, cli.folder, "table"))
    again = cli.json(*words, "--out", "b", "--jobs", 1)
    assert (again["settings"], again["solvers"]) == (first["settings"], first["solvers"])

    before = (cli.folder / "table.tex").read_text()
    cli("report", "a", "--latex-table", "table.tex")
    assert (cli.folder / "table.tex").read_text() == before
    cli("report", "b", "--latex-table", "table.tex")
    labels = [re.findall(r"\\label\{(.*?)\}", text) for text in (before, (cli.folder / "table.tex").read_text())]
    assert len({label for (label,) in labels}) == 2


@settings(max_examples=60)
@given(st.lists(st.text("ab '\"\\\n\té解_$`", max_size=60), min_size=1, max_size=4))
def test_a_command_that_is_broken_into_lines_has_the_same_words(words):
    lines = latex._continued(shlex.join(words))
    assert all(line.isascii() and len(line) <= latex.COMMAND_WIDTH + 2 and "  " not in line for line in lines)
    assert words_of("\n".join(lines)) == words


def test_no_special_character_of_a_name_is_live():
    names = [latex.text(name) for name in AWKWARD]
    assert names[:4] == [r"\textless{}/script\textgreater{}", "=1+1", r"a\textbar{}b", r"50\%\_x"]
    harmless = r"\\text\w+\{\}|\\[%#_&{}]|\\`\{\}|\\textup\{\\char36\}|\\penalty500\{\}"
    assert not re.search(r"[\\%$#_&~^]", re.sub(harmless, "", "".join(names)))
    assert latex.text("λ_solver --x") == r"$\lambda$\_solver -{}-x"


def test_formulas_in_many_variables_have_subscripts():
    assert latex.mathematics("x1 + 12x10 = 5, with 2 solutions") == "$x_{1} + 12x_{10} = 5$, with 2 solutions"
