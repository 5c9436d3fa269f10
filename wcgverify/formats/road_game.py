"""A TNTP network and its trips as a game: one player for each origin-destination pair."""

import re
from pathlib import Path

from gmpy2 import mpq

from wcgverify.formats.game_file import Notify, game_from
from wcgverify.formats.tntp import Link, TntpTable, Trip, links_of, read_table, trips_of
from wcgverify.model.errors import InputError
from wcgverify.model.game import Game
from wcgverify.model.long_work import counting
from wcgverify.model.network import Arc, Network
from wcgverify.model.numbers import brief, decimal_text, rational

_NAMED_PAIRS = 5
_TOTAL = re.compile(r"[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]{1,3})?")


def read_road_game(network_path: Path, trips_path: Path | None, notify: Notify) -> Game:
    table = read_table(network_path)
    links = links_of(table, notify)
    trips_path = trips_path or _trips_beside(network_path)
    demand = read_table(trips_path)
    first_through = table.whole_tag("FIRST THRU NODE") or 0
    nodes = sorted({node for link in links for node in link[:2]})
    no_through = [node for node in nodes if node < first_through]
    _compare_link_count(table, len(links), notify)
    zones = [part.whole_tag("NUMBER OF ZONES") for part in (table, demand)]
    if None not in zones and zones[0] != zones[1]:
        notify(f"The network declares {zones[0]} zones and the trips {zones[1]}: a mismatch?")
    listed = list(trips_of(demand))
    _compare_demand(demand, sum((trip.demand for trip in listed), mpq(0)), notify)
    trips = _costly_trips(listed, links, nodes, no_through, notify)
    if not trips:
        raise InputError(f"{trips_path}: no pair has a trip of positive cost to make")
    unit = min(trip.demand for trip in trips)
    if unit != 1:
        notify(
            f"Units are rescaled exactly so that the lightest demand, {brief(unit)}, weighs 1. "
            "Latencies and cost ratios are unchanged."
        )
    return game_from(_document(links, trips, no_through)).rescaled()


def _trips_beside(network_path: Path) -> Path:
    before, mark, after = network_path.name.rpartition("_net")
    guess = network_path.with_name(f"{before}_trips{after}")
    if not (mark and guess.is_file()):
        raise InputError(f"{network_path}: a TNTP network needs its demand: add --trips FILE")
    return guess


def _compare_link_count(table: TntpTable, found: int, notify: Notify) -> None:
    declared = table.whole_tag("NUMBER OF LINKS")
    if declared is not None and declared != found:
        notify(f"{table.path} declares {declared:,} links but lists {found:,}; those are used.")


def _compare_demand(table: TntpTable, found: mpq, notify: Notify) -> None:
    written = table.tags.get("TOTAL OD FLOW", "").replace(";", " ").split()
    if not (written and _TOTAL.fullmatch(written[0])):
        ends = [text.endswith(";") for _, text in table.rows if ":" in text]
        if len(ends) > 1 and all(ends[:-1]) and not ends[-1]:
            notify(f"{table.path}: the last demand lacks its `;`. Is the file cut short?")
        return
    declared = rational(written[0], f"{table.path}, <TOTAL OD FLOW>")
    if not _is_rounding(written[0], declared, found):
        read, total = decimal_text(found, 12), decimal_text(declared, 12)
        if found < declared:
            notify(
                f"{table.path}: only {read} of the {total} declared units of demand were read. "
                "Is the file cut short?"
            )
        else:
            notify(
                f"{table.path} declares {total} units of demand but lists {read}; those are used."
            )


def _is_rounding(written: str, declared: mpq, found: mpq) -> bool:
    """Whether they differ only past the last digit written, or by the noise of summed floats."""
    mantissa, _, exponent = written.lower().partition("e")
    last_digit = mpq(10) ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
    # 1e+006 stands for 1.00000e+006: a coarse last digit may just have lost its zeros.
    rounding = min(last_digit, max(mpq(1), declared / 1000)) / 2
    return abs(declared - found) <= max(rounding, declared / 10**6)


def _costly_trips(
    trips: list[Trip], links: list[Link], nodes: list[int], no_through: list[int], notify: Notify
) -> list[Trip]:
    """Without those that stay in their zone or can go by free connectors alone."""
    index = {node: position for position, node in enumerate(nodes)}
    network = Network(
        nodes=tuple(map(str, nodes)),
        arcs=tuple(Arc(n, index[link.tail], index[link.head]) for n, link in enumerate(links)),
        no_through=frozenset(index[node] for node in no_through),
        trips=(),
    )
    tolls = [network.length(bool(link.latency)) for link in links]
    origins = {trip.origin for trip in trips} & index.keys()
    trees = {
        origin: network.distances(index[origin], tolls)
        for origin in counting("searching for paths from the origins", origins)
    }
    kept: list[Trip] = []
    left_out: list[Trip] = []
    for trip in trips:
        length = trees.get(trip.origin, {}).get(index.get(trip.destination, -1))
        if trip.origin != trip.destination and length is None:
            raise InputError(
                f"{trip.place}: no path leads from node {trip.origin} to node {trip.destination}"
            )
        (kept if length and network.latency(length) else left_out).append(trip)
    if left_out:
        names = ", ".join(map(_name, left_out[:_NAMED_PAIRS]))
        notify(
            f"Pairs left out because they have no trip of positive cost to make: {len(left_out):,} "
            f"({names}{', …' if len(left_out) > _NAMED_PAIRS else ''})."
        )
    return kept


def _name(trip: Trip) -> str:
    return f"{trip.origin}-{trip.destination}"


def _document(links: list[Link], trips: list[Trip], no_through: list[int]) -> dict[str, object]:
    named = {str(row): link for row, link in enumerate(links, start=1)}
    return {
        "resources": {name: link.latency for name, link in named.items() if link.latency},
        "arcs": {name: link[:2] for name, link in named.items()},
        "free_arcs": [name for name, link in named.items() if not link.latency],
        "no_through": no_through,
        "players": [
            {
                "name": _name(trip),
                "weight": trip.demand,
                "source": trip.origin,
                "target": trip.destination,
            }
            for trip in trips
        ],
    }
