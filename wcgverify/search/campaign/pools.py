"""Where shards run: in this process, or in worker processes."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, Protocol

from wcgverify.model.errors import InputError
from wcgverify.search.campaign.shards import Done, Settings, Shard, run_shard

Task = tuple[Settings, Shard, float, float]
"""The arguments of `run_shard`."""

_MOST_RESTARTS = 20
_MOST_WORKERS_ON_WINDOWS = 61
"""It waits for at most 63 objects at once. The standard library's pools keep two of them free."""


class Pool(Protocol):
    def has_room(self) -> bool: ...

    def submit(self, task: Task) -> None: ...

    def collect(self, seconds: float) -> list[tuple[Shard, Done]]:
        """Those that are done, after waiting at most this long for one."""

    def close(self) -> None:
        """Abandon what is running."""


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class ThisProcess:
    def __init__(self) -> None:
        self._tasks: list[Task] = []

    def has_room(self) -> bool:
        return not self._tasks

    def submit(self, task: Task) -> None:
        self._tasks.append(task)

    def collect(self, seconds: float) -> list[tuple[Shard, Done]]:
        tasks, self._tasks = self._tasks, []
        return [(task[1], run_shard(*task)) for task in tasks]

    def close(self) -> None:
        self._tasks.clear()


@contextmanager
def _ignoring_interrupts() -> Iterator[None]:
    """A worker inherits this, and so leaves Ctrl-C to its parent even while it starts."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _serve(connection: Connection, work: Callable[..., object], garbage: int) -> None:
    gc.set_threshold(garbage)  # As in the parent: the command line collects it seldom.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        while True:
            task = connection.recv()
            try:
                connection.send(work(*task))
            except InputError as error:
                connection.send(error)
    except (EOFError, ConnectionError, KeyboardInterrupt, MemoryError):
        return


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


class Processes:
    """Unlike the standard library's pools, it survives a killed worker and can stop a busy one.

    A task holds the arguments of `work`. The second of them comes back with the result.
    """

    def __init__(self, workers: int, work: Callable[..., object] = run_shard) -> None:
        if sys.platform == "win32":
            workers = min(workers, _MOST_WORKERS_ON_WINDOWS)
        self._most, self._work = workers, work
        self._workers: dict[Connection, BaseProcess] = {}
        self._running: dict[Connection, tuple[Any, ...]] = {}
        self._restarts = 0

    def has_room(self) -> bool:
        return len(self._running) < self._most

    def submit(self, task: tuple[Any, ...]) -> None:
        idle = self._workers.keys() - self._running.keys()
        connection = idle.pop() if idle else self._start()
        self._running[connection] = task
        try:
            connection.send(task)
        except ConnectionError:
            self._replace(connection)

    def _start(self) -> Connection:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        arguments = theirs, self._work, gc.get_threshold()[0]
        process = context.Process(target=_serve, args=arguments, daemon=True)
        with _ignoring_interrupts():
            process.start()
        theirs.close()
        self._workers[ours] = process
        return ours

    def collect(self, seconds: float) -> list[tuple[Any, Any]]:
        ready, results = wait(list(self._running), seconds), []
        for connection in [running for running in self._running if running in ready]:
            try:
                done = connection.recv()
            except (EOFError, ConnectionError):
                self._replace(connection)
            else:
                if isinstance(done, InputError):
                    raise done
                results.append((self._running.pop(connection)[1], done))
        return results

    def _replace(self, connection: Connection) -> None:
        self._stop(connection)
        self._restarts += 1
        if self._restarts > _MOST_RESTARTS:
            raise InputError("worker processes keep dying; try --workers 1")
        self.submit(self._running.pop(connection))

    def _stop(self, connection: Connection) -> None:
        process = self._workers.pop(connection)
        process.kill()
        process.join()
        connection.close()

    def close(self) -> None:
        for connection in list(self._workers):
            self._stop(connection)
