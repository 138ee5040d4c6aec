"""One solution's witnesses, or a reason why it has none that can be checked by hand."""

from itertools import islice
from math import gcd

from crossval.conjecture.boundary import Boundary, others
from crossval.conjecture.patterns import Pattern, Slide, Split
from crossval.conjecture.witness_counts import WitnessCounts
from crossval.conjecture.witnesses import Witnesses
from crossval.documents import Explanation
from solvers.instance import Instance, Triple
from solvers.repair.lines import Lines

AXES = "xyz"


def _describe_face(boundary: Boundary, i: int) -> str:
    j, k = others(i)
    a, b, n = boundary.coefficients[j], boundary.coefficients[k], boundary.n
    size = boundary.size[i]
    name = f"Face {i + 1} ({AXES[i]} = 0)"
    if n % gcd(a, b):
        return f"{name} is empty: gcd({a}, {b}) = {gcd(a, b)} does not divide {n}."
    if size == 0:
        unknown, least = AXES[j], boundary.least[i, j]
        congruence = f"{a}·{unknown} ≡ {n} (mod {b})"
        return f"{name} is empty: the least {unknown} with {congruence} is {least}, and {a}·{least} > {n}."
    first, last = boundary.at(i, j, 0), boundary.at(i, j, size - 1)
    if size == 1:
        return f"{name} has the one point {first}."
    second = boundary.at(i, j, 1)
    step = tuple(after - before for before, after in zip(first, second, strict=True))
    return f"{name} has {size} points, from {first} to {last} in steps of {step}."


def _why_no_split(split: Split, value: int) -> str:
    face_of_s1, axis, face_of_s3 = split.faces
    least_1, least_3 = split.boundary.least[face_of_s1, axis], split.boundary.least[face_of_s3, axis]
    step_1, step_3 = split.line.a, split.line.b
    rest = value - split.offset
    need = (
        f"the {AXES[axis]} of s1 and s3 must add up to {value}, so "
        f"({least_1} + {step_1}·i) + ({least_3} + {step_3}·j) = {value} with i, j ≥ 0"
    )
    if rest < 0:
        return f"{need}; but {least_1} + {least_3} is already larger"
    if rest % split.line.g:
        return f"{need}; but gcd({step_1}, {step_3}) = {split.line.g} does not divide {rest}"
    i = split.line.least(rest)
    return f"{need}; but the least i with {step_1}·i ≡ {rest} (mod {step_3}) is {i}, and {step_1}·{i} > {rest}"


def _why_no_slide(slide: Slide, value: int) -> str:
    need = f"the {AXES[slide.axis]} of s1 and s2 must differ by {value}"
    face_of_s1, _, _ = slide.faces
    face = f"face {face_of_s1 + 1}"
    if slide.size == 1:
        return f"{need}; but {face} has one point only"
    if value % slide.step:
        return f"{need}; but along {face} it moves in steps of {slide.step}"
    return f"{need}, which takes {value // slide.step + 1} points in a row of {face}; but it has {slide.size}"


def _why_not(pattern: Pattern, t: Triple) -> str:
    empty = [face + 1 for face in pattern.faces if pattern.boundary.size[face] == 0]
    if empty:
        why = f"face {empty[0]} is empty"
    elif isinstance(pattern, Split):
        why = _why_no_split(pattern, t[pattern.axis])
    else:
        why = _why_no_slide(pattern, t[pattern.axis])
    faces = ", ".join(str(face + 1) for face in pattern.faces)
    return f"s1, s2, s3 in faces {faces}: {why}."


def _why_no_witness(finder: Witnesses, t: Triple) -> list[str]:
    reasons = [_describe_face(finder.boundary, i) for i in range(3)]
    if finder.reading == "union":
        reasons.append(
            "If s1 and s3 shared a face, that coordinate of the result could not be positive. "
            "Up to exchanging s1 and s3, nine placings remain."
        )
    return reasons + [_why_not(pattern, t) for pattern in finder.patterns]


def explanation(instance: Instance, t: Triple, reading: str, show: int) -> Explanation:
    """The document that explains the solution t, with at most `show` of its witnesses written out."""
    finder = Witnesses(instance, reading)
    witnesses = WitnessCounts(finder.boundary, reading).of(t)
    shown = list(islice(finder.folded(t), show))
    on_boundary = 0 in t
    covered = on_boundary or witnesses > 0
    return {
        "instance": list(instance),
        "reading": reading,
        "solution": list(t),
        "boundary": on_boundary,
        "covered": covered,
        "witnesses": witnesses,
        "triples": [list(map(list, witness)) for witness in shown],
        "sums": [f"{s1} - {s2} + {s3} = {t}" for s1, s2, s3 in shown],
        "reasons": [] if witnesses else _why_no_witness(finder, t),
        "repair": None if covered else list(map(list, Lines(instance).witness(t))),
    }
