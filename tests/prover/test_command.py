import json
import shlex

import pytest

from tests.support import run_cli
from wcgverify.prover.written import library

CLAIM = ("--over", "move", "--claim", "rho*(phi(S)-phi(T)) >= cost(u,S) - rho*cost(u,T)")


def test_a_saved_proof_passes_recheck(in_tmp):
    result = run_cli("prove", *CLAIM, "--max-degree", 6, "--out", "p.json")
    assert result.code == 0
    assert result.out.startswith("proved: rho*")
    assert run_cli("recheck", "p.json").code == 0
    document = json.loads((in_tmp / "p.json").read_text())
    document["claim"]["statement"] = "phi(S)-phi(T) >= cost(u,S) - rho*cost(u,T)"
    (in_tmp / "p.json").write_text(json.dumps(document))
    assert run_cli("recheck", "p.json").code == 1


def test_json_names_what_a_proof_rests_on():
    found = run_cli("prove", "eq-3.5", "--max-degree", 2, "--json").json
    assert (found["verdict"], found["rests_on"], found["max_degree"]) == (
        "proved",
        ["theorem-1"],
        2,
    )


def test_a_failure_shows_the_obligation_and_a_hunt_that_runs(in_tmp):
    result = run_cli("prove", "--over", "game", "--claim", "rho < 2", "--out", "p.json")
    assert result.code == 1
    assert "At d = 2: " in result.out
    assert "proved for d ≤ 1 only" in result.out and (in_tmp / "p.json").exists()
    program, *hunt = shlex.split(result.out.splitlines()[-1])
    assert (program, hunt[0]) == ("wcgverify", "hunt")
    assert run_cli(*hunt).code == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("lemma-22",), "lemma-2"),
        (("lemma-2", "--max-degree", 1000), "--max-degree"),
        (("lemma-2", "--out", "no/such/folder/p.json"), "no/such/folder"),
        (("--claim", "1 < 2"), "--over"),
    ],
)
def test_bad_input(in_tmp, arguments, message):
    result = run_cli("prove", *arguments)
    assert result.code == 2
    assert message in result.err


@pytest.mark.parametrize("limit", [(), ("--seconds", 100)], ids=["here", "in a process"])
def test_verbose_tells_what_was_tried_on_which_goal_and_why_it_stopped(limit):
    claim = ("--over", "move", "--claim", "phi(S)-phi(T) >= cost(u,S) - cost(u,T)")
    result = run_cli("prove", *claim, "--max-degree", 1, "--verbose", "--json", *limit)
    assert result.json["verdict"] == "not-proved"
    lines = result.err[result.err.index("At d = 1") :].splitlines()
    assert lines[1:7] == [
        "To refute: cost(u,S) + phi(T) > cost(u,T) + phi(S)",
        "  no citations ...",
        "    one fact: stuck",
        "      resource by resource, on cost(u,T) + phi(S) >= cost(u,S) + phi(T): "
        "stuck at weight(u) >= weight(u)^2",
        "    a linear program: the facts hold together at a sample point",
        "    a program on products: the facts hold together at a sample point",
    ]


def test_verbose_changes_no_proof(in_tmp, monkeypatch):
    assert run_cli("prove", *CLAIM, "--out", "quiet.json").err == ""
    monkeypatch.setattr(library, "_libraries", {})  # A process proves a bundled claim once.
    assert "no citations: proved" in run_cli("prove", *CLAIM, "--out", "loud.json", "--verbose").err
    assert (in_tmp / "quiet.json").read_text() == (in_tmp / "loud.json").read_text()
