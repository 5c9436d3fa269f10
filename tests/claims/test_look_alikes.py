"""What a file or a typed claim shows is what is judged, or a warning says why not."""

import json
from pathlib import Path

import pytest

from tests.support import run_cli, saved
from wcgverify import kernel
from wcgverify.claims.claim import Claim

CASES = Path(__file__).parents[1] / "cases"


@pytest.mark.parametrize(
    ("name", "word"),
    [
        ("rh\u043e", "rho"), ("rh\u03bf", "rho"), ("rh\u0585", "rho"), ("rh\u00f3", "rho"),
        ("\uff52ho", "rho"), ("rho\u3164", "rho"), ("rh0", "rho"), ("ρ", "rho"),
        ("\u0415", "E"), ("\u039d", "N"), ("\u0435\u0440\u0455", "eps"), ("tota1", "total"),
        ("rnu", "mu"), ("\U0001d44a", "W"), ("s\u051brt", "sqrt"), ("\u043er", "or"),
    ],
)  # fmt: skip
def test_a_name_that_looks_like_a_word(name, word):
    defined = Claim(f"{name} >= 1", over="game", define=[f"{name} = 0"])
    bound = Claim(f"all({name} in 1..2: {name} >= 1)", over="game")
    for claim in defined, bound:
        (warning,) = claim.warnings
        assert f"'{name}'" in warning and f"the word '{word}'" in warning


def test_two_names_that_look_alike():
    claim = Claim("gap <= g\u0430p", over="game", define=["gap = 1", "g\u0430p = 0"])
    assert "the name 'gap'" in claim.warnings[0] and "cyrillic" in claim.warnings[0]


@pytest.mark.parametrize("name", ["α", "λ", "γ", "n", "e", "Rho", "coût", "цена", "道", "L", "x1"])
def test_other_names_pass_in_silence(name):
    claim = Claim(f"sum(y in 1..2: {name}) >= 1", over="game", define=[f"{name} = 0"])
    assert claim.warnings == []


@pytest.mark.parametrize("more", [[], ["notes = ((("], ["k = 1"]])
def test_recheck_warns_whatever_else_is_defined(tmp_path, more):
    document = json.loads((CASES / "look-alike-name.json").read_text(encoding="utf-8"))
    document["claim"]["define"] += more
    document["claim"]["given"] = "k > 0" * (more == ["k = 1"])
    result = run_cli("recheck", saved(tmp_path / "witness.json", document), "--json")
    assert result.code == 0
    assert "looks like the word 'rho'" in result.json["files"][0]["warnings"][0]


def test_recheck_prints_no_definition_that_was_not_read():
    path = CASES / "unread-definition.json"
    shown = " ".join(run_cli("recheck", path).out.split())
    assert "f <= total(S), where f = 1000 The kernel" in shown and "does not use" in shown
    assert run_cli("recheck", path, "--json").json["files"][0]["claim"]["define"] == ["f = 1000"]


def test_the_kernel_names_just_the_definitions_that_it_read():
    document = json.loads((CASES / "unread-definition.json").read_text(encoding="utf-8"))
    document["claim"]["define"] = ["e3 = (((", "g = 1e3", "h = (((", "f = g"]
    assert kernel.recheck(document).claim.endswith("where g = 1e3; f = g")
