"""What the terminal and the page both say of an audit."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from wcgverify.checker.audit import Audit
from wcgverify.checker.summary import players_of, reason_not_applicable, sides_of
from wcgverify.checker.tally import Observation, Tally
from wcgverify.claims.case import Case
from wcgverify.claims.catalogue import Catalogue, Cause
from wcgverify.claims.claim import Claim
from wcgverify.claims.variables import Variable
from wcgverify.model.numbers import brief
from wcgverify.report.documents.examples.example import bound_values
from wcgverify.report.documents.examples.game_tables import strategy_text
from wcgverify.report.documents.wording.claim_text import (
    declarations_line,
    hypotheses_line,
    inline_formula,
)
from wcgverify.report.documents.wording.naming import repair_word
from wcgverify.report.documents.wording.prose import prose
from wcgverify.report.documents.wording.substitution import substitution
from wcgverify.report.typesetting import typeset
from wcgverify.report.typesetting.blocks import (
    Badge,
    Block,
    Code,
    Inline,
    Line,
    Paragraph,
    Table,
    joined,
)
from wcgverify.report.typesetting.text import counted, listed

_SHOWN_STRATEGIES = 6
ONLY_THIS_RUN = (
    'Here "holds" speaks only of the profiles of this run, and of the values tried for any '
    "declared variable: it is no proof, and a claim that is false elsewhere may hold here."
)


class Violation(NamedTuple):
    """The claims that a run violates for one known cause, or that have one statement."""

    tallies: list[Tally]
    cause: Cause | None

    @property
    def first(self) -> Tally:
        return self.tallies[0]

    @property
    def is_reading(self) -> bool:
        """The formula fails, but the paper need not be wrong."""
        return self.cause is not None and self.cause.severity == "reading"


def violations(audit: Audit, catalogue: Catalogue) -> list[Violation]:
    """The unexpected first, and matters of reading last."""
    groups: dict[object, Violation] = {}
    for tally in audit.tallies.values():
        if tally.violation:
            entry, is_known = tally.entry, tally.is_known_erratum
            own = Violation([], catalogue.cause_of(entry) if is_known else None)
            mistake = own.cause and (catalogue.mistake_of(entry), own.is_reading)
            claim = entry.claim
            text = claim.statement.replace(" ", ""), tuple(claim.define), claim.declared
            groups.setdefault(mistake or (text, is_known), own).tallies.append(tally)
    return sorted(groups.values(), key=lambda x: (x.first.is_known_erratum, x.is_reading))


def violation_title(violation: Violation) -> Line:
    tally, cause = violation.first, violation.cause
    assert tally.violation
    kind = "Known erratum" if tally.is_known_erratum else "Violation"
    place = where(tally.entry.claim, tally.violation, in_full=True)
    if violation.is_reading:
        return ["Matter of reading: ", Code(tally.entry.claim.id), f" ({place})."]
    rating: Line = [" Severity: ", Badge(cause.severity)] if cause and cause.severity else []
    return [f"{kind}: ", Code(tally.entry.claim.id), f" ({place}).", *rating]


def violation_blocks(violation: Violation) -> Iterator[Block]:
    entry, seen = violation.first.entry, violation.first.violation
    assert seen
    if sides := sides_of(seen):
        needs = typeset.inline(typeset.compared(sides))
        roles = bound_values(sides, seen.case)
        line = [f"It {'denies' if sides.truth else 'needs'} ", *needs]
        line += declarations_line(entry.claim)
        yield Paragraph([*line, *([", where ", *roles] if roles else []), "."])
        # The checks of a certified potential keep no profiles to read symbols from.
        has_symbols = seen.case.S or entry.claim.algorithm is None
        numbers = substitution(sides, seen.case) if has_symbols else _sides(seen)
        yield Paragraph(["Here this reads ", *numbers, f", which is {str(sides.truth).lower()}."])
    else:
        yield Paragraph([*inline_formula(entry.claim.statement_tree), " is false here."])
    notes: list[Line] = [prose(violation.cause.summary)] if violation.cause else []
    if entry.repair:
        word = repair_word(violation.cause.severity if violation.cause else None)
        notes.append([f"{word.capitalize()}: ", Code(entry.repair), "."])
    if others := [[Code(tally.entry.claim.id)] for tally in violation.tallies[1:]]:
        notes.append(["The same breaks ", *joined(others, last=" and "), "."])
    if notes:
        yield Paragraph(joined(notes, " "), aside=True)


def audit_sentence(audit: Audit, found: list[Violation]) -> str:
    statuses = [tally.status for tally in audit.tallies.values()]
    readings = sum(violation.is_reading for violation in found)
    unexpected = sum(not violation.first.is_known_erratum for violation in found)
    counts = (
        (unexpected, "unexpected violation", "unexpected violations"),
        (len(found) - unexpected - readings, "known erratum", "known errata"),
        (readings, "matter of reading", "matters of reading"),
    )
    kinds = [counted(count, one, many) for count, one, many in counts if count]
    checks = sum(tally.checks for tally in audit.tallies.values())
    return (
        f"{listed(kinds) if kinds else 'No violation'}. "
        f"{counted(checks, 'check')} of {counted(len(statuses), 'claim')}: "
        f"{statuses.count('holds')} held, {statuses.count('violated')} violated, "
        f"{statuses.count('undecided')} undecided, "
        f"{statuses.count('not-applicable')} not applicable."
    )


def coverage_blocks(audit: Audit) -> Iterator[Block]:
    """For each claim with declared variables that was not violated, the values that were tried."""
    for name, tally in audit.tallies.items():
        if tally.covered and not tally.violation:
            yield Paragraph([Code(name), f": {tally.covered}."])


def key_tallies(audit: Audit) -> list[Tally]:
    """Of the claims that a catalogue wants shown, those that no violation has told of."""
    tallies = (x for x in audit.tallies.values() if x.entry.audit and not x.violation)
    return [x for x in tallies if x.status != "not-applicable"]


def _statement(claim: Claim) -> list[Inline]:
    """The ranges of declared variables are among the hypotheses, so those are shown with them."""
    line = inline_formula(claim.statement_tree) + declarations_line(claim)
    if claim.declared and claim.given_tree:
        line += [", if ", *hypotheses_line(claim.given_tree)]
    return line


def key_blocks(audit: Audit) -> Iterator[Block]:
    rows: list[list[Line]] = [
        [
            [Code(tally.entry.claim.id)],
            _statement(tally.entry.claim),
            [Badge(tally.status)],
            _tightest(tally),
        ]
        for tally in key_tallies(audit)
    ]
    if rows:
        headers = "Claim", "Statement", "Status", "Tightest case"
        yield Table([[header] for header in headers], rows, shares=(6, 11, 2, 7))


def full_blocks(audit: Audit) -> Iterator[Block]:
    """Every claim."""
    rows: list[list[Line]] = []
    skipped = defaultdict(list)
    for name, tally in audit.tallies.items():
        if tally.status == "not-applicable":
            skipped[reason_not_applicable(tally, audit)].append([Code(name)])
        else:
            rows.append(
                [[Code(name)], [Badge(tally.status)], [f"{tally.checks:,}"], _tightest(tally)]
            )
    if rows:
        headers = "Claim", "Status", "Checks", "Tightest case, or first violation"
        yield Table([[header] for header in headers], rows, wrapping=(0, 3), right=(2,))
    for reason, names in skipped.items():
        yield Paragraph(
            [Badge("not-applicable"), f" ({reason}): ", *joined(names), "."], aside=True
        )


def _tightest(tally: Tally) -> Line:
    seen = tally.tightest
    if tally.status == "undecided":
        return ["needs all profiles or paths, or is too close to call"]
    if seen is None:
        return []
    place = where(tally.entry.claim, seen)
    return [*_sides(seen), f" ({place})"] if seen.comparison else [place]


def _sides(seen: Observation) -> list[Inline]:
    sides = seen.comparison
    assert sides
    return typeset.inline(typeset.compared_values(sides, in_a_cell=True))


def where(claim: Claim, observation: Observation, *, in_full: bool = False) -> str:
    step = observation.step
    if claim.over == "numbers":
        parts = []
    elif step is None:
        parts = ["whole game" if claim.family == "game" else "whole run"]
    elif stages := observation.case.stages:
        places = (f"after step {n}" if n else "at the start" for n in stages)
        parts = [f"{name} {place}" for name, place in zip("ST", places, strict=True)]
    else:
        parts = [f"step {step}" if step else "start"]
    parts += [f"{role} = {name}" for role, name in players_of(claim, observation).items()]
    case = observation.case
    for name, multiset in ("M", case.M), ("M2", case.M2):
        if multiset is not None and name in claim.scope_variables and in_full:
            elements = [*map(brief, multiset.elements[:4]), *"…"[: len(multiset.elements) > 4]]
            parts.append(f"{name} = {{{', '.join(elements)}}}")
    for name, value in ("k", case.k), ("b", case.b):
        if value is not None and name in claim.scope_variables:
            parts.append(f"{name} = {brief(value)}")
    parts += [f"{x.name} = {_value_text(x, case)}" for x in claim.declared]
    return ", ".join(parts) or "as it stands"


def _value_text(variable: Variable, case: Case) -> str:
    value = case.values[variable]
    if variable.kind == "number":
        return brief(value)
    if variable.kind == "multiset":
        return f"{{{', '.join(map(brief, value.elements))}}}"
    if variable.kind == "profile":
        shown = [strategy_text(case.game, x) for x in value.profile[:_SHOWN_STRATEGIES]]
        return " ".join([*shown, "…"] if len(value.profile) > len(shown) else shown)
    names = case.game.players if variable.kind == "player" else case.game.resources
    return str(names[value])
