"""All pure equilibria of 7 players with 4 strategies each, against pygambit in the same run.

python -m benchmarks.equilibria

pygambit is no dependency of this project. Without it, its half is skipped.
"""

import io
import random
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from importlib.util import find_spec
from itertools import combinations
from typing import TypeVar

from gmpy2 import mpq

from wcgverify.analysis.summary import analyze_game
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.gambit import nfg_text
from wcgverify.formats.game_file import game_from
from wcgverify.landscape.landscape import Landscape
from wcgverify.model.game import Game, Profile

Result = TypeVar("Result")


def random_game(players: int, strategies: int, seed: int = 0) -> Game:
    """Cubic latencies on 10 resources, two to a strategy. Weights are hundredths in [1, 5]."""
    draw = random.Random(seed)
    resources = {f"e{index}": [draw.randint(1, 10) for _ in range(4)] for index in range(10)}
    pairs = list(map(list, combinations(resources, 2)))
    people = [
        {
            "weight": Fraction(draw.randint(100, 500), 100),
            "strategies": draw.sample(pairs, strategies),
        }
        for _ in range(players)
    ]
    return game_from({"resources": resources, "players": people})


def timed(work: Callable[[], Result], repeats: int = 3) -> tuple[Result, float]:
    """The least CPU time of a few runs."""
    times = []
    for _ in range(repeats):
        began = time.process_time()
        result = work()
        times.append(time.process_time() - began)
    return result, min(times)


def gambit_equilibria(game: Game, table: str) -> set[Profile]:
    import pygambit

    solved = pygambit.nash.enumpure_solve(pygambit.read_nfg(io.StringIO(table)))
    return {
        tuple(
            option
            for name, options in zip(game.players, game.strategies, strict=True)
            for option in options
            if mixed[name][" + ".join(game.link_names(option))] == 1
        )
        for mixed in solved.equilibria
    }


def main() -> None:
    game, catalogue = random_game(7, 4), load_catalogue()

    def analysis(*, quick: bool) -> set[Profile]:
        found = analyze_game(replace(game), mpq(1, 100), catalogue, quick=quick)
        return set(found.landscape.equilibrium_profiles())

    ours, seconds = timed(lambda: analysis(quick=True))
    _, whole = timed(lambda: analysis(quick=False))
    print(f"{game.profile_count:,} profiles, {len(ours)} equilibria")
    print(f"analyze --quick {seconds:.3f} s; with cycles and longest runs {whole:.2f} s")
    if find_spec("pygambit") is None:
        print("pygambit: skipped, as it is not installed")
    else:
        table = nfg_text(game)
        theirs, their_seconds = timed(lambda: gambit_equilibria(game, table))
        if theirs != ours:
            raise SystemExit("pygambit finds other equilibria")
        print(
            f"pygambit reads and solves the table in {their_seconds:.2f} s, with the same "
            f"equilibria; --quick/pygambit {seconds / their_seconds:.3f}, "
            f"whole/pygambit {whole / their_seconds:.2f}"
        )
    large = random_game(11, 4)
    count, seconds = timed(lambda: Landscape(large).equilibria, repeats=1)
    print(f"{large.profile_count:,} profiles, {count} equilibria in {seconds:.2f} s")


if __name__ == "__main__":
    main()
