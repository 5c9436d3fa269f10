"""Files that users have stored must open in every later release. Never edit these samples."""

import shutil

import pytest

from tests.support import FIXTURES, run_cli
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.evidence import judge_file


@pytest.mark.parametrize(
    "name",
    ["witness-1", "trace-1", "proof-1", "proof-2", "proof-3", "proof-3-lines", "potential-1"],
)
def test_evidence(name):
    result, kind = run_cli("recheck", FIXTURES / f"{name}.json", "--json"), name.split("-")[0]
    assert [(x["kind"], x["status"]) for x in result.json["files"]] == [(kind, "accepted")]


@pytest.mark.parametrize(
    ("name", "profile"),
    [("game-1.json", [["in", "upper"], ["lower"]]), ("game-1.toml", [["a"], ["a"]])],
)
def test_games(name, profile):
    assert run_cli("solve", FIXTURES / name, "--algorithm", 1, "--json").json["profile"] == profile


def test_checkpoint(tmp_path):
    checkpoint = shutil.copy(FIXTURES / "hunt-1.json", tmp_path)
    claim = ["--over", "game", "--claim", "rho >= 1"]
    result = run_cli("hunt", *claim, "--cases", 500, "--workers", 1, "--checkpoint", checkpoint)
    assert result.code == 0
    assert "The first 400 come from the checkpoint" in " ".join(result.out.split())


def test_catalogue():
    result = run_cli(
        "reproduce", "--claims", FIXTURES / "claims-1.toml", "--without-paper", "--json"
    )
    verdicts = {name: found["verdict"] for name, found in result.json["claims"].items()}
    assert (verdicts, result.err) == ({"too-tight": "refuted", "loosened": "proved"}, "")


def test_a_witness_with_definitions():
    assert run_cli("recheck", FIXTURES / "witness-2.json").code == 0


def test_a_witness_with_conditions():
    assert run_cli("recheck", FIXTURES / "witness-3-conditions.json").code == 0


def test_a_catalogue_with_severities_and_notes():
    own = ["--claims", FIXTURES / "claims-1-errata.toml", "--without-paper"]
    assert run_cli("reproduce", *own, "--json").json["claims"]["too-tight"]["severity"] == "error"


def test_a_catalogue_that_defines_later_words_keeps_its_meaning_and_its_evidence(tmp_path):
    folder = FIXTURES / "own-names"
    catalogue = load_catalogue([folder / "claims.toml"], with_paper=False)
    for name, entry in catalogue.entries.items():
        judged = judge_file(folder / f"{name}.json")
        assert judged.judgement.accepted and judged.is_about(entry.claim)
    own = ["--claims", folder / "claims.toml", "--without-paper", "--workers", 1]
    result = run_cli("reproduce", *own, "--out", tmp_path, "--json")
    verdicts = {name: found["verdict"] for name, found in result.json["claims"].items()}
    assert verdicts == {"too-small": "refuted", "large-enough": "proved"}
    assert r"\mathsf{uses}(S)" in (tmp_path / "proofs.tex").read_text("utf-8")
