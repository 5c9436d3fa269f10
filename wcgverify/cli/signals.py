"""A request to terminate ends a command as Ctrl-C does: with its results saved and shown."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

_REQUESTS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_SECONDS_TO_END = 2
"""A request that is repeated sooner is the same one. `timeout` sends each twice."""


@contextmanager
def interrupted_by_signals() -> Iterator[list[int]]:
    """Yields the signals that came. One that is ignored, as under `nohup`, stays so."""
    received: list[int] = []
    last_at = -inf

    def interrupt(number: int, _: object) -> None:
        nonlocal last_at
        if time.monotonic() > last_at + _SECONDS_TO_END:
            last_at = time.monotonic()
            received.append(number)
            raise KeyboardInterrupt

    is_main_thread = threading.current_thread() is threading.main_thread()
    ours = [x for x in _REQUESTS if is_main_thread and signal.getsignal(x) == signal.SIG_DFL]
    for number in ours:
        signal.signal(number, interrupt)
    try:
        yield received
    finally:
        for number in ours:
            signal.signal(number, signal.SIG_DFL)
