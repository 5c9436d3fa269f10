"""Every command takes definitions, sums and pairs."""

import json
import shlex

import pytest

from tests.support import FIXTURES, commuters, run_cli, run_of, saved
from wcgverify import Claim, hunt, recheck
from wcgverify.checker import pairs
from wcgverify.checker.audit import audit_run
from wcgverify.claims.catalogue import Catalogue
from wcgverify.report.documents.wording.claim_text import notation_blocks, statement_blocks
from wcgverify.report.renderers.latex import document_latex
from wcgverify.report.typesetting import typeset
from wcgverify.report.typesetting.blocks import Document

ROSENTHAL = "rosenthal(S) = sum(e in resources: sum(j in 1..size(users(e,S)): latency(e,j)))"
EXACT = "rosenthal(S) - rosenthal(T) == cost(u,S) - cost(u,T)"


def test_a_witness_carries_the_definitions_that_it_uses(tmp_path):
    claim = ["--define", "unused = 1", "--define", ROSENTHAL, "--over", "move", "--claim", EXACT]
    result = run_cli("hunt", *claim, "--workers", 1, "--out", tmp_path / "w.json")
    witness = json.loads((tmp_path / "w.json").read_text())
    assert result.code == 1 and "rosenthal(S) = sum(e in resources" in result.out
    assert (witness["format"], witness["claim"]["define"]) == ("wcg-witness/2", [ROSENTHAL])
    assert shlex.split(witness["found"]["command"])[2:4] == ["--define", ROSENTHAL]
    judged = run_cli("recheck", tmp_path / "w.json", "--json").json["files"][0]
    assert (judged["status"], judged["claim"]["define"]) == ("accepted", [ROSENTHAL])
    assert f"where {ROSENTHAL}" in recheck(witness).claim


@pytest.mark.parametrize(("old", "new"), [("1..", "2.."), ("(e,j)", "(e,j)/2"), ("e,S", "e,T")])
def test_an_altered_definition_is_rejected(old, new):
    witness = json.loads((FIXTURES / "witness-2.json").read_text())
    assert recheck(witness)
    witness["claim"]["define"] = [line.replace(old, new) for line in witness["claim"]["define"]]
    assert not recheck(witness)


def test_a_witness_is_not_about_a_claim_with_other_definitions(tmp_path):
    entry = {"id": "claim", "over": "move", "statement": EXACT}
    for line, is_other in (ROSENTHAL, False), ("rosenthal(S) = phi(S)", True):
        catalogue = saved(tmp_path / "own.json", {"define": [line], "claim": [entry]})
        result = run_cli("recheck", FIXTURES / "witness-2.json", "--claims", catalogue, "--json")
        assert bool(result.json["files"][0]["warnings"]) == is_other


def test_a_claim_in_the_first_language_is_written_in_the_first_format():
    witness = hunt(Claim("W < 2", over="game", define=["unused = 1"]), cases=500).witness
    assert witness["format"] == "wcg-witness/1" and "define" not in witness["claim"]


@pytest.mark.parametrize("engine", ["guided", "sampling", "exhaustive", "hypothesis"])
@pytest.mark.parametrize(
    ("over", "given", "statement"),
    [
        ("pair", "N > 1", "any(e in strategy(u,S): any(f in strategy(v,T): e == f))"),
        ("pair", "", "deviation(S,T) <= total(S)"),
        ("profile", "singleton", "all(i in players: cost(i,S) <= 3/2*best_cost(i,S))"),
        ("game", "", "all(S in profiles: total(S) < 2*optimum)"),
    ],
)  # fmt: skip
def test_every_engine_refutes_general_forms(engine, over, given, statement):
    claim = ["--over", over, "--given", given, "--claim", statement]
    result = run_cli(
        "hunt", *claim, "--engine", engine, "--workers", 1, "--cases", 60_000, "--json"
    )
    assert result.code == 1 and recheck(result.json["witness"])
    assert len(result.json["witness"]["game"]["players"]) <= 2


def test_an_audit_names_the_pair_and_the_element():
    claim = ["--without-paper", "--over", "pair", "--define", "paid(S) = cost(u,S)", "--claim"]
    held = run_cli("audit", *claim, "total(S) <= factor(S)*deviation(S,T)", "--json").json
    assert held["claims"]["claim"]["checks"] == (held["iterations"] + 1) ** 2
    result = run_cli("audit", *claim, "all(i in players: cost(i,S) <= paid(T))")
    assert result.code == 1
    assert "S at the start, T at the start" in result.out and "where i is" in result.out


def test_a_long_run_has_fewer_pairs(monkeypatch):
    run, claim = run_of(commuters(), 1), Claim("total(S) > 0*total(T)", over="pair")
    monkeypatch.setattr(pairs, "MOST_WORK", 1)
    tally = audit_run(run, Catalogue().with_claim(claim)).tallies["claim"]
    steps = len(run.moves)
    assert steps > 3 and tally.checks == steps + 1 + 2 * (3 * steps - 3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hunt", "lemma-2", "--define", "f = 1"], "--define belongs to --claim"),
        (["prove", "--define", "f = f", "--over", "game", "--claim", "f > 0"], "is recursive"),
        (["audit", "--over", "game", "--claim", "min(j in 1..d-99: j) > 0"], "empty domain"),
    ],
)
def test_bad_input(arguments, message):
    result = run_cli(*arguments)
    assert result.code == 2 and message in result.err


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"define": ["f = 1", "f = 2"]}, "own.json: definition 2, column 1"),
        ({"define": "f = 1"}, "define: expected a list"),
        ({"claim": [{"define": []}]}, "belongs at the top of the file"),
    ],
)
def test_bad_catalogues(tmp_path, document, message):
    result = run_cli("claims", "--claims", saved(tmp_path / "own.json", document))
    assert result.code == 2 and message in result.err


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("sum(k in 1..d: k + 1)", r"\sum_{k=1}^{d} (k + 1)"),
        ("2*min(i in players: d)*W", r"(2 \cdot \min_{i \in \text{players}} d) \cdot W"),
        ("my_Φ(abs(W))^2", r"\mathsf{my\_{\Phi}}(\left|W\right|)^{2}"),
        ("all(x in {1}: x > 0 implies x > 1)",
         r"\forall x \in \{1\}:\; x {}> 0 \Rightarrow x {}> 1"),
    ],
)  # fmt: skip
def test_forms_are_typeset_as_written(text, latex):
    is_truth = text.startswith("all")
    tree = Claim(text + " > 0" * (not is_truth), over="game", define=["my_Φ(x) = x"]).statement_tree
    shown = typeset.term(tree if is_truth else tree.args[0])
    assert (shown.text, shown.latex) == (text, latex)


def test_a_report_prints_the_formulas():
    claim = Claim("rosenthal(S) <= phi(S)", over="profile", define=[ROSENTHAL])
    latex = document_latex(Document("", "", [*statement_blocks(claim), *notation_blocks([claim])]))
    assert r"\sum_{j=1}^{|U_{e}(S)|} c_{e}(j)" in latex
    assert r"\frac{L(U_{e}(S))^{k + 1}}{k + 1}" in latex
