import json
import shlex

import pytest

from tests.support import run_cli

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
    found = run_cli("prove", "lemma-3", "--max-degree", 2, "--json").json
    assert (found["verdict"], found["rests_on"], found["max_degree"]) == ("proved", ["lemma-2"], 2)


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
