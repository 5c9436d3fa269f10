"""The referee's report on a catalogue. Its numbers all come from the evidence."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from wcgverify.claims.catalogue import Entry
from wcgverify.claims.claim import Claim
from wcgverify.formats.shell import claim_arguments, command_line, hunt_command
from wcgverify.prover.written.results import JudgedProof
from wcgverify.report.documents.examples.example import worked_example
from wcgverify.report.documents.proofs.document import (
    line_claims,
    proof_blocks,
    remarks_note,
    unwritten_blocks,
)
from wcgverify.report.documents.proofs.lemmas import Lemmas
from wcgverify.report.documents.proofs.verdicts import verdict_blocks
from wcgverify.report.documents.referee.false_lines import (
    false_lines,
    line_evidence_name,
    without_a_cause,
)
from wcgverify.report.documents.referee.findings import (
    minor_results,
    note_sections,
    page_one,
    standing_of,
    tabled_claims,
)
from wcgverify.report.documents.referee.mistakes import mistake_section
from wcgverify.report.documents.wording.claim_text import notation_blocks, statement_blocks
from wcgverify.report.documents.wording.naming import link, links, place_link, repair_word, slug
from wcgverify.report.documents.wording.prose import prose
from wcgverify.report.typesetting.blocks import (
    Badge,
    Block,
    Code,
    Command,
    Document,
    Inline,
    Line,
    Link,
    Paragraph,
    Section,
    joined,
)
from wcgverify.report.typesetting.text import counted, listed, one_line
from wcgverify.verdicts.overview import Overview
from wcgverify.verdicts.reproduce import Reproduction, Verdict

_MEANINGS = {
    "refuted": "An exact case meets the hypotheses and breaks the statement.",
    "proved": "A certificate establishes the statement from its own text, in the range given.",
    "tested": "No violation was found in the cases tried. That is not a proof.",
    "undecided": "Nothing is known either way.",
}
_CHECKED = (
    "The kernel has checked every line of these proofs; the algebra within a line is left to its "
    "certificate. A name that is cited but not stated here is one of the kernel's axioms."
)


def evidence_name(verdict: Verdict) -> str:
    return f"evidence/{slug(verdict.entry.claim.id)}.json"


def line_evidence(verdict: Verdict) -> dict[str, Mapping[str, Any]]:
    """The witnesses against lines of its proofs, by the names of their files."""
    return {
        line_evidence_name(verdict.entry, line.line, is_printed=is_printed): line.witness
        for judged, is_printed in ((verdict.written, False), (verdict.printed, True))
        for line in (judged.lines if judged else ())
        if line.witness
    }


class Report(NamedTuple):
    page: Document
    """With each proof and example folded under its claim."""
    errata: Document
    """Short enough to send to the authors."""
    proofs: Document


def referee_report(reproduction: Reproduction) -> Report:
    papers = (
        ". ".join(filter(None, (paper.authors, paper.title, paper.reference)))
        for paper in reproduction.catalogue.papers
    )
    overview, subtitle = Overview(reproduction), one_line("; ".join(papers))
    title = "Verification report" + " and errata" * bool(overview.mistakes)
    catalogue = reproduction.catalogue
    proved = {name: v.proof for name, v in reproduction.verdicts.items() if v.proof and v.evidence}
    lemmas = Lemmas(proved.values(), catalogue)
    proofs = {
        name: proof_blocks(attempt.argument, catalogue)
        if attempt.argument
        else unwritten_blocks(lemmas.cited_by(attempt), catalogue)
        for name, attempt in proved.items()
    }
    return Report(
        Document(title, subtitle, list(_page(overview, proofs, lemmas))),
        Document(title, subtitle, list(_note(overview))),
        Document("Proofs", subtitle, list(_proofs(overview, proofs, lemmas))),
    )


def _proofs(
    overview: Overview, proofs: Mapping[str, list[Block]], lemmas: Lemmas
) -> Iterator[Block]:
    verdicts = [overview.verdicts[name] for name in proofs]
    yield _about_proofs(overview, lemmas)
    claims = [
        Section(_title(v), [*statement_blocks(v.entry.claim), *proofs[v.entry.claim.id]])
        for v in verdicts
    ]
    yield Section(["Claims"], claims)
    if lemmas.entries:
        yield Section(["Standard lemmas"], lemmas.sections(folded=False))
    stated = [v.entry.claim for v in verdicts]
    yield Section(["Notation"], notation_blocks([*stated, *_in_proofs(overview, lemmas)]))


def _arguments(overview: Overview) -> list[JudgedProof]:
    return [v.proof.argument for v in overview.verdicts.values() if v.proof and v.proof.argument]


def _in_proofs(overview: Overview, lemmas: Lemmas) -> Iterator[Claim]:
    """All else whose symbols a reader meets."""
    for judged in _arguments(overview):
        yield from line_claims(judged.claim, judged.proof)
    for entry in lemmas.entries.values():
        yield from line_claims(entry.claim, entry.proof) if entry.proof else [entry.claim]


def _about_proofs(overview: Overview, lemmas: Lemmas) -> Paragraph:
    printed = (v.printed for v in overview.verdicts.values() if v.printed)
    texts = [x.proof for x in (*_arguments(overview), *printed)]
    texts += [entry.proof for entry in lemmas.entries.values() if entry.proof]
    return Paragraph(joined([x for x in ([_CHECKED], remarks_note(texts)) if x], " "), aside=True)


def _title(verdict: Verdict) -> Line:
    entry, name = verdict.entry, Code(verdict.entry.claim.id)
    place: Line = [one_line(entry.place), " (", name, ")"] if entry.place else [name]
    return [*place, " ", Badge(verdict.label)]


def _findings(overview: Overview, *, on_paper: bool) -> Iterator[Block]:
    yield from page_one(overview)
    if overview.mistakes:
        sections = [mistake_section(x, overview, on_paper=on_paper) for x in overview.mistakes]
        yield Section(["Errata in detail"], sections, "errata")
    yield from without_a_cause(overview)
    yield from note_sections(overview)


def _note(overview: Overview) -> Iterator[Block]:
    yield from _findings(overview, on_paper=True)
    minor = minor_results(overview)
    tabled = [*overview.main, *minor, *overview.gains, *overview.unsettled]
    if not minor and not all(verdict.entry.main for verdict in overview.standing):
        places = joined([[place_link(verdict.entry)] for verdict in overview.standing], "; ")
        lead: Line = ["A formula from each of these places is proved, and ", Code("index.html")]
        line = [*lead, " shows which: ", *places, "."]
        yield Section(["What stands"], [Paragraph(line, aside=True)])
    tabled += [v for x in overview.mistakes for f in x.failures for v in overview.chain_of(f)]
    claims = [*tabled_claims(overview), *(verdict.entry.claim for verdict in tabled)]
    yield _method(overview, notation_blocks(claims, run_in=True))


def _page(overview: Overview, proofs: Mapping[str, list[Block]], lemmas: Lemmas) -> Iterator[Block]:
    yield from _findings(overview, on_paper=False)
    for title, anchor, verdicts in (
        ("The claims", "statements", overview.originals),
        ("Repairs and additions", "repairs", overview.ours),
    ):
        if verdicts:
            yield Section([title], [_claim(v, overview, proofs) for v in verdicts], anchor)
    if lemmas.entries:
        yield Section(["Standard lemmas"], lemmas.sections(folded=True), "standard-lemmas")
    stated = [v.entry.claim for v in overview.verdicts.values()]
    notation = notation_blocks([*stated, *_in_proofs(overview, lemmas)])
    yield _method(overview, [_about_proofs(overview, lemmas), *notation])


def _claim(verdict: Verdict, overview: Overview, proofs: Mapping[str, list[Block]]) -> Section:
    entry, name = verdict.entry, verdict.entry.claim.id
    blocks = statement_blocks(entry.claim)
    if entry.says:
        blocks.append(Paragraph(["In the catalogue's words: ", *prose(entry.says)], aside=True))
    path = evidence_name(verdict)
    recheck = _recheck(path)
    if verdict.witness:
        example = [*worked_example(entry.claim, verdict.witness.case), recheck]
        blocks += [_refutation(verdict, overview), Section(["The example"], example, folded=True)]
    elif name in proofs:
        proof = [_basis(verdict, overview), *proofs[name], recheck]
        blocks.append(Section(["The proof"], proof, folded=True))
    else:
        cases = counted(verdict.cases, "exact case")
        held = f"It held in {cases} that met its hypotheses. No proof was found."
        blocks.append(Paragraph([verdict.reason or held], aside=True))
        blocks.append(Command(hunt_command(claim_arguments(entry.claim))))
    if verdict.written and not verdict.written.is_complete:
        blocks.append(_line_by_line(entry, verdict.written, is_printed=False))
    if verdict.printed:
        blocks.append(_line_by_line(entry, verdict.printed, is_printed=True))
    title = [*_title(verdict)[:-1], *standing_of(verdict, overview)[:1]]
    return Section(title, blocks, f"claim-{slug(name)}")


def _recheck(path: str) -> Command:
    return Command(command_line(["wcgverify", "recheck", path]), Link("evidence", path))


def _line_by_line(entry: Entry, judged: JudgedProof, *, is_printed: bool) -> Section:
    evidence = {
        x.line: _recheck(line_evidence_name(entry, x.line, is_printed=is_printed))
        for x in judged.lines
        if x.witness
    }
    title = "The printed proof, as transcribed" if is_printed else "The catalogue's proof"
    counts = Counter(line.verdict for line in judged.lines)
    tally = ", ".join(f"{count} {name}" for name, count in counts.items())
    lines = counted(counts.total(), "line")
    return Section([f"{title} ({lines}: {tally})"], verdict_blocks(judged, evidence), folded=True)


def _refutation(verdict: Verdict, overview: Overview) -> Paragraph:
    line: list[Inline] = ["This formula is refuted"]
    if number := overview.number_of(verdict):
        line += [": see ", Link(f"erratum {number}", f"#erratum-{number}", is_code=False)]
    if repair := overview.repair_of(verdict):
        word = repair_word(overview.severity_of(verdict))
        line += [f". Its {word} is ", link(repair.entry.claim.id), " ", Badge(repair.label)]
    return Paragraph([*line, "."], aside=True)


def _basis(verdict: Verdict, overview: Overview) -> Paragraph:
    assert verdict.proof
    cited = overview.dependencies.rests_on(verdict.entry.claim.id) or verdict.proof.rests_on
    basis: Line = [" It rests on ", *links(cited), "."] if cited else []
    return Paragraph([verdict.proof.range, *basis, f" {verdict.reason}".rstrip()], aside=True)


def _method(overview: Overview, notation: list[Block]) -> Section:
    readers = dict.fromkeys(one_line(paper.read_by) for paper in overview.catalogue.papers)
    by = (
        f" The catalogue was written by {listed(list(readers))}."
        if readers and all(readers)
        else ""
    )
    own = "prose and severities are" if any(x.severity for x in overview.mistakes) else "prose is"
    line: list[Inline] = [
        "Each verdict concerns a formula. The list of these, the catalogue, is one reading of the "
        f"text named above.{by} Its {own} not checked. All "
        "arithmetic is exact; ≈ marks a number rounded for display. A small independent checker "
        "has accepted every counterexample and proof certificate in the folder ",
        Code("evidence"),
        ", and ",
        Code("wcgverify recheck FILE"),
        " repeats that check. The proofs are written out in ",
        Code("proofs.tex"),
        ".",
    ]
    if false_lines(overview):
        line += [" Line numbers are those of the catalogue's transcription of a printed proof, "]
        line += ["which ", Code("index.html"), " shows under its claim."]
    used = {verdict.label: verdict.name for verdict in overview.verdicts.values()}
    meanings = joined([[Badge(x), ": ", _MEANINGS[used[x]]] for x in sorted(used)], " ")
    blocks = [Paragraph(line, aside=True), Paragraph(meanings, aside=True)]
    return Section(["Method and notation"], [*blocks, *notation], "method")
