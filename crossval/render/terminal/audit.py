"""What `audit` prints."""

import re
import textwrap
from collections.abc import Iterator

from crossval import documents
from crossval.render.terminal.layout import WIDTH
from crossval.render.words.audit import Section, audit_result, claim_notes, method, sections

_GLUE = "\N{NO-BREAK SPACE}"
_BESIDE_A_SIGN = r" (?=[=+−<>≤≥≡] )|(?<= [=+−<>≤≥≡]) "  # both spaces in "x + y"
_SHORT_BRACKETS = re.compile(r"\([^()]{1,20}\)")  # such as "(1, 1, 1)"


def _paragraph(text: str, bullet: str = "") -> list[str]:
    """Lines that hang under the bullet. No formula or point is broken across two of them."""
    text = re.sub(_BESIDE_A_SIGN, _GLUE, text)
    text = _SHORT_BRACKETS.sub(lambda brackets: brackets[0].replace(" ", _GLUE), text)
    indent = " " * len(bullet)
    lines = textwrap.wrap(text, WIDTH, initial_indent=bullet, subsequent_indent=indent, break_on_hyphens=False)
    return [line.replace(_GLUE, " ") for line in lines]


def _section(section: Section) -> Iterator[str]:
    yield section.title
    yield "-" * len(section.title)
    yield from _paragraph(section.opening)
    for number, item in enumerate(section.items, 1):
        bullet = f"{number:2}. " if section.numbered else "  - "
        yield from _paragraph(f"{item.heading}. {item.text}", bullet)


def audit(found: documents.Audit) -> Iterator[str]:
    yield from _paragraph(audit_result(found))
    for section in sections(found):
        yield ""
        yield from _section(section)
    yield ""
    yield from _paragraph(method(found))
    yield f"--all adds each of the {len(found['claims'])} entries, with its id, status and evidence."


def entries(found: documents.Audit) -> Iterator[str]:
    """Every entry, grouped by status."""
    yield ""
    for status in found["totals"]:
        for claim in found["claims"]:
            if claim["status"] == status:
                yield f"{status:12}  {claim['id']} ({claim['place']})"
                for text in (claim["statement"], *claim_notes(claim), claim["evidence"]):
                    yield from _paragraph(text, bullet=" " * 14)
