"""A reported case is small, and its command fails every time."""

import pytest

STALE = """
import crossval
seen = {{}}
def mine(p, q, l, n):
    return seen.setdefault({key}, crossval.count(p, q, l, n) + {slip})
"""
# Its stack has room for 300 to 330 frames, depending on the process, as a native stack has under ASLR.
RECURSIVE = """
import crossval, os
def mine(p, q, l, n):
    if n > {room} + os.getpid() % 31:
        raise RecursionError
    return crossval.count(p, q, l, n)
"""


def findings(cli, source, rows, code):
    cli.write("mine.py", source)
    summary = cli.json("run", "--input", "-", "--plugin", "mine.py:mine", "--jobs", 1, stdin=rows, code=code)
    return summary["findings"]


@pytest.mark.usefixtures("little_shrinking")
def test_a_failure_with_a_stale_cache_is_shrunk_if_another_instance_fails_by_itself(cli):
    rows = "6 9 20 5000\n1 1 1 7\n2 3 5 7"  # the least failure is the last, which needs the call before it
    (finding,) = findings(cli, STALE.format(key="n", slip="(n > 40)"), rows, code=1)
    assert (finding["instance"], finding["repeats"], finding["after"]) == ([2, 3, 5, 7], "always", [])
    assert (finding["shrinking"] != "not done", 40 < finding["smallest"][-1] < 5000) == (True, True)


def test_a_cache_with_the_whole_instance_for_its_key_passes(cli):
    assert findings(cli, STALE.format(key="(p, q, l, n)", slip=0), "6 9 20 5000\n1 1 1 7\n2 3 5 7", code=0) == []


def test_a_stack_overflow_is_reported_well_past_the_edge_of_the_stack(cli, monkeypatch):
    monkeypatch.setattr("crossval.judging.shrinking.smallest_instances", lambda k: [])
    (finding,) = findings(cli, RECURSIVE.format(room=300), "100 200 300 9000", code=1)
    assert (finding["cause"], finding["repeats"]) == ("out-of-stack", "always")
    assert 2 * 330 < finding["smallest"][-1] < 9000


def test_an_endless_recursion_is_still_shrunk_to_the_least_case(cli):
    (finding,) = findings(cli, RECURSIVE.format(room=-99), "2 3 5 9", code=1)
    assert finding["smallest"] == [1, 1, 1, 0]


def test_a_recursion_with_room_enough_passes(cli):
    assert findings(cli, RECURSIVE.format(room=10**4), "100 200 300 9000", code=0) == []
