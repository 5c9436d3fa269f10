"""Road networks of https://github.com/bstabler/TransportationNetworks, which we may not bundle.

The environment variable WCGVERIFY_TNTP names a clone of it, or any folder with its files.
"""

import os
import random
from itertools import groupby, permutations
from math import isqrt
from operator import itemgetter
from pathlib import Path

from wcgverify.formats.road_game import read_road_game
from wcgverify.model.game import Game


def road_file(name: str) -> Path | None:
    folder = os.environ.get("WCGVERIFY_TNTP")
    if folder and (found := sorted(Path(folder).rglob(f"{name}_net.tntp"))):
        return found[0]
    print(f"{name}: skipped, because WCGVERIFY_TNTP names no folder with {name}_net.tntp")
    return None


def road_game(name: str) -> Game | None:
    path = road_file(name)
    return read_road_game(path, None, lambda _: None) if path else None


def write_city(folder: Path, zones: int = 400, pairs: int = 90_000, seed: int = 0) -> Path:
    """A TNTP network like Chicago's: a grid of two-way roads, and a free connector for a zone."""
    draw, side = random.Random(seed), isqrt(zones * 3 // 2) + 1
    crossings = range(zones + 1, zones + 1 + side**2)
    roads = [(n, n + side) for n in crossings[:-side]]
    roads += [(n, n + 1) for place, n in enumerate(crossings, start=1) if place % side]
    rows = []
    for a, b in roads:
        capacity = draw.randint(2, 40) * max(1, pairs // side // 10)
        time = draw.randint(50, 600) / 100
        rows += [f"{x} {y} {capacity} 1 {time} 0.15 4 ;" for x, y in ((a, b), (b, a))]
    for a, b in enumerate(draw.sample(crossings, zones), start=1):
        rows += [f"{x} {y} 49500 1 0 0.15 4 ;" for x, y in ((a, b), (b, a))]
    path = folder / "city_net.tntp"
    path.write_text("\n".join([f"<FIRST THRU NODE> {zones + 1}", *rows]))
    trips = sorted(draw.sample(list(permutations(range(1, zones + 1), 2)), pairs))
    lines = []
    for origin, group in groupby(trips, itemgetter(0)):
        lines.append(f"Origin {origin}")
        lines += [f"{to} : {draw.lognormvariate(0, 1.5) + 0.01:.2f};" for _, to in group]
    (folder / "city_trips.tntp").write_text("\n".join(lines))
    return path
