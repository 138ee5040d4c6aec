"""Escape users' text for the terminal, the shell, Markdown and CSV, so that it is never interpreted as code or markup.

Jinja escapes HTML, and latex.py escapes LaTeX.
"""

import re

_CONTROLS = "\x00-\x08\x0b-\x1f\x7f-\x9f"  # all control characters except the tab and the line feed
_NO_CHARACTERS = "\ud800-\udfff\ufffe\uffff"
_DIRECTION_MARKS = "\u202a-\u202e\u2066-\u2069"
_UNPRINTABLE = f"[{_CONTROLS}{_NO_CHARACTERS}{_DIRECTION_MARKS}]"


class Verbatim(str):
    """A string that is already safe to print on a terminal.

    The function `printable` returns such a string unchanged, so its tabs and line breaks are kept.
    """


def printable(text: object) -> str:
    """Return `str(text)` as one line that is safe to print on a terminal and to write in XML.

    Each run of tabs and line breaks becomes one space. Other control characters, surrogates and marks that change the
    direction of text become U+FFFD. A `Verbatim` string is returned unchanged.
    """
    if isinstance(text, Verbatim):
        return text
    return re.sub(_UNPRINTABLE, "\ufffd", re.sub(r"[\t\r\n]+", " ", str(text)))


def by_printf(sign: str) -> str:
    """Return shell code that calls printf to produce the single character `sign`, such as a control character.

    The code is meant to be inserted into a single-quoted word. It closes the quotes before the call, and reopens them
    afterwards.
    """
    octal = "".join(f"\\{byte:03o}" for byte in sign.encode(errors="surrogatepass"))
    return f"""'"$(printf '{octal}')"'"""


def shell(command: str) -> str:
    r"""Return `command`, a command line quoted by `shlex.join`, in a form that is safe to print on a terminal.

    Each unprintable character is replaced by a printf call that produces it, so the command still works when it is
    pasted into a shell.

    >>> print(shell("echo 'a\x1bb'"))
    echo 'a'"$(printf '\033')"'b'
    """
    return re.sub(_UNPRINTABLE, lambda found: by_printf(found[0]), command)


def markdown(text: object) -> str:
    r"""Return `str(text)` as one line, escaped for use in a Markdown paragraph or table cell.

    >>> print(markdown("a|b <i>"))
    a\|b &lt;i&gt;
    """
    plain = printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_\[\]|#$~])", r"\\\1", plain)


def code_block(text: str) -> str:
    """Return the shell command `text` as a fenced Markdown code block.

    The fence is longer than any run of backticks in `text`, so `text` cannot end the block early.
    """
    longest_run = max(map(len, re.findall("`+", text)), default=0)
    fence = "`" * max(3, longest_run + 1)
    return "\n".join([fence, shell(text), fence])


def spreadsheet(text: str) -> str:
    """Return `text` as the content of a CSV cell that a spreadsheet program will not evaluate as a formula.

    An apostrophe is put before text that starts like a formula, for example with "=". Unprintable characters are
    replaced.
    """
    text = re.sub(_UNPRINTABLE, "\ufffd", text)
    if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\n")):
        return "'" + text
    return text
