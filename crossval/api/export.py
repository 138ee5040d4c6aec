"""`export`: an instance as a model for an engine's own tools."""

from collections.abc import Sequence

from crossval.api.arguments import Coefficients, Files, instance_from, paths
from crossval.engines.models import FORMATS, model_text
from crossval.render.files import checked_format, require_outputs, write_text
from solvers.instance import InputError, whole_number


def export(
    p: int | Coefficients | None = None,
    q: int | None = None,
    l: int | None = None,
    n: int | None = None,
    *,
    coefficients: Coefficients | None = None,
    to: Files,
    after: Sequence[int] | None = None,
) -> None:
    """Write the equation as a model that an engine's own tools read.

    Parameters
    ----------
    p, q, l, n, coefficients
        The equation, as for `count`.
    to : str or path, or a list of such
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
    outputs = paths(to)
    if not outputs:
        raise InputError("name a file to export to")
    suffixes = {path: checked_format(path, list(FORMATS)) for path in outputs}
    require_outputs(outputs)
    solution = None
    if after is not None:
        solution = tuple(whole_number("a coordinate of --after", value, 0) for value in after)
        if not instance.solved_by(solution):
            raise InputError(f"--after must be a solution, and {solution} is none")
    models = {path: model_text(instance, suffix, solution) for path, suffix in suffixes.items()}
    for path, model in models.items():
        write_text(path, model)
