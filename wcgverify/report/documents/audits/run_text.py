"""What the terminal and the page both say of a run."""

from collections.abc import Iterable

from wcgverify.dynamics.run import Run
from wcgverify.model.game import Game
from wcgverify.model.numbers import brief
from wcgverify.report.documents.examples.game_tables import declared_note, strategy_text
from wcgverify.report.typesetting.blocks import (
    Code,
    Line,
    Math,
    Table,
)
from wcgverify.report.typesetting.numerals import equation, with_decimal
from wcgverify.report.typesetting.text import counted

_CELL_WIDTH = 14


def game_sentence(game: Game) -> str:
    note = declared_note(game)
    return (
        f"{counted(len(game.players), 'player')}, {counted(len(game.resources), 'resource')}, "
        f"d = {game.degree}, W = {brief(game.max_weight)}" + f" ({note})" * bool(note)
    )


def run_sentence(run: Run) -> str:
    rule = run.rule
    rho = f" with the certified {equation(Math('ρ', ''), rule.rho).text}" if rule.potential else ""
    return (
        f"Algorithm {rule.algorithm}{rho} at ε = {brief(rule.epsilon)} "
        f"stops after {counted(len(run.moves), 'step')}."
    )


def factor_sentence(run: Run) -> str:
    achieved, promised = with_decimal(run.factor), with_decimal(run.rule.guarantee)
    return f"Achieved factor {achieved.text}; guarantee {promised.text}."


def move_table(run: Run, indices: Iterable[int | None]) -> Table:
    """None marks a gap."""
    cost, potential = ("ĉ", "Φ̂") if run.rule.hatted else ("c", "Φ")
    headers = "Step", "Player", "Moves to", f"{cost} before", f"{cost} after", f"{potential} after"
    rows = [[["…"], *[[]] * 5] if index is None else _move_row(run, index) for index in indices]
    return Table([[header] for header in headers], rows, wrapping=(2,), right=(0, 3, 4, 5))


def _move_row(run: Run, index: int) -> list[Line]:
    game, step = run.game, run.steps[index]
    values = (step.cost_before, step.cost_after, step.potential_after)
    choice = [Code(game.players[step.player])], [Code(strategy_text(game, step.strategy))]
    return [[str(index + 1)], *choice, *([brief(value, _CELL_WIDTH)] for value in values)]
