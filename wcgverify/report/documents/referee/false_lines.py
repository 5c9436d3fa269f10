"""The lines of a paper's printed proofs that are refuted, and the mistake to which each belongs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from wcgverify.claims.catalogue import Entry
from wcgverify.claims.claim import Claim
from wcgverify.formats.witness_file import claim_from
from wcgverify.prover.written.results import LineVerdict
from wcgverify.report.documents.proofs.citations import in_a_sentence
from wcgverify.report.documents.wording.claim_text import (
    declared_symbol,
    inline_formula,
    named_in,
    shown_definitions,
    where_clause,
)
from wcgverify.report.documents.wording.naming import slug
from wcgverify.report.typesetting.blocks import Block, Bullets, Line, Paragraph, Section, joined
from wcgverify.report.typesetting.text import counted
from wcgverify.verdicts.overview import Failure, Overview


class FalseLine(NamedTuple):
    entry: Entry
    verdict: LineVerdict
    failure: Failure | None
    is_central: bool
    """It cites the claim that stands for its failure, or is in that claim's proof."""


def line_evidence_name(entry: Entry, line: int, *, is_printed: bool) -> str:
    """No claim's own file has such a name."""
    kind = "printed_line" if is_printed else "line"
    return f"evidence/{slug(entry.claim.id)}_{kind}_{line}.json"


def false_lines(overview: Overview) -> list[FalseLine]:
    """A line goes with the refuted claim that it cites, or else with its own claim."""
    failures = [failure for mistake in overview.mistakes for failure in mistake.failures]
    failure_of = {v.entry.claim.id: failure for failure in failures for v in failure.refuted}
    found = []
    for name, verdict in overview.verdicts.items():
        if verdict.printed is None:
            continue
        proof, cause = verdict.printed.proof, overview.catalogue.cause_of(verdict.entry)
        own = failure_of.get(name) or next(
            (x for x in failures if cause and x.cause is cause), None
        )
        for line in verdict.printed.lines:
            if line.verdict == "refuted":
                cited = [proof.id_of(x) for at, x in proof.citations() if at.number == line.line]
                failure = next((failure_of[x] for x in cited if x in failure_of), own)
                is_central = bool(failure and failure.example.entry.claim.id in (name, *cited))
                found.append(FalseLine(verdict.entry, line, failure, is_central))
    return found


def line_blocks(lines: Sequence[FalseLine], *, on_paper: bool) -> list[Block]:
    """Those of one cause, the central ones first. On paper, only one is quoted."""
    sentences = [_sentence(line) for line in sorted(lines, key=lambda line: not line.is_central)]
    if len(sentences) <= 1:
        return [Paragraph(sentence) for sentence in sentences]
    if not on_paper:
        return [Bullets(sentences)]
    more = counted(len(sentences) - 1, "more line fails", "more lines fail")
    return [Paragraph([*sentences[0], f" {more} for this cause."])]


def without_a_cause(overview: Overview) -> Iterator[Block]:
    """Such as a false step on the way to a claim that holds."""
    if lines := [line for line in false_lines(overview) if line.failure is None]:
        note = Paragraph(["These belong to none of the errata. A false line refutes no claim."])
        blocks: list[Block] = [note, Bullets([_sentence(line) for line in lines])]
        yield Section(["Other false lines"], blocks, "false-lines")


def _sentence(line: FalseLine) -> Line:
    """It quotes what the witness refutes, since the paper does not number its lines."""
    assert line.verdict.witness
    quoted = claim_from(line.verdict.witness["claim"])
    printed = named_in([quoted.statement_tree], quoted.definitions)
    return [
        "In the printed proof of ",
        in_a_sentence(replace(line.entry, place=line.entry.place.removeprefix("Proof of "))),
        f", line {line.verdict.line}, ",
        *inline_formula(quoted.statement_tree),
        *where_clause(x for x in shown_definitions([quoted]) if x.name in printed),
        *_local_names(quoted, line.entry.claim),
        ", is false.",
    ]


def _local_names(quoted: Claim, claim: Claim) -> Line:
    """The variables that the proof has brought in, under conditions that the quotation omits."""
    local = (x for x in quoted.declared if x not in claim.declared)
    names = [[declared_symbol(x, quoted)] for x in local if x.key in quoted.statement_tree.free]
    return [", with ", *joined(names, last=" and "), " as in that proof"] if names else []
