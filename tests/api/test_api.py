import subprocess
import sys
from dataclasses import astuple
from decimal import Decimal
from fractions import Fraction

import networkx
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import wcgverify
from tests.support import FIXTURES, ROOT, lone_player
from wcgverify import Claim, CongestionGame, InputError, strategies


def test_the_public_names_resolve_and_are_documented():
    manual = (ROOT / "docs" / "python-api.md").read_text("utf-8")
    for name in wcgverify.__all__:
        assert getattr(wcgverify, name).__name__ == name and name in manual


@pytest.mark.parametrize("two", [2, Fraction(2), Decimal("2.0"), mpq(2), sympy.Rational(4, 2), "2"])
def test_any_exact_number_goes_in_and_plain_fractions_come_out(two):
    game = CongestionGame(**lone_player([0, 1], [1], weight=two))
    solution = wcgverify.solve(game, algorithm=2, epsilon=Fraction(1, 10))
    found = wcgverify.audit(solution).claims["eq-2.7"]
    assert (found.status, found.step, found.left, found.right) == ("violated", 1, 1, Fraction(4, 3))
    numbers = [
        *astuple(solution.moves[0])[2:], solution.factor, solution.guarantee, found.right,
        *game.weights, *game.constants.values(), game.cost("p1", game.start, hatted=True),
        game.potential(game.start), wcgverify.psi(2, [two]), wcgverify.analyze(game).optimum,
    ]  # fmt: skip
    assert {(type(x), type(x.numerator)) for x in numbers} == {(Fraction, int)}


def test_floats_are_refused():
    with pytest.raises(InputError, match="is not exact"):
        wcgverify.solve(CongestionGame(**lone_player(1, 2)), algorithm=1, epsilon=0.1)


@pytest.mark.parametrize(
    "slip",
    [
        wcgverify.audit,
        lambda game: game.save("game.toml"),
        lambda _: wcgverify.psi(2, "12"),
        lambda _: wcgverify.prove("d >= 1"),
        lambda _: wcgverify.solve("game.json", algorithm=1, epsilon="1/2"),
    ],
)
def test_likely_slips_are_input_errors(slip, in_tmp):
    with pytest.raises(InputError):
        slip(CongestionGame(**lone_player(1, 2)))


def test_any_start_and_a_saved_trace(tmp_path):
    game = CongestionGame(**lone_player(1, 9))
    solution = wcgverify.solve(game, algorithm=1, epsilon="1/2", start=[["b"]])
    solution.save(tmp_path / "trace.json")
    assert solution.profile == (("a",),) and wcgverify.recheck(tmp_path / "trace.json")


def test_a_game_survives_saving_and_its_repr(tmp_path):
    game = CongestionGame.from_file(FIXTURES / "game-1.json")
    game.save(tmp_path / "copy.json")
    assert repr(CongestionGame.from_file(tmp_path / "copy.json")) == repr(game)
    assert "start=" in repr(game)


def test_a_multigraph_with_a_free_arc():
    graph = networkx.MultiDiGraph()
    graph.add_edge(0, 1, latency=0)
    graph.add_edge(1, 2, latency="x^2")
    graph.add_edge(1, 2, latency=[2])
    game = CongestionGame.from_graph(graph, players=[{"weight": 1, "source": 0, "target": 2}] * 2)
    assert game.resources == ("1->2", "1->2#2")
    solution = wcgverify.solve(game, algorithm=2, epsilon="1/100")
    assert solution.profile == (("0->1", "1->2#2"), ("0->1", "1->2"))
    with pytest.raises(InputError, match="DiGraph"):
        CongestionGame.from_graph(networkx.Graph(), players=[])


def test_a_false_claim_has_a_witness_and_no_proof():
    claim = wcgverify.load_claims()["eq-2.7"]
    found = wcgverify.hunt(claim, cases=2_000)
    assert wcgverify.recheck(found.witness) and len(found.game.players) == 1
    assert not wcgverify.recheck(found.witness | {"left": "99"})
    assert not wcgverify.prove(claim, max_degree=2)
    with pytest.raises(InputError, match="format"):
        wcgverify.recheck({})


def test_unmet_hypotheses_are_an_error():
    with pytest.raises(InputError, match="met its hypotheses"):
        wcgverify.hunt(Claim("N > 9", over="game", given="W < 1"), cases=300)


@settings(max_examples=20)
@given(strategies.games(), strategies.multisets(), st.data())
def test_the_strategies_feed_the_api(game, multiset, data):
    profile = data.draw(strategies.profiles(game))
    assert game.factor(profile) >= 1
    assert wcgverify.psi(1, multiset) == sum(multiset)


def test_the_kernel_runs_without_any_installed_package():
    command = [sys.executable, "-S", "-m", "wcgverify.kernel", FIXTURES / "witness-1.json"]
    assert subprocess.run(command, cwd=ROOT, check=False).returncode == 0


CATALOGUE = """
define = ["square(t) = t^2"]

[[claim]]
id = "mean"
variables = ["x, y in reals"]
statement = "2*x*y <= x^2 + y^2"
proof = "square(x - y) >= 0"
printed_proof = "square(x - y) > 0"

[[claim]]
id = "sequel"
over = "game"
statement = "rho >= 1"
proof = "by rho-range"
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "mine.toml").write_text(CATALOGUE)
    return tmp_path / "mine.toml"


def test_a_proof_is_judged_and_may_cite_a_catalogue(path):
    claim = wcgverify.Claim("2*x <= x^2 + 1", variables=["x in reals"])
    text = "square(x) > 0\nby mean(x = x, y = 1)"
    found = wcgverify.prove(claim, proof=text, claims=[path])
    assert found and [(x.line, x.verdict) for x in found.lines] == [(1, "refuted"), (2, "proved")]
    assert wcgverify.recheck(found.lines[0].witness)
    again = wcgverify.prove(claim, proof=found.proof_text, claims=str(path))
    assert {line.verdict for line in again.lines} == {"proved"}


def test_a_loaded_claim_brings_its_proofs(path):
    claims = wcgverify.load_claims(path)
    path.unlink()
    assert list(claims) == ["mean", "sequel"]
    found = wcgverify.check(claims["mean"])
    assert (found.verdict, found.proof_text) == ("proved", "square(x - y) >= 0")
    assert [line.verdict for line in found.printed_lines] == ["refuted"]
    assert wcgverify.prove(claims["sequel"]).proof_text == "by rho-range"
    typed = wcgverify.Claim(claims["mean"].statement, variables=["x, y in reals"])
    assert typed == claims["mean"] and wcgverify.prove(typed).lines == ()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"proof": "N >= 1\nby mean"}, "proof, line 2"),
        ({"proof": ["N >= 1"]}, "proof: expected the text of a proof, found a list"),
        ({"claims": {"a": 1}}, "claims: expected the path of a catalogue, found a dict"),
    ],
)
def test_a_bad_proof_or_catalogue(keys, message):
    for function in wcgverify.prove, wcgverify.check:
        with pytest.raises(wcgverify.InputError, match=message):
            function(wcgverify.Claim("N >= 1", over="game"), **keys)
