"""Each mistake of a paper: what is wrong, how to mend it, and whether it matters."""

from collections.abc import Iterator

from wcgverify.report.documents.examples.example import worked_example
from wcgverify.report.documents.examples.game_tables import declared_note
from wcgverify.report.documents.referee.false_lines import false_lines, line_blocks
from wcgverify.report.documents.referee.findings import statement_table
from wcgverify.report.documents.referee.reach import reach_figure
from wcgverify.report.documents.wording.claim_text import statement_blocks
from wcgverify.report.documents.wording.naming import link, links, place_link
from wcgverify.report.documents.wording.prose import prose
from wcgverify.report.typesetting.blocks import (
    Badge,
    Block,
    Inline,
    Line,
    Paragraph,
    Section,
    Strong,
)
from wcgverify.report.typesetting.text import one_line
from wcgverify.verdicts.overview import Failure, Mistake, Overview


def mistake_section(mistake: Mistake, overview: Overview, *, on_paper: bool) -> Section:
    """On paper an error has one example; on a screen each cause has one, and a diagram."""
    first, blocks = mistake.failures[0], list[Block]()
    errors = [failure for failure in mistake.failures if failure.severity in (None, "error")]
    illustrated = errors[:1] if on_paper else mistake.failures
    lines = false_lines(overview)
    for failure in mistake.failures:
        told = list(_explanation(failure))
        told += line_blocks([x for x in lines if x.failure is failure], on_paper=on_paper)
        if failure in illustrated:
            told += _example(failure, on_paper=on_paper)
        blocks += told if failure is first else [Section([_place(failure)], told)]
    if not on_paper and (figure := reach_figure(mistake, overview)):
        blocks.append(Section(["What it reaches"], figure))
    for failure in mistake.failures:
        if chain := overview.chain_of(failure):
            blocks.append(Section(["The argument, repaired"], statement_table(chain, overview)))
    blocks.append(Paragraph(evidence_line(mistake.failures), aside=True))
    rating: Line = [": ", Badge(mistake.severity)] if mistake.severity else []
    return Section(
        [f"{mistake.number}. {_place(first)}", *rating], blocks, f"erratum-{mistake.number}"
    )


def _place(failure: Failure) -> str:
    return (
        one_line(failure.cause.place if failure.cause else "")
        or place_link(failure.example.entry).text
    )


def _explanation(failure: Failure) -> Iterator[Block]:
    cause, says = failure.cause, failure.example.entry.says
    if cause is None:
        yield from [Paragraph(["It says: ", *prose(says)])] * bool(says)
        return
    line = prose(cause.summary)
    for label, text in ("Repair.", cause.repair), ("Effect.", cause.consequence):
        line += [" ", Strong(label), " ", *prose(text)] * bool(text)
    yield Paragraph(line)


def _example(failure: Failure, *, on_paper: bool) -> list[Block]:
    entry, witness = failure.example.entry, failure.example.witness
    assert witness
    title, blocks = (
        f"Example for {place_link(entry).text}",
        worked_example(entry.claim, witness.case),
    )
    if on_paper:
        return [Paragraph([Strong(f"{title}.")]), *blocks]
    return [Section([title], [*statement_blocks(entry.claim), *blocks], folded=True)]


def evidence_line(failures: list[Failure]) -> list[Inline]:
    """The ids, by which the evidence is filed."""
    refuted = [verdict for failure in failures for verdict in failure.refuted]
    line = ["Counterexamples are filed under ", *links(v.entry.claim.id for v in refuted), "."]
    for verdict in refuted:
        case = verdict.witness and verdict.witness.case
        if case and case.setting and (note := declared_note(case.game)):
            line += [" In the witness of ", link(verdict.entry.claim.id), f", {note}."]
    return line
