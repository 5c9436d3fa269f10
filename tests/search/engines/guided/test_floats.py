"""The guided engine's floating-point words against the exact ones."""

import json
from dataclasses import replace
from pathlib import Path
from random import Random

import highspy
import numpy as np
import pytest
from gmpy2 import mpq

from tests.random_sums import random_conditions, random_sum
from wcgverify.claims.case import Case, Reading, Setting
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.claims.reals import Undefined, middle
from wcgverify.claims.terms import term
from wcgverify.claims.vocabulary import WORDS
from wcgverify.formats.witness_file import Witness, witness_document
from wcgverify.kernel import recheck
from wcgverify.model.state import State
from wcgverify.search.engines.guided.encodings.goals import draw_goal
from wcgverify.search.engines.guided.encodings.programs import least_ratios
from wcgverify.search.engines.guided.encodings.shapes import draw_shape, fitted
from wcgverify.search.engines.guided.floats.arithmetic import evaluate
from wcgverify.search.engines.guided.floats.margins import Estimate, gap
from wcgverify.search.engines.guided.floats.words import WORDS as FLOAT_WORDS
from wcgverify.search.engines.guided.optimiser.objective import Objective
from wcgverify.search.instances.instance import cases_of

WIDTH = 6
ARGUMENTS = {
    (): [""],
    ("player",): ["(u)"],
    ("profile",): ["(S)"],
    ("player", "profile"): ["(v,S)"],
    ("player", "profile", "number"): ["(v,S,1)"],
    ("player", "profile", "player", "profile"): ["(v,S,u,S)"],
    ("number",): ["(d+1)"],
}
GAME_TERMS = [
    name + arguments
    for name in FLOAT_WORDS
    if WORDS[name].gives == "number"
    for arguments in ARGUMENTS.get(WORDS[name].takes, ())
] + ["log(W+1)", "root(W,d)", "min(W,d,2)", "max(W,d)", "-eps^2/N", "psi(d,{W,1}+{2})"]


def exact(x):
    return mpq(*x.as_integer_ratio())


def batch(claim, seed, width=WIDTH, **changes):
    shape = draw_shape(claim, Random(seed), 0.3)
    small = {"log_range": 2.5, "crowd": min(shape.crowd, 5), "copies": min(shape.copies, 3)}
    objective = Objective(claim, fitted(replace(shape, **small | changes), claim))
    encoding = objective.encoding
    with np.errstate(all="ignore"):
        return objective, encoding.cases(encoding.draw(np.random.default_rng(seed), width))


def assert_agree(node, cases, index, case):
    with np.errstate(all="ignore"):
        estimate = np.broadcast_to(evaluate(node, cases).value, cases.width)[index]
    try:
        assert estimate == pytest.approx(float(middle(term(node)(Reading(case)))), rel=1e-9)
    except Undefined:
        assert np.isnan(estimate)


@pytest.mark.parametrize("text", GAME_TERMS)
def test_words_of_games_agree(text):
    claim = Claim(f"{text} >= 0", over="profile")
    for seed in range(5):
        objective, cases = batch(claim, seed)
        for index in range(WIDTH):
            game = (instance := objective.encoding.instance(cases, index, exact)).game()
            u = objective.shape.turn
            v = u if objective.shape.v_is_u else (u + 1) % len(game.players)
            case = Case(Setting(game), instance.eps, State(game, game.start), u=u, v=v)
            assert_agree(claim.statement_tree.args[0], cases, index, case)


@pytest.mark.parametrize(
    "text", ["psi(k,M+{b})", "psi(k-1,M2)", "load(M+M2)", "size(M)", "least(M)", "greatest(M+{b})"]
)
def test_words_of_multisets_agree(text):
    claim = Claim(f"{text} >= 0", over="multiset")
    for seed in range(8):
        objective, cases = batch(claim, seed)
        for index in range(WIDTH):
            (case,) = cases_of(claim, objective.encoding.instance(cases, index, exact))
            assert_agree(claim.statement_tree.args[0], cases, index, case)


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("writer", [random_sum, random_conditions])
def test_random_nested_sums_agree_with_the_engine_and_the_kernel(writer, seed):
    claim = Claim("f < f", over="pair", define=[f"f = {writer(Random(seed))}"])
    objective, cases = batch(claim, seed, 3, numbers="whole", degree=3)
    side, u = claim.statement_tree.args[0], objective.shape.turn
    with np.errstate(all="ignore"):
        estimate = evaluate(side, cases)
    for index, (value, size, _) in enumerate(np.broadcast(*estimate, range(cases.width))):
        case = next(cases_of(claim, objective.encoding.instance(cases, index, exact)))
        v = u if objective.shape.v_is_u else (u + 1) % len(case.game.players)
        case = replace(case, u=u, v=v)
        assert abs(value - float(term(side)(Reading(case)))) <= 1e-11 * size
        assert recheck(witness_document(Witness(claim, case, {})))


