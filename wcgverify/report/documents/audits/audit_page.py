"""The document of one audited run."""

from collections.abc import Iterable, Iterator, Mapping

from gmpy2 import mpq

from wcgverify.checker.audit import Audit
from wcgverify.checker.promises import Decay, decays, step_bounds
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.reals import Enclosure, ends, real_text
from wcgverify.dynamics.run import Run, Step
from wcgverify.formats.shell import command_line
from wcgverify.model.numbers import brief, log10
from wcgverify.report.documents.audits import audit_text, plots, run_text
from wcgverify.report.typesetting import numerals
from wcgverify.report.typesetting.blocks import (
    Badge,
    Block,
    Bullets,
    Code,
    Command,
    Document,
    Figure,
    Line,
    Link,
    Paragraph,
    Section,
    Strong,
    Table,
    joined,
)
from wcgverify.report.typesetting.text import counted

_MOST_LISTED_MOVES = 2_000
_MOST_UNFOLDED_MOVES = 30


def audit_page(
    audit: Audit, catalogue: Catalogue, game_name: str, trace: str, witnesses: Mapping[str, str]
) -> Document:
    """`trace` and `witnesses` are files beside the page."""
    run, violations = audit.run, audit_text.violations(audit, catalogue)
    opening: list[Block] = [
        Paragraph([Strong(run_text.run_sentence(run)), " ", run_text.factor_sentence(run)]),
        Paragraph([audit_text.audit_sentence(audit, violations), " ", audit_text.ONLY_THIS_RUN]),
        *(Paragraph([Strong(f"The run departs from the algorithm: {x}.")]) for x in audit.faults),
        Command(command_line(["wcgverify", "recheck", trace]), Link("trace", trace)),
    ]
    details = {
        "The full table": list(audit_text.full_blocks(audit)),
        "The slack at each step": list(_slacks(audit)),
    }
    parts: dict[str, list[Block]] = {
        "Violations": [_violation(x, witnesses) for x in violations if not x.is_reading],
        "Matters of reading": [_violation(x, witnesses) for x in violations if x.is_reading],
        "Key checks": list(audit_text.key_blocks(audit)),
        "Values tried": list(audit_text.coverage_blocks(audit)),
        "Potential": list(_potential(audit)),
        "Steps against bounds": list(_bounds(audit)),
        "Moves": list(_moves(run)),
        "Every claim": [
            Section([title], blocks, folded=True) for title, blocks in details.items() if blocks
        ],
    }
    sections = [
        Section([title], blocks, title.split()[0].lower())
        for title, blocks in parts.items()
        if blocks
    ]
    return Document(
        f"Audit of {game_name}", run_text.game_sentence(run.game), [*opening, *sections]
    )


def _violation(violation: audit_text.Violation, witnesses: Mapping[str, str]) -> Section:
    blocks = list(audit_text.violation_blocks(violation))
    if path := witnesses.get(violation.first.entry.claim.id):
        blocks.append(Command(command_line(["wcgverify", "recheck", path]), Link("witness", path)))
    return Section(audit_text.violation_title(violation), blocks)


def _potential(audit: Audit) -> Iterator[Block]:
    run, promised = audit.run, decays(audit)
    if not run.steps:
        return
    name = "Φ̂" if run.rule.hatted else "Φ"
    falls = [step.potential_before - step.potential_after for step in run.steps]
    guaranteed = [_guaranteed_fall(run, step, promised.values()) for step in run.steps]
    first, last = brief(run.steps[0].potential_before), brief(run.steps[-1].potential_after)
    caption = f"{name} falls from {first} to {last}. Each step's fall"
    source = "the certificate" if run.rule.potential else "these claims"
    caption += f", against the largest that {source} can guarantee" * any(guaranteed)
    yield Figure(plots.fall_plot(_logs(falls), _logs(guaranteed)), [caption + "."])
    if promised:
        yield Bullets([_promise(label, decay, name) for label, decay in promised.items()])


def _guaranteed_fall(run: Run, step: Step, promised: Iterable[Decay]) -> mpq:
    if run.rule.potential:
        return step.cost_before - run.rule.rho * step.cost_after
    amounts = (x.amount * (step.potential_before if x.is_share else 1) for x in promised)
    return max(amounts, default=mpq(0))


def _logs(values: list[mpq]) -> dict[int, float]:
    return {step: log10(value) for step, value in enumerate(values, start=1) if value > 0}


def _promise(label: str, decay: Decay, name: str) -> Line:
    unit = f" of {name}" if decay.is_share else ""
    amount = numerals.decimal(decay.amount, 3)
    return [Code(label), " guarantees a fall of about ", amount, f"{unit} in each step."]


def _bounds(audit: Audit) -> Iterator[Block]:
    bounds, steps = step_bounds(audit), len(audit.run.moves)
    lowest = {name: ends(bound)[0] for name, bound in bounds.items()}
    if steps and bounds:
        logs = {name: log10(value) for name, value in lowest.items() if value > 0}
        caption = f"The run takes {counted(steps, 'step')}. The other bars are upper bounds."
        yield Figure(plots.bounds_plot(log10(mpq(steps)), logs), [caption])
    partial = {
        x for x, bound in bounds.items() if isinstance(bound, Enclosure) and "…" in real_text(bound)
    }
    rows: list[list[Line]] = [
        [
            [Code(name)],
            ["about ", numerals.decimal(lowest[name]), " *" * (name in partial)],
            [Badge(audit.tallies[name].status)],
        ]
        for name in bounds
    ]
    if rows:
        yield Table([["Claim"], ["Steps it allows"], ["Status"]], rows, wrapping=(0,))
    if partial:
        note = (
            "* The game is too large to work this upper bound out in full. The figure uses the "
            "profiles of this run, and the claim may allow more steps."
        )
        yield Paragraph([note], aside=True)


def _slacks(audit: Audit) -> Iterator[Block]:
    figures, always_equal = [], []
    for name, tally in audit.tallies.items():
        slacks = {step: x for step, x in tally.log_slacks.items() if x is not None}
        equal = [step for step in tally.log_slacks if step not in slacks]
        violated = sorted(step for step in tally.violated_steps if step is not None)
        if audit.run.moves and (slacks or violated):
            svg = plots.slack_plot(len(audit.run.moves), slacks, equal, violated)
            figures.append(Figure(svg, [Code(name), " ", Badge(tally.status)], small=True))
        elif equal:
            always_equal.append([Code(name)])
    if figures:
        yield Paragraph(
            [
                "The slack of a claim at a step is its larger side over its smaller side, less 1, "
                "in the tightest case that holds. It is drawn on a log scale against the step. "
                "Along the bottom, a grey tick marks equality and a red cross a violation."
            ]
        )
        yield from figures
    if figures and always_equal:
        yield Paragraph(["Met with equality at every step: ", *joined(always_equal), "."])


def _moves(run: Run) -> Iterator[Block]:
    table = run_text.move_table(run, range(min(len(run.moves), _MOST_LISTED_MOVES)))
    rows = table.rows
    if len(rows) > _MOST_UNFOLDED_MOVES:
        title = f"Show {len(rows):,} of {counted(len(run.steps), 'move')}"
        yield Section([title], [table], folded=True)
    elif rows:
        yield table
    if rows:
        yield Paragraph(["The trace has every move with its exact values."], aside=True)
