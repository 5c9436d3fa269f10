"""Catalogues and their verdicts in the terminal."""

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.report.documents.claim_text import statement_blocks
from wcgverify.report.documents.findings import summary_blocks
from wcgverify.report.renderers.terminal import say, say_blocks, say_table
from wcgverify.report.typesetting.text import counted, one_line
from wcgverify.verdicts.dependencies import Dependencies
from wcgverify.verdicts.overview import Overview
from wcgverify.verdicts.reproduce import Reproduction


def say_reproduction(reproduction: Reproduction) -> None:
    for paper in reproduction.catalogue.papers:
        say(one_line(", ".join(filter(None, (paper.authors, paper.reference or paper.title)))))
    say_blocks(summary_blocks(reproduction, Overview(reproduction)))
    for name, verdict in reproduction.verdicts.items():
        if verdict.name in ("tested", "undecided"):
            held = f"It held in {counted(verdict.cases, 'exact case')}."
            say(f"{name}: {verdict.reason or held}", indent=4)


def say_catalogue(catalogue: Catalogue) -> None:
    rows = [
        (name, entry.claim.over, entry.expect or "", one_line(entry.place or entry.says))
        for name, entry in catalogue.entries.items()
    ]
    say_table(("Claim", "Over", "Expected", "Place"), rows)
    say()
    say("`wcgverify claims ID` explains one. Verdicts come from `wcgverify reproduce`.")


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
        "Repair": cause.repair if cause else "",
        "Repaired by": entry.repair or "",
        "Consequence": cause.consequence if cause else "",
        "Repairs": ", ".join(repaired),
        "Its proof here rests on": ", ".join(dependencies.rests_on(name)),
        "Proofs here that rest on it": ", ".join(dependencies.supports(name)),
        "In the paper it rests on": ", ".join(dependencies.printed_rests_on(name)),
        "In the paper it reaches": ", ".join(dependencies.printed_supports(name)),
    }
    if rows := [(label, one_line(text)) for label, text in facts.items() if text]:
        say()
        say_table(("", ""), rows)
