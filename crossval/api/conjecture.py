"""`coverage`, `explain` and `exceptions`: a rule on one instance or one solution; the conjecture for every n."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from crossval.api.rules import Weights, one_rule
from crossval.conjecture.all_n import exceptions_of
from crossval.conjecture.boundary import checked_reading
from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.explanation import explanation
from crossval.conjecture.graph import TripleGraph
from crossval.documents import Exceptions, Explanation
from crossval.limits import COVERAGE_SECONDS, MAX_COVERAGE, MAX_DRAWN
from crossval.render import pictures
from crossval.render.files import checked_format, write_text
from crossval.render.graph_formats import FORMATS, graphml
from crossval.selection.choosing import Plugin
from solvers.counting import count_within
from solvers.instance import InputError, Instance, Triple, checked, left_side, whole_number

KEPT_WITNESSES = 3
SHOWN = 10
MOST_SHOWN = 10_000
EXTENSIONS = (*FORMATS, *pictures.EXTENSIONS, ".html")


def checked_witnesses(witnesses: int) -> int:
    return whole_number("the number of witnesses", witnesses, 0)


def require_drawable(instance: Instance) -> None:
    count_within(instance, MAX_DRAWN, "a picture or a page shows", "take a smaller n")


def write_coverage(
    found: CoverageTable,
    path: Path,
    witnesses: int,
    whole: bool,
    valid_ids: bool,
    picture: str | None,
    width: float | None,
) -> TripleGraph | None:
    """Write the file. If it is a graph, that is returned, for the command to say what it holds."""
    suffix = checked_format(path, EXTENSIONS)
    if suffix in FORMATS:
        graph = TripleGraph(found, witnesses, whole)
        write_text(path, graphml(graph, valid_ids) if suffix == ".graphml" else FORMATS[suffix](graph))
        return graph
    require_drawable(found.instance)
    if suffix == ".html":
        from crossval.render.explorer import explorer_data
        from crossval.render.jinja import render

        write_text(path, render("coverage.html", instance=found.instance, data=explorer_data(found)))
    else:
        pictures.save(found, path, width, picture)
    return None


class Coverage(CoverageTable):
    """Every solution of one equation with its number of witnesses, the combinations of a rule that give it.

    `coverage` makes one. A notebook displays its triangle, and `show` gives the command's text.

    Parameters
    ----------
    instance : Instance
        The equation (p, q, l, n).
    reading, weights, solver, plugin, timeout
        The rule, as for `coverage`.

    Attributes
    ----------
    count, covered, total_witnesses : int
        The number of solutions, of those that are on the boundary or have a witness, and of all witnesses.
    face_sizes : list of int
        The numbers of solutions with x = 0, with y = 0 and with z = 0.
    solutions, witnesses, on_boundary, is_covered : numpy.ndarray
        An entry for each solution, in ascending order.
    uncovered : list of tuple
        The solutions that are not covered.

    Examples
    --------
    >>> import crossval
    >>> crossval.coverage(31, 37, 41, 3000)
    <Coverage of (31, 37, 41, 3000), union reading: 19 of 99>
    """

    def __init__(
        self,
        instance: Sequence[int],
        reading: str = "union",
        *,
        weights: Weights | None = None,
        solver: str | None = None,
        plugin: Plugin | None = None,
        timeout: float = COVERAGE_SECONDS,
    ) -> None:
        if not isinstance(instance, Sequence) or len(instance) != 4:
            raise InputError(f"coverage needs three variables, so the instance is (p, q, l, n), not {instance!r:.60}")
        equation = checked(*instance)
        count_within(equation, MAX_COVERAGE, "`coverage` takes", "use --explain for one of them")
        super().__init__(one_rule(equation, reading, weights, solver, plugin, timeout))

    def graph(self, witnesses: int = KEPT_WITNESSES, whole: bool = False) -> Any:
        """The graph in which a triple is a node, with edges from its three points and to the solution that it gives.

        Parameters
        ----------
        witnesses : int
            The most triples that a solution keeps. Mirror images and trivial triples are left out.
        whole : bool
            Keep every ordered triple instead.

        Returns
        -------
        networkx.MultiDiGraph
            Its own attributes `triples_held` and `triples_total` say how much it leaves out.

        Examples
        --------
        >>> import crossval
        >>> crossval.coverage(2, 3, 5, 10).graph().nodes["1,1,1"]["status"]
        'uncovered'
        """
        return TripleGraph(self, checked_witnesses(witnesses), whole).to_networkx()

    def write(
        self,
        file: str | os.PathLike[str],
        witnesses: int = KEPT_WITNESSES,
        whole: bool = False,
        *,
        valid_ids: bool = False,
        picture: str | None = None,
        width: str | None = None,
    ) -> None:
        """Write the graph, a picture or the explorer page.

        Parameters
        ----------
        file : str or path
            By its extension: the graph (.graphml .gexf .json .dot), a picture (.svg .png .pdf) or the explorer (.html).
        witnesses : int
            The most triples that a solution keeps. Mirror images and trivial triples are left out.
        whole : bool
            Keep every ordered triple instead.
        valid_ids : bool
            In GraphML, whose schema allows no id such as `2,4,3`, write `2_4_3` and give the name as `label`.
        picture : {"triangle", "graph"}
            What a picture shows: the solutions in their triangle, which is the default, or the triple graph.
            A picture draws as many triples as can be read, whatever `witnesses` and `whole` are.
        width : str
            Make the picture a figure for a paper, exactly this wide and without a title. Give 6 cm to 50 cm, as in
            "12cm", "85mm", "3.4in" or "246pt". The unit pt is TeX's, 1/72.27 in.
        """
        points = pictures.checked_request([Path(file)], width, picture)
        write_coverage(self, Path(file), checked_witnesses(witnesses), whole, valid_ids, picture, points)

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        """What a notebook displays: the picture, unless that would take too long."""
        if self.count > MAX_DRAWN:
            return {"text/plain": f"{self!r}\nNo picture above {MAX_DRAWN:,} solutions; crossval.show gives a summary."}
        return {"text/plain": repr(self), "image/png": pictures.for_notebook(self)}


def coverage(
    p: int,
    q: int,
    l: int,
    n: int,
    *,
    reading: str = "union",
    weights: Weights | None = None,
    solver: str | None = None,
    plugin: Plugin | None = None,
    timeout: float = COVERAGE_SECONDS,
) -> Coverage:
    """Which solutions a rule gives, and in how many ways. By default it is s1 − s2 + s3 from the boundary.

    Parameters
    ----------
    p, q, l, n : int
        The equation p·x + q·y + l·z = n. It may have up to five million solutions.
    reading : {"union", "strict"}
        Whether s1, s2, s3 come from any face, as in the paper's examples, or s_i from face i, as its formula has it.
        The strict reading may also be given as "faces", which is its value in the result.
    weights : (a, b, c), or a list of such
        Take (a·s1 + b·s2 + c·s3)/(a + b + c) instead, in that reading.
    solver : {"combine-union", "combine-faces", "four-step", "combine-affine"}
        Or take the triples of this method of the paper.
    plugin : function or "FILE.py:FUNCTION"
        Or take what a function of (p, q, l, n) yields: (s1, s2, s3) or (s1, s2, s3, (a, b, c)), of any solutions.
    timeout : float
        The seconds that the plug-in has. It runs in a process of its own.

    Returns
    -------
    Coverage

    Examples
    --------
    >>> import crossval
    >>> found = crossval.coverage(2, 3, 5, 10)
    >>> found.covered, found.uncovered, found.witnesses.tolist()
    (3, [(1, 1, 1)], [5, 0, 5, 5])
    >>> crossval.coverage(2, 3, 5, 10, weights=(1, 3, -2)).uncovered
    []
    """
    return Coverage((p, q, l, n), reading, weights=weights, solver=solver, plugin=plugin, timeout=timeout)


def checked_request(instance: Instance, solution: Sequence[int], show: int) -> Triple:
    """The solution that is to be explained, if it is one and `show` is within its limit."""
    if not hasattr(solution, "__len__") or len(solution) != 3:
        raise InputError(f"a solution has three coordinates, which {solution!r:.60} has not")
    x, y, z = (whole_number(name, value, 0) for name, value in zip("xyz", solution, strict=True))
    point = x, y, z
    if not instance.solved_by(point):
        p, q, l, n = instance
        gives = left_side(instance.coefficients, point)
        raise InputError(f"{point} is no solution: {p}·{x} + {q}·{y} + {l}·{z} = {gives}, not {n}")
    if checked_witnesses(show) > MOST_SHOWN:
        raise InputError(f"at most {MOST_SHOWN:,} witnesses are written out")
    return point


def explain(
    p: int,
    q: int,
    l: int,
    n: int,
    solution: Sequence[int],
    *,
    reading: str = "union",
    show: int = SHOWN,
    weights: Weights | None = None,
    solver: str | None = None,
    plugin: Plugin | None = None,
    timeout: float = COVERAGE_SECONDS,
) -> Explanation:
    """One solution's witnesses, or why it has none. No other solution is listed, so any size will do.

    Parameters
    ----------
    p, q, l, n : int
        The equation p·x + q·y + l·z = n.
    solution : sequence of int
        Its solution (x, y, z).
    reading, weights, solver, plugin, timeout
        The rule, as for `coverage`. By default it is s1 − s2 + s3 from the boundary.
    show : int
        The most witnesses to write out. Mirror images and trivial ones are left out.

    Returns
    -------
    Explanation
        With `sums` for the witnesses. An uncovered solution has `reasons`, and in `any_weights` the weights that do
        reach it, if any. Under the conjecture it also has a `repair` by the repaired conjecture.

    Examples
    --------
    >>> import crossval
    >>> crossval.explain(6, 9, 20, 84, (1, 2, 3), show=1)["sums"]
    ['(4, 0, 3) - (14, 0, 0) + (11, 2, 0) = (1, 2, 3)']
    >>> crossval.explain(2, 3, 5, 10, (1, 1, 1))["any_weights"]["sum"]
    '(1*(0, 0, 2) + 0*(5, 0, 0) + 1*(2, 2, 0))/2 = (1, 1, 1)'
    """
    instance = checked(p, q, l, n)
    point = checked_request(instance, solution, show)
    return explanation(one_rule(instance, reading, weights, solver, plugin, timeout), point, show)


def exceptions(p: int, q: int, l: int, *, reading: str = "union") -> Exceptions:
    """The n for which the conjecture fails. All of it is proved; nothing is only observed.

    Parameters
    ----------
    p, q, l : int
        The coefficients. In the strict reading their order matters.
    reading : {"union", "strict"}
        Whether s1, s2, s3 come from any face, as in the paper's examples, or s_i from face i, as its formula has it.
        The strict reading may also be given as "faces", which is its value in the result.

    Returns
    -------
    Exceptions
        If `finite`, `exceptions` lists them. Otherwise they are `below_threshold`, and from `threshold` on the n that
        are in `residues` modulo `period`.

    Examples
    --------
    >>> import crossval
    >>> crossval.exceptions(2, 3, 5)["exceptions"]
    [10, 12, 16, 22, 42]
    >>> found = crossval.exceptions(1, 2, 3, reading="strict")
    >>> found["finite"], found["first"], found["period"], found["residues"]
    (False, 7, 3, [1])
    """
    found = lazy_exceptions(p, q, l, reading)
    if found["exceptions"] is not None:
        found["exceptions"] = list(found["exceptions"])
    if found["below_threshold"] is not None:
        found["below_threshold"] = list(found["below_threshold"])
    found["residues"] = list(found["residues"])
    return found


def lazy_exceptions(p: int, q: int, l: int, reading: str) -> Exceptions:
    """The document of `exceptions`, with lists that are worked out as they are read, for the command to stream."""
    return exceptions_of(*checked(p, q, l, 0).triple, checked_reading(reading))
