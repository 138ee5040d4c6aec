import pytest

from crossval.campaign import settings
from crossval.execution import size_cutoff
from crossval.judging import shrinking


@pytest.fixture
def little_shrinking(monkeypatch):
    """For a test of what is caught, and not of how small its case gets."""
    monkeypatch.setattr(shrinking, "MAX_TRIES", 10)
    monkeypatch.setattr(shrinking, "smallest_instances", lambda k: [])


@pytest.fixture
def few_small_instances(monkeypatch):
    monkeypatch.setattr(settings, "SMALL_INSTANCES", 100)


@pytest.fixture
def soon_slow(monkeypatch):
    """An answer is slow after a twentieth of a second, so that a sweep ends early."""
    monkeypatch.setattr(size_cutoff, "SLOW_SECONDS", 0.05)
    monkeypatch.setattr(size_cutoff, "SLOW_SHARE_OF_TIMEOUT", 1000)
