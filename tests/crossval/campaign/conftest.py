import pytest

from crossval.campaign import settings
from crossval.execution import size_cutoff


@pytest.fixture
def few_small_instances(monkeypatch):
    monkeypatch.setattr(settings, "SMALL_INSTANCES", 100)


@pytest.fixture
def soon_slow(monkeypatch):
    """An answer is slow after a twentieth of a second, so that a sweep ends early."""
    monkeypatch.setattr(size_cutoff, "SLOW_SECONDS", 0.05)
    monkeypatch.setattr(size_cutoff, "SLOW_SHARE_OF_TIMEOUT", 1000)
