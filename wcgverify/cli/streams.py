"""Standard output and error, made so that their failure cannot interrupt a command."""

import io
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class _Patient(io.FileIO):
    """After a closed pipe or a full disk it drops what is written, and remembers why."""

    failure: OSError | None = None

    def write(self, data: Any) -> int:
        try:
            if self.failure is None:
                return super().write(data)
        except OSError as error:
            self.failure = error
        return len(data)


def guard_streams() -> None:
    """Typer and Rich would each answer a closed pipe with exit 1, which here is a verdict."""
    for name in "stdout", "stderr":
        stream = getattr(sys, name)
        if stream is None:
            stream = io.TextIOWrapper(_Patient(os.devnull, "w"), "utf-8")
        elif stream is getattr(sys, f"__{name}__") and not stream.isatty():
            raw = io.BufferedWriter(_Patient(stream.fileno(), "w", closefd=False))
            stream = io.TextIOWrapper(raw, stream.encoding, line_buffering=True)
        if isinstance(stream, io.TextIOWrapper):
            # A terminal without Greek letters gets escapes, not a traceback.
            stream.reconfigure(errors="backslashreplace")
        setattr(sys, name, stream)


def output_failure() -> OSError | None:
    sys.stdout.flush()
    raw = getattr(getattr(sys.stdout, "buffer", None), "raw", None)
    return raw.failure if isinstance(raw, _Patient) else None


class _Notices(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        from wcgverify.report.renderers.terminal import notice

        if (text := record.getMessage()) not in self._said:
            self._said.add(text)
            notice(text)


@contextmanager
def showing_notices() -> Iterator[None]:
    """What the package logs goes to standard error, each notice once."""
    logger, handler = logging.getLogger("wcgverify"), _Notices()
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
