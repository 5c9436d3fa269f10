"""Catalogues and their verdicts in the terminal."""

from collections.abc import Iterator

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.report.documents.referee.findings import minor_results, note_sections, page_one
from wcgverify.report.documents.referee.mistakes import evidence_line
from wcgverify.report.documents.wording.claim_text import statement_blocks
from wcgverify.report.documents.wording.naming import links
from wcgverify.report.documents.wording.prose import prose
from wcgverify.report.renderers.terminal import say, say_blocks, say_styled, say_table, say_verbatim
from wcgverify.report.typesetting.blocks import Badge, Block, Paragraph, Section, joined, plain_text
from wcgverify.report.typesetting.text import counted, one_line
from wcgverify.report.views.lines import say_fault
from wcgverify.verdicts.dependencies import Dependencies
from wcgverify.verdicts.overview import Overview
from wcgverify.verdicts.reproduce import Reproduction


def say_reproduction(reproduction: Reproduction) -> None:
    for paper in reproduction.catalogue.papers:
        say(one_line(", ".join(filter(None, (paper.authors, paper.reference or paper.title)))))
    overview = Overview(reproduction)
    say()
    say_blocks([*page_one(overview), *_by_id(overview), *note_sections(overview)])
    for name, verdict in reproduction.verdicts.items():
        if verdict.name in ("tested", "undecided"):
            held = f"It held in {counted(verdict.cases, 'exact case')}."
            say(f"{name}: {verdict.reason or held}", indent=2)
        if verdict.proved_if:
            say(f"{name}: It is proved if {', '.join(verdict.proved_if)}.", "bold yellow", indent=2)
        else:
            sequel = "The claim was proved without it." * bool(verdict.proof)
            say_fault(verdict.written, f"{name}: Its written proof", sequel, indent=2)
        say_fault(verdict.printed, f"{name}: Its printed proof", indent=2)


def _by_id(overview: Overview) -> Iterator[Block]:
    """For the commands that take an id."""
    failures = []
    for mistake in overview.mistakes:
        summaries = [prose(x.cause.summary) for x in mistake.failures if x.cause]
        sentences = joined(
            [[f"{mistake.number}."], *summaries, evidence_line(mistake.failures)], " "
        )
        failures.append(Paragraph(sentences))
    yield from [Section(["What fails"], failures)] * bool(failures)
    for title, verdicts in (
        ("What stands", [] if minor_results(overview) else overview.standing),
        ("Repairs and additions", overview.ours),
    ):
        paragraphs = [
            Paragraph(
                [
                    Badge(label),
                    ": ",
                    *links(v.entry.claim.id for v in verdicts if v.label == label),
                    ".",
                ]
            )
            for label in dict.fromkeys(verdict.label for verdict in verdicts)
        ]
        yield from [Section([title], paragraphs)] * bool(verdicts)


def say_catalogue(catalogue: Catalogue) -> None:
    rows = [
        (name, entry.claim.over, entry.expect or "", one_line(entry.place or entry.says))
        for name, entry in catalogue.entries.items()
    ]
    say_table(("Claim", "Over", "Expected", "Place"), rows)
    say()
    say("`wcgverify claims ID` explains one. Verdicts come from `wcgverify reproduce`.")


def say_standard(standard: Catalogue) -> None:
    for name, entry in standard.entries.items():
        claim = entry.claim
        scope = [] if claim.over == "numbers" else [f"over {claim.over}"]
        say_styled([(name, "bold"), (f" ({'; '.join([*scope, *claim.variables])})", "dim")])
        given = f"if {one_line(claim.given)}, then " if claim.given_tree else ""
        say(given + one_line(claim.statement), indent=2)
        for line in claim.define:
            say(f"where {one_line(line)}", indent=2)
    say()
    say("A line of a proof cites one with `by ID`. `wcgverify claims ID` shows its proof.")


def say_entry(entry: Entry, catalogue: Catalogue, dependencies: Dependencies) -> None:
    name, cause = entry.claim.id, catalogue.causes.get(entry.cause or "")
    say(f"{name}: {one_line(entry.place)}" if entry.place else name, "bold")
    if entry.says:
        say(one_line(entry.says))
    say()
    say_blocks(statement_blocks(entry.claim))
    repaired = [other for other, known in catalogue.entries.items() if known.repair == name]
    facts = {
        "Expected": entry.expect or "",
        "Cause": cause.summary if cause else "",
        "Severity": (cause and cause.severity) or "",
        "Repair": cause.repair if cause else "",
        "Repaired by": entry.repair or "",
        "Consequence": cause.consequence if cause else "",
        "Repairs": ", ".join(repaired),
        "Its proof here rests on": ", ".join(dependencies.rests_on(name)),
        "Proofs here that rest on it": ", ".join(dependencies.supports(name)),
        "In the paper it rests on": ", ".join(dependencies.printed_rests_on(name)),
        "In the paper it reaches": ", ".join(dependencies.printed_supports(name)),
    }
    if rows := [(label, plain_text(prose(text))) for label, text in facts.items() if text]:
        say()
        say_table(("", ""), rows)
    for title, proof in ("Proof", entry.proof), ("Printed proof", entry.printed_proof):
        if proof:
            say()
            say(title, "bold")
            for number, line in enumerate(proof.text.rstrip().split("\n"), start=1):
                say_verbatim(f"{number:>4}  {line.expandtabs(4)}".rstrip())
