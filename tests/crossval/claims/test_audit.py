from dataclasses import replace
from fractions import Fraction
from math import factorial, gcd

import pytest

import crossval
from benchmarks import faulty_solvers
from crossval.claims import counting, nuggets, series, truth
from crossval.claims.auditor import CLAIMS, evaluate
from crossval.claims.claim import Claim, Correction, values_of_n
from solvers.independent import cpsat
from solvers.instance import Instance
from solvers.interface import BrokenPromise
from solvers.paper import combine_affine, combine_union
from solvers.paper.faces import combine
from solvers.paper.generating_function import coefficient
from solvers.paper.hypotheses import STANDING
from solvers.paper.partition_sum import partitions

MISPRINTS = {
    *["sylvester", "proposition-2.3", "two-variable-algorithm", "divisibility-suffices", "names-of-the-sets"],
    *["nuggets-classes-of-z", "nuggets-congruences", "nuggets-m-3k+1", "example-2.4-solutions"],
    *["weights-sum-to-one", "small-union", "small-smallest-set", "last-negative-sum"],
    *["letters-of-the-unknowns", "non-integers", "letter-r", "example-3.3-letter"],
}
REFUTED = {"conjecture-union": [2, 2, 3, 7], "consequence": [3, 4, 5, 17]}
NO_CHARGE = {
    **dict.fromkeys(["proposition-3.2", "remark-3.4-derivatives"], "convention"),
    **dict.fromkeys(["conjecture-faces", "consequence-three-points", "consequence-implied"], "restatement"),
    "four-step-algorithm": "stated-limit",
    "order-of-the-sets": "our-reading",
}
CONFIRMED = [claim for claim in CLAIMS if claim.id not in {*MISPRINTS, *REFUTED, *NO_CHARGE}]


def test_every_claim_and_worked_example_has_its_status(cli):
    found = cli.json("audit", "--markdown", "audit.md")
    claims = {claim["id"]: claim for claim in found["claims"]}
    assert len(claims) == len(CLAIMS)
    statuses = dict.fromkeys(MISPRINTS, "misprint") | dict.fromkeys(REFUTED, "refuted") | NO_CHARGE
    assert {id: claim["status"] for id, claim in claims.items() if claim["status"] != "confirmed"} == statuses
    assert {id: claims[id]["counterexample"] for id in REFUTED} == REFUTED
    for id in ("nuggets-m-3k", "nuggets-m-3k+2", "nuggets-solution-set", "range-of-k", "two-variable-examples"):
        assert claims[id]["applied"] == claims[id]["correction"] is not None
    for claim in claims.values():
        if len(claim["counterexample"] or ()) == 4:
            assert STANDING.hold(Instance(*claim["counterexample"]))
    page = (cli.folder / "audit.md").read_text(encoding="utf-8")
    assert all(claim["evidence"] and claim["place"] and f"| {id} |" in page for id, claim in claims.items())
    assert "That version was not read" in page


def stepped(p, q, m, step=1):
    pairs = sorted(truth.pairs(p, q, m))
    return set(pairs[::step])


def nuggets_M(z_class, constant):
    return lambda n: nuggets._M(z_class, constant)(n)[0]


def off_parts(p, q, l, n):
    return coefficient((p, q, l + 1), n)


