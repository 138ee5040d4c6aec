"""One solution's witnesses, or a reason why it has none that can be checked by hand."""

from itertools import islice

from crossval.conjecture.boundary import Boundary, others
from crossval.conjecture.counting import WitnessCounts
from crossval.conjecture.patterns import Pattern, Slide, Split
from crossval.conjecture.witnesses import Witnesses
from crossval.documents import Explanation
from solvers.instance import Instance, Triple
from solvers.listing.line import Line
from solvers.repair.lines import Lines

__all__ = ["explanation"]

AXES = "xyz"


def _describe_face(b: Boundary, i: int) -> str:
    j, k = others(i)
    name = f"Face {i + 1} ({AXES[i]} = 0)"
    line = Line.of(b.c[j], b.c[k])
    if b.n % line.g:
        return f"{name} is empty: gcd({b.c[j]}, {b.c[k]}) = {line.g} does not divide {b.n}."
    if b.size[i] == 0:
        return (
            f"{name} is empty: the least {AXES[j]} with {b.c[j]}·{AXES[j]} ≡ {b.n} (mod {b.c[k]}) is "
            f"{b.least[i, j]}, and {b.c[j]}·{b.least[i, j]} > {b.n}."
        )
    first, last = b.at(i, j, 0), b.at(i, j, b.size[i] - 1)
    if b.size[i] == 1:
        return f"{name} has the one point {first}."
    step = tuple(v - u for u, v in zip(first, b.at(i, j, 1), strict=True))
    return f"{name} has {b.size[i]} points, from {first} to {last} in steps of {step}."


def _why_no_split(split: Split, value: int) -> str:
    a, m, b = split.faces
    line, least, rest = split.line, split.boundary.least, value - split.offset
    need = (
        f"the {AXES[m]} of s1 and s3 must add up to {value}, so "
        f"({least[a, m]} + {line.a}·i) + ({least[b, m]} + {line.b}·j) = {value} with i, j ≥ 0"
    )
    if rest < 0:
        return f"{need}; but {least[a, m]} + {least[b, m]} is already larger"
    if rest % line.g:
        return f"{need}; but gcd({line.a}, {line.b}) = {line.g} does not divide {rest}"
    i = line.least(rest)
    return f"{need}; but the least i with {line.a}·i ≡ {rest} (mod {line.b}) is {i}, and {line.a}·{i} > {rest}"


def _why_no_slide(slide: Slide, value: int) -> str:
    need = f"the {AXES[slide.axis]} of s1 and s2 must differ by {value}"
    face = f"face {slide.faces[0] + 1}"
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
    return f"s1, s2, s3 in faces {', '.join(str(face + 1) for face in pattern.faces)}: {why}."


def explanation(instance: Instance, t: Triple, reading: str, show: int) -> Explanation:
    finder = Witnesses(instance, reading)
    total = WitnessCounts(finder.boundary, reading).of(t)
    shown = list(islice(finder.folded(t), show))
    reasons = []
    if total == 0:
        reasons = [_describe_face(finder.boundary, i) for i in range(3)]
        if reading == "union":
            reasons.append(
                "If s1 and s3 shared a face, that coordinate of the result could not be positive. "
                "Up to exchanging s1 and s3, nine placings remain."
            )
        reasons += [_why_not(pattern, t) for pattern in finder.patterns]
    return {
        "solution": list(t),
        "boundary": 0 in t,
        "covered": 0 in t or total > 0,
        "witnesses": total,
        "triples": [[list(s) for s in witness] for witness in shown],
        "sums": [f"{s1} - {s2} + {s3} = {t}" for s1, s2, s3 in shown],
        "reasons": reasons,
        "repair": None if 0 in t or total else [list(s) for s in Lines(instance).witness(t)],
    }
