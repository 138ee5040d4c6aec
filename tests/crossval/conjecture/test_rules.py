"""Each rule against plain search, and against the solver of its name."""

from collections import Counter
from itertools import combinations, product
from math import gcd
from random import Random

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import crossval
from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.rules import PAPERS_RULES, RULES, placings
from crossval.conjecture.rules.listed import Listed, witnesses_among
from solvers import registry
from solvers.instance import Instance
from tests import plain

readings = st.sampled_from(["union", "faces"])
roomy = st.builds(Instance, *[st.integers(3, 13)] * 3, st.integers(40, 130))
instances = plain.with_corners(8) | plain.huge() | roomy
weight = st.integers(-4, 4) | st.sampled_from([0, 1, -1, 2**31, -(2**62), 10**25])
weights = st.tuples(weight, weight, weight).filter(sum)


def lowest_terms(three):
    divisor = gcd(*three) * (1 if sum(three) > 0 else -1)
    return tuple(value // divisor for value in three)


def terms(triple, three):
    return tuple(sorted((point, value) for point, value in zip(triple, three, strict=True) if value))


def points_that_count(triple, three):
    return {point for point, _ in terms(triple, three)}


def boundary_of(instance):
    return [t for t in plain.solutions(*instance) if 0 in t]


@pytest.mark.parametrize(
    ("instance", "count", "by_weights", "four_step", "affine"),
    [
        ((2, 3, 5, 10), 4, [(3, 15), (4, 5), (3, 9), (4, 15)], 3, 4),
        ((5, 7, 11, 120), 23, [(20, 180), (18, 48), (15, 78), (12, 176)], 10, 23),
        ((6, 9, 20, 84), 7, [(7, 114), (6, 40), (6, 52), (6, 84)], 6, 7),
        ((1, 2, 3, 14), 24, [(24, 1020), (24, 336), (21, 361), (23, 1092)], 24, 24),
    ],
)
def test_figures_from_plain_search(instance, count, by_weights, four_step, affine):
    for three, figures in zip([(1, -1, 1), (1, 3, -2), (1, 3, -3), (1, 1, 0)], by_weights, strict=True):
        found = crossval.coverage(*instance, weights=three)
        assert (found.count, found.covered, found.total_witnesses) == (count, *figures)
    assert crossval.coverage(*instance, solver="four-step").covered == four_step
    assert crossval.coverage(*instance, solver="combine-affine").covered == affine


@settings(max_examples=200)
@given(instances, readings, st.lists(weights, min_size=1, max_size=2))
@example(Instance(3, 3, 3, 9), "union", [(2, 1, -1), (-2, -1, 1)])
@example(Instance(6, 10, 15, 90), "union", [(0, 0, -5), (1, -1, 1)])
@example(Instance(6, 10, 15, 60), "faces", [(0, 1, 0)])
@example(Instance(6, 9, 20, 0), "union", [(1, 1, 1)])
@example(Instance(1, 1, 50, 12), "union", [(1, -1, 1), (1, 1, -1)])
def test_any_weights_equal_the_cubic_search_witness_by_witness(instance, reading, given_weights):
    assume(len(boundary_of(instance)) <= 14)
    truth = plain.weighted_witnesses(instance, reading, set(map(lowest_terms, given_weights)))
    found = crossval.coverage(*instance, reading=reading, weights=given_weights)
    assert found.witnesses.tolist() == list(map(len, truth.values()))
    assert found.uncovered == [t for t, each in truth.items() if not each and 0 not in t]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(placings, "SHORT", 2)
        for t, each in truth.items():
            assert sorted(found.rule.witnesses(t)) == sorted(each)
            assert found.rule.count(t) == len(each)
            folded = [terms(*witness) for witness in found.rule.folded(t)]
            assert sorted(folded) == sorted({terms(*witness) for witness in each if not plain.is_trivial(t, *witness)})
    inside = [[points_that_count(*witness) for witness in each] for t, each in truth.items() if each and 0 not in t]
    assert found.indispensable == sorted({point for each in inside for point in set.intersection(*each)})


@settings(max_examples=60)
@given(st.builds(Instance, *[st.integers(1, 2**31)] * 3, st.just(0)), st.integers(1, 40), weights)
def test_arrays_in_int64_equal_pythons_integers(coefficients, coins, three):
    p, q, l, _ = coefficients
    instance = Instance(p, q, l, p * q * (1 + coins % 2) if coins > 30 else coins * (p + q))
    assume(crossval.count(*instance) <= 100)
    found = crossval.coverage(*instance, weights=three)
    assert [row.witnesses for row in found.entries()] == [found.rule.count(row.solution) for row in found.entries()]


@pytest.mark.parametrize("bits", [29, 34, 45, 59, 62, 64])
def test_witnesses_are_true_where_products_of_coordinates_pass_int64(bits):
    """Each size lies near a point at which some array changes from int64 to Python's integers, or should."""
    n = 2**bits - 1
    random = Random(bits)
    for _ in range(30):
        # With coefficients as large as the coordinates, the weights of Proposition 3.2 are as large as their squares.
        p, q, l, x, y, z = (random.randrange(1, n) // 4 + 1 for _ in range(6))
        for witness in RULES["combine-affine"](Instance(p, q, l, p * x + q * y + l * z)).witnesses((x, y, z)):
            assert plain.result_of(*witness) == (x, y, z)
    # Here the boundary is small, so that all its triangles are tried, although x is as large as n.
    instance = Instance(1, n // 4 - 1, n // 3 - 2, n)
    for rule in {"solver": "combine-affine"}, {"solver": "four-step"}, {"weights": [(1, 3, -2), (7, -9, 5)]}, {}:
        found = crossval.coverage(*instance, **rule)
        for t, count in found.entries():
            assert [plain.result_of(*witness) for witness in found.rule.witnesses(t)] == [t] * count


@pytest.mark.parametrize("reading", ["union", "faces"])
@pytest.mark.parametrize("three", [(1, -1, 1), (-3, 3, -3), [(2, -2, 2), (1, -1, 1)]])
def test_the_conjectures_weights_are_the_default(reading, three):
    usual, by_weights = (crossval.coverage(5, 7, 11, 120, reading=reading, weights=each) for each in (None, three))
    assert by_weights.summary() == usual.summary()
    assert by_weights.rounds() == usual.rounds()
    assert list(by_weights.graph().edges(data=True)) == list(usual.graph().edges(data=True))
    assert usual.summary() == crossval.coverage(5, 7, 11, 120, solver=f"combine-{reading}").summary()


@pytest.mark.parametrize("name", [name for name in RULES if name in registry.NAMES])
@settings(max_examples=150)
@given(instances | st.builds(Instance, *[st.integers(2, 30)] * 3, st.integers(0, 300)))
@example(Instance(2, 3, 4, 12))
@example(Instance(3, 4, 4, 11))
def test_a_solvers_rule_covers_just_what_the_solver_returns(name, instance):
    assume(len(boundary_of(instance)) <= 60)
    found = crossval.coverage(*instance, solver=name)
    assert list(map(tuple, found.solutions[found.is_covered].tolist())) == crossval.solve(*instance, solver=name)


@pytest.mark.parametrize("rule", [{"weights": [(1, 3, -2), (0, 1, 1)]}, *({"solver": name} for name in RULES)], ids=str)
@settings(max_examples=40)
@given(instances, st.booleans())
def test_every_triple_in_a_graph_gives_its_result(rule, instance, whole):
    found = crossval.coverage(*instance, **rule)
    assume(found.total_witnesses <= 1500)
    graph = found.graph(whole=whole)
    where = {node: (d["x"], d["y"], d["z"]) for node, d in graph.nodes(data=True) if d["kind"] == "solution"}
    drawn = Counter()
    for node in graph.nodes - where.keys():
        three = [graph.nodes[node][name] for name in "abc"]
        inputs = sorted((d["role"], d["sign"], where[tail]) for tail, _, d in graph.in_edges(node, data=True))
        assert [sign for _, sign, _ in inputs] == [(value > 0) - (value < 0) for value in three]
        assert all(0 in point for _, _, point in inputs)
        (result,) = graph.successors(node)
        assert plain.result_of([point for _, _, point in inputs], three) == where[result]
        drawn[where[result]] += 1
    assert (graph.graph["triples_held"], graph.graph["triples_total"]) == (drawn.total(), found.total_witnesses)
    for t, count in found.entries():
        assert drawn[t] == count if whole else (drawn[t] > 0) == (count > 0) or 0 in t


def steps_as_printed(instance):
    """The triples of Steps 1 to 4, by lists and loops, in each of the three ways that the solver reads them."""
    faces = [[t for t in plain.solutions(*instance) if t[i] == 0] for i in range(3)]
    first, second, third = (faces[i] for i in sorted(range(3), key=lambda i: instance[i]))
    smallest, middle, largest = sorted([first, second, third], key=len)
    triples = set()
    for start, subtracted, added in [(smallest, middle, largest), (smallest, second, third), (first, second, third)]:
        triples.update(product(sorted(start, key=lambda point: (sum(point), point))[:1], subtracted, added))
    return {triple for triple in triples if min(plain.combined(*triple)) > 0}


@settings(max_examples=300)
@given(plain.with_corners(12) | plain.huge() | roomy)
def test_the_four_steps_have_the_triples_of_the_loops(instance):
    found, truth = crossval.coverage(*instance, solver="four-step"), steps_as_printed(instance)
    for t, count in found.entries():
        triples = sorted(witness.points for witness in found.rule.witnesses(t))
        assert triples == sorted(triple for triple in truth if plain.combined(*triple) == t)
        assert count == len(triples)


def test_the_four_steps_use_the_papers_own_ten_triples():
    graph = crossval.coverage(1, 2, 3, 14, solver="four-step").graph()
    added = {"(5,0,3)": ["6,4", "8,3", "10,2", "12,1", "14,0"], "(8,0,2)": ["10,2", "12,1", "14,0"]}
    added["(11,0,1)"] = ["12,1", "14,0"]
    expected = {f"(0,1,4)-{s2}+({s3},0)" for s2, each in added.items() for s3 in each}
    assert {node for node, kind in graph.nodes(data="kind") if kind == "triple"} == expected


def test_the_four_steps_go_beyond_250_boundary_points():
    found = crossval.coverage(1, 2, 3, 250, solver="four-step")
    assert found.covered == len(crossval.solve(1, 2, 3, 250, solver="four-step")) < found.count


@settings(max_examples=60)
@given(st.builds(Instance, *[st.integers(2, 12)] * 3, st.integers(7, 60)))
@example(Instance(3, 4, 4, 11))
def test_proposition_3_2_takes_the_least_weights(instance):
    boundary = boundary_of(instance)
    assume(len(boundary) <= 7)
    found = crossval.coverage(*instance, solver="combine-affine")
    inside = {t: next(found.rule.witnesses(t)) for t, count in found.entries() if count and 0 not in t}
    most = max((sum(map(abs, witness.weights)) for witness in inside.values()), default=0)
    assume(most <= 9)
    least = {}
    tried = [three for three in product(range(-most, most + 1), repeat=3) if sum(map(abs, three)) <= most]
    for three in sorted((three for three in tried if sum(three) > 0), key=lambda three: sum(map(abs, three))):
        for triple in combinations([*boundary, *boundary[:1]], 3):
            least.setdefault(plain.result_of(triple, three), sum(map(abs, three)))
    assert {t: sum(map(abs, witness.weights)) for t, witness in inside.items()} == {t: least[t] for t in inside}


@pytest.mark.parametrize("instance", [(6, 9, 20, 1502), (6, 9, 20, 1503), (31, 37, 41, 15_000), (5, 4, 4, 400)])
def test_proposition_3_2_has_small_true_weights_on_a_long_boundary(instance):
    found = crossval.coverage(*instance, solver="combine-affine")
    assert found.rule.boundary.points > 30
    assert found.covered == found.count == found.total_witnesses
    for t, _ in found.entries():
        ((triple, three),) = found.rule.witnesses(t)
        assert plain.result_of(triple, three) == t
        assert all(0 in point and found.instance.solved_by(point) for point in triple)
        assert sum(map(abs, three)) <= 2 * found.solutions.max()


@pytest.mark.parametrize("t", [(10**70 + 1, 10**71 + 1, 10**72 + 1), (0, 10**70, 10**71), (0, 0, 10**72)])
@pytest.mark.parametrize(
    "rule",
    [
        {"weights": (2, 1, -1)},
        {"weights": (1, 0, 1)},
        {"weights": (1, 0, 0)},
        *({"solver": name} for name in PAPERS_RULES),
    ],
    ids=str,
)
def test_explain_writes_true_sums_at_any_size(t, rule):
    instance = Instance(6, 9, 20, 6 * t[0] + 9 * t[1] + 20 * t[2])
    found = crossval.explain(*instance, t, **rule)
    witnesses = list(zip(found["triples"], found["triple_weights"], strict=True))
    if found["any_weights"]:
        witnesses.append((found["any_weights"]["triple"], found["any_weights"]["weights"]))
    assert witnesses or 0 in t or not found["covered"]
    for triple, three in witnesses:
        assert plain.result_of(triple, three) == t
        assert all(0 in point and instance.solved_by(point) for point in triple)


@settings(max_examples=80)
@given(roomy | plain.small(9, 40), readings)
def test_explain_says_which_weights_reach_what_the_conjecture_misses(instance, reading):
    reached = crossval.solve(*instance, solver="combine-affine")
    for t in crossval.coverage(*instance, reading=reading).uncovered[:3]:
        other = crossval.explain(*instance, t, reading=reading)["any_weights"]
        assert (other is not None) == (t in reached)
        if other:
            assert plain.result_of(other["triple"], other["weights"]) == t
            assert t not in crossval.coverage(*instance, weights=other["weights"]).uncovered


@settings(max_examples=25)
@given(roomy, st.sampled_from([{"weights": (1, 3, -2)}, {"weights": (1, 1, 0)}, {"solver": "four-step"}]))
def test_the_smallest_cover_follows_the_rule(instance, rule):
    boundary = boundary_of(instance)
    assume(len(boundary) <= 10)
    if "weights" in rule:
        truth = plain.weighted_witnesses(instance, "union", [rule["weights"]])
        needs = [[points_that_count(*witness) for witness in each] for t, each in truth.items() if each and 0 not in t]
    else:
        triples = steps_as_printed(instance)
        results = {plain.combined(*triple) for triple in triples}
        needs = [[set(triple) for triple in triples if plain.combined(*triple) == t] for t in results]
    subsets = (set(subset) for size in range(11) for subset in combinations(boundary, size))
    least = next(points for points in subsets if all(any(each <= points for each in options) for options in needs))
    assert crossval.coverage(*instance, **rule).smallest_cover()["size"] == len(least)


@pytest.mark.parametrize(
    ("instance", "size"),
    [((2, 3, 5, 60), 3), ((5, 7, 11, 100), 3), ((2, 3, 5, 10), 2), ((2, 2, 3, 9), 2), ((6, 9, 20, 50), 0)],
)
def test_any_weights_need_three_points_or_two_on_a_line_with_all_the_rest(instance, size):
    found = crossval.coverage(*instance, solver="combine-affine").smallest_cover()
    assert (found["size"], found["optimal"]) == (size, True)


@pytest.mark.parametrize("rule", [{"solver": "four-step"}, {"weights": (1, 1, 1), "reading": "faces"}])
def test_a_boundary_solution_without_a_witness_is_given_no_false_reason(rule):
    found = crossval.explain(2, 3, 5, 10, (0, 0, 2), **rule)
    assert (found["witnesses"], found["reasons"]) == (0, ["A boundary solution needs no witness."])


@settings(max_examples=40)
@given(plain.with_corners(6), weights)
def test_a_listed_rule_equals_the_same_weights(instance, three):
    boundary = boundary_of(instance)
    assume(len(boundary) <= 10)
    twice = [(*triple, each) for triple in product(boundary, repeat=3) for each in (three, [-2 * w for w in three])]
    listed = CoverageTable(Listed(instance, "twice", witnesses_among(instance, twice)))
    solved = crossval.coverage(*instance, weights=three)
    assert listed.witnesses.tolist() == solved.witnesses.tolist()
    assert listed.indispensable == solved.indispensable


@pytest.mark.parametrize("rule", [{"weights": (1, 3, -2)}, {"solver": "four-step"}, {"solver": "combine-affine"}])
def test_what_belongs_to_the_conjecture_is_not_worked_out_for_another_rule(rule):
    found = crossval.coverage(6, 9, 20, 50, **rule)
    assert found.summary()["patterns"] is None
    with pytest.raises(crossval.InputError, match="go with the conjecture"):
        found.rounds()
    explained = crossval.explain(6, 9, 20, 50, (2, 2, 1), **rule)
    assert explained["repair"] is None
    assert not any("placings" in reason for reason in explained["reasons"])
