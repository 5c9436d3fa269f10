"""Games under Conditions 1 and 2, read from evidence."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from wcgverify.kernel.document import (
    Malformed,
    read_format,
    read_list,
    read_number,
    read_numbers,
    read_object,
    read_table,
    read_text,
    read_whole,
    require,
    show,
    spend,
)

MAX_DEGREE = 100

Strategy = tuple[int, ...]
Profile = tuple[Strategy, ...]


@dataclass(frozen=True)
class Network:
    arcs: dict[int, tuple[str, str]]
    leaving: dict[str, list[int]]
    no_through: frozenset[str]

    def distances(self, source: str, length: Callable[[int], int]) -> dict[str, int]:
        """Dijkstra's algorithm."""
        spend(len(self.arcs))
        settled: dict[str, int] = {}
        queue = [(0, source)]
        while queue:
            distance, node = heapq.heappop(queue)
            if node in settled:
                continue
            settled[node] = distance
            if node == source or node not in self.no_through:
                for arc in self.leaving.get(node, ()):
                    if self.arcs[arc][1] not in settled:
                        heapq.heappush(queue, (distance + length(arc), self.arcs[arc][1]))
        return settled

    def is_path(self, path: Strategy, source: str, target: str) -> bool:
        nodes = [source, *(self.arcs[arc][1] for arc in path)]
        return (
            [self.arcs[arc][0] for arc in path] == nodes[:-1]
            and nodes[-1] == target
            and len(set(nodes)) == len(nodes)
            and self.no_through.isdisjoint(nodes[1:-1])
        )


@dataclass(frozen=True)
class Player:
    name: str
    weight: Fraction
    strategies: tuple[Strategy, ...] = ()
    source: str = ""
    target: str = ""


@dataclass(frozen=True, eq=False)
class Game:
    """Resources and free links are numbered together. A free link has no coefficients."""

    numbers: dict[str, int]
    latencies: tuple[tuple[Fraction, ...], ...]
    players: tuple[Player, ...]
    network: Network | None
    d: int
    W: Fraction

    @property
    def rho(self) -> Fraction:
        return 2 * self.W * (self.d + 1) / (2 * self.W + self.d + 1)

    def read_player(self, value: object, place: str) -> int:
        name = read_text(value, place)
        for u, player in enumerate(self.players):
            if player.name == name:
                return u
        raise Malformed(place, f"no player is named {show(name)}")

    def read_resource(self, value: object, place: str) -> int:
        name = read_text(value, place)
        if name not in self.numbers:
            raise Malformed(place, f"no resource is named {show(name)}")
        require(self.latencies[self.numbers[name]], f"{place} is a free link, and no resource")
        return self.numbers[name]

    def read_strategy(self, value: object, place: str, u: int) -> Strategy:
        player, used = self.players[u], _read_names(value, place, self.numbers)
        if self.network:
            allowed = self.network.is_path(used, player.source, player.target)
        else:
            used = tuple(sorted(used))
            allowed = used in player.strategies
        require(allowed, f"{place} is not a strategy of {show(player.name)}")
        return used

    def read_profile(self, value: object, place: str) -> Profile:
        entries = read_list(value, place, len(self.players))
        return tuple(self.read_strategy(s, f"{place}[{u}]", u) for u, s in enumerate(entries))


