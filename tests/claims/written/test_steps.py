"""What the lines of a proof claim, and the texts that have no meaning."""

import pytest

from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.claims.written.steps import read_argument
from wcgverify.model.errors import InputError

NUMBERS = Claim("x^2 + n >= 0", variables=["x in reals", "n in naturals"])
PROFILE = Claim("total(S) > 0", over="profile")


def claims_of(text, claim=NUMBERS):
    """The hypotheses and the statement of each written line."""
    steps = read_argument(claim, WrittenProof(text)).steps
    return [(step.setting.hypotheses, step.statement) for step in steps if step.role == "line"]


def test_a_link_starts_from_the_last_term_above_even_past_a_comment():
    assert claims_of("x < x+1 <= x+2\n# So:\n  == 2+x")[1] == ((), "x+2 == 2+x")


def test_a_condition_is_assumed_in_its_block_only():
    text = "case x > 0:\n  x > -1\ncase x <= 0:\n  x < 1\nx == x"
    assert claims_of(text) == [
        (("x > 0",), "x > -1"),
        (("x <= 0",), "x < 1"),
        ((), "x > 0 or x <= 0"),
        ((), "x == x"),
    ]


@pytest.mark.parametrize("word", ["take", "let", "case", "for", "by", "induction", "hypothesis"])
@pytest.mark.parametrize(
    ("definition", "truth"),
    [
        ("@ = 2", "@ >= 1"),
        ("@ = 2", "@ + 1 >= @"),
        ("@ = 2", "1 <= @"),
        ("@(t) = t^2", "@(x) >= 0"),
        ("@ = 2 > 1", "@ and x == x"),
    ],
)
def test_a_definition_may_have_the_name_of_a_keyword(word, definition, truth):
    definition, truth = definition.replace("@", word), truth.replace("@", word)
    assert claims_of(f"let {definition}\n{truth}") == [((), truth)]


@pytest.mark.parametrize(
    ("text", "number", "cause"),
    [
        ("x == x\nx + 1", 2, "expected a comparison"),
        ("x == x\n  <= y", 2, "'y'"),
        ("x == x\ntotal(S) > 0", 2, "total"),
        ("x > 0 or x <= 0\n  <= 1", 2, "no chain ends above it"),
        ("x == x\n  <= 1 or x > 1", 2, "comparisons only"),
        ("x == x:\n  x <= x\nfor y in reals:\n  <= y", 4, "no chain ends above it"),
        ("x == x\nfor y in reals:\n  let z = y", 3, "must end in a truth"),
        ("for y in reals:\n  by mine", 2, "nothing is to be shown"),
        ("for m in naturals:\n  induction on m:\n    m >= 0", 2, "nothing is to be shown"),
        ("x == x\ntake y, y in reals", 2, "declared twice"),
        ("x == x\ntake y in integers", 2, "a range m..n"),
        ("x == x\nlet log = 2", 2, "hides a word"),
        ("x == x\nlet y = y + 1", 2, "'y'"),
        ("x == x\nfor each step:\n  x == x", 2, "only a claim about a run"),
        ("x == x\nby induction on x", 2, "not declared in the naturals"),
        ("x == x\nx^2 >= 0 by induction on n", 2, "does not mention 'n'"),
        ("x == x\nby induction on n adding z", 2, "a natural takes `from`"),
        ("x == x\nx > 0 by hypothesis", 2, "no induction here"),
        ("induction on n:\n  x == x by hypothesis\nx > 0 by hypothesis(x = 1)", 3, "no induction"),
        ("induction on n:\n  0 > 1 by hypothesis(n = n+1)", 2, "other than 'n'"),
        ("for y in reals:\n  y^2 >= 0\ny^2 >= 0", 3, "'y'"),
        ("x == x:\n  take y in reals with y > x\ny > x", 3, "'y'"),
        ("case x > 0:\n  let y = x\n  y > 0\ncase x <= 0:\n  y <= 0", 5, "'y'"),
    ],
)
def test_an_error_names_its_line(text, number, cause):
    with pytest.raises(InputError) as raised:
        claims_of(text)
    assert str(raised.value).startswith(f"proof, line {number}") and cause in str(raised.value)


def test_an_induction_is_about_numbers_alone():
    assert claims_of("for n in naturals:\n  2^n > n by induction on n", PROFILE)
    with pytest.raises(InputError, match=r"line 2.*about numbers alone"):
        claims_of("take n in naturals with n > 1\nN^n >= 1 by induction on n", PROFILE)
