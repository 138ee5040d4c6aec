"""Users' text stays text: one function for each place where it is written. HTML is left to Jinja, and LaTeX
has a file of its own.
"""

import re

_CONTROLS = "\x00-\x08\x0b-\x1f\x7f-\x9f"  # all but the tab and the line feed
_NO_CHARACTERS = "\ud800-\udfff\ufffe\uffff"
_DIRECTION_MARKS = "\u202a-\u202e\u2066-\u2069"
_UNPRINTABLE = f"[{_CONTROLS}{_NO_CHARACTERS}{_DIRECTION_MARKS}]"


class Verbatim(str):
    """A line for the terminal that is already safe, and whose line breaks and tabs matter."""


def printable(text: object) -> str:
    """One line, without the control characters that steer a terminal or that XML forbids."""
    if isinstance(text, Verbatim):
        return text
    return re.sub(_UNPRINTABLE, "\ufffd", re.sub(r"[\t\r\n]+", " ", str(text)))


def by_printf(sign: str) -> str:
    """Return shell text that produces this character in the middle of a single-quoted word."""
    octal = "".join(f"\\{byte:03o}" for byte in sign.encode(errors="surrogatepass"))
    return f"""'"$(printf '{octal}')"'"""


def shell(command: str) -> str:
    r"""Make a command from `shlex.join` safe to print. It still runs when pasted, as printf supplies what is unsafe.

    >>> print(shell("echo 'a\x1bb'"))
    echo 'a'"$(printf '\033')"'b'
    """
    return re.sub(_UNPRINTABLE, lambda found: by_printf(found[0]), command)


def markdown(text: object) -> str:
    r"""The text, escaped for a paragraph or a table's cell in Markdown.

    >>> print(markdown("a|b <i>"))
    a\|b &lt;i&gt;
    """
    plain = printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_\[\]|#$~])", r"\\\1", plain)


def code_block(text: str) -> str:
    """A command in a fenced block that it cannot close."""
    longest_run = max(map(len, re.findall("`+", text)), default=0)
    fence = "`" * max(3, longest_run + 1)
    return "\n".join([fence, shell(text), fence])


def spreadsheet(text: str) -> str:
    """A CSV cell that no spreadsheet takes for a formula."""
    text = re.sub(_UNPRINTABLE, "\ufffd", text)
    if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\n")):
        return "'" + text
    return text
