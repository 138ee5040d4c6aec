"""The types of the documents that the public functions return and that `--json` prints.

At run time a document is a plain dictionary. An instance is the list `[a1, …, ak, n]`, and a solution is a list of k
integers. docs/reference/command-line.md explains the fields.
"""

# ruff: noqa: F403
import typing

from crossval.documents.audit import *
from crossval.documents.conjecture import *
from crossval.documents.runs import *
from crossval.documents.verdicts import *

# The public names are the types of the four modules above. Type checkers find them through the star imports.
if not typing.TYPE_CHECKING:
    __all__ = [name for name in dir() if name[0].isupper() and name not in typing.__all__]
