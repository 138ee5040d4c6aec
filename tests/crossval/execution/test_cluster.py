"""A real scheduler and real workers, all on loopback."""

import contextlib
import json
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import crossval
from tests.processes import stored, verdicts, working_in

PLUGIN = """
import time, crossval
def mine(p, q, l, n):
    time.sleep(600 if (p, q, l, n) == (6, 9, 20, 84) else 0.02)
    return crossval.count(p, q, l, n)
"""


ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", "at"]


class Cluster:
    """Its processes run in a folder of their own, where no plug-in file lies."""

    def __init__(self, home):
        self.home = home
        self.processes = []

    def start(self, *words, env=None):
        command = [Path(sys.executable).parent / "dask", *words, *ON_LOOPBACK]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.processes.append(subprocess.Popen(command, cwd=self.home, env=env, **quiet))
        return self.processes[-1]

    def start_worker(self, nanny="--no-nanny", env=None):
        return self.start("worker", "--nthreads", "1", nanny, env=env)

    def wait_for_workers(self, number):
        from distributed import Client

        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(number, timeout=90)
            while len(client.nthreads()) > number:  # one that was killed is still listed
                time.sleep(0.05)

    def kill(self, keep=0):
        while len(self.processes) > keep:
            process = self.processes.pop()
            with contextlib.suppress(psutil.Error):
                for member in [*psutil.Process(process.pid).children(), process]:
                    member.kill()
            process.wait()


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory):
    made = Cluster(tmp_path_factory.mktemp("cluster"))
    yield made
    made.kill()


@pytest.fixture
def cluster(shared_cluster, until):
    """A scheduler and one worker, started again only if a test has killed the scheduler. Further workers end here."""
    made, card = shared_cluster, shared_cluster.home / "at"
    if not made.processes or made.scheduler.poll() is not None:
        made.kill()
        card.unlink(missing_ok=True)
        made.scheduler = made.start("scheduler", "--port", "0")
        until(lambda: card.exists() and card.read_text().endswith("}"))
        made.address = json.loads(card.read_text())["address"]
        made.start_worker("--nanny")
    made.wait_for_workers(1)
    yield made
    made.kill(keep=2)


def test_the_cluster_gives_the_local_verdicts_even_when_a_worker_is_killed(cli, cluster, until):
    address, doomed = cluster.address, cluster.start_worker()
    cli.write("mine.py", PLUGIN)
    run = ("run", "--instances", 200, "--solver", "four-step", "--plugin", "mine.py:mine", "--timeout", 2, "--json")
    run += ("--family", "paper", "--family", "uniform", "--family", "unit", "--max-n", 500)
    local = json.loads(cli(*run, "--out", "local", code=3).stdout)
    cluster.wait_for_workers(2)
    process = cli.start(*run, "--out", "spread", "--scheduler", address)
    until(lambda: stored(cli.folder / "spread"))
    (cli.folder / "mine.py").unlink()
    doomed.kill()
    assert stored(cli.folder / "spread") < 200
    printed, complaint = process.communicate(timeout=300)
    assert process.returncode == 3, complaint
    assert verdicts(cli.folder / "spread") == verdicts(cli.folder / "local")
    assert json.loads(printed)["findings"] == local["findings"]
    timed_out = {
        tuple(map(int, values)) for _, *values, _, verdict in verdicts(cli.folder / "local") if verdict == "timeout"
    }
    assert timed_out == {(6, 9, 20, 84)}
    until(lambda: not [line for line in working_in(cluster.home) if "supervisor" in " ".join(line)])

    census = ("census", "--max-coefficient", 9, "--sample", 20)
    assert cli.json(*census, "--scheduler", address) == cli.json(*census)


def test_a_worker_with_another_crossval_that_joins_later_gets_no_work(cli, cluster, until):
    address = cluster.address
    cli.write(
        "mine.py",
        PLUGIN.replace("count(p, q, l, n)", "count(p, q, l, n) + ('OTHER' in os.environ)") + "import os",
    )
    site = cli.write("site/sitecustomize.py", "import crossval.version\ncrossval.version.__version__ = '9.9'").parent
    process = cli.start(
        "run", "--family", "unit", "--plugin", "mine.py:mine", "--out", "out", "--scheduler", address, "--json"
    )
    until(lambda: stored(cli.folder / "out"))
    cluster.start_worker(env=os.environ | {"PYTHONPATH": str(site), "OTHER": "1"})
    printed, complaint = process.communicate(timeout=300)
    assert (json.loads(printed)["solvers"]["mine"]["agree"], "its crossval is 9.9" in complaint) == (650, True)
    assert "they have" in cli.refuses("run", "--scheduler", address)


def test_a_scheduler_of_another_release_is_named(cluster, monkeypatch):
    import distributed

    def refuse(*_, **__):
        raise OSError("Stream is closed")

    theirs = distributed.__version__
    monkeypatch.setattr(distributed, "__version__", "2099.1")
    monkeypatch.setattr(distributed.Client, "__init__", refuse)
    with pytest.raises(crossval.InputError, match=f"has Dask {theirs}, and this machine has 2099.1"):
        crossval.census(5, scheduler=cluster.address)


def test_a_lost_scheduler_is_an_error_and_the_run_resumes_locally(cli, cluster, until):
    address = cluster.address
    cli.write("mine.py", PLUGIN)
    run = ("run", "--instances", 200, "--family", "unit", "--plugin", "mine.py:mine", "--out", "out")
    process = cli.start(*run, "--scheduler", address)
    until(lambda: stored(cli.folder / "out"))
    cluster.scheduler.kill()
    cluster.scheduler.wait()
    _, complaint = process.communicate(timeout=300)
    assert (process.returncode, "lost the scheduler" in complaint, "Traceback" in complaint) == (2, True, False), (
        complaint
    )
    assert cli.json(*run, "--resume")["solvers"]["mine"]["agree"] == 200


def test_an_unreachable_scheduler_is_refused(cli):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert "cannot reach a Dask scheduler" in cli.refuses("run", "--scheduler", address, "--out", "out")
    assert not (cli.folder / "out").exists()


def test_a_missing_extra_is_named(cli):
    hidden = cli.write("hide/distributed.py", "raise ImportError").parent
    without = os.environ | {"PYTHONPATH": str(hidden)}
    assert "[cluster]" in cli.refuses("census", "--max-coefficient", 5, "--scheduler", "unused", env=without)
