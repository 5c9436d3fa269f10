"""The seeded tests of `reproduce` share one budget of work."""

from wcgverify.claims import work
from wcgverify.claims.claim import Claim
from wcgverify.verdicts.trials import FEW_CASES, budget, trial

COSTLY = Claim("sum(j in 1..200: j*W) >= 1", over="game")
CHEAP = Claim("W >= 1", over="game")


def test_costly_cases_are_passed_over_once_the_budget_is_spent():
    small = work.Series(lambda: 100, most=10_000)
    assert 0 < trial(COSTLY, 0, FEW_CASES, small).held < 10
    assert trial(COSTLY, 0, FEW_CASES, small).held == 0
    assert trial(CHEAP, 0, FEW_CASES, small).held >= FEW_CASES


def test_a_claim_of_the_usual_kind_spends_none_of_it():
    usual = budget()
    assert trial(COSTLY, 0, FEW_CASES, usual).held >= FEW_CASES
    assert usual.excess == 0
