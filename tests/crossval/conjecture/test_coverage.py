import sys
from collections import Counter
from itertools import combinations, permutations, product

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import crossval
from crossval.conjecture import dependence
from solvers.instance import Instance
from tests import plain
from tests.known import KNOWN

readings = st.sampled_from(["union", "faces"])
instances = plain.with_corners() | plain.huge()
roomy = st.builds(Instance, *[st.integers(3, 13)] * 3, st.integers(40, 130))


@pytest.mark.parametrize("known", KNOWN, ids=lambda known: str(known.instance))
def test_known_figures(known):
    for k, reading in enumerate(["union", "faces"]):
        found = crossval.coverage(*known.instance, reading=reading)
        assert (found.count, tuple(found.face_sizes)) == (known.solutions, known.face_sizes)
        assert (found.covered, found.total_witnesses) == (known.found[k], known.witnesses[k])


@pytest.mark.parametrize(
    ("instance", "lost"),
    [
        ((2, 2, 3, 7), (1, 1, 1)),
        ((2, 3, 4, 9), (1, 1, 1)),
        ((2, 3, 5, 10), (1, 1, 1)),
        ((4, 6, 7, 17), (1, 1, 1)),
        ((6, 9, 20, 50), (2, 2, 1)),
    ],
)
def test_the_counterexamples(instance, lost):
    assert crossval.coverage(*instance).uncovered == [lost]


@settings(max_examples=400)
@given(instances, readings)
@example(Instance(3, 3, 3, 9), "union")
@example(Instance(6, 10, 15, 90), "union")
@example(Instance(6, 9, 20, 0), "union")
def test_closed_forms_equal_the_cubic_search_witness_by_witness(instance, reading):
    truth = plain.witnesses(instance, reading)
    found = crossval.coverage(*instance, reading=reading)
    assert found.witnesses.tolist() == list(map(len, truth.values()))
    assert found.uncovered == [t for t, triples in truth.items() if not triples and 0 not in t]
    for t, triples in truth.items():
        assert sorted(witness.points for witness in found.rule.witnesses(t)) == sorted(triples)
        assert crossval.explain(*instance, t, reading=reading, show=0)["witnesses"] == len(triples)


@settings(max_examples=200)
@given(instances | roomy, readings)
def test_patterns_and_indispensable_points_equal_their_definitions(instance, reading):
    inside = [triples for t, triples in plain.witnesses(instance, reading).items() if triples and 0 not in t]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dependence, "CHUNK", 7)
        found = crossval.coverage(*instance, reading=reading).summary()
    needed = {s for triples in inside for s in set.intersection(*map(set, triples))}
    assert found["indispensable"] == sorted(map(list, needed))

    def fits(triple, faces):
        return all(s[face - 1] == 0 for s, face in zip(triple, faces, strict=True))

    used = [[k for k, p in enumerate(found["patterns"]) if any(fits(w, p["faces"]) for w in ws)] for ws in inside]
    assert all(used)
    for k, pattern in enumerate(found["patterns"]):
        assert (pattern["covers"], pattern["alone"]) == (sum(k in ks for ks in used), used.count([k]))


@settings(max_examples=150)
@given(st.builds(Instance, *[st.integers(5, 30)] * 3, st.integers(0, 400)) | plain.huge(), readings)
@example(Instance(17, 19, 23, 600), "union")
def test_rounds_equal_repeated_search(instance, reading):
    assume(crossval.count(*instance) <= 45)
    truth = plain.witnesses(instance, reading)
    stages = [{t for t in truth if 0 in t}, {t for t in truth if 0 in t or truth[t]}]
    while stages[-1] != (more := {plain.combined(*w) for w in product(stages[-1], repeat=3)} & truth.keys()):
        stages.append(more)
    sizes = list(map(len, stages[:1] if stages[0] == stages[-1] else stages))
    assert crossval.coverage(*instance, reading=reading).rounds() == {
        "rounds": len(sizes) - 1,
        "reached": sizes,
        "never_reached": [list(t) for t in truth if t not in stages[-1]],
    }


@settings(max_examples=60)
@given(roomy, readings)
def test_the_smallest_cover_equals_a_search_over_subsets(instance, reading):
    truth = plain.witnesses(instance, reading)
    boundary = [t for t in truth if 0 in t]
    assume(len(boundary) <= 12)
    needs = [list(map(set, triples)) for t, triples in truth.items() if triples and 0 not in t]

    def covers(points):
        return all(any(option <= points for option in options) for options in needs)

    least = next(k for k in range(13) if any(covers(set(subset)) for subset in combinations(boundary, k)))
    found = crossval.coverage(*instance, reading=reading).smallest_cover()
    assert (found["size"], found["optimal"], found["lower_bound"]) == (least, True, least)
    assert covers(set(map(tuple, found["solutions"])))


