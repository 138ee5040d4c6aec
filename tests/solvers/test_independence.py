import ast
import subprocess
import sys
from pathlib import Path

import solvers

ROOT = Path(solvers.__file__).parent


def imports(folder):
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import"
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_the_two_sides_import_nothing_from_each_other():
    for side, other in (("independent", "paper"), ("paper", "independent")):
        assert not [name for name in imports(ROOT / "repair") if name.startswith(f"solvers.{side}")]
        names = list(imports(ROOT / side))
        assert "solvers.interface.require" in names
        assert not [
            name for name in names if name.startswith((f"solvers.{other}", "solvers.repair", "solvers.registry"))
        ]


def test_solvers_never_import_crossval():
    assert not [name for name in imports(ROOT) if name.startswith("crossval")]


def test_running_the_independent_solvers_loads_nothing_of_the_paper():
    script = """
import sys
from solvers import instance, registry
for name in [name for name, entry in registry.ENTRIES.items() if entry.module.startswith("independent.")]:
    assert registry.load(name).answer(instance.Instance(2, 3, 5, 10)).status == "whole"
print([name for name in sys.modules if name.startswith("solvers.paper")])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
