"""The summary that opens a reproduction, the same in the terminal, the page and the note."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable

from wcgverify.report.document import (
    Badge,
    Block,
    Bullets,
    Inline,
    Line,
    Link,
    Paragraph,
    Section,
    Strong,
    Table,
    joined,
)
from wcgverify.report.terminal import counted, one_line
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
    counts = Counter(verdict.name for verdict in verdicts)
    if len(counts) == 1:
        return "all " * (len(verdicts) > 1) + verdicts[0].name
    return ", ".join(f"{count} {name}" for name, count in counts.most_common())


def summary_blocks(reproduction: Reproduction, overview: Overview) -> list[Block]:
    blocks: list[Block] = [Paragraph(_headline(reproduction, overview))]
    if names := reproduction.unexpected:
        blocks.append(Paragraph([Strong("Not as the catalogue expects: "), *links(names), "."]))
    if overview.main:
        rows = [_main_row(verdict, overview) for verdict in overview.main]
        table = Table([["Claim"], ["Verdict"], ["What it says"]], rows, wrapping=(2,))
        blocks.append(Section(["Main results"], [table], "main-results"))
    if overview.failures:
        bullets = Bullets([_failure_line(failure) for failure in overview.failures])
        blocks.append(Section(["What fails"], [bullets], "fails"))
    for title, anchor, verdicts in (
        ("What stands", "stands", overview.standing),
        ("What is open", "open", overview.undecided),
    ):
        paragraphs = [
            Paragraph([Badge(name), ": ", *_ids(v for v in verdicts if v.name == name), "."])
            for name in dict.fromkeys(verdict.name for verdict in verdicts)
        ]
        blocks += [Section([title], paragraphs, anchor)] * bool(verdicts)
    return blocks


def _headline(reproduction: Reproduction, overview: Overview) -> Line:
    standing, repairs = overview.standing, overview.repairs
    refuted = sum(verdict.name == "refuted" for verdict in overview.originals)
    undecided = len(overview.originals) - len(standing) - refuted
    parts = [f"{len(standing)} {'stands' if len(standing) == 1 else 'stand'}"]
    parts[0] += f" ({breakdown(standing)})" if standing else ""
    parts += [f"{undecided} {'is' if undecided == 1 else 'are'} undecided"] * bool(undecided)
    last = f"{refuted} {'fails' if refuted == 1 else 'fail'} as stated"
    if any(failure.cause for failure in overview.failures):
        last += f", for {counted(len(overview.failures), 'cause')}"
    total = counted(len(overview.originals), "claim")
    line: list[Inline] = [Strong(f"Of {total}, {', '.join(parts)} and {last}.")]
    if repairs:
        line.append(
            f" The catalogue offers {counted(len(repairs), 'repair')}: {breakdown(repairs)}."
        )
    if any(verdict.name == "proved" for verdict in reproduction.verdicts.values()):
        degree = reproduction.max_degree
        line.append(f" Proofs cover games of every size, for each degree up to {degree}.")
    return line


def _main_row(verdict: Verdict, overview: Overview) -> list[Line]:
    status: list[Inline] = [Badge(verdict.name)]
    if repair := overview.repair_of(verdict):
        status += ["; repair ", Badge(repair.name)]
    return [[link(verdict.entry.claim.id)], status, [one_line(verdict.entry.says)]]


def _failure_line(failure: Failure) -> Line:
    cause, first = failure.cause, failure.refuted[0].entry
    line: list[Inline] = _ids(failure.refuted)
    if cause:
        line = [Strong(one_line(cause.summary)), " Refuted: ", *line, "."]
    else:
        line.append(f", which says: {one_line(first.says or first.claim.statement)}")
    status = f" ({breakdown(failure.repairs)})" if failure.repairs else " (not checked)"
    if cause and cause.repair:
        line.append(f" Repair{status}: {one_line(cause.repair)}")
    elif failure.repairs:
        line += [f" Repair{status}: ", *_ids(failure.repairs), "."]
    return line
