"""Proofs for people."""

import shutil
import subprocess

import pytest
import sympy

from tests.support import run_cli
from wcgverify.claims.claim import Claim
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.syntax import parse
from wcgverify.prover import prove
from wcgverify.report.documents.proofs.argument import Arguments, argument_blocks
from wcgverify.report.documents.proofs.knowledge import Knowledge
from wcgverify.report.typesetting.blocks import Table, plain_lines, plain_text

CATALOGUE = load_catalogue()


def explained(claim, max_degree=2):
    return "\n".join(plain_lines(argument_blocks(claim, prove(claim, max_degree).document)))


def test_an_argument_names_its_cases_lemmas_and_factored_identities():
    text = explained(CATALOGUE.entry("eq-2.7-repaired").claim)
    assert text.index("bernoulli\n") < text.index("The claim")
    assert "Step from n to n + 1" in text
    assert "Used by u in S but not T: rho*" in text.replace("\n", " ")
    assert "the weights X" not in text
    assert "By trapezoid at n := k, x := L, y := L + weight(u)" in text
    assert "(weight(u) - 1)" in text


def test_a_bounded_proof_says_which_degree_it_tells():
    text = explained(Claim("hcost(u,S) <= 6*cost(u,S)", over="profile"), 3)
    assert "Let d == 3." in text
    assert "Each d <= 2 has a proof of its own" in text


def gap(text):
    """The greater side less the smaller, with ρ written out and each word as a symbol."""
    sign = next(sign for sign in (">=", "<=", ">", "<") if sign in text)
    left, right = map(value, text.split(sign))
    return left - right if sign[0] == ">" else right - left


def value(text):
    names = {"rho": sympy.sympify("2*W*(d+1)/(2*W+d+1)"), "S": sympy.Symbol("S")}
    return sympy.sympify(text.replace("^", "**"), names)


def test_the_rows_of_a_table_add_up_to_the_claim():
    claim = CATALOGUE.entry("lemma-8-outer-repaired").claim
    blocks = Arguments().proof_of(prove(claim).document)
    tables = [i for i, block in enumerate(blocks) if isinstance(block, Table)]
    assert len(tables) == 3
    for i in tables:
        rows = [list(map(plain_text, row)) for row in blocks[i].rows]
        total = sum(gap(inequality) * value(times) for inequality, _, times in rows)
        sentence = plain_text(blocks[i + 1].line)
        if "to spare" in sentence:
            total += value(sentence.split(", with ")[1].split(" to spare")[0])
        statement = claim.statement.replace("v,", "u,") if i == tables[0] else claim.statement
        assert sympy.simplify(total - gap(statement)) == 0


def test_the_command_prints_the_argument_and_keeps_its_json_whole():
    claim = ("--over", "game", "--claim", "2^d >= d+1", "--explain")
    assert "This is bernoulli at n := d, x := 1, y := 2." in run_cli("prove", *claim).out
    assert "The claim" in run_cli("prove", *claim, "--json").json["argument"]


def test_a_failure_writes_no_argument(in_tmp):
    assert run_cli("prove", "eq-2.7", "--explain", "--latex", "p.tex").code == 1
    assert not (in_tmp / "p.tex").exists()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_note_compiles(in_tmp):
    assert run_cli("prove", "lemma-2", "--latex", "p.tex").code == 0
    assert "U+" not in (in_tmp / "p.tex").read_text()
    subprocess.run(["pdflatex", "-halt-on-error", "p.tex"], check=True, capture_output=True)


def test_a_definition_that_is_cited_is_stated():
    text = explained(CATALOGUE.entry("lemma-8-second").claim)
    assert "best_cost(v,S) <= copy_cost(v,S,u,T), if symmetric" in text
    assert "only terms that are not negative" not in text


def test_a_degree_that_the_hypotheses_exclude_has_no_proof():
    text = explained(Claim("hcost(u,S) <= 2*cost(u,S)", over="profile", given="d == 2"))
    assert "proof of its own" not in text


def test_the_proof_of_a_quantified_claim_is_told_for_a_case_in_which_it_would_fail():
    text = explained(Claim("all(i in players: cost(i,S) <= total(S))", over="profile"))
    assert "Suppose that the claim fails at p1." in text and "Used by p1 in S" in text


def test_a_comparison_of_two_profiles_is_one_table():
    claim = Claim("factor(S) <= d+1", over="profile", given="total(S) == optimum")
    blocks = repr(argument_blocks(claim, prove(claim).document))
    assert blocks.count("Multiply and add") == 1 and "Eliminating best_cost" not in blocks


def test_a_player_that_the_claim_does_not_name_is_introduced():
    assert "Single out any player u" in explained(Claim("total(S) <= (d+1)*phi(S)", over="profile"))
    assert "Single out" not in explained(Claim("cost(u,S) <= total(S)", over="profile"))


def test_the_resource_that_is_told_is_one_where_something_is_to_show():
    text = "sum(e in resources: a(e,0)*size(users(e,S))) <= N*sum(e in resources: a(e,0))"
    argument = " ".join(explained(Claim(text, over="profile")).split())
    assert "with the latency 1," in argument and "It has at most N users" in argument


def test_a_failure_that_is_used_twice_is_supposed():
    text = explained(Claim("phi(S) <= sqrt(2)*total(S)", over="profile", given="d == 1"))
    assert "Suppose that the claim fails." in text and "The sum is absurd" in text


@pytest.mark.parametrize(
    ("text", "role"),
    [("sqrt(W)^2 - W", "definition"), ("2 - sqrt(2)^2", "definition"), ("sqrt(W) - 2", "case")],
)
def test_only_the_equation_of_a_root_is_called_its_definition(text, role):
    ((_, value),) = values(parse(text, {}, "text", "n"), 1)
    assert Knowledge().source(value.above).role == role
