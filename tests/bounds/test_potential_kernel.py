"""The kernel accepts true potentials only."""

import json
import random
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest

from wcgverify.kernel import Malformed, recheck
from wcgverify.kernel.potential import bernstein_matrix, check_potential

FIXTURE = Path(__file__).parent.parent / "fixtures" / "potential-1.json"


def fixture():
    return json.loads(FIXTURE.read_text())


def changed(path, value):
    document = inner = fixture()
    *parents, last = path
    for key in parents:
        inner = inner[key]
    if value is ...:
        del inner[last]
    else:
        inner[last] = value
    return document


def affine(load, weight, rho, max_weight, **certificate):
    """A potential of degree 1 with these f and g for k = 1."""
    grid = {"shift": 1, "ratio_cuts": [], "weight_cuts": []} | certificate
    return {
        "format": "wcg-potential/1",
        "degree": 1,
        "max_weight": max_weight,
        "rho": rho,
        "terms": [{"k": 0, "load": [0, 1], "weight": []}, {"k": 1, "load": load, "weight": weight}],
        "certificate": [{"k": k} | grid for k in (0, 1)],
    }


def test_the_first_version_stays_readable():
    potential = check_potential(fixture())
    assert (potential.degree, potential.max_weight) == (2, 2)
    assert 1 < potential.rho < Fraction(4, 3)
    assert potential.terms[1] == ((0, 0, Fraction(1, 2)),) * 2


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["rho"], "1.1", "at most 11/10 times"),
        (["rho"], "-2", "at most -2 times"),
        (["degree"], 3, "one entry for each k"),
        (["degree"], "1e9000", "one entry for each k"),
        (["max_weight"], "20", "k = 2"),
        (["max_weight"], None, "k = 2"),
        (["terms", 1], ..., "one entry for each k"),
        (["terms", 2, "k"], 1, "one entry for each k"),
        (["certificate", 2], ..., "one entry for each k"),
        (["terms", 2, "load", 3], "1/4", "at least the cost"),
        (["terms", 2, "load", 3], "1/2", "at most"),
        (["terms", 2, "load"], [], "at least the cost"),
        (["terms", 1, "weight", 2], "0.4999999999999999999999999999", "at least the cost"),
        (["terms", 1, "load"], [0, 0, "1/2", "1e-90"], "at most"),
        (["terms", 0, "load", 0], "-1", "f(0) is not 0"),
        (["certificate", 2, "shift"], 2, "no load is left out"),
        (["terms", 2, "weight"], [1] * 5_000, "more work"),
    ],
)
def test_altered_potentials_are_rejected(path, value, reason):
    judgement = recheck(changed(path, value))
    assert not judgement.accepted
    assert reason in judgement.reason


@pytest.mark.parametrize(("key", "value"), [("rho", "2"), ("max_weight", "5/4")])
def test_a_weaker_statement_is_accepted(key, value):
    assert getattr(check_potential(changed([key], value)), key) == Fraction(value)


@pytest.mark.parametrize(
    ("path", "value", "place"),
    [
        (["format"], "wcg-potential/2", "newer"),
        (["rho"], ..., "rho"),
        (["rho"], 1.5, "rho"),
        (["degree"], 0, "degree"),
        (["max_weight"], "1/2", "max_weight"),
        (["terms", 0, "load"], "x", r"terms\[0\].load"),
        (["certificate", 1, "cuts"], [], r"certificate\[1\]"),
    ],
)
def test_malformed_potentials_name_the_place(path, value, place):
    with pytest.raises(Malformed, match=place):
        recheck(changed(path, value))


def test_cuts_outside_the_range_are_passed_over():
    assert recheck(changed(["certificate", 2, "weight_cuts"], ["1/9", "3/2", 100])).accepted


def test_the_empty_resource_is_checked():
    # The increase is x + 3/2: within 3/2 of the cost x + 1 at x = 0, and within 5/4 from x = 1.
    assert recheck(affine([0, 0, "1/2"], [1], "3/2", 1)).accepted
    assert not recheck(affine([0, 0, "1/2"], [1], "5/4", 1)).accepted


@pytest.mark.parametrize("cuts", [[], ["3/2"], [3, 1, "7/4", "-5", "5/4", "5/4"], [1, 2]])
def test_no_choice_of_cuts_hides_a_dip_between_the_ends(cuts):
    # g = w²/2 + (w−1)(w−2)/100 is too small strictly between the weights 1 and 2.
    dip = affine([0, 0, "1/2"], ["0.02", "-0.03", "0.51"], 9, 2, weight_cuts=cuts, ratio_cuts=cuts)
    assert "at least the cost" in recheck(dip).reason


def test_the_matrix_is_the_substitution_that_it_claims():
    draw = random.Random(0)
    for low, high in pairwise([Fraction(0), Fraction(2, 3), Fraction(7, 2), None]):
        (a, b), (c, d) = low.as_integer_ratio(), high.as_integer_ratio() if high else (1, 0)
        t = Fraction(draw.randint(1, 99), 17)
        for n, column in enumerate(zip(*bernstein_matrix(low, high, 5), strict=True)):
            value = sum(entry * t**i for i, entry in enumerate(column))
            assert value == (a + c * t) ** n * (b + d * t) ** (5 - n)
