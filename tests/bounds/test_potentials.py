"""The potentials that we build: how good they are, and that they are what they say."""

from fractions import Fraction
from functools import cache

import pytest

from wcgverify.bounds import potentials
from wcgverify.kernel import recheck
from wcgverify.kernel.potential import check_potential

built = cache(potentials.build_potential)
AWKWARD = [Fraction(1001, 1000), Fraction(22, 7), Fraction(44), Fraction(10**6), Fraction(10**99)]


def rho(degree, max_weight):
    return check_potential(built(degree, max_weight and Fraction(max_weight))).rho


def papers_rho(degree, max_weight):
    return 2 * max_weight * (degree + 1) / (2 * max_weight + degree + 1)


def value(coefficients, x):
    return sum(coefficient * x**n for n, coefficient in enumerate(coefficients))


@pytest.mark.parametrize(
    ("degree", "max_weight", "target"),
    [
        (2, 2, "1.138"), (2, 5, "1.252"), (3, 2, "1.304"), (3, 5, "1.567"), (4, 2, "1.459"),
        (4, 5, "1.917"), (2, None, "4/3"), (3, None, "1.785"), (4, None, "2.326"),
    ],
)  # fmt: skip
def test_known_values_are_reached_and_rho_cannot_be_lowered(degree, max_weight, target):
    found = rho(degree, max_weight)
    assert found <= Fraction(target)
    document = built(degree, max_weight and Fraction(max_weight))
    assert recheck(document).accepted
    assert not recheck(document | {"rho": found - Fraction(2, 10**6)}).accepted


@pytest.mark.parametrize(("degree", "max_weight"), [(1, 1), (1, "7/3"), (1, None), (2, 1), (8, 1)])
def test_exact_potentials_are_found(degree, max_weight):
    assert rho(degree, max_weight) == 1


@pytest.mark.parametrize("degree", [2, 5])
@pytest.mark.parametrize("max_weight", AWKWARD)
def test_never_worse_than_the_paper_or_unbounded_weights(degree, max_weight):
    assert rho(degree, max_weight) <= min(papers_rho(degree, max_weight), rho(degree, None))


def test_closed_forms_stand_in_if_the_solver_fails(monkeypatch):
    monkeypatch.setattr(potentials, "propose", lambda k, grid: None)
    for max_weight in AWKWARD:
        found = check_potential(potentials.build_potential(8, max_weight)).rho
        assert found <= min(papers_rho(8, max_weight), rho(8, None))


@pytest.mark.parametrize(("degree", "max_weight"), [(4, 5), (3, None), (5, 44), (8, "1.001")])
def test_the_inequalities_hold_point_by_point(degree, max_weight):
    potential = check_potential(built(degree, max_weight and Fraction(max_weight)))
    span = (potential.max_weight or 50) - 1
    weights = [1 + span * Fraction(i, 12) for i in range(13)]
    loads = [0, *(1 + Fraction(i * i, 7) for i in range(25)), 10**9]
    for k, (f, g) in enumerate(potential.terms):
        ratios = [
            (value(f, x + w) - value(f, x) + value(g, w)) / (w * (x + w) ** k)
            for x in loads
            for w in weights
        ]
        assert 1 <= min(ratios) <= max(ratios) <= potential.rho
