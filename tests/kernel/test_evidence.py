import ast
import json
import sys
from copy import deepcopy
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import FIXTURES, lone_player, saved
from wcgverify import kernel
from wcgverify.kernel import Malformed, recheck, reference
from wcgverify.kernel.__main__ import main

WITNESS = {
    "format": "wcg-witness/1",
    "claim": {"over": "step2", "statement": "phi(S) - phi(T) >= cost(u,S) - rho*cost(u,T)"},
    "game": lone_player([0, 1], [1], weight=2),
    "epsilon": "1/10",
    "profile": [["a"]],
    "next_profile": [["b"]],
    "u": "p1",
    "comparison": 0,
    "left": 1,
    "right": "4/3",
}
RUN = {
    "format": "wcg-witness/1",
    "claim": {"over": "run1", "statement": "steps <= log(3/2*N)"},
    "game": lone_player([1], ["1/4"]),
    "epsilon": "1/2",
    "profile": [["a"]],
    "moves": [{"player": "p1", "strategy": ["b"]}],
    "steps": 1,
    "comparison": 0,
    "left": 1,
    "right": {"lower": "0.405", "upper": "0.406"},
}
NETWORK = {
    "resources": {"slow": [9], "fast": [0, 1], "in": [1], "out": [1]},
    "arcs": {
        "door": ["home", "s"], "slow": ["s", "t"], "fast": ["s", "t"],
        "in": ["s", "zone"], "out": ["zone", "t"],
    },
    "free_arcs": ["door"],
    "no_through": ["zone", "home"],
    "players": [{"weight": 3, "source": "home", "target": "t"}],
}  # fmt: skip


def trace_of(game, start, steps, end, factor=1):
    """A run of Algorithm 1 at ε = 1/2, for d = 1."""
    keys = (
        "player",
        "strategy",
        "cost_before",
        "cost_after",
        "potential_before",
        "potential_after",
    )
    return {
        "format": "wcg-trace/1", "game": game, "algorithm": 1, "epsilon": "1/2", "start": start,
        "moves": [dict(zip(keys, step, strict=True)) for step in steps], "iterations": len(steps),
        "profile": end, "factor": factor, "guarantee": 2,
    }  # fmt: skip


def two_players(second_cost):
    resources = {"a": [9], "b": [1], "c": [second_cost], "d": [1], "e": [2]}
    options = [[["a"], ["b"], ["e"]], [["c"], ["d"]]]
    return {"resources": resources, "players": [{"weight": 1, "strategies": s} for s in options]}


def second_player_first(c):
    steps = [("p2", ["d"], c, 1, 9 + c, 10), ("p1", ["b"], 9, 1, 10, 2)]
    return trace_of(two_players(c), [["a"], ["c"]], steps, [["b"], ["d"]])


ROAD_TRACE = trace_of(
    NETWORK, [["door", "slow"]], [("p1", ["door", "fast"], 27, 9, 27, 9)], [["door", "fast"]]
)


POTENTIAL = json.loads((FIXTURES / "potential-1.json").read_text(), parse_float=Decimal)
LOOP = NETWORK | {
    "resources": NETWORK["resources"] | {"back": [1]},
    "arcs": NETWORK["arcs"] | {"back": ["zone", "s"]},
    "no_through": [],
}
LONE = lone_player([1], [2])
PLAYER = LONE["players"][0]


def claim(document, **changes):
    return document | {"claim": document["claim"] | changes}


def case(over, statement, **keys):
    """A witness that shows no sides, unless `keys` do."""
    sides = dict.fromkeys(("comparison", "left", "right"))
    text = {"over": over, "statement": statement}
    return {"format": "wcg-witness/1", "claim": text, **sides, **keys}


def of_game(game=LONE, **changes):
    return case("game", "N < 1", game=game | changes)


def on_path(*path):
    return case("profile", "N < 1", game=LOOP, profile=[list(path)])


