"""The verdict of `check`, for people and as JSON."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from wcgverify.claims.claim import Claim
from wcgverify.formats.witness_file import claim_document
from wcgverify.report.documents.proofs.argument import argument_blocks
from wcgverify.report.documents.wording.claim_text import ranges_over
from wcgverify.report.renderers.terminal import STYLES, say, say_blocks, say_command
from wcgverify.report.typesetting.text import counted
from wcgverify.report.views.hunt import account_document, say_account, say_claim, say_hunt
from wcgverify.report.views.prove import partial_document, say_attempt, say_partial
from wcgverify.report.views.waiting import timed_progress
from wcgverify.search.judging.tally import Tally
from wcgverify.verdicts.check import Checked
from wcgverify.verdicts.proof_range import proof_label
from wcgverify.verdicts.proving import Proving


@contextmanager
def check_progress(claim: Claim, seconds: float) -> Iterator[Callable[[Tally, Proving], None]]:
    with timed_progress("Checking", seconds) as show:

        def show_both(tally: Tally, proving: Proving) -> None:
            if tally.find is not None:
                doing = "shrinking a find"
            elif proving.best:
                doing = proof_label(claim, proving.best)
            else:
                doing = "proving" if proving.answer is None else "no proof"
            show(f"{counted(tally.cases, 'case')}; {doing}")

        yield show_both


def check_document(result: Checked, max_degree: int, saved: Path | None) -> dict[str, Any]:
    claim, evidence, proof = result.search.claim, result.evidence, result.proof
    return {
        "claim": claim_document(claim),
        "ranges_over": ranges_over(claim),
        "verdict": result.verdict,
        "all_degrees": result.all_degrees,
        "max_degree": max_degree,
        "range": proof.range if proof else None,
        "witness": evidence if result.search.witness else None,
        "proof": evidence if proof else None,
        "open_obligation": None if evidence else result.proving.attempt.open_obligation,
        "partial": partial_document(result.partial),
        "search": account_document(result.search),
        "file": saved and str(saved),
    }


def say_check(result: Checked, saved: Path | None, hunt: str) -> None:
    search, claim, proof = result.search, result.search.claim, result.proof
    if search.witness:
        say_hunt(search, [saved] if saved else [])
    elif proof and proof.document:
        say_attempt(claim, result.proving, None if proof.all_degrees else search, saved, hunt)
        say()
        say_blocks(argument_blocks(claim, proof.document))
        say()
        say(f"Verdict: {proof_label(claim, proof)}.", STYLES["proved"])
    else:
        say_claim(claim)
        say(f"{result.verdict}: neither proved nor refuted.", STYLES[result.verdict])
        say()
        if result.verdict == "tested":
            say("The search found no counterexample. That is not a proof.")
        else:
            say("No case that the search tried met the hypotheses and could be decided.")
        say_account(search)
        say()
        obligation = result.proving.attempt.open_obligation
        if result.proving.answer is None:
            say(f"{obligation}.")
        else:
            say("The prover found no proof. This obligation stayed open:")
            say(obligation, indent=2)
        say_partial(claim, result.partial, saved)
        say()
        say_command("To search longer, add --seconds to:", hunt)
