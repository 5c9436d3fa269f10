"""Exact arithmetic counts its work, and past a limit it refuses and names the limit."""

import pytest
from gmpy2 import mpq

from tests.support import commuters, lone_player, run_cli, run_of, saved
from wcgverify.checker.audit import audit_run
from wcgverify.claims import case, work
from wcgverify.claims.case import Case, Reading, Setting
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.claims.reals import PastLimit
from wcgverify.claims.terms import term
from wcgverify.formats.game_file import game_from
from wcgverify.formats.latency import read_polynomial
from wcgverify.landscape.landscape import Landscape
from wcgverify.model.errors import InputError, TooLarge
from wcgverify.model.psi import Multiset

SMALL_LIMIT = 100_000


@pytest.fixture
def small_limit(monkeypatch):
    monkeypatch.setattr(case, "MAX_WORK", SMALL_LIMIT)


def reading_at(b):
    return Reading(Case(M=Multiset((mpq(b), 1 / mpq(b + 1))), b=mpq(b)))


def term_of(text):
    return term(Claim(f"{text} > 0", over="multiset").statement_tree.args[0])


@pytest.mark.parametrize(
    "text",
    [
        "sum(j in 1..100*b: j)",
        "sum(j in 1..2*b: 1/(b^3+j))",
        "sum(j in 1..b: (b^2)^j)",
        "(b+1/3)^(100*b)",
        "1/(b+1/3)^(10*b) + (b+1/7)^(10*b)",
        "max(j in 1..20: factorial(5*b))",
        "sum(j in 1..b: log(j+1))",
        "sum(j in 1..b/2: root(2, j))",
        "psi(b/2, M+M+M+M)",
    ],
)
def test_many_terms_and_long_numbers_count_as_work(small_limit, text):
    value, cheap, costly = term_of(text), reading_at(2), reading_at(2000)
    value(cheap)
    assert cheap.work < SMALL_LIMIT // 10
    with pytest.raises(PastLimit, match="units of work"):
        value(costly)
    assert costly.work <= SMALL_LIMIT


def test_a_remembered_value_costs_each_evaluation_the_same():
    value = term(Claim("sum(j in 1..100: W^j) > 0", over="game").statement_tree.args[0])
    here = Case(Setting(commuters()))
    first, second = Reading(here), Reading(here)
    assert value(first) == value(second)
    assert first.work == second.work > 0


@pytest.mark.parametrize(
    ("statement", "limit"),
    [
        ("sum(j in 1..10^4: 2^j) > b", "units of work"),
        ("all(j in 1..10^4: j^j > 0)", "units of work"),
        ("psi(1001,M) >= 0", "from 0 to 1,000"),
        ("root(b,1001) >= 0", "from 1 to 1,000"),
    ],
)
def test_a_constant_past_a_limit_is_refused_as_it_is_read(small_limit, statement, limit):
    with pytest.raises(InputError, match=limit):
        Claim(statement, over="multiset")


def test_the_manuals_harmonic_sum_is_computed():
    assert judge(Claim("sum(j in 1..10^4: 1/j) > 9", over="multiset"), Case()).status == "holds"


@pytest.mark.parametrize(
    ("statement", "limit"),
    [
        ("(W+1)^(10^7*d) > 0", "a power is past the limit of 4,000,000 bits"),
        ("log(W+1) < log(W+1) + 1/2^9000", "too close to tell apart"),
    ],
)
def test_a_hunt_names_the_limit_that_left_it_undecided(statement, limit):
    options = "--cases", 2, "--workers", 1, "--without-bundled"
    result = run_cli("hunt", "--over", "game", "--claim", statement, *options)
    assert result.code == 2
    assert limit in " ".join(result.err.split())


def audit_of(statement):
    catalogue = Catalogue().with_claim(Claim(statement, over="profile"))
    return audit_run(run_of(commuters(), 2, "1/100"), catalogue).tallies["claim"]


def test_the_costly_evaluations_of_an_audit_share_one_limit(monkeypatch):
    statement = "sum(j in 1..300: log(j*total(S))) > 0"
    assert audit_of(statement).status == "holds"
    monkeypatch.setattr(work, "MAX_EXCESS", SMALL_LIMIT)
    with pytest.raises(InputError, match=r"cannot be judged at step .* limit of 100,000 units"):
        audit_of(statement)


@pytest.mark.parametrize(
    "statement",
    [
        "sum(e in resources: sum(j in 1..size(users(e,S)): latency(e,j))) >= weight(u)/W",
        "any(T in profiles: sum(i in players: cost(i,switch(S,i,T))) <= total(S))",
    ],
)
def test_an_audit_allows_the_work_that_the_size_of_the_game_explains(monkeypatch, statement):
    monkeypatch.setattr(work, "MAX_EXCESS", 0)
    assert audit_of(statement).status == "holds"


@pytest.mark.parametrize(
    ("keys", "place"),
    [({"weight": "1e401"}, "player 'p1'"), ({"max_weight": "1e401"}, "max_weight")],
)
def test_a_game_whose_costs_are_too_long_is_refused(tmp_path, keys, place):
    result = run_cli("solve", saved(tmp_path / "game.json", lone_player("x^100", "x", **keys)))
    assert result.code == 2
    assert place in result.err and "limit of 40,000 digits" in " ".join(result.err.split())
    assert (
        run_cli("solve", saved(tmp_path / "low.json", lone_player("x^99", "x", **keys))).code == 0
    )


def test_long_weights_lower_the_limit_on_profiles():
    def landscape(weight):
        players = [{"weight": weight, "strategies": [["a"], ["b"]]}] * 6
        return Landscape(game_from({"resources": {"a": "x^100", "b": "x^100"}, "players": players}))

    assert landscape("1e9").equilibria == 20
    with pytest.raises(TooLarge, match="64 profiles; in a game of this shape, the limit"):
        _ = landscape("1e399").equilibria


def test_a_latency_pays_for_its_expansion():
    assert read_polynomial("(x/3+0.123456789)^100", "a")[-1] == mpq(1, 3) ** 100
    with pytest.raises(InputError, match="limit of 100,000 units of work for each character"):
        game_from(lone_player("(x/7^250+1/3^250)^50*(x/5^250+1/11^50)^50", "x"))


def test_an_error_shows_a_short_text_whole_and_says_where_it_cuts_a_long_one():
    statement = "sum(j in 1..10^7: j*j*j) > d + W"
    with pytest.raises(InputError) as short:
        Claim(statement, over="game")
    assert f"  {statement}\n" in str(short.value)
    with pytest.raises(InputError, match="…\n"):
        Claim(statement + " + W" * 30, over="game")
