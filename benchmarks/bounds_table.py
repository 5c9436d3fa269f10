"""The table of docs/bounds.md. The kernel checks each bound before it is printed.

python -m benchmarks.bounds_table [--search SECONDS]

Upper bounds are built anew. Lower bounds are the games in benchmarks/hardest; with --search, each
is replaced if a search of that length finds a harder one.
"""

import argparse
import time
from fractions import Fraction
from math import ceil, floor
from pathlib import Path

from gmpy2 import mpq

from wcgverify.bounds.potentials import build_potential
from wcgverify.formats.documents import read_document
from wcgverify.formats.game_file import game_document, game_from
from wcgverify.formats.saving import write_json
from wcgverify.kernel.potential import check_potential
from wcgverify.kernel.reference import evaluate
from wcgverify.landscape.landscape import Landscape
from wcgverify.model.game import Game, papers_rho
from wcgverify.search.hardest import harder_games

GAMES = Path(__file__).parent / "hardest"
CELLS = [(degree, bound) for degree in (2, 3, 4, 8) for bound in (2, 5, None)]
PLAYERS = 4
PLACES = 4


def game_path(degree: int, bound: int | None) -> Path:
    return GAMES / f"d{degree}-w{bound or 'inf'}.json"


def stored_game(degree: int, bound: int | None) -> Game:
    return game_from(read_document(game_path(degree, bound)))


def search(degree: int, bound: int | None, seconds: float) -> None:
    path, deadline = game_path(degree, bound), time.process_time() + seconds
    *_, found = harder_games(
        degree, PLAYERS, bound and mpq(bound), 0, lambda: time.process_time() > deadline
    )
    if not path.exists() or found.best_factor > Landscape(stored_game(degree, bound)).best_factor:
        write_json(path, game_document(found.game))


def lower_bound(degree: int, bound: int | None) -> str:
    """Rounded down."""
    game = stored_game(degree, bound)
    text = decimal(floor(Landscape(game).best_factor * 10**PLACES))
    statement = f"best_factor >= {text} and d <= {degree}" + (f" and W <= {bound}" if bound else "")
    claim = {"over": "game", "given": "", "statement": statement}
    if not evaluate({"claim": claim, "game": game_document(game)}):
        raise SystemExit(f"{game_path(degree, bound)}: the kernel does not confirm {statement}")
    return text


def upper_bound(degree: int, bound: int | None) -> str:
    """Rounded up."""
    potential = check_potential(build_potential(degree, bound and Fraction(bound)))
    return decimal(ceil(potential.rho * 10**PLACES))


def decimal(last_places: int) -> str:
    units, fraction = divmod(int(last_places), 10**PLACES)
    return f"{units}.{fraction:0{PLACES}}"


def row(degree: int, bound: int | None) -> str:
    papers = float(papers_rho(degree, mpq(bound) if bound else None))
    lower, upper = lower_bound(degree, bound), upper_bound(degree, bound)
    return f"| {degree} | {bound or '∞'} | {lower} | {upper} | {papers:.{PLACES}f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description="Print the table of certified bounds.")
    parser.add_argument("--search", type=float, metavar="SECONDS", help="for each row")
    seconds = parser.parse_args().search
    print("| d | W | Lower bound | Upper bound | The paper's ρ |\n|---|---|---|---|---|")
    for cell in CELLS:
        if seconds:
            search(*cell, seconds)
        print(row(*cell), flush=True)


if __name__ == "__main__":
    main()
