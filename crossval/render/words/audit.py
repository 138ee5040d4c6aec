"""The text of the audit's report for the paper's authors, which the terminal and the Markdown file both show."""

from typing import NamedTuple

from crossval.documents import Audit, AuditEntry
from crossval.render.words.numbers import many


class Item(NamedTuple):
    heading: str
    text: str
    rests_on: tuple[str, ...] = ()
    """The ids of the audit's checks that support this item.

    The report's section "What is right" shows the item only if all of these checks confirmed the paper.
    """


class Section(NamedTuple):
    title: str
    opening: str
    items: list[Item]
    numbered: bool = False


_RIGHT = [
    Item(
        "Theorems 2.1 and 2.2",
        "Given gcd(p, q, l) = 1, they count the solutions, and the second lists each of them once.",
        rests_on=("table", "theorem-2.1", "theorem-2.2-count", "theorem-2.2-solutions"),
    ),
    Item(
        "Remarks 2.6 and 3.4",
        "The generating functions, partial fractions and closed forms give the counts.",
        rests_on=(
            "generating-function",
            "taylor-three-parts",
            "partial-fractions-1-2-3",
            "nearest-integer-1-2-3",
            "taylor-two-parts",
            "remark-3.4-sum",
            "remark-3.4-partial-fractions",
            "remark-3.4-closed-form",
        ),
    ),
    Item(
        "Lemma 3.1 and the exhaustive method",
        "They give every solution.",
        rests_on=("lemma-3.1-solvable", "lemma-3.1-steps", "exhaustive-method"),
    ),
    Item(
        "The worked examples",
        "Every count is right, and the conjecture holds in all three of section 3.",
        rests_on=(
            "nuggets-39",
            "nuggets-46",
            "nuggets-50",
            "example-2.4-count",
            "example-3.3-seventh",
            "small-count",
            "small-four-steps",
            "last-count",
        ),
    ),
    Item(
        "The step from the conjecture to its consequence",
        "It is right whenever N̂ ≥ 4, where N̂ adds up the sizes of the sets Ŝi. Where the conjecture "
        "holds, we prove that there are N ≤ N̂ + C(N̂, 3) solutions.",
        rests_on=("consequence-implied",),
    ),
]

_WHEN_IT_HOLDS = Section(
    "When the conjecture holds",
    "Take gcd(p, q, l) = 1, and let s1, s2 and s3 come from any of the sets Ŝi, as in the paper's examples "
    "(the union reading). Proofs are in crossval's docs/mathematics.md, with no claim to priority. "
    '"crossval exceptions P Q L" gives the failing n.',
    [
        Item("A coefficient is 1", "It holds for every n."),
        Item("No coefficient is 1", "It holds for n < p + q + l, and fails at n = p + q + l."),
        Item(
            "Pairwise coprime coefficients",
            "It holds for every n > 3pql − 2(p + q + l). For (2, 3, 5) it fails only at n = 10, 12, 16, 22 and 42.",
        ),
        Item(
            "Two coefficients share a factor, and none is 1",
            "It fails for infinitely many n. For (6, 9, 20), a large n fails unless 6 divides it.",
        ),
        Item(
            "The strict reading",
            "The printed formula, unlike the examples, takes s_i from Ŝi. The conjecture then holds for every n only "
            "if the coefficients are pairwise coprime and pl ≤ 2. Otherwise it fails for infinitely many n, even if "
            "the sets' own points need no triple.",
        ),
        Item(
            "With other points",
            "If each pair's gcd divides n, every solution is s1 − s2 + s3 with its points on the paper's own integer "
            "lines S1, S2 and S3, where coordinates may be negative. For other n, a line may be empty; the same is "
            "then true once its fixed coordinate is raised from 0 to the least value at which it has points.",
        ),
    ],
)


def with_status(audit: Audit, status: str) -> list[AuditEntry]:
    return [claim for claim in audit["claims"] if claim["status"] == status]


def _what_is_right(audit: Audit) -> Section:
    confirmed = {claim["id"] for claim in with_status(audit, "confirmed")}
    items = [item for item in _RIGHT if confirmed.issuperset(item.rests_on)]
    opening = "These agreed with independent solvers on every case tried: evidence, not proof."
    return Section("What is right", opening, items)


