"""`help()` is enough for every public call."""

import inspect
import re

import pytest

import crossval

CALLS = [name for name in crossval.__all__ if inspect.isfunction(getattr(crossval, name))] + ["Coverage"]


def explained(docstring):
    """The names that head an entry of the section Parameters, such as `p, q, l : int`, with words beneath."""
    section = docstring.partition("Parameters\n----------\n")[2]
    section = re.split(r"(?m)^\w+\n-+$", section)[0]
    headings = re.findall(r"(?m)^([\w*][\w*, ]*?)(?: :.*)?\n +\S", section)
    return {name.strip(" *") for heading in headings for name in heading.split(",")}


@pytest.mark.parametrize("name", CALLS)
def test_a_public_call_explains_each_parameter_and_has_an_example(name):
    call = getattr(crossval, name)
    docstring = inspect.getdoc(call)
    assert explained(docstring) == set(inspect.signature(call).parameters)
    assert ">>> " in docstring
