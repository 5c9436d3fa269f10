"""What the terminal and the page both say of a run and its audit."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from gmpy2 import mpq

from wcgverify.checker.audit import Audit
from wcgverify.checker.summary import players_of, reason_not_applicable
from wcgverify.checker.tally import Observation, Tally
from wcgverify.claims.claim import Claim
from wcgverify.dynamics.run import Run
from wcgverify.model.game import Game
from wcgverify.model.numbers import brief, decimal_text
from wcgverify.report.documents.game_tables import declared_note, strategy_text
from wcgverify.report.typesetting.blocks import (
    Badge,
    Block,
    Code,
    Line,
    Math,
    Paragraph,
    Table,
    joined,
)
from wcgverify.report.typesetting.text import counted
from wcgverify.report.typesetting.typeset import equation, with_decimal

_CLAIM_HEADERS = ("Claim", "Status", "Checks", "Ratio", "Tightest case, or first violation")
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


def where(claim: Claim, observation: Observation, *, in_full: bool = False) -> str:
    step = observation.step
    if step is None:
        parts = ["whole game" if claim.family == "game" else "whole run"]
    elif stages := observation.case.stages:
        places = (f"after step {n}" if n else "at the start" for n in stages)
        parts = [f"{name} {place}" for name, place in zip("ST", places, strict=True)]
    else:
        parts = [f"step {step}" if step else "start"]
    parts += [f"{role} = {name}" for role, name in players_of(claim, observation).items()]
    case = observation.case
    for name, multiset in ("M", case.M), ("M2", case.M2):
        if multiset is not None and name in claim.variables and in_full:
            elements = [*map(brief, multiset.elements[:4]), *"…"[: len(multiset.elements) > 4]]
            parts.append(f"{name} = {{{', '.join(elements)}}}")
    for name, value in ("k", case.k), ("b", case.b):
        if value is not None and name in claim.variables:
            parts.append(f"{name} = {brief(value)}")
    return ", ".join(parts)


def audit_sentence(audit: Audit) -> str:
    statuses = [tally.status for tally in audit.tallies.values()]
    known = sum(tally.is_known_erratum for tally in audit.tallies.values())
    violated = f"{statuses.count('violated')} violated"
    if known:
        violated += f" ({counted(known, 'known erratum', 'known errata')})"
    checks = sum(tally.checks for tally in audit.tallies.values())
    return (
        f"{counted(checks, 'check')} of {counted(len(statuses), 'claim')}: "
        f"{statuses.count('holds')} held, {violated}, {statuses.count('undecided')} undecided, "
        f"{statuses.count('not-applicable')} not applicable."
    )


def _ratio_text(observation: Observation) -> str:
    """How close the sides come, as the ratio of the larger to the smaller."""
    slack = observation.slack
    if slack is None:
        return ""
    if slack == 0:
        return "equal"
    if slack >= 1:
        return "apart"
    if slack < mpq(1, 1000):
        return f"1 + {decimal_text(slack / (1 - slack), 2)}"
    return decimal_text(1 / (1 - slack), 4)


def claim_blocks(audit: Audit) -> Iterator[Block]:
    rows: list[list[Line]] = []
    skipped = defaultdict(list)
    for name, tally in audit.tallies.items():
        if tally.status == "not-applicable":
            skipped[reason_not_applicable(tally, audit)].append([Code(name)])
            continue
        rows.append(
            [[Code(name)], [Badge(tally.status)], *([cell] for cell in _claim_cells(tally))]
        )
    if rows:
        yield Table([[header] for header in _CLAIM_HEADERS], rows, wrapping=(4,), right=(2, 3))
    for reason, names in skipped.items():
        yield Paragraph(
            [Badge("not-applicable"), f" ({reason}): ", *joined(names), "."], aside=True
        )


def _claim_cells(tally: Tally) -> tuple[str, str, str]:
    """Under the last three of `_CLAIM_HEADERS`."""
    checks, seen = f"{tally.checks:,}", tally.tightest
    if tally.status == "undecided" or seen is None:
        why = "needs all profiles or paths, or is too close to call"
        return checks, "", why if tally.status == "undecided" else ""
    return checks, _ratio_text(seen), where(tally.entry.claim, seen)