def _what_is_false(audit: Audit) -> Section:
    failure = {claim["id"]: claim["failure"] for claim in audit["claims"]}
    beyond_weights = ""
    if failure.get("conjecture-nuggets") and failure.get("conjecture-last-example"):  # older audits lack both
        beyond_weights = (
            "With points from any set, Proposition 3.2 reaches both as midpoints. But no weights help with "
            "6x + 9y + 20z = 35 or 5x + 7y + 11z = 23, with the paper's own coefficients: each has a solution, "
            "and three empty sets. "
        )
    detailed_items = {
        "conjecture-union": Item(
            "The conjecture, (43)",
            f"The authors pose it as an open problem. The answer is no. {failure['conjecture-union']} "
            f"Pairwise coprime coefficients do not save it. {failure['conjecture-coprime']} {beyond_weights}"
            "So no change to the algorithm, as hoped for before (44), can succeed from those sets.",
        ),
        "consequence": Item(
            "The bound N ≤ 3·C(N̂, 3), in the consequence",
            "The authors assert it only if the conjecture is true, and it falls with the conjecture. "
            f"{failure['consequence']} It fails with pairwise coprime coefficients too. "
            f"{failure['consequence-coprime']} Where the conjecture does hold, the bound still needs N̂ ≥ 4. "
            f"{failure['consequence-three-points']}",
        ),
    }
    items = []
    for claim in with_status(audit, "refuted"):
        default_item = Item(claim["place"], f"{claim['statement']} {claim['failure']}")
        items.append(detailed_items.get(claim["id"], default_item))
    return Section("What is false", "", items)


def _errata(audit: Audit) -> Section:
    items = []
    for claim in with_status(audit, "misprint"):
        text = f"{claim['erratum']} {claim['failure']}" if claim["counterexample"] else f"{claim['erratum']}"
        items.append(Item(claim["place"], text))
    opening = "These are mistakes in the mathematics. Each correction holds on every case tried."
    return Section("Errata", opening, items, numbered=True)


def _slips(audit: Audit) -> Section:
    items = [Item(claim["place"], f"{claim['erratum']}") for claim in with_status(audit, "slip")]
    opening = "Most were checked only by reading. Their meaning is clear; none counts against the paper."
    return Section("Slips of typing", opening, items)


def sections(audit: Audit) -> list[Section]:
    return [_what_is_right(audit), _WHEN_IT_HOLDS, _what_is_false(audit), _errata(audit), _slips(audit)]


def audit_result(audit: Audit) -> str:
    """Return the sentences that open the audit's report and summarise its result.

    The audit is expected to confirm the paper's two theorems and to refute its conjecture. That result has a prepared
    text. For any other result, the text just counts the refuted statements and the mistakes.
    """
    refuted = [claim["id"] for claim in with_status(audit, "refuted")]
    mistakes = many(audit["totals"]["misprint"], "small mistake")
    # "consequence" is the bound that the paper derives from the conjecture. The prepared text also requires that every
    # item of the section "What is right" was confirmed.
    if refuted == ["conjecture-union", "consequence"] and len(_what_is_right(audit).items) == len(_RIGHT):
        return (
            "The paper's two theorems hold in every case tried. Its conjecture is false in general, and the bound "
            f"drawn from it falls with it. We found {mistakes} in the mathematics, none of which affects the theorems."
        )
    return f"The audit refutes {many(len(refuted), 'statement')}, and finds {mistakes} in the mathematics."


def method(audit: Audit) -> str:
    return (
        "A language model restated each statement, which was tested under the paper's own hypotheses against CP-SAT's "
        "solutions, certified by an exact count. A statement with two interpretations fails only if both do. Each "
        f"counterexample is the smallest in the range tried ({audit['order']}). Version read: {audit['version']}"
    )


def claim_notes(claim: AuditEntry) -> list[str]:
    """Return notes such as "Assumed: ...", which let a reader judge whether the test of `claim` is fair to the paper.

    For example, a note gives the hypotheses of the test, or a caveat that the paper itself makes.
    """
    notes = {
        "Assumed": claim["hypotheses"],
        "In fairness": claim["hedge"],
        "Corrected before testing": claim["applied"],
        # This note names another entry of the audit, if a failure of `claim` is counted there.
        "Counted under": claim["counted_under"],
    }
    return [f"{title}: {text}." for title, text in notes.items() if text]
