"""A latency of zero, in every command."""

import json
from fractions import Fraction

import pytest

import wcgverify
from tests.support import CASES, run_cli, saved
from wcgverify.formats.game_file import game_from
from wcgverify.kernel import recheck

BRAESS = CASES / "braess.json"
DOCUMENT = json.loads(BRAESS.read_text())
ARCS = {name: list(name) for name in DOCUMENT["resources"]}
TRIPS = [{"weight": 1, "source": "s", "target": "t"}] * 2


def test_braess_paradox():
    result = run_cli("analyze", BRAESS, "--json").json
    keys = "profiles", "equilibria", "optimum", "price_of_anarchy"
    assert [result[key] for key in keys] == [9, 7, "6", "4/3"]


def test_a_zero_latency_is_a_free_arc():
    network = DOCUMENT | {"arcs": ARCS, "players": TRIPS}
    paid = {name: latency for name, latency in DOCUMENT["resources"].items() if name != "vw"}
    assert game_from(network) == game_from(network | {"resources": paid, "free_arcs": ["vw"]})


@pytest.mark.parametrize("algorithm", [1, 2])
def test_runs_and_their_evidence(tmp_path, algorithm):
    crowded = DOCUMENT | {"resources": DOCUMENT["resources"] | {"vt": "20", "sw": "20"}}
    game, out = saved(tmp_path / "game.json", crowded), tmp_path / "report"
    claim = "--over", "profile", "--claim", "E > 4 or least_latency(u,S) < 1"
    result = run_cli("audit", game, "--algorithm", algorithm, *claim, "--out", out, "--json")
    assert result.json["claims"]["claim"]["status"] == "violated"
    assert result.json["profile"] == [["sv", "vw", "wt"]] * 2
    assert run_cli("recheck", *out.rglob("*.json")).code == 0


def test_conversions_keep_the_link(tmp_path):
    for name in "game.json", "game.nfg":
        assert run_cli("convert", BRAESS, tmp_path / name).code == 0
    assert game_from(json.loads((tmp_path / "game.json").read_text())) == game_from(DOCUMENT)
    assert '"sv + vw + wt"' in (tmp_path / "game.nfg").read_text()


def test_the_api():
    game = wcgverify.CongestionGame(**DOCUMENT)
    assert game.constants["E"] == 4
    assert game.cost("p1", [["sv", "vw", "wt"], ["sv", "vt"]]) == Fraction(3)


@pytest.mark.parametrize(("strategy", "accepted"), [(["a", "z"], True), (["z"], False)])
def test_the_kernel_takes_no_strategy_that_is_free_throughout(strategy, accepted):
    player = {"name": "p", "weight": "1", "strategies": [["a"], strategy]}
    witness = {
        "format": "wcg-witness/1",
        "claim": {"over": "game", "statement": "E > 1"},
        "game": {"resources": {"z": ["0"], "a": ["1"]}, "players": [player]},
        **dict.fromkeys(("comparison", "left", "right")),
    }
    assert recheck(witness).accepted == accepted
