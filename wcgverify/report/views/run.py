"""A run and its audit in the terminal."""

from wcgverify.checker.audit import Audit
from wcgverify.checker.summary import sides_of
from wcgverify.checker.tally import Observation, Tally
from wcgverify.dynamics.run import Run
from wcgverify.report.documents import run_text
from wcgverify.report.documents.example import bound_values
from wcgverify.report.documents.game_tables import strategy_text
from wcgverify.report.renderers.terminal import say, say_blocks
from wcgverify.report.typesetting import typeset
from wcgverify.report.typesetting.blocks import plain_text

_MOST_MOVES = 12
_MOST_PLAYERS = 12


def say_run(run: Run) -> None:
    game = run.game
    say(f"Game: {run_text.game_sentence(game)}.")
    say(run_text.run_sentence(run), "bold")
    say(run_text.factor_sentence(run))
    if run.moves:
        say()
        steps, half = range(len(run.moves)), _MOST_MOVES // 2
        shown = [*steps[:half], None, *steps[-half:]] if len(steps) > _MOST_MOVES else steps
        say_blocks([run_text.move_table(run, shown)])
    if len(game.players) <= _MOST_PLAYERS:
        choices = zip(game.players, run.profile, strict=True)
        say()
        say("Result: " + ", ".join(f"{name} {strategy_text(game, s)}" for name, s in choices))


def say_audit(audit: Audit) -> None:
    say_run(audit.run)
    say()
    say_blocks(run_text.claim_blocks(audit), indent=2)
    for tally in audit.tallies.values():
        if tally.violation:
            _say_violation(tally, tally.violation)
    say()
    for fault in audit.faults:
        say(f"The run departs from the algorithm: {fault}.", "bold red")
    say(run_text.audit_sentence(audit), "bold")


def _say_violation(tally: Tally, violation: Observation) -> None:
    entry = tally.entry
    title = "Known erratum" if tally.is_known_erratum else "Violation"
    repair = f" Repair: {entry.repair}." if entry.repair else ""
    style = "yellow" if tally.is_known_erratum else "bold red"
    say()
    place = run_text.where(entry.claim, violation, in_full=True)
    say(f"{title}: {entry.claim.id} ({place}).{repair}", style)
    sides = sides_of(violation)
    if sides is None:
        say(f"{entry.claim.statement} is false", indent=4)
        return
    left, right = (typeset.term(node).text for node in sides.nodes)
    say(f"{'denies' if sides.truth else 'needs'} {left} {sides.relation} {right}", indent=4)
    shown = ", ".join(side.text for side in typeset.sides(sides))
    if roles := bound_values(sides, violation.case):
        say(f"where {plain_text(roles)}", indent=4)
    is_rounded = "left ≈" in shown or "right ≈" in shown
    say(shown + " (in full with --json)" * is_rounded, indent=4)