@pytest.mark.parametrize(
    "text",
    [
        "sum(x in M + {b}: sum(j in 1..k: x^j))", "min(x in M: max(y in M2: x - y))",
        "sum(j in 0..k: psi(j, M))", "sum(j in 1..b: j)", "floor(b) - ceil(load(M))",
        "max(j in 2..size(M): 1/j)", "min(x in M if x > b: 1/x)", "max(j in 1..k if j > 2: -j)",
        "if(b > 1, log(b - 1), least(M))", "if(least(M) > 1, 1, 2)",
    ],
)  # fmt: skip
def test_sums_over_multisets_agree(text):
    test_words_of_multisets_agree(text)


def test_a_sum_with_too_many_terms_has_no_value():
    claim = Claim("sum(j in 1..1e9*k: j) > 0", over="multiset")
    assert np.isnan(evaluate(claim.statement_tree.args[0], batch(claim, 0)[1]).value).all()


@pytest.mark.parametrize(
    ("text", "is_linear"),
    [
        ("sum(e in resources: sum(k in 0..d: a(e,k)*load(users(e,S))^k/(k+1)))", True),
        ("sum(k in 0..d: sum(e in resources: psi(k, users(e,S))*a(e,k))/(k+1))", True),
        ("sum(e in resources: sum(x in users(e,S): x*latency(e,x))) - deviation(S,T)", True),
        ("sum(i in players: weight(i)*sum(e in strategy(i,T): a(e,1)))", True),
        ("sum(e in resources if uses(u,e,S): a(e,1)) + if(W > 2, total(S), total(T))", True),
        ("sum(e in resources if a(e,0) > 1: a(e,1))", False),
        ("if(W > 2, total(S), 1)", False),
        ("sum(e in resources: a(e,0)*a(e,1))", False),
        ("sum(e in resources: a(e,0) + 1)", False),
        ("sum(e in resources: latency(e, a(e,0)))", False),
        ("sum(j in 1..floor(total(S)): total(T))", False),
        ("sum(e in resources: 1)*total(S)", False),
        ("max(e in resources: a(e,1))", False),
    ],
)
def test_linearity_is_seen_through_sums(text, is_linear):
    claim = Claim(f"{text} <= total(T)", over="pair")
    assert draw_goal(claim, Random(0)).aim.is_linear == is_linear


@pytest.mark.parametrize(
    "copy",
    [
        "sum(e in resources: a(e,0)*x(e,S) + sum(k in 1..d: a(e,k)*share(k, x(e,S))))",
        "sum(k in 1..d: sum(e in resources: share(k, x(e,S))*a(e,k)))"
        " + sum(i in players: weight(i)*sum(e in strategy(i,S): a(e,0)))",
    ],
)
def test_a_copy_of_phi_gets_the_linear_program_of_phi(copy):
    text, scores = "pot(S) - pot(T) >= eps/(1+W)^(d+1)*cost(v,S)", []
    define = ["x(e,S) = load(users(e,S))", "share(k,y) = y^(k+1)/(k+1) + y^k/2"]
    claims = [
        Claim(text, over="step2", define=[*define, f"pot(S) = {x}"]) for x in ("phi(S)", copy)
    ]
    shape = batch(claims[0], 0, numbers="solved", groups=2, strategies=3, degree=4)[0].shape
    for claim in claims:
        objective = Objective(claim, replace(shape, goal=draw_goal(claim, Random(0))))
        scores.append(objective.score(objective.encoding.draw(np.random.default_rng(0), 12)).scores)
    assert np.isfinite(scores[0]).any() and scores[1] == pytest.approx(scores[0], rel=1e-5)


