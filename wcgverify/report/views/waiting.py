"""A progress line that follows the clock, and so moves however long one step of the work takes."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf

from wcgverify.report.renderers.terminal import progress

_SECONDS_BETWEEN_TICKS = 0.25


@contextmanager
def timed_progress(
    description: str, seconds: float | None = None, doing: str = "", *, promptly: bool = False
) -> Iterator[Callable[[str], None]]:
    """What is yielded takes the words to show beside the time, in place of `doing`."""
    began, finished = time.monotonic(), threading.Event()
    limit = seconds if seconds and 0 < seconds < inf else None

    def show(words: str) -> None:
        nonlocal doing
        doing = words

    with progress(description, limit, "s", promptly=promptly) as line:

        def tick() -> None:
            shown = 0.0
            while not finished.wait(_SECONDS_BETWEEN_TICKS):
                elapsed = min(time.monotonic() - began, limit or inf)
                line.advance(elapsed - shown, detail=f"s, {doing}" if doing else "s")
                shown = elapsed

        clock = threading.Thread(target=tick, daemon=True)
        try:
            clock.start()
        except RuntimeError:  # No memory for a thread. The work may still fit.
            finished.set()
        try:
            yield show
        finally:
            finished.set()
            if clock.ident:
                clock.join()
