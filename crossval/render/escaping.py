"""Users' text stays text: one function for each place where it is written. HTML is left to Jinja."""

import re
import unicodedata

__all__ = ["Verbatim", "code_block", "latex", "markdown", "printable", "shell", "spreadsheet"]

_UNPRINTABLE = "[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]"


class Verbatim(str):
    """A line for the terminal that is already safe, and whose line breaks and tabs matter."""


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
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))
_GREEK = {
    letter: (name.title() if letter.isupper() else name).replace("amda", "ambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
    for name in [unicodedata.name(letter).split()[-1].lower()]
}


def printable(text: object) -> str:
    """One line, without the control characters that steer a terminal or that XML forbids."""
    if isinstance(text, Verbatim):
        return text
    return re.sub(_UNPRINTABLE, "\ufffd", re.sub(r"[\t\r\n]+", " ", str(text)))


def shell(command: str) -> str:
    r"""A command from `shlex.join` that still runs when pasted: its line breaks stay, and printf spells the rest.

    >>> print(shell("echo 'a\x1bb'"))
    echo 'a'"$(printf '\033')"'b'
    """

    def spelled(found: re.Match[str]) -> str:
        octal = "".join(f"\\{byte:03o}" for byte in found[0].encode(errors="surrogatepass"))
        return f"""'"$(printf '{octal}')"'"""

    return re.sub(_UNPRINTABLE, spelled, command)


def markdown(text: object) -> str:
    r"""For a paragraph or a table's cell.

    >>> print(markdown("a|b <i>"))
    a\|b &lt;i&gt;
    """
    plain = printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_\[\]|#$~])", r"\\\1", plain)


def code_block(text: str) -> str:
    """A command in a fenced block that it cannot close."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return "\n".join([fence, shell(text), fence])


def spreadsheet(text: str) -> str:
    """A CSV cell that no spreadsheet takes for a formula."""
    text = re.sub(_UNPRINTABLE, "\ufffd", text)
    return "'" + text if text.lstrip()[:1] in ("=", "+", "-", "@") or text[:1] in ("\t", "\n") else text


def _latex_sign(sign: str) -> str:
    if sign.isascii():
        return _LATEX.get(sign, sign)
    base, mark = (parts := unicodedata.normalize("NFD", sign))[0], parts[1:]
    if base.isascii() and base.isalpha() and mark in _ACCENTS:
        return f"\\{_ACCENTS[mark]}{{{base}}}"
    return f"$\\{_GREEK[sign]}$" if sign in _GREEK else f"(U+{ord(sign):04X})"


def latex(text: object) -> str:
    r"""ASCII only, so that pdfTeX needs no package for it.

    >>> print(latex("λ_é解"))
    $\lambda$\_\'{e}(U+89E3)
    """
    return "".join(map(_latex_sign, printable(text)))
