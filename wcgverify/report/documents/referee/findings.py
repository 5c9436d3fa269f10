"""Page one of a reproduction, and its lists: the same in the terminal, the page and the note."""

from collections import Counter
from collections.abc import Iterator, Sequence

from wcgverify.claims.catalogue import SEVERITIES, Note
from wcgverify.claims.claim import Claim
from wcgverify.report.documents.wording.claim_text import (
    declarations_line,
    definition_blocks,
    hypotheses_line,
    inline_formula,
)
from wcgverify.report.documents.wording.naming import links, place_link, repair_word
from wcgverify.report.documents.wording.prose import prose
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
    Table,
    joined,
)
from wcgverify.report.typesetting.text import counted, listed, one_line
from wcgverify.verdicts.overview import Failure, Mistake, Overview
from wcgverify.verdicts.reproduce import Verdict

_LETTERS = {
    "move": "In this report's letters, a player `u` who moves takes the profile `S` to `T`.",
    "v": "Player `v` is any player.",
    "M": "`M`, with or without an index, is a multiset of weights.",
    "b": "`b` is one more weight.",
}
"""By a claim's family, or by a variable of it."""
_MOST_TABLED = 15
"""Of the claims that stand. More than these would bury the errata."""
_NOTE_TITLES = {
    "slip": "Slips that no formula catches",
    "open": "What is open",
    "unchecked": "What was not checked",
}


def page_one(overview: Overview) -> list[Block]:
    """What survives, then the table of errata."""
    blocks: list[Block] = []
    if overview.unexpected:
        names = links(overview.unexpected)
        blocks.append(Paragraph([Strong("Not as the catalogue expects: "), *names, "."]))
    survives, count = overview.notes("survives"), _count_of_mistakes(overview.mistakes)
    if survives:
        blocks += [*_survivals(survives, overview), Paragraph([Strong(count)])]
    else:
        blocks.append(Paragraph([Strong(_tally(overview)), f" {count}".rstrip(), *_ours(overview)]))
    if overview.mistakes:
        blocks += _errata(overview)
    if survives:
        blocks.append(Paragraph([_tally(overview), *_ours(overview)], aside=True))
    for title, verdicts, notes in (
        ("Main results", overview.main, []),
        ("What else stands" if overview.main else "What stands", minor_results(overview), []),
        ("Beyond the paper", overview.gains, overview.notes("beyond")),
    ):
        body: list[Block] = []
        if verdicts:
            claims = [verdict.entry.claim for verdict in verdicts]
            body += [*statement_table(verdicts, overview), *_legend(claims)]
        if notes:
            body.append(_bullets(notes))
        if body:
            blocks.append(Section([title], body, title.lower().replace(" ", "-")))
    return blocks


def minor_results(overview: Overview) -> list[Verdict]:
    """The other claims that stand, if they are few enough for a table."""
    standing = [verdict for verdict in overview.standing if not verdict.entry.main]
    return standing if len(standing) <= _MOST_TABLED else []


def _survivals(notes: list[Note], overview: Overview) -> Iterator[Block]:
    for paper in dict.fromkeys(note.paper for note in notes):
        name = one_line(paper.reference or paper.title)
        lead = [f"On {name}: "] if name and len(overview.catalogue.papers) > 1 else []
        yield Paragraph([*lead, *joined([prose(x.says) for x in notes if x.paper == paper], " ")])


def _breakdown(verdicts: list[Verdict]) -> str:
    """Such as "all proved", or "3 proved, 1 tested"."""
    counts = Counter(verdict.label for verdict in verdicts)
    if len(counts) == 1:
        return "all " * (len(verdicts) > 1) + verdicts[0].label
    return ", ".join(f"{count} {name}" for name, count in counts.most_common())


def _tally(overview: Overview) -> str:
    standing, parts = overview.standing, []
    has_causes = all(x.failures[0].cause for x in overview.mistakes)
    if 1 < len(standing) == len(overview.originals):
        return f"All {len(standing)} claims stand: they are proved."
    if standing:
        parts.append(f"{len(standing)} stand{'s' * (len(standing) == 1)} ({_breakdown(standing)})")
    for label, count in Counter(verdict.label for verdict in overview.open).most_common():
        parts.append(
            f"{count} {'is' if count == 1 else 'are'} {label}" + " only" * (label == "tested")
        )
    if refuted := sum(verdict.name == "refuted" for verdict in overview.originals):
        parts.append(f"{refuted} fail{'s' * (refuted == 1)} as formulated here")
        parts[-1] += f", for {counted(len(overview.mistakes), 'cause')}" * has_causes
    if not parts:
        return "The catalogue has no claim of a paper."
    return f"Of {counted(len(overview.originals), 'claim')}, {listed(parts)}."


def _ours(overview: Overview) -> list[str]:
    count = counted(len(overview.ours), "formula")
    return (
        [f" This report adds {count} of its own: {_breakdown(overview.ours)}."]
        if overview.ours
        else []
    )


def _count_of_mistakes(mistakes: list[Mistake]) -> str:
    """A reading is no mistake of the authors'."""
    if not any(failure.cause for mistake in mistakes for failure in mistake.failures):
        return ""
    counts = Counter(mistake.severity for mistake in mistakes)
    readings = counts.pop("reading", 0)
    kinds = [counted(n, name) if name else f"{n} not rated" for name, n in counts.items()]
    total = counted(counts.total(), "mistake") if counts else "no mistake"
    sentence = f"The formulas show {total}" + f": {listed(kinds)}" * any(counts) + "."
    points = counted(readings, "more point is", "more points are")
    return sentence + f" {points} a matter of reading." * bool(readings)


