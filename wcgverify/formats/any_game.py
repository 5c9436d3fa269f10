"""A game from whichever file users have."""

from pathlib import Path

from wcgverify.formats.files import read_text
from wcgverify.formats.game_file import Notify, read_game
from wcgverify.formats.road_game import read_road_game
from wcgverify.model.errors import InputError
from wcgverify.model.game import Game


def read_any_game(path: Path, trips: Path | None, notify: Notify) -> Game:
    if _is_tntp(path, trips):
        return read_road_game(path, trips, notify)
    if trips is not None:
        raise InputError(f"--trips goes with a TNTP network, but {path} is a game file")
    return read_game(path, notify)


def _is_tntp(path: Path, trips: Path | None) -> bool:
    suffix = path.suffix.lower()
    if suffix in (".json", ".toml", ".tntp"):
        return suffix == ".tntp"
    # A pipe can be read only once, so it is not looked into.
    if trips is not None or not path.is_file():
        return trips is not None
    return read_text(path, names_matter=False).lstrip().startswith(("<", "~"))
