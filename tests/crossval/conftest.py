from importlib import import_module

import pytest


@pytest.fixture
def no_hints(monkeypatch):
    """For tests of a failure's own words. After a failure, `compare` asks a dozen times more in search of a hint."""
    monkeypatch.setattr(import_module("crossval.api.compare"), "find_hint", lambda *_: None)


@pytest.fixture
def quick_java(monkeypatch):
    """Java then starts in half the processor time."""
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
