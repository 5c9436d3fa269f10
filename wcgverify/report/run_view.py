"""A run and its audit in the terminal."""

from collections import defaultdict

from gmpy2 import mpq

from wcgverify.checker.audit import Audit
from wcgverify.checker.summary import players_of, reason_not_applicable, sides_of
from wcgverify.checker.tally import Observation, Tally
from wcgverify.claims.claim import Claim
from wcgverify.dynamics.run import Run
from wcgverify.model.game import Game
from wcgverify.model.numbers import brief, decimal_text
from wcgverify.report import typeset
from wcgverify.report.document import Math
from wcgverify.report.game_tables import declared_note, strategy_text
from wcgverify.report.terminal import counted, say, say_table

CLAIM_HEADERS = ("Claim", "Status", "Checks", "Ratio", "Tightest case, or first violation")

_MOST_MOVES = 12
_MOST_PLAYERS = 12


def game_sentence(game: Game) -> str:
    note = declared_note(game)
    return (
        f"{counted(len(game.players), 'player')}, {counted(len(game.resources), 'resource')}, "
        f"d = {game.degree}, W = {brief(game.max_weight)}" + f" ({note})" * bool(note)
    )


def run_sentence(run: Run) -> str:
    rule = run.rule
    rho = f" with the certified ρ = {with_decimal(rule.rho)}" if rule.potential else ""
    return (
        f"Algorithm {rule.algorithm}{rho} at ε = {brief(rule.epsilon)} "
        f"stops after {counted(len(run.moves), 'step')}."
    ).replace("= ≈", "≈ ")


def factor_sentence(run: Run) -> str:
    achieved, promised = with_decimal(run.factor), with_decimal(run.rule.guarantee)
    return f"Achieved factor {achieved}; guarantee {promised}."


def with_decimal(value: mpq) -> str:
    text = brief(value)
    return f"{text} ≈ {decimal_text(value)}" if "/" in text else text


def say_run(run: Run) -> None:
    game = run.game
    say(f"Game: {game_sentence(game)}.")
    say(run_sentence(run), "bold")
    say(factor_sentence(run))
    if run.moves:
        say()
        _say_moves(run)
    if len(game.players) <= _MOST_PLAYERS:
        choices = zip(game.players, run.profile, strict=True)
        say()
        say("Result: " + ", ".join(f"{name} {strategy_text(game, s)}" for name, s in choices))


def move_headers(run: Run) -> tuple[str, ...]:
    cost, potential = ("ĉ", "Φ̂") if run.rule.hatted else ("c", "Φ")
    return "Step", "Player", "Moves to", f"{cost} before", f"{cost} after", f"{potential} after"


def move_row(run: Run, index: int) -> tuple[str, ...]:
    step = run.steps[index]
    values = (step.cost_before, step.cost_after, step.potential_after)
    choice = run.game.players[step.player], strategy_text(run.game, step.strategy)
    return str(index + 1), *choice, *(brief(value, 14) for value in values)


def _say_moves(run: Run) -> None:
    indices, half = range(len(run.moves)), _MOST_MOVES // 2
    is_long = len(indices) > _MOST_MOVES
    shown = [*indices[:half], *indices[-half:]] if is_long else indices
    rows = [move_row(run, index) for index in shown]
    if is_long:
        rows.insert(half, ("…", "", "", "", "", ""))
    say_table(move_headers(run), rows, right=(0, 3, 4, 5), indent=2)


def where(claim: Claim, observation: Observation, *, in_full: bool = False) -> str:
    step = observation.step
    if step is None:
        parts = ["whole game" if claim.family == "game" else "whole run"]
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


def claim_cells(tally: Tally) -> tuple[str, str, str]:
    """Under the last three of `CLAIM_HEADERS`."""
    checks, seen = f"{tally.checks:,}", tally.tightest
    if tally.status == "undecided" or seen is None:
        why = "needs all profiles or paths, or is too close to call"
        return checks, "", why if tally.status == "undecided" else ""
    return checks, _ratio_text(seen), where(tally.entry.claim, seen)


def say_audit(audit: Audit) -> None:
    say_run(audit.run)
    tallies = audit.tallies
    rows = []
    skipped = defaultdict(list)
    for name, tally in tallies.items():
        if tally.status == "not-applicable":
            skipped[reason_not_applicable(tally, audit)].append(name)
            continue
        rows.append((name, tally.status, *claim_cells(tally)))
    if rows:
        say()
        say_table(CLAIM_HEADERS, rows, right=(2, 3), indent=2)
    for reason, names in skipped.items():
        say()
        say(f"not-applicable ({reason}): {', '.join(names)}", "dim", indent=2)
    for tally in tallies.values():
        if tally.violation:
            _say_violation(tally, tally.violation)
    say()
    for fault in audit.faults:
        say(f"The run departs from the algorithm: {fault}.", "bold red")
    say(audit_sentence(audit), "bold")


def _say_violation(tally: Tally, violation: Observation) -> None:
    entry = tally.entry
    title = "Known erratum" if tally.is_known_erratum else "Violation"
    repair = f" Repair: {entry.repair}." if entry.repair else ""
    style = "yellow" if tally.is_known_erratum else "bold red"
    say()
    say(
        f"{title}: {entry.claim.id} ({where(entry.claim, violation, in_full=True)}).{repair}", style
    )
    sides = sides_of(violation)
    if sides is None:
        say(f"{entry.claim.statement} is false", indent=4)
        return
    left, right = (typeset.term(node).text for node in sides.nodes)
    say(f"{'denies' if sides.truth else 'needs'} {left} {sides.relation} {right}", indent=4)
    values = ("left", sides.left), ("right", sides.right)
    shown = ", ".join(typeset.equation(Math(side, ""), x).text for side, x in values)
    is_rounded = "left ≈" in shown or "right ≈" in shown
    say(shown + " (in full with --json)" * is_rounded, indent=4)
