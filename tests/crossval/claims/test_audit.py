import pytest

import crossval
from crossval.claims import truth
from crossval.claims.auditor import CLAIMS, evaluate
from crossval.claims.claim import Claim, Correction, values_of_n
from crossval.direct import BrokenPromise
from solvers.independent import cpsat

MISPRINTS = {
    *["sylvester", "theorem-2.1", "proposition-2.3", "two-variable-algorithm", "divisibility-suffices"],
    *["nuggets-classes-of-z", "nuggets-congruences", "nuggets-m-3k+1", "example-2.4-solutions"],
    *["names-of-the-sets", "proposition-3.2", "example-3.3-order", "weights-sum-to-one"],
    *["small-union", "small-smallest-set", "last-negative-sum"],
}
REFUTED = {
    "conjecture-union": [2, 2, 3, 7],
    "conjecture-faces": [1, 1, 3, 5],
    "coprime-solvable": [2, 3, 5, 10],
    "combinations-complete": [1, 4, 5, 11],
    "order-of-the-sets": [2, 3, 4, 3],
    "four-step-algorithm": [1, 2, 3, 7],
    "consequence": [1, 2, 2, 1],
    "consequence-three-points": [2, 3, 4, 11],
    "consequence-implied": [1, 2, 3, 1],
}


def test_every_claim_and_worked_example_has_its_status(cli):
    claims = cli.json("audit", "--markdown", "audit.md")["claims"]
    assert len({claim["id"] for claim in claims}) == len(CLAIMS)
    assert {claim["id"] for claim in claims if claim["status"] == "misprint"} == MISPRINTS
    assert {claim["id"]: claim["counterexample"] for claim in claims if claim["status"] == "refuted"} == REFUTED
    page = (cli.folder / "audit.md").read_text(encoding="utf-8")
    assert all(claim["evidence"] and f"| {claim['id']} |" in page for claim in claims)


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
