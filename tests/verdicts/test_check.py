"""`check`. No test waits for its budget unless the answer is the same whenever it ends."""

import json
import sys
from pathlib import Path
from unittest import mock

import pytest

import wcgverify
from tests.support import run_cli, saved
from wcgverify import Claim, kernel
from wcgverify.claims.case import Case, Setting
from wcgverify.formats.game_file import game_from
from wcgverify.formats.witness_file import Witness, witness_document
from wcgverify.prover import prove
from wcgverify.verdicts.prover_process import ProverProcess


def check(statement, over, *more):
    return run_cli("check", "--over", over, "--claim", statement, *more)


def test_a_true_claim_ends_with_its_proof(in_tmp):
    result = check("2*rho >= 2", "game", "--out", "p.json")
    assert result.code == 0 and "Add --explain" in result.out and "Verdict: proved." in result.out
    assert kernel.recheck(json.loads(Path("p.json").read_text("utf-8"))).kind == "proof"


def test_a_false_claim_ends_with_its_witness():
    result = check("total(S) <= d*phi(S)", "profile", "--json")
    assert (result.code, result.json["verdict"], result.json["proof"]) == (1, "refuted", None)
    assert kernel.recheck(result.json["witness"]) and not result.json["all_degrees"]


def test_a_catalogues_own_witness_counts(in_tmp):
    statement = "W^3 + W != 1881365963625 + 12345"
    player = {"weight": 12345, "strategies": [["a"]]}
    game = {"format": "wcg-game/1", "resources": {"a": "x"}, "players": [player]}
    case = Case(Setting(game_from(game)))
    saved(Path("w.json"), witness_document(Witness(Claim(statement, over="game"), case, {})))
    Path("mine.toml").write_text(
        f'[[claim]]\nid = "mine"\nover = "game"\nstatement = "{statement}"\nwitness = "w.json"\n'
    )
    with mock.patch("wcgverify.search.shrinking.smallest._MOST_SEARCHES", 0):
        result = run_cli("check", "mine", "--claims", "mine.toml", "--json").json
    assert (result["verdict"], result["search"]["engines"]) == ("refuted", {"bundled": 1})


def test_a_witness_above_a_bounded_proof_decides():
    claim = Claim("k <= 8", over="multiset")
    with mock.patch.object(ProverProcess, "answer", return_value=prove(claim)):
        assert prove(claim) and wcgverify.check(claim).verdict == "refuted"


def test_a_bounded_proof_is_called_so():
    attempt = prove(Claim("d != 777", over="game"))
    with (
        mock.patch.object(ProverProcess, "answer", return_value=attempt),
        mock.patch("wcgverify.verdicts.check._SECONDS_ABOVE", 0),
    ):
        result = check("d != 777", "game")
    assert result.code == 0 and "Verdict: proved for d ≤ 6." in result.out


@pytest.mark.parametrize(("given", "verdict"), [("W >= 1", "tested"), ("W < 1", "undecided")])
def test_both_failures_are_accounted_for(given, verdict):
    with mock.patch.object(ProverProcess, "answer", return_value=None):
        result = check("N >= 1", "game", "--given", given, "--seconds", 1)
    assert result.code == 1 and f"{verdict}: neither proved nor refuted" in result.out
    assert "Tried" in result.out and "The prover was stopped" in result.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["N >= 1", "game", "--seconds", 0], "seconds: expected a positive number"),
        (["N >= C", "game"], "'C'"),
        (["1/(N-1) > 0", "game", "--seconds", 1], "division by zero"),
    ],
)
def test_bad_input(arguments, message):
    result = check(*arguments)
    assert result.code == 2 and message in result.err


def test_a_path_object_among_pythons_folders_does_no_harm(monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, Path("anywhere")])
    assert wcgverify.check(Claim("N >= 1", over="game"))


def test_a_prover_that_dies_is_a_failure_to_prove():
    prover = ProverProcess(6, None)
    prover.begin(Claim("N >= 1", over="game"))
    prover._process.kill()
    attempt = prover.answer(60)
    assert not attempt and "ended without an answer" in attempt.open_obligation
