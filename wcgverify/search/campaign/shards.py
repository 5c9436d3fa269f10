"""Shards: the pieces of a hunt. What each does follows from the settings and its number alone."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import chain, count, cycle
from math import ceil, inf
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from wcgverify.claims.claim import Claim
from wcgverify.formats.witness_file import case_document, claim_document
from wcgverify.model.long_work import OutOfTime, time_limit
from wcgverify.search.engines.bundled import bundled_cases
from wcgverify.search.engines.exhaustive import Part, Scope, cases_in_part, parts_of
from wcgverify.search.engines.sampling import sampling_search
from wcgverify.search.instances.hints import hints_of
from wcgverify.search.judging.examiner import Examiner, Found, OutOfBudget
from wcgverify.search.judging.tally import Tally
from wcgverify.search.shrinking.shrinker import shrunk_if_large

ENGINES = ("portfolio", "guided", "structural", "sampling", "exhaustive", "hypothesis")

_OPENING = ("sampling", "sampling", "guided", "guided", "exhaustive")
QUICK_SHARDS = 2
"""Those that take less time than starting a worker."""
_ROUND = (
    *["guided"] * 5, "sampling", *["guided"] * 4, "exhaustive", "sampling", *["guided"] * 5,
    "hypothesis",
)  # fmt: skip
_ROUND_OVER_NUMBERS = (*["sampling", "sampling", "guided"] * 4, "exhaustive", "hypothesis")
"""Without a game, exact cases are cheap, and reach where floats cannot."""
_QUICK_SAMPLES, _SAMPLES, _DRAWS = 400, 1_500, 100  # For a shard of at most about a second.
_WORK_LIMITS = (100_000, 100_000), (1_500_000, 10_000), (6_000_000, 0)
"""A guided shard's microseconds, as (first, more for each shard): the least line applies. Short
shards report early; long ones have time to enlarge a candidate."""
_SHARDS_TO_FULL_SIZE = 12
_SHARE_FOR_BUNDLED = 1 / 2  # Of the time at most, so that a costly claim is searched too.
_OF_EQUILIBRIA = frozenset({"factor", "hfactor", "best_cost", "hbest_cost", "switch"})


@dataclass(frozen=True)
class Settings:
    claim: Claim
    seed: int
    engine: str
    tightest: bool
    scope: Scope
    with_bundled: bool = True
    stored: Path | None = None
    """The claim's own witness, if its catalogue names one."""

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
    turn: int
    """Its number if there were no structural shards between the others."""
    part: Part | None = None


class Done(NamedTuple):
    tally: Tally
    is_whole: bool
    """False if the budget cut the shard short."""


def plan(settings: Settings) -> Iterator[Shard]:
    """Endless, but for the exhaustive engine."""
    is_portfolio, numbers = settings.engine == "portfolio", count()
    each_round = _ROUND_OVER_NUMBERS if settings.claim.over == "numbers" else _ROUND
    engines = chain(_OPENING, cycle(each_round)) if is_portfolio else cycle([settings.engine])
    parts = parts_of(settings.claim, settings.scope)
    for turn, engine in enumerate(engines):
        if is_portfolio and engine == "guided" and is_flat(settings.claim):
            yield Shard(next(numbers), "structural", turn)
        if engine != "exhaustive":
            yield Shard(next(numbers), engine, turn)
        elif part := next(parts, None):
            yield Shard(next(numbers), engine, turn, part)
        elif is_portfolio:
            yield Shard(next(numbers), "guided", turn)
        else:
            return


@lru_cache(maxsize=64)
def is_flat(claim: Claim) -> bool:
    """Whether its margin rests on a structure, which the structural engine can choose."""
    words = claim.words
    reads_equilibria = claim.family in ("profile", "pair") and words & _OF_EQUILIBRIA
    if not (hints_of(claim).enumerates or "steps" in words or reads_equilibria):
        return False
    from wcgverify.search.engines.structural.engine import can_follow

    return can_follow(claim)


def run_shard(settings: Settings, shard: Shard, cases: float, seconds: float) -> Done:
    """With a smaller budget, a shard does the beginning of what it does with a larger one."""
    claim, began = settings.claim, time.monotonic()
    deadline = began + seconds

    def examined(
        engine: str, cases: float, deadline: float, search: Callable[[Examiner], None]
    ) -> Done:
        examiner = Examiner(
            claim,
            cases=cases,
            deadline=deadline,
            tightest=settings.tightest,
            shrunk=shrunk_if_large,
        )
        tally, is_whole = examiner.tally, True
        try:
            with time_limit(deadline):
                search(examiner)
        except Found as found:
            tally.find, tally.found_by = case_document(claim, found.case), engine
        except (OutOfBudget, OutOfTime):
            is_whole = False
        tally.by_engine, tally.reached = {engine: tally.cases}, {engine: dict(tally.largest)}
        return Done(tally, is_whole)

    known = Tally()
    if shard.number == 0 and settings.engine == "portfolio" and settings.with_bundled:
        bundled_until = began + seconds * _SHARE_FOR_BUNDLED
        known = examined("bundled", inf, bundled_until, partial(_try_bundled, settings)).tally
    if known.find is not None:
        found = Tally(cases=1, judged=1, met=1, by_engine={"bundled": 1})
        return Done(found.joined(known.uncounted()), is_whole=True)
    tally, is_whole = examined(shard.engine, cases, deadline, partial(_search, settings, shard))
    return Done(tally.joined(known.uncounted()), is_whole)


def _try_bundled(settings: Settings, examiner: Examiner) -> None:
    for case in bundled_cases(settings.claim, settings.stored):
        examiner.examine(case)


def _search(settings: Settings, shard: Shard, examiner: Examiner) -> None:
    """Early shards are short and modest, since most false claims fail in a small game."""
    claim, number, seed = settings.claim, shard.turn, f"{settings.seed} {shard.turn}"
    work = min(first + more * number for first, more in _WORK_LIMITS)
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
    elif shard.engine == "structural":
        from wcgverify.search.engines.structural.engine import structural_search

        structural_search(examiner, Random(seed), work, min(1, number / _SHARDS_TO_FULL_SIZE))
    else:
        from wcgverify.search.engines.guided.engine import MODEST, guided_search

        guided_search(examiner, Random(seed), work, min(1, MODEST + number / _SHARDS_TO_FULL_SIZE))
