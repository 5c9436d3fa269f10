import json
import shlex
from pathlib import Path
from unittest import mock

import pytest
from gmpy2 import mpq

from tests.support import run_cli
from wcgverify import kernel
from wcgverify.claims.claim import Claim
from wcgverify.formats.bundled import COUNTEREXAMPLES
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.game_file import game_from
from wcgverify.formats.witness_file import witness_document
from wcgverify.search.campaign.shards import ENGINES
from wcgverify.search.hunt import hunt

FALSE = {name: e for name, e in load_catalogue().entries.items() if e.expect == "fails"}


def run_hunt(*arguments):
    return run_cli("hunt", *arguments, "--workers", 1)


def typed(statement, over, *more):
    return run_hunt("--claim", statement, "--over", over, *more)


@pytest.mark.parametrize("engine", ENGINES)
def test_every_engine_finds_an_easy_counterexample(engine):
    result = hunt(FALSE["eq-2.7"].claim, engine=engine, cases=200_000)
    game = result.witness.case.game
    assert kernel.recheck(witness_document(result.witness))
    assert (len(game.players), len(game.resources), game.degree) == (1, 2, 1)


@pytest.mark.parametrize(
    ("over", "given", "statement"),
    [
        ("game", "", "(W^2 - 7)^2 + (eps^2 - 0.3)^2 >= 1e-8"),
        ("game", "", "worst_steps1 <= 1"),
        ("move", "cost(u,S) > 2*cost(u,T)", "hphi(S) - hphi(T) != 5.4321*cost(u,T)"),
        ("multiset", "", "psi(k,M) <= 7^k*load(M)^k"),
        ("run1", "steps >= 2", "hfactor(T) < 1/(1-eps)"),
    ],
)
def test_the_guided_engine_reaches_corners(over, given, statement):
    with mock.patch("wcgverify.search.shrinking.smallest._MOST_SEARCHES", 0):
        result = hunt(Claim(statement, over=over, given=given), engine="guided", cases=5_000_000)
    assert kernel.recheck(witness_document(result.witness))


def test_a_find_is_saved_shown_and_found_again(in_tmp):
    statement = "phi(S) - phi(T) >= cost(u,S) - rho*cost(u,T)"
    result = typed(statement, "move", "--given", "W > 2", "--out", "w.json", "--latex", "w.tex")
    assert result.code == 1 and "The claim needs" in result.out
    assert sorted(path.name for path in in_tmp.iterdir()) == ["w.json", "w.tex"]
    assert r"\end{document}" in Path("w.tex").read_text("utf-8")
    witness = json.loads(Path("w.json").read_text("utf-8"))
    assert kernel.recheck(witness)
    assert (
        run_cli(*shlex.split(witness["found"]["command"])[1:], "--json").json["witness"] == witness
    )


def test_a_find_is_saved_before_it_is_shrunk(in_tmp):
    with mock.patch("wcgverify.search.hunt.Smallest", side_effect=MemoryError):
        assert run_hunt("eq-2.7", "--out", "w.json").code == 2
    assert kernel.recheck(json.loads(Path("w.json").read_text("utf-8")))
    resumed = run_hunt("eq-2.7", "--out", "w.json")
    assert resumed.code == 1 and "from the checkpoint" in " ".join(resumed.out.split())


def test_a_paper_is_not_overwritten(in_tmp):
    Path("paper.tex").write_text("mine")
    assert run_hunt("eq-2.7", "--latex", "paper.tex").code == 1
    assert Path("paper.tex.kept").read_text() == "mine"


def test_nothing_is_shown_that_the_kernel_rejects():
    with mock.patch.object(kernel, "recheck", return_value=False):
        result = hunt(FALSE["eq-2.7"].claim, cases=100)
    assert result.witness is None and result.tally.undecided > 0


def test_a_true_claim_gets_an_account_and_no_file(in_tmp):
    result = run_hunt("lemma-5", "--cases", 20_000, "--out", "w.json", "--json")
    assert (result.code, result.json["status"], result.json["witness"]) == (0, "not-refuted", None)
    assert 800 <= result.json["judged"]["met"] < result.json["cases"] <= 20_000
    assert not list(in_tmp.iterdir())


