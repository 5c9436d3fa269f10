"""Work on many claims at once, with the results of working on them in turn."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from wcgverify.model.errors import InputError
from wcgverify.search.campaign.pools import Processes

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_PATIENCE = 0.5
"""Seconds. A longer wait would hold up Ctrl-C on Windows."""


class _Failure(NamedTuple):
    """An error that waits for its turn. The pool would raise a bare one as soon as it came."""

    error: InputError


class Team:
    """Its processes last from one `map` to the next, and keep the lemmas they have proved."""

    def __init__(self, pool: Processes | None) -> None:
        self._pool = pool

    def map(
        self,
        work: Callable[[_Item], _Result],
        items: Sequence[_Item],
        on_result: Callable[[_Result], object] = lambda _: None,
    ) -> Iterator[_Result]:
        """Results, and the first error, come in the order of the items.

        `on_result` hears of each result as soon as it is there.
        """
        if self._pool is None:
            for found in map(work, items):
                on_result(found)
                yield found
            return
        waiting = list(enumerate(items))[::-1]
        done: dict[int, _Result | _Failure] = {}
        for place in range(len(items)):
            while place not in done:
                while waiting and self._pool.has_room():
                    self._pool.submit((work, *waiting.pop()))
                for number, found in self._pool.collect(_PATIENCE):
                    done[number] = found
                    if not isinstance(found, _Failure):
                        on_result(found)
            if isinstance(result := done.pop(place), _Failure):
                raise result.error
            yield result


@contextmanager
def team_of(workers: int) -> Iterator[Team]:
    pool = Processes(workers, _attempt) if workers > 1 else None
    try:
        yield Team(pool)
    finally:
        if pool:
            pool.close()


def _attempt(work: Callable[[_Item], _Result], _: int, item: _Item) -> _Result | _Failure:
    try:
        return work(item)
    except InputError as error:
        return _Failure(error)
