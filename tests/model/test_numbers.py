from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy
from gmpy2 import mpq, mpz

from wcgverify.model.errors import InputError
from wcgverify.model.numbers import brief, decimal_text, exact_text, rational, to_fraction


@pytest.mark.parametrize(
    "value",
    [
        Fraction(3, 2), Decimal("1.5"), mpq(3, 2), sympy.Rational(3, 2),
        "3/2", " 3 / 2 ", "1.5", "15e-1", "+.15E+001", "4.5/3",
    ],
)  # fmt: skip
def test_every_spelling_is_exact(value):
    assert rational(value, "x") == mpq(3, 2)
    assert type(rational(value, "x")) is type(mpq())


@pytest.mark.parametrize("value", [10**5, mpz(10**5), numpy.int64(10**5), sympy.Integer(10**5)])
def test_integers_do_not_overflow(value):
    assert rational(value, "x") ** 4 == 10**20


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (0.1, "not exact"),
        (True, "found true"),
        (None, "found null"),
        ("1/0", "divides by zero"),
        (Decimal("NaN"), "not a finite number"),
        ("inf", "not a finite number"),
        ("1,5", "decimal point"),
        ("1e999999999", "exponent"),
        ("9" * 20_001, "20,000 digits"),
        (sympy.sqrt(2), "expected a number"),
    ],
)
def test_bad_numbers_name_place_and_cause(value, cause):
    with pytest.raises(InputError, match=f"^weight: .*{cause}") as caught:
        rational(value, "weight")
    assert len(str(caught.value)) < 200


def test_numbers_past_the_interpreters_digit_limit():
    text = "7" * 5000 + "/3"
    assert exact_text(rational(text, "x")) == text
    assert brief(rational(text, "x")) == "≈2.59259e4999"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("1/3", "0.333333"),
        ("-5/2", "-2.5"),
        ("1000000", "1e6"),
        ("2/3000000", "6.66667e-7"),
        ("0", "0"),
    ],
)
def test_rounding_for_display(value, text):
    assert decimal_text(mpq(value)) == text


def test_fractions_have_plain_int_parts():
    third = to_fraction(mpq(1, 3))
    assert (type(third.numerator), third + mpq(2, 3)) == (int, 1)
