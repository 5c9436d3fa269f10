"""`--proof`, and the proofs of a catalogue. The claims are about numbers, which is quick."""

import json
from pathlib import Path
from unittest import mock

import pytest

from tests.support import run_cli
from wcgverify import kernel
from wcgverify.prover.written.judging import Judge
from wcgverify.verdicts import proving
from wcgverify.verdicts.prover_process import ProverProcess

TRUE = ("--variables", "x, y in reals", "--claim", "2*x*y <= x^2 + y^2")
FALSE = ("--variables", "x, y in reals", "--claim", "3*x*y <= x^2 + y^2")
SOUND = "# A square.\nlet gap = x - y\nx^2 + y^2 - 2*x*y == gap^2\n    >= 0\n"
SPOILED = SOUND.replace("2*x*y", "3*x*y")

CATALOGUE = """
define = ["square(t) = t^2"]

[[claim]]
id = "mean"
variables = ["x, y in reals"]
statement = "2*x*y <= x^2 + y^2"
proof = "square(x - y) >= 0"
printed_proof = "square(x - y) > 0"

[[claim]]
id = "twice"
variables = ["x in reals"]
statement = "2*x <= x^2 + 1"
proof = "by mean(x = x, y = 1)"
"""
MINE = ("--claims", "mine.toml", "--without-paper")


@pytest.fixture(autouse=True)
def catalogue(in_tmp):
    Path("mine.toml").write_text(CATALOGUE)


def run(command, claim, proof, *more):
    Path("p.txt").write_text(proof, encoding="utf-8")
    return run_cli(command, *claim, "--proof", "p.txt", *more)


def verdicts(lines):
    return {line["line"]: line["verdict"] for line in lines}


@pytest.mark.parametrize("command", ["prove", "check"])
def test_a_sound_proof_is_proved_line_by_line(command):
    result = run(command, TRUE, SOUND, "--json", "--explain", "--out", "p.json")
    found = result.json
    assert (result.code, found["verdict"], found["proof_text"]) == (0, "proved", SOUND)
    assert verdicts(found["lines"]) == {3: "proved", 4: "proved"}
    assert found["lines"][1] == {
        "line": 4, "text": ">= 0", "verdict": "proved",
        "witness": None, "missing": None, "max_degree": None, "proved_if": [],
    }  # fmt: skip
    assert found["conclusion"]["verdict"] == "proved" and found["proved_if"] == []
    assert any("A square" in line for line in found["argument"])
    assert kernel.recheck(json.loads(Path("p.json").read_text("utf-8")))


def test_a_refuted_line_refutes_the_proof_and_not_the_claim():
    result = run("prove", TRUE, SPOILED, "--json")
    first = result.json["lines"][0]
    assert (result.code, result.json["verdict"], first["verdict"]) == (0, "proved", "refuted")
    assert kernel.recheck(first["witness"]) and result.json["proof_text"] != SPOILED
    said = "The written proof fails at line 3. The claim was proved without it."
    assert said in run("prove", TRUE, SPOILED).out


def test_the_lines_of_a_refuted_claim_are_still_judged():
    result = run("check", FALSE, SPOILED)
    assert result.code == 1 and "Refuted. The kernel accepts" in result.out
    assert result.out.endswith("The written proof fails at line 3.\nVerdict: refuted.\n")


def test_true_lines_from_which_the_claim_does_not_follow():
    found = run("prove", FALSE, SOUND, "--json").json
    assert set(verdicts(found["lines"]).values()) == {"proved"} and found["proof_text"] is None
    assert found["conclusion"]["verdict"] == "undecided" and found["conclusion"]["missing"]
    assert "was not shown to follow" in " ".join(run("prove", FALSE, SOUND).out.split())


def test_an_unproved_citation_gives_a_condition_and_no_proof(monkeypatch):
    monkeypatch.setattr(proving, "LineHunt", lambda: None)  # As if it were too hard to refute.
    Path("mine.toml").write_text(
        '[[claim]]\nid = "hope"\nvariables = ["t in reals"]\nstatement = "t^2 >= t"\n'
    )
    claim = ("--variables", "x in reals", "--claim", "2*x^2 >= 2*x", *MINE)
    found = run("prove", claim, "by hope(t = x)", "--json").json
    assert (found["verdict"], found["proved_if"]) == ("not-proved", ["hope"])
    result = run("prove", claim, "by hope(t = x)")
    assert result.code == 1 and result.out.startswith("not proved (proved if hope)")


def test_a_catalogues_proof_and_printed_proof():
    result = run_cli("check", "mean", *MINE, "--json")
    assert (result.code, verdicts(result.json["lines"])) == (0, {1: "proved"})
    assert verdicts(result.json["printed_lines"]) == {1: "refuted"}


def test_a_given_proof_takes_the_place_of_the_catalogues():
    found = run("prove", ("twice", *MINE), "square(x - 1) >= 0", "--json").json
    assert [line["text"] for line in found["lines"]] == ["square(x - 1) >= 0"]
    assert found["rests_on"] == []


