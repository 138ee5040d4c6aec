"""Convert text, formulas and shell commands to LaTeX.

The result is ASCII and needs no LaTeX package. Long words and numbers contain places at which TeX can break a line.
"""

import re
import unicodedata

from crossval.render.escaping import by_printf, printable

MOST_CHARACTERS = 6000
"""The most characters of one piece of text that are converted to LaTeX. Longer text is cut, with a note that says so.

A limit is needed because TeX limits the length of an input line. The value is large enough for an equation whose four
numbers have the most digits that crossval accepts.
"""
WIDEST_WORD = 22
"""The approximate width, measured in digits, of the widest word that fits the first column of the LaTeX table.

Optional line breaks are inserted into a wider word.
"""
_CUT = " … (cut here; report.md has the rest)"
_BREAK = r"\penalty500{}"
"""The LaTeX code that is inserted into a long word to allow a line break there.

The penalty makes TeX prefer to break the line at a space.
"""
_SIGNS = {
    **{sign: "\\" + sign for sign in "&%#_{}"},
    **{sign: "{" + sign + "}" for sign in "[]*"},  # without braces, a preceding \\ would take these as arguments
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\`{}",
    '"': r"\texttt{\char34}",
    "$": r"\textup{\char36}",  # \$ needs a font that a basic TeX installation has only as a bitmap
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
"""The Greek letters for which TeX has a math-mode command of the same name."""

_TERM = r"(?:(?:gcd)?\([-\dpql, ]+\)|\{[^{}]*\}|\b(?:\d*[xyzpqln]\d*|[sSŜ]_?[123i]|\d+)\b)"
_SIGN = " [-+−=≤≥<>] "
_FORMULA = re.compile(rf"(?!\d+\b(?!{_SIGN}))({_TERM}(?:{_SIGN}{_TERM})*)")
"""A regular expression that matches a formula inside a sentence, such as "2x + 3y = 7" or "(1, 1, 1)".

A formula is one term, or several terms joined by operators such as + and =. A number by itself is not a formula.
"""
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
"""The substitutions that convert a plain-text formula to LaTeX, as regular expressions with their replacements.

The substitutions are applied in this order.
"""
COMMAND_WIDTH = 42
"""The number of characters after which a shell command is continued on a new line in the LaTeX exports.

A line of this length fits one column of a two-column page at 11 pt.
"""
MOST_COMMAND_LINES = 14
_TYPEWRITER = {"'": 13, "`": 18, **{sign: ord(sign) for sign in '"#$%&\\^_{}~'}}
"""The characters that need escaping in a shell command, each with its code in TeX's typewriter font cmtt.

These characters are typeset by their codes, so that a reader who copies the command from the PDF gets them unchanged.
"""
_LONG_POINT = re.compile(r"\([-\d, ]{30,}\)")


def _greek_command(letter: str) -> str:
    *_, name = unicodedata.name(letter).split()  # for example, "GREEK SMALL LETTER ALPHA"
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
    return line if len(line) <= MOST_CHARACTERS else line[:MOST_CHARACTERS] + _CUT


def text(words: object) -> str:
    r"""Return `str(words)` escaped for LaTeX's text mode. The argument may be any text, including a user's.

    A character that LaTeX cannot typeset without a package is written as its Unicode code point.

    >>> print(text("λ_é --解"))
    $\lambda$\_\'{e} -{}-(U+89E3)
    """
    return " ".join(map(_word, _bounded(words).split(" ")))


def _continued(command: str) -> list[str]:
    """Split the shell command `command` into short ASCII lines that a shell reads as the same command.

    A line that is continued ends with a backslash. If the break falls inside single quotes, the quotes are closed
    before the backslash and reopened on the next line. A character that would not survive copying from a PDF, such as a
    repeated space or a non-ASCII letter, is replaced by a printf call that produces it.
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
    r"""Return the shell command `command` as short lines of LaTeX for the typewriter font cmtt.

    Return an empty list if the command needs more than `MOST_COMMAND_LINES` lines.

    >>> print(*command_lines("echo 'a_b'"))
    echo \char13{}a\char95{}b\char13{}
    """
    lines = _continued(command[: COMMAND_WIDTH * (MOST_COMMAND_LINES + 1)])
    codes = {ord(sign): rf"\char{place}{{}}" for sign, place in _TYPEWRITER.items()}
    return [line.translate(codes) for line in lines] if len(lines) <= MOST_COMMAND_LINES else []


def formula(plain: str) -> str:
    """Convert the plain-text formula `plain` to LaTeX math mode.

    The formula is not escaped, so it must come from crossval and never from a user.
    """
    tex = _LONG_POINT.sub(lambda point: point[0].replace(", ", r",\allowbreak "), plain)
    for pattern, replacement in _IN_FORMULAS.items():
        tex = re.sub(pattern, replacement, tex)
    return f"${tex}$"


def mathematics(sentence: str) -> str:
    r"""Convert `sentence` to LaTeX, with its formulas in math mode and the rest as escaped text.

    The sentence must come from crossval. Use the function `text` for anything that a user wrote.

    >>> print(mathematics("Step 4 misses (1, 1, 1) of 2x + 2y + 3z = 7, where Ŝ3 = {}."))
    Step 4 misses $(1, 1, 1)$ of $2x + 2y + 3z = 7$, where $\widehat S_{3} = \emptyset$.
    """
    parts = _FORMULA.split(_bounded(sentence))
    return "".join(formula(part) if place % 2 else text(part) for place, part in enumerate(parts))
