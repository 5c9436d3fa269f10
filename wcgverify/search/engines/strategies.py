"""Hypothesis strategies for games, profiles and multisets, and the engine that draws from them."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from random import Random

from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from wcgverify.claims.claim import Claim
from wcgverify.claims.edges import fitted
from wcgverify.claims.variables import Variable
from wcgverify.model.game import MAX_DEGREE, Game, Profile
from wcgverify.model.numbers import rational
from wcgverify.model.psi import Multiset
from wcgverify.model.rationals import complexity
from wcgverify.search.instances.hints import hints_of
from wcgverify.search.instances.instance import (
    ONE,
    ZERO,
    GameInstance,
    Instance,
    Latency,
    MultisetInstance,
    Player,
)
from wcgverify.search.instances.values import Value

_STEPS = 5_040  # 7!, so that many steps are simple fractions.
_DECADES_BELOW_ONE = 2
_LEADING = (*map(mpq, range(1, 10)), mpq(4, 3), mpq(3, 2), mpq(5, 2))
_BYTES_PER_INSTANCE = 2_000


def _require(name: str, value: object, least: int, most: int | None = None) -> None:
    if type(value) is not int or value < least or (most is not None and value > most):
        limits = f"at least {least}" if most is None else f"from {least} to {most}"
        raise InvalidArgument(f"{name}={value!r}, but it must be a whole number, {limits}")


def _bound(name: str, value: object, least: mpq) -> mpq:
    number = rational(value, name)
    if number < least:
        raise InvalidArgument(f"{name}={value!r}, but it must be at least {least}")
    return number


def _rationals(low: mpq, high: mpq) -> st.SearchStrategy[mpq]:
    """Half are plain numbers of every magnitude, and half evenly spread. They shrink to `low`."""
    distances = {ZERO, high - low}
    for power in range(-_DECADES_BELOW_ONE, len(str((high - low) // 1))):
        distances.update(digit * mpq(10) ** power for digit in _LEADING)
    values = [low + distance for distance in distances if low + distance <= high]
    plain = st.sampled_from(sorted(values, key=lambda x: (x != low, complexity(x))))
    return plain | st.integers(0, _STEPS).map(lambda step: low + (high - low) * step / _STEPS)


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
    terms = st.lists(
        st.tuples(st.integers(0, max_degree), positive), min_size=1, max_size=max_degree + 1
    )
    latencies = st.lists(terms.map(_latency), min_size=1, max_size=max_resources)
    lists = st.lists(st.integers(0, 2**max_resources - 2), min_size=1, max_size=max_strategies)
    players = st.lists(st.tuples(weights, lists), min_size=min_players, max_size=max_players)
    return st.builds(_game, latencies, players, st.just(symmetric))


def _latency(terms: list[tuple[int, mpq]]) -> Latency:
    coefficients = dict(terms)
    return tuple(coefficients.get(k, ZERO) for k in range(max(coefficients) + 1))


def _game(latencies: list[Latency], drawn: list[tuple[mpq, list[int]]], symmetric: bool) -> Game:
    """A strategy is drawn as a number, whose bits say which resources it has."""
    resources, players = range(len(latencies)), []
    for weight, numbers in drawn:
        masks = [1 + n % (2 ** len(resources) - 1) for n in (drawn[0][1] if symmetric else numbers)]
        player = Player.of(weight, ([e for e in resources if m >> e & 1] for m in masks), ())
        players.append(player._replace(start=player.options[0]))
    return GameInstance(tuple(latencies), tuple(players)).game()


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


def instances(claim: Claim) -> st.SearchStrategy[Instance]:
    plain = sorted(variable for variable in claim.declared if not variable.is_of_a_game)
    values = st.tuples(*(_values(claim, variable) for variable in plain))
    return st.builds(lambda x, drawn: x._replace(values=drawn), _of_the_scope(claim), values)


def _values(claim: Claim, variable: Variable) -> st.SearchStrategy[Value]:
    if variable.kind == "multiset":
        return multisets().map(partial(Value.of, variable))
    numbers = _rationals(ZERO, mpq(100))
    if variable.domain == "reals":
        numbers |= numbers.map(lambda x: -x)
    return numbers.map(lambda x: Value.of(variable, fitted(claim, variable, x)))


def _of_the_scope(claim: Claim) -> st.SearchStrategy[Instance]:
    if claim.over == "numbers":
        return st.just(MultisetInstance())
    if claim.over == "multiset":
        elements = multisets().map(lambda multiset: multiset.elements)
        numbers = _rationals(ZERO, mpq(10))
        return st.builds(MultisetInstance, elements, elements, st.integers(1, 8), numbers)
    most = 3 if hints_of(claim).enumerates else 6
    sized = partial(games, max_players=most, max_degree=6, max_weight=100, max_coefficient=1000)
    any_game = sized() | sized(symmetric=True)
    starts = st.tuples(*[st.integers(0, 5)] * most)
    ends = [starts] if claim.over == "pair" else []
    return st.builds(_started, any_game, starts, st.integers(1, 99), *ends)


def _started(
    game: Game, starts: tuple[int, ...], percent: int, ends: tuple[int, ...] = ()
) -> Instance:
    players = (
        Player.of(weight, options, *(options[n % len(options)] for n in choices))
        for weight, options, *choices in zip(
            game.weights, game.strategies, starts, ends or starts, strict=False
        )
    )
    return GameInstance(game.latencies, tuple(players), mpq(percent, 100))


def drawn_instances(claim: Claim, random: Random, count: int) -> Iterator[Instance]:
    """Hypothesis is fed seeded bytes: its own generator depends on which modules are loaded."""
    drawn: list[Instance] = []

    @settings(database=None, deadline=None)
    @given(instances(claim))
    def collect(instance: Instance) -> None:
        drawn.append(instance)

    for _ in range(count):
        collect.hypothesis.fuzz_one_input(random.randbytes(_BYTES_PER_INSTANCE))  # type: ignore[attr-defined]
        yield from islice(drawn, 1)
        drawn.clear()
