"""Sandboxes as a user's job starts them: forked from a fork server of its own."""

import contextlib
import os
import signal
import subprocess
import sys

import psutil
import pytest

from crossval.execution.fork_server import ForkServer
from crossval.execution.sandbox import Crashed, Raised, Sandbox, Sandboxes
from crossval.execution.solver_runner import SolverRunner
from crossval.execution.usage import descendants
from crossval.selection.program import Program
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance


@pytest.fixture
def sandboxes(cold_sandboxes):
    with contextlib.closing(Sandboxes(1000)) as made:
        yield made


def fork_server_of(sandbox):
    return psutil.Process(sandbox.call(os.getppid)).parent()


def test_sandboxes_share_a_fork_server_and_no_state(sandboxes):
    with sandboxes.borrow("a") as first:
        first.call(sys.setrecursionlimit, 777)
        with sandboxes.borrow("b") as second:
            assert (first.call(sys.getrecursionlimit), second.call(sys.getrecursionlimit)) == (777, 1000)
            assert fork_server_of(first) == fork_server_of(second)
            draw = "__import__('random').random()"
            assert first.call(eval, draw) != second.call(eval, draw)
            assert first.call(os.getenv, "TMPDIR") != second.call(os.getenv, "TMPDIR")
            assert first.call(signal.getsignal, signal.SIGTERM) == signal.SIG_DFL


def test_a_closed_job_leaves_no_process_and_no_open_file(cold_sandboxes):
    me = psutil.Process()
    before = set(me.children(recursive=True)), me.num_fds()
    with contextlib.closing(Sandboxes(1000)) as sandboxes:
        for key in "ab":
            with sandboxes.borrow(key) as sandbox:
                assert sandbox.call(abs, -1) == 1
    assert set(me.children(recursive=True)) <= before[0]
    assert me.num_fds() <= before[1]


def test_a_killed_fork_server_is_replaced_and_its_sandboxes_go_on(sandboxes):
    with sandboxes.borrow("a") as first:
        fork_server_of(first).kill()
        with sandboxes.borrow("b") as second:
            assert (first.call(abs, -1), second.call(abs, -2)) == (1, 2)


def test_a_killed_supervisor_is_named(sandboxes):
    with sandboxes.borrow("a") as sandbox, pytest.raises(Crashed, match="supervisor process was killed"):
        sandbox.call(exec, "import os; os.kill(os.getppid(), 9); os._exit(0)")


def test_only_a_death_or_a_limit_makes_one_call_fall_back():
    ask = SolverRunner.within()
    with contextlib.closing(ask.sandboxes):
        assert ask.in_one_call([], abs, -1) == 1
        assert ask.in_one_call([], bytearray, 2**60) is None
        with pytest.warns(UserWarning, match="no solver is to blame .exited with status 1"):
            assert ask.in_one_call([], os._exit, 1) is None
        with pytest.raises(Raised, match="NameError") as raised:
            ask.in_one_call([], eval, "misspelt")
        with pytest.raises(Raised, match="ickle"):
            ask.in_one_call([], eval, "lambda: 0")
    assert "Traceback" in raised.value.__notes__[0]


def test_a_fault_in_the_reader_is_not_charged_to_the_program():
    ask = SolverRunner.within()
    solver = SolverSpec("command", "command", "exact", "echo 2", program=Program("echo 2"))
    with contextlib.closing(ask.sandboxes):
        assert ask(solver, Instance(6, 9, 20, 50), 9)[0].count == 2
        with ask.sandboxes.borrow(solver.name) as sandbox:
            sandbox.call(exec, "import crossval.answers.program_output as reader; del reader.clean_lines")
        with pytest.raises(Raised, match="NameError"):
            ask(solver, Instance(6, 9, 20, 50), 9)


def test_a_fork_server_that_cannot_start_is_the_machines_fault():
    with pytest.raises(OSError, match=r"cannot start a sandbox.*No module named 'absent'"):
        Sandbox(ForkServer(["absent"]), 1000)


def test_a_sandbox_that_was_left_open_does_not_hang_the_end_of_its_job(monkeypatch):
    monkeypatch.setattr("crossval.execution.fork_server.PATIENCE_SECONDS", 0.1)
    fork_server = ForkServer()
    with contextlib.closing(Sandbox(fork_server, 1000)) as sandbox:
        assert "signal 9" in fork_server.close()
        assert sandbox.call(abs, -1) == 1


def test_the_kernels_list_of_descendants_equals_a_search_of_all_processes(until):
    family = subprocess.Popen(["sh", "-c", "sleep 60 & sh -c 'sleep 60; :' & wait"], start_new_session=True)
    try:
        until(lambda: len(psutil.Process(family.pid).children(recursive=True)) == 3)
        assert set(descendants(family.pid)) == set(psutil.Process(family.pid).children(recursive=True))
    finally:
        os.killpg(family.pid, signal.SIGKILL)
        family.wait()
    assert descendants(family.pid) == []
