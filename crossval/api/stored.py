"""The functions `report` and `diff`, which read stored runs and never run a solver."""

import contextlib
import os
import tempfile
import warnings
from collections.abc import Iterable
from pathlib import Path

from crossval.api.arguments import Files, paths
from crossval.campaign.diffing import diff_stores
from crossval.campaign.store import FILE, open_store
from crossval.campaign.summary import summarise
from crossval.documents import Diff, Summary
from crossval.render import exports
from crossval.render.files import require_apart, require_outputs, write_text, writing
from crossval.render.folder import run_files
from crossval.render.latex_exports import latex_export
from solvers.instance import InputError


def _write_pages(folder: Path, pages: dict[str, str], may_fail: bool) -> None:
    """Write a run's report files into `folder`. `pages` maps each file name to its text.

    If a file cannot be written, raise `InputError`, or only issue a warning if `may_fail` is true.
    """
    try:
        for name, page in pages.items():
            write_text(folder / name, page)
    except InputError as error:
        if not may_fail:
            raise
        warnings.warn(f"the reports in the run's folder were not drawn again: {error}", stacklevel=3)


def report(
    folder: str | os.PathLike[str],
    *,
    csv: Files = None,
    junit: Files = None,
    latex: Files = None,
    latex_table: Files = None,
) -> Summary:
    """Regenerate the reports and graph files of a stored run, and return its summary.

    No solver is run.

    Parameters
    ----------
    folder
        The run's folder.
    csv
        Export every verdict to this file. Each export argument takes one file or a list of files.
    junit
        Export JUnit XML, with a test case for each solver.
    latex
        Export the main table and the findings as LaTeX.
    latex_table
        Export only the main table as LaTeX.

    Examples
    --------
    >>> import crossval, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = crossval.run(solvers=["partition-sum"], instances=5, out=folder)
    ...     report(folder, csv=f"{folder}/verdicts.csv")["solvers"]["partition-sum"]["agree"]
    5
    """
    folder = Path(folder)
    outputs = [*paths(csv), *paths(junit), *paths(latex), *paths(latex_table)]
    require_outputs(outputs)
    require_apart(outputs, [folder / f"{FILE}{ending}" for ending in ("", "-wal", "-shm")], "the run's store")
    # Render every output before writing any. A damaged store then leaves the old files unchanged, and a slow
    # reader of an export, such as a pipe, does not keep the store open.
    exported: dict[Path, str | Iterable[str]] = {}
    with contextlib.ExitStack() as stack:
        with open_store(folder) as store:
            for solver in store.settings.solvers:
                require_apart(outputs, solver.files, f"code of the solver {solver.name}")
            summary = summarise(store)
            pages = run_files(store, summary)
            require_apart(outputs, [folder / name for name in pages], "one of the run's own files")
            for path in paths(csv):
                stack.enter_context(writing(path))
                rows = stack.enter_context(tempfile.TemporaryFile("w+", encoding="utf-8", newline=""))
                exports.write_results(store, rows)
                rows.seek(0)
                exported[path] = rows
        for path in paths(junit):
            exported[path] = exports.junit(summary)
        for template, files in (("report.tex", latex), ("table.tex", latex_table)):
            for path in paths(files):
                exported[path] = latex_export(template, summary, path.stem, folder.resolve().name)
        _write_pages(folder, pages, may_fail=bool(exported))
        for path, text in exported.items():
            write_text(path, text)
    summary["out"] = str(folder)
    return summary


def diff(before: str | os.PathLike[str], after: str | os.PathLike[str]) -> Diff:
    """Return what was fixed and what broke between two runs, on the instances and solvers that both runs have.

    Parameters
    ----------
    before, after
        The folders of the two runs.

    Examples
    --------
    >>> import crossval, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     for name, answer in [("old", 6), ("new", 7)]:
    ...         _ = crossval.run(input=[(6, 9, 20, 84)], command=f"echo {answer}", out=f"{folder}/{name}")
    ...     diff(f"{folder}/old", f"{folder}/new")["fixed"][0]["examples"]
    [[6, 9, 20, 84]]
    """
    with open_store(Path(before)) as first, open_store(Path(after)) as second:
        return diff_stores(first, second)