def with_potential(game, algorithm=2):
    trace = trace_of(game, [["a"]], [], [["a"]])
    return trace | {"algorithm": algorithm, "potential": POTENTIAL, "guarantee": "32/13"}


def without(document, key):
    return {name: value for name, value in document.items() if name != key}


@pytest.mark.parametrize(
    "document",
    [
        WITNESS,
        RUN,
        ROAD_TRACE,
        second_player_first(10),
        with_potential(LONE),
        on_path("door", "slow"),
        of_game(lone_player([1], [0]), players=[PLAYER | {"strategies": [["a", "b"]]}]),
        case("move", "total(T) < 0", game=LONE, next_profile=[["b"]]),
        case("profile", "coefficient_sum(u,S,0) < 0", game=LONE, profile=[["a"]], u="p1"),
        case(
            "profile",
            "not symmetric or u != u or 1 > 2",
            game=LONE,
            u="p1",
            comparison=0,
            left=1,
            right=2,
        ),
    ],
)
def test_true_evidence_is_accepted(document):
    assert recheck(document).accepted


def test_any_way_to_break_a_tie_is_accepted():
    assert reference.run(two_players(9), 1, "1/2")[0]["player"] == "p1"
    assert recheck(second_player_first(9))


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (WITNESS | {"left": "1.0001"}, "left side is wrong"),
        (WITNESS | {"comparison": 1}, "no comparison"),
        (WITNESS | {"epsilon": "1/3"}, "has no move"),
        (WITNESS | {"epsilon": 1}, "epsilon"),
        (WITNESS | {"next_profile": [["a"]]}, "no best response"),
        (WITNESS | {"profile": [["a", "b"]]}, "not a strategy"),
        (WITNESS | {"game": lone_player([0, 1], [1], weight="1/2")}, "Condition 1"),
        (WITNESS | {"game": lone_player([0, 1], [1], weight=2, max_weight=1)}, "Condition 1"),
        (WITNESS | {"game": lone_player([-1, 1], [1], weight=2)}, "Condition 2"),
        (WITNESS | {"game": lone_player([0, 0, 1], [1], weight=2, degree=1)}, "Condition 2"),
        (claim(WITNESS, given="d > 1"), "hypotheses"),
        (claim(WITNESS, statement="phi(S) > phi(T)"), "true in this case"),
        (claim(WITNESS, statement="1/(d-1) > 0"), "undefined"),
        (RUN | {"steps": 2}, "number of moves"),
        (RUN | {"moves": [], "steps": 0}, "stops although"),
        (RUN | {"next_profile": [["a"]]}, "ends elsewhere"),
        (RUN | {"right": {"lower": "0.4055", "upper": "0.406"}}, "right side is wrong"),
        (RUN | {"right": "0.405465108108"}, "right side is wrong"),
        (second_player_first(8), "'p1' has a better move"),
        (ROAD_TRACE | {"factor": "11/10"}, "factor is wrong"),
        (ROAD_TRACE | {"guarantee": 3}, "guarantee is wrong"),
        (ROAD_TRACE | {"iterations": 2}, "iterations is wrong"),
        (ROAD_TRACE | {"moves": [], "iterations": 0}, "stops although"),
        (ROAD_TRACE | {"start": [["door", "in", "out"]]}, "not a strategy"),
        (ROAD_TRACE | {"start": [["slow", "door"]]}, "not a strategy"),
        (ROAD_TRACE | {"game": NETWORK | {"no_through": []}}, "no best response"),
        (ROAD_TRACE | {"game": NETWORK | {"no_through": ["s"]}}, "has no path"),
        (ROAD_TRACE | {"profile": [["door", "slow"]]}, "ends elsewhere"),
        *(
            (ROAD_TRACE | {"moves": [ROAD_TRACE["moves"][0] | {key: 1}]}, f"{key} is wrong")
            for key in ("cost_before", "cost_after", "potential_before", "potential_after")
        ),
        (with_potential(LONE | {"degree": 3}), "does not cover"),
        (with_potential(LONE | {"max_weight": 3}), "does not cover"),
        (WITNESS | {"comparison": -1}, "no comparison"),
        (RUN | {"right": {"lower": "0.4", "upper": "0.405"}}, "right side is wrong"),
        (case("game", "eps > 0", game=LONE, epsilon=0), "epsilon"),
        (case("multiset", "k >= 1", k=0), "k is not"),
        (case("multiset", "(k-1)*(k-2) >= 0", k="3/2"), "k is not"),
        (case("multiset", "b >= 0", b=-1), "negative"),
        (case("multiset", "least(M2) >= 0", M2=[1, -1]), "negative"),
        (case("multiset", "log(0) > 0"), "undefined"),
        (case("multiset", "root(-1,1) > 0"), "undefined"),
        (case("multiset", "2^(1/1001) < 0"), "beyond the limits"),
        (case("multiset", "2^5000000 < 0"), "beyond the limits"),
        (on_path("slow"), "not a strategy"),
        (on_path("door", "in"), "not a strategy"),
        (on_path("door", "in", "back", "slow"), "not a strategy"),
        (of_game(start=[["a", "b"]]), "not a strategy"),
        (of_game(players=[]), "needs a player"),
        (of_game(resources={}, players=[PLAYER | {"strategies": [[]]}]), "needs a player"),
        (of_game(players=[PLAYER | {"strategies": []}]), "no strategy"),
        (of_game(players=[PLAYER | {"strategies": [["a"], []]}]), "empty or free"),
        (of_game(lone_player([1], [0])), "free throughout"),
        (of_game(lone_player([0] * 100 + [1], [1], weight="1" + "0" * 19_000)), "bits"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_false_evidence_is_rejected(document, reason):
    judgement = recheck(document)
    assert not judgement
    assert reason in judgement.reason


def test_a_side_that_algebra_leaves_open_must_agree_in_its_digits():
    def witness(side, left):
        keys = {"comparison": 0, "left": left, "right": "1e600"}
        text = {"over": "multiset", "statement": f"{side} > 1e600"}
        return {"format": "wcg-witness/1", "claim": text, **keys}

    assert recheck(witness("root(3 + 2*root(2,2), 2) - root(2,2)", 1))
    assert not recheck(witness("10^2000*(root(2,2) - root(2,2)) + log(2)", 5))


def test_a_move_may_change_one_strategy_only():
    document = claim(WITNESS, over="move", statement="1 > 2") | {"game": two_players(9)}
    document |= {"profile": [["a"], ["c"]], "left": 1, "right": 2}
    assert recheck(document | {"next_profile": [["b"], ["c"]]})
    assert (
        "more than the strategy of u" in recheck(document | {"next_profile": [["a"], ["d"]]}).reason
    )


def test_a_word_that_needs_all_paths_is_not_accepted():
    document = claim(WITNESS, over="profile", statement="worst_cost(u,S) < 0")
    document |= {"game": NETWORK, "profile": [["door", "slow"]], "next_profile": None}
    assert "paths of a network" in recheck(document).reason


def test_numbers_beyond_the_interpreters_limit():
    limit, weight = sys.get_int_max_str_digits(), "1" + "0" * 6000
    document = claim(WITNESS, over="profile", statement="cost(u,S) < 1") | {"next_profile": None}
    document |= {"game": lone_player([0, 1], [1], weight=weight), "right": 1}
    assert recheck(document | {"left": "1" + "0" * 12_000})
    assert not recheck(document | {"left": "1" + "0" * 11_999 + "1"})
    assert sys.get_int_max_str_digits() == limit


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ([], "expected an object"),
        (WITNESS | {"format": "wcg-witness/4"}, "'wcg-witness/4' is newer"),
        (WITNESS | {"format": "wcg-game/1"}, "expected wcg-witness/3 or"),
        (WITNESS | {"epsilon": 0.1}, "epsilon: expected an exact number"),
        (WITNESS | {"epsilom": 1}, "unknown key 'epsilom'"),
        (WITNESS | {"u": "nobody"}, "no player is named"),
        (WITNESS | {"profile": [["z"]]}, r"profile\[0\]: no resource"),
        (claim(WITNESS, statement="cost(v,S) < 0"), "needs a value for v"),
        (ROAD_TRACE | {"algorithm": 3}, "expected 1 or 2"),
        (ROAD_TRACE | {"iterations": True}, "type bool"),
        (with_potential(LONE, algorithm=1), "only Algorithm 2"),
        (with_potential(LONE) | {"potential": POTENTIAL | {"format": "x"}}, "wcg-potential/1"),
        (WITNESS | {"format": "wcg-witness/x"}, "expected wcg-witness/3 or"),
        (WITNESS | {1: 1}, "expected an object"),
        (WITNESS | {"u": 1}, "expected a string"),
        (WITNESS | {"profile": ["a"]}, "expected a list"),
        (WITNESS | {"profile": [["a"], ["a"]]}, "expected 1 entries"),
        (WITNESS | {"profile": [["a", "a"]]}, "a resource is repeated"),
        (WITNESS | {"comparison": "1/2"}, "a whole number"),
        (WITNESS | {"comparison": None, "left": None}, "must be null"),
        (WITNESS | {"comparison": None, "right": None}, "must be null"),
        (without(WITNESS, "left"), "'left' is missing"),
        (claim(WITNESS, over="step3"), "unknown scope"),
        (case("multiset", "b < 0", b=10**30_000), "more than 20,000 digits"),
        (case("multiset", "b < 0", b="1e" + "9" * 5000), "the exponent"),
        (of_game(format="wcg-game/2"), "is newer"),
        (of_game(degree=101), "above the limit"),
        (of_game(players=[PLAYER | {"name": "p"}] * 2), "the same name"),
        (of_game(free_arcs=[]), "need arcs"),
        (of_game(no_through=[]), "need arcs"),
        (of_game(NETWORK, free_arcs=["door", "slow"]), "is a resource"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_malformed_evidence_names_place_and_cause(document, message):
    with pytest.raises(Malformed, match=message):
        recheck(document)


def _places(value):
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from _places(value[key])


_SCALARS = st.sampled_from([None, True, 0, -1, 2, 10**30, 0.5, "", "a", "p1", "u", "1/0", "1e9999"])
_JSON = _SCALARS | st.lists(_SCALARS, max_size=2) | st.sampled_from([{}, {"1": 1}, [[]], [{}]])
_PROOF = json.loads((FIXTURES / "proof-1.json").read_text())


@settings(max_examples=600)
@given(st.sampled_from([WITNESS, RUN, ROAD_TRACE, _PROOF]), st.randoms(use_true_random=True), _JSON)
def test_damage_ends_in_a_judgement_or_malformed(original, random, value):
    document = deepcopy(original)
    container, key = random.choice(list(_places(document)))
    if random.random() < 0.2:
        del container[key]
    else:
        container[key] = value
    try:
        message = recheck(document).reason
    except Malformed as error:
        message = str(error)
    assert 0 < len(message) < 400


def test_exit_codes_without_the_rest_of_the_project(tmp_path, capsys):
    true, false = (
        saved(tmp_path / "t.json", WITNESS),
        saved(tmp_path / "f.json", RUN | {"steps": 2}),
    )
    (repeated := tmp_path / "r.json").write_text('{"format": 1, "format": 2}')
    files = [[true], [true, false], [false, repeated], [tmp_path / "missing"], []]
    assert [main(list(map(str, names))) for names in files] == [0, 1, 2, 2, 2]
    assert "'format' is repeated" in capsys.readouterr().err


def test_the_kernel_imports_only_itself_and_the_standard_library():
    modules = set()
    for path in Path(kernel.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                modules |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                modules.add(node.module)
    foreign = {m.split(".")[0] for m in modules if not m.startswith("wcgverify.kernel")}
    assert "fractions" in foreign
    assert foreign <= sys.stdlib_module_names
