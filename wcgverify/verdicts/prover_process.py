"""The prover in a process of its own, so that it works beside a search and can be stopped.

It is no `multiprocessing` child, which would run a user's script again.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.model.errors import InputError
from wcgverify.model.numbers import whole
from wcgverify.prover import MAX_DEGREE, ProofAttempt, prove
from wcgverify.prover.core.tracing import Listener, listening
from wcgverify.prover.written.judging import Refuter
from wcgverify.prover.written.results import JudgedProof
from wcgverify.verdicts.judged_proofs import judge_lines

_LOST = ProofAttempt(open_obligation="The prover's process ended without an answer")


class ProverProcess:
    def __init__(
        self,
        max_degree: int,
        catalogue: Catalogue | None,
        on_proof: Callable[[ProofAttempt], object] | None = None,
        on_trace: Listener | None = None,
        on_lines: Callable[[JudgedProof], object] | None = None,
    ) -> None:
        """`answer` passes on what comes before it: proofs, the trace, and verdicts on lines."""
        max_degree = whole(max_degree, "max_degree", least=1, most=MAX_DEGREE)
        self._arguments = {"max_degree": max_degree, "catalogue": catalogue}
        listeners = {"proof": on_proof, "trace": on_trace, "lines": on_lines}
        self._listeners: dict[str, Callable[[Any], object]] = {
            topic: listener for topic, listener in listeners.items() if listener
        }
        self._process: subprocess.Popen[bytes] | None = None
        self._answers: SimpleQueue[Any] = SimpleQueue()

    def begin(
        self,
        claim: Claim,
        *,
        proof: WrittenProof | None = None,
        refute: Refuter | None = None,
        writes: bool = False,
    ) -> None:
        """Once the last claim is answered, or the process stopped."""
        self._ask("prove", claim=claim, proof=proof, refute=refute, writes=writes)

    def begin_lines(self, claim: Claim, proof: WrittenProof, refute: Refuter) -> None:
        """The claim itself is not tried: the answer has nothing but `written`."""
        self._ask("judge", claim=claim, proof=proof, refute=refute)

    def _ask(self, job: str, **arguments: object) -> None:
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
            ends = self._process.stdout, self._answers
            threading.Thread(target=_listen, args=ends, daemon=True).start()
        assert self._process.stdin
        with suppress(OSError):  # The listener reports a process that is gone.
            _send((job, self._arguments | arguments, set(self._listeners)), self._process.stdin)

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
            if isinstance(message, ProofAttempt):
                return message
            topic, news = message
            self._listeners[topic](news)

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

    gc.set_threshold(300_000)  # As the command line does.
    threading.Thread(target=end_with_parent, daemon=True).start()
    while task := tasks.get():
        try:
            _send(_answer(*task), sys.stdout.buffer)
        except InputError as error:
            _send(error, sys.stdout.buffer)


def _answer(job: str, arguments: dict[str, Any], topics: set[str]) -> ProofAttempt:
    def teller(topic: str) -> Callable[[object], None] | None:
        return (lambda news: _send((topic, news), sys.stdout.buffer)) if topic in topics else None

    with listening(teller("trace")):
        if job == "judge":
            return ProofAttempt(written=judge_lines(**arguments, on_lines=teller("lines")))
        return prove(**arguments, on_progress=teller("proof"), on_lines=teller("lines"))


if __name__ == "__main__":
    try:
        _serve()
    finally:
        os._exit(1)  # A thread that still reads standard input would hold up the exit.
