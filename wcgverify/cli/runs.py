"""What `solve` and `audit` share: from arguments to a finished run."""

from pathlib import Path

from wcgverify.cli.inputs import chosen_game
from wcgverify.dynamics.rule import Rule
from wcgverify.dynamics.run import Run, run_algorithm
from wcgverify.formats.potential_file import read_potential
from wcgverify.model.errors import InputError
from wcgverify.model.game import Game
from wcgverify.model.numbers import brief, read_epsilon
from wcgverify.report.renderers.terminal import notice, progress


def requested_run(
    path: Path,
    trips: Path | None,
    potential: Path | None,
    algorithm: int,
    epsilon: str,
    *,
    rescale: bool,
) -> Run:
    tolerance = read_epsilon(epsilon, "--epsilon")
    game = under_condition_1(chosen_game(path, trips), path, rescale=rescale)
    rule = Rule.of(game, algorithm, tolerance, read_potential(potential) if potential else None)
    with progress("Steps", None, promptly=True) as line:
        return run_algorithm(game, rule, line.advance)


def under_condition_1(game: Game, path: Path, *, rescale: bool) -> Game:
    lightest = min(game.weights)
    if rescale and lightest != 1:
        notice(
            f"Units are rescaled exactly so that the lightest weight, {brief(lightest)}, is 1. "
            "Latencies and cost ratios are unchanged."
        )
        return game.rescaled()
    try:
        game.require_condition_1("--rescale changes the units exactly and keeps every cost ratio")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return game
