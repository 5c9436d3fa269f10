"""Road networks of https://github.com/bstabler/TransportationNetworks, which we may not bundle.

The environment variable WCGVERIFY_TNTP names a clone of it, or any folder with its files.
"""

import os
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
