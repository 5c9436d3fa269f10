"""Verdicts on claims with declared variables, and how they are told."""

from fractions import Fraction

import pytest

import wcgverify
from tests.support import run_cli
from wcgverify.report.documents.wording.claim_text import notation_blocks

OPEN = "y*(x+1) <= C*y^2 + x^2/3"
CATALOGUE = """
[[claim]]
id = "real"
variables = ["x, y in reals"]
statement = "x*y <= y^2 + x^2/5"

[[claim]]
id = "whole"
variables = ["x, y in naturals"]
statement = "x*y <= y^2 + x^2/5"

[[claim]]
id = "gain"
over = "move"
variables = ["q in reals"]
statement = "cost(u,S) > q*cost(u,T)"
"""


def test_check_refutes_over_the_reals_and_recheck_agrees(tmp_path):
    claim = "--claim", OPEN.replace("C", "5/3"), "--given", "x >= 0 and y >= 0"
    result = run_cli("check", "--variables", "x, y in reals", *claim, "--out", tmp_path / "w.json")
    assert result.code == 1
    assert "For every real x, y" in result.out and "Take x = 0 and y = 1/2." in result.out
    assert run_cli("recheck", tmp_path / "w.json").code == 0


def test_sharpen_finds_five_thirds():
    bracket = wcgverify.sharpen(OPEN, variables=["x, y in naturals"], seconds=60)
    assert bracket.proved_at == bracket.attained_at == Fraction(5, 3) and bracket.exact
    assert 0 < Fraction(5, 3) - bracket.refuted_at < Fraction(1, 10**4)
    assert wcgverify.recheck(bracket.witness)


@pytest.mark.parametrize(
    ("variables", "statement", "advice"),
    [
        ("x, y in naturals", OPEN.lower(), "write C for the constant"),
        ("x, y, C in naturals", OPEN, "leave it out of the variables"),
    ],
)
def test_sharpen_says_how_to_write_its_unknown(variables, statement, advice):
    result = run_cli("sharpen", "--variables", variables, "--claim", statement)
    assert result.code == 2 and advice in result.err
    with pytest.raises(wcgverify.InputError, match=advice):
        wcgverify.sharpen(statement, variables=[variables])


def test_reproduce_tells_one_text_apart_by_its_domains(in_tmp):
    (in_tmp / "own.toml").write_text(CATALOGUE, encoding="utf-8")
    own = "--claims", "own.toml", "--without-paper"
    told = " ".join(run_cli("reproduce", *own, "--workers", "1", "--out", "report").out.split())
    assert "(for real x, y)" in told and "(for natural x, y)" in told
    assert "natural" in (in_tmp / "report" / "errata.tex").read_text("utf-8")
    assert run_cli("recheck", "report/evidence/real.json", "report/evidence/whole.json").code == 0
    assert "For every natural x, y" in run_cli("claims", "whole", *own).out


def printed(*arguments):
    return " ".join(run_cli(*arguments).out.split())


def test_a_sum_gives_way_to_a_variable_that_its_definition_reads():
    claim = "--define", "f(y) = x*y", "--claim", "sum(x in 1..2: f(x)) <= x"
    text = printed("hunt", "--variables", "x in reals", *claim)
    assert "Take x = 1." in text and "sum(x_2 in 1..2: f(x_2)) = 3" in text


def test_a_declared_variable_keeps_its_name_in_a_comparison_out_of_a_definition():
    claim = "--define", "below(y) = y < x", "--claim", "all(x in 2..2: below(x))"
    text = printed("hunt", "--variables", "x in reals", "--given", "x == 1", *claim)
    assert "Take x = 1." in text and "x_2 < x Where x_2 is 2" in text


@pytest.mark.parametrize(
    ("name", "over", "term"), [("ρ", "game", "rho"), ("μ", "game", "mu"), ("ε", "step2", "1")]
)
def test_a_variable_is_not_the_symbol_of_a_word_in_use(name, over, term):
    variables = [f"{name} in reals"]
    assert wcgverify.Claim(f"{name} <= W", over="game", variables=variables).declared
    with pytest.raises(wcgverify.InputError, match="is how reports print"):
        wcgverify.Claim(f"{name} <= {term}", over=over, variables=variables)


def test_a_proof_speaks_of_a_game_only_if_it_has_one():
    claim = "--variables", "x in reals", "--given", "x >= 1", "--claim", "log(x) >= 1 - 1/x"
    text = printed("prove", *claim, "--explain")
    assert "Proof." in text
    assert not any(word in text for word in ("eights", "degree", "player", "resource"))
    assert "weights" in printed("prove", "--over", "game", "--claim", "W >= 1", "--explain")


def test_an_example_without_variables_takes_no_values():
    text = printed("hunt", "--over", "numbers", "--claim", "sqrt(2) < 7/5")
    assert "which is false" in text and "Take" not in text


def test_the_notation_tells_a_declared_letter_from_the_word():
    own, word = (
        wcgverify.Claim("d >= 0", variables=["d in naturals"]),
        wcgverify.Claim("d >= 1", over="game"),
    )
    assert "Where a claim declares d," in str(notation_blocks([own, word]))
    assert "declares" not in str(notation_blocks([own]))


def test_an_audit_shows_the_range_in_which_a_claim_held(in_tmp):
    catalogue = '[[claim]]\nid = "c"\nvariables = ["x in reals"]\ngiven = "x>1"\nstatement = "x>0"'
    (in_tmp / "own.toml").write_text(catalogue, encoding="utf-8")
    text = printed("audit", "--claims", "own.toml", "--without-paper")
    assert "x > 0 (for real x), if x > 1 holds" in text and "of the values tried" in text
