"""`coverage`, `explain` and `exceptions`: the conjecture on one instance, on one solution, and for every n."""

import base64
import io
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from crossval.conjecture.all_n import exceptions_of
from crossval.conjecture.boundary import checked_reading
from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.explanation import explanation
from crossval.conjecture.graph import TripleGraph
from crossval.documents import Exceptions, Explanation
from crossval.limits import MAX_COVERAGE, MAX_DRAWN
from crossval.render.files import replacing, require_writable, write_text
from crossval.render.graph_formats import FORMATS, graphml
from solvers.counting import count_within
from solvers.instance import InputError, checked, left_side, whole_number

KEPT_WITNESSES = 3
SHOWN = 10
MOST_SHOWN = 10_000
NOTEBOOK_DPI = 90
"""The widest picture then fits a notebook's column."""
PICTURES = (".svg", ".png", ".pdf")


def checked_format(path: Path) -> str:
    """The extension in lower case, if it is known and the file can be written."""
    known = (*FORMATS, *PICTURES, ".html")
    if path.suffix.lower() not in known:
        raise InputError(f"unknown extension in {path.name!r}; use one of {' '.join(known)}")
    require_writable(path)
    return path.suffix.lower()


class Coverage(CoverageTable):
    """Every solution of one equation with its number of witnesses, the ordered triples s1 − s2 + s3 that give it.

    `coverage` makes one. A notebook displays its triangle, and `show` gives the command's text.

    Parameters
    ----------
    instance : Instance
        The equation (p, q, l, n).
    reading : {"union", "faces"}
        As for `coverage`.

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

        Examples
        --------
        >>> import crossval
        >>> crossval.coverage(2, 3, 5, 10).graph().nodes["1,1,1"]["status"]
        'uncovered'
        """
        return TripleGraph(self, witnesses, whole).to_networkx()

    def write(
        self,
        file: str | os.PathLike[str],
        witnesses: int = KEPT_WITNESSES,
        whole: bool = False,
        *,
        valid_ids: bool = False,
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
        """
        path = Path(file)
        suffix = checked_format(path)
        if suffix not in FORMATS:
            count_within(self.instance, MAX_DRAWN, "a picture or a page shows", "take a smaller n")
        if suffix == ".html":
            from crossval.render.explorer import explorer_data
            from crossval.render.jinja import render

            data = explorer_data(self.instance, self.reading)
            write_text(path, render("coverage.html", instance=self.instance, data=data))
        elif suffix in PICTURES:
            from crossval.render.figure import save_figure

            with replacing(path) as draft:
                save_figure(self, draft, suffix.removeprefix("."))
        elif suffix == ".graphml":
            write_text(path, graphml(TripleGraph(self, witnesses, whole), valid_ids))
        else:
            write_text(path, FORMATS[suffix](TripleGraph(self, witnesses, whole)))

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        """What a notebook displays: the picture, unless that would take too long."""
        if self.count > MAX_DRAWN:
            return {"text/plain": f"{self!r}\nNo picture above {MAX_DRAWN:,} solutions; crossval.show gives a summary."}
        from crossval.render.figure import save_figure

        picture = io.BytesIO()
        save_figure(self, picture, "png", dpi=NOTEBOOK_DPI)
        return {"text/plain": repr(self), "image/png": base64.b64encode(picture.getvalue()).decode()}


def coverage(p: int, q: int, l: int, n: int, *, reading: str = "union") -> Coverage:
    """Which solutions are s1 − s2 + s3 for solutions with a zero coordinate, and in how many ways.

    Parameters
    ----------
    p, q, l, n : int
        The equation p·x + q·y + l·z = n. It may have up to five million solutions.
    reading : {"union", "faces"}
        Whether s1, s2, s3 come from any face, as in the paper's examples, or s_i from face i, as its formula has it.

    Returns
    -------
    Coverage

    Examples
    --------
    >>> import crossval
    >>> found = crossval.coverage(2, 3, 5, 10)
    >>> found.covered, found.uncovered, found.witnesses.tolist()
    (3, [(1, 1, 1)], [5, 0, 5, 5])
    """
    instance = checked(p, q, l, n)
    count_within(instance, MAX_COVERAGE, "`coverage` takes", "use --explain for one of them")
    return Coverage(instance, checked_reading(reading))


def explain(
    p: int, q: int, l: int, n: int, solution: Sequence[int], *, reading: str = "union", show: int = SHOWN
) -> Explanation:
    """One solution's witnesses s1 − s2 + s3, or why it has none. No other solution is listed, so any size will do.

    Parameters
    ----------
    p, q, l, n : int
        The equation p·x + q·y + l·z = n.
    solution : sequence of int
        Its solution (x, y, z).
    reading : {"union", "faces"}
        Whether s1, s2, s3 come from any face, as in the paper's examples, or s_i from face i, as its formula has it.
    show : int
        The most witnesses to write out. Mirror images and trivial ones are left out.

    Returns
    -------
    Explanation
        With `sums` for the witnesses. An uncovered solution has `reasons`, and a `repair` by the repaired conjecture.

    Examples
    --------
    >>> import crossval
    >>> crossval.explain(6, 9, 20, 84, (1, 2, 3), show=1)["sums"]
    ['(4, 0, 3) - (14, 0, 0) + (11, 2, 0) = (1, 2, 3)']
    """
    instance = checked(p, q, l, n)
    if len(solution) != 3:
        raise InputError(f"a solution has three coordinates, not {len(solution)}")
    x, y, z = (whole_number(name, value, 0) for name, value in zip("xyz", solution, strict=True))
    point = x, y, z
    if not instance.solved_by(point):
        gives = left_side(instance.coefficients, point)
        raise InputError(f"{point} is no solution: {p}·{x} + {q}·{y} + {l}·{z} = {gives}, not {n}")
    if whole_number("the number of witnesses", show, 0) > MOST_SHOWN:
        raise InputError(f"at most {MOST_SHOWN:,} witnesses are written out")
    return explanation(instance, point, checked_reading(reading), show)


def exceptions(p: int, q: int, l: int, *, reading: str = "union") -> Exceptions:
    """The n for which the conjecture fails. All of it is proved; nothing is only observed.

    Parameters
    ----------
    p, q, l : int
        The coefficients. In the faces reading their order matters.
    reading : {"union", "faces"}
        Whether s1, s2, s3 come from any face, as in the paper's examples, or s_i from face i, as its formula has it.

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
    >>> found = crossval.exceptions(1, 2, 3, reading="faces")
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
