"""`wcgverify analyze`."""

from pathlib import Path
from typing import Annotated

import typer

from wcgverify.cli import options
from wcgverify.cli.output import FOUND_A_FAULT, print_json


def analyze(
    game: Annotated[Path, typer.Argument(metavar="GAME", help="A game file (JSON or TOML).")],
    epsilon: options.Epsilon = options.DEFAULT_EPSILON,
    quick: Annotated[bool, typer.Option("--quick", help="Skip cycles and longest runs.")] = False,
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    as_json: options.Json = False,
) -> None:
    """Go through all profiles of a small game.

    Finds its equilibria, optimum and cycles, and each algorithm's longest run beside the
    catalogue's bounds on the number of steps. The game must list its strategies.
    """
    from wcgverify.analysis.summary import analysis_document, analyze_game
    from wcgverify.cli.inputs import chosen_catalogue, chosen_game
    from wcgverify.model.numbers import read_epsilon
    from wcgverify.report.views.analyze import say_analysis
    from wcgverify.report.views.waiting import timed_progress

    accuracy = read_epsilon(epsilon, "--epsilon")
    catalogue = chosen_catalogue(claims, without_paper=without_paper)
    chosen = chosen_game(game)
    with timed_progress("Analysing", doing="equilibria and the optimum") as show:
        analysis = analyze_game(chosen, accuracy, catalogue, quick=quick, on_part=show)
    if as_json:
        print_json(analysis_document(analysis))
    else:
        say_analysis(analysis)
    if analysis.breaks_a_claim:
        raise typer.Exit(FOUND_A_FAULT)
