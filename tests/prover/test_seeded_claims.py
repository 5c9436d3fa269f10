"""A sample of the claims of `benchmarks.every_degree`."""

import pytest

from benchmarks.every_degree import LOW_DEGREE, draw, first_failure, judge

SAMPLE = draw(20, seed=1)


@pytest.mark.parametrize("claim", SAMPLE, ids=lambda claim: claim.statement)
def test_no_false_claim_is_proved_for_every_degree(claim):
    result = judge(claim, max_degree=1)
    assert not (result.false_from and result.is_proved)


def test_the_sample_has_true_claims_and_ones_that_fail_only_at_high_degrees():
    degrees = [first_failure(claim) for claim in SAMPLE]
    assert degrees.count(None) >= 5
    assert sum(degree > LOW_DEGREE for degree in degrees if degree) >= 5
