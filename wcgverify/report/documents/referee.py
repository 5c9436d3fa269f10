"""The referee's report on a catalogue. Its numbers all come from the evidence."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from wcgverify.formats.shell import claim_arguments, command_line, hunt_command
from wcgverify.report.documents.argument import Arguments
from wcgverify.report.documents.claim_text import notation_blocks, statement_blocks
from wcgverify.report.documents.example import worked_example
from wcgverify.report.documents.findings import link, links, slug, summary_blocks
from wcgverify.report.typesetting.blocks import (
    Badge,
    Block,
    Bullets,
    Code,
    Command,
    Document,
    Inline,
    Line,
    Link,
    Paragraph,
    Section,
    Strong,
    joined,
)
from wcgverify.report.typesetting.text import counted, one_line
from wcgverify.verdicts.dependencies import Dependencies
from wcgverify.verdicts.overview import Failure, Overview
from wcgverify.verdicts.reproduce import Reproduction, Verdict

_MEANINGS = {
    "refuted": "An exact case meets the hypotheses and breaks the statement.",
    "proved": "A certificate establishes the statement from its own text, in the range given.",
    "tested": "No violation was found in the cases tried. That is not a proof.",
    "undecided": "Nothing is known either way.",
}


def evidence_name(verdict: Verdict) -> str:
    return f"evidence/{slug(verdict.entry.claim.id)}.json"


class Report(NamedTuple):
    page: Document
    """With each proof folded under its claim."""
    errata: Document
    proofs: Document


def referee_report(reproduction: Reproduction) -> Report:
    papers = (
        ". ".join(filter(None, (paper.authors, paper.title, paper.reference)))
        for paper in reproduction.catalogue.papers
    )
    title, subtitle = "Verification report and errata", one_line("; ".join(papers))
    proved = {name: v for name, v in reproduction.verdicts.items() if v.proof and v.evidence}
    cited = {name for v in proved.values() if v.proof for name in v.proof.rests_on}
    arguments = Arguments({name: link(name) for name in cited if name in proved})
    proofs = {name: arguments.proof_of(v.evidence or {}) for name, v in proved.items()}
    lemmas, conventions = arguments.sections(), arguments.conventions() * bool(proved)
    claims: list[Block] = [
        Section(_title(v), [*statement_blocks(v.entry.claim), *proofs[name]])
        for name, v in proved.items()
    ]
    notation = Section(["Notation"], notation_blocks(v.entry.claim for v in proved.values()))
    return Report(
        Document(title, subtitle, [*_Writer(reproduction, proofs).blocks(), *lemmas, *conventions]),
        Document(title, subtitle, list(_Writer(reproduction, {}).blocks())),
        Document(
            "Proofs", subtitle, [*lemmas, Section(["Claims"], claims), *conventions, notation]
        ),
    )


def _title(verdict: Verdict) -> Line:
    entry, name = verdict.entry, Code(verdict.entry.claim.id)
    place: Line = [one_line(entry.place), " (", name, ")"] if entry.place else [name]
    return [*place, " ", Badge(verdict.label)]


class _Writer:
    def __init__(self, reproduction: Reproduction, proofs: Mapping[str, list[Block]]) -> None:
        self._proofs = proofs
        self._reproduction, self._verdicts = reproduction, reproduction.verdicts
        self._overview = Overview(reproduction)
        self._dependencies = Dependencies(reproduction.catalogue)
        self._written: set[str] = set()

    def blocks(self) -> Iterator[Block]:
        yield from summary_blocks(self._reproduction, self._overview)
        if failures := self._overview.failures:
            sections = [block for failure in failures for block in self._failure(failure)]
            yield Section(["Errata in detail"], sections, "errata")
        if others := [s for verdict in self._verdicts.values() for s in self._claim(verdict)]:
            title = "The other claims" if failures else "The claims"
            yield Section([title], others, "statements")
        yield Section(["Method and notation"], list(self._method()), "method")

    def _failure(self, failure: Failure) -> Iterator[Block]:
        claims = [
            section
            for verdict in failure.refuted
            for section in self._claim(verdict) + self._repair(verdict)
        ]
        if failure.cause is None:
            yield from claims
            return
        notes = (
            ("Suggested repair. ", failure.cause.repair),
            ("Consequence. ", failure.cause.consequence),
        )
        opening = [Paragraph([Strong(label), one_line(text)]) for label, text in notes if text]
        yield Section([one_line(failure.cause.summary)], [*opening, *claims])

    def _repair(self, verdict: Verdict) -> list[Block]:
        repair = self._overview.repair_of(verdict)
        return self._claim(repair) if repair else []

    def _claim(self, verdict: Verdict) -> list[Block]:
        """Its section, unless that has been written already."""
        entry, name = verdict.entry, verdict.entry.claim.id
        if name in self._written:
            return []
        self._written.add(name)
        blocks = statement_blocks(entry.claim)
        blocks += self._refutation(verdict) if verdict.witness else self._standing(verdict)
        if name in self._proofs:
            blocks.append(Section(["The proof"], self._proofs[name], folded=True))
        if verdict.evidence:
            path = evidence_name(verdict)
            blocks.append(
                Command(command_line(["wcgverify", "recheck", path]), Link("evidence", path))
            )
        else:
            blocks.append(Command(hunt_command(claim_arguments(entry.claim))))
        if entry.says:
            gloss = f"The catalogue's gloss, which is not checked: {one_line(entry.says)}"
            blocks.append(Paragraph([gloss], aside=True))
        return [Section(_title(verdict), blocks, f"claim-{slug(name)}")]

    def _refutation(self, verdict: Verdict) -> Iterator[Block]:
        assert verdict.witness
        name = verdict.entry.claim.id
        yield from worked_example(verdict.entry.claim, verdict.witness.case)
        line: list[Inline] = []
        if repair := self._overview.repair_of(verdict):
            line += ["Its repair is ", link(repair.entry.claim.id), f" ({repair.label}). "]
        if reached := self._dependencies.printed_supports(name):
            fates = joined([self._fate(self._verdicts[other]) for other in reached])
            line += ["The printed arguments carry it into ", *fates, "."]
        if line:
            yield Paragraph(line)

    def _fate(self, verdict: Verdict) -> Line:
        repair = self._overview.repair_of(verdict)
        fate = f"{verdict.label}, repair {repair.label}" if repair else verdict.label
        return [link(verdict.entry.claim.id), f" ({fate}{' all the same' * verdict.stands})"]

    def _standing(self, verdict: Verdict) -> Iterator[Block]:
        cases = counted(verdict.cases, "exact case")
        line: list[Inline] = [verdict.reason]
        if verdict.proof:
            cited = self._dependencies.rests_on(verdict.entry.claim.id) or verdict.proof.rests_on
            basis: Line = [" It rests on ", *links(cited), "."] if cited else []
            line = [verdict.proof.range, *basis, f" {verdict.reason}".rstrip()]
        elif verdict.name == "tested":
            line = [f"It held in {cases} that met its hypotheses. No proof was found."]
        yield Paragraph(line, aside=True)

    def _method(self) -> Iterator[Block]:
        yield Paragraph(
            [
                "Each verdict concerns the formula shown, which is the catalogue's reading of the "
                "text named above, and no later version of that text. All arithmetic is exact; a "
                "number marked ≈ is rounded for display only. A small independent checker has "
                "accepted every witness and certificate, and the command under each claim repeats "
                "that check in the folder of this report. The proofs are written out in proofs.tex "
                "there. The sentences on causes, repairs and consequences are the catalogue's own, "
                "and are not checked."
            ]
        )
        used = {verdict.label: verdict.name for verdict in self._verdicts.values()}
        yield Bullets([[Badge(label), ": ", _MEANINGS[used[label]]] for label in sorted(used)])
        yield from notation_blocks(verdict.entry.claim for verdict in self._verdicts.values())
