"""Build the sentences that the commands `exceptions`, `census` and `shares` print, and describe a graph file."""

from bisect import bisect_left
from math import gcd
from typing import NamedTuple

from crossval.conjecture.boundary import READINGS
from crossval.conjecture.graph import TripleGraph
from crossval.conjecture.rules import PAPERS_RULES
from crossval.documents import Census, Exceptions, Rechecked, SharesDocument
from crossval.render.escaping import printable
from crossval.render.words.numbers import many, percent, point, some
from solvers import registry

_NEVER_FAILS = {
    "union": "one coefficient is 1",
    "faces": "the first and last coefficients are both 1, or they are 1 and 2 and the middle coefficient is odd",
}
_STRICT = (
    "The strict reading takes s_i from face i, as the paper's formula does.",
    "The paper's examples use the wider union reading, which is the default.",
)


def _finite_verdict(found: Exceptions) -> list[str]:
    if exceptions := found["exceptions"]:
        count = many(len(exceptions), "value")
        verdict = f"The conjecture fails for exactly {count} of n, from {exceptions[0]} to {exceptions[-1]}."
    else:
        verdict = "The conjecture holds for every n."
    if found["bound"] == 0:
        return [verdict, f"Proved: once any common factor is divided out, {_NEVER_FAILS[found['reading']]}."]
    return [verdict, f"It is proved to hold for every n > {found['bound']}; each n up to there was decided."]


def _cycle(found: Exceptions) -> str:
    """Return a clause that says for which large n the conjecture fails.

    The failures are periodic in n, so the clause lists residues. An example is "it fails exactly when n modulo 6 is one
    of 1, 5".
    """
    period, residues = found["period"], found["residues"]
    if found["reading"] == "union":
        return f"it fails exactly when n modulo {period} is one of {some(residues, 40)}"
    # The strict reading fails for all but at most two residues. The clause lists those instead, as in "it fails for
    # every n, unless n modulo 6 is 0".
    unit = gcd(*found["coefficients"])
    text = "it fails for every n" if unit == 1 else f"it fails for every multiple of {unit}"
    holding = []
    for skipped in range(period // unit - len(residues)):
        # `residues` can have millions of entries, so find each missing residue by bisection. An entry, divided by
        # `unit`, exceeds its index by the number of residues that are missing before it.
        place = bisect_left(range(len(residues)), skipped + 1, key=lambda place: residues[place] // unit - place)
        holding.append(str(unit * (place + skipped)))
    return f"{text}, unless n modulo {period} is {' or '.join(holding)}" if holding else text


def _infinite_verdict(found: Exceptions) -> list[str]:
    return [
        f"The conjecture fails for infinitely many n, first for n = {found['first']}.",
        f"From n = {found['threshold']} on, {_cycle(found)}.",
        f"That pattern is proved for every n > {found['bound']}; each n up to there was decided.",
    ]


def exception_lines(found: Exceptions) -> list[str]:
    """Return the sentences that say for which n the conjecture fails, and why that result is proved for all n."""
    lines = _finite_verdict(found) if found["finite"] else _infinite_verdict(found)
    return lines if found["reading"] == "union" else [*lines, *_STRICT]


def _census_result(census: Census) -> str:
    scope = f"{census['triples']:,} triples p < q < l ≤ {census['max_coefficient']} with gcd 1"
    if census["max_n"] is not None:
        return (
            f"Over the {scope} and 0 ≤ n ≤ {census['max_n']}, the conjecture fails on {census['failures']:,} "
            f"of {census['instances']:,} instances ({percent(*census['failure_rate'])})."
        )
    never = census["never_failing"]
    finitely_often = census["finite"] - never
    infinitely_often = census["triples"] - census["finite"]
    return (
        f"Of the {scope}, {never:,} satisfy the conjecture for every n, {finitely_often:,} fail it for "
        f"finitely many n, and {infinitely_often:,} fail it for infinitely many n."
    )


def _recheck_result(check: Rechecked) -> str:
    text = (
        f"{check['verdicts']} verdicts ({check['failing']} of them failures, seed {check['seed']}) were "
        f"re-checked by CP-SAT and a search of all triples: {len(check['disagreements'])} disagree."
    )
    if check["disagreements"]:
        text += f" DO NOT RELY ON THIS CENSUS: see {some(check['disagreements'], 3)}."
    if check["unsettled"]:
        text += f" {len(check['unsettled'])} more could not be re-checked."
    return text


def census_lines(census: Census) -> list[str]:
    """Return the two paragraphs that summarise `census`, a test of the conjecture on all small coefficients.

    The first says how often the conjecture fails. The second says whether independent methods confirmed a random sample
    of the results.
    """
    return [_census_result(census), _recheck_result(census["rechecked"])]


def graph_contents(graph: TripleGraph) -> str:
    """Return a noun phrase that says which triples a graph file contains, such as "every ordered triple, 15 in all"."""
    if graph.coverage.rule.is_sampled and not graph.lacks_interior_triples:
        return "one sample triple for each covered interior solution, of the infinitely many that give it"
    if graph.whole:
        return f"every ordered triple, {graph.kept:,} in all"
    interior, for_boundary = graph.kept_for_interior, graph.kept - graph.kept_for_interior
    if graph.lacks_interior_triples:
        total = graph.coverage.interior_triples
        of_all = f"{total:,} different triples" if total else "different triples"
        return f"only {interior:,} of the {of_all} that give interior solutions, so a node's degree understates its use"
    others = f", and {many(for_boundary, 'triple')} for boundary solutions" if for_boundary else ""
    return f"every different triple that gives an interior solution, {interior:,} in all{others}"


def own_starting_points(count: int) -> str:
    """Return a warning that the user's rule may be circular, because it takes some of its own results as inputs.

    A rule builds solutions with no zero coordinate from three other solutions. `count` is the number of such results
    that also serve as inputs.
    """
    return f"The rule uses {many(count, 'covered interior solution')} among its own starting points s1, s2 and s3."


class RuleTotals(NamedTuple):
    """The totals for one rule for combining three solutions, summed over every n in a result of the command `shares`.

    `solutions` is the number of all solutions, and `covered` is the number that the rule produces.
    """

    covered: int
    solutions: int
    failing: list[int]
    """The values of n for which the rule for combining three solutions misses a solution of the equation."""


def totals_by_rule(shares: SharesDocument) -> dict[str, RuleTotals]:
    rows = shares["rows"]
    totals = {}
    for name in rows[0]["covered"]:
        failing = [row["n"] for row in rows if row["covered"][name] < row["count"]]
        totals[name] = RuleTotals(sum(row["covered"][name] for row in rows), sum(row["count"] for row in rows), failing)
    return totals


def rule_label(shares: SharesDocument, name: str) -> str:
    """Return the label that the command `shares` prints for the combination rule called `name`.

    For example, the name "four-step" gets the label "four-step, Steps 1 to 4".
    """
    readings = {"weights": shares.get("reading"), **{f"weights-{reading}": reading for reading in READINGS}}
    if "weights" in shares and (reading := readings.get(name)):
        return f"weights {' or '.join(map(point, shares['weights']))}, {READINGS[reading]} reading"
    if name == "rounds" and shares.get("rounds"):
        return "rounds, the conjecture with reuse"
    return f"{name}, {registry.load(name).place}" if name in PAPERS_RULES else printable(name)
