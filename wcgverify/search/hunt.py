"""A hunt: search for a case that breaks a claim, shrink it, and account for what was searched."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import Literal, NamedTuple

from gmpy2 import mpq

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Comparison, Outcome, judge, simplified
from wcgverify.claims.reals import Undefined
from wcgverify.formats.shell import claim_arguments, hunt_command
from wcgverify.formats.witness_file import Witness, case_from
from wcgverify.model.errors import InputError, quote, suggestion
from wcgverify.search.campaign.campaign import Campaign
from wcgverify.search.campaign.checkpoint import set_aside_if_other
from wcgverify.search.campaign.cluster import Cluster
from wcgverify.search.campaign.pools import Processes, ThisProcess
from wcgverify.search.campaign.shards import ENGINES, QUICK_SHARDS, Settings
from wcgverify.search.engines.exhaustive import Scope
from wcgverify.search.judging.judgement import slack_of
from wcgverify.search.judging.tally import Tally
from wcgverify.search.shrinking.shrinker import Shrinker
from wcgverify.search.shrinking.smallest import Smallest

DEFAULT_SECONDS = 60

Status = Literal["refuted", "not-refuted", "hypotheses-unmet", "undecided", "undefined"]

_SECONDS_TO_SHRINK, _SECONDS_TO_TIDY = 4, 1
"""For a witness, and for any other case that is shown, even if the search has used up the time."""
_MOST_OVERTIME = 1 / 2
"""As a share of the time that was asked for."""
_ROOM_IF_TIGHT, _ROOM_IF_LOOSE = mpq(1, 10_000), mpq(1, 100)
"""The share of its ratio that the closest case may give up for a simpler game."""


class _Enough(Exception):
    """The caller has ended the search."""


class Closest(NamedTuple):
    case: Case
    comparison: Comparison


class Undefinedness(NamedTuple):
    case: Case
    reason: str


@dataclass(frozen=True)
class HuntResult:
    claim: Claim
    seed: int
    engine: str
    witness: Witness | None
    """Accepted by the kernel, and shrunk."""
    tally: Tally
    undefined: Undefinedness | None
    closest: Closest | None
    """Only if `tightest` was asked for and there is no witness."""
    scope: Scope
    is_complete: bool
    """Whether the exhaustive engine went through its whole scope."""
    was_interrupted: bool
    resumed_cases: int
    seconds: float

    @property
    def status(self) -> Status:
        if self.witness:
            return "refuted"
        if self.undefined:
            return "undefined"
        tally = self.tally
        if tally.met or (tally.cases and tally.is_met_in_bundled):
            return "not-refuted"
        is_unmet = not tally.undecided and (tally.cases > 0 or self.is_complete)
        return "hypotheses-unmet" if is_unmet else "undecided"


def hunt(
    claim: Claim,
    *,
    seconds: float | None = None,
    cases: int | None = None,
    seed: int = 0,
    workers: int = 1,
    engine: str = "portfolio",
    tightest: bool = False,
    scope: Scope | None = None,
    with_bundled: bool = True,
    stored: Path | None = None,
    shrinks: bool = True,
    checkpoint: Path | None = None,
    replaces_other_hunt: bool = False,
    scheduler: str | None = None,
    arguments: Sequence[str] | None = None,
    on_progress: Callable[[Tally], object] = lambda _: None,
    on_find: Callable[[Witness], object] = lambda _: None,
    until: Callable[[Tally], bool] = lambda _: False,
) -> HuntResult:
    """Search until `seconds` or `cases` run out; with neither, for a minute.

    With `cases` alone, a seed gives the same result for any number of workers. `arguments` name
    the claim and the scope in the witness's command. `on_find` hears of a find before it is shrunk.
    A `checkpoint` that holds anything else is an error, or with `replaces_other_hunt` moved aside.
    `until` may end the search early. So does Ctrl-C, and the result says so.
    """
    began = time.monotonic()
    settings = Settings(claim, seed, engine, tightest, scope or Scope(), with_bundled, stored)
    _require_sense(settings, seconds, cases, workers)
    seconds = seconds or (inf if cases else DEFAULT_SECONDS)
    deadline, overtime = began + seconds, seconds * _MOST_OVERTIME

    def witness_of(case: Case, tally: Tally) -> Witness:
        command = _command(settings, arguments, tally)
        return Witness(claim, case, {"method": f"{tally.found_by} search", "command": command})

    def report(tally: Tally) -> None:
        if tally.find is not None:
            on_find(witness_of(case_from(tally.find, claim.declared), tally))
        on_progress(tally)
        if until(tally):
            raise _Enough

    if checkpoint and replaces_other_hunt:
        set_aside_if_other(checkpoint, settings)
    campaign = Campaign(settings, cases or inf, deadline, checkpoint, report)
    was_interrupted = not finishes(lambda: _search(campaign, workers, scheduler))
    tally, witness = campaign.tally, None
    # The kernel cannot be stopped. If it took all the overtime, a smaller case would cost as much.
    is_too_late = time.monotonic() > deadline + max(overtime, _SECONDS_TO_TIDY)
    if tally.find is not None and (is_too_late or not shrinks):
        witness = witness_of(case_from(tally.find, claim.declared), tally)
    elif tally.find is not None:
        shrink_by = max(deadline, time.monotonic() + min(_SECONDS_TO_SHRINK, overtime))
        smallest = Smallest(claim, case_from(tally.find, claim.declared), shrink_by)
        was_interrupted = was_interrupted or not finishes(lambda: smallest.run(seed))
        witness = witness_of(smallest.case, tally)
    to_tidy = inf if seconds == inf else min(_SECONDS_TO_TIDY, overtime / 2)
    return HuntResult(
        claim=claim,
        seed=seed,
        engine=engine,
        witness=witness,
        tally=tally,
        undefined=_undefined(claim, tally, time.monotonic() + to_tidy),
        closest=None if witness else _closest(claim, tally, time.monotonic() + to_tidy),
        scope=settings.scope,
        is_complete=campaign.is_complete and not witness,
        was_interrupted=was_interrupted,
        resumed_cases=campaign.resumed_cases,
        seconds=time.monotonic() - began,
    )


def _require_sense(
    settings: Settings, seconds: float | None, cases: int | None, workers: int
) -> None:
    if settings.engine not in ENGINES:
        hint = suggestion(settings.engine, ENGINES) or f"; choose from {', '.join(ENGINES)}"
        raise InputError(f"engine: there is no {quote(settings.engine)}{hint}")
    if settings.engine == "structural" and not settings.claim.has_game:
        raise InputError(
            f"engine: structural builds games, and the scope {settings.claim.over} has none"
        )
    require_positive(seconds=seconds, cases=cases, workers=workers)
    settings.scope.require_fits(settings.claim)


def require_positive(**budgets: float | None) -> None:
    for name, value in budgets.items():
        if value is not None and not value > 0:
            raise InputError(f"{name}: expected a positive number, found {value}")


def finishes(work: Callable[[], None]) -> bool:
    """False if Ctrl-C ended it."""
    try:
        work()
    except KeyboardInterrupt:
        return False
    except _Enough:
        pass
    return True


def _search(campaign: Campaign, workers: int, scheduler: str | None) -> None:
    if scheduler is not None:
        campaign.run(Cluster(scheduler))
    elif workers == 1:
        campaign.run(ThisProcess())
    else:
        campaign.run(ThisProcess(), QUICK_SHARDS)
        campaign.run(Processes(workers))


def _command(settings: Settings, arguments: Sequence[str] | None, tally: Tally) -> str:
    arguments = arguments or claim_arguments(settings.claim)
    engine = [] if settings.engine == "portfolio" else ["--engine", settings.engine]
    engine += [] if settings.with_bundled else ["--without-bundled"]
    budget = ["--cases", str(tally.cases)] if tally.found_in_turn else ["--seconds", "inf"]
    return hunt_command([*arguments, *engine, "--seed", str(settings.seed), *budget])


def _undefined(claim: Claim, tally: Tally, deadline: float) -> Undefinedness | None:
    if tally.first_undefined is None:
        return None
    shrinker = Shrinker(
        claim,
        case_from(tally.first_undefined, claim.declared),
        lambda _, outcome: outcome is None,
        deadline,
    )
    case = shrinker.run().history[-1]
    try:
        judge(claim, case)
    except Undefined as error:
        return Undefinedness(case, str(error))
    raise AssertionError("shrinking keeps the claim undefined")


def _closest(claim: Claim, tally: Tally, deadline: float) -> Closest | None:
    if tally.closest is None:
        return None
    least = mpq(tally.closest_slack)
    room = _ROOM_IF_TIGHT + _ROOM_IF_LOOSE * min(2 * least, mpq(1))
    most = least and least + abs(1 - least) * room

    def is_as_close(_: Case, outcome: Outcome | None) -> bool:
        slack = slack_of(outcome) if outcome and outcome.status == "holds" else None
        return slack is not None and slack <= most

    closest = case_from(tally.closest, claim.declared)
    case = Shrinker(claim, closest, is_as_close, deadline).run().history[-1]
    telling = judge(claim, case).telling
    assert telling
    return Closest(case, simplified(telling, case))
