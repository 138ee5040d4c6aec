from importlib import import_module

import pytest


@pytest.fixture
def no_hints(monkeypatch):
    """For tests of a failure's own words. After a failure, `compare` asks a dozen times more in search of a hint."""
    monkeypatch.setattr(import_module("crossval.api.compare"), "find_hint", lambda *_: None)
