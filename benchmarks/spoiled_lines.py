"""One seeded slip in each bundled proof. No false line may be proved, and most should be refuted.

python -m benchmarks.spoiled_lines [--seed 0] [--briefly]

A slip is drawn before anything is judged, so it may leave its line true. Then either no line is
lost, or a later one no longer follows, which may be true too and then cannot be refuted.
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from random import Random
from typing import NamedTuple

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.syntax import Source, parse
from wcgverify.claims.written.lines import Line, WrittenProof
from wcgverify.claims.written.setting import Step
from wcgverify.claims.written.steps import read_argument
from wcgverify.formats.catalogue_file import load_catalogue, load_standard
from wcgverify.model.errors import InputError
from wcgverify.prover.written.library import DEFAULT_MAX_DEGREE, library_of
from wcgverify.prover.written.results import JudgedProof, LineVerdict
from wcgverify.search.hunt import hunt
from wcgverify.verdicts.judged_proofs import judge_lines
from wcgverify.verdicts.lines import LineHunt

TARGET = 0.9
"""Of the lines that a slip costs, the share that should be refuted."""
CASES = 300
"""Of the independent hunt on a proved line."""
FEW_DEGREES = 2
_REVERSED = str.maketrans("<>≤≥", "><≥≤")


class Slip(NamedTuple):
    kind: str
    line: Line
    text: str
    """What stands there instead. If it is empty, the line goes, with its block."""

    def __str__(self) -> str:
        return f"line {self.line.number}, {self.kind}: {self.text or self.line.text}"


@dataclass(frozen=True)
class Outcome:
    slip: Slip
    judged: JudgedProof
    hunted: int
    """The proved lines, from the slip on, that an independent hunt was run on."""
    unstated: int
    """Those that no formula states, together with the doubtful lines above them."""
    wrongly_proved: tuple[LineVerdict, ...]

    @property
    def lost(self) -> list[LineVerdict]:
        """Every line of a bundled proof is proved, as tests/prover/test_catalogue.py shows."""
        return [line for line in self.judged.lines if line.verdict != "proved"]


def bundled_proofs() -> dict[str, tuple[Entry, Catalogue]]:
    """Those with a formula to spoil, each with the catalogue that it is judged in."""
    paper = load_catalogue()
    found = {}
    for entries, catalogue in (load_standard().entries, Catalogue()), (paper.entries, paper):
        for name, entry in entries.items():
            if entry.proof and any(map(_has_formula, entry.proof.walk())):
                found[name if name not in found else f"{name} of the paper"] = entry, catalogue
    return found


def _has_formula(line: Line) -> bool:
    return line.has_verdict and bool(line.formula.text)


def slips_in(line: Line) -> Iterator[Slip]:
    if line.form == "case":
        yield Slip("dropped case", line, "")
    stand_in = "x " if line.form == "continued" else ""  # For the last term above.
    formula = stand_in + line.formula.text
    start = line.formula.column - line.indent
    before, after = line.text[:start], line.text[start + len(line.formula.text) :]

    def slip(kind: str, left: int, right: int, new: str) -> Slip:
        changed = formula[:left] + new + formula[right:]
        return Slip(kind, line, before + changed.removeprefix(stand_in) + after)

    nodes = list(parse(Source(formula, "")).walk())
    numbers = [node for node in nodes if node.op == "number"]
    for number in numbers:
        for value in number.value + 1, number.value - 1:
            if value >= 0:
                yield slip("changed constant", number.start, number.end, str(value))
    for sides in (node.args for node in nodes if node.op == "compare"):
        for side in () if numbers else sides:
            if side.start >= len(stand_in):
                doubled = f"2*({formula[side.start : side.end]})"
                yield slip("added factor", side.start, side.end, doubled)
        for left, right in pairwise(sides):
            sign = formula[left.end : right.start]
            if (reverse := sign.translate(_REVERSED)) != sign:
                yield slip("reversed direction", left.end, right.start, reverse)


def with_slip(proof: WrittenProof, slip: Slip) -> WrittenProof:
    """Every line keeps its number."""
    texts = {line.number: " " * line.indent + line.text for line in proof.walk()}
    if slip.text:
        texts[slip.line.number] = " " * slip.line.indent + slip.text
    else:
        texts |= {line.number: "" for line in slip.line.walk()}
    return replace(proof, text="\n".join(texts.get(n, "") for n in range(1, max(texts) + 1)))


def spoiled(entry: Entry, seed: int) -> tuple[Slip, WrittenProof]:
    """A kind is drawn, and then a slip of that kind. One without meaning is drawn again."""
    random = Random(f"{seed} {entry.claim.id}")
    slips = [slip for line in entry.proof.walk() if _has_formula(line) for slip in slips_in(line)]
    while True:
        kind = random.choice(sorted({slip.kind for slip in slips}))
        slip = random.choice([slip for slip in slips if slip.kind == kind])
        proof = with_slip(entry.proof, slip)
        try:
            read_argument(entry.claim, proof)
        except InputError:
            slips.remove(slip)
        else:
            return slip, proof


def outcome_of(entry: Entry, catalogue: Catalogue, seed: int, *, briefly: bool = False) -> Outcome:
    """`briefly` leaves out the long rounds of proving and hunting, and tries few degrees singly."""
    slip, proof = spoiled(entry, seed)
    claim, refute = entry.claim, LineHunt(seed)
    if briefly:
        library = library_of(catalogue, FEW_DEGREES)
        judge = library.judge(claim, proof, library.name_of(claim), refute)
        judge.run(at_length=False)
        judged = judge.judged()
    else:
        judged = judge_lines(claim, DEFAULT_MAX_DEGREE, catalogue, proof=proof, refute=refute)
    return Outcome(slip, judged, *hunt_proved_lines(judged, slip, seed + 1))


def hunt_proved_lines(
    judged: JudgedProof, slip: Slip, seed: int
) -> tuple[int, int, tuple[LineVerdict, ...]]:
    """How many were hunted, how many could not be, and those that were refuted."""
    steps = read_argument(judged.claim, judged.proof).steps
    lost = [line.line for line in judged.lines if line.verdict != "proved"]
    hunted, unstated, refuted = 0, 0, []
    for line in judged.lines:
        own = [step for step in steps if step.owner and step.owner.number == line.line]
        is_affected = slip.kind == "dropped case" or any(
            step.line.number >= slip.line.number for step in own
        )
        if line.verdict != "proved" or not own or not is_affected:
            continue
        claims = [_as_claim(step, line, lost) for step in own]
        if None in claims:
            unstated += 1
            continue
        hunted += 1
        if any(hunt(x, cases=CASES, seed=seed, shrinks=False).witness for x in claims):
            refuted.append(line)
    return hunted, unstated, tuple(refuted)


def _as_claim(step: Step, line: LineVerdict, lost: list[int]) -> Claim | None:
    """The lines above are hypotheses from the first lost one on. Those before it are true."""
    setting, hypotheses = step.setting, []
    for use in setting.above:
        if use.step is step.denial or all(use.step.line.number < number for number in lost):
            continue
        if not use.truth or use.step.setting.over != setting.over:
            return None
        hypotheses.append(use.truth)
    if line.max_degree is not None:
        hypotheses.append(f"{step.claim.degree_word} <= {line.max_degree}")
    statement = step.statement if step.said is None else step.said
    return setting.claim(statement, hypotheses) if statement else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--briefly", action="store_true", help="leave out the long rounds")
    arguments = parser.parse_args()
    outcomes = []
    for name, (entry, catalogue) in bundled_proofs().items():
        started = time.process_time()
        outcome = outcome_of(entry, catalogue, arguments.seed, briefly=arguments.briefly)
        outcomes.append(outcome)
        print(f"{name} ({time.process_time() - started:.1f} s), {outcome.slip}")
        for line in outcome.lost:
            print(f"    {line.verdict}: line {line.line}, {line.text}  {line.missing}".rstrip())
        for line in outcome.wrongly_proved:
            print(f"    PROVED AND FALSE: line {line.line}, {line.text}")
        sys.stdout.flush()
    lost = Counter(line.verdict for outcome in outcomes for line in outcome.lost)
    wrong = sum(len(outcome.wrongly_proved) for outcome in outcomes)
    print(f"\n{len(outcomes)} proofs: {dict(Counter(x.slip.kind for x in outcomes))}")
    print(f"{sum(not x.lost for x in outcomes)} slips cost no line")
    print(f"{sum(x.hunted for x in outcomes)} proved lines were hunted, and {wrong} are false")
    print(f"{sum(x.unstated for x in outcomes)} proved lines could not be stated as a claim")
    print(f"{lost['refuted']} of {lost.total()} lost lines are refuted; the target is {TARGET:.0%}")
    sys.exit(bool(wrong) or lost["refuted"] < TARGET * lost.total())


if __name__ == "__main__":
    main()
