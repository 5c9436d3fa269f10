"""The pairs of a run's profiles in which claims over `pair` are checked."""

from collections.abc import Iterator

from wcgverify.model.state import State

Stage = tuple[int, State]
"""A number of steps, and the profile after them."""

MOST_WORK = 100_000
"""Pairs times players. Up to this, every pair is checked."""


class Pairs:
    """In a longer run, a profile meets itself, its neighbours, the end, and some earlier ones."""

    def __init__(self, steps: int, end: State) -> None:
        self._end = steps, end
        self._stride = 1 + (steps + 1) ** 2 * len(end.profile) // (MOST_WORK + 1)
        self._kept: dict[int, State] = {}
        self._previous: dict[int, State] = {}

    def with_profile(self, step: int, state: State) -> Iterator[tuple[Stage, Stage]]:
        """The pairs that are due now, each in both orders."""
        stage, last = (step, state), self._end[0]
        yield stage, stage
        if step == last:
            return
        for other in (self._kept | self._previous | dict([self._end])).items():
            yield other, stage
            yield stage, other
        self._previous = dict([stage])
        if step % self._stride == 0:
            self._kept[step] = state
