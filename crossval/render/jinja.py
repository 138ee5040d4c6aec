"""Render the Jinja templates, and escape each inserted value for the template's format unless it is marked as safe."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from crossval.render import escaping, latex
from crossval.render.words import audit, conjecture, engines, findings, groups, main_table, numbers, paper, rates, runs
from crossval.version import __version__

_HERE = Path(__file__).parent


def _static(name: str) -> Markup:
    """Return the contents of the style sheet or script `name` in the folder static/, marked as safe HTML.

    The contents are inlined in each page, because a page must work as a single file.
    """
    return Markup((_HERE / "static" / name).read_text(encoding="utf-8"))


@cache
def _environment(suffix: str) -> Environment:
    escape = {".md": escaping.markdown, ".tex": latex.text}.get(suffix)

    def finalize(value: Any) -> Any:
        return value if escape is None or isinstance(value, Markup) else escape(value)

    environment = Environment(
        loader=FileSystemLoader(_HERE / "templates"),
        autoescape=suffix in (".html", ".svg"),
        finalize=finalize,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    modules = (audit, conjecture, engines, findings, groups, main_table, numbers, paper, rates, runs)
    words = {module.__name__.rpartition(".")[2]: module for module in modules}
    environment.globals |= {"static": _static, "words": words, "version": __version__}
    environment.filters |= {
        "number": "{:,}".format,
        "many": numbers.many,
        "point": numbers.point,
        "equation": numbers.equation,
        "some": numbers.some,
        "printable": escaping.printable,
        "shell": escaping.shell,
        "latex": latex.text,
        "mathematics": lambda sentence: Markup(latex.mathematics(sentence)),
        "formula": lambda plain: Markup(latex.formula(plain)),
        "command_lines": latex.command_lines,
        "code_block": lambda text: Markup(escaping.code_block(text)),
    }
    return environment


def render(template: str, **values: Any) -> str:
    return _environment(Path(template).suffix).get_template(template).render(**values)
