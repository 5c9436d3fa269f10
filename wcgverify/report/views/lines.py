"""Written proofs in the terminal: the verdicts on their lines, and what those amount to."""

from wcgverify.prover.written.results import JudgedProof
from wcgverify.report.documents.proofs.verdicts import verdict_blocks
from wcgverify.report.renderers.terminal import STYLES, say, say_blocks
from wcgverify.report.typesetting.text import counted
from wcgverify.verdicts.judged_proofs import decided


def lines_progress(judged: JudgedProof) -> str:
    return f"{decided(judged)} of {counted(len(judged.lines), 'line')} decided"


def say_lines(judged: JudgedProof, kind: str = "written") -> None:
    say()
    say(f"The {kind} proof", "bold")
    say_blocks(verdict_blocks(judged), indent=2)


def say_written(written: JudgedProof | None, *, is_given: bool) -> None:
    """A catalogue's proof gets one sentence, unless something is wrong with it."""
    if written and (is_given or not written.is_complete):
        say_lines(written)
    elif written:
        say("Every line of the catalogue's proof is proved.")


def fault_of(judged: JudgedProof) -> str:
    """The end of a sentence about a proof that is not complete."""
    if refuted := _numbers(judged, "refuted"):
        return f"fails at {refuted}"
    if judged.proved_if:
        return f"rests on {', '.join(judged.proved_if)}, for which there is no proof"
    if undecided := _numbers(judged, "undecided"):
        return f"stays open at {undecided}"
    return "stays open at its end: the claim was not shown to follow from its lines"


def say_fault(judged: JudgedProof | None, subject: str, sequel: str = "", indent: int = 0) -> None:
    if judged and not judged.is_complete:
        style = STYLES["refuted" if _numbers(judged, "refuted") else "undecided"]
        say(f"{subject} {fault_of(judged)}. {sequel}".rstrip(), f"bold {style}", indent)


def say_own_fault(written: JudgedProof | None, *, is_proved: bool) -> None:
    say_fault(written, "The written proof", "The claim was proved without it." * is_proved)


def _numbers(judged: JudgedProof, verdict: str) -> str:
    lines = (x for x in judged.lines if x.verdict == verdict and not x.proved_if)
    numbers = [str(line.line) for line in lines]
    if len(numbers) > 1:
        return f"lines {', '.join(numbers[:-1])} and {numbers[-1]}"
    return f"line {numbers[0]}" if numbers else ""
