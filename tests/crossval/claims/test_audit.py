import doctest
import re
from dataclasses import replace
from fractions import Fraction
from math import factorial, gcd

import pytest

import crossval
from benchmarks import faulty_solvers
from crossval.claims import nuggets, series, truth, two_variables
from crossval.claims.auditor import CLAIMS, evaluate
from crossval.claims.claim import Claim, Correction, Outcome
from crossval.claims.scopes import values_of_n
from crossval.render.words.audit import audit_result, sections
from solvers.independent import cpsat
from solvers.instance import Instance
from solvers.interface import BrokenPromise
from solvers.paper.faces import combine
from solvers.paper.generating_function import coefficient
from solvers.paper.hypotheses import STANDING
from solvers.paper.partition_sum import partitions

MISPRINTS = [  # in the paper's order
    *["sylvester", "nuggets-classes-of-z", "nuggets-congruences", "nuggets-m-3k+1", "proposition-2.3"],
    *["example-2.4-solutions", "two-variable-algorithm", "divisibility-suffices", "weights-sum-to-one"],
    "last-negative-sum",
]
SLIPS = {
    *["letters-of-the-coefficients", "letters-of-the-unknowns", "brackets-theorem-2.2", "letters-a-and-b"],
    *["bracket-21", "reference-24", "letter-z", "order-of-29", "letter-k1", "names-of-the-sets", "non-integers"],
    *["example-3.3-order", "example-3.3-letter", "letter-r", "small-union", "reference-39", "small-smallest-set"],
}
STATUSES = {
    **dict.fromkeys(MISPRINTS, "misprint"),
    **dict.fromkeys(SLIPS, "slip"),
    **dict.fromkeys(["conjecture-union", "consequence"], "refuted"),
    **dict.fromkeys(["proposition-3.2", "remark-3.4-derivatives"], "convention"),
    **dict.fromkeys(["conjecture-coprime", "conjecture-faces", "consequence-coprime"], "restatement"),
    **dict.fromkeys(["consequence-three-points", "consequence-fewer-points"], "restatement"),
    **dict.fromkeys(["order-of-the-sets", "combinations-complete-one-line"], "our-reading"),
    **dict.fromkeys(["conjecture-faces-large-n", "conjecture-nuggets", "conjecture-last-example"], "restatement"),
    "four-step-algorithm": "stated-limit",
}
COUNTEREXAMPLES = {
    "conjecture-union": [2, 2, 3, 7],
    "conjecture-coprime": [2, 3, 5, 10],
    "conjecture-nuggets": [6, 9, 20, 35],
    "conjecture-last-example": [5, 7, 11, 23],
    "consequence": [2, 2, 5, 21],
    "consequence-coprime": [15, 16, 23, 350],
    "consequence-three-points": [3, 4, 5, 17],
    "combinations-complete-one-line": [2, 3, 6, 11],
}
CAN_FAIL = [claim for claim in CLAIMS if claim.id not in STATUSES and not claim.caveat]


