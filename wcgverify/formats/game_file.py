"""The format `wcg-game/1`. Every game that users give us is checked here."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from gmpy2 import mpq

from wcgverify.formats.documents import mapping, read_document, record, require_format, sequence
from wcgverify.formats.latency import read_latency
from wcgverify.formats.names import numbered, read_name, read_strategy
from wcgverify.formats.network_keys import network_keys, require_path, with_network
from wcgverify.model.errors import InputError, TooLarge, quote
from wcgverify.model.game import MAX_DEGREE, Game, Profile, Strategy
from wcgverify.model.numbers import brief, exact_text, log10, rational, whole

FORMAT = "wcg-game/1"
MAX_DIGITS_OF_A_POWER = 40_000
"""Of a weight to the power d. Costs are as long, and a few characters can ask for millions."""

Notify = Callable[[str], object]
"""Told of what a reader changed or left out."""

_OPTIONAL = ("format", "degree", "max_weight", "start", "arcs")
_NETWORK_ONLY = ("free_arcs", "no_through")


def read_game(path: Path, notify: Notify) -> Game:
    document = read_document(path)
    try:
        game = game_from(document, notify)
        _require_short_powers(game)
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
    return game


def _require_short_powers(game: Game) -> None:
    weights = dict(zip(game.weights, (f"player {quote(x)}" for x in game.players), strict=True))
    weights.setdefault(game.max_weight, "max_weight")
    for weight, place in weights.items():
        if game.degree * log10(mpq(weight.numerator * weight.denominator)) > MAX_DIGITS_OF_A_POWER:
            raise TooLarge(
                f"{place}: the weight {brief(weight)} to the power d = {game.degree} is past "
                f"the limit of {MAX_DIGITS_OF_A_POWER:,} digits"
            )


def game_from(value: object, notify: Notify = lambda _: None) -> Game:
    require_format(mapping(value, "game"), FORMAT)
    if "claim" in mapping(value, "game"):
        raise InputError("this is a catalogue of claims, not a game; pass it with --claims")
    is_network = "arcs" in mapping(value, "game")
    optional = _OPTIONAL + _NETWORK_ONLY if is_network else _OPTIONAL
    document = record(value, "game", ("resources", "players"), optional)
    resources = mapping(document["resources"], "resources")
    entries = sequence(document["players"], "players")
    for key, found in ("resources", resources), ("players", entries):
        if not found:
            raise InputError(f"{key}: a game needs at least one")
    names = tuple(read_name(name, "resources") for name in resources)
    numbered(names, "resources")
    latencies = {
        name: read_latency(latency, f"resource {quote(name)}")
        for name, latency in zip(names, resources.values(), strict=True)
    }
    if not any(latencies.values()):
        raise InputError("resources: every latency is zero, so every strategy is free throughout")
    players = tuple(_player_name(entry, n, is_network) for n, entry in enumerate(entries, start=1))
    numbered(players, "players")
    places = [f"player {quote(name)}" for name in players]
    game = Game(
        resources=tuple(name for name in names if latencies[name]),
        latencies=tuple(filter(None, latencies.values())),
        free_arcs=tuple(name for name in names if not latencies[name]),
        players=players,
        weights=tuple(map(_weight, entries, places)),
        strategies=(),
        start=(),
    )
    game = _with_declared_bounds(game, document)
    if is_network:
        game = with_network(game, document, places)
    else:
        links = numbered(game.links, "resources")
        strategies = tuple(
            _strategies(entry["strategies"], links, len(game.resources), place, notify)
            for entry, place in zip(entries, places, strict=True)
        )
        game = replace(game, strategies=strategies, start=tuple(s[0] for s in strategies))
    if "start" in document:
        game = replace(game, start=read_profile(document["start"], game, "start"))
    return game


def _player_name(entry: object, number: int, is_network: bool) -> str:
    place = f"player {number}"
    found = mapping(entry, place)
    name = read_name(found.get("name", f"p{number}"), f"{place}, name")
    if "name" in found:
        place = f"player {quote(name)}"
    if not is_network and "source" in found:
        raise InputError(f"{place}: a `source` needs a network, but the game has no `arcs`")
    choices = ("source", "target") if is_network else ("strategies",)
    record(found, place, ("weight", *choices), ("name",))
    return name


def _weight(entry: Mapping[str, Any], place: str) -> mpq:
    weight = rational(entry["weight"], f"{place}, weight")
    if weight <= 0:
        raise InputError(f"{place}, weight: must be positive, found {brief(weight)}")
    return weight


def _strategies(
    value: object, links: Mapping[str, int], first_free: int, place: str, notify: Notify
) -> tuple[Strategy, ...]:
    listed = sequence(value, f"{place}, strategies")
    if not listed:
        raise InputError(f"{place}, strategies: the list is empty; a player needs a strategy")
    distinct: dict[frozenset[int], Strategy] = {}
    for number, entry in enumerate(listed, start=1):
        strategy = read_strategy(entry, links, f"{place}, strategy {number}")
        if min(strategy) >= first_free:
            raise InputError(
                f"{place}, strategy {number}: it is free throughout, which leaves ratios of costs "
                "undefined; it needs a resource whose latency is not zero"
            )
        distinct.setdefault(frozenset(strategy), strategy)
    if len(distinct) < len(listed):
        notify("A strategy that a player lists twice counts once.")
    return tuple(distinct.values())


def _with_declared_bounds(game: Game, document: Mapping[str, Any]) -> Game:
    degree = max_weight = None
    if "degree" in document:
        degree = whole(document["degree"], "degree", least=1, most=MAX_DEGREE)
        for name, latency in zip(game.resources, game.latencies, strict=True):
            if len(latency) - 1 > degree:
                raise InputError(
                    f"degree: {degree} is too small: "
                    f"resource {quote(name)} has degree {len(latency) - 1}"
                )
    if "max_weight" in document:
        max_weight = rational(document["max_weight"], "max_weight")
        if max_weight < game.max_weight:
            name = game.players[game.weights.index(game.max_weight)]
            raise InputError(
                f"max_weight: {brief(max_weight)} is too small: "
                f"player {quote(name)} has weight {brief(game.max_weight)}"
            )
    return replace(game, declared_degree=degree, declared_max_weight=max_weight)


def read_profile(value: object, game: Game, place: str) -> Profile:
    listed = sequence(value, place)
    if len(listed) != len(game.players):
        raise InputError(
            f"{place}: not a profile: it needs one strategy for each of the "
            f"{len(game.players)} players, found {len(listed)}"
        )
    links = numbered(game.links, "resources")
    return tuple(
        read_choice(entry, game, player, links, place) for player, entry in enumerate(listed)
    )


def read_choice(
    value: object, game: Game, player: int, links: Mapping[str, int], place: str
) -> Strategy:
    """One of the player's own strategies."""
    place = f"{place}, player {quote(game.players[player])}"
    strategy = read_strategy(value, links, place)
    if game.network:
        require_path(game.network, player, strategy, place)
        return strategy
    for option in game.strategies[player]:
        if set(option) == set(strategy):
            return option
    shown = ", ".join(map(quote, game.link_names(strategy)[:10]))
    raise InputError(f"{place}: [{shown}] is not one of its strategies")


