"""Everything that `analyze` says about a game."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from gmpy2 import mpq

from wcgverify.analysis.longest_run import LongestRun, StepBound, longest_run
from wcgverify.claims.case import Setting
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.reals import Enclosure, Real
from wcgverify.formats.game_file import move_document, profile_document
from wcgverify.landscape.landscape import Deviation, Landscape
from wcgverify.model.errors import TooLarge
from wcgverify.model.game import Game
from wcgverify.model.numbers import exact_text

MAX_LISTED_EQUILIBRIA = 100_000

_Part = TypeVar("_Part")


@dataclass(frozen=True)
class Analysis:
    """A costly part is None if it was skipped or is past its limit: `not_computed` says why."""

    landscape: Landscape
    epsilon: mpq
    rescaled: bool
    """Whether the runs are those of the rescaled game, as a weight is below 1."""
    improvement_cycle: list[Deviation] | None
    potential_cycle: list[Deviation] | None
    runs: list[LongestRun] | None
    not_computed: dict[str, str]

    @property
    def breaks_a_claim(self) -> bool:
        bounds = (bound for run in self.runs or () for bound in run.bounds)
        return any(bound.status == "violated" and not bound.is_known_erratum for bound in bounds)


def analyze_game(
    game: Game,
    epsilon: mpq,
    catalogue: Catalogue,
    *,
    quick: bool = False,
    on_part: Callable[[str], object] = lambda _: None,
) -> Analysis:
    """Raises `TooLarge` at once if not even the equilibria are within reach.

    `on_part` hears of each costly part as it is begun.
    """
    setting = Setting(game)
    landscape = setting.landscape
    _ = landscape.best_factor, landscape.optimum
    rescaled = min(game.weights) < 1
    if rescaled:
        setting = Setting(game.rescaled())
    not_computed = {}

    def attempt(key: str, compute: Callable[[], _Part]) -> _Part | None:
        if quick:
            not_computed[key] = "--quick skips cycles and longest runs"
            return None
        on_part(key.replace("_", " "))
        try:
            return compute()
        except TooLarge as error:
            not_computed[key] = str(error)
            return None

    return Analysis(
        landscape,
        epsilon,
        rescaled,
        attempt("improvement_cycle", lambda: landscape.improvement_cycle),
        attempt("best_potential_factor", lambda: landscape.potential_cycle),
        attempt(
            "worst_steps", lambda: [longest_run(setting, n, epsilon, catalogue) for n in (1, 2)]
        ),
        not_computed,
    )


def analysis_document(analysis: Analysis) -> dict[str, Any]:
    landscape, game = analysis.landscape, analysis.landscape.game
    listed = islice(landscape.equilibrium_profiles(), MAX_LISTED_EQUILIBRIA)
    has_factor = analysis.potential_cycle is not None
    return {
        "players": list(game.players),
        "profiles": landscape.profiles,
        "equilibria": landscape.equilibria,
        "best_factor": _number(landscape.best_factor),
        "optimum": _number(landscape.optimum),
        "price_of_anarchy": _number(landscape.price_of_anarchy),
        "price_of_stability": _number(landscape.price_of_stability),
        "best_potential_factor": _number(landscape.best_potential_factor if has_factor else None),
        "best_profile": profile_document(game, landscape.best_profile),
        "optimal_profile": profile_document(game, landscape.optimal_profile),
        "equilibrium_profiles": [profile_document(game, profile) for profile in listed],
        "improvement_cycle": _cycle(game, analysis.improvement_cycle),
        "potential_cycle": _cycle(game, analysis.potential_cycle),
        "epsilon": _number(analysis.epsilon),
        "rescaled": analysis.rescaled,
        "worst_steps": analysis.runs
        and {str(run.algorithm): _run(game, run) for run in analysis.runs},
        "not_computed": analysis.not_computed,
    }


def _number(value: Real | None) -> object:
    if isinstance(value, Enclosure):
        return {"lower": exact_text(value.lower), "upper": exact_text(value.upper)}
    return None if value is None else exact_text(value)


def _cycle(game: Game, cycle: list[Deviation] | None) -> object:
    return cycle and [
        {
            "profile": profile_document(game, step.profile),
            **move_document(game, step.player, step.strategy),
            "cost_before": exact_text(step.cost_before),
            "cost_after": exact_text(step.cost_after),
        }
        for step in cycle
    ]


def _run(game: Game, run: LongestRun) -> dict[str, object]:
    return {
        "steps": len(run.moves),
        "start": profile_document(game, run.start),
        "moves": [move_document(game, *move) for move in run.moves],
        "claims": {bound.entry.claim.id: _bound(bound) for bound in run.bounds},
    }


def _bound(bound: StepBound) -> dict[str, object]:
    return {
        "status": bound.status,
        "bound": _number(bound.bound),
        "known_erratum": bound.is_known_erratum,
    }