def test_a_cover_without_time_says_that_it_is_not_proved():
    found = crossval.coverage(5, 7, 11, 600).smallest_cover(seconds=1e-6)
    assert not found["optimal"]
    assert found["lower_bound"] < found["size"]


@pytest.mark.parametrize("order", list(permutations(range(3))))
@pytest.mark.parametrize("t", [(10**70, 10**71 + 1, 10**72 + 2), (0, 10**70, 10**71), (0, 0, 10**72)])
def test_explain_writes_true_sums_for_50_digit_coefficients(order, t):
    c, t = (6 * 10**49, 9 * 10**49, 20 * 10**49), tuple(t[i] for i in order)
    instance = Instance(*c, sum(a * b for a, b in zip(c, t, strict=True)))
    found = crossval.explain(*instance, t)
    assert len(found["triples"]) == (10 if found["witnesses"] else 0)
    for triple in found["triples"]:
        assert plain.combined(*triple) == t
        assert all(0 in s and instance.solved_by(s) for s in triple)


def test_explain_gives_a_reason_for_each_of_the_nine_patterns():
    reasons = crossval.explain(2, 3, 5, 10, (1, 1, 1))["reasons"]
    assert len(reasons) == 3 + 1 + 9
    assert reasons[1] == "Face 2 (y = 0) has 2 points, from (0, 0, 2) to (5, 0, 0) in steps of (5, 0, -2)."
    assert "(0 + 5·i) + (0 + 2·j) = 1 with i, j ≥ 0; but the least i with 5·i ≡ 1 (mod 2) is 1" in reasons[5]
    assert "gcd(6, 9) = 3 does not divide 50" in crossval.explain(6, 9, 20, 50, (2, 2, 1))["reasons"][2]


@given(plain.with_corners(6), readings, st.integers(0, 3))
@settings(max_examples=40)
def test_the_graph_holds_true_triples(instance, reading, kept):
    truth, found = plain.witnesses(instance, reading), crossval.coverage(*instance, reading=reading)
    assume(found.total_witnesses <= 3000)
    for whole in (True, False):
        graph, drawn = found.graph(kept, whole), {t: [] for t in truth}
        where = {node: (d["x"], d["y"], d["z"]) for node, d in graph.nodes(data=True) if d["kind"] == "solution"}
        assert {t: graph.nodes[node]["witnesses"] for node, t in where.items()} == {t: len(truth[t]) for t in truth}
        for node in graph.nodes - where.keys():
            inputs = sorted((d["role"], d["sign"], where[tail]) for tail, _, d in graph.in_edges(node, data=True))
            assert [edge[:2] for edge in inputs] == [("s1", 1), ("s2", -1), ("s3", 1)]
            (result,) = graph.successors(node)
            drawn[where[result]].append(tuple(edge[2] for edge in inputs))
        for t, triples in truth.items():
            folded = {min(w, w[::-1]) for w in triples if w[1] not in (w[0], w[2])}
            if whole:
                assert Counter(drawn[t]) == Counter(triples)
            else:
                assert len({min(w, w[::-1]) for w in drawn[t]} & folded) == len(drawn[t]) == min(kept, len(folded))


@pytest.mark.parametrize("instance", [(6, 9, 20, 35), (5, 7, 11, 23)])
@pytest.mark.parametrize(
    "rule", [{}, {"reading": "faces"}, {"weights": (1, 3, -2)}, {"solver": "four-step"}, {"solver": "combine-affine"}]
)
def test_where_every_face_is_empty_the_reason_is_one_sentence(instance, rule):
    found = crossval.explain(*instance, (1, 1, 1), **rule)
    (reason,) = found["reasons"]
    assert reason.startswith("All three faces are empty")
    assert found["any_weights"] is None
    assert "No weights reach it" in crossval.show(found)


def test_no_placing_is_spelled_out_that_needs_an_empty_face():
    assert len(crossval.explain(6, 9, 20, 50, (2, 2, 1))["reasons"]) == 3 + 1
    placings = [reason[:27] for reason in crossval.explain(6, 9, 20, 98, (4, 6, 1))["reasons"][4:]]
    assert placings == ["s1, s2, s3 in faces 1, 1, 2", "s1, s2, s3 in faces 2, 2, 1"]


def test_rounds_say_what_to_install_if_the_lattice_library_is_broken(monkeypatch):
    monkeypatch.setitem(sys.modules, "flint", None)
    with pytest.raises(crossval.InputError, match="python-flint"):
        crossval.coverage(2, 3, 5, 10).rounds()
