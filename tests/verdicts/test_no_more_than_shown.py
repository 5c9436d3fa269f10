"""A verdict says no more than its evidence, in every view."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

import wcgverify
from tests.support import FIXTURES, run_cli, saved
from wcgverify.claims.claim import Claim
from wcgverify.claims.wellformed import MAX_LENGTH
from wcgverify.formats.witness_file import witness_document
from wcgverify.kernel.__main__ import main as run_kernel
from wcgverify.search.hunt import hunt
from wcgverify.verdicts import reproduce as verdicts
from wcgverify.verdicts.proof_range import hunt_above

CASES = Path(__file__).parent / "cases"
DECLARED = [f"{x} = 50 is declared, larger than the 1 that the game needs" for x in "dW"]


@pytest.fixture(autouse=True)
def short_hunts(monkeypatch):
    monkeypatch.setattr(verdicts, "_HUNT_CASES", 1_000)


def flat(text):
    return " ".join(text.replace("{}", "").split())


def reproduce(*claims, more=""):
    """The result, and the text of the terminal, the page and the note."""
    tables = ("".join(f"{key} = {json.dumps(x)}\n" for key, x in c.items()) for c in claims)
    Path("own.toml").write_text("".join(f"[[claim]]\n{table}" for table in tables) + more)
    result = run_cli("reproduce", "--claims", "own.toml", "--without-paper", "--out", "r")
    return result, [result.out, *(Path("r", x).read_text() for x in ("index.html", "errata.tex"))]


def test_claims_that_first_fail_above_the_proved_range_are_refuted():
    own = ["--claims", CASES / "false-above-six.toml", "--without-paper", "--json"]
    found = run_cli("reproduce", *own).json["claims"].values()
    witnesses = [claim["evidence"]["witness"] for claim in found]
    degrees = [
        x.get("k") or wcgverify.CongestionGame(**x["game"]).constants["d"] for x in witnesses
    ]
    assert degrees == [7, 7, 8]


@pytest.mark.parametrize("degree", [9, 20])
def test_prove_tells_of_a_counterexample_above_its_range(degree):
    claim = ["--over", "multiset", "--claim", f"psi(k,M) <= factorial({degree - 1})*load(M)^k"]
    result = run_cli("prove", *claim)
    assert result.code == 0 and result.out.startswith("proved for k ≤ 6: ")
    assert f"It is false at k = {degree}" in result.out and "may be empty" in flat(result.out)
    found = run_cli("prove", *claim, "--json").json
    assert (found["verdict"], found["all_degrees"]) == ("proved", False)
    assert wcgverify.recheck(found["witness_above"])


def test_a_claim_that_fails_only_at_high_degrees_is_refuted_by_a_short_hunt():
    claim = Claim("rho*d <= 3000", over="game")
    assert not hunt(claim, cases=30_000).witness
    witness = hunt_above(claim, cases=30_000).witness
    assert witness.claim == claim and wcgverify.recheck(witness_document(witness))


def test_hypotheses_of_the_greatest_length_do_not_end_the_hunt_above_a_proof():
    claim = Claim("d >= 1", over="game", given="N >= 1".rjust(MAX_LENGTH))
    assert not hunt_above(claim, cases=100).witness


@pytest.mark.parametrize("all_degrees", [False, True])
def test_only_a_proof_for_every_degree_is_called_proved(in_tmp, monkeypatch, all_degrees):
    prove = verdicts.prove
    monkeypatch.setattr(
        verdicts, "prove", lambda *x, **keys: replace(prove(*x, **keys), all_degrees=all_degrees)
    )
    result, views = reproduce(
        {"id": "a", "over": "game", "statement": "N >= 2", "repair": "b", "main": True},
        {"id": "b", "over": "game", "statement": "N >= 1"},
        {"id": "c", "over": "game", "statement": "rho >= 1", "main": True},
    )
    assert ("stands" in result.out) == all_degrees
    for view in views:
        shown = flat(re.sub(r"<style>.*</style>|<[^>]*>", "", view, flags=re.DOTALL))
        assert bool(re.search(r"\bproved(?! for d)", shown)) == all_degrees
        assert ("proved for d" in shown) != all_degrees


def test_a_tested_claim_does_not_stand(in_tmp):
    claim = {"id": "a", "over": "game", "statement": "best_potential_factor <= rho"}
    result, views = reproduce(claim | {"expect": "holds"})
    assert result.code == 0 and "1 is tested only" in result.out
    assert not any("stand" in view for view in views)


def test_prose_is_never_beside_the_word_proved(in_tmp):
    prose = {"main": True, "says": "PROSE"}
    _, (terminal, page, note) = reproduce(
        {"id": "a", "over": "game", "statement": "N >= 2", "repair": "b", "cause": "c"} | prose,
        {"id": "b", "over": "game", "statement": "N >= 1"} | prose,
        more="[[cause]]\nid = 'c'\nsummary = 'PROSE'\nrepair = 'PROSE'",
    )
    for parts in terminal.split("\n\n"), page.splitlines(), note.splitlines():
        with_prose = [part for part in parts if "PROSE" in part]
        assert with_prose and not any("proved" in part for part in with_prose)


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("trace-other-rho", ["another potential than the paper's, with ρ = 1000"]),
        ("vacuous-proof", ["No degree in the range d ≤ 6 meets the hypotheses", "d >= 7"]),
        ("wrong-id", ["'lemma-5', but the catalogue's text under that id is different", "N >= 2"]),
        ("declared-bounds", DECLARED),
    ],
)
def test_recheck_says_what_it_accepted(name, phrases):
    path = CASES / f"{name}.json"
    text, as_json = run_cli("recheck", path), run_cli("recheck", path, "--json").json
    judgement = wcgverify.recheck(path)
    assert text.code == 0 and judgement
    for view in (
        flat(text.out),
        json.dumps(as_json, ensure_ascii=False),
        " ".join([judgement.reason, judgement.claim, *judgement.warnings]),
    ):
        assert all(phrase in view for phrase in phrases)


@pytest.mark.parametrize("name", ["proof-1", "witness-1"])
def test_plain_evidence_gets_no_warning(name):
    (found,) = run_cli("recheck", FIXTURES / f"{name}.json", "--json").json["files"]
    assert not found["warnings"] and not re.search("declared|another", found["reason"])


def test_hypotheses_that_samples_miss_are_not_called_impossible():
    claim = wcgverify.Claim("rho >= 1", over="game", given="N == 977 and W == 113/7")
    assert not wcgverify.recheck(wcgverify.prove(claim, max_degree=1).certificate).warnings


def test_every_view_tells_of_declared_bounds(in_tmp, capsys):
    witness = CASES / "declared-bounds.json"
    game = saved(in_tmp / "game.json", json.loads(witness.read_text())["game"])
    _, views = reproduce(
        {"id": "a", "over": "game", "statement": "rho <= 7", "witness": str(witness)}
    )
    views += [run_cli("solve", game, "--trace", "t.json").out, run_cli("recheck", "t.json").out]
    views += [run_cli("analyze", game, "--quick").out]
    run_kernel([str(witness)])
    views.append(capsys.readouterr().out)
    assert "rho <= 7" in views[-1]
    assert all(phrase in flat(view) for view in views for phrase in DECLARED)


def test_a_hunt_spells_out_its_scope():
    result = run_cli("hunt", "--over", "move", "--claim", "N >= 2", "--workers", 1)
    assert "for better or worse, or none" in flat(result.out)
