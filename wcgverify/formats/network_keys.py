"""The keys that make a game file a network game."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from wcgverify.formats.documents import mapping, sequence
from wcgverify.formats.files import same_name
from wcgverify.formats.names import look_up, numbered, read_name
from wcgverify.model.errors import InputError, quote
from wcgverify.model.game import Game, Profile, Strategy
from wcgverify.model.lone_paths import LonePaths
from wcgverify.model.long_work import counting
from wcgverify.model.network import Arc, Network


def with_network(game: Game, document: Mapping[str, Any], places: Sequence[str]) -> Game:
    """`game` has its resources and players already; `places` name the players in messages."""
    listed = sequence(document.get("free_arcs", ()), "free_arcs")
    free = (read_name(name, "free_arcs") for name in listed)
    game = replace(game, free_arcs=(*game.free_arcs, *free))
    nodes: dict[str, int] = {}
    arcs = _arcs(game, mapping(document["arcs"], "arcs"), nodes)
    barred = sequence(document.get("no_through", ()), "no_through")
    no_through = frozenset(look_up(node, nodes, "no_through", "node") for node in barred)
    trips = tuple(
        (
            look_up(player["source"], nodes, f"{place}, source", "node"),
            look_up(player["target"], nodes, f"{place}, target", "node"),
        )
        for player, place in zip(document["players"], places, strict=True)
    )
    network = Network(tuple(nodes), arcs, no_through, trips)
    game = replace(game, network=network)
    return replace(game, start=_lone_paths(game, network, places))


def _arcs(game: Game, table: Mapping[str, Any], nodes: dict[str, int]) -> tuple[Arc, ...]:
    links = numbered(game.links, "free_arcs")
    names = numbered((read_name(name, "arcs") for name in table), "arcs")
    arcs = []
    for name, value in zip(names, table.values(), strict=True):
        place = f"arc {quote(name)}"
        if name not in links:
            raise InputError(
                f"{place}: unknown resource; give it a latency in `resources`, "
                "or list it in `free_arcs`"
            )
        if len(sequence(value, place)) != 2:
            raise InputError(f"{place}: expected [tail, head], found {len(value)} nodes")
        tail, head = (nodes.setdefault(same_name(read_name(x, place)), len(nodes)) for x in value)
        arcs.append(Arc(links[name], tail, head))
    for name in links:
        if name not in names:
            raise InputError(f"arcs: {quote(name)} is missing; it needs a tail and a head")
    return tuple(arcs)


def _lone_paths(game: Game, network: Network, places: Sequence[str]) -> Profile:
    """Each player's best path when it is alone in the network."""
    lone, paths, refusals = LonePaths(game, network), {}, {}
    trips = network.trips
    by_source = sorted(range(len(trips)), key=trips.__getitem__)
    counted = counting("finding the players' first paths", by_source)
    for source, players in groupby(counted, lambda player: trips[player][0]):
        distances = lone.leave_from(source)
        for player in players:
            target = trips[player][1]
            if network.latency(distances.get(target, 0)):
                paths[player] = lone.path(target, game.integers.weights[player])
                continue
            ends = f"from {quote(network.nodes[source])} to {quote(network.nodes[target])}"
            refusals[player] = (
                f"the trip {ends} is free throughout: it can be made without using any resource"
                if target in distances
                else f"no path leads {ends}"
            )
    if refusals:
        raise InputError(f"{places[min(refusals)]}: {refusals[min(refusals)]}")
    return tuple(paths[player] for player in range(len(trips)))


def require_path(network: Network, player: int, strategy: Strategy, place: str) -> None:
    source, target = network.trips[player]
    nodes = [source]
    for step, link in enumerate(strategy, start=1):
        arc = network.arc_of[link]
        if arc.tail != nodes[-1]:
            here = quote(network.nodes[nodes[-1]])
            raise InputError(f"{place}: not a path: its arc number {step} does not leave {here}")
        nodes.append(arc.head)
    if nodes[-1] != target:
        raise InputError(f"{place}: the path does not end at {quote(network.nodes[target])}")
    if len(set(nodes)) < len(nodes):
        raise InputError(f"{place}: the path visits a node twice")
    for node in network.no_through.intersection(nodes[1:-1]):
        raise InputError(f"{place}: no path may pass through {quote(network.nodes[node])}")


def network_keys(game: Game, network: Network) -> dict[str, object]:
    nodes = network.nodes
    keys: dict[str, object] = {
        "arcs": {game.links[link]: [nodes[tail], nodes[head]] for link, tail, head in network.arcs}
    }
    if game.free_arcs:
        keys["free_arcs"] = list(game.free_arcs)
    if network.no_through:
        keys["no_through"] = [nodes[node] for node in sorted(network.no_through)]
    return keys
