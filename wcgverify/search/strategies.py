"""Hypothesis strategies for games, profiles and multisets, and the engine that draws from them."""

from collections.abc import Iterator
from itertools import islice
from random import Random

from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from wcgverify.claims.claim import Claim
from wcgverify.model.game import MAX_DEGREE, Game, Profile
from wcgverify.model.numbers import rational
from wcgverify.model.psi import Multiset
from wcgverify.search.hints import hints_of
from wcgverify.search.sketch import ONE, ZERO, GameSketch, MultisetSketch, Player, Sketch

_LARGEST_DENOMINATOR = 12
_BYTES_PER_SKETCH = 2_000


def _require(name: str, value: object, least: int, most: int | None = None) -> None:
    if type(value) is not int or value < least or (most is not None and value > most):
        limits = f"at least {least}" if most is None else f"from {least} to {most}"
        raise InvalidArgument(f"{name}={value!r}, but it must be a whole number, {limits}")


def _bound(name: str, value: object, least: mpq) -> mpq:
    number = rational(value, name)
    if number < least:
        raise InvalidArgument(f"{name}={value!r}, but it must be at least {least}")
    return number


@st.composite
def _rationals(draw: st.DrawFn, low: mpq, high: mpq) -> mpq:
    """They shrink towards `low`, and towards whole steps from it."""
    below = draw(st.integers(1, _LARGEST_DENOMINATOR))
    steps = draw(st.integers(0, -int((low - high) * below // 1)))
    return min(low + mpq(steps, below), high)


def games(
    *,
    min_players: int = 1,
    max_players: int = 4,
    max_resources: int = 4,
    max_strategies: int = 3,
    max_degree: int = 3,
    max_weight: object = 10,
    max_coefficient: object = 10,
    symmetric: bool = False,
) -> st.SearchStrategy[Game]:
    """Games under Conditions 1 and 2. With `symmetric`, all players have the same strategies."""
    _require("min_players", min_players, 1)
    _require("max_players", max_players, min_players)
    _require("max_resources", max_resources, 1)
    _require("max_strategies", max_strategies, 1)
    _require("max_degree", max_degree, 0, MAX_DEGREE)
    weights = _rationals(ONE, _bound("max_weight", max_weight, ONE))
    largest = _bound("max_coefficient", max_coefficient, ONE)
    positive = _rationals(ZERO, largest).map(lambda a: a or ONE)
    lower_terms = st.lists(st.just(ZERO) | positive, max_size=max_degree)
    latencies = st.builds(lambda lower, top: (*lower, top), lower_terms, positive)

    @st.composite
    def game(draw: st.DrawFn) -> Game:
        rows = draw(st.lists(latencies, min_size=1, max_size=max_resources))
        resources = range(len(rows))
        subsets = st.integers(1, 2 ** len(rows) - 1).map(
            lambda bits: [e for e in resources if bits >> e & 1]
        )
        lists = st.lists(subsets, min_size=1, max_size=max_strategies)
        options = st.just(draw(lists)) if symmetric else lists
        pairs = st.lists(st.tuples(weights, options), min_size=min_players, max_size=max_players)
        players = [Player.of(weight, listed, ()) for weight, listed in draw(pairs)]
        started = tuple(player._replace(start=player.options[0]) for player in players)
        return GameSketch(tuple(rows), started).game()

    return game()


def profiles(game: Game) -> st.SearchStrategy[Profile]:
    """One strategy for each player of a game with listed strategies."""
    if game.network:
        raise InvalidArgument("game is a network, but profiles() needs listed strategies")
    return st.tuples(*map(st.sampled_from, game.strategies))


def multisets(
    *, min_size: int = 0, max_size: int = 6, min_value: object = 0, max_value: object = 10
) -> st.SearchStrategy[Multiset]:
    """Multisets of rationals from `min_value` to `max_value`."""
    _require("min_size", min_size, 0)
    _require("max_size", max_size, min_size)
    low = _bound("min_value", min_value, ZERO)
    elements = _rationals(low, _bound("max_value", max_value, low))
    lists = st.lists(elements, min_size=min_size, max_size=max_size)
    return lists.map(lambda drawn: Multiset(tuple(sorted(drawn))))


def sketches(claim: Claim) -> st.SearchStrategy[Sketch]:
    if claim.over == "multiset":
        elements = multisets().map(lambda multiset: multiset.elements)
        numbers = _rationals(ZERO, mpq(10))
        return st.builds(MultisetSketch, elements, elements, st.integers(1, 8), numbers)
    sizes = {"max_players": 3} if hints_of(claim).enumerates else {"max_players": 5}
    any_game = st.one_of([games(**sizes, max_degree=4, symmetric=flag) for flag in (False, True)])

    @st.composite
    def sketch(draw: st.DrawFn) -> Sketch:
        game = draw(any_game)
        players = tuple(map(Player, game.weights, game.strategies, draw(profiles(game))))
        return GameSketch(game.latencies, players, mpq(draw(st.integers(1, 99)), 100))

    return sketch()


def drawn_sketches(claim: Claim, random: Random, count: int) -> Iterator[Sketch]:
    """Hypothesis is fed seeded bytes: its own generator depends on which modules are loaded."""
    drawn: list[Sketch] = []

    @settings(database=None, deadline=None)
    @given(sketches(claim))
    def collect(sketch: Sketch) -> None:
        drawn.append(sketch)

    for _ in range(count):
        collect.hypothesis.fuzz_one_input(random.randbytes(_BYTES_PER_SKETCH))  # type: ignore[attr-defined]
        yield from islice(drawn, 1)
        drawn.clear()