# For each general statement that is confirmed, what a slightly different statement would say.
FALSIFIED = {
    "gap-count": lambda a, b: (a - 1) * b,
    "gap-symmetry": lambda a, b: {
        bool(truth.pairs(a, b, k)) + bool(truth.pairs(a, b, (a - 1) * (b - 1) - k)) for k in range(a)
    },
    "table": lambda a, b, m: partitions(a, b, m) + (m % (a * b) == a * b - a - b),
    "theorem-2.1": faulty_solvers.k_stops_short,
    "theorem-2.2-count": faulty_solvers.divisibility_suffices,
    "theorem-2.2-solutions": lambda *i: sorted(faulty_solvers.steps_without_gcd(*i)),
    "two-variable-step-4": lambda p, q, m: "no solution" if counting._step_3(p, q, m)[0] <= 0 else "a solution",
    "nuggets-three-sums": lambda n: sum(partitions(2, 3, m // 3) for m in range(n - (0, 40, 20)[n % 3], 0, -60)),
    "nuggets-m-3k": nuggets_M(0, 3),
    "nuggets-m-3k+2": nuggets_M(2, 36),
    "nuggets-solution-set": lambda n: {t for t in nuggets._listed(n) if t[1] > 1 or t[2] < 9},
    "lemma-3.1-solvable": lambda p, q, m: m % min(p, q) == 0,
    "lemma-3.1-steps": lambda p, q, m: stepped(p, q, m, step=gcd(p, q)),
    "range-of-k": lambda p, q, m: {pair for pair in stepped(p, q, m) if pair[0] > 0},
    "no-gcd-divides": lambda *i: set(truth.solutions(*i)),  # as if every solution were in a face
    "coprime-solvable": lambda *i: combine_union.solutions(Instance(*i)),
    "combinations-complete": lambda *i: combine_affine.solutions(Instance(*i)),
    "exhaustive-method": lambda *i: set(faulty_solvers.strict_remainder(*i)),
    "generating-function": off_parts,
    "partial-fractions-1-2-3": lambda n: [series._partial_fractions(n) - Fraction(1, 72), truth.count(1, 2, 3, n)],
    "nearest-integer-1-2-3": lambda n: ((n + 3) ** 2 // 12, True),
    "taylor-three-parts": lambda p, q, l, n: Fraction(series._derivatives((p, q, l), n)[n], factorial(n - 1)),
    "taylor-two-parts": lambda p, q, m: Fraction(series._derivatives((p, q + 1), m)[m], factorial(m)),
    "remark-3.4-partial-fractions": lambda m: series._at_a_point(m)[0] - Fraction(m, m - 1) ** 2 / 4,
    "remark-3.4-sum": lambda p, q, l, n: sum(coefficient((p, q), m) for m in range(n, 0, -l)),
    "remark-3.4-closed-form": lambda n: Fraction(2 * n + 3 - (-1) ** n, 4),
}


def misprinted(value):
    """The value with one of its numbers raised by one, in every way."""
    if isinstance(value, int):
        yield value + 1
    else:
        items = list(value)
        for k, item in enumerate(items):
            yield from (type(value)([*items[:k], other, *items[k + 1 :]]) for other in misprinted(item))


@pytest.mark.parametrize("claim", CONFIRMED, ids=lambda claim: claim.id)
def test_a_confirmed_statement_is_caught_once_it_is_slightly_false(claim):
    variants = [FALSIFIED[claim.id]] if claim.scope.letters else [lambda v=v: v for v in misprinted(claim.printed()[0])]
    assert variants
    for says in variants:
        false = replace(claim, printed=lambda *case, says=says: (says(*case), claim.printed(*case)[1]))
        assert evaluate(false)["status"] == "refuted"


def test_the_four_steps_miss_their_counterexample_however_ties_are_broken():
    faces = truth.faces(1, 2, 3, 7)
    assert [len(face) for face in faces] == [1, 3, 4]
    assert (2, 1, 1) not in combine(*faces)


@pytest.mark.parametrize(
    ("printed", "mended", "status"), [(99, 0, "confirmed"), (3, 99, "misprint"), (3, 5, "refuted")]
)
def test_the_status_is_computed(printed, mended, status):
    def holds_below(bound):
        return lambda n: (min(n, bound - 1), n)

    claim = Claim("id", "place", "text", values_of_n(9), holds_below(printed), Correction("fix", holds_below(mended)))
    found = evaluate(claim)
    assert (found["status"], found["counterexample"]) == (status, None if status == "confirmed" else [3])


def test_the_audit_stops_if_its_own_ground_is_wrong(monkeypatch):
    truth.forget()
    monkeypatch.setattr(cpsat, "solutions", lambda instance: [])
    with pytest.raises(BrokenPromise):
        crossval.audit()
