"""The random explicit games of the speed and memory benchmarks."""

import random
from fractions import Fraction

from wcgverify.formats.game_file import game_from
from wcgverify.model.game import Game

DEGREE, STRATEGIES, LONGEST_STRATEGY, RESOURCES_PER_PLAYER = 3, 10, 4, 0.3


def random_game(players: int, seed: int = 0) -> Game:
    """Weights are hundredths in [1, 5], and coefficients whole numbers from 1 to 10."""
    draw = random.Random(seed)
    resources = [f"e{index}" for index in range(int(players * RESOURCES_PER_PLAYER))]
    return game_from(
        {
            "resources": {
                name: [draw.randint(1, 10) for _ in range(DEGREE + 1)] for name in resources
            },
            "players": [
                {
                    "weight": Fraction(draw.randint(100, 500), 100),
                    "strategies": [
                        draw.sample(resources, draw.randint(1, LONGEST_STRATEGY))
                        for _ in range(STRATEGIES)
                    ],
                }
                for _ in range(players)
            ],
        }
    )


def crowded_game(players: int, links: int = 6, seed: int = 0) -> Game:
    """Parallel links. Weights are distinct, in [1, 5], and everybody starts on the first link."""
    draw = random.Random(seed)
    resources = {
        f"e{index}": [draw.randint(1, 10) for _ in range(DEGREE + 1)] for index in range(links)
    }
    strategies = [[name] for name in resources]
    weights = (Fraction(n, 10**5) for n in draw.sample(range(10**5, 5 * 10**5), players))
    listed = [{"weight": weight, "strategies": strategies} for weight in weights]
    return game_from({"resources": resources, "players": listed})
