"""A seeded sample of benchmarks/spoiled_lines.py, which spoils every bundled proof."""

from dataclasses import replace
from random import Random

from benchmarks import spoiled_lines
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.prover.written.results import unjudged

SEED = 0
SAMPLE = 4
"""All of them take minutes."""
PROOFS = spoiled_lines.bundled_proofs()


def test_a_slip_changes_one_line_or_drops_one_case():
    for entry, _ in PROOFS.values():
        slip, proof = spoiled_lines.spoiled(entry, SEED)
        before, after = (
            {(x.number, x.text) for x in y.walk() if x.text} for y in (entry.proof, proof)
        )
        gone = [slip.line] if slip.text else slip.line.walk()
        assert before - after == {(line.number, line.text) for line in gone if line.text}
        assert after - before == ({(slip.line.number, slip.text)} if slip.text else set())


def test_no_spoiled_line_is_wrongly_proved_and_most_are_refuted():
    names = Random(SEED).sample(sorted(PROOFS), SAMPLE)
    outcomes = [spoiled_lines.outcome_of(*PROOFS[name], SEED, briefly=True) for name in names]
    assert [line for outcome in outcomes for line in outcome.wrongly_proved] == []
    assert any(outcome.hunted for outcome in outcomes)
    lost = [line for outcome in outcomes for line in outcome.lost]
    undecided = [line for line in lost if line.verdict != "refuted"]
    # So small a sample cannot measure nine in ten. The benchmark does.
    assert 2 * len(undecided) < len(lost), undecided


def test_the_independent_hunt_would_catch_a_false_line_that_is_called_proved():
    entry, _ = PROOFS["phi-lower"]
    proof = WrittenProof("phi(S) <= a_min")
    judged = unjudged(entry.claim, proof)
    lines = tuple(replace(line, verdict="proved") for line in judged.lines)
    slip = spoiled_lines.Slip("reversed direction", proof.lines[0], proof.text)
    assert spoiled_lines.hunt_proved_lines(replace(judged, lines=lines), slip, SEED) == (
        1,
        0,
        lines,
    )
