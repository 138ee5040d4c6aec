"""Provide `coverage`, `explain` and `exceptions`, the public calls that test the conjecture and related rules."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast

from crossval.api.rules import Weights, one_rule
from crossval.conjecture.all_n import exceptions_of
from crossval.conjecture.boundary import checked_reading
from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.explanation import explanation
from crossval.conjecture.graph import TripleGraph
from crossval.conjecture.positions import Positions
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
    """Write the coverage `found` to `path` as a graph, a picture or an HTML page, depending on the file's extension.

    For a graph file, return the graph, so that the command can report which triples it contains. Otherwise return None.
    """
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
    """Every solution of one equation, with the number of its witnesses under a rule.

    A witness is a triple of solutions that the rule combines into the solution, such as s1 − s2 + s3. The function
    `coverage` returns an object of this class. A notebook displays it as a picture of the solutions, and `show` returns
    the text that the command prints.

    Parameters
    ----------
    instance : Instance
        The equation (p, q, l, n).
    reading, weights, solver, plugin, timeout
        These choose the rule, as in `coverage`.

    Attributes
    ----------
    count, covered, total_witnesses : int
        The number of solutions, the number of covered solutions, and the number of all witnesses. A solution is
        covered if it has a zero coordinate or a witness.
    face_sizes : list of int
        The numbers of solutions with x = 0, with y = 0 and with z = 0.
    solutions, witnesses, on_boundary, is_covered : numpy.ndarray
        Parallel arrays with one entry for each solution, in ascending order of the solutions.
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
        """Return a NetworkX graph that shows which triples of solutions the rule combines into which solution.

        The graph has a node for each solution, and a node for each triple that is kept. If the triple (s1, s2, s3)
        gives the solution t, then its node has edges from s1, s2 and s3, and an edge to t.

        Parameters
        ----------
        witnesses : int
            The largest number of triples to keep for one solution. Mirror images and trivial triples are left out.
        whole : bool
            Keep every ordered triple, whatever `witnesses` is.

        Returns
        -------
        networkx.MultiDiGraph
            The graph attribute `triples_held` is the number of triples in the graph, and `triples_total` is the number
            of ordered triples that exist.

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
        """Write the triple graph, a picture, or an interactive HTML page (the explorer) to `file`.

        Parameters
        ----------
        file : str or path
            The extension chooses what is written: the graph (.graphml .gexf .json .dot), a picture (.svg .png .pdf)
            or the explorer (.html).
        witnesses : int
            The largest number of triples to keep for one solution. Mirror images and trivial triples are left out.
        whole : bool
            Keep every ordered triple, whatever `witnesses` is.
        valid_ids : bool
            In GraphML, write node ids such as `2_4_3`, because the schema forbids `2,4,3`. The usual name is then
            stored in the attribute `label`.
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
        """Return what a notebook displays: a picture of the solutions, or only text if they are too many to draw."""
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
    """Find which solutions of p·x + q·y + l·z = n a rule builds from triples of solutions, and in how many ways.

    The default rule is the conjecture's: s1 − s2 + s3, where s1, s2 and s3 are solutions with a zero coordinate. At
    most one of `weights`, `solver` and `plugin` may be given to choose another rule.

    Parameters
    ----------
    p, q, l, n : int
        The equation p·x + q·y + l·z = n. It may have up to five million solutions.
    reading : {"union", "strict"}
        In the union reading, s1, s2 and s3 may lie in any faces, as in the paper's examples. In the strict reading,
        s_i must lie in face i, as in the paper's formula. Face i is the set of solutions whose coordinate i is 0.
        The strict reading may also be given as "faces", which is its value in the result.
    weights : (a, b, c), or a list of such
        Use the combination (a·s1 + b·s2 + c·s3)/(a + b + c), with the triples that `reading` allows.
    solver : {"combine-union", "combine-faces", "four-step", "combine-affine"}
        Use the triples that this method of the paper combines.
    plugin : function or "FILE.py:FUNCTION"
        Use the combinations that this function of (p, q, l, n) yields. Each is (s1, s2, s3) or (s1, s2, s3, (a, b, c)),
        where s1, s2 and s3 may be any solutions.
    timeout : float
        The time limit for the plug-in, in seconds. The plug-in runs in a separate process.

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
    """Validate the arguments of `explain`, and return `solution` as a tuple of three integers.

    Raise `InputError` if `solution` does not solve `instance`, or if `show`, the number of witnesses to write out, is
    out of range.
    """
    if not hasattr(solution, "__len__") or len(solution) != 3:
        raise InputError(f"a solution must have three coordinates, but {solution!r:.60} was given")
    x, y, z = (whole_number(name, value, 0) for name, value in zip("xyz", solution, strict=True))
    point = x, y, z
    if not instance.solved_by(point):
        p, q, l, n = instance
        gives = left_side(instance.coefficients, point)
        raise InputError(f"{point} is no solution: {p}·{x} + {q}·{y} + {l}·{z} = {gives}, not {n}")
    if checked_witnesses(show) > MOST_SHOWN:
        raise InputError(f"at most {MOST_SHOWN:,} witnesses can be written out; ask for fewer")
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
    """Return the triples (witnesses) that give one solution under a rule, or the reasons why no triple does.

    A rule says which triples of solutions may be combined into a new solution, and with which weights. The function
    does not list the equation's other solutions, so under a built-in rule the equation may be of any size.

    Parameters
    ----------
    p, q, l, n : int
        The equation p·x + q·y + l·z = n.
    solution : sequence of int
        The solution (x, y, z) to explain.
    reading, weights, solver, plugin, timeout
        These choose the rule, as in `coverage`. The default is s1 − s2 + s3 for solutions with a zero coordinate.
    show : int
        The largest number of witnesses to write out. Mirror images and trivial witnesses are left out.

    Returns
    -------
    Explanation
        A dictionary in which `sums` writes out the witnesses. For an uncovered solution, `reasons` says why it has
        none, and `any_weights` has a combination with other weights that gives it, if one exists. If the rule is the
        conjecture, `repair` has the triple with which the repaired conjecture gives the uncovered solution.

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
    """Return all the values of n for which the conjecture fails on p·x + q·y + l·z = n.

    The result is proved for every n. It is not extrapolated from a sample.

    Parameters
    ----------
    p, q, l : int
        The coefficients. In the strict reading their order matters.
    reading : {"union", "strict"}
        In the union reading, s1, s2 and s3 may lie in any faces, as in the paper's examples. In the strict reading,
        s_i must lie in face i, as in the paper's formula. Face i is the set of solutions whose coordinate i is 0.
        The strict reading may also be given as "faces", which is its value in the result.

    Returns
    -------
    Exceptions
        A dictionary. If `finite` is true, `exceptions` lists the failing n. Otherwise `below_threshold` lists those
        below `threshold`, and any other n fails exactly when n modulo `period` is in `residues`.

    Examples
    --------
    >>> import crossval
    >>> crossval.exceptions(2, 3, 5)["exceptions"]
    [10, 12, 16, 22, 42]
    >>> found = crossval.exceptions(1, 2, 3, reading="strict")
    >>> found["finite"], found["first"], found["period"], found["residues"]
    (False, 7, 3, [1])
    """
    fields = lazy_exceptions(p, q, l, reading).items()
    return cast(Exceptions, {key: list(value) if isinstance(value, Positions) else value for key, value in fields})


def lazy_exceptions(p: int, q: int, l: int, reading: str) -> Exceptions:
    """Return the same document as `exceptions`, but with lazy sequences in place of the lists.

    The command uses this form to print millions of values without keeping them all in memory.
    """
    return exceptions_of(*checked(p, q, l, 0).triple, checked_reading(reading))
