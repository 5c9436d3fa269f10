import json
import shutil

import pytest

from tests.support import FIXTURES, run_cli
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.kernel import Judgement
from wcgverify.verdicts import reproduce as verdicts
from wcgverify.verdicts.dependencies import Dependencies


@pytest.fixture(autouse=True)
def short_hunts(monkeypatch):
    monkeypatch.setattr(verdicts, "_HUNT_CASES", 1_000)


def reproduce(folder, statement, over="profile", **keys):
    fields = {"id": "mine", "over": over, "statement": statement, **keys}
    lines = [f"{key} = {json.dumps(value)}" for key, value in fields.items()]
    (folder / "mine.toml").write_text("\n".join(["[[claim]]", *lines]))
    return run_cli("reproduce", "--claims", folder / "mine.toml", "--without-paper", "--json")


@pytest.mark.parametrize(
    ("statement", "keys", "verdict", "code"),
    [
        ("phi(S) <= 2*total(S)", {}, "proved", 0),
        ("phi(S) <= 2*total(S)", {"expect": "fails"}, "proved", 1),
        ("2*phi(S) <= total(S)", {}, "refuted", 0),
        ("2*phi(S) <= total(S)", {"expect": "holds"}, "refuted", 1),
        ("best_potential_factor <= rho", {"over": "game", "expect": "holds"}, "tested", 0),
        ("N > 5", {"given": "W < 1", "expect": "holds"}, "undecided", 1),
    ],
)
def test_the_expectation_sets_the_exit_code_and_never_the_verdict(
    tmp_path, statement, keys, verdict, code
):
    result = reproduce(tmp_path, statement, **keys)
    found = result.json["claims"]["mine"]
    assert (found["verdict"], result.code) == (verdict, code)
    assert verdict != "tested" or found["evidence"]["cases"] > 100


def test_a_witness_against_other_text_is_not_used(tmp_path):
    shutil.copy(FIXTURES / "witness-1.json", tmp_path)
    result = reproduce(tmp_path, "cost(u,S) <= hcost(u,S)", witness="witness-1.json")
    assert result.json["claims"]["mine"]["verdict"] == "proved"
    assert "not a witness against this claim's text" in result.err


def test_a_false_witness_is_not_used(tmp_path):
    witness = json.loads((FIXTURES / "witness-1.json").read_text())
    witness["claim"] |= {"statement": "cost(u,S) <= hcost(u,S)", "given": ""}
    (tmp_path / "false.json").write_text(json.dumps(witness))
    result = reproduce(tmp_path, "cost(u,S) <= hcost(u,S)", witness="false.json")
    assert result.json["claims"]["mine"]["verdict"] == "proved"
    assert "the kernel rejects it" in result.err


def test_a_violation_that_the_kernel_does_not_confirm_refutes_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(verdicts, "recheck", lambda _: Judgement(False, "witness", "no."))
    found = reproduce(tmp_path, "2*phi(S) <= total(S)").json["claims"]["mine"]
    assert found["verdict"] == "undecided" and "does not confirm" in found["evidence"]["reason"]


def test_an_undefined_claim_is_bad_input(tmp_path):
    result = reproduce(tmp_path, "1/(N-1) >= 0")
    assert (result.code, result.out) == (2, "")
    assert "division by zero" in result.err and '"players"' in result.err


def test_an_erratum_reaches_printed_results_but_none_of_our_proofs():
    catalogue = load_catalogue()
    dependencies = Dependencies(catalogue)
    assert "theorem-5" in dependencies.printed_supports("eq-2.7")
    assert "theorem-5-repaired" in dependencies.supports("lemma-5")
    for name, entry in catalogue.entries.items():
        assert entry.expect == "holds" or not dependencies.supports(name)
