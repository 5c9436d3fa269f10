"""The structural engine, and the bundled games that every hunt starts from."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from tests.support import run_cli
from wcgverify import kernel
from wcgverify.claims.case import Reading
from wcgverify.claims.claim import Claim
from wcgverify.claims.terms import term
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.witness_file import witness_document
from wcgverify.search.engines.structural.engine import can_follow
from wcgverify.search.engines.structural.frames import Frame, draw_kinds
from wcgverify.search.engines.structural.reading import Reader
from wcgverify.search.engines.structural.table import RowTable
from wcgverify.search.engines.structural.terms import value_of
from wcgverify.search.hunt import hunt
from wcgverify.search.instances.instance import cases_of

AFFINE = "d == 1 and W == 1"
DEFINE = [
    "calm(P) = all(i in players: cost(i,P) == best_cost(i,P))",
    "paid(P) = sum(e in resources: load(users(e,P))*latency(e, load(users(e,P))))",
]


@pytest.mark.parametrize(
    ("over", "given", "statement"),
    [
        ("game", AFFINE, "price_of_anarchy < 5/2"),
        ("game", "d == 1", "price_of_anarchy <= 2.6"),
        ("game", "d == 2 and N == 2", "best_factor <= 1.05"),
        ("game", AFFINE + " and N <= 3", "price_of_stability <= 1.35"),
        ("game", AFFINE + " and symmetric", "price_of_anarchy <= 1.55"),
        ("game", AFFINE + " and singleton", "price_of_anarchy <= 1.45"),
        ("game", "d == 2 and equilibria > 0", "price_of_anarchy <= 8"),
        ("game", "N == 2", "equilibria >= 1"),
        ("game", "", "worst_steps2 <= 2*N"),
        ("run1", "", "steps <= 3*N"),
        ("pair", AFFINE + " and calm(S)", "paid(S) <= 2.4*paid(T)"),
    ],
)
def test_flat_claims_fall(over, given, statement):
    claim = Claim(statement, over=over, given=given, define=DEFINE)
    result = hunt(claim, engine="structural", cases=3_000, shrinks=False)
    assert kernel.recheck(witness_document(result.witness))


@pytest.mark.parametrize("is_symmetric", [False, True])
@pytest.mark.parametrize(
    "quantity",
    [
        "phi(S)/hphi(T)",
        "hcost(u,S)/best_cost(v,T) + factor(S)*hfactor(T)",
        "(c_max - worst_cost(u,T))/optimum + phi_min/htotal(S)",
        "best_factor + equilibria",
        "price_of_anarchy + 2*price_of_stability",
        "deviation(S,T)/paid(T)",
        "if(total(S) < total(T), phi(S), phi(T))/if(index(v) == 2, total(S), 1/(N - 3))",
        "sum(e in resources if uses(v,e,T): a(e,1))/optimum",
        "max(i in players if cost(i,S) < max_cost(S): cost(i,T))/optimum",
        "min(P in profiles if total(P) > optimum: total(P))/optimum",
    ],
)
def test_a_reading_agrees_with_exact_arithmetic(quantity, is_symmetric):
    frame = Frame((1.0, 2.5, 1.25), 3, 2, is_symmetric=is_symmetric, moves=((0, 2), (1, 0)), v=1)
    table = RowTable(frame, draw_kinds(frame, Random(0)))
    shares = np.random.default_rng(0).random(table.width)
    shares /= shares.sum()
    claim = Claim(f"{quantity} <= 0*weight(u)*weight(v) + 1", over="pair", define=DEFINE)
    case = replace(next(cases_of(claim, table.instance(shares, 12))), u=0, v=1)
    side = claim.statement_tree.args[0]
    exact = float(term(side)(Reading(case)))
    assert value_of(Reader(table, shares, None).value(side, {}), shares) == pytest.approx(exact)


def test_a_true_claim_is_approached_and_stands():
    claim = Claim("price_of_anarchy <= 2", over="game", given=AFFINE + " and N == 2")
    result = hunt(claim, engine="structural", cases=8, tightest=True)
    assert result.status == "not-refuted"
    assert result.closest.comparison.left == result.closest.comparison.right


def test_what_no_program_can_follow_is_left_alone():
    assert can_follow(Claim("steps <= log(N/eps)", over="run1"))
    assert not can_follow(Claim("steps <= log(c_max)", over="run1"))


def test_a_seed_gives_one_result_for_any_number_of_workers():
    claim = Claim("price_of_anarchy <= 2.49", over="game", given=AFFINE + " and N == 3")
    one, two = (
        hunt(claim, cases=200_000, workers=workers, with_bundled=False, shrinks=False)
        for workers in (1, 2)
    )
    assert one.tally == two.tally and one.tally.found_by == "structural"


def test_a_hunt_starts_from_the_bundled_games_and_witnesses():
    anarchy = ["--over", "game", "--given", AFFINE, "--claim", "price_of_anarchy <= 2.49"]
    result = run_cli("hunt", *anarchy, "--cases", 5, "--without-bundled", "--json")
    assert result.json["witness"] is None and "bundled" not in result.json["reached"]
    claims = [
        Claim("price_of_anarchy <= 2.49", over="game", given=AFFINE),
        load_catalogue().entry("lemma-8-rate").claim,
    ]
    assert [hunt(x, cases=5, shrinks=False).tally.found_by for x in claims] == ["bundled"] * 2


def test_each_engine_reports_the_sizes_that_it_reached():
    arguments = [
        "hunt",
        "--over",
        "game",
        "--given",
        "N == 2 and W == 1",
        "--claim",
        "best_factor <= d",
        "--cases",
        60,
    ]
    reached = run_cli(*arguments, "--engine", "structural", "--json").json["reached"]
    assert list(reached) == ["structural"] and reached["structural"]["profiles"] >= 4
    assert "sampling: N = 2, E = " in run_cli(*arguments).out
