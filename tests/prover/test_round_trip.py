"""The prover's own proofs. `benchmarks.round_trip` takes every claim of the tests."""

from random import Random

import pytest

from benchmarks.round_trip import claims, round_trip
from wcgverify.claims.claim import Claim
from wcgverify.prover.writing.tidying import tidied

SAMPLE = Random(0).sample(list(claims()), 5)


@pytest.mark.parametrize("claim", SAMPLE, ids=lambda claim: claim.statement)
def test_a_written_proof_is_short_and_is_proved_again(claim):
    trip = round_trip(claim)
    assert trip.is_proved_again, trip.text
    assert trip.explained_in <= 60


def test_the_proof_of_five_halves_shows_its_inequality_and_why_it_holds():
    trip = round_trip(Claim("price_of_anarchy <= 5/2", over="game", given="d == 1 and W == 1"))
    assert trip.is_proved_again
    assert trip.explained_in <= 28
    assert "y*(x+1) <= 5/3*y^2 + 1/3*x^2" in trip.text
    assert "(x-1)*(x-2)" in trip.text


def test_a_step_of_the_potential_cites_the_usual_inequalities():
    claim = Claim("rho*(phi(S) - phi(T)) + rho*cost(u,T) >= cost(u,S)", over="move")
    text = round_trip(claim).text
    assert "by trapezoid" in text
    assert "by bernoulli" in text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("psi((k-1)+1,M) <= ((k-1)+1)*x", "psi(k,M) <= k*x"),
        ("k*((w+x)-x) + f((x+1)-x)", "k*w + f(1)"),
        ("((x+x)+y)^2", "(2*x+y)^2"),
        ("1*2^d >= 1^d*(1 + d*(2-1))", "2^d >= (1 + d)"),
        ("x/1*y + 21*x*1.5 + x^1*y + x*1/2", "x/1*y + 21*x*1.5 + x^1*y + x*1/2"),
        ("((x+1)-x*y)", "((x+1)-x*y)"),
        ("y - (x+1)-x", "y - (x+1)-x"),
    ],
)
def test_only_whole_sums_are_worked_out(text, expected):
    assert tidied(text) == expected
