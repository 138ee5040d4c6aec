"""Explain why no triple s1 − s2 + s3 gives a solution, in sentences that a reader can check by hand."""

from collections.abc import Callable, Sequence
from functools import partial
from math import gcd
from typing import NamedTuple

from crossval.conjecture.boundary import Boundary, others
from crossval.conjecture.patterns import Pattern, Slide, Split

AXES = "xyz"


class ByCoordinate(NamedTuple):
    """A sentence that explains why no triple gives a solution, with one coordinate of the solution left to fill in.

    `axis` is 0, 1 or 2, for x, y or z. `sentence` takes the value of that coordinate and returns the text. All the
    solutions with the same value share one sentence, so an HTML page needs to store it only once.
    """

    axis: int
    sentence: Callable[[int], str]


Reason = str | ByCoordinate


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
    first, last = boundary.ends(i)
    if size == 1:
        return f"{name} has the one point {first}."
    second = boundary.at(i, 1)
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
        return f"{need}; but along {face} that coordinate changes in steps of {slide.step}"
    return f"{need}, which needs {value // slide.step + 1} points in {face}; but that face has {slide.size}"


def _why_not(pattern: Pattern, value: int) -> str:
    why = _why_no_split(pattern, value) if isinstance(pattern, Split) else _why_no_slide(pattern, value)
    faces = ", ".join(str(face + 1) for face in pattern.faces)
    return f"s1, s2, s3 in faces {faces}: {why}."


def with_face_descriptions(boundary: Boundary, rule_reasons: Sequence[Reason]) -> list[Reason]:
    """Return `rule_reasons`, preceded by three sentences that describe the solutions with x = 0, y = 0 and z = 0.

    If no solution has a zero coordinate, return only one sentence that says so.
    """
    if boundary.points == 0:
        return ["All three faces are empty: no solution has a zero coordinate, so there is nothing to combine."]
    return [*(_describe_face(boundary, i) for i in range(3)), *rule_reasons]


def why_the_conjecture_misses(boundary: Boundary, reading: str, patterns: Sequence[Pattern]) -> list[Reason]:
    possible = [pattern for pattern in patterns if all(boundary.size[face] for face in pattern.faces)]
    sentences: list[Reason] = [ByCoordinate(pattern.axis, partial(_why_not, pattern)) for pattern in possible]
    if reading == "faces":
        return with_face_descriptions(boundary, sentences or ["The strict reading needs a point of each face."])
    if not possible:
        return with_face_descriptions(boundary, ["Three points of one face can only give another point of that face."])
    remain = "nine cases remain" if len(possible) == len(patterns) else "two cases avoid the empty face"
    opening = "If s1 and s3 were both in face i, coordinate i of s1 - s2 + s3 could not be positive."
    return with_face_descriptions(boundary, [f"{opening} Up to exchanging s1 and s3, {remain}.", *sentences])