def test_a_proof_sees_unused_definitions_and_those_of_catalogues():
    claim = (*TRUE, "--define", "gap(s, t) = s - t", *MINE)
    assert verdicts(run("prove", claim, "square(gap(x, y)) >= 0", "--json").json["lines"]) == {
        1: "proved"
    }


def test_of_two_definitions_that_of_the_claims_own_file_counts():
    Path("other.toml").write_text(
        'define = ["square(t) = -1", "fourth(t) = square(square(t))"]\n'
        '[[claim]]\nid = "other"\nover = "game"\nstatement = "N >= 1"\n'
    )
    claim = ("twice", "--claims", "other.toml", *MINE)
    assert run("prove", claim, "square(x - 1) >= 0", "--json").json["proof_text"].startswith("sq")
    result = run("prove", claim, "fourth(x) >= 0")
    assert result.code == 2 and "'fourth'" in result.err


@pytest.mark.parametrize("command", ["prove", "check"])
@pytest.mark.parametrize(
    ("proof", "message"),
    [
        ("# Well.\nx^2 >= >= 0", "p.txt, line 2"),
        ("x^2 >= 0\ny^2 >= 0 by twise", "no claim or standard lemma has the id 'twise'"),
        ("x^2 >= 0\nby mean", "a circle of citations: 'mean' cites 'mean'"),
        ("x^2 >= 0\nby twice", "'mean' cites 'twice', which cites 'mean'"),
    ],
)
def test_a_proof_without_meaning_is_bad_input(command, proof, message):
    result = run(command, ("mean", *MINE), proof)
    assert (result.code, result.out) == (2, "")
    assert message in result.err and "p.txt, line 2" in result.err


@pytest.mark.parametrize(
    ("command", "flag"), [("check", "--out"), ("prove", "--out"), ("prove", "--text")]
)
def test_the_proof_is_never_overwritten(command, flag):
    result = run(command, TRUE, SOUND, flag, "p.txt")
    assert result.code == 2 and "is also an input" in result.err
    assert Path("p.txt").read_text() == SOUND


def test_what_the_prover_writes_can_be_given_back():
    found = run_cli("prove", *TRUE, "--text", "own.txt", "--latex", "own.tex", "--json").json
    assert (found["lines"], found["conclusion"]) == ([], None)
    assert Path("own.txt").read_text("utf-8") == found["proof_text"] and Path("own.tex").exists()
    again = run_cli("prove", *TRUE, "--proof", "own.txt", "--json").json
    assert set(verdicts(again["lines"]).values()) == {"proved"}


@pytest.mark.parametrize("command", ["prove", "check"])
def test_lines_that_were_not_reached_are_undecided(command):
    with mock.patch.object(ProverProcess, "answer", return_value=None):
        result = run(command, TRUE, SOUND, "--seconds", 0.05, "--json")
    assert result.code == 1 and verdicts(result.json["lines"]) == {3: "undecided", 4: "undecided"}
    assert "was stopped" in result.json["lines"][0]["missing"]


def test_ctrl_c_keeps_the_verdicts_so_far():
    with mock.patch.object(Judge, "proved", side_effect=KeyboardInterrupt):
        result = run("prove", TRUE, SPOILED, "--json")
    assert result.code == 130 and verdicts(result.json["lines"])[3] == "refuted"


def test_a_proof_that_was_not_put_in_writing_is_still_the_answer():
    with mock.patch("wcgverify.prover._in_writing", side_effect=KeyboardInterrupt):
        result = run_cli("prove", *TRUE, "--json", "--out", "p.json")
        assert (result.code, result.json["all_degrees"]) == (0, True)
        assert result.json["proof_text"] == TRUE[-1] + "\n" and Path("p.json").exists()


def test_a_plain_prove_does_not_write():
    with mock.patch("wcgverify.prover._in_writing") as writer:
        assert run_cli("prove", *TRUE).code == 0
    assert not writer.called


def test_claims_shows_both_proofs():
    entry = run_cli("claims", *MINE, "--json").json["claims"]["mean"]
    assert (entry["proof"], entry["printed_proof"]) == ("square(x - y) >= 0", "square(x - y) > 0")
    assert "Printed proof\n   1  square(x - y) > 0" in run_cli("claims", "mean", *MINE).out


def test_standard_lemmas_are_listed_and_found_by_id():
    assert "power-monotone" in run_cli("claims", "--standard", "--json").json["claims"]
    assert "then x^n <= y^n" in run_cli("claims", "--standard").out
    assert "power-monotone" not in run_cli("claims", "--json").json["claims"]
    assert "by induction on n" in run_cli("claims", "power-monotone").out
    assert run_cli("prove", "power-monotone", "--without-paper").code == 0
    assert run_cli("claims", "lemma-2", "--standard").code == 2