def read_game(value: object) -> Game:
    optional = ("format", "degree", "max_weight", "start", "arcs", "free_arcs", "no_through")
    keys = read_object(value, "game", ("resources", "players"), optional)
    read_format(keys.get("format", "wcg-game/1"), "game.format", ["game"])
    resources = read_table(keys["resources"], "game.resources")
    free = _read_texts(keys.get("free_arcs", []), "game.free_arcs")
    numbers = {name: e for e, name in enumerate([*resources, *free])}
    if len(numbers) != len(resources) + len(free):
        raise Malformed("game.free_arcs", "a free arc is repeated, or is a resource")
    network = _read_network(keys, numbers)
    players = tuple(
        _read_player(entry, u, numbers, network)
        for u, entry in enumerate(read_list(keys["players"], "game.players"))
    )
    if len({player.name for player in players}) != len(players):
        raise Malformed("game.players", "two players have the same name")
    latencies = [_read_latency(c, f"game.resources[{show(e)}]") for e, c in resources.items()]
    require(players and latencies, "a game needs a player and a resource")
    degree = max(1, *(len(latency) - 1 for latency in latencies))
    heaviest = max(player.weight for player in players)
    d = read_whole(keys.get("degree", degree), "game.degree")
    W = read_number(keys.get("max_weight", heaviest), "game.max_weight")
    if max(d, degree) > MAX_DEGREE:
        raise Malformed("game", f"the degree is above the limit of {MAX_DEGREE}")
    require(all(1 <= p.weight <= W for p in players), "a weight outside [1, W] breaks Condition 1")
    require(degree <= d, "the declared degree is too small, which breaks Condition 2")
    game = Game(numbers, (*latencies, *[()] * len(free)), players, network, d, W)
    if network:
        _check_routes(game, network)
    for player in players:
        paid = all(any(game.latencies[e] for e in s) for s in player.strategies)
        require(paid, f"{show(player.name)} has a strategy that is empty or free throughout")
    if "start" in keys:
        game.read_profile(keys["start"], "game.start")
    return game


def _read_texts(value: object, place: str) -> list[str]:
    return [read_text(entry, place) for entry in read_list(value, place)]


def _read_names(value: object, place: str, numbers: dict[str, int]) -> Strategy:
    names = _read_texts(value, place)
    for name in names:
        if name not in numbers:
            raise Malformed(place, f"no resource is named {show(name)}")
    if len(set(names)) != len(names):
        raise Malformed(place, "a resource is repeated")
    return tuple(numbers[name] for name in names)


def _read_latency(value: object, place: str) -> tuple[Fraction, ...]:
    a = read_numbers(value, place)
    require(all(x >= 0 for x in a), f"{place} has a negative coefficient (Condition 2)")
    return a[: max((k + 1 for k, coefficient in enumerate(a) if coefficient), default=0)]


def _read_network(keys: dict[str, object], numbers: dict[str, int]) -> Network | None:
    if "arcs" not in keys:
        if "free_arcs" in keys or "no_through" in keys:
            raise Malformed("game", "free_arcs and no_through need arcs")
        return None
    arcs: dict[int, tuple[str, str]] = {}
    leaving: dict[str, list[int]] = {}
    for name, ends in read_object(keys["arcs"], "game.arcs", numbers).items():
        place = f"game.arcs[{show(name)}]"
        tail, head = _read_texts(read_list(ends, place, 2), place)
        arcs[numbers[name]] = tail, head
        leaving.setdefault(tail, []).append(numbers[name])
    closed = _read_texts(keys.get("no_through", []), "game.no_through")
    return Network(arcs, leaving, frozenset(closed))


def _read_player(value: object, u: int, numbers: dict[str, int], network: Network | None) -> Player:
    place, choices = f"game.players[{u}]", ("source", "target") if network else ("strategies",)
    keys = read_object(value, place, ("weight", *choices), ("name",))
    name = read_text(keys.get("name", f"p{u + 1}"), f"{place}.name")
    weight = read_number(keys["weight"], f"{place}.weight")
    if network:
        return Player(name, weight, (), *(read_text(keys[k], f"{place}.{k}") for k in choices))
    strategies = [
        tuple(sorted(_read_names(entry, f"{place}.strategies[{i}]", numbers)))
        for i, entry in enumerate(read_list(keys["strategies"], f"{place}.strategies"))
    ]
    require(strategies, f"{place} has no strategy")
    return Player(name, weight, tuple(dict.fromkeys(strategies)))


def _check_routes(game: Game, network: Network) -> None:
    paid_arcs = {
        source: network.distances(source, lambda arc: bool(game.latencies[arc]))
        for source in {player.source for player in game.players}
    }
    for player in game.players:
        fewest = paid_arcs[player.source].get(player.target)
        require(fewest, f"{show(player.name)} has no path, or one that is free throughout")