def test_unmet_hypotheses_are_an_error():
    result = typed("N < 0", "step1", "--given", "W < 1", "--cases", 5_000)
    assert result.code == 2 and "no case met the hypotheses" in result.err
    assert "No counterexample" not in result.out


@pytest.mark.parametrize(
    ("statement", "over", "reason"),
    [
        ("1/(N-1) > 0", "profile", "division by zero"),
        ("log(load(M)) < load(M)", "multiset", "logarithm of 0"),
    ],
)
def test_an_undefined_value_is_reported_with_its_case(statement, over, reason):
    result = typed(statement, over, "--cases", 300, "--json")
    assert (result.code, result.json["status"]) == (2, "undefined")
    assert result.json["undefined"]["reason"] == reason and result.json["undefined"]["case"]
    assert reason in typed(statement, over, "--cases", 300).out


def test_a_value_past_a_limit_is_undecided():
    result = hunt(Claim("2^W >= 2", over="game"), cases=800)
    assert result.status == "not-refuted" and result.tally.undecided > 0


def test_the_tightest_case_has_its_exact_ratio(in_tmp):
    result = typed("rho >= 1/3", "game", "--tightest", "--cases", 300, "--out", "g.json", "--json")
    assert (result.code, result.json["tightest"]["ratio"]) == (0, "3")
    assert game_from(json.loads(Path("g.json").read_text("utf-8"))).rho == 1
    assert "left/right = 3" in typed("rho >= 1/3", "game", "--tightest", "--cases", 300).out


def test_the_tightest_case_comes_near_a_limit():
    closest = hunt(Claim("rho < d+1", over="game"), cases=50_000, tightest=True).closest
    assert mpq(999, 1000) < closest.comparison.left / closest.comparison.right < 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--seconds", 0], "seconds: expected a positive number"),
        (["--seconds", "nan"], "seconds: expected a positive number"),
        (["--engine", "guide"], "did you mean 'guided'"),
        (["--weights", "1/2"], "weights: each must be at least 1"),
        (["--epsilons", "0.5,x"], "--epsilons: 'x' is not a finite number"),
        (["--max-degree", 30], "past the limit"),
        (["--max-players", 2, "--engine", "guided"], "bounds the exhaustive engine"),
        (["--out", "missing/w.json"], "does not exist"),
        (["--out", "w", "--latex", "w"], "two outputs"),
        (["--scheduler", "nowhere://"], "--scheduler"),
    ],
)
def test_bad_input(in_tmp, arguments, message):
    result = run_hunt("lemma-5", *arguments)
    assert result.code == 2 and message in result.err


@pytest.mark.parametrize("name", FALSE)
def test_a_false_claim_has_a_stored_witness_in_the_index(name):
    witness = json.loads(FALSE[name].witness.read_text("utf-8"))
    claim = FALSE[name].claim
    assert witness["claim"] == {
        "id": name,
        "over": claim.over,
        "given": claim.given,
        "statement": claim.statement,
    }
    assert kernel.recheck(witness)
    assert witness["found"]["command"] in (COUNTEREXAMPLES / "README.md").read_text("utf-8")


@pytest.mark.parametrize("name", ["eq-2.7", "theorem-5", "lemma-4-lower"])
def test_a_stored_command_finds_a_witness_without_the_stored_one(name):
    def without_stored(*arguments, stored, **options):
        assert stored
        return hunt(*arguments, **options)

    command = json.loads(FALSE[name].witness.read_text("utf-8"))["found"]["command"]
    with mock.patch("wcgverify.search.hunt.hunt", without_stored):
        assert run_cli(*shlex.split(command)[1:]).code == 1


def test_the_closest_game_starts_at_its_profile_even_if_it_does_not_shrink(in_tmp):
    given = "cost(u,S) == 2 and best_cost(u,S) == 1 and a_max == 2"
    claim = ["--over", "profile", "--given", given, "--claim", "cost(u,S) <= 2"]
    scope = ["--max-players", 1, "--max-degree", 1, "--workers", 1]
    result = run_cli("hunt", *claim, *scope, "--tightest", "--out", "closest.json", "--json")
    profile = result.json["tightest"]["case"]["profile"]
    assert run_cli("solve", "closest.json", "--json").json["start"] == profile == [["b"]]
