"""The verdict of `check`, for people and as JSON."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.formats.witness_file import claim_document
from wcgverify.prover.written.results import JudgedProof
from wcgverify.report.documents.proofs.document import explanation_blocks, main_step_blocks
from wcgverify.report.documents.wording.claim_text import ranges_over
from wcgverify.report.renderers.terminal import STYLES, say, say_blocks, say_command
from wcgverify.report.typesetting.blocks import Block
from wcgverify.report.typesetting.text import counted
from wcgverify.report.views.hunt import account_document, say_account, say_claim, say_hunt
from wcgverify.report.views.lines import (
    lines_progress,
    say_fault,
    say_lines,
    say_own_fault,
    say_written,
)
from wcgverify.report.views.prove import partial_document, say_attempt, say_obligation, say_partial
from wcgverify.report.views.waiting import timed_progress
from wcgverify.search.judging.tally import Tally
from wcgverify.verdicts.check import Checked
from wcgverify.verdicts.judged_proofs import lines_document
from wcgverify.verdicts.proof_range import open_label, proof_label
from wcgverify.verdicts.proving import Proving


@contextmanager
def check_progress(claim: Claim, seconds: float) -> Iterator[Callable[[Tally, Proving], None]]:
    with timed_progress("Checking", seconds) as show:

        def show_both(tally: Tally, proving: Proving) -> None:
            judged = proving.printed if proving.answer is not None else None
            judged = judged or proving.lines or proving.printed
            if tally.find is not None:
                doing = "refuted" if judged else "shrinking a find"
            elif proving.best:
                doing = proof_label(claim, proving.best)
            else:
                doing = "proving" if proving.answer is None else "no proof"
            lines = f"; {lines_progress(judged)}" if judged else ""
            show(f"{counted(tally.cases, 'case')}; {doing}{lines}")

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
        "proof_text": result.proof_text,
        "proved_if": list(result.proved_if),
        **lines_document(result.proving.lines),
        **lines_document(result.proving.printed, prefix="printed_"),
        "search": account_document(result.search),
        "file": saved and str(saved),
    }


def explanation(result: Checked, catalogue: Catalogue) -> list[Block]:
    argument = result.proving.argument if result.proof else None
    return explanation_blocks(argument, catalogue) if argument else []


def say_check(
    result: Checked, saved: Path | None, hunt: str, explained: list[Block], *, is_given: bool
) -> None:
    """`is_given` says that the user came with a written proof."""
    search, proving, proof = result.search, result.proving, result.proof
    if search.witness:
        say_hunt(search, [saved] if saved else [])
    elif proof:
        say_attempt(search.claim, proving, None if proof.all_degrees else search, saved, hunt)
    else:
        _say_open(result, saved, hunt)
    say_written(proving.lines, is_given=is_given)
    if explained:
        say()
        say_blocks(explained)
    elif proof and proving.argument and not is_given:
        _say_main_step(proving.argument)
    if proving.printed:
        say_lines(proving.printed, "printed")
    if proof or proving.lines or proving.printed:
        say()
        say_own_fault(proving.lines, is_proved=bool(proof))
        say_fault(proving.printed, "The printed proof")
        say(f"Verdict: {_label(result)}.", STYLES[result.verdict])


def _say_main_step(argument: JudgedProof) -> None:
    if blocks := main_step_blocks(argument):
        say()
        say_blocks(blocks)
    say("Add --explain for the whole proof.", "dim")


def _label(result: Checked) -> str:
    if result.proof:
        return proof_label(result.search.claim, result.proof)
    return open_label(result.verdict, result.proved_if)


def _say_open(result: Checked, saved: Path | None, hunt: str) -> None:
    search, proving = result.search, result.proving
    say_claim(search.claim)
    say(f"{result.verdict}: neither proved nor refuted.", STYLES[result.verdict])
    say()
    if result.verdict == "tested":
        say("The search found no counterexample. That is not a proof.")
    else:
        say("No case that the search tried met the hypotheses and could be decided.")
    say_account(search)
    say()
    say_obligation(proving, "The prover found no proof. This obligation stayed open:")
    say_partial(search.claim, result.partial, saved)
    say()
    say_command("To search longer, add --seconds to:", hunt)
