import random

import networkx
import pytest

from benchmarks.roads import road_file
from tests.support import run_of
from wcgverify.checker.audit import audit_run
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.game_file import game_from, profile_document
from wcgverify.formats.road_game import read_road_game
from wcgverify.formats.trace_file import trace_document
from wcgverify.kernel import recheck


def network_and_its_paths(seed):
    """With parallel arcs, cycles, free arcs, a node that cannot be passed, and many ties."""
    draw = random.Random(seed)
    ends = [(n, n + 1) for n in range(4)] + [draw.sample(range(5), 2) for _ in range(9)]
    draw.shuffle(ends)
    arcs = {f"a{n}": [f"n{tail}", f"n{head}"] for n, (tail, head) in enumerate(ends)}
    arcs |= {"z1": ["n0", "zone"], "z2": ["zone", "n4"], "out": ["n4", "sink"]}
    free = [name for name in arcs if name != "out" and draw.random() < 0.15]
    latencies = ["x", "x", "1", "2", "x^2", "3x^2 + 1/2", "x^3"]
    resources = {name: draw.choice(latencies) for name in sorted(arcs) if name not in free}
    graph = networkx.MultiDiGraph()
    graph.add_edges_from((tail, head, name) for name, (tail, head) in arcs.items())
    order, on_network, on_paths = list(arcs), [], []
    for _ in range(5):
        source, weight = draw.choice(["n0", "n0", "n1", "zone"]), draw.choice([1, 1, 2, "3/2"])
        paths = [
            [name for _, _, name in path]
            for path in networkx.all_simple_edge_paths(graph, source, "sink")
            if all(head != "zone" for _, head, _ in path)
        ]
        paths.sort(key=lambda path: (len(path), [order.index(name) for name in path]))
        on_network.append({"weight": weight, "source": source, "target": "sink"})
        listed = [[name for name in path if name not in free] for path in paths]
        on_paths.append({"weight": weight, "strategies": listed})
    keys = {"arcs": arcs, "free_arcs": free, "no_through": ["zone"]}
    network = game_from({"resources": resources, "players": on_network, **keys})
    start = [
        [x for x in path if x not in free] for path in profile_document(network, network.start)
    ]
    return network, game_from({"resources": resources, "players": on_paths, "start": start})


@pytest.mark.parametrize("algorithm", [1, 2])
def test_networks_agree_with_their_explicit_paths(algorithm):
    steps = 0
    for seed in range(200):
        on_network, on_paths = (run_of(game, algorithm) for game in network_and_its_paths(seed))
        count = len(on_network.game.resources)
        assert [
            (step.player, {link for link in step.strategy if link < count}, *step[2:])
            for step in on_network.steps
        ] == [(step.player, set(step.strategy), *step[2:]) for step in on_paths.steps]
        assert on_network.factor == on_paths.factor
        assert recheck(trace_document(on_network)).accepted
        steps += len(on_network.moves)
    assert steps > 30


@pytest.mark.parametrize("algorithm", [1, 2])
def test_a_network_audit_never_contradicts_the_exact_one(algorithm):
    catalogue = load_catalogue()
    for seed in range(6):
        bounded, exact = (
            audit_run(run_of(game, algorithm), catalogue).tallies
            for game in network_and_its_paths(seed)
        )
        for name, tally in bounded.items():
            if "symmetric" not in tally.entry.claim.words and exact[name].status != "undecided":
                assert tally.status in (exact[name].status, "undecided"), name


def test_each_player_starts_on_its_own_best_path_when_alone():
    players = [{"weight": weight, "source": "s", "target": "t"} for weight in (1, 2, 3)]
    arcs = {"flat": ["s", "t"], "steep": ["s", "t"]}
    game = game_from({"resources": {"steep": "x", "flat": 2}, "arcs": arcs, "players": players})
    assert profile_document(game, game.start) == [["steep"], ["flat"], ["flat"]]


@pytest.mark.parametrize("algorithm", [1, 2])
@pytest.mark.parametrize("name", ["Braess", "SiouxFalls", "friedrichshain-center", "Anaheim"])
def test_real_networks_end_within_the_guarantee(name, algorithm):
    path = road_file(name) or pytest.skip(f"WCGVERIFY_TNTP names no folder with {name}_net.tntp")
    game = read_road_game(path, None, print)
    run = run_of(game, algorithm, "1/100" if name != "Anaheim" else "1/10")
    assert 1 <= run.factor <= run.rule.guarantee
