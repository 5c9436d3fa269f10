"""The steps and examples in the prose of the paper's errata, which no certificate covers."""

from fractions import Fraction
from itertools import product
from math import factorial

import pytest

from wcgverify import Claim, CongestionGame, hunt, psi
from wcgverify.formats.catalogue_file import load_catalogue

WEIGHTS = [Fraction(x) for x in ("1", "11/10", "2", "3", "7/2", "40")]


def told(cause_id):
    cause = load_catalogue().causes[cause_id]
    return f"{cause.summary} {cause.repair} {cause.consequence}"


def game_of(latencies, weights, strategies):
    players = [{"weight": weight, "strategies": strategies} for weight in weights]
    return CongestionGame(resources=latencies, players=players)


def test_the_bounds_on_one_resource_behind_the_repair_of_2_7():
    assert "w·cₑ(y)·(1/(d+1) + 1/(2w))" in told("missing-rho")
    assert "yᵏ⁺¹ − xᵏ⁺¹ ≥ w·(yᵏ + k·xᵏ)" in told("missing-rho")
    for k, w, x in product(range(1, 8), WEIGHTS, [Fraction(0), *WEIGHTS]):
        y = x + w
        rise = (y ** (k + 1) - x ** (k + 1)) / (k + 1) + (y**k - x**k) / 2
        assert y ** (k + 1) - x ** (k + 1) >= w * (y**k + k * x**k)
        assert w * y**k * (Fraction(1, k + 1) + 1 / (2 * w)) <= rise <= w * y**k


@pytest.mark.parametrize(
    ("cause", "given", "step"),
    [
        ("missing-rho", "", "phi(S) - phi(T) > eps*a_min"),
        ("missing-rho", "", "cost(v,S) <= varpi*a_min"),
        ("symmetric-constant", "", "2*weight(u)*(phi(S) - phi(T)) >= cost(u,S) - rho*cost(u,T)"),
        (
            "symmetric-constant",
            "symmetric",
            "cost(u,S) - rho*cost(u,T) >= eps*weight(u)/(W*(1+W)^d) * cost(v,S)",
        ),
        ("unbounded-phi", "N == 1", "log(c_max/a_min) > eps"),
        ("accuracy-remark", "", "rho < d+1"),
    ],
)
def test_a_quoted_step_survives_a_hunt(cause, given, step):
    assert f"`{step}`" in told(cause)
    search = hunt(Claim(step, over="step2", given=given), cases=300)
    assert search.cases_met and search.witness is None


def test_the_example_against_the_outer_terms_of_lemma_8():
    latencies = {"a": "10x^4", "b": "390x^4", "c": "3900000"}
    game = game_of(latencies, [1, 9], [["a"], ["a", "b"], ["c"]])
    before, after = [["a", "b"], ["c"]], [["a"], ["c"]]
    eps, rho = Fraction(9, 10), game.constants["rho"]
    assert (1 - eps) * game.cost("p1", before) > rho * game.cost("p1", after)
    assert (1 - eps) * game.cost("p2", before) <= rho * game.cost("p2", [["a", "b"], ["a"]])
    fall = game.potential(before) - game.potential(after)
    needed = eps / (1 + 9) ** 5 * game.cost("p2", before)
    assert f"Φ falls by {fall}, where the lemma needs {needed}." in told("symmetric-constant")


def test_the_example_against_lemma_4():
    potential = game_of({"a": "1/2"}, [1], [["a"]]).potential([["a"]], hatted=True)
    assert f"has Φ̂ = {potential}." in told("unnormalised-log")


def test_the_example_against_the_hat_in_lemma_9():
    game = game_of({"a": "4x^5", "b": "1"}, [1], [["a"], ["b"]])
    gain = game.cost("p1", [["a"]]) - game.constants["rho"] * game.cost("p1", [["b"]])
    needed = game.cost("p1", [["a"]], hatted=True) / (2 * game.constants["varpi"])
    assert f"reads {gain} ≥ {needed}." in told("stray-hat")


def test_the_example_against_definition_2():
    assert f"is {psi(2, [1, 1])} for one and {psi(2, [2])} for" in told("multiset-not-load")


def test_which_algorithm_has_the_better_guarantee():
    for d, weight in product(range(1, 6), WEIGHTS):
        rho = game_of({"a": f"x^{d}"}, [weight], [["a"]]).constants["rho"]
        assert (rho < factorial(d)) == (d >= 3 or (d == 2 and weight < 3))
        assert (rho == factorial(d)) == ((d, weight) in [(1, 1), (2, 3)])
