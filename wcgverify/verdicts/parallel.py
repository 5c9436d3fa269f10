"""Work on many claims at once, with the results of working on them in turn."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from wcgverify.model.errors import InputError
from wcgverify.search.campaign.pools import Processes

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

Needs = Mapping[str, float]
"""What a process has to prove for an item, and then keeps: a rough cost for each name."""

_ROUND = 0.01
"""Seconds in which every busy worker is asked once for its result."""


class _Failure(NamedTuple):
    """An error that waits for its turn. The pool would raise a bare one as soon as it came."""

    error: InputError


class Team:
    """Its processes last from one `map` to the next, and keep the lemmas they have proved."""

    def __init__(self, workers: Sequence[Processes]) -> None:
        """Each is a pool of one process, so that an item can go to a chosen one."""
        self._known: dict[Processes, set[str]] = {worker: set() for worker in workers}

    def map(
        self,
        work: Callable[[_Item], _Result],
        items: Sequence[_Item],
        on_result: Callable[[_Result], object] = lambda _: None,
        needs: Callable[[_Item], Needs] = lambda _: {},
    ) -> Iterator[_Result]:
        """Results, and the first error, come in the order of the items.

        `on_result` hears of each result as soon as it is there.
        """
        if not self._known:
            for found in map(work, items):
                on_result(found)
                yield found
            return
        waiting = dict(enumerate(map(needs, items)))
        done: dict[int, _Result | _Failure] = {}
        for place in range(len(items)):
            while place not in done:
                for worker, known in self._known.items():
                    if waiting and worker.has_room():
                        number = next_item(waiting, known, set().union(*self._known.values()))
                        known.update(waiting.pop(number))
                        worker.submit((work, number, items[number]))
                for number, found in self._collect():
                    done[number] = found
                    if isinstance(found, _Failure):
                        waiting = {n: needed for n, needed in waiting.items() if n < number}
                    else:
                        on_result(found)
            if isinstance(result := done.pop(place), _Failure):
                raise result.error
            yield result

    def _collect(self) -> list[tuple[int, Any]]:
        busy = [worker for worker in self._known if not worker.has_room()]
        return [result for worker in busy for result in worker.collect(_ROUND / len(busy))]


def next_item(waiting: Mapping[int, Needs], own: set[str], anywhere: set[str]) -> int:
    """For a worker that has proved `own`: the item with the most new work, and the least repeated.

    So long items start early, and those that share lemmas stay with one worker.
    """

    def gain(number: int) -> float:
        costs = waiting[number].items()
        new = sum(cost for name, cost in costs if name not in anywhere)
        repeated = sum(cost for name, cost in costs if name in anywhere and name not in own)
        return new - repeated

    return max(waiting, key=gain)


@contextmanager
def team_of(workers: int) -> Iterator[Team]:
    pools = [Processes(1, _attempt) for _ in range(workers)] if workers > 1 else []
    try:
        yield Team(pools)
    finally:
        for pool in pools:
            pool.close()


def _attempt(work: Callable[[_Item], _Result], _: int, item: _Item) -> _Result | _Failure:
    try:
        return work(item)
    except InputError as error:
        return _Failure(error)
