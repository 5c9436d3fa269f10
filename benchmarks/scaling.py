"""The audit, crowded games, road networks and `reproduce`, each as a ratio of this one run.

WCGVERIFY_TNTP=FOLDER python -m benchmarks.scaling [PART ...]
"""

import os
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from gmpy2 import mpq
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from benchmarks.commands import game_file, measure
from benchmarks.explicit_speed import EPSILON, exact, fastest
from benchmarks.random_games import crowded_game
from benchmarks.roads import road_game, write_city
from wcgverify.dynamics.algorithms import best_response_dynamic
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.formats.road_game import read_road_game
from wcgverify.model.game import Game
from wcgverify.search.campaign.pools import available_cores

CITY_STEPS = 100


def audits(folder: Path) -> None:
    small, large = game_file(folder, 1_000), game_file(folder, 10_000)
    for algorithm in 1, 2:
        solved = min(measure("solve", small, "--algorithm", algorithm).cpu for _ in range(3))
        audited = measure("audit", small, "--algorithm", algorithm)
        print(
            f"audit, 1,000 players, Algorithm {algorithm}: {audited.cpu:.1f} s, "
            f"{audited.cpu / solved:.1f} times solve ({solved:.2f} s)"
        )
    tenfold = measure("audit", large)
    print(
        f"audit, 10,000 players: {tenfold.cpu:.0f} s, {tenfold.cpu / audited.cpu:.1f} times as "
        f"long; {tenfold.megabytes:.0f} MB, {tenfold.megabytes / audited.megabytes:.1f} times"
    )


def float_parallel_links(game: Game) -> tuple[list[Move], float]:
    """Algorithm 2 in NumPy float64, written for parallel links alone."""
    coefficients = np.array([list(map(float, row)) for row in game.latencies]).T[::-1, :, None]
    weights = np.array(list(map(float, game.weights)))
    rho, epsilon, everyone = float(game.rho), float(EPSILON), np.arange(len(weights))
    began, choice, moves = time.process_time(), np.zeros(len(weights), dtype=int), []
    while True:
        loads = np.bincount(choice, weights, len(game.resources))
        x = loads[:, None] + weights
        x[choice, everyone] = loads[choice]
        latencies = np.zeros_like(x)
        for column in coefficients:
            latencies *= x
            latencies += column
        now, best = weights * latencies[choice, everyone], weights * latencies.min(axis=0)
        gains = np.where((1 - epsilon) * now > rho * best, now - rho * best, 0.0)
        mover = int(gains.argmax())
        if gains[mover] <= 0:
            return moves, time.process_time() - began
        choice[mover] = latencies[:, mover].argmin()
        moves.append(Move(mover, (int(choice[mover]),)))


def crowds(_: Path) -> None:
    for players in 1_000, 4_000, 16_000:
        game, repeats = crowded_game(players), 3 if players <= 4_000 else 1
        float_moves, float_time = fastest(lambda g=game: float_parallel_links(g), repeats)
        moves, seconds = fastest(lambda g=game: exact(g, 2), repeats)
        print(
            f"{players:,} players on six links, {len(moves):,} "
            f"{'equal' if moves == float_moves else 'DIFFERENT'} moves: exact {seconds:.2f} s, "
            f"{seconds / float_time:.2f} times NumPy ({float_time:.2f} s)"
        )


def float_trees(game: Game) -> float:
    """The seconds that SciPy takes for a tree from every origin, in the empty network."""
    network = game.network
    origins = sorted({source for source, _ in network.trips})
    # As planners do, an origin that cannot be passed leaves from a node of its own.
    twins = {node: len(network.nodes) + n for n, node in enumerate(network.no_through)}
    links, tails, heads = zip(*network.arcs, strict=True)
    lengths = [float(game.coefficient_sum([link])) for link in links]
    size = len(network.nodes) + len(twins)
    graph = csr_array((lengths, ([twins.get(x, x) for x in tails], heads)), (size, size))
    times = []
    for _ in range(15):
        began = time.process_time()
        dijkstra(graph, indices=[twins.get(x, x) for x in origins])
        times.append(time.process_time() - began)
    return float(np.median(times))


def network_steps(name: str, game: Game, most: int | None) -> None:
    """Of Algorithm 1. The first step, which sets everything up, is timed apart."""
    began = time.process_time()
    moves = best_response_dynamic(game, Rule.of(game, 1, mpq(1, 100)), game.start)
    next(moves)
    second = time.process_time()
    steps = len(list(islice(moves, most)))
    each, trees = (time.process_time() - second) / steps, float_trees(game)
    print(
        f"{name}, {len(game.players):,} players: first step {second - began:.2f} s, then "
        f"{steps} of {each * 1000:.1f} ms, {each / trees:.1f} times SciPy ({trees * 1000:.1f} ms)"
    )


def networks(folder: Path) -> None:
    if anaheim := road_game("Anaheim"):
        network_steps("Anaheim", anaheim, None)
    path, began = write_city(folder), time.process_time()
    city = read_road_game(path, None, lambda _: None)
    print(f"A city of 400 zones is read in {time.process_time() - began:.1f} s")
    network_steps("The city", city, CITY_STEPS)


def reproduction(_: Path) -> None:
    alone, together = measure("reproduce", "--workers", 1), measure("reproduce")
    print(
        f"reproduce: {alone.seconds:.0f} s on one core, and {together.seconds:.0f} s on "
        f"{available_cores()} (wall clock); CPU {alone.cpu:.0f} s and {together.cpu:.0f} s"
    )


# Commands come first: a process starts with its parent's peak memory on its account.
PARTS: dict[str, Callable[[Path], None]] = {
    part.__name__: part for part in (audits, reproduction, crowds, networks)
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - PARTS.keys():
        raise SystemExit(f"unknown part {min(unknown)}; choose from {', '.join(PARTS)}")
    with tempfile.TemporaryDirectory() as scratch:
        for chosen in sys.argv[1:] or PARTS:
            PARTS[chosen](Path(scratch))
