import json
import subprocess
import sys
from fractions import Fraction

import pytest

from tests.support import FIXTURES, ROOT, lone_player, run_cli, saved
from wcgverify.formats.bundled import DEFAULT_EXAMPLE, EXAMPLES

GADGET = EXAMPLES / "two-player-gadget.json"


@pytest.mark.parametrize("algorithm", [1, 2])
def test_audit_of_a_game_without_equilibrium(algorithm):
    game = EXAMPLES / "no-equilibrium.json"
    result = run_cli("audit", game, "--algorithm", algorithm, "--epsilon", "1/100", "--json")
    document = result.json
    assert (result.code, document["players"]) == (0, ["p1", "p2"])
    assert Fraction(75, 74) <= Fraction(document["factor"]) <= Fraction(document["guarantee"])
    assert document["iterations"] == len(document["moves"]) > 0
    assert document["claims"]["lemma-2"]["checks"] == 2 * (document["iterations"] + 1)


def test_known_errata_fail_only_a_strict_audit(in_tmp):
    game = saved(in_tmp / "g.json", lone_player("x", "1", weight=2))
    result = run_cli("audit", game)
    assert (result.code, run_cli("audit", game, "--strict").code) == (0, 1)
    assert "Known erratum: eq-2.7 (step 1, u = p1)" in result.out
    assert "reads 3 - 2 >= 4 - 4/3*2, that is 1 >= 4/3, which is false" in result.out


def test_a_users_violated_claim_fails_the_audit():
    result = run_cli("audit", "--claim", "cost(v,T) <= cost(u,T)", "--over", "step2", "--json")
    found = result.json["claims"]["claim"]
    assert (result.code, found["status"], found["known_erratum"]) == (1, "violated", False)
    assert (found["violation"]["step"], found["violation"]["u"]) == (1, "bus")


def test_light_weights_need_rescale():
    refused = run_cli("solve", GADGET)
    assert refused.code == 2 and "Condition 1" in refused.err and "--rescale" in refused.err
    result = run_cli("solve", GADGET, "--rescale", "--json")
    assert result.code == 0 and "rescaled" in result.err


def test_recheck_tells_false_from_malformed(in_tmp):
    assert run_cli("solve", DEFAULT_EXAMPLE, "--trace", "trace.json").code == 0
    trace = json.loads((in_tmp / "trace.json").read_text())
    false = saved(in_tmp / "false.json", trace | {"factor": "1"})
    newer = saved(in_tmp / "newer.json", trace | {"format": "wcg-trace/2"})
    assert [run_cli("recheck", x).code for x in ("trace.json", false, newer)] == [0, 1, 2]
    result = run_cli("recheck", newer, false, "trace.json", "--json")
    assert [x["status"] for x in result.json["files"]] == ["malformed", "rejected", "accepted"]
    assert result.code == 2 and "wcg-trace/2" in result.err


def test_recheck_warns_of_a_borrowed_id(in_tmp):
    witness = json.loads((FIXTURES / "witness-1.json").read_text())
    witness["claim"]["id"] = "lemma-2"
    assert "text under that id is different" in " ".join(
        run_cli("recheck", saved(in_tmp / "w.json", witness)).out.split()
    )


def test_a_converted_network_runs_like_its_source(in_tmp):
    network = FIXTURES / "village_net.tntp"
    trips = ["--trips", FIXTURES / "village_trips.tntp"]
    assert run_cli("convert", network, "village.json", *trips).code == 0
    direct, converted = (run_cli("solve", x, "--json").json for x in (network, "village.json"))
    assert direct | {"seconds": 0} == converted | {"seconds": 0}


def test_claims_shows_what_rests_on_a_result():
    assert "lemma-8-outer" in run_cli("claims").out
    entry = run_cli("claims", "lemma-6", "--json").json["claims"]["lemma-6"]
    assert "eq-3.7" in entry["supports"] and "appendix-a1-chain" not in entry["rests_on"]
    assert "lemma-6" in run_cli("claims", "appendix-a1-chain").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["audit", "--epsilon", "1"], "--epsilon: must lie strictly between 0 and 1"),
        (["audit", "--epsilon", "nan"], "not a finite number"),
        (["audit", "--algorithm", "3"], "--algorithm"),
        (["audit", "missing.json"], "missing.json: cannot be read"),
        (["audit", "--claim", "d > 0"], "--claim needs --over"),
        (["audit", "--claim", "1/(d-2) > 0", "--over", "game"], "division by zero"),
        (["audit", "--without-paper"], "leaves no claim"),
        (["audit", "--out", DEFAULT_EXAMPLE], "cannot be made a folder"),
        (["solve", DEFAULT_EXAMPLE, "--trace", DEFAULT_EXAMPLE], "is also an input"),
        (["solve", DEFAULT_EXAMPLE, "--trace", "no/such/t.json"], "does not exist"),
        (["solve", DEFAULT_EXAMPLE, "--trips", "t.tntp"], "--trips goes with a TNTP network"),
        (
            ["solve", FIXTURES / "game-1.json", "--potential", FIXTURES / "potential-1.json"],
            "d = 3",
        ),
        (["claims", "lema-2"], "did you mean 'lemma-2'?"),
        (["convert", DEFAULT_EXAMPLE, "out.txt"], "must end in .json"),
        (["recheck", DEFAULT_EXAMPLE], "not evidence"),
        (["claims", "lemma-8"], "lemma-8-first, "),
        (["prove", "d <= 3"], "use --claim TEXT"),
        (["solve", ROOT / "proofs_checks" / "a-appendix.toml"], "a catalogue of claims"),
    ],
)
def test_bad_input_exits_2_with_its_cause(in_tmp, arguments, message):
    result = run_cli(*arguments)
    assert (result.code, result.out) == (2, "")
    assert message in result.err
    assert not list(in_tmp.iterdir())


@pytest.mark.parametrize(
    ("weight", "algorithm", "change", "message"),
    [
        (2, 2, {"rho": "1"}, "the kernel rejects this potential"),
        (3, 2, {}, "certified for weights up to 2, but the game has W = 3"),
        (2, 1, {}, "only Algorithm 2 can use one"),
    ],
)
def test_a_potential_that_does_not_apply_is_refused(in_tmp, weight, algorithm, change, message):
    game = saved(in_tmp / "g.json", lone_player("x^2", "1", weight))
    document = json.loads((FIXTURES / "potential-1.json").read_text()) | change
    potential = saved(in_tmp / "p.json", document)
    result = run_cli("solve", game, "--algorithm", algorithm, "--potential", potential)
    assert (result.code, result.out) == (2, "") and message in result.err


def test_help_loads_no_engine():
    script = "import sys, wcgverify.cli.app; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert not loaded & {"sympy", "numpy", "gmpy2", "matplotlib", "hypothesis"}


def test_an_ascii_terminal_gets_escapes(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    command = [sys.executable, "-m", "wcgverify", "solve", DEFAULT_EXAMPLE]
    assert b"stops after 4 steps" in subprocess.check_output(command)
