"""Explain one solution: list the triples that give it, or say why none does and what other combination would."""

from itertools import islice

from crossval.conjecture.rules.any_weights import AnyWeights
from crossval.conjecture.rules.rule import Rule
from crossval.documents import Explanation, Weighted
from solvers.instance import Instance, Triple
from solvers.repair.lines import Lines


def _by_any_weights(instance: Instance, t: Triple) -> Weighted | None:
    for witness in AnyWeights(instance).witnesses(t):
        return {"triple": list(map(list, witness.points)), "weights": list(witness.weights), "sum": f"{witness} = {t}"}
    return None


def explanation(rule: Rule, t: Triple, show: int) -> Explanation:
    """Return an `Explanation` that says which triples of solutions combine to the solution `t`, or why none does.

    `rule` says which combinations are allowed, such as s1 − s2 + s3. The result lists at most `show` of the triples
    that give `t`.
    """
    witnesses = rule.count(t)
    shown = list(islice(rule.folded(t), show))
    reasons = [] if witnesses else rule.reasons()
    if reasons and 0 in t and not rule.is_the_conjecture:  # the other rules' reasons apply only to the interior
        reasons = ["A boundary solution needs no witness."]
    covered = 0 in t or witnesses > 0
    needs_repair = rule.is_the_conjecture and not covered
    return {
        **rule.heading(),
        "solution": list(t),
        "boundary": 0 in t,
        "covered": covered,
        "witnesses": witnesses,
        "search_cut_short": t in rule.cut_short,
        "triples": [list(map(list, witness.points)) for witness in shown],
        "triple_weights": [list(witness.weights) for witness in shown],
        "sums": [f"{witness} = {t}" for witness in shown],
        "reasons": [reason if isinstance(reason, str) else reason.sentence(t[reason.axis]) for reason in reasons],
        "any_weights": None if covered else _by_any_weights(rule.instance, t),
        "repair": list(map(list, Lines(rule.instance).witness(t))) if needs_repair else None,
    }
