"""The two facts that `sharpen` ends with, for people and as JSON."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gmpy2 import mpq

from wcgverify.formats.shell import command_line
from wcgverify.formats.witness_file import witness_document
from wcgverify.model.numbers import decimal_text, exact_text
from wcgverify.report.documents.examples.example import worked_example
from wcgverify.report.renderers.terminal import STYLES, say, say_blocks, say_command
from wcgverify.report.typesetting.text import one_line
from wcgverify.report.views.waiting import timed_progress
from wcgverify.verdicts.proof_range import proof_label
from wcgverify.verdicts.sharpen import Proved, Sharpened

_DIGITS = 7


def _value_text(value: mpq) -> str:
    """A long decimal as a decimal alone, and a fraction with its decimal."""
    decimal = decimal_text(value, _DIGITS)
    is_exact = "e" not in decimal and mpq(decimal) == value
    if value.denominator == 1 or (is_exact and value.denominator >= 100):
        return decimal if is_exact else exact_text(value)
    return f"{exact_text(value)} {'=' if is_exact else '≈'} {decimal}"


@contextmanager
def sharpen_progress(seconds: float) -> Iterator[Callable[[Sharpened], None]]:
    with timed_progress("Sharpening", seconds) as show:

        def show_bracket(best: Sharpened) -> None:
            claim = best.claim.claim
            facts = [(proof_label(claim, attempt), value) for value, attempt in shown_proofs(best)]
            if best.refuted_at is not None:
                facts.append(("refuted", best.refuted_at))
            show(", ".join(f"{fact} at {_value_text(value)}" for fact, value in facts))

        yield show_bracket


def shown_proofs(result: Sharpened) -> list[Proved]:
    """The same for the progress line, the result and the files."""
    shown = [result.other_proof] if result.other_proof else []
    if result.proof and result.proved_at is not None:
        shown.insert(0, Proved(result.proved_at, result.proof))
    return shown


def sharpen_document(result: Sharpened, max_degree: int) -> dict[str, Any]:
    proof, witness, other = result.proof, result.witness, result.other_proof
    attained_at = result.attained_at
    return {
        "proved_at": None if result.proved_at is None else exact_text(result.proved_at),
        "refuted_at": None if result.refuted_at is None else exact_text(result.refuted_at),
        "attained_at": None if attained_at is None else exact_text(attained_at),
        "exact": result.is_exact,
        "all_degrees": bool(proof and proof.all_degrees),
        "max_degree": max_degree,
        "range": proof.range if proof else None,
        "proof": proof.document if proof else None,
        "other_proof": other
        and {
            "proved_at": exact_text(other.value),
            "all_degrees": other.attempt.all_degrees,
            "range": other.attempt.range,
            "proof": other.attempt.document,
        },
        "witness": witness and witness_document(witness),
        "interrupted": result.was_interrupted,
    }


def say_sharpened(result: Sharpened, saved: list[Path]) -> None:
    claim, proof, witness = result.claim.claim, result.proof, result.witness
    if witness:
        say("The counterexample:", "bold")
        say_blocks(worked_example(witness.claim, witness.case), indent=2)
        say()
    given = f", given {one_line(claim.given)}" if claim.given_tree else ""
    declared = "".join(f", {one_line(line)}" for line in claim.variables)
    say(f"{one_line(claim.statement)}, over {claim.over}{declared}{given}", "bold")
    for value, attempt in shown_proofs(result):
        is_outdone = not attempt.all_degrees and attempt is not proof
        remark = f"; the counterexample, of higher {claim.degree_word}, breaks this value"
        fact = f"{proof_label(claim, attempt)} at C = {_value_text(value)}"
        say(fact + remark if is_outdone else fact, STYLES["proved"], indent=2)
    if not shown_proofs(result):
        say("not proved at any value that was tried", STYLES["undecided"], indent=2)
    if result.refuted_at is not None:
        say(f"refuted at C = {_value_text(result.refuted_at)}", STYLES["refuted"], indent=2)
    say()
    if result.is_exact and proof:
        reach = "" if proof.all_degrees else ", as far as the proof's degrees go"
        say(f"The counterexample attains the proved value, so the constant is exact{reach}.")
    if not proof and result.open_obligation:
        say(f"The last attempt at a proof: {result.open_obligation}")
    if witness or shown_proofs(result):
        say("The kernel has checked each fact above. Nothing is claimed about other values of C.")
    if not proof and (attained_at := result.attained_at) is not None:
        say(f"The counterexample has equal sides at C = {_value_text(attained_at)}.")
    if saved:
        command = command_line(["wcgverify", "recheck", *map(str, saved)])
        say_command("Saved. To check again:", command)
