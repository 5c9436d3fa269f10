"""Algorithm 1 on Anaheim against one exact Dijkstra per player per step, both to the end.

WCGVERIFY_TNTP=FOLDER python -m benchmarks.network_speed
"""

import time
from heapq import heappop, heappush

from gmpy2 import mpq

from benchmarks.roads import road_game
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.dynamics.run import run_algorithm
from wcgverify.model.congestion import congestion_of
from wcgverify.model.game import Game, Strategy

EPSILON = mpq(1, 100)


def plain_algorithm_1(game: Game, rule: Rule) -> list[Move]:
    """In integers too, and each search stops at its target. It only lacks the shared trees."""
    network = game.network
    assert network
    outgoing: list[list[tuple[int, int, int]]] = [[] for _ in network.nodes]
    for position, (link, tail, head) in enumerate(network.arcs):
        outgoing[tail].append((position, link, head))
    profile, moves = list(game.start), []

    def best_response(player: int) -> tuple[int, Strategy]:
        (source, target), own = network.trips[player], set(profile[player])
        weight, settled = game.integers.weights[player], set()
        heap: list[tuple[int, int, tuple[int, ...], int]] = [(0, 0, (), source)]
        while True:
            price, hops, path, node = heappop(heap)
            if node == target:
                return price, tuple(network.arcs[position].link for position in path)
            if node in settled or (node in network.no_through and node != source):
                continue
            settled.add(node)
            for position, link, head in outgoing[node]:
                if head not in settled:
                    arc = links[link]
                    latency = arc.latency if link in own else arc.latency_with(weight)
                    heappush(heap, (price + latency, hops + 1, (*path, position), head))

    while True:
        links = congestion_of(game, tuple(profile), hatted=True)
        greatest, chosen = 0, None
        for player, weight in enumerate(game.integers.weights):
            price, path = best_response(player)
            gain = rule.gain(weight, sum(links[link].latency for link in profile[player]), price)
            if gain > greatest:
                greatest, chosen = gain, Move(player, path)
        if chosen is None:
            return moves
        profile[chosen.player] = chosen.strategy
        moves.append(chosen)


def main() -> None:
    for name in "Braess", "SiouxFalls", "friedrichshain-center", "Anaheim":
        game = road_game(name)
        for algorithm in (1, 2) if game else ():
            run = run_algorithm(game, Rule.of(game, algorithm, EPSILON))
            print(
                f"{name}, Algorithm {algorithm}: {len(run.moves)} steps in {run.seconds:.2f} s, "
                f"factor {float(run.factor):.3f}, guarantee {float(run.rule.guarantee):.3f}"
            )
    if game:
        rule, began = Rule.of(game, 1, EPSILON), time.process_time()
        moves = list(run_algorithm(game, rule).moves)
        middle = time.process_time()
        if plain_algorithm_1(game, rule) != moves:
            raise SystemExit("Anaheim: the moves differ")
        fast, plain = (middle - began) / len(moves), (time.process_time() - middle) / len(moves)
        print(
            f"Anaheim, {len(moves)} equal moves: {fast * 1000:.0f} ms a step against "
            f"{plain * 1000:.0f} ms, {plain / fast:.1f} times faster"
        )


if __name__ == "__main__":
    main()
