"""Exact dynamics on listed strategies against NumPy in float64, as ratios of one run.

python -m benchmarks.explicit_speed
"""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from benchmarks.random_games import LONGEST_STRATEGY, STRATEGIES, random_game
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.dynamics.run import run_algorithm
from wcgverify.model.game import Game

EPSILON = mpq(1, 100)


def float_algorithm_2(game: Game) -> tuple[list[Move], float]:
    """Vectorised, with all costs recomputed at each step. Building its arrays is not timed."""
    count, padding = len(game.players), len(game.resources)
    table = np.full((count, STRATEGIES, LONGEST_STRATEGY), padding)
    for player, options in enumerate(game.strategies):
        for index in range(STRATEGIES):
            option = options[min(index, len(options) - 1)]
            table[player, index, : len(option)] = option
    rows = [[float(a) for a in latency] for latency in game.latencies]
    by_degree = np.array([*rows, [0.0] * len(rows[0])]).T
    coefficients = [np.ascontiguousarray(column[table]) for column in by_degree]
    weights = np.array([float(weight) for weight in game.weights])
    rho, epsilon, everyone = float(game.rho), float(EPSILON), np.arange(count)

    began = time.process_time()
    choice = np.zeros(count, dtype=int)
    added = weights[:, None, None] * ~(table[..., None] == table[:, None, None, 0]).any(axis=3)
    moves = []
    while True:
        used = table[everyone, choice]
        loads = np.bincount(used.ravel(), np.repeat(weights, LONGEST_STRATEGY), padding + 1)
        x = loads[table] + added
        latencies = coefficients[-1].copy()
        for column in coefficients[-2::-1]:
            latencies *= x
            latencies += column
        costs = weights[:, None] * (latencies @ np.ones(LONGEST_STRATEGY))
        response = costs.argmin(axis=1)
        now, best = costs[everyone, choice], costs[everyone, response]
        gains = np.where((1 - epsilon) * now > rho * best, now - rho * best, 0.0)
        mover = int(gains.argmax())
        if gains[mover] <= 0:
            return moves, time.process_time() - began
        choice[mover] = response[mover]
        added[mover] = weights[mover] * ~np.isin(table[mover], table[mover, choice[mover]])
        moves.append(Move(mover, game.strategies[mover][choice[mover]]))


def exact(game: Game, algorithm: int) -> tuple[list[Move], float]:
    """On a fresh copy of the game, so that clearing denominators is timed too."""
    began = time.process_time()
    run = run_algorithm(replace(game), Rule.of(game, algorithm, EPSILON))
    return list(run.moves), time.process_time() - began


def fastest(run: Callable[[], tuple[list[Move], float]], times: int) -> tuple[list[Move], float]:
    return min((run() for _ in range(times)), key=lambda result: result[1])


def compare(players: int, repeats: int) -> None:
    game = random_game(players)
    float_moves, float_time = fastest(lambda: float_algorithm_2(game), repeats)
    moves, seconds = fastest(lambda: exact(game, 2), repeats)
    hatted_moves, hatted_seconds = fastest(lambda: exact(game, 1), repeats)
    if moves != float_moves:
        raise SystemExit(f"{players} players: the moves differ")
    per_step = (hatted_seconds / len(hatted_moves)) / (seconds / len(moves))
    print(
        f"{players:,} players, {len(moves):,} equal moves: exact {seconds:.2f} s, "
        f"NumPy {float_time:.2f} s, exact/NumPy {seconds / float_time:.3f}; "
        f"Algorithm 1 per step/Algorithm 2 per step {per_step:.2f}"
    )


if __name__ == "__main__":
    compare(1_000, repeats=5)
    compare(10_000, repeats=1)
