"""A sign of life during work that has no steps to count."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from wcgverify.report.renderers.terminal import progress


@contextmanager
def counting_seconds(description: str) -> Iterator[None]:
    finished = threading.Event()
    with progress(description, None, "s", promptly=True) as line:

        def count() -> None:
            while not finished.wait(1):
                line.advance()

        clock = threading.Thread(target=count, daemon=True)
        try:
            clock.start()
        except RuntimeError:  # No memory for a thread. The work may still fit.
            finished.set()
        try:
            yield
        finally:
            finished.set()
            if clock.ident:
                clock.join()