def _errata(overview: Overview) -> Iterator[Block]:
    is_rated = any(mistake.severity for mistake in overview.mistakes)
    rows: list[list[Line]] = []
    for mistake in overview.mistakes:
        shown = [(failure, verdict) for failure in mistake.failures for verdict in failure.shown]
        for index, (failure, verdict) in enumerate(shown):
            place, *cells = _erratum(failure, verdict, overview.repair_of(verdict), mistake.number)
            cells.insert(0, ["Also: " if index else f"{mistake.number}. ", *place])
            rating: Line = [Badge(failure.severity)] if failure.severity else ["not rated"]
            rows.append(cells + [["as above"] if index else rating] * is_rated)
    headers = ["Place", "As printed", "Should read", *["Severity"] * is_rated]
    shares = (4, 8, 8, 2) if is_rated else (4, 8, 8)
    yield Table([[header] for header in headers], rows, shares=shares)
    rated = {failure.severity for mistake in overview.mistakes for failure in mistake.failures}
    legend: list[Line] = [[Badge(x), f": {SEVERITIES[x]}."] for x in SEVERITIES if x in rated]
    claims = tabled_claims(overview)
    yield from _legend(claims, legend)
    yield from definition_blocks(claims, "Here")


def tabled_claims(overview: Overview) -> list[Claim]:
    """Those of the table of errata, with their repairs."""
    shown = [v for x in overview.mistakes for failure in x.failures for v in failure.shown]
    return [v.entry.claim for v in (*shown, *map(overview.repair_of, shown)) if v]


def _erratum(failure: Failure, verdict: Verdict, repair: Verdict | None, number: int) -> list[Line]:
    cause, claim = failure.cause, verdict.entry.claim
    own = place_link(verdict.entry)
    place = one_line(cause.place) if cause and len(failure.shown) == 1 else ""
    printed = prose(cause.printed) if cause else []
    should_read = prose(cause.should_read) if cause else []
    if repair and not should_read:
        should_read = _qualified(repair.entry.claim)
    if repair and not repair.stands:
        should_read += [" ", Badge(repair.label)]
    return [
        [Link(place or own.text, f"#erratum-{number}", own.is_code and not place)],
        printed or _qualified(claim),
        should_read or (prose(cause.repair) if cause else []) or ["No repair is offered."],
    ]


def _qualified(claim: Claim) -> list[Inline]:
    """The statement, with what narrows it."""
    line = inline_formula(claim.statement_tree)
    if claim.algorithm:
        line.append(f" in Algorithm {claim.algorithm}")
    elif claim.over == "pair":
        line.append(" for any two profiles")
    line += declarations_line(claim)
    return [*line, ", if ", *hypotheses_line(claim.given_tree)] if claim.given_tree else line


def _legend(claims: Sequence[Claim], more: Sequence[Line] = ()) -> list[Block]:
    used = {"move" if claim.family == "step" else claim.family for claim in claims}
    used |= {variable for claim in claims for variable in claim.scope_variables}
    letters = [prose(sentence) for x, sentence in _LETTERS.items() if x in used]
    line = joined([*letters, *more], " ")
    return [Paragraph(line, aside=True)] if line else []


def standing_of(verdict: Verdict, overview: Overview) -> list[Inline]:
    """A refuted formula goes by its severity, which says whether that matters."""
    severity, repair = overview.severity_of(verdict), overview.repair_of(verdict)
    line: list[Inline] = [Badge(severity or verdict.label)]
    return [*line, f"; {repair_word(severity)} ", Badge(repair.label)] if repair else line


def statement_table(verdicts: Sequence[Verdict], overview: Overview) -> list[Block]:
    """With the formulas: a verdict is not about the catalogue's words for them."""
    rows: list[list[Line]] = [
        [[place_link(v.entry)], _qualified(v.entry.claim), standing_of(v, overview)]
        for v in verdicts
    ]
    table = Table([["Place"], ["Statement"], ["Verdict"]], rows, shares=(8, 16, 3))
    return [table, *definition_blocks((v.entry.claim for v in verdicts), "Here")]


def note_sections(overview: Overview) -> Iterator[Block]:
    """The slips found by reading, what is open, and what was not checked."""
    for kind, title in _NOTE_TITLES.items():
        notes, blocks = overview.notes(kind), list[Block]()
        if kind == "slip" and notes:
            readers = dict.fromkeys(one_line(note.paper.read_by) for note in notes)
            by = f" by {listed(list(readers))}" * all(readers)
            blocks.append(Paragraph([f"Read from the text{by}, and not checked."], aside=True))
        if kind == "open" and overview.unsettled:
            blocks += statement_table(overview.unsettled, overview)
        if notes:
            blocks.append(_bullets(notes))
        if blocks:
            yield Section([title], blocks, kind)


def _bullets(notes: list[Note]) -> Bullets:
    return Bullets([[*_lead(note), *prose(note.says)] for note in notes])


def _lead(note: Note) -> list[Inline]:
    return [Strong(f"{one_line(note.place)}. ")] if note.place else []
