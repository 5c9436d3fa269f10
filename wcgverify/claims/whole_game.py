"""The words that range over all profiles: exact in a small game, and bounded in a large one."""

from collections.abc import Callable
from itertools import product
from math import factorial

from gmpy2 import mpq

from wcgverify.claims.case import Reading
from wcgverify.claims.reals import Undefined, Unknown
from wcgverify.model.errors import TooLarge
from wcgverify.model.game import Game
from wcgverify.model.numbers import Bounds, horner
from wcgverify.model.state import State

_ENUMERATE_FIRST = 20_000
"""Past this many profiles a bound is tried first, since it usually settles the matter."""
_MOST_LISTED = 100_000
"""For a sum over `profiles`. The kernel lists as many."""


def all_profiles(reading: Reading) -> list[State]:
    game = reading.case.game
    if game.profile_count is None or game.profile_count > _MOST_LISTED:
        raise Unknown
    assert reading.case.setting
    states = reading.case.setting.states
    if not states:
        states += (State(game, profile) for profile in product(*game.strategies))
    return states


def over_all_profiles(name: str) -> Callable[[Reading], mpq | Bounds]:
    def value(reading: Reading) -> mpq | Bounds:
        case = reading.case
        assert case.setting
        count = case.game.profile_count
        if name == "profiles" and count is not None:
            return mpq(count)
        states = [state for state in (*case.setting.visited, case.S, case.T) if state]
        is_large = count is None or count > _ENUMERATE_FIRST
        if is_large and reading.allow_bounds and states and name in _BOUNDS:
            return _BOUNDS[name](case.game, states)
        try:
            found = getattr(case.setting.landscape, name)
        except TooLarge:
            raise Unknown from None
        if found is None:
            raise Undefined(f"{name} is undefined in a game without an equilibrium")
        return mpq(found)

    return value


def worst_steps(algorithm: int) -> Callable[[Reading], mpq]:
    def value(reading: Reading) -> mpq:
        case = reading.case
        assert case.setting and case.eps is not None
        try:
            return mpq(case.setting.landscape.worst_steps(algorithm, case.eps))
        except TooLarge:
            raise Unknown from None

    return value


def _cost_ceiling(game: Game) -> mpq:
    """The heaviest player on every resource, and everybody else there too."""
    load = sum(game.weights, mpq(0))
    return max(game.weights) * sum(horner(latency, load) for latency in game.latencies)


def _total_floor(game: Game) -> mpq:
    """With weights ≥ 1, a player adds at least a_min·w to C and to Φ̂, and half of that to Φ."""
    return game.a_min * sum(game.weights)


_BOUNDS: dict[str, Callable[[Game, list[State]], Bounds]] = {
    "c_max": lambda game, states: Bounds(
        max(state.plain.max_cost for state in states), _cost_ceiling(game)
    ),
    "hc_max": lambda game, states: Bounds(
        max(state.hatted.max_cost for state in states),
        factorial(game.degree) * _cost_ceiling(game),
    ),
    "phi_min": lambda game, states: Bounds(
        _total_floor(game) / 2, min(state.plain.potential for state in states)
    ),
    "hphi_min": lambda game, states: Bounds(
        _total_floor(game), min(state.hatted.potential for state in states)
    ),
    "optimum": lambda game, states: Bounds(
        _total_floor(game), min(state.plain.total for state in states)
    ),
    "best_factor": lambda game, states: Bounds(mpq(1), min(state.plain.factor for state in states)),
}
