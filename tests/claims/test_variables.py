"""Declarations: what they mean to the engines and to the kernel, and how they are refused."""

import pickle

import pytest
from gmpy2 import mpq

from tests.support import run_cli
from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.witness_file import claim_document
from wcgverify.kernel import Malformed
from wcgverify.kernel.syntax import Node, read_claim
from wcgverify.model.errors import InputError


def status(claim, *values):
    case = Case(values=dict(zip(claim.declared, map(mpq, values), strict=True)))
    return judge(claim, case).status


def test_the_scope_is_numbers_unless_another_is_named():
    assert Claim("x >= 0", variables=["x in reals"]).over == "numbers"
    assert Claim("x <= W", over="game", variables="x in reals").variables == ("x in reals",)


def test_declarations_are_part_of_the_text():
    claim = Claim("x >= 0", variables=["x in reals"])
    assert claim != Claim("x >= 0", variables=["x in naturals"])
    assert pickle.loads(pickle.dumps(claim)).declared == claim.declared


def test_the_kernel_reads_names_and_domains():
    claim = Claim("x <= n + y", variables=["x, y in reals", "n in naturals"])
    read = read_claim(claim_document(claim), "claim")
    assert read.variables == (("x", "reals"), ("y", "reals"), ("n", "naturals"))
    assert read.statement.args[0] == Node("$x", "n")


def test_a_value_is_not_remembered_for_the_next_case():
    claim = Claim("x^2 + 1 <= 2", variables=["x in reals"])
    assert [status(claim, x) for x in (1, -2, 0)] == ["holds", "violated", "holds"]


def test_no_sum_captures_a_variable_of_a_definition():
    claim = Claim("sum(x in 1..3: twice) == 6*x", define=["twice = 2*x"], variables=["x in reals"])
    assert status(claim, 5) == "holds"


def test_without_a_game_its_letters_are_free():
    claim = Claim("W^d <= N + S + a", variables=["W, S, a in reals", "d, N in naturals"])
    assert status(claim, 2, 0, 0, 3, 7) == "violated"


@pytest.mark.parametrize(
    ("lines", "over", "message"),
    [
        (["x in real"], "numbers", "column 6: unknown domain 'real'; did you mean 'reals'"),
        (["x in integers"], "numbers", "write 'naturals'"),
        (["x in players"], "numbers", "the scope numbers has no game"),
        (["x, x in reals"], "numbers", "column 4: 'x' is declared twice"),
        (["x in reals", "x in naturals"], "game", "line 2, column 1: 'x' is declared twice"),
        (["W in reals"], "game", "'W' hides a word; over game it needs no declaration"),
        (["k in naturals"], "multiset", "'k' hides a word"),
        (["rho in reals"], "numbers", "'rho' hides a word; choose another, such as 'rho1'"),
        (["eps in reals"], "numbers", "'eps' hides a word"),
        (["sqrt in reals"], "numbers", "'sqrt' hides a word"),
        (["and in reals"], "numbers", "'and' hides a word"),
        (["x >= 0"], "numbers", "a range goes into `given`"),
        (["x in reals, n in naturals"], "numbers", "a declaration of its own"),
        ([""], "numbers", "a declaration reads NAMES in DOMAIN"),
        ([3], "numbers", "expected a list of texts|expected a string"),
    ],
)
def test_both_readers_refuse_a_bad_declaration(lines, over, message):
    with pytest.raises(InputError, match=message):
        Claim("1 > 0", over=over, variables=lines)
    with pytest.raises(Malformed, match="variables"):
        read_claim({"over": over, "statement": "1 > 0", "variables": lines}, "claim")


def test_a_name_is_not_both_declared_and_defined():
    texts = {"over": "numbers", "variables": ["x in reals"], "define": ["x = 2"]}
    with pytest.raises(InputError, match="'x' hides a word"):
        Claim("x > 0", **texts)
    with pytest.raises(Malformed, match="is taken"):
        read_claim({"statement": "x > 0", **texts}, "claim")


def test_a_forgotten_declaration_is_named():
    with pytest.raises(InputError, match=r"column 5: unknown word 'y'.*`y in reals`"):
        Claim("x < y", variables=["x in reals"])


def test_in_a_catalogue_a_definition_may_use_the_variables_of_some_claims(tmp_path):
    path = tmp_path / "claims.toml"
    path.write_text(
        'format = "wcg-claims/1"\ndefine = ["gap = x - y", "half(z) = z/2"]\n'
        '[[claim]]\nid = "one"\nvariables = ["x, y in reals"]\nstatement = "half(gap) <= 1"\n'
        '[[claim]]\nid = "two"\nover = "game"\nstatement = "half(W) > 0"\n',
        encoding="utf-8",
    )
    entries = load_catalogue([path], with_paper=False).entries
    assert status(entries["one"].claim, 4, 1) == "violated"
    assert entries["two"].claim.define == ("half(z) = z/2",)


@pytest.mark.parametrize("command", ["check", "hunt", "prove", "sharpen", "audit"])
def test_every_command_reads_declarations(command):
    result = run_cli(command, "--variables", "x in relas", "--claim", "x <= C")
    assert (result.code, "did you mean 'reals'" in result.err) == (2, True)
