"""A user's claim may have an id of the paper's, and then has nothing else of the paper's."""

import shlex
from pathlib import Path

import pytest

from tests.support import ROOT, run_cli
from wcgverify.formats.catalogue_file import load_catalogue

OWN = ["--claims", "own.toml"]
IDS = ["eq-2.7", "theorem-4-repaired", "lemma-2"]


@pytest.fixture(autouse=True)
def own_catalogue(in_tmp):
    tables = (f"[[claim]]\nid = '{name}'\nover = 'game'\nstatement = 'N >= 2'\n" for name in IDS)
    Path("own.toml").write_text("".join(tables))


def test_nothing_of_the_papers_is_attached_to_a_users_claim():
    result = run_cli("claims", *OWN, "--json")
    assert all(f"your claim '{name}' takes the place" in result.err for name in IDS)
    for name, found in result.json["claims"].items():
        links = [found[key] for key in found if key.endswith(("rests_on", "supports"))]
        assert not set(IDS) & {found["repair"], *(x for ids in links for x in ids)}
        if name in IDS:
            assert found["statement"] == "N >= 2"
            assert not any([*links, found["cause"], found["expect"], found["repair"]])
    assert load_catalogue([Path("own.toml")]).entries["eq-2.7"].witness is None


@pytest.mark.parametrize("flags", [[], ["--without-paper"]])
def test_prove_and_hunt_take_the_users_claim(flags):
    attempt = run_cli("prove", "lemma-2", *OWN, *flags, "--json")
    assert attempt.code == 1 and ("takes the place" in attempt.err) != bool(flags)
    _, *hunt = shlex.split(attempt.json["next"])
    assert hunt == ["hunt", "lemma-2", *OWN, *flags]
    assert run_cli(*hunt, "--json").json["witness"]["claim"]["statement"] == "N >= 2"


@pytest.mark.parametrize("command", ["hunt", "prove"])
def test_without_the_paper_its_ids_are_unknown(command):
    assert "leaves no claim" in run_cli(command, "lemma-5", "--without-paper").err
    assert "no claim has the id" in run_cli(command, "lemma-5", *OWN, "--without-paper").err


def test_recheck_compares_with_the_catalogue_in_force():
    borrowed = ROOT / "tests" / "verdicts" / "cases" / "wrong-id.json"
    assert "is different" not in run_cli("recheck", borrowed, "--without-paper", "--json").out
    papers = ROOT / "counterexamples" / "eq-2.7.json"
    assert "is different" in run_cli("recheck", papers, *OWN, "--json").out
