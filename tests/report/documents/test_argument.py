"""Proofs for people."""

import re
import shutil
import subprocess
from itertools import product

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


def test_a_term_without_a_share_may_stand_on_both_sides():
    slopes = "sum(e in resources: a(e,1))"
    text = explained(Claim(f"{slopes} + total(S) <= {slopes} + (d+1)*phi(S)", over="profile"))
    assert "sums over the resources" in text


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


def proof_told(statement, over="game", **more):
    """The proof of the claim alone, on one line."""
    document = prove(Claim(statement, over=over, **more), 2).document
    return " ".join(plain_lines(Arguments().proof_of(document)))


@pytest.mark.parametrize(
    ("statement", "given"),
    [("1/(W-1) > 0", "W > 1"), ("1/(W-2)^2 > 0", "W != 2"), ("1/(d-3) > 0", "d > 5")],
)
def test_a_proof_that_only_shows_a_term_defined_does_not_deny_the_hypotheses(statement, given):
    text = proof_told(statement, given=given)
    assert "Suppose that the claim fails" in text and "No case meets" not in text


def test_hypotheses_that_no_case_meets_are_reported():
    text = proof_told("cost(u,S) <= cost(v,S)", "profile", given="N == 1")
    assert text.endswith("Case v != u. No case meets the hypotheses.")


def test_only_the_hypotheses_are_said_to_exclude_a_degree():
    bound = "hcost(u,S) <= 2*cost(u,S)"
    assert "The hypotheses exclude d <= 1" in proof_told(bound, "profile", given="d >= 2")
    assert "exclude" not in proof_told(f"d == 1 or {bound}", "profile")


@pytest.mark.parametrize(
    "statement",
    [
        "total(S)/cost(u,S) >= 1",
        "cost(u,S)/total(S) <= 1",
        "1/total(S) <= 1/cost(u,S)",
        "phi(S)/total(S) <= 1",
        "total(S)/2 + 1 >= cost(u,S)/2 + 1",
    ],
)
def test_every_share_that_is_stated_is_true(statement):
    shares = re.findall(r"Used by [^:]*: (.*?)\.(?: |$)", proof_told(statement, "profile"))
    assert shares
    for share, L, k, weight in product(shares, (0, 1, 3), (1, 2), (1, 2)):
        numbers = {"L": L, "k": k, "w": weight}
        assert gap(share.replace("weight(u)", "w")).subs(numbers) >= 0, share


def test_a_disjunction_is_refuted_and_none_of_its_parts_is_asserted():
    text = proof_told("symmetric or N > 5", given="symmetric")
    assert text.startswith("Proof. Suppose that the claim fails, so that not symmetric")
    assert "N >= 6" not in text.split("If N >= 6.")[0]
    text = proof_told("cost(u,S) <= total(S) or N > 3", "profile")
    assert "Suppose that the claim fails" in text and "To show" not in text


def test_the_conditions_of_a_term_are_not_told_as_goals():
    assert "To show: floor(W) > W" not in proof_told("floor(W) <= W and ceil(W) >= 1")
    assert "so that W >= 2 and 2 > W" in proof_told("max(W,2) >= 2")
    assert "show W <= 3. This is a hypothesis" in proof_told("max(W,2) <= 3", given="W <= 3")


@pytest.mark.parametrize(
    "statement", ["max(W,d) >= (W+d)/2", "abs(W-2) + abs(W-3) >= 1", "min(W,N) <= (W+N)/2"]
)
def test_what_is_called_the_opposite_is_the_opposite(statement):
    pairs = re.findall(r"Then (.*?), which .*? the opposite is (.*?), which", proof_told(statement))
    assert pairs
    for first, second in pairs:
        assert sympy.expand(gap(first.replace("N", "n")) + gap(second.replace("N", "n"))) == 0
        assert ("=" in first) != ("=" in second)


def test_the_degree_that_is_told_is_one_that_the_hypotheses_allow():
    text = proof_told("price_of_anarchy <= 5/2", given="d == 1 and W == 1")
    assert text.startswith("Proof. The hypotheses exclude d > 1. Let d == 1.")


def test_a_claim_that_some_player_meets_is_refuted_at_one():
    text = proof_told("any(i in players: cost(i,S) <= total(S))", "profile")
    assert "Suppose that the claim fails. Then cost(u,S) > total(S)" in text


def test_a_bound_on_the_degree_is_named_where_it_is_needed():
    assert "as here d >= 2" in proof_told("cost(u,S) <= (d-1)*total(S)", "profile", given="d >= 2")


def test_the_letters_of_a_proof_keep_clear_of_the_claims_definitions():
    definitions = ["L = 1000", "L0 = 2", "x = 3"]
    text = proof_told("cost(u,S) <= L*L0*x*total(S)", "profile", define=definitions)
    assert "the latency x0^k, whose other users have the load L00." in text
    assert not re.search(r"\b(L|L0|x)\b", text)
    text = proof_told("all(i in players: cost(i,S) <= p1*total(S))", "profile", define=["p1 = 2"])
    assert "Used by p10 in S" in text and not re.search(r"\bp1\b", text)


def test_base_lemmas_neither_assume_their_conclusion_nor_deny_their_hypotheses():
    triangle = explained(CATALOGUE.entry("lemma-1c").claim).split("\npsi-triangle\n")[1]
    cases = re.findall(r"^If (z .*?)\.", triangle, re.MULTILINE)
    assert cases == ["z <= 0", "z > 0"]
    assert "No case meets" not in explained(CATALOGUE.entry("appendix-a1-chain-repaired").claim)
