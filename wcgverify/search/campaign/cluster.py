"""Shards on a Dask cluster, whose workers must all run the same wcgverify as this process."""

import hashlib
import logging
import pickle
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

from wcgverify.model.errors import InputError, quote
from wcgverify.search.campaign.pools import Task
from wcgverify.search.campaign.shards import Done, Shard, run_shard

_SECONDS_TO_CONNECT = 10
_SECONDS_WITHOUT_WORKERS = 20
"""Long enough for Dask to restart a worker."""


def installation() -> str:
    """The version, and a digest of the source, since checkouts share a version."""
    try:
        return f"wcgverify {metadata.version('wcgverify')} (source {_digest()})"
    except metadata.PackageNotFoundError:
        return f"wcgverify (source {_digest()})"


@cache
def _digest() -> str:
    package = Path(import_module("wcgverify").__path__[0])
    sources = sorted(path.read_text("utf-8") for path in package.rglob("*.py"))
    return hashlib.sha256("".join(sources).encode()).hexdigest()[:8]


def _if_installed(expected: str) -> Callable[[bytes | None], Any]:
    """A worker's job: to run a pickled call, or else to say in a string what it has installed.

    A closure travels by value, and so runs even where wcgverify is older or absent.
    """
    module = __name__

    def run(call: bytes | None) -> Any:
        try:
            found = import_module(module).installation()
        except (ImportError, AttributeError):
            found = "another version of wcgverify, or none"
        if found != expected:
            return found
        if call is None:
            return None
        function, arguments = pickle.loads(call)
        return function(*arguments)

    return run


class Cluster:
    """The scheduler runs a lost worker's shards again."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs Dask: pip install 'wcgverify[dask]'") from None
        # Made in two steps, so that one that fails can be closed. Left open, it holds up the exit.
        self._client = distributed.Client.__new__(distributed.Client)
        try:
            self._client.__init__(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except Exception as error:  # Dask reports a bad address in many ways.
            with suppress(Exception):
                self.close()
            raise InputError(f"--scheduler: cannot reach {quote(address)}: {error}") from None
        self._wait, self._running = distributed.wait, dict[Any, Shard]()
        self._job = _if_installed(installation())
        self._threads, self._checked = 1, set[str]()
        self._empty_since: float | None = None

    def has_room(self) -> bool:
        """Even without workers there is room for one shard: an adaptive cluster waits for it."""
        return len(self._running) < max(1, self._threads)

    def submit(self, task: Task) -> None:
        call = pickle.dumps((run_shard, task))
        self._running[self._client.submit(self._job, call, pure=False)] = task[1]

    def collect(self, seconds: float) -> list[tuple[Shard, Done]]:
        try:
            self._check_workers()
            with self._client.as_current():
                ready = self._wait(list(self._running), seconds, return_when="FIRST_COMPLETED").done
            results = [(self._running.pop(future), future.result()) for future in ready]
        except TimeoutError:
            return []
        except InputError:
            raise
        except Exception as error:  # Dask reports a lost cluster in many ways.
            raise InputError(f"--scheduler: the cluster failed: {error!r}") from None
        for _, answer in results:
            _require_same("a worker", answer)
        return results

    def _check_workers(self) -> None:
        threads = self._client.nthreads()
        self._threads = sum(threads.values())
        if joined := sorted(threads.keys() - self._checked):
            self._checked.update(joined)
            # One that fails to answer is checked all the same, with each shard that it runs.
            answers = self._client.run(self._job, None, workers=joined, on_error="ignore")
            for worker, answer in answers.items():
                _require_same(f"the worker {quote(worker)}", answer)
        if threads:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            logging.getLogger("wcgverify").warning(
                "The cluster has no workers. Waiting up to %d seconds.", _SECONDS_WITHOUT_WORKERS
            )
        elif time.monotonic() > self._empty_since + _SECONDS_WITHOUT_WORKERS:
            raise InputError("--scheduler: the cluster has no workers; start some with dask worker")

    def close(self) -> None:
        self._client.close()


def _require_same(worker: str, answer: object) -> None:
    if isinstance(answer, str):
        raise InputError(
            f"--scheduler: {worker} has {answer}, but this is {installation()}; "
            "install the same version on every worker, and restart it"
        )
