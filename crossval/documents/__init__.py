"""The documents that the public calls return and that `--json` prints. At run time they are plain dictionaries.

An instance is `[a1, …, ak, n]`, and a solution has k entries. docs/reference/command-line.md explains the fields.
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
