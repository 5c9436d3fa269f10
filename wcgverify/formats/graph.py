"""A NetworkX graph as the keys of a game file. NetworkX itself is never imported."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from wcgverify.formats.documents import mapping
from wcgverify.formats.latency import read_polynomial
from wcgverify.formats.names import numbered
from wcgverify.model.errors import InputError, quote


def graph_document(graph: Any, players: Iterable[Mapping[str, object]]) -> dict[str, object]:
    """An edge is named `TAIL->HEAD` unless it has a `name`. One of zero latency is a free arc."""
    if not (hasattr(graph, "is_directed") and graph.is_directed()):
        raise InputError("graph: expected a NetworkX DiGraph or MultiDiGraph; see to_directed()")
    numbered(map(str, graph.nodes), "graph, nodes")
    seen: Counter[str] = Counter()
    names, ends, latencies = [], [], []
    for tail, head, data in graph.edges(data=True):
        pair = f"{tail}->{head}"
        seen[pair] += 1
        name = str(data.get("name", pair if seen[pair] == 1 else f"{pair}#{seen[pair]}"))
        if "latency" not in data:
            raise InputError(f"graph, edge {quote(name)}: it has no attribute 'latency'")
        names.append(name)
        ends.append([str(tail), str(head)])
        latencies.append(read_polynomial(data["latency"], f"graph, edge {quote(name)}"))
    numbered(names, "graph, edges")
    by_name = dict(zip(names, latencies, strict=True))
    return {
        "resources": {name: latency for name, latency in by_name.items() if latency},
        "free_arcs": [name for name, latency in by_name.items() if not latency],
        "arcs": dict(zip(names, ends, strict=True)),
        "players": [
            {
                key: str(value) if key in ("source", "target") else value
                for key, value in mapping(player, "players").items()
            }
            for player in players
        ],
    }
