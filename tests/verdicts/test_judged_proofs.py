"""The written proofs of a catalogue in `reproduce`, and the prover's side of `check`."""

from pathlib import Path
from unittest import mock

import pytest

from benchmarks.renamed_paper import renamed_copy, summary
from tests.support import run_cli, saved
from wcgverify import Claim, hunt
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.kernel import Judgement
from wcgverify.prover import prove
from wcgverify.verdicts import reproduce as verdicts
from wcgverify.verdicts.check import check
from wcgverify.verdicts.dependencies import lemmas_under
from wcgverify.verdicts.parallel import next_item
from wcgverify.verdicts.prover_process import ProverProcess

CATALOGUE = """
[[claim]]
id = "false"
variables = ["x in reals"]
statement = "x^2 >= x"
proof = "x^2 - x == x*(x - 1)\\n  >= 0"

[[claim]]
id = "stored"
variables = ["x in reals"]
statement = "x^2 > 0"
witness = "w.json"
proof = "x^2 >= 0"
printed_proof = "x != 0"

[[claim]]
id = "true"
variables = ["x in reals"]
statement = "x^2 + 1 >= x"
proof = "x^2 >= x  by false"
printed_proof = "x^2 + 1 - x >= (x - 1/2)^2"

[[claim]]
id = "unaided"
variables = ["x in reals"]
statement = "x^2 + 1 >= 2*x"
"""
OPEN = """
[[claim]]
id = "hope"
over = "game"
statement = "best_potential_factor <= rho"

[[claim]]
id = "sequel"
over = "game"
statement = "best_potential_factor <= rho + 1"
proof = "best_potential_factor <= rho  by hope"
"""
MINE = ("--claims", "mine.toml", "--without-paper")


@pytest.fixture
def mine(in_tmp):
    saved(Path("w.json"), hunt(Claim("x^2 > 0", variables=["x in reals"]), cases=1000).witness)
    Path("mine.toml").write_text(CATALOGUE)
    return load_catalogue([Path("mine.toml")], with_paper=False)


def test_every_proof_is_judged_whatever_the_verdict_and_the_workers(mine, monkeypatch):
    monkeypatch.setattr(verdicts, "_CLAIMS_PER_WORKER", 1)
    alone, together = (run_cli("reproduce", *MINE, "--json", "--workers", n) for n in (1, 2))
    assert alone.out == together.out
    assert {name: summary(claim) for name, claim in alone.json["claims"].items()} == {
        "false": ("refuted", None, ["proved", "refuted"], []),
        "stored": ("refuted", None, ["proved"], ["refuted"]),
        "true": ("proved", True, ["refuted"], ["proved"]),
        "unaided": ("proved", True, [], []),
    }
    assert alone.json["claims"]["stored"]["conclusion"]["verdict"] == "undecided"


def test_the_terminal_names_each_line_that_fails(mine):
    out = run_cli("reproduce", *MINE).out
    assert "true: Its written proof fails at line 1. The claim was proved without it." in out
    assert "stored: Its printed proof fails at line 1." in out


def test_with_writes_every_proof_has_a_text_and_each_claim_counts_once(mine):
    on_claim = mock.Mock()
    result = verdicts.reproduce(
        mine, max_degree=2, seed=0, notify=print, on_claim=on_claim, writes=True
    )
    assert [bool(x.proof.argument) for x in result.verdicts.values() if x.proof] == [True, True]
    assert on_claim.call_count == len(mine.entries)


def test_a_proof_from_an_unproved_claim_is_no_proof(in_tmp, monkeypatch):
    monkeypatch.setattr(verdicts, "_HUNT_CASES", 10)
    monkeypatch.setattr(verdicts, "FEW_CASES", 1)
    monkeypatch.setattr(verdicts, "MANY_CASES", 1)
    monkeypatch.setattr(verdicts, "LineHunt", lambda _: None)
    Path("mine.toml").write_text(OPEN)
    catalogue = load_catalogue([Path("mine.toml")], with_paper=False)
    sequel = verdicts.reproduce(catalogue, max_degree=1, seed=0, notify=print).verdicts["sequel"]
    assert (sequel.name, sequel.label) == ("tested", "tested (proved if hope)")


def test_a_case_that_the_kernel_refuses_is_not_shrunk(mine, monkeypatch):
    monkeypatch.setattr(verdicts, "recheck", lambda _: Judgement(False, "witness", "no."))
    monkeypatch.setattr(verdicts, "Smallest", None)
    catalogue = Catalogue().with_claim(mine.entries["false"].claim)
    result = verdicts.reproduce(catalogue, max_degree=1, seed=0, notify=print)
    assert result.verdicts["false"].name == "undecided"


def test_a_worker_takes_the_longest_item_that_repeats_no_others_work():
    waiting = {0: {"short": 1}, 1: {"lemma": 9, "sequel": 3}, 2: {"other": 2}}
    assert next_item(waiting, set(), set()) == 1
    assert next_item(waiting, {"lemma"}, {"lemma"}) == 1
    assert next_item(waiting, set(), {"lemma"}) == 2


def test_the_papers_claims_get_their_verdicts_under_other_ids(tmp_path):
    paper = load_catalogue().entries
    chosen = {"eq-2.7", "eq-3.5-floor", *lemmas_under(paper["eq-3.5-floor"].proof, paper)}
    arguments, new = renamed_copy(tmp_path, chosen, proofs=["proof"])
    copy = run_cli("reproduce", *arguments, "--json", "--workers", 1).json["claims"]
    for name in chosen:
        expected = ("proved", True) if paper[name].expect == "holds" else ("refuted", None)
        assert summary(copy[new[name]])[:2] == expected
    assert new["eq-3.5"] in copy[new["eq-3.5-floor"]]["evidence"]["rests_on"]


def test_check_keeps_a_proof_that_is_not_yet_in_writing():
    claim, kept = Claim("N >= 1", over="game"), []
    attempt = prove(claim)

    def report_and_stall(process, *_, **__):
        process._answers.put(("proof", attempt))

    with mock.patch.object(ProverProcess, "begin", report_and_stall):
        result = check(
            claim, seconds=0.2, max_degree=6, catalogue=Catalogue(), on_evidence=kept.append
        )
    assert (result.verdict, result.proof_text, kept) == ("proved", "N >= 1\n", [attempt.document])


def test_ctrl_c_while_check_waits_for_lines_keeps_the_witness():
    claim = Claim("x > 0", variables=["x in reals"])

    def answer(_, seconds):
        if seconds:
            raise KeyboardInterrupt

    with mock.patch.object(ProverProcess, "answer", answer):
        result = check(
            claim, seconds=60, max_degree=6, catalogue=Catalogue(), proof=WrittenProof("x > 1")
        )
    assert result.verdict == "refuted" and result.proving.was_interrupted
    assert result.proving.lines.lines[0].verdict == "undecided"