def move_document(game: Game, player: int, strategy: Strategy) -> dict[str, object]:
    return {"player": game.players[player], "strategy": game.link_names(strategy)}


def profile_document(game: Game, profile: Profile) -> list[list[str]]:
    return [game.link_names(strategy) for strategy in profile]


def has_own_start(game: Game) -> bool:
    """Whether it starts somewhere else than a file without `start` would."""
    return game.start != game_from(game_document(game)).start


def game_document(game: Game, *, with_start: bool = False) -> dict[str, Any]:
    document: dict[str, Any] = {"format": FORMAT}
    if game.declared_degree is not None:
        document["degree"] = game.declared_degree
    if game.declared_max_weight is not None:
        document["max_weight"] = exact_text(game.declared_max_weight)
    document["resources"] = {
        name: list(map(exact_text, latency))
        for name, latency in zip(game.resources, game.latencies, strict=True)
    }
    if game.network:
        document |= network_keys(game, game.network)
    else:
        document["resources"] |= {name: ["0"] for name in game.free_arcs}
    document["players"] = [_player_document(game, player) for player in range(len(game.players))]
    if with_start:
        document["start"] = profile_document(game, game.start)
    return document


def _player_document(game: Game, player: int) -> dict[str, object]:
    document: dict[str, object] = {
        "name": game.players[player],
        "weight": exact_text(game.weights[player]),
    }
    if game.network:
        source, target = (game.network.nodes[node] for node in game.network.trips[player])
        return document | {"source": source, "target": target}
    return document | {"strategies": profile_document(game, game.strategies[player])}