@pytest.fixture(scope="module")
def audit():
    """One audit, whose lists from CP-SAT stay for the other tests of this file."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(truth, "forget", lambda: None)
        found = crossval.audit()
    yield found
    truth.forget()


@pytest.fixture(scope="module")
def entries(audit):
    return {entry["id"]: entry for entry in audit["claims"]}


def test_every_claim_and_worked_example_has_its_status(entries):
    assert len(entries) == len(CLAIMS)
    assert {id: entry["status"] for id, entry in entries.items() if entry["status"] != "confirmed"} == STATUSES
    assert {id: entries[id]["counterexample"] for id in COUNTEREXAMPLES} == COUNTEREXAMPLES
    for id in ("nuggets-m-3k", "nuggets-m-3k+2", "nuggets-solution-set", "range-of-k", "two-variable-examples"):
        assert entries[id]["applied"] == entries[id]["correction"] is not None
    for entry in entries.values():
        if len(entry["counterexample"] or ()) == 4:
            assert STANDING.hold(Instance(*entry["counterexample"]))


def test_each_entry_has_a_place_of_its_own_and_each_charge_a_sentence(entries):
    assert len({entry["place"] for entry in entries.values()}) == len(entries)
    assert [id for id, entry in entries.items() if entry["status"] == "misprint"] == MISPRINTS
    assert {id for id, entry in entries.items() if entry["erratum"]} == {*MISPRINTS, *SLIPS}
    assert "are 1 and 2, where both should be 1" in entries["weights-sum-to-one"]["evidence"]


def test_in_the_strict_reading_every_case_past_the_bound_fails(entries):
    failing, cases = re.search(
        r"smallest of (\d+) counterexamples among the (\d+)", entries["conjecture-faces-large-n"]["evidence"]
    ).groups()
    assert failing == cases


def test_the_example_that_the_docstring_skips_for_its_time(audit, monkeypatch):
    text = crossval.audit.__doc__.replace("# doctest: +SKIP", "")
    monkeypatch.setattr(crossval, "audit", lambda: audit)
    example = doctest.DocTestParser().get_doctest(text, {}, "audit", None, 0)
    assert tuple(doctest.DocTestRunner().run(example)) == (0, 3)


def test_the_checks_that_cannot_fail_say_so(entries):
    saying = {id for id, entry in entries.items() if "cannot fail" in entry["evidence"]}
    assert saying == {claim.id for claim in CLAIMS if claim.caveat} == {"coprime-solvable", "combinations-complete"}


def test_the_page_and_the_terminal_tell_the_authors_the_same_in_the_same_order(audit, entries, cli, monkeypatch):
    monkeypatch.setattr(crossval, "audit", lambda progress: audit)
    short = cli("audit", "--markdown", "audit.md").stdout
    page = (cli.folder / "audit.md").read_text(encoding="utf-8")
    for text in (" ".join(short.split()), page.partition("<details>")[0]):
        titles = ["What is right", "When the conjecture holds", "What is false", "Errata", "Slips of typing"]
        assert sorted(titles, key=text.index) == titles
        assert "10 small mistakes" in text
        assert "That version was not read" in text
        assert entries["consequence"]["failure"] in text
        assert "6x + 9y + 20z = 35 or 5x + 7y + 11z = 23" in text
        assert entries["nuggets-m-3k+1"]["erratum"] in text
        assert len(text.split()) < 1700
    assert max(map(len, short.splitlines())) <= 80
    whole = cli("audit", "--all").stdout
    assert all(f"| {id} |" in page and f"  {id} (" in whole for id in entries)
    assert cli.json("audit") == audit
    assert f"{crossval.show(cli.json('audit'))}\n" == short


def test_the_page_praises_nothing_that_failed(audit, entries):
    broken = entries["theorem-2.1"] | {"status": "refuted", "failure": "For n = 1, it fails."}
    changed = audit | {"claims": list((entries | {"theorem-2.1": broken}).values())}
    right, _, false, *_ = sections(changed)
    assert len(right.items) == len(sections(audit)[0].items) - 1
    assert false.items[0].text.endswith("For n = 1, it fails.")
    assert "refutes 3 statements" in audit_result(changed)


def stepped(p, q, m, step=1):
    pairs = sorted(truth.pairs(p, q, m))
    return set(pairs[::step])


def nuggets_M(z_class, constant):
    return lambda n: nuggets._formula_for_M(n, z_class, constant).said


def off_parts(p, q, l, n):
    return coefficient((p, q, l + 1), n)


# For each general statement that is confirmed, what a slightly different statement would say.
FALSIFIED = {
    "gap-count": lambda a, b: (a - 1) * b,
    "gap-symmetry": lambda a, b: [
        k for k in range(a) if bool(truth.pairs(a, b, k)) == bool(truth.pairs(a, b, (a - 1) * (b - 1) - k))
    ],
    "table": lambda a, b, m: partitions(a, b, m) + (m % (a * b) == a * b - a - b),
    "theorem-2.1": faulty_solvers.k_stops_short,
    "theorem-2.2-count": faulty_solvers.divisibility_suffices,
    "theorem-2.2-solutions": lambda *i: sorted(faulty_solvers.steps_without_gcd(*i)),
    "two-variable-step-4": lambda p, q, m: "no solution" if two_variables._step_3(p, q, m)[0] <= 0 else "a solution",
    "nuggets-three-sums": lambda n: sum(partitions(2, 3, m // 3) for m in range(n - (0, 40, 20)[n % 3], 0, -60)),
    "nuggets-m-3k": nuggets_M(0, 3),
    "nuggets-m-3k+2": nuggets_M(2, 36),
    "nuggets-solution-set": lambda n: {t for t in nuggets._listed(n) if t[1] > 1 or t[2] < 9},
    "lemma-3.1-solvable": lambda p, q, m: m % min(p, q) == 0,
    "lemma-3.1-steps": lambda p, q, m: stepped(p, q, m, step=gcd(p, q)),
    "range-of-k": lambda p, q, m: {pair for pair in stepped(p, q, m) if pair[0] > 0},
    "no-gcd-divides": lambda *i: set(truth.solutions(*i)),  # as if every solution were in a face
    "consequence-implied": lambda *i: "within the bound" if truth.count(*i) <= len(truth.boundary(*i)) + 3 else "",
    "exhaustive-method": lambda *i: set(faulty_solvers.strict_remainder(*i)),
    "generating-function": off_parts,
    "partial-fractions-1-2-3": lambda n: [series._partial_fractions(n) - Fraction(1, 72), truth.count(1, 2, 3, n)],
    "nearest-integer-1-2-3": lambda n: ((n + 3) ** 2 // 12, True),
    "taylor-three-parts": lambda p, q, l, n: Fraction(series._derivative((p, q, l), n), factorial(n - 1)),
    "taylor-two-parts": lambda p, q, m: Fraction(series._derivative((p, q + 1), m), factorial(m)),
    "remark-3.4-partial-fractions": lambda m: series._at_a_point(m)[0] - Fraction(m, m - 1) ** 2 / 4,
    "remark-3.4-sum": lambda p, q, l, n: sum(coefficient((p, q), m) for m in range(n, 0, -l)),
    "remark-3.4-closed-form": lambda n: Fraction(2 * n + 3 - (-1) ** n, 4),
}


def misprinted(value):
    """The value with one of its numbers raised by one, in every way."""
    if isinstance(value, int):
        yield value + 1
    elif isinstance(value, truth.Residues):
        yield from misprinted(tuple(value))
    else:
        items = list(value)
        for k, item in enumerate(items):
            yield from (type(value)([*items[:k], other, *items[k + 1 :]]) for other in misprinted(item))


@pytest.mark.parametrize("claim", CAN_FAIL, ids=lambda claim: claim.id)
def test_a_confirmed_statement_is_caught_once_it_is_slightly_false(claim):
    if claim.scope.letters:
        says = FALSIFIED[claim.id]
        case = next(case for case in claim.scope.cases() if says(*case) != claim.printed(*case).actual)
        claim = replace(claim, scope=claim.scope._replace(cases=lambda: [case]))
        variants = [says(*case)]
    else:
        variants = list(misprinted(claim.printed().said))
    assert variants
    for said in variants:
        false = replace(claim, printed=lambda *case, said=said: Outcome(said, claim.printed(*case).actual))
        assert evaluate(false)["status"] == "refuted"


def test_the_claim_that_no_weights_can_meet_holds_where_a_set_has_a_point(entries):
    (claim,) = [claim for claim in CLAIMS if claim.id == "conjecture-nuggets"]
    assert entries[claim.id]["failure"].endswith("all three sets are empty, and yet (1, 1, 1) is a solution.")
    assert evaluate(replace(claim, scope=claim.scope._replace(cases=lambda: [(2, 2, 3, 7)])))["status"] == "confirmed"
    for case in (COUNTEREXAMPLES["conjecture-union"], COUNTEREXAMPLES["conjecture-coprime"]):
        points = truth.boundary(*case)
        assert any((2 - x, 2 - y, 2 - z) in points for x, y, z in points)  # (1, 1, 1) is a midpoint, as the page says


def test_the_four_steps_miss_their_counterexample_however_ties_are_broken():
    faces = truth.faces(1, 2, 3, 7)
    assert [len(face) for face in faces] == [1, 3, 4]
    assert (2, 1, 1) not in combine(*faces)


@pytest.mark.parametrize(
    ("printed", "mended", "status"), [(99, 0, "confirmed"), (3, 99, "misprint"), (3, 5, "refuted")]
)
def test_the_status_is_computed(printed, mended, status):
    def holds_below(bound):
        return lambda n: Outcome(min(n, bound - 1), n)

    claim = Claim(
        id="id",
        place="place",
        statement="text",
        scope=values_of_n(9),
        printed=holds_below(printed),
        correction=Correction("fix", holds_below(mended)),
    )
    found = evaluate(claim)
    assert (found["status"], found["counterexample"]) == (status, None if status == "confirmed" else [3])


def test_the_audit_stops_if_its_own_ground_is_wrong(monkeypatch):
    truth.forget()
    monkeypatch.setattr(cpsat, "solutions", lambda instance: [])
    with pytest.raises(BrokenPromise):
        crossval.audit()
