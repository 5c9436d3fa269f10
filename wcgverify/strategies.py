"""Hypothesis strategies for games, profiles and multisets, for use in your own tests."""

from fractions import Fraction
from functools import partial

from hypothesis.strategies import SearchStrategy

from wcgverify.api.game import CongestionGame, named_profile, unwrap, wrap
from wcgverify.model.numbers import to_fraction
from wcgverify.search.engines import strategies as _models

__all__ = ["games", "multisets", "profiles"]


def games(
    *,
    min_players: int = 1,
    max_players: int = 4,
    max_resources: int = 4,
    max_strategies: int = 3,
    max_degree: int = 3,
    max_weight: object = 10,
    symmetric: bool = False,
) -> SearchStrategy[CongestionGame]:
    """Games under Conditions 1 and 2, with rational weights and coefficients."""
    return _models.games(
        min_players=min_players,
        max_players=max_players,
        max_resources=max_resources,
        max_strategies=max_strategies,
        max_degree=max_degree,
        max_weight=max_weight,
        symmetric=symmetric,
    ).map(wrap)


def profiles(game: CongestionGame) -> SearchStrategy[tuple[tuple[str, ...], ...]]:
    """One strategy for each player of a game with listed strategies."""
    model = unwrap(game)
    return _models.profiles(model).map(partial(named_profile, model))


def multisets(
    *, min_size: int = 0, max_size: int = 6, min_value: object = 0, max_value: object = 10
) -> SearchStrategy[tuple[Fraction, ...]]:
    """Sorted tuples of rationals."""
    drawn = _models.multisets(
        min_size=min_size, max_size=max_size, min_value=min_value, max_value=max_value
    )
    return drawn.map(lambda multiset: tuple(map(to_fraction, multiset.elements)))
