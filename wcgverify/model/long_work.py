"""What long loops offer to a caller far above them: a time limit, and a count to show.

The work is only ever stopped where it calls `check_time`, so no cache is left half filled.
"""

import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from typing import TypeVar

_Item = TypeVar("_Item")

Listener = Callable[[str, int, int], object]
"""Told what is being counted, how many are done, and of how many."""

_deadline: ContextVar[float] = ContextVar("deadline", default=inf)
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


class OutOfTime(Exception):
    """The work was cut short. That says nothing of a claim or a case."""


@contextmanager
def time_limit(deadline: float) -> Iterator[None]:
    """Until this time on the monotonic clock, or that of an earlier limit around it."""
    token = _deadline.set(min(deadline, _deadline.get()))
    try:
        yield
    finally:
        _deadline.reset(token)


def check_time() -> None:
    if time.monotonic() > _deadline.get():
        raise OutOfTime


@contextmanager
def counts_told_to(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def counting(what: str, items: Collection[_Item]) -> Iterator[_Item]:
    """The items. A listener hears of each before it is handled, and of the end."""
    listener = _listener.get() or (lambda *_: None)
    for done, item in enumerate(items):
        listener(what, done, len(items))
        yield item
    listener(what, len(items), len(items))
