"""The format `wcg-trace/1`, and the same run as `--json` shows it."""

from typing import Any

from wcgverify.dynamics.run import Run, Step
from wcgverify.formats.game_file import game_document, move_document, profile_document
from wcgverify.model.game import Game
from wcgverify.model.numbers import exact_text

FORMAT = "wcg-trace/1"


def _step_document(game: Game, step: Step) -> dict[str, object]:
    return {
        **move_document(game, step.player, step.strategy),
        "cost_before": exact_text(step.cost_before),
        "cost_after": exact_text(step.cost_after),
        "potential_before": exact_text(step.potential_before),
        "potential_after": exact_text(step.potential_after),
    }


def _common(run: Run) -> dict[str, Any]:
    game = run.game
    return {
        "algorithm": run.rule.algorithm,
        "epsilon": exact_text(run.rule.epsilon),
        "start": profile_document(game, game.start),
        "iterations": len(run.moves),
        "moves": [_step_document(game, step) for step in run.steps],
        "profile": profile_document(game, run.profile),
        "factor": exact_text(run.factor),
        "guarantee": exact_text(run.rule.guarantee),
    }


def run_document(run: Run) -> dict[str, Any]:
    return {"players": list(run.game.players), **_common(run), "seconds": run.seconds}


def trace_document(run: Run) -> dict[str, Any]:
    document: dict[str, Any] = {"format": FORMAT, "game": game_document(run.game)}
    if run.rule.potential:
        document["potential"] = run.rule.potential.document
    return document | _common(run)
