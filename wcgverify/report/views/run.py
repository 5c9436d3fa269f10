"""A run and its audit in the terminal."""

from collections import defaultdict

from wcgverify.checker.audit import Audit
from wcgverify.checker.summary import reason_not_applicable, sides_of
from wcgverify.checker.tally import Observation, Tally
from wcgverify.dynamics.run import Run
from wcgverify.report.documents.game_tables import strategy_text
from wcgverify.report.documents.run_text import (
    CLAIM_HEADERS,
    audit_sentence,
    claim_cells,
    factor_sentence,
    game_sentence,
    move_headers,
    move_row,
    run_sentence,
    where,
)
from wcgverify.report.renderers.terminal import say, say_table
from wcgverify.report.typesetting import typeset
from wcgverify.report.typesetting.blocks import Math

_MOST_MOVES = 12
_MOST_PLAYERS = 12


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


def _say_moves(run: Run) -> None:
    indices, half = range(len(run.moves)), _MOST_MOVES // 2
    is_long = len(indices) > _MOST_MOVES
    shown = [*indices[:half], *indices[-half:]] if is_long else indices
    rows = [move_row(run, index) for index in shown]
    if is_long:
        rows.insert(half, ("…", "", "", "", "", ""))
    say_table(move_headers(run), rows, right=(0, 3, 4, 5), indent=2)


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
