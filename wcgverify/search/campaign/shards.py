"""Shards: the pieces of a hunt. What each does follows from the settings and its number alone."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, count, cycle
from math import ceil
from random import Random
from typing import Any, NamedTuple

from wcgverify.claims.claim import Claim
from wcgverify.formats.witness_file import case_document, claim_document
from wcgverify.search.engines.exhaustive import Part, Scope, cases_in_part, parts_of
from wcgverify.search.engines.sampling import sampling_search
from wcgverify.search.instances.hints import hints_of
from wcgverify.search.judging.examiner import Examiner, Found, OutOfBudget
from wcgverify.search.judging.tally import Tally
from wcgverify.search.shrinking.shrinker import shrunk_if_large

ENGINES = ("portfolio", "guided", "sampling", "exhaustive", "hypothesis")

_OPENING = ("sampling", "sampling", "guided", "guided", "exhaustive")
QUICK_SHARDS = 2
"""Those that take less time than starting a worker."""
_ROUND = (
    *["guided"] * 5, "sampling", *["guided"] * 4, "exhaustive", "sampling", *["guided"] * 5,
    "hypothesis",
)  # fmt: skip
_QUICK_SAMPLES, _SAMPLES, _DRAWS = 400, 1_500, 100  # For a shard of at most about a second.
_WORK_LIMITS = (100_000, 100_000), (1_500_000, 10_000), (6_000_000, 0)
"""A guided shard's microseconds, as (first, more for each shard): the least line applies. Short
shards report early; long ones have time to enlarge a candidate."""
_SHARDS_TO_FULL_SIZE = 12


@dataclass(frozen=True)
class Settings:
    claim: Claim
    seed: int
    engine: str
    tightest: bool
    scope: Scope

    def document(self) -> dict[str, Any]:
        claim = self.claim
        texts = {key: text for key, text in claim_document(claim).items() if key != "id"}
        return {
            "claim": texts,
            "seed": str(self.seed),
            "engine": self.engine,
            "tightest": self.tightest,
            "scope": self.scope.document(claim),
        }


class Shard(NamedTuple):
    number: int
    engine: str
    part: Part | None = None


class Done(NamedTuple):
    tally: Tally
    is_whole: bool
    """False if the budget cut the shard short."""


def plan(settings: Settings) -> Iterator[Shard]:
    """Endless, but for the exhaustive engine."""
    is_portfolio = settings.engine == "portfolio"
    engines = chain(_OPENING, cycle(_ROUND)) if is_portfolio else cycle([settings.engine])
    parts = parts_of(settings.claim, settings.scope)
    for number, engine in zip(count(), engines):
        if engine != "exhaustive":
            yield Shard(number, engine)
        elif part := next(parts, None):
            yield Shard(number, engine, part)
        elif is_portfolio:
            yield Shard(number, "guided")
        else:
            return


def run_shard(settings: Settings, shard: Shard, cases: float, seconds: float) -> Done:
    """With a smaller budget, a shard does the beginning of what it does with a larger one."""
    claim, deadline = settings.claim, time.monotonic() + seconds
    examiner = Examiner(
        claim, cases=cases, deadline=deadline, tightest=settings.tightest, shrunk=shrunk_if_large
    )
    tally, is_whole = examiner.tally, True
    try:
        _search(settings, shard, examiner)
    except Found as found:
        tally.find, tally.found_by = case_document(claim, found.case), shard.engine
    except OutOfBudget:
        is_whole = False
    tally.by_engine = {shard.engine: tally.cases}
    return Done(tally, is_whole)


def _search(settings: Settings, shard: Shard, examiner: Examiner) -> None:
    """Early shards are short and modest, since most false claims fail in a small game."""
    claim, number, seed = settings.claim, shard.number, f"{settings.seed} {shard.number}"
    if shard.part:
        for case in cases_in_part(claim, settings.scope, shard.part):
            examiner.examine(case)
    elif shard.engine == "sampling":
        samples = _QUICK_SAMPLES if number < QUICK_SHARDS else _SAMPLES
        sampling_search(
            examiner, Random(seed), ceil(samples / hints_of(claim).effort), wild=number > 0
        )
    elif shard.engine == "hypothesis":
        from wcgverify.search.engines.strategies import drawn_instances

        for instance in drawn_instances(claim, Random(seed), _DRAWS):
            examiner.examine_instance(instance)
    else:
        from wcgverify.search.engines.guided.engine import MODEST, guided_search

        work = min(first + more * number for first, more in _WORK_LIMITS)
        guided_search(examiner, Random(seed), work, min(1, MODEST + number / _SHARDS_TO_FULL_SIZE))
