"""The terminal output of the command `crossval audit`."""

from collections.abc import Iterator

from crossval import documents
from crossval.render.terminal.layout import wrapped
from crossval.render.words.audit import audit_result, claim_notes, method, sections, with_status

_BESIDE_A_SIGN = r" (?=[=+−<>≤≥≡] )|(?<= [=+−<>≤≥≡]) "  # matches both spaces in "x + y"
_SHORT_BRACKETS = r"\([^()]{1,20}\)"  # matches text such as "(1, 1, 1)"


def _paragraph(text: str, bullet: str = "") -> list[str]:
    """Wrap `text` into lines, with `bullet` before the first line and a hanging indent on the others.

    A line is never broken next to an operator, as in "x + y", or inside short parentheses, as in "(1, 1, 1)".
    """
    return wrapped(text, bullet, indent=len(bullet), unbroken=[_BESIDE_A_SIGN, _SHORT_BRACKETS])


def audit(found: documents.Audit) -> Iterator[str]:
    yield from _paragraph(audit_result(found))
    for section in sections(found):
        yield from ["", section.title, "-" * len(section.title)]
        yield from _paragraph(section.opening)
        for number, item in enumerate(section.items, 1):
            bullet = f"{number:2}. " if section.numbered else "  - "
            yield from _paragraph(f"{item.heading}. {item.text}", bullet)
    yield ""
    yield from _paragraph(method(found))
    yield f"--all adds each of the {len(found['claims'])} entries, with its id, status and evidence."


def entries(found: documents.Audit) -> Iterator[str]:
    """Yield the lines that `crossval audit --all` adds: every entry of the audit `found`, grouped by status."""
    yield ""
    for status in found["totals"]:
        for claim in with_status(found, status):
            yield f"{status:12}  {claim['id']} ({claim['place']})"
            for text in (claim["statement"], *claim_notes(claim), claim["evidence"]):
                yield from _paragraph(text, bullet=" " * 14)
