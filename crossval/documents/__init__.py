"""The documents that the public calls return and that `--json` prints. At run time they are plain dictionaries.

An instance is `[a1, …, ak, n]`, and a solution has k entries. docs/reference/command-line.md explains the fields.
"""

# ruff: noqa: F403, F405  (`__all__` is the one list of the public names, and mypy checks each use of them)
from crossval.documents.audit import *
from crossval.documents.conjecture import *
from crossval.documents.runs import *
from crossval.documents.verdicts import *

__all__ = [
    "Audit",
    "AuditEntry",
    "Base",
    "Census",
    "CensusRow",
    "CensusTotals",
    "Change",
    "ChangeKind",
    "Checked",
    "Comparison",
    "CoverageSummary",
    "CutReason",
    "CutShort",
    "Diff",
    "Evidence",
    "Exceptions",
    "Explanation",
    "Extent",
    "Finding",
    "Hint",
    "Occurrence",
    "PatternUse",
    "Point",
    "RateRow",
    "Reach",
    "Rechecked",
    "Repeats",
    "Replay",
    "Replayed",
    "ResultDocument",
    "Rounds",
    "RuleHeading",
    "SettingsDocument",
    "SettledFinding",
    "Share",
    "SharesByBase",
    "SharesDocument",
    "SharesRow",
    "SmallestCover",
    "SolverDocument",
    "SolverEntry",
    "Standing",
    "Start",
    "Summary",
    "TermsDocument",
    "Totals",
    "Uncertified",
    "Verdict",
    "Weighted",
]
