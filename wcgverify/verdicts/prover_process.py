"""The prover in a process of its own, so that it works beside a search and can be stopped.

It is no `multiprocessing` child, which would run a user's script again.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import IO, Any

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.model.errors import InputError
from wcgverify.model.numbers import whole
from wcgverify.prover import MAX_DEGREE, ProofAttempt, prove
from wcgverify.prover.core.tracing import Listener, listening

_LOST = ProofAttempt(open_obligation="The prover's process ended without an answer")


class ProverProcess:
    def __init__(
        self,
        max_degree: int,
        catalogue: Catalogue | None,
        on_degree: Callable[[ProofAttempt], object] | None = None,
        on_trace: Listener | None = None,
    ) -> None:
        """`answer` passes on the proofs of the first degrees, and the lines of the trace."""
        max_degree = whole(max_degree, "max_degree", least=1, most=MAX_DEGREE)
        self._arguments = max_degree, catalogue, on_degree is not None, on_trace is not None
        self._on_trace = on_trace or (lambda _: None)
        self._on_degree = on_degree or (lambda _: None)
        self._process: subprocess.Popen[bytes] | None = None
        self._answers: SimpleQueue[Any] = SimpleQueue()

    def begin(self, claim: Claim) -> None:
        """Once the last claim is answered, or the process stopped."""
        if self._process is None:
            # Python's imports pass over any entry that is not a string, such as a `Path`.
            folders = [entry for entry in sys.path if isinstance(entry, str)]
            paths = {"PYTHONPATH": os.pathsep.join(folders), "PYTHONSAFEPATH": "1"}
            self._process = subprocess.Popen(
                [sys.executable, "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | paths,
                start_new_session=True,  # Ctrl-C is for the parent.
            )
            self._answers = SimpleQueue()
            arguments = self._process.stdout, self._answers
            threading.Thread(target=_listen, args=arguments, daemon=True).start()
        assert self._process.stdin
        with suppress(OSError):  # The listener reports a process that is gone.
            _send((claim, *self._arguments), self._process.stdin)

    def answer(self, seconds: float = 0) -> ProofAttempt | None:
        """None if there is none within this time."""
        deadline = time.monotonic() + seconds
        while True:
            try:
                message = self._answers.get(timeout=max(deadline - time.monotonic(), 0))
            except Empty:
                return None
            if message is None:
                self.stop()
                return _LOST
            if isinstance(message, InputError):
                raise message
            if isinstance(message, str):
                self._on_trace(message)
                continue
            attempt: ProofAttempt = message["attempt"]
            if message["is_last"]:
                return attempt
            self._on_degree(attempt)

    def stop(self) -> None:
        process, self._process, self._answers = self._process, None, SimpleQueue()
        if process and process.stdin:
            process.kill()
            process.wait()
            with suppress(OSError):
                process.stdin.close()


def _send(message: object, stream: IO[bytes]) -> None:
    pickle.dump(message, stream)
    stream.flush()


def _listen(stream: IO[bytes], messages: SimpleQueue[Any]) -> None:
    """None marks the end."""
    try:
        with stream, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                messages.put(pickle.load(stream))
    finally:
        messages.put(None)


def _serve() -> None:
    tasks: SimpleQueue[Any] = SimpleQueue()

    def end_with_parent() -> None:
        try:
            _listen(sys.stdin.buffer, tasks)
        finally:
            os._exit(0)

    def report(attempt: ProofAttempt, *, is_last: bool = False) -> None:
        _send({"attempt": attempt, "is_last": is_last}, sys.stdout.buffer)

    threading.Thread(target=end_with_parent, daemon=True).start()
    while task := tasks.get():
        claim, max_degree, catalogue, wants_degrees, wants_trace = task
        try:
            with listening(partial(_send, stream=sys.stdout.buffer) if wants_trace else None):
                attempt = prove(
                    claim, max_degree, catalogue, on_progress=report if wants_degrees else None
                )
            report(attempt, is_last=True)
        except InputError as error:
            _send(error, sys.stdout.buffer)


if __name__ == "__main__":
    try:
        _serve()
    finally:
        os._exit(1)  # A thread that still reads standard input would hold up the exit.
