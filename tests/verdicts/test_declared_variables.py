"""Verdicts on claims with declared variables, and how they are told."""

from fractions import Fraction

import pytest

import wcgverify
from tests.support import run_cli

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
