"""`wcgverify convert`"""

from pathlib import Path
from typing import Annotated

from typer import Argument

from wcgverify.cli import options
from wcgverify.cli.output import print_json


def convert(
    source: Annotated[Path, Argument(metavar="IN", help="A game file, or a TNTP network.")],
    target: Annotated[Path, Argument(metavar="OUT", help="A .json game, or a Gambit .nfg.")],
    trips: options.Trips = None,
    as_json: options.Json = False,
) -> None:
    """Turn TNTP into a game file, or a game file into Gambit's .nfg."""
    from wcgverify.cli.inputs import chosen_game
    from wcgverify.formats.game_file import game_document, has_own_start
    from wcgverify.formats.saving import require_writable, write_json, write_text
    from wcgverify.model.errors import InputError
    from wcgverify.report.renderers.terminal import say_verbatim
    from wcgverify.report.typesetting.text import counted

    suffix = target.suffix.lower()
    if suffix not in (".json", ".nfg"):
        raise InputError(f"{target}: the name must end in .json (a game file) or .nfg (Gambit)")
    require_writable(target, inputs=(source, trips))
    game = chosen_game(source, trips)
    if suffix == ".nfg":
        from wcgverify.formats.gambit import nfg_text

        write_text(target, nfg_text(game))
    else:
        write_json(target, game_document(game, with_start=has_own_start(game)))
    players, resources = len(game.players), len(game.resources)
    if as_json:
        print_json({"file": str(target), "players": players, "resources": resources})
    else:
        size = f"{counted(players, 'player')}, {counted(resources, 'resource')}"
        say_verbatim(f"Wrote {target}: {size}.")
