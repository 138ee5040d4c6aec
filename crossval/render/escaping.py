"""Users' text stays text: one function for each place where it is written. HTML is left to Jinja."""

import re

__all__ = ["code_block", "latex", "markdown", "printable", "spreadsheet"]

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]")
_LATEX = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    **{sign: "{" + sign + "}" for sign in "[]*"},  # after \\ these would be read as its arguments
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


def printable(text: object) -> str:
    """One line, without the control characters that steer a terminal or that XML forbids."""
    return _UNPRINTABLE.sub("\ufffd", re.sub(r"[\t\r\n]+", " ", str(text)))


def markdown(text: object) -> str:
    r"""For a paragraph or a table's cell.

    >>> print(markdown("a|b <i>"))
    a\|b &lt;i&gt;
    """
    plain = printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_\[\]|#$~])", r"\\\1", plain)


def code_block(text: str) -> str:
    """A fenced block that the text cannot close."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return "\n".join([fence, *map(printable, text.splitlines()), fence])


def spreadsheet(text: str) -> str:
    """A CSV cell that no spreadsheet takes for a formula."""
    text = _UNPRINTABLE.sub("\ufffd", text)
    return "'" + text if text.lstrip()[:1] in ("=", "+", "-", "@") or text[:1] in ("\t", "\n") else text


def latex(text: object) -> str:
    return "".join(_LATEX.get(sign, sign) for sign in printable(text))
