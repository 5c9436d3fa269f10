"""The TNTP networks, which are not part of the project: name their folder as the first argument."""

import sys
from pathlib import Path

from wcgverify.formats.road_game import read_road_game
from wcgverify.model.game import Game

FOLDER = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[2] / "shared" / "tntp"


def road_file(name: str) -> Path | None:
    path = FOLDER / f"{name}_net.tntp"
    if path.is_file():
        return path
    print(f"{name}: skipped, because {path} is absent")
    return None


def road_game(name: str) -> Game | None:
    path = road_file(name)
    return read_road_game(path, None, lambda _: None) if path else None
