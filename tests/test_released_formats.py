"""Files that users have stored must open in every later release. Never edit these samples."""

import pytest

from tests.support import FIXTURES, run_cli


@pytest.mark.parametrize("kind", ["witness", "trace", "proof", "potential"])
def test_evidence(kind):
    result = run_cli("recheck", FIXTURES / f"{kind}-1.json", "--json")
    assert [(x["kind"], x["status"]) for x in result.json["files"]] == [(kind, "accepted")]


@pytest.mark.parametrize(
    ("name", "profile"),
    [("game-1.json", [["in", "upper"], ["lower"]]), ("game-1.toml", [["a"], ["a"]])],
)
def test_games(name, profile):
    assert run_cli("solve", FIXTURES / name, "--algorithm", 1, "--json").json["profile"] == profile


def test_catalogue():
    result = run_cli(
        "reproduce", "--claims", FIXTURES / "claims-1.toml", "--without-paper", "--json"
    )
    verdicts = {name: found["verdict"] for name, found in result.json["claims"].items()}
    assert (verdicts, result.err) == ({"too-tight": "refuted", "loosened": "proved"}, "")
