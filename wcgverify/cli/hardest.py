"""`wcgverify hardest`."""

import time
from functools import partial
from typing import Annotated

from typer import Option

from wcgverify.cli import options
from wcgverify.cli.output import INTERRUPTED, print_json
from wcgverify.model.errors import InputError

_A_YEAR = 365 * 24 * 3600


def hardest(
    degree: Annotated[int, Option("--degree", metavar="D", help="The bound d on the degree.")],
    players: Annotated[int, Option("--players", metavar="N", help="The number of players.")] = 2,
    max_weight: Annotated[
        str, Option("--max-weight", metavar="W", help="Bound the ratio of any two weights.")
    ] = "inf",
    seconds: Annotated[float, Option("--seconds", metavar="T", help="How long to search.")] = 10,
    seed: options.Seed = 0,
    out: options.OutFile = None,
    as_json: options.Json = False,
) -> None:
    """Search for a game that has no profile near equilibrium.

    Its best factor is a lower bound for every algorithm and every potential. Ctrl-C keeps the
    hardest game so far. Smaller games are tried first, and players that add nothing get resources
    of their own. With d = 1, W = 1 or one player, every game has an equilibrium.
    """
    from wcgverify.bounds.weight_bound import read_weight_bound
    from wcgverify.cli.destinations import Destinations
    from wcgverify.cli.evidence_file import EvidenceFile
    from wcgverify.formats.game_file import game_document
    from wcgverify.model.numbers import decimal_text, exact_text, whole
    from wcgverify.report.renderers.terminal import progress
    from wcgverify.report.views.bounds import say_hardest
    from wcgverify.search.engines.structural.frames import MAX_DEGREE
    from wcgverify.search.hardest import MAX_PLAYERS, harder_games
    from wcgverify.verdicts.merit import merit_as_hardest

    whole(degree, "--degree", least=1, most=MAX_DEGREE)
    whole(players, "--players", least=1, most=MAX_PLAYERS)
    bound = read_weight_bound(max_weight, "--max-weight")
    if not 0 < seconds <= _A_YEAR:
        raise InputError(f"--seconds: expected a positive number up to a year, found {seconds:g}")
    destinations = Destinations(out)
    file = EvidenceFile(destinations, out, partial(merit_as_hardest, degree, players, bound))
    deadline = time.monotonic() + seconds
    search = harder_games(degree, players, bound, seed, lambda: time.monotonic() > deadline)
    best, interrupted = next(search), False
    try:
        with progress("Climbs", None) as line:
            for best in search:
                file.offer(game_document(best.game))
                line.advance(detail=f"best factor {decimal_text(best.best_factor, 7)}")
    except KeyboardInterrupt:
        interrupted = True
    saved = file.save(game_document(best.game))
    if as_json:
        print_json({"best_factor": exact_text(best.best_factor), "game": game_document(best.game)})
    else:
        say_hardest(best.game, best.best_factor, saved)
    raise destinations.exit(INTERRUPTED if interrupted else 0)
