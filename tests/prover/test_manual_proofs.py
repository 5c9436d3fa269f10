"""Every proof in the manual is proved line by line."""

import re
from pathlib import Path

import pytest

import wcgverify
from wcgverify import Claim

MANUAL = Path(__file__).parents[2] / "docs" / "written-proofs.md"
EXAMPLES = re.findall(r"^```proof (.*?)\n(.*?)^```", MANUAL.read_text("utf-8"), re.M | re.S)


def claim_of(heading):
    scope, given, statement = (part.strip() for part in heading.split("|"))
    if " in " in scope:
        return Claim(statement, variables=(scope,), given=given)
    return Claim(statement, over=scope, given=given)


@pytest.mark.parametrize(("heading", "proof"), EXAMPLES, ids=[heading for heading, _ in EXAMPLES])
def test_an_example_is_proved_line_by_line(heading, proof):
    result = wcgverify.prove(claim_of(heading), proof=proof)
    assert {line.verdict for line in result.lines} == {"proved"}
    assert result.all_degrees
    assert result.proof_text == proof


def test_a_slip_in_the_first_example_marks_its_own_line():
    heading, proof = EXAMPLES[0]
    result = wcgverify.prove(claim_of(heading), proof=proof.replace("5/3*total", "3/2*total"))
    assert [line.line for line in result.lines if line.verdict != "proved"] == [7]
    assert result.lines[-1].verdict == "refuted"
