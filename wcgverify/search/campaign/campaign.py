"""Hands out shards, and takes their results in the order of their numbers.

That order makes the outcome independent of how many workers there are and how fast each is.
"""

import time
from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from pathlib import Path

from wcgverify.formats.saving import has_content
from wcgverify.search.campaign.checkpoint import read_checkpoint, write_checkpoint
from wcgverify.search.campaign.pools import Pool
from wcgverify.search.campaign.shards import Done, Settings, Shard, plan
from wcgverify.search.judging.tally import Tally

_SECONDS_OF_GRACE = 1.5
"""For shards to report after the deadline."""
_SECONDS_BETWEEN_SAVES = 1
_SECONDS_BETWEEN_REPORTS = 0.25


class Campaign:
    def __init__(
        self,
        settings: Settings,
        cases: float,
        deadline: float,
        checkpoint: Path | None,
        report: Callable[[Tally], object],
    ) -> None:
        self._settings, self._cases, self._deadline = settings, cases, deadline
        self._checkpoint, self._report = checkpoint, report
        self._next, self._whole = 0, Tally()
        """The number of the first shard that is not done, and the tally of all before it."""
        if checkpoint and has_content(checkpoint):
            self._next, self._whole = read_checkpoint(checkpoint, settings)
        self.resumed_cases = self._whole.cases
        self._plan = islice(plan(settings), self._next, None)
        self._upcoming = next(self._plan, None)
        self._running: set[int] = set()
        self._waiting: dict[int, tuple[Shard, Done]] = {}
        """Results that are ahead of their turn, or were cut short."""
        self._saved_at = time.monotonic()

    @property
    def tally(self) -> Tally:
        """After a find, or once the cases are used up, shards ahead of their turn do not count."""
        tally = self._whole
        if tally.find is not None:
            return tally
        for number in [self._next] if self._is_out_of_cases else sorted(self._waiting):
            later = self._waiting[number][1].tally
            if tally.cases + later.cases <= self._cases:
                tally = tally.joined(later)
        return tally if tally.find is None else replace(tally, found_in_turn=False)

    @property
    def is_complete(self) -> bool:
        return not (self._upcoming or self._running or self._waiting or self._whole.find)

    @property
    def _is_out_of_cases(self) -> bool:
        return self._next in self._waiting and time.monotonic() < self._deadline

    def run(self, pool: Pool, shards: float = float("inf")) -> None:
        """Until there is a find, the budget is spent, or this many shards are done."""
        try:
            while self._whole.find is None and not self._is_out_of_cases:
                while (
                    self._upcoming
                    and self._upcoming.number < shards
                    and pool.has_room()
                    and self._wants_more()
                ):
                    self._submit(pool, self._upcoming)
                    self._upcoming = next(self._plan, None)
                if not self._running or time.monotonic() > self._deadline + _SECONDS_OF_GRACE:
                    break
                for shard, done in pool.collect(_SECONDS_BETWEEN_REPORTS):
                    self._running.remove(shard.number)
                    self._waiting[shard.number] = shard, done
                self._take_in_turn(pool)
                tally = self.tally
                if (
                    tally.find is not None
                    or time.monotonic() > self._saved_at + _SECONDS_BETWEEN_SAVES
                ):
                    self._save()
                self._report(tally)
        finally:
            pool.close()
            self._save()

    def _wants_more(self) -> bool:
        results = [done for _, done in self._waiting.values()]
        return (
            time.monotonic() < self._deadline
            and self._whole.cases + sum(done.tally.cases for done in results) < self._cases
            and all(done.is_whole and done.tally.find is None for done in results)
        )

    def _submit(self, pool: Pool, shard: Shard) -> None:
        self._running.add(shard.number)
        cases, seconds = self._cases - self._whole.cases, self._deadline - time.monotonic()
        pool.submit((self._settings, shard, cases, seconds))

    def _take_in_turn(self, pool: Pool) -> None:
        while self._whole.find is None and self._next in self._waiting:
            shard, done = self._waiting[self._next]
            if self._whole.cases + done.tally.cases > self._cases:
                # It began before its share of the budget was known.
                del self._waiting[self._next]
                self._submit(pool, shard)
            elif done.is_whole:
                del self._waiting[self._next]
                self._next, self._whole = self._next + 1, self._whole.joined(done.tally)
            else:
                return

    def _save(self) -> None:
        if self._checkpoint:
            tally = self.tally
            saved = self._whole if tally.find is None else tally
            write_checkpoint(self._checkpoint, self._settings, self._next, saved)
        self._saved_at = time.monotonic()
