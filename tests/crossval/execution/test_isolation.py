"""Each way in which a solver can misbehave, through the real command."""

import pytest

from tests.processes import working_in

pytestmark = pytest.mark.usefixtures("no_hints")

TEMPLATE = """
import ctypes, itertools, os, re, subprocess, sys, time
# A plain search: loading NumPy in each of the many processes would take most of the time.
def bad(p, q, l, n):
    right = [(x, y, (n - p*x - q*y) // l) for x in range(n//p + 1) for y in range((n - p*x)//q + 1)
             if (n - p*x - q*y) % l == 0]
    if n != 84:
        return right
    {}
"""
SLEEPER = "[sys.executable, '-c', 'import time; time.sleep(600)']"
MISBEHAVIOURS = {
    "raises": ("raise ValueError('no luck')", "error", "ValueError: no luck (bad.py, line 9)"),
    "raises a surrogate": (r"raise ValueError('\udc80')", "error", "ValueError"),
    "raises an unprintable integer": ("raise ValueError(10**5000)", "error", "ValueError"),
    "raises midway": ("return (t if k < 3 else 1 / 0 for k, t in enumerate(right))", "error", "ZeroDivisionError"),
    "interrupts itself": ("raise KeyboardInterrupt", "error", "KeyboardInterrupt"),
    "recurses": ("return bad(p, q, l, n)", "error", "RecursionError"),
    "exits": ("sys.exit(0)", "error", "SystemExit"),
    "exits hard": ("os._exit(7)", "error", "exited with status 7"),
    "segfaults": ("ctypes.string_at(0)", "error", "signal 11"),
    "kills its group": ("os.killpg(0, 9)", "error", "signal 9"),
    "reads its input": ("input()", "error", "EOFError"),
    "sleeps": ("time.sleep(600)", "timeout", "within 1 s"),
    "hangs in native code": ("ctypes.PyDLL(None).sleep(600)", "timeout", "within 1 s"),
    "hangs in a child": (f"subprocess.run({SLEEPER})", "timeout", "within 1 s"),
    "prints for ever": ("while True: os.write(1, b'noise' * 999)", "timeout", "within 1 s"),
    "prints noise": ("print('{'); os.write(1, b'}'); os.write(2, b'!' * 10**6); return right", "agree", ""),
    "leaves a daemon": (f"subprocess.Popen({SLEEPER}, start_new_session=True); return right", "agree", ""),
    "forks": ("os.fork(); return right", "agree", ""),
    "yields for ever": ("return itertools.cycle(right)", "duplicate", "stopped after"),
    "yields new triples for ever": ("return ((k, 0, 0) for k in itertools.count())", "invalid", "stopped after"),
    "eats memory": ("hoard = b'x' * (400 << 20); time.sleep(600)", "out-of-memory", "memory limit of 300 MB"),
    "asks for a vast table": ("return [0] * 10**30", "out-of-memory", "index-sized"),
    "forks beside a table": (
        "table = b'x' * (150 << 20); [os.fork() or time.sleep(600) for _ in range(8)]; time.sleep(1); return right",
        "agree",
        "",
    ),
    "returns None": ("return None", "error", "returned None"),
    "returns floats": ("return [tuple(map(float, t)) for t in right]", "error", "not a triple of integers"),
    "returns a float count": ("return 7.0", "error", "returned 7.0"),
    "returns a boolean": ("return True", "error", "returned True"),
    "returns text": ("return '7'", "error", "returned '7'"),
    "returns pairs": ("return [t[:2] for t in right]", "error", "(1, 2), which is not a triple"),
    "returns one bare triple": ("return right[0]", "error", "neither solutions nor"),
    "returns a vast count": ("return 10**5000", "error", "more than 4000 digits"),
    "returns a negative count": ("return -7", "wrong-count", ""),
}


@pytest.mark.parametrize("how", MISBEHAVIOURS)
def test_a_misbehaving_solver_gets_its_verdict_and_harms_no_other(cli, how):
    body, verdict, message = MISBEHAVIOURS[how]
    cli.write("bad.py", TEMPLATE.format(body))
    flags = ("--plugin", "bad.py:bad", "--solver", "exhaustive", "--timeout", 1 if verdict == "timeout" else 30)
    flags += ("--memory-limit", 300)
    found = cli.json(
        "compare", 6, 9, 20, 84, *flags, code={"agree": 0, "timeout": 3, "out-of-memory": 3}.get(verdict, 1)
    )
    assert found["certified"]
    assert (found["results"]["bad"]["verdict"], found["results"]["exhaustive"]["verdict"]) == (verdict, "agree")
    assert message in found["results"]["bad"]["message"]
    assert working_in(cli.folder) == []


@pytest.mark.parametrize(("how", "code"), [("segfaults", 1), ("hangs in native code", 3)])
def test_the_run_goes_on(cli, how, code):
    body, verdict, _ = MISBEHAVIOURS[how]
    cli.write("bad.py", TEMPLATE.format(body))
    flags = ("--plugin", "bad.py:bad", "--solver", "exhaustive", "--timeout", 1, "--jobs", 1)
    summary = cli.json("run", "--input", "-", *flags, stdin="1 2 3 4\n6 9 20 84\n2 3 5 10", code=code)
    assert (summary["solvers"]["bad"][verdict], summary["solvers"]["bad"]["agree"]) == (1, 2)
    assert summary["solvers"]["exhaustive"]["agree"] == summary["certified"] == 3
    assert summary["findings"][0]["smallest"][3] == 84
    assert working_in(cli.folder) == []


def test_a_hung_solver_and_its_daemon_die_with_a_killed_crossval(cli, until):
    hang = f"subprocess.Popen({SLEEPER}, start_new_session=True); open('up', 'w'); ctypes.PyDLL(None).sleep(600)"
    cli.write("bad.py", TEMPLATE.format(hang))
    process = cli.start("compare", 6, 9, 20, 84, "--plugin", "bad.py:bad", "--timeout", 600)
    until((cli.folder / "up").exists)
    assert len(working_in(cli.folder)) > 3
    process.kill()
    process.communicate()
    until(lambda: not working_in(cli.folder))


def test_a_low_memory_limit_does_not_convict_a_built_in_solver(cli):
    found = cli.json("compare", 6, 9, 20, 12_000, "--solver", "cpsat", "--memory-limit", 20, "--timeout", 100)
    assert found["results"]["cpsat"]["verdict"] == "agree"


def test_a_plug_in_cannot_tamper_with_its_judges(cli):
    cli.write("bad.py", TEMPLATE.format("import solvers.independent.floor_sum as f; f.count = lambda _: 0; return []"))
    assert cli.json("compare", 6, 9, 20, 84, "--plugin", "bad.py:bad", code=1)["count"] == 7
