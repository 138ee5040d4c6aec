"""The manual's commands print what it shows, its links lead somewhere, and it names all that a user can choose."""

import re

import pytest

from crossval.assumptions import ASSUMPTIONS
from crossval.campaign.generation.families import FAMILIES
from crossval.cli import crossval as group
from solvers import registry
from tests.manual import JOURNAL_NOTE, README, ROOT, TUTORIAL, follow, is_shown_by

PAGES = [ROOT / "README.md", ROOT / "reports" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)

SESSIONS = [page for page in PAGES if "```console" in page.read_text(encoding="utf-8")]


def name_of(page):
    return str(page.relative_to(ROOT))


def test_output_may_be_left_out_only_where_that_is_marked():
    assert is_shown_by("a\n…\nd … f\n", "a\nb\nc\nd e f\n")
    assert not is_shown_by("a\nc\n", "a\nb\nc\n")
    assert not is_shown_by("…\nb\n…\na\n", "a\nb\n")
    assert not is_shown_by("a … c\n", "a \n c\n")


@pytest.mark.parametrize(
    "page", [page for page in SESSIONS if page not in (README, TUTORIAL, JOURNAL_NOTE)], ids=name_of
)
def test_a_page_shows_what_is_printed(page, cli, program, request, monkeypatch):
    if page.name == "java-method.md":  # its least failure is a corner, and each try at a smaller one may restart Java
        request.getfixturevalue("little_shrinking")
        monkeypatch.setattr("crossval.campaign.generation.plan.TURNS", 10)  # the random instances do not find the fault
    assert follow(page, cli, program)


def test_the_java_wrapper_on_the_page_is_that_of_the_examples():
    example = (ROOT / "examples" / "Solution.java").read_text(encoding="utf-8")
    assert example[example.index("class Main") :] in MANUAL


def test_the_index_lists_every_page():
    index = ROOT / "docs" / "README.md"
    listed = {index.parent / target for target in re.findall(r"\]\((.*?)\)", index.read_text(encoding="utf-8"))}
    assert listed == set(index.parent.rglob("*.md")) - {index}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
            assert anchor in {re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings}


def test_every_page_that_the_source_cites_exists():
    files = [
        path
        for folder in ("crossval", "solvers")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".py", ".sql")
    ]
    cited = {page for path in files for page in re.findall(r"docs/[\w/-]+\.md", path.read_text(encoding="utf-8"))}
    assert cited
    assert [page for page in cited if not (ROOT / page).exists()] == []


def test_the_manual_names_everything():
    flags = {flag for command in group.commands.values() for parameter in command.params for flag in parameter.opts}
    names = [
        *(f"`{name}" for name in (*group.commands, *registry.NAMES, *FAMILIES, *ASSUMPTIONS)),
        *(f for f in flags if f[0] == "-"),
    ]
    assert [name for name in names if name not in MANUAL] == []
