"""What it costs to watch the code that a plug-in imports."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx

from benchmarks.measuring import CROSSVAL, Row, process, quickest_of, slower


def large_import(folder: Path) -> Iterator[Row]:
    """NetworkX stands for any large library. It is watched on `PYTHONPATH`, and not where it is installed."""
    (folder / "libraries").mkdir()
    (folder / "libraries" / "networkx").symlink_to(Path(networkx.__file__).parent)
    (folder / "mine.py").write_text("import networkx\nfrom crossval import count\n")
    compare = [CROSSVAL, "compare", 6, 9, 20, 50, "--plugin", f"{folder / 'mine.py'}:count(p, q, l, n)"]
    runs = [partial(process, ["env", f"PYTHONPATH={path}", *compare]) for path in (folder / "libraries", "")]
    watched, installed = quickest_of(3, *runs)
    work = "`compare` on a plug-in that imports NetworkX from `PYTHONPATH`"
    yield slower(work, watched.seconds, "with it installed", installed.seconds, at_most=1.5)
