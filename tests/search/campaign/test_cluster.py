"""Dask clusters on this machine that lack workers, or have the wrong ones."""

import json
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

import wcgverify
from wcgverify.claims.claim import Claim
from wcgverify.model.errors import InputError
from wcgverify.search.campaign import cluster as clusters
from wcgverify.search.hunt import hunt

TRUE = Claim("phi(S) <= total(S)", over="profile")
BUDGET = {"cases": 10**6, "engine": "sampling"}


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=0, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as empty:
        yield empty


@pytest.fixture
def start_worker(cluster, tmp_path):
    """With a copy of the package, which `change` may alter."""
    with ExitStack() as stack:

        def start(change):
            copy = shutil.copytree(wcgverify.__path__[0], tmp_path / "wcgverify")
            change(copy / Path(clusters.__file__).relative_to(wcgverify.__path__[0]))
            command = [sys.executable, "-m", "distributed.cli.dask_worker", "--no-nanny"]
            command += ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
            worker = subprocess.Popen([*command, cluster.scheduler_address], cwd=tmp_path)
            stack.enter_context(worker)
            stack.callback(worker.kill)
            cluster.wait_for_workers(len(cluster.scheduler.workers) + 1, timeout=60)

        yield start


def edit(path):
    path.write_text(path.read_text() + "# Edited.\n")


def test_a_cluster_without_workers_is_an_error(cluster, monkeypatch, caplog):
    monkeypatch.setattr(clusters, "_SECONDS_WITHOUT_WORKERS", 0)
    with pytest.raises(InputError, match="no workers"):
        hunt(TRUE, **BUDGET, scheduler=cluster.scheduler_address)
    assert "no workers. Waiting" in caplog.text


def test_a_worker_with_an_older_version_is_refused(cluster, start_worker):
    start_worker(Path.unlink)
    with pytest.raises(InputError, match=r"127\.0\.0\.1.* has another version of wcgverify"):
        hunt(TRUE, **BUDGET, scheduler=cluster.scheduler_address)


def test_a_worker_that_joins_later_is_checked_and_progress_is_kept(cluster, start_worker, tmp_path):
    def join(tally):
        if tally.cases and len(cluster.scheduler.workers) == 1:
            start_worker(edit)

    cluster.scale(1)
    cluster.wait_for_workers(1, timeout=60)
    path, address = tmp_path / "checkpoint", cluster.scheduler_address
    with pytest.raises(InputError, match=r"has wcgverify .*source .*, but this is wcgverify"):
        hunt(TRUE, **BUDGET, scheduler=address, checkpoint=path, on_progress=join)
    assert json.loads(path.read_text())["cases"] >= 400


def test_each_shard_checks_its_worker(cluster, start_worker, monkeypatch):
    monkeypatch.setattr(clusters.Cluster, "_check_workers", lambda _: None)
    start_worker(edit)
    with pytest.raises(InputError, match="a worker has wcgverify"):
        hunt(TRUE, **BUDGET, scheduler=cluster.scheduler_address)
