"""Text and formulas for LaTeX. The result is ASCII and needs no package, and TeX can break whatever is long in it."""

import re
import unicodedata

from crossval.render.escaping import by_printf, printable

MOST_SIGNS = 6000
"""An equation of four numbers at the limit is shown whole. TeX has a limit on a line of its input."""
WIDEST_WORD = 22
"""In the widths of a digit: what fits the table's first column."""
_CUT = " … (cut here; report.md has the rest)"
_BREAK = r"\penalty500{}"
"""Inside a long word. TeX takes it only if the word fits no line."""
_SIGNS = {
    **{sign: "\\" + sign for sign in "&%#_{}"},
    **{sign: "{" + sign + "}" for sign in "[]*"},  # after \\ these would be read as its arguments
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\`{}",
    '"': r"\texttt{\char34}",
    "$": r"\textup{\char36}",  # \$ takes a font that a base installation has only as a bitmap
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "…": r"\dots{}",
    "’": "'",
    "†": r"$\dagger$",
    "‡": r"$\ddagger$",
    "§": r"$\mathsection$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "−": "$-$",
    "·": r"$\cdot$",
}
_LIGATURE = re.compile(r"([-',])(?=\1)")
_ACCENTS = {
    "\N{COMBINING GRAVE ACCENT}": "`",
    "\N{COMBINING ACUTE ACCENT}": "'",
    "\N{COMBINING CIRCUMFLEX ACCENT}": "^",
    "\N{COMBINING TILDE}": "~",
    "\N{COMBINING DIAERESIS}": '"',
    "\N{COMBINING CARON}": "v",
    "\N{COMBINING CEDILLA}": "c",
}
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
"""The letters for which TeX has a command."""

_TERM = r"(?:(?:gcd)?\([-\dpql, ]+\)|\{[^{}]*\}|\b(?:\d*[xyzpqln]\d*|[sSŜ]_?[123i]|\d+)\b)"
_SIGN = " [-+−=≤≥<>] "
_FORMULA = re.compile(rf"(?!\d+\b(?!{_SIGN}))({_TERM}(?:{_SIGN}{_TERM})*)")
"""Terms joined by signs. A number alone is text."""
_IN_FORMULAS = {
    r"\{\}": r"\\emptyset",
    r"[{}]": r"\\\g<0>",
    r"([sSŜx])_?(\d+|i)\b": r"\1_{\2}",
    r"\d{10}(?=\d)": r"\g<0>\\allowbreak ",
    r"(?<=\)), ": r",\\allowbreak ",
    "Ŝ": r"\\widehat S",
    "gcd": r"\\gcd",
    r"\bl\b": r"\\ell",
    "−": "-",
    "≤": r"\\le",
    "≥": r"\\ge",
    "…": r"\\ldots",
    "·": r"\\cdot",
}
"""Patterns and what replaces them, in this order."""
COMMAND_WIDTH = 42
"""The most characters in a line of a command, so that it fits one column of a two-column page at 11 pt."""
MOST_COMMAND_LINES = 14
_TYPEWRITER = {"'": 13, "`": 18, **{sign: ord(sign) for sign in '"#$%&\\^_{}~'}}
"""The place of each special character in the font cmtt. Set from there, it is copied from the PDF as itself."""
_LONG_POINT = re.compile(r"\([-\d, ]{30,}\)")


def _greek_command(letter: str) -> str:
    *_, name = unicodedata.name(letter).split()  # GREEK SMALL LETTER ALPHA
    name = name.replace("LAMDA", "LAMBDA")
    return name.title() if letter.isupper() else name.lower()


def _sign(sign: str) -> str:
    if sign.isascii() or sign in _SIGNS:
        return _SIGNS.get(sign, sign)
    if sign in _GREEK:
        return f"$\\{_greek_command(sign)}$"
    parts = unicodedata.normalize("NFD", sign)
    base, accent = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{base}}}"
    return f"(U+{ord(sign):04X})"


def _word(word: str) -> str:
    width = sum(1 if re.match("[a-ln-vx-z0-9_.,:()'-]", sign) else 2 if sign.isascii() else 9 for sign in word)
    pieces = [word] if width <= WIDEST_WORD else re.findall("[!-~]{1,8}|.", word)
    return _BREAK.join(_LIGATURE.sub(r"\1{}", "".join(map(_sign, piece))) for piece in pieces)


def _bounded(words: object) -> str:
    line = printable(words)
    return line if len(line) <= MOST_SIGNS else line[:MOST_SIGNS] + _CUT


def text(words: object) -> str:
    r"""Any text, as text.

    >>> print(text("λ_é --解"))
    $\lambda$\_\'{e} -{}-(U+89E3)
    """
    return " ".join(map(_word, _bounded(words).split(" ")))


def _continued(command: str) -> list[str]:
    """Break a shell command into short lines of ASCII that a shell reads as the same command.

    A line ends in a backslash. A single quote that is open there is closed, and is opened again on the next line.
    A character that would not survive copying from a PDF, such as a second space, is produced by printf.
    """
    lines, quote = [""], ""
    for word in re.findall(r"""(?:'[^']*'|"[^"]*"|[^ ])+ ?""", command):
        if lines[-1] and len(lines[-1]) + len(word) > COMMAND_WIDTH:
            lines[-1:] = [lines[-1] + "\\", ""]
        for sign, following in zip(word, [*word[1:], ""], strict=True):
            is_fragile = sign == " " and (not lines[-1] or following in (" ", "\n"))
            shown = sign if sign == "\n" or (" " <= sign <= "~" and not is_fragile) else by_printf(sign)
            if len(lines[-1]) + len(shown) > COMMAND_WIDTH:
                reopened = quote if quote == "'" else ""
                lines[-1:] = [f"{lines[-1]}{reopened}\\", reopened]
            lines[-1:] = (lines[-1] + shown).split("\n")
            if sign in "'\"" and quote in ("", sign):
                quote = "" if quote else sign
    return lines


def command_lines(command: str) -> list[str]:
    r"""Return the lines of a shell command for the font cmtt, or no lines if the command is too long to print.

    >>> print(*command_lines("echo 'a_b'"))
    echo \char13{}a\char95{}b\char13{}
    """
    lines = _continued(command[: COMMAND_WIDTH * (MOST_COMMAND_LINES + 1)])
    codes = {ord(sign): rf"\char{place}{{}}" for sign, place in _TYPEWRITER.items()}
    return [line.translate(codes) for line in lines] if len(lines) <= MOST_COMMAND_LINES else []


def formula(plain: str) -> str:
    """Set a formula of our own in math mode."""
    tex = _LONG_POINT.sub(lambda point: point[0].replace(", ", r",\allowbreak "), plain)
    for pattern, replacement in _IN_FORMULAS.items():
        tex = re.sub(pattern, replacement, tex)
    return f"${tex}$"


def mathematics(sentence: str) -> str:
    r"""A sentence of our own, with its formulas set as formulas.

    >>> print(mathematics("Step 4 misses (1, 1, 1) of 2x + 2y + 3z = 7, where Ŝ3 = {}."))
    Step 4 misses $(1, 1, 1)$ of $2x + 2y + 3z = 7$, where $\widehat S_{3} = \emptyset$.
    """
    parts = _FORMULA.split(_bounded(sentence))
    return "".join(formula(part) if place % 2 else text(part) for place, part in enumerate(parts))
