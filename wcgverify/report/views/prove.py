"""The terminal view of `prove`."""

from pathlib import Path
from typing import Any

from wcgverify.claims.claim import Claim
from wcgverify.formats.shell import command_line
from wcgverify.prover import ProofAttempt
from wcgverify.prover.written.results import NOT_REACHED
from wcgverify.report.documents.wording.claim_text import ranges_over, scope_line
from wcgverify.report.renderers.terminal import STYLES, say, say_blocks, say_command
from wcgverify.report.typesetting.blocks import Block, plain_text
from wcgverify.report.typesetting.text import one_line
from wcgverify.report.views.lines import say_own_fault, say_written
from wcgverify.search.hunt import HuntResult
from wcgverify.verdicts.proof_range import finding_above, open_label, proof_label
from wcgverify.verdicts.proving import Proving, degree_of


def partial_document(partial: ProofAttempt | None) -> dict[str, Any] | None:
    return {"max_degree": degree_of(partial), "range": partial.range} if partial else None


def say_partial(claim: Claim, partial: ProofAttempt | None, saved: Path | None) -> None:
    if partial:
        say()
        say(f"It is {proof_label(claim, partial)} only. The kernel has checked that proof.")
        _say_saved(saved)


def say_obligation(proving: Proving, lead: str) -> None:
    obligation = proving.attempt.open_obligation
    if proving.answer is None:
        say(f"{obligation}.")
    else:
        say("Without the written proof, this obligation stayed open:" if proving.lines else lead)
        say(obligation, indent=2)


def _say_saved(saved: Path | None) -> None:
    if saved:
        say_command("Saved. To check it again:", command_line(["wcgverify", "recheck", str(saved)]))


def say_attempt(
    claim: Claim, proving: Proving, above: HuntResult | None, saved: Path | None, hunt: str
) -> None:
    attempt = proving.attempt
    if attempt:
        say(f"{proof_label(claim, attempt)}: {one_line(claim.statement)}", STYLES["proved"])
    else:
        label = open_label("not proved", proving.proved_if)
        say(f"{label}: {one_line(claim.statement)}", STYLES["undecided"])
    given = f", given {one_line(claim.given)}" if claim.given_tree else ""
    say(f"{plain_text(scope_line(claim))}{given}.", indent=2)
    for line in claim.define:
        say(f"where {one_line(line)}", indent=2)
    say(ranges_over(claim), "dim", indent=2)
    say()
    if not attempt:
        say_obligation(proving, "This obligation stayed open:")
        say_partial(claim, proving.partial, saved)
        say()
        say_command("The claim may still hold. To look for a counterexample:", hunt)
        return
    say(f"{attempt.range} The kernel has checked the proof against the claim's text.")
    if attempt.rests_on:
        say(f"It rests on {', '.join(attempt.rests_on)}, which the proof includes.")
    if attempt.beyond == NOT_REACHED:
        say("The prover was stopped before it had an answer for higher degrees.")
    elif attempt.beyond and not (above and above.witness):
        say("At higher degrees this obligation stayed open:")
        say(attempt.beyond, indent=2)
    if above:
        offer = "To see it:" if above.witness or above.undefined else "To search longer:"
        say_command(f"{finding_above(above)} {offer}", hunt, "bold red" if above.witness else "")
    _say_saved(saved)


def say_argument(
    proving: Proving, explained: list[Block], files: list[Path | None], *, is_given: bool
) -> None:
    """`is_given` says that the user came with a written proof."""
    for path in filter(None, files):
        say(f"The argument is in {path}.")
    say_written(proving.lines, is_given=is_given)
    if explained:
        say()
        say_blocks(explained)
    if proving.lines and not proving.lines.is_complete:
        say()
        say_own_fault(proving.lines, is_proved=bool(proving.attempt))
