import pytest
from gmpy2 import mpq

from wcgverify.claims.claim import Claim
from wcgverify.report.documents.wording.naming import slug
from wcgverify.report.typesetting import numerals, typeset
from wcgverify.report.typesetting.blocks import Math
from wcgverify.report.typesetting.text import visible


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("N - (d - W)", "N - (d - W)"),
        ("(N - d) - W", "N - d - W"),
        ("(-d)^2", "(-d)^{2}"),
        ("-d^2", "-d^{2}"),
        ("(d^2)^3", "(d^{2})^{3}"),
        ("N*-d", r"N\,(-d)"),
        ("2*N*3", r"2\,N \cdot 3"),
        ("2*(1/N)", r"2 \cdot \frac{1}{N}"),
        ("log(N)*W", r"\log\left(N\right) \cdot W"),
        ("price_of_anarchy*optimum", r"\text{PoA} \cdot C_{\min}"),
        ("(N/d)^2", r"\left(\frac{N}{d}\right)^{2}"),
        ("2.619^d", "2.619^{d}"),
        ("0.5^d", r"\left(\frac{1}{2}\right)^{d}"),
        ("factorial(d+1)", "(d + 1)!"),
        ("factorial(factorial(d))", "(d!)!"),
        ("hcost(u,S)*(1+eps)", r"\hat{c}_{u}(S)\,(1 + \varepsilon)"),
        ("max_cost(S)^2", r"(\max_{i} c_{i}(S))^{2}"),
    ],
)
def test_typesetting_keeps_the_meaning(text, latex):
    shown = typeset.term(Claim(f"{text} > 0", over="profile").statement_tree.args[0])
    assert shown.latex == latex
    assert typeset.term(Claim(f"{shown.text} > 0", over="profile").statement_tree.args[0]) == shown


def test_connectives_keep_their_parentheses():
    tree = Claim("(d > 1 or N > 1) and not (W > 1 and symmetric)", over="game").statement_tree
    assert typeset.term(tree).text == "(d > 1 or N > 1) and not (W > 1 and symmetric)"


def test_a_rounded_number_is_marked():
    assert numerals.number(mpq(10**60, 3)).text == "≈3.33333e59"


@pytest.mark.parametrize(
    ("value", "text"),
    [("4/3", "4/3"), ("145/6", "145/6 ≈ 24.1667"), ("-1/2000000", "-1/2000000 = -5e-7")],
)
def test_a_decimal_stands_beside_a_fraction_that_is_hard_to_read(value, text):
    assert numerals.equation(Math("x", "x"), mpq(value)).text == f"x = {text}"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (mpq(3), "3"),
        (mpq(11, 8), "11/8 = 1.375"),
        (mpq(4, 3), "4/3 ≈ 1.33333"),
        (mpq(999_999, 10**6), "999999/1000000 = 1 - 1e-6"),
        (1 + mpq(1, 3 * 10**30), "≈1 + 3.33333e-31"),
    ],
)
def test_only_a_rounded_decimal_is_marked_so(value, text):
    assert numerals.with_decimal(value).text == text


def test_control_characters_cannot_steer_the_terminal():
    assert visible("a\x1b[31m\n\u202eb 道") == r"a\x1b[31m\n\u202eb 道"


def test_file_names_are_safe_and_distinct():
    slugs = [slug(name) for name in ("../x", "A", "a", "a b", "a-b", "", "..")]
    assert len(set(slugs)) == 7 and not any("/" in x or x.startswith(".") for x in slugs)
