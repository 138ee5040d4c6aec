from importlib import import_module

import pytest

from crossval.execution.sandbox import Sandboxes


@pytest.fixture
def no_hints(monkeypatch):
    """For tests of a failure's own words. After a failure, `compare` asks a dozen times more in search of a hint."""
    monkeypatch.setattr(import_module("crossval.api.compare"), "find_hint", lambda *_: None)


@pytest.fixture
def in_every_sandbox(monkeypatch):
    """Have each sandbox run some code as it starts, which is much cheaper than a fork server of its own."""

    def arrange(code):
        plain = Sandboxes._new_sandbox

        def new_sandbox(*arguments):
            sandbox = plain(*arguments)
            sandbox.call(exec, code, {})
            return sandbox

        monkeypatch.setattr(Sandboxes, "_new_sandbox", new_sandbox)

    return arrange
