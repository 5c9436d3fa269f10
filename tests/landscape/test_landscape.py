"""The landscape against the kernel's literal definitions, and against published values."""

import random
from fractions import Fraction
from itertools import combinations, pairwise, product

import networkx
import pytest
from gmpy2 import mpq

from wcgverify.dynamics.choices import allowed_moves
from wcgverify.dynamics.rule import Rule
from wcgverify.formats.game_file import game_document, game_from
from wcgverify.kernel.reference import evaluate
from wcgverify.landscape import sieve
from wcgverify.landscape.landscape import Landscape
from wcgverify.landscape.space import Space
from wcgverify.landscape.table import plain_table
from wcgverify.model.errors import InputError, TooLarge
from wcgverify.model.state import State

# After Goemans, Mirrokni and Vetta (2005).
PATHS = [["e6"], ["e3", "e5"], ["e3", "e4", "e2"], ["e1", "e2"]]
NO_EQUILIBRIUM = {
    "resources": {
        "e1": "x + 33", "e2": "13x", "e3": "3x^2", "e4": "6x^2", "e5": "x^2 + 44", "e6": "47x",
    },
    "players": [{"weight": weight, "strategies": PATHS} for weight in (1, 2)],
}  # fmt: skip
# After Christodoulou and Koutsoupias (2005).
FIVE_HALVES = {
    "resources": {f"{kind}{i}": "x" for kind in "hg" for i in range(3)},
    "players": [
        {"weight": 1, "strategies": [[f"h{i}", f"g{i}"], [f"g{j}", f"h{k}", f"h{j}"]]}
        for i, j, k in [(0, 1, 2), (1, 2, 0), (2, 0, 1)]
    ],
}
# After Christodoulou, Gairing, Giannakopoulos, Poças and Waldmann (2020).
GADGET = {
    "resources": {"a0": "x", "a1": "0.596x^2", "b0": "x", "b1": "0.596x^2"},
    "players": [
        {"weight": 1, "strategies": [["a0", "b1"], ["b0", "a1"]]},
        {"weight": "0.282", "strategies": [["a0", "a1"], ["b0", "b1"]]},
    ],
}
EXTREMES = ("profiles", "equilibria", "best_factor", "optimum", "best_potential_factor")
BOUNDS = ("c_max", "hc_max", "phi_min", "hphi_min")
EPSILON = mpq(1, 50)


def random_game(seed, players=3, *, cyclic=False):
    """Seeds take turns: numbers with many ties, ordinary ones, near int64's end, and long ones."""
    draw = random.Random(seed)
    top, unit = [(2, 1), (9, 2), (30_000, 1), (10**25, 10**24 + 7)][seed % 4]

    def number():
        return 1 + Fraction(draw.randrange(top), unit)

    resources = {
        name: [number() * draw.randint(0, 1) for _ in range(draw.randint(0, 3))] + [number()]
        for name in "abcde"
    }
    subsets = [list(s) for size in (1, 2, 3) for s in combinations("abcd", size)]
    people = [
        {"weight": number(), "strategies": draw.sample(subsets, draw.choice([1, 2, 2, 3, 3]))}
        for _ in range(draw.randint(1, players))
    ]
    if seed % 3 == 0:
        resources["free"] = 0
        for person in people:
            person["strategies"] = [[*person["strategies"][0], "free"], *person["strategies"][1:]]
    if cyclic:
        resources |= NO_EQUILIBRIUM["resources"]
        people += NO_EQUILIBRIUM["players"]
        draw.shuffle(people)
    return game_from({"resources": resources, "players": people})


def parallel_links(players, links, latency="x"):
    names = [f"e{index}" for index in range(links)]
    player = {"weight": 1, "strategies": [[name] for name in names]}
    return game_from({"resources": dict.fromkeys(names, latency), "players": [player] * players})


def kernel_agrees(game, word, value):
    claim = {"over": "game", "given": "", "statement": f"{word} == {value}"}
    return evaluate({"claim": claim, "game": game_document(game), "epsilon": str(EPSILON)})


def assert_is_a_cycle(game, cycle):
    for step, following in pairwise(cycle + cycle[:1]):
        before = State(game, step.profile)
        after = before.after(step.player, step.strategy)
        assert after.profile == following.profile != step.profile
        assert step.cost_before == before.plain.cost(step.player)
        assert step.cost_after == after.plain.cost(step.player)


@pytest.mark.parametrize(
    ("document", "values"),
    [
        (NO_EQUILIBRIUM, (16, 0, mpq(75, 74), 167, None, None)),
        (FIVE_HALVES, (8, 2, 1, 6, mpq(5, 2), 1)),
        (GADGET, (4, 0, mpq(83087269, 78846269), mpq(70402804929, 31250000000), None, None)),
    ],
)
def test_games_from_the_literature(document, values):
    landscape = Landscape(game_from(document))
    words = (*EXTREMES[:4], "price_of_anarchy", "price_of_stability")
    assert tuple(getattr(landscape, word) for word in words) == values


