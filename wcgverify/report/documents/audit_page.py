"""The document of one audited run."""

from collections.abc import Iterator, Mapping
from itertools import accumulate

from gmpy2 import mpq

from wcgverify.checker.audit import Audit
from wcgverify.checker.promises import Decay, decays, step_bounds
from wcgverify.checker.summary import sides_of
from wcgverify.checker.tally import Observation, Tally
from wcgverify.claims.reals import Enclosure, ends, real_text
from wcgverify.dynamics.run import Run
from wcgverify.formats.shell import command_line
from wcgverify.model.numbers import brief, log10
from wcgverify.report.documents import plots, run_text
from wcgverify.report.documents.claim_text import statement_blocks
from wcgverify.report.typesetting import typeset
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


def audit_page(audit: Audit, game_name: str, trace: str, witnesses: Mapping[str, str]) -> Document:
    """`trace` and `witnesses` are files beside the page."""
    run = audit.run
    opening: list[Block] = [
        Paragraph([Strong(run_text.run_sentence(run)), " ", run_text.factor_sentence(run)]),
        Paragraph([run_text.audit_sentence(audit)]),
        *(Paragraph([Strong(f"The run departs from the algorithm: {x}.")]) for x in audit.faults),
        Command(command_line(["wcgverify", "recheck", trace]), Link("trace", trace)),
    ]
    parts = {
        "Violations": list(_violations(audit, witnesses)),
        "Potential": list(_potential(audit)),
        "Steps against bounds": list(_bounds(audit)),
        "Slack": list(_slacks(audit)),
        "Claims": list(run_text.claim_blocks(audit)),
        "Moves": list(_moves(run)),
    }
    sections = [
        Section([title], blocks, title.split()[0].lower())
        for title, blocks in parts.items()
        if blocks
    ]
    return Document(
        f"Audit of {game_name}", run_text.game_sentence(run.game), [*opening, *sections]
    )


def _violations(audit: Audit, witnesses: Mapping[str, str]) -> Iterator[Block]:
    for name, tally in audit.tallies.items():
        if tally.violation:
            kind = "a known erratum" if tally.is_known_erratum else "not a known erratum"
            blocks = [*statement_blocks(tally.entry.claim), _violation(tally, tally.violation)]
            if name in witnesses:
                path = witnesses[name]
                blocks.append(
                    Command(command_line(["wcgverify", "recheck", path]), Link("witness", path))
                )
            yield Section([Code(name), f" ({kind})"], blocks)


def _violation(tally: Tally, seen: Observation) -> Paragraph:
    line: Line = [f"First violation ({run_text.where(tally.entry.claim, seen, in_full=True)})"]
    if sides := sides_of(seen):
        left, right = typeset.sides(sides)
        line = [*line, ": ", left, " and ", right]
    repair: Line = [" Repair: ", Code(tally.entry.repair), "."] if tally.entry.repair else []
    return Paragraph([*line, ".", *repair])


def _potential(audit: Audit) -> Iterator[Block]:
    run = audit.run
    if not run.steps:
        return
    name = "Φ̂" if run.rule.hatted else "Φ"
    values = [run.steps[0].potential_before, *(step.potential_after for step in run.steps)]
    promised = decays(audit)
    curves = {label: _decayed(values[0], x, len(run.steps)) for label, x in promised.items()}
    if run.rule.potential:
        gains = (run.rule.rho * step.cost_after - step.cost_before for step in run.steps)
        curves["the certificate"] = list(map(log10, accumulate(gains, initial=values[0])))
    fall = f"{name} falls from {brief(values[0])} to {brief(values[-1])}."
    yield Figure(plots.decay_plot(list(map(log10, values)), curves), [fall])
    if promised:
        yield Bullets([_promise(label, decay, name) for label, decay in promised.items()])


def _decayed(first: mpq, decay: Decay, steps: int) -> list[float]:
    if decay.is_share:
        return [log10(first) + step * log10(1 - decay.amount) for step in range(steps + 1)]
    return [log10(first - step * decay.amount) for step in range(steps + 1)]


def _promise(label: str, decay: Decay, name: str) -> Line:
    unit = f" of {name}" if decay.is_share else ""
    amount = typeset.decimal(decay.amount, 3)
    return [Code(label), " guarantees a fall of about ", amount, f"{unit} in each step."]


def _bounds(audit: Audit) -> Iterator[Block]:
    bounds, steps = step_bounds(audit), len(audit.run.moves)
    lowest = {name: ends(bound)[0] for name, bound in bounds.items()}
    if steps and bounds:
        logs = {name: log10(value) for name, value in lowest.items() if value > 0}
        caption = f"The run takes {counted(steps, 'step')}."
        yield Figure(plots.bounds_plot(log10(mpq(steps)), logs), [caption])
    rows: list[list[Line]] = []
    for name, bound in bounds.items():
        is_range = isinstance(bound, Enclosure) and "…" in real_text(bound)
        value: Line = ["at least about " if is_range else "about ", typeset.decimal(lowest[name])]
        rows.append([[Code(name)], value, [Badge(audit.tallies[name].status)]])
    if rows:
        yield Table([["Claim"], ["Bound on the steps"], ["Status"]], rows)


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
