"""Evidence is saved when it is found, and replaced only by better evidence."""

import json
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest
from gmpy2 import mpq

import wcgverify
from tests.support import ROOT, run_cli, saved
from wcgverify import Claim, kernel, prover
from wcgverify.cli.destinations import Destinations
from wcgverify.cli.evidence_file import EvidenceFile
from wcgverify.formats.saving import write_json
from wcgverify.verdicts.merit import merit_for_claim, merit_for_unknown
from wcgverify.verdicts.unknown import OpenClaim, with_unknown

pytestmark = pytest.mark.usefixtures("in_tmp")

BOUNDED = "--over", "game", "--claim", "d <= 7"
"""It has proofs up to degree 7, and witnesses above."""
SMOOTHNESS = "deviation(S,T) <= (2*d)^(d+1)*total(T) + 1/2*total(S)"
SLOW = "--over", "pair", "--claim", SMOOTHNESS, "--max-degree", "30"
"""Its first degrees are quick, and all thirty take many minutes."""


def read(path):
    return json.loads(Path(path).read_text("utf-8"))


def names():
    return sorted(path.name for path in Path().iterdir())


def proof_up_to(degree):
    return wcgverify.prove(Claim("d <= 7", over="game"), max_degree=degree).certificate


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")
@pytest.mark.parametrize(("name", "code"), [("SIGTERM", 143), ("SIGKILL", -9)])
@pytest.mark.parametrize(
    ("arguments", "file"),
    [
        (["prove", *SLOW], "out"),
        (["check", *SLOW, "--seconds", "600"], "out"),
        (
            ["sharpen", "--over", "profile", "--claim", "phi(S) >= C*a_min", "--seconds", "600"],
            "out/proof.json",
        ),
    ],
    ids=["prove", "check", "sharpen"],
)
def test_a_command_that_is_ended_leaves_its_proof(arguments, file, name, code):
    command = [sys.executable, "-m", "wcgverify", *arguments, "--out", "out"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            while process.poll() is None and not Path(file).exists():
                time.sleep(0.05)
            process.send_signal(getattr(signal, name))
            printed, _ = process.communicate()
        finally:
            process.kill()
    assert process.returncode == code
    assert kernel.recheck(read(file))
    assert ("wcgverify recheck out" in printed) == (name == "SIGTERM")


def test_ctrl_c_keeps_the_degrees_that_are_proved(monkeypatch):
    prove = prover.prove

    def interrupted_at_degree_2(*arguments, on_progress, **keys):
        def report(proof):
            on_progress(proof)
            if proof.document["max_degree"] == 2:
                raise KeyboardInterrupt

        return prove(*arguments, on_progress=report, **keys)

    monkeypatch.setattr(prover, "prove", interrupted_at_degree_2)
    result = run_cli("prove", *SLOW, "--out", "p.json", "--json")
    assert (result.code, result.json["verdict"]) == (130, "not-proved")
    assert result.json["partial"]["max_degree"] == read("p.json")["max_degree"] == 2
    assert kernel.recheck(read("p.json"))


@pytest.mark.parametrize(("older", "stays"), [(1, False), (2, False), (3, True)])
def test_a_proof_gives_way_only_to_one_of_as_many_degrees(older, stays):
    saved(Path("p.json"), proof_up_to(older))
    result = run_cli("prove", *BOUNDED, "--max-degree", 2, "--out", "p.json", "--json")
    assert result.code == 0 and names() == ["p.json"]
    assert read("p.json")["max_degree"] == max(older, 2)
    assert ("holds better evidence" in result.err) == (result.json["file"] is None) == stays


def test_a_file_that_the_kernel_rejects_is_not_better():
    saved(Path("p.json"), {**proof_up_to(1), "max_degree": 30})
    run_cli("prove", *BOUNDED, "--max-degree", 2, "--out", "p.json")
    assert read("p.json")["max_degree"] == 2


def test_a_witness_does_not_give_way_to_a_bounded_proof():
    assert run_cli("hunt", *BOUNDED, "--workers", 1, "--out", "e.json").code == 1
    witness = read("e.json")
    run_cli("prove", *BOUNDED, "--out", "e.json")
    assert read("e.json") == witness and names() == ["e.json"]


@pytest.mark.parametrize(("older", "newer"), [(2, 3), (3, 2)])
def test_the_smaller_of_two_witnesses_stays(older, newer):
    def witness_with(players):
        found = wcgverify.hunt(Claim(f"N < {players}", over="game"), cases=10_000).witness
        return {**found, "claim": {**found["claim"], "statement": "N < 2"}}

    saved(Path("w.json"), witness_with(older))
    merit = partial(merit_for_claim, Claim("N < 2", over="game"))
    EvidenceFile(Destinations(), Path("w.json"), merit).save(witness_with(newer))
    assert len(read("w.json")["game"]["players"]) == 2 and names() == ["w.json"]


@pytest.mark.parametrize(
    ("value", "degree", "files"),
    [
        (7, 2, {"p.json": 7}),
        (9, 2, {"p.json": 8}),
        (9, 3, {"p.json": 9, "p.json.kept": 8}),
        (7, 1, {"p.json": 7, "p.json.kept": 8}),
    ],
)
def test_a_proof_of_sharpen_is_judged_by_its_value_and_its_degrees(value, degree, files):
    claim = OpenClaim(Claim("d <= C", over="game", define=with_unknown([])))
    write_json(Path("p.json"), prover.prove(claim.at(mpq(8)), 2).document)
    file = EvidenceFile(Destinations(), Path("p.json"), partial(merit_for_unknown, claim, 1))
    proof = prover.prove(claim.at(mpq(value)), degree).document
    file.offer(proof)
    file.save(proof)
    statements = {name: read(name)["claim"]["statement"] for name in names()}
    assert statements == {name: f"d <= {kept}" for name, kept in files.items()}


def test_a_hard_game_does_not_give_way_to_an_easier_one():
    hard = read(ROOT / "benchmarks" / "hardest" / "d2-winf.json")
    saved(Path("g.json"), hard)
    arguments = "--degree", 2, "--players", len(hard["players"]), "--seconds", 1e-9
    assert "holds better evidence" in run_cli("hardest", *arguments, "--out", "g.json").err
    assert read("g.json") == hard
