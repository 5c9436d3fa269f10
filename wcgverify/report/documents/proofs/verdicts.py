"""The verdict on each line of a written proof, with the counterexamples and what is missing."""

from collections.abc import Iterator, Mapping, Sequence

from wcgverify.claims.written.lines import Line as ProofLine
from wcgverify.formats.witness_file import witness_from
from wcgverify.prover.written.results import JudgedProof, LineVerdict
from wcgverify.report.documents.examples.example import worked_example
from wcgverify.report.typesetting.blocks import (
    Badge,
    Block,
    Code,
    Indented,
    Line,
    Paragraph,
    Strong,
    Table,
    joined,
)
from wcgverify.report.typesetting.text import one_line

_INDENT = "  "


def verdict_blocks(judged: JudgedProof, evidence: Mapping[int, Block] | None = None) -> list[Block]:
    """`evidence` tells, by the number of a refuted line, where its witness is kept."""
    verdicts = {verdict.line: verdict for verdict in judged.lines}
    rows: list[list[Line]] = []
    for line, depth in _with_depths(judged.proof.lines, 0):
        verdict = verdicts.get(line.number)
        text = line.text or f"# {line.remark}"
        depth += line.form == "continued"
        label: Line = [Badge(_label(verdict, judged))] if verdict else []
        rows.append([[str(line.number)], label, [Code(_INDENT * depth + one_line(text))]])
    headers: list[Line] = [["Line"], ["Verdict"], ["Text"]]
    blocks: list[Block] = [Table(headers, rows, wrapping=(2,), right=(0,))]
    if any(verdict.verdict != "proved" for verdict in judged.lines[:-1]):
        blocks.append(
            Paragraph(["Each line is judged with those above it taken as true."], aside=True)
        )
    for verdict in judged.lines:
        blocks += _finding(verdict)
        blocks += [evidence[verdict.line]] if evidence and verdict.line in evidence else []
    return [*blocks, Paragraph(_ending(judged))]


def _with_depths(lines: Sequence[ProofLine], depth: int) -> Iterator[tuple[ProofLine, int]]:
    for line in lines:
        yield line, depth
        yield from _with_depths(line.block, depth + 1)


def _label(verdict: LineVerdict, judged: JudgedProof) -> str:
    if verdict.max_degree is None:
        return verdict.verdict
    return f"proved for {judged.claim.degree_word} ≤ {verdict.max_degree}"


def _finding(verdict: LineVerdict) -> list[Block]:
    subject = f"Line {verdict.line}"
    if verdict.witness:
        witness = witness_from(verdict.witness)
        example = worked_example(witness.claim, witness.case, "line")
        return [Paragraph([Strong(f"{subject} is false.")]), Indented(example)]
    if verdict.proved_if:
        return [Paragraph([Strong(f"{subject} is proved if"), " ", *_hold(verdict.proved_if), "."])]
    if verdict.verdict == "undecided":
        return [Paragraph([Strong(f"{subject} stays open."), *_missing(verdict)])]
    return []


def _hold(names: Sequence[str]) -> Line:
    return [*joined([[Code(x)] for x in names], last=" and "), " hold" if names[1:] else " holds"]


def _missing(verdict: LineVerdict) -> Line:
    return [f" {one_line(verdict.missing).removesuffix('.')}."] if verdict.missing else []


def _ending(judged: JudgedProof) -> Line:
    """Whether the claim follows. A false line refutes the proof, and never the claim."""
    ending = judged.ending
    if judged.is_complete:
        tops = [x.max_degree for x in (*judged.lines, ending) if x.max_degree is not None]
        bound = f" for {judged.claim.degree_word} ≤ {min(tops)}" if tops else ""
        return [f"Every line is proved, and the claim follows{bound}."]
    if judged.proved_if:
        return ["The claim is proved if ", *_hold(judged.proved_if), "."]
    if ending.verdict == "proved":
        return ["The claim would follow if every line held."]
    if ending.proved_if:
        return ["The claim would follow if every line held, and if ", *_hold(ending.proved_if), "."]
    return ["The claim was not shown to follow from these lines.", *_missing(ending)]
