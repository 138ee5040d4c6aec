"""A large imported package is watched as a whole, and its files are not parsed."""

import pytest

from crossval.selection import sources
from crossval.selection.sources import changed_files, of_files

FILES = {
    "work/mine.py": "import large.inner.part, small, helper",
    "work/helper.py": "",
    "site/small/__init__.py": "import beside",
    "site/small/unused.py": "",
    "site/beside.py": "",
    "site/large/__init__.py": "from . import inner",
    "site/large/inner/__init__.py": "",
    "site/large/inner/part.py": "#" * sources.LIBRARY_BYTES,
    "site/large/native.so": "",
    "site/large/calls.log": "",
}


@pytest.fixture
def plugin(cli, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(cli.folder / "site"))
    plugin, *_ = [cli.write(name, text) for name, text in FILES.items()]
    return plugin


@pytest.mark.parametrize(
    ("edited", "noticed"),
    [
        ("work/helper.py", ["helper.py"]),
        ("site/beside.py", ["beside.py"]),
        ("site/small/unused.py", []),
        ("site/large/inner/__init__.py", ["large/"]),
        ("site/large/native.so", ["large/"]),
        ("site/large/calls.log", []),
    ],
)
def test_an_edit_is_noticed_in_a_library_and_beside_it(cli, plugin, edited, noticed):
    before = of_files([plugin])
    assert [name for name, _ in before] == ["__init__.py", "beside.py", "helper.py", "large/", "mine.py"]
    cli.write(edited, "# edited")
    assert changed_files(before, of_files([plugin])) == noticed


def test_the_package_of_the_solver_itself_is_followed_however_large(cli, plugin):
    own = cli.write("site/large/mine.py", "from .inner import part")
    assert {name for name, _ in of_files([own])} == {"mine.py", "__init__.py", "part.py"}


def test_a_run_that_listed_the_files_of_a_library_sees_only_real_edits(cli, plugin, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sources, "LIBRARY_BYTES", 10**9)
        file_by_file = of_files([plugin])
    assert "part.py" in dict(file_by_file)
    assert changed_files(file_by_file, of_files([plugin])) == []
    cli.write("work/helper.py", "# edited")
    assert changed_files(file_by_file, of_files([plugin])) == ["helper.py"]
