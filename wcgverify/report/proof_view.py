"""The terminal view of `prove`."""

import shlex
from pathlib import Path

from wcgverify.claims.claim import Claim
from wcgverify.proofs import ProofAttempt
from wcgverify.report.terminal import STYLES, one_line, say, say_verbatim


def hunt_command(claim: Claim, claim_id: str | None, catalogues: list[Path]) -> str:
    if claim_id:
        words = [claim_id, *(word for path in catalogues for word in ("--claims", str(path)))]
    else:
        given = ["--given", one_line(claim.given)] if claim.given_tree else []
        words = ["--over", claim.over, *given, "--claim", one_line(claim.statement)]
    return shlex.join(["wcgverify", "hunt", *words])


def show_attempt(claim: Claim, attempt: ProofAttempt, saved: Path | None, hunt: str) -> None:
    verdict = attempt.verdict or "not proved"
    say(f"{verdict}: {one_line(claim.statement)}", STYLES.get(verdict, "yellow"))
    given = f", given {one_line(claim.given)}" if claim.given_tree else ""
    say(f"over {claim.over}{given}", indent=2)
    say()
    if not attempt:
        say("This obligation stayed open:")
        say(f"{attempt.open_obligation.rstrip('.')}.", indent=2)
        say()
        say("That does not make the claim false. To look for a counterexample:")
        say_verbatim(hunt, indent=2)
        return
    say(f"{attempt.range} The kernel has checked the proof against the claim's text.")
    if attempt.rests_on:
        say(f"It rests on {', '.join(attempt.rests_on)}, which the proof includes.")
    if saved:
        say("Saved. To check it again:")
        say_verbatim(shlex.join(["wcgverify", "recheck", str(saved)]), indent=2)