@pytest.mark.parametrize("seed", range(120))
def test_every_word_agrees_with_the_kernel(seed):
    game = random_game(seed, 1, cyclic=True) if seed % 5 == 0 else random_game(seed, 4)
    landscape = Landscape(game)
    prices = ("price_of_anarchy", "price_of_stability") if landscape.equilibria else ()
    values = {word: getattr(landscape, word) for word in (*EXTREMES, *BOUNDS, *prices)}
    values |= {f"worst_steps{n}": landscape.worst_steps(n, EPSILON) for n in (1, 2)}
    assert [word for word, value in values.items() if not kernel_agrees(game, word, value)] == []
    assert kernel_agrees(game, "optimum", landscape.optimum + 1) is False


@pytest.mark.parametrize("seed", range(80))
def test_the_sieve_agrees_with_the_table(seed, monkeypatch):
    monkeypatch.setattr(sieve, "_BLOCK_CELLS", [1, 60, 10**6][seed % 3])
    monkeypatch.setattr(sieve, "_SAMPLE", 2)
    game = random_game(seed, 4, cyclic=True) if seed % 5 < 2 else random_game(seed, 6)
    space = Space(game)
    table, arrays = plain_table(space), sieve.Sieve(space)
    assert list(arrays.equilibria) == table.equilibria
    totals = arrays.totals()
    assert totals._replace(optimal_profile=0) == table.totals()._replace(optimal_profile=0)
    optimal = State(game, space.profile(totals.optimal_profile))
    assert optimal.plain.total == space.as_cost(totals.least)
    if not table.equilibria:
        factor, profile = arrays.least_factor()
        assert factor == table.least_factor()[0] == State(game, space.profile(profile)).plain.factor


@pytest.mark.parametrize("coefficient", [1, 2**54, 2**57, 2**60, 2**63, 10**400])
def test_large_games_do_not_overflow(coefficient):
    landscape = Landscape(parallel_links(9, 3, [0, coefficient]))
    assert landscape.equilibria == 1680  # 9! / (3!·3!·3!)
    assert landscape.optimum == 27 * coefficient
    assert landscape.price_of_anarchy == 1


def test_a_difference_too_small_for_floats_decides_the_equilibria():
    document = game_document(parallel_links(15, 2))
    document["resources"]["e0"] = ["1e-60", 1]
    assert Landscape(game_from(document)).equilibria == 6435  # 15 choose 7, and not twice that


@pytest.mark.parametrize("seed", range(60))
def test_improvement_cycles_agree_with_networkx(seed):
    game = random_game(seed, 2, cyclic=True) if seed % 3 == 0 else random_game(seed, 4)
    states = [State(game, profile) for profile in product(*game.strategies)]
    graph = networkx.DiGraph(
        (state.profile, state.after(player, option).profile)
        for state in states
        for player, options in enumerate(game.strategies)
        for option in options
        if state.plain.price_of(player, option) < state.plain.price(player)
    )
    cycle = Landscape(game).improvement_cycle
    assert bool(cycle) != networkx.is_directed_acyclic_graph(graph)
    assert_is_a_cycle(game, cycle)
    assert all(step.cost_after < step.cost_before for step in cycle)


@pytest.mark.parametrize("seed", range(40))
def test_the_potential_factor_comes_with_its_cycle(seed):
    game = random_game(seed, 5)
    landscape = Landscape(game)
    cycle, factor = landscape.potential_cycle, landscape.best_potential_factor
    assert bool(cycle) == (factor > 1)
    assert_is_a_cycle(game, cycle)
    assert sum(step.cost_before - factor * step.cost_after for step in cycle) == 0
    assert landscape.best_factor <= factor <= game.rho


@pytest.mark.parametrize(("seed", "algorithm"), list(product(range(20), (1, 2))))
def test_the_worst_run_is_a_whole_run(seed, algorithm):
    game = random_game(seed, 5)
    landscape, rule = Landscape(game), Rule.of(game, algorithm, EPSILON)
    start, moves = landscape.worst_run(algorithm, EPSILON)
    assert len(moves) == landscape.worst_steps(algorithm, EPSILON)
    state = State(game, start)
    for move in moves:
        assert move in allowed_moves(state, rule)
        state = state.after(*move)
    assert allowed_moves(state, rule) == []


def test_runs_need_condition_1():
    with pytest.raises(InputError, match="Condition 1"):
        Landscape(game_from(GADGET)).worst_steps(2, EPSILON)


@pytest.mark.parametrize("word", [*EXTREMES[1:], *BOUNDS, "improvement_cycle"])
def test_a_game_past_the_limit_is_refused_with_its_size(word):
    with pytest.raises(TooLarge, match="1,099,511,627,776 profiles"):
        getattr(Landscape(parallel_links(40, 2)), word)


def test_an_astronomical_size_is_not_printed_whole():
    with pytest.raises(TooLarge, match=r"has ≈1e5000 profiles"):
        _ = Landscape(parallel_links(5000, 10)).equilibria


def test_networks_are_refused():
    road = {"resources": {"a": "x"}, "arcs": {"a": ["s", "t"]}}
    game = game_from(road | {"players": [{"weight": 1, "source": "s", "target": "t"}]})
    with pytest.raises(TooLarge, match="network"):
        _ = Landscape(game).profiles
