"""Workers, checkpoints, signals and clusters."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from unittest import mock

import pytest

from tests.support import run_cli
from wcgverify.claims.claim import Claim
from wcgverify.formats.witness_file import witness_document
from wcgverify.model.errors import InputError
from wcgverify.search.campaign.pools import Processes
from wcgverify.search.hunt import hunt

TRUE = Claim("phi(S) <= total(S)", over="profile")
HIDDEN = Claim("(W^2 - 7)^2 + (eps^2 - 0.3)^2 >= 1e-8", over="game")
BUDGET = {"cases": 3_000, "engine": "sampling", "tightest": True}


@pytest.fixture(scope="module")
def alone():
    return hunt(TRUE, **BUDGET).tally


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_workers_do_not_change_the_account():
    one, three = (hunt(TRUE, cases=120_000, workers=n, tightest=True).tally for n in (1, 3))
    assert one == three and one.by_engine["guided"] > 80_000


def test_workers_do_not_change_the_witness():
    one, three = (hunt(HIDDEN, cases=10**7, seed=3, workers=n).witness for n in (1, 3))
    assert witness_document(one) == witness_document(three)
    assert one.found["method"] == "guided search"


def test_a_killed_worker_is_replaced(alone):
    killed = []

    def kill_one(_):
        for process in multiprocessing.active_children()[: 1 - len(killed)]:
            process.kill()
            killed.append(process)

    assert hunt(TRUE, **BUDGET, workers=2, on_progress=kill_one).tally == alone
    assert killed and not multiprocessing.active_children()


def test_an_interrupted_hunt_resumes(tmp_path, alone):
    def interrupt(tally):
        if tally.cases >= 800:
            raise KeyboardInterrupt

    path = tmp_path / "checkpoint"
    assert hunt(TRUE, **BUDGET, checkpoint=path, on_progress=interrupt).was_interrupted
    resumed = hunt(TRUE, **BUDGET, checkpoint=path)
    assert (resumed.resumed_cases, resumed.tally) == (800, alone)


def test_an_interrupt_while_shrinking_keeps_the_find():
    with mock.patch(
        "wcgverify.search.shrinking.smallest.Smallest.run", side_effect=KeyboardInterrupt
    ):
        result = hunt(Claim("N < 2", over="game"), cases=100)
    assert result.was_interrupted and result.witness


def test_the_checkpoint_of_another_hunt_is_refused(tmp_path):
    path = tmp_path / "checkpoint"
    hunt(TRUE, cases=10, checkpoint=path)
    with pytest.raises(InputError, match="a hunt with another seed"):
        hunt(TRUE, cases=10, seed=1, checkpoint=path)
    assert hunt(TRUE, cases=10, seed=1, checkpoint=path, replaces_other_hunt=True).tally.cases == 10


@pytest.mark.parametrize(
    "change",
    [
        {
            "find": {
                "game": {
                    "resources": {"a": [1]},
                    "players": [{"weight": 1, "strategies": [["a"]]}],
                },
                "profile": [["a"]],
            }
        },
        {"find": 3},
        {"first_undefined": {}},
        {"cases": -1},
        {"format": "wcg-hunt/2"},
    ],
)
def test_a_damaged_checkpoint_is_refused_and_kept(tmp_path, change):
    path = tmp_path / "checkpoint"
    hunt(TRUE, cases=10, checkpoint=path)
    path.write_text(damaged := json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match="remove it"):
        hunt(TRUE, cases=10, checkpoint=path)
    assert path.read_text() == damaged


@pytest.mark.parametrize(
    "foreign", [b"my notes", b"\xff\x00\xe9", b"[1]", b" ", b'{"format": "wcg-hunt/1"}', b""]
)
def test_a_foreign_file_in_the_place_of_a_checkpoint_is_moved_aside(in_tmp, foreign):
    Path("w.json.checkpoint").write_bytes(foreign)
    assert run_cli("hunt", "lemma-5", "--cases", 1, "--out", "w.json").code == 0
    assert [path.read_bytes() for path in Path().iterdir()] == ([foreign] if foreign else [])


@pytest.mark.parametrize("address", ["foo://x", "tcp://127.0.0.1:no-port"])
def test_a_scheduler_that_cannot_be_reached_is_called_so(address):
    """In a process of its own, since a client that is left open complains only at the exit."""
    pytest.importorskip("distributed")
    command = [sys.executable, "-m", "wcgverify", "hunt", "lemma-5", "--scheduler", address]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 2 and f"cannot reach '{address}'" in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize(("platform", "most"), [("win32", 61), ("linux", 100)])
def test_windows_gets_no_more_workers_than_it_can_wait_for(platform, most):
    with mock.patch.object(sys, "platform", platform):
        pool = Processes(100)
    with mock.patch.object(Processes, "_start", side_effect=mock.Mock) as start:
        while pool.has_room():
            pool.submit(())
    assert start.call_count == most


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the processes from /proc")
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_a_stopped_command_leaves_a_checkpoint_and_no_worker(in_tmp, how):
    arguments = ["hunt", "lemma-5", "--out", "w.json"]
    command = [sys.executable, "-m", "wcgverify", *arguments, "--workers", "2", "--seconds", "100"]
    checkpoint = Path("w.json.checkpoint")
    with subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as parent:
        try:
            wait_for(
                lambda: checkpoint.exists() and json.loads(checkpoint.read_text())["shards"] > 2
            )
            children = Path(f"/proc/{parent.pid}/task/{parent.pid}/children").read_text().split()
        finally:
            parent.send_signal(getattr(signal, how))
        assert b"Traceback" not in parent.stderr.read()
    assert parent.returncode == (130 if how == "SIGINT" else -9) and len(children) >= 2
    wait_for(lambda: not any(map(is_running, children)))
    saved = json.loads(checkpoint.read_text())["cases"]
    assert run_cli(*arguments, "--cases", 1, "--json").json["cases"] == saved > 800


def test_a_cluster_gives_the_same_result_though_a_worker_is_killed():
    distributed = pytest.importorskip("distributed")
    budget = BUDGET | {"cases": 4_000}
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    with distributed.LocalCluster(**options, dashboard_address="127.0.0.1:0") as cluster:
        killed = []

        def kill_a_busy_worker(tally):
            busy = {
                worker.name
                for worker in list(cluster.scheduler.workers.values())
                if worker.processing
            }
            if tally.cases and busy and not killed:
                killed.append(cluster.workers[busy.pop()].pid)
                os.kill(killed[0], signal.SIGKILL)

        result = hunt(
            TRUE, **budget, scheduler=cluster.scheduler_address, on_progress=kill_a_busy_worker
        )
    assert killed and result.tally == hunt(TRUE, **budget).tally
