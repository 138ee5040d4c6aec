"""The manual points only at what exists, and names every command, flag, solver, family and assumption."""

import re
from pathlib import Path

import pytest

from crossval.assumptions import ASSUMPTIONS
from crossval.campaign.generation.families import FAMILIES
from crossval.cli import crossval as group
from solvers import registry

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "reports" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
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
