"""`export`: an instance as a model for an engine's own tools."""

import os
from collections.abc import Sequence
from pathlib import Path

from crossval.api.arguments import Coefficients, instance_from
from crossval.engines.models import FORMATS, model_text
from crossval.render.files import require_writable, write_text
from solvers.instance import InputError, whole_number


def export(
    p: int | Coefficients | None = None,
    q: int | None = None,
    l: int | None = None,
    n: int | None = None,
    *,
    coefficients: Coefficients | None = None,
    to: str | os.PathLike[str],
    after: Sequence[int] | None = None,
) -> None:
    """Write the equation as a model that an engine's own tools read.

    Parameters
    ----------
    p, q, l, n, coefficients
        The equation, as for `count`.
    to : str or path
        The file. Its extension gives the format: .lp, .mps, .mzn or .smt2.
    after : sequence of int, optional
        A solution. The model is then the solve that follows it, with the cut that rules it out.

    Examples
    --------
    >>> import crossval
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "nuggets.lp")
    ...     crossval.export(6, 9, 20, 84, to=file)
    ...     "= 84" in file.read_text()
    True
    """
    instance = instance_from(p, q, l, n, coefficients)
    path = Path(to)
    suffix = path.suffix.lower()
    if suffix not in FORMATS:
        raise InputError(f"unknown extension in {path.name!r}; use one of {' '.join(FORMATS)}")
    solution = None
    if after is not None:
        solution = tuple(whole_number("a coordinate of --after", value, 0) for value in after)
        if not instance.solved_by(solution):
            raise InputError(f"--after must be a solution, and {solution} is none")
    require_writable(path)
    write_text(path, model_text(instance, suffix, solution))
