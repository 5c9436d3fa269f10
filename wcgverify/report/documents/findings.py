"""The summary that opens a reproduction, the same in the terminal, the page and the note."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable

from wcgverify.report.documents.claim_text import definition_blocks, inline_formula
from wcgverify.report.documents.game_tables import declared_note
from wcgverify.report.typesetting.blocks import (
    Badge,
    Block,
    Bullets,
    Inline,
    Line,
    Link,
    Paragraph,
    Section,
    Strong,
    joined,
    plain_text,
)
from wcgverify.report.typesetting.text import counted, one_line
from wcgverify.verdicts.overview import Failure, Overview
from wcgverify.verdicts.reproduce import Reproduction, Verdict


def slug(name: str) -> str:
    """For a file or an anchor. A digest keeps apart the ids that lose something on the way."""
    safe = re.sub(r"[^a-z0-9.-]+", "-", name.lower()).strip(".-")[:60]
    if safe == name:
        return safe
    return f"{safe or 'claim'}_{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def link(name: str) -> Link:
    return Link(name, f"#claim-{slug(name)}")


def links(names: Iterable[str]) -> list[Inline]:
    return joined([[link(name)] for name in names])


def _ids(verdicts: Iterable[Verdict]) -> list[Inline]:
    return links(verdict.entry.claim.id for verdict in verdicts)


def breakdown(verdicts: list[Verdict]) -> str:
    """Such as "all proved", or "3 proved, 1 tested"."""
    counts = Counter(verdict.label for verdict in verdicts)
    if len(counts) == 1:
        return "all " * (len(verdicts) > 1) + verdicts[0].label
    return ", ".join(f"{count} {name}" for name, count in counts.most_common())


def summary_blocks(reproduction: Reproduction, overview: Overview) -> list[Block]:
    blocks: list[Block] = [Paragraph(_headline(overview))]
    if names := reproduction.unexpected:
        blocks.append(Paragraph([Strong("Not as the catalogue expects: "), *links(names), "."]))
    if overview.main:
        bullets = Bullets([_main_line(verdict, overview) for verdict in overview.main])
        defined = definition_blocks((verdict.entry.claim for verdict in overview.main), "Here")
        blocks.append(Section(["Main results"], [bullets, *defined], "main-results"))
    if overview.failures:
        bullets = Bullets([_failure_line(failure) for failure in overview.failures])
        blocks.append(Section(["What fails"], [bullets], "fails"))
    for title, anchor, verdicts in (
        ("Repaired formulas", "repairs", overview.repairs),
        ("What stands", "stands", overview.standing),
        ("What is open", "open", overview.open),
    ):
        paragraphs = [
            Paragraph([Badge(label), ": ", *_ids(v for v in verdicts if v.label == label), "."])
            for label in dict.fromkeys(verdict.label for verdict in verdicts)
        ]
        blocks += [Section([title], paragraphs, anchor)] * bool(verdicts)
    return blocks


def _headline(overview: Overview) -> Line:
    standing, repairs = overview.standing, overview.repairs
    refuted = sum(verdict.name == "refuted" for verdict in overview.originals)
    parts = []
    if standing:
        verb = "stands" if len(standing) == 1 else "stand"
        parts.append(f"{len(standing)} {verb} ({breakdown(standing)})")
    for label, count in Counter(verdict.label for verdict in overview.open).most_common():
        parts.append(
            f"{count} {'is' if count == 1 else 'are'} {label}" + " only" * (label == "tested")
        )
    parts.append(f"{refuted} {'fails' if refuted == 1 else 'fail'} as stated")
    if any(failure.cause for failure in overview.failures):
        parts[-1] += f", for {counted(len(overview.failures), 'cause')}"
    listed = plain_text(joined([[part] for part in parts], last=" and "))
    line: list[Inline] = [Strong(f"Of {counted(len(overview.originals), 'claim')}, {listed}.")]
    if repairs:
        offered = counted(len(repairs), "repaired formula")
        line.append(f" The catalogue offers {offered}: {breakdown(repairs)}.")
    return line


def _main_line(verdict: Verdict, overview: Overview) -> Line:
    """With the formula: the verdict is not about the catalogue's words for it."""
    claim = verdict.entry.claim
    repair = overview.repair_of(verdict)
    given = [", given ", *inline_formula(claim.given_tree)] if claim.given_tree else []
    line = [link(claim.id), " ", Badge(verdict.label), ": ", *inline_formula(claim.statement_tree)]
    mended: Line = [" Repaired formula: ", Badge(repair.label), "."] if repair else []
    return [*line, *given, ".", *mended]


def _failure_line(failure: Failure) -> Line:
    """The catalogue's prose. The verdicts on its repaired formulas stand apart from it."""
    cause, first = failure.cause, failure.refuted[0].entry
    line: list[Inline] = _ids(failure.refuted)
    if cause:
        line = [Strong(one_line(cause.summary)), " Refuted: ", *line, "."]
    else:
        says = one_line(first.says or first.claim.statement)
        line.append(f", which says: {says}" + "." * (not says.endswith(".")))
    for verdict in failure.refuted:
        case = verdict.witness and verdict.witness.case
        if case and case.setting and (note := declared_note(case.game)):
            line += [" In the witness of ", link(verdict.entry.claim.id), f", {note}."]
    if cause and cause.repair:
        line.append(f" The catalogue suggests: {one_line(cause.repair)}")
    elif failure.repairs:
        line += [" Repair: ", *_ids(failure.repairs), "."]
    return line