def test_symmetry_agrees():
    claim, seen = Claim("symmetric", over="game"), set()
    for seed in range(12):
        objective, cases = batch(claim, seed, common=seed % 2 == 0)
        for index in range(WIDTH):
            seen.add(truth := objective.encoding.instance(cases, index, exact).game().symmetric)
            assert cases.games.symmetric[index] == truth
    assert seen == {True, False}


@pytest.mark.parametrize("numbers", ["latencies", "solved"])
@pytest.mark.parametrize("over", ["step1", "step2"])
def test_a_step_at_distance_zero_is_a_step(over, numbers):
    claim, steps = Claim("phi(S) - phi(T) >= eps*cost(v,S)", over=over), 0
    for seed in range(8):
        objective, cases = batch(claim, seed, 24, numbers=numbers)
        for index in np.flatnonzero(cases.distance == 0):
            instance = objective.encoding.instance(cases, index, exact)
            drop = evaluate(claim.statement_tree.args[0], cases).value[index]
            drops = [judge(claim, case).telling.left for case in cases_of(claim, instance)]
            assert any(float(x) == pytest.approx(drop, rel=1e-6) for x in drops)
            steps += 1
    assert steps >= 20


@pytest.mark.parametrize("over", ["run1", "run2"])
def test_runs_have_the_exact_length(over):
    claim, longest = Claim("steps >= 0", over=over), 0
    for seed in range(10):
        objective, cases = batch(claim, seed, 12, numbers="latencies")
        for index, steps in enumerate(cases.variables["steps"]):
            instance = objective.encoding.instance(cases, index, exact)
            assert steps in {len(case.moves) for case in cases_of(claim, instance)}
            longest = max(longest, steps)
    assert longest >= 3


@pytest.mark.parametrize("as_ratio", [True, False])
def test_a_gap_within_rounding_error_is_none(as_ratio):
    def of(left, size, right):
        return gap(Estimate(*np.array([left, size])), Estimate(right, right), as_ratio=as_ratio)

    assert of(1.0, 1e20, 2.0) == 0
    assert of(1.0, 1.0, 2.0) < 0 < of(3.0, 3.0, 2.0)
    assert of(-1.0, 1.0, 2.0) < of(1.0, 1.0, 2.0)


def test_goals_deny_one_link_and_keep_every_hypothesis():
    claim = Claim("1 <= rho < d+1", over="game", given="2 < W <= 3 and not symmetric")
    goals = [draw_goal(claim, Random(seed)) for seed in range(20)]
    assert {(goal.aim.relation, goal.aim.left.name) for goal in goals} == {("<", "rho"), ("<=", "")}
    assert all([c.relation for c in goal.constraints] == ["<", "<=", "false"] for goal in goals)


@pytest.mark.parametrize(
    ("statement", "is_linear"),
    [
        ("rho*(phi(S) - phi(T)) >= eps/(1+W)^d*cost(v,S)", True),
        ("cost(u,S) >= 1", False),
        ("cost(u,S) >= cost(u,T)/A", False),
        ("cost(u,S)^2 >= cost(u,T)^2", False),
        ("cost(u,S) >= best_cost(u,T)", False),
    ],
)
def test_linear_claims_are_recognised(statement, is_linear):
    assert draw_goal(Claim(statement, over="move"), Random(0)).aim.is_linear == is_linear


def test_programs_span_many_orders_of_magnitude():
    solvable = [[1e-20, 3.0], [1e-20, 1.0], [1e10, -1e30]]
    unsolvable = [[1.0, 1.0], [1.0, 1.0], [1.0, 1.0]]
    solved, unsolved = least_ratios(np.array([solvable, unsolvable]))
    assert solved[0] / solved[1] == pytest.approx(1e20)
    assert not unsolved.any()


def test_a_program_on_which_the_simplex_method_cycles_is_given_up(monkeypatch):
    statuses = []

    class Watched(highspy.Highs):
        def run(self):
            status = super().run()
            if self.getNumRow():
                statuses.append(self.getModelStatus())
            return status

    monkeypatch.setattr(highspy, "Highs", Watched)
    cycling = json.loads(Path(__file__).with_name("cycling_program.json").read_text())
    least_ratios(np.array([cycling]))
    assert len(statuses) == 1 and statuses[0] != highspy.HighsModelStatus.kTimeLimit
