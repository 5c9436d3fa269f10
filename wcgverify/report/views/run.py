"""A run and its audit in the terminal."""

from wcgverify.checker.audit import Audit
from wcgverify.claims.catalogue import Catalogue
from wcgverify.dynamics.run import Run
from wcgverify.report.documents.audits import audit_text, run_text
from wcgverify.report.documents.examples.game_tables import strategy_text
from wcgverify.report.renderers.terminal import say, say_blocks
from wcgverify.report.typesetting.blocks import Section, plain_text

_MOST_MOVES = 12
_MOST_PLAYERS = 12


def say_run(run: Run) -> None:
    _say_outcome(run)
    _say_moves(run)


def _say_outcome(run: Run) -> None:
    say(f"Game: {run_text.game_sentence(run.game)}.")
    say(run_text.run_sentence(run), "bold")
    say(run_text.factor_sentence(run))


def _say_moves(run: Run) -> None:
    game = run.game
    if run.moves:
        say()
        steps, half = range(len(run.moves)), _MOST_MOVES // 2
        shown = [*steps[:half], None, *steps[-half:]] if len(steps) > _MOST_MOVES else steps
        say_blocks([run_text.move_table(run, shown)])
    if len(game.players) <= _MOST_PLAYERS:
        choices = zip(game.players, run.profile, strict=True)
        say()
        say("Result: " + ", ".join(f"{name} {strategy_text(game, s)}" for name, s in choices))


def say_audit(audit: Audit, catalogue: Catalogue, *, in_full: bool) -> None:
    violations = audit_text.violations(audit, catalogue)
    _say_outcome(audit.run)
    say()
    for fault in audit.faults:
        say(f"The run departs from the algorithm: {fault}.", "bold red")
    say(audit_text.audit_sentence(audit, violations), "bold")
    for violation in violations:
        say()
        style = "yellow" if violation.first.is_known_erratum else "bold red"
        say(plain_text(audit_text.violation_title(violation)), style)
        say_blocks(audit_text.violation_blocks(violation), indent=4)
    if blocks := list((audit_text.full_blocks if in_full else audit_text.key_blocks)(audit)):
        say()
        say_blocks([Section(["Every claim" if in_full else "Key checks"], blocks)])
    if blocks := list(audit_text.coverage_blocks(audit)):
        say()
        say_blocks([Section(["Values tried"], blocks)])
    say()
    say(audit_text.ONLY_THIS_RUN + " Add --all for every claim." * (not in_full))
    _say_moves(audit.run)
