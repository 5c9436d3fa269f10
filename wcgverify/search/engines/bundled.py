"""The example games and the stored witnesses: what broke one claim often breaks another."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from pathlib import Path
from random import Random

from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.cases import cases_in
from wcgverify.claims.claim import Claim
from wcgverify.formats.bundled import COUNTEREXAMPLES, EXAMPLES
from wcgverify.formats.documents import read_document
from wcgverify.formats.evidence import judge_file
from wcgverify.formats.game_file import read_game
from wcgverify.formats.witness_file import case_from
from wcgverify.model.errors import InputError
from wcgverify.search.engines.sampling import with_drawn_values
from wcgverify.search.instances.hints import hints_of
from wcgverify.search.instances.instance import Instance, instance_of, scope_cases_of

_CASES_PER_GAME = 40
_MOST_LISTED_PROFILES = 1_000
_EPSILON = mpq(1, 100)


def bundled_cases(claim: Claim, stored: Path | None = None) -> Iterator[Case]:
    """`stored` is the witness that a catalogue names for this very claim."""
    with suppress(InputError):
        judged = judge_file(stored) if stored else None
        if (
            judged
            and judged.judgement
            and judged.judgement.kind == "witness"
            and judged.is_about(claim)
        ):
            yield case_from(judged.document, claim.declared)
    yield from example_cases(claim)
    for is_game, instance in _witnesses():
        if is_game == claim.has_game:
            yield from _affordable(claim, scope_cases_of(claim, instance))


def example_cases(claim: Claim) -> Iterator[Case]:
    for setting in _examples() if claim.has_game else ():
        yield from _affordable(claim, cases_in(claim, setting, _EPSILON))


def _affordable(claim: Claim, cases: Iterator[Case]) -> Iterator[Case]:
    """The first cases of a game; or none, if the claim would go through too many profiles."""
    lists_profiles, random = hints_of(claim).lists_profiles, Random(0)
    for case in islice(cases, _CASES_PER_GAME):
        if lists_profiles and (case.game.profile_count or 0) > _MOST_LISTED_PROFILES:
            return
        yield with_drawn_values(claim, case, random)


@cache
def _examples() -> list[Setting]:
    games = (read_game(path, lambda _: None) for path in sorted(EXAMPLES.glob("*.json")))
    return [Setting(game.rescaled()) for game in games]


@cache
def _witnesses() -> list[tuple[bool, Instance]]:
    """One that is damaged is left out here. `reproduce` reports it."""
    found = []
    for path in sorted(COUNTEREXAMPLES.glob("*.json")):
        with suppress(InputError, LookupError, TypeError, AttributeError):
            case = case_from(read_document(path))
            found.append((case.setting is not None, instance_of(case)))
    return list(dict.fromkeys(found))
