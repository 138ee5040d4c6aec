"""The public function `export`, which writes an instance as a model file for an engine such as CBC or Z3."""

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
    """Write the equation to a file in an input format of an external solver, such as CBC, GLPK, MiniZinc or Z3.

    Parameters
    ----------
    p, q, l, n, coefficients
        The equation, given in the same way as to `crossval.count`.
    to : str or path, or a list of such
        The file or files to write. Each file's extension selects its format: .lp, .mps, .mzn or .smt2.
    after : sequence of int, optional
        A solution of the equation. The model then has an extra constraint that excludes this solution and all that
        come before it in the order in which crossval asks an engine for solutions.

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
            raise InputError(f"--after must be a solution, but {solution} does not solve the equation")
    models = {path: model_text(instance, suffix, solution) for path, suffix in suffixes.items()}
    for path, model in models.items():
        write_text(path, model)
