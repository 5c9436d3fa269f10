"""A short file cannot keep the kernel busy, and a refusal names the limit."""

import json

import pytest

from tests.support import CASES
from wcgverify.kernel import document, recheck
from wcgverify.kernel.document import Undecided, part_of_work, spend, work_left, work_limit
from wcgverify.kernel.proof import polynomials
from wcgverify.kernel.proof.polynomials import Atom, Poly

COSTLY_PROOF = json.loads((CASES / "costly-proof.json").read_text())


def witness(statement):
    sides = dict.fromkeys(("comparison", "left", "right"))
    claim = {"over": "multiset", "statement": statement}
    return {"format": "wcg-witness/2", "claim": claim, **sides}


def test_a_power_with_too_many_terms_is_refused_before_it_is_expanded():
    assert "past the limit of 500,000 terms" in recheck(COSTLY_PROOF).reason


def test_a_product_with_too_many_terms_is_refused(monkeypatch):
    monkeypatch.setattr(polynomials, "MAX_TERMS", 3)
    with pytest.raises(Undecided, match="limit of 3 terms"):
        (Poly.of(Atom("W")) + 1) * (Poly.of(Atom("N")) + 1)


@pytest.mark.parametrize(
    "statement",
    [
        "sum(j in 1..10^5: 2^j) < 0",
        "sum(j in 1..10^5: 1/j) < 0",
        "max(j in 1..200: factorial(10000)) < 0",
        "floor(3^200000/7^50000) < 0",
    ],
)
def test_long_numbers_count_as_work(monkeypatch, statement):
    monkeypatch.setattr(document, "WORK_FOR_A_KILOBYTE", 600_000)
    assert "limit: 600,000 steps" in recheck(witness(statement)).reason


def test_a_longer_file_may_take_more_work(monkeypatch):
    monkeypatch.setattr(document, "WORK_FOR_A_KILOBYTE", 1000)
    statement = "sum(j in 1..1000: j) < 0"
    assert not recheck(witness(statement))
    assert recheck(witness(statement + " " * 5000))


def test_the_parts_of_a_file_share_its_work():
    with work_limit(100):
        with part_of_work(60):
            spend(60)
        assert work_left() == 40
        with pytest.raises(Undecided), part_of_work(60):
            spend(41)
