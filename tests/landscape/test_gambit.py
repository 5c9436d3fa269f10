"""The `.nfg` export, read back by a reader that shares no code with it."""

import re
from fractions import Fraction
from itertools import product

import pytest

from tests.support import CASES, run_cli
from wcgverify.formats.gambit import nfg_text
from wcgverify.formats.game_file import game_from
from wcgverify.model.errors import TooLarge
from wcgverify.model.numbers import to_fraction
from wcgverify.model.state import State


def read_nfg(text):
    """The players, their strategies and the payoffs."""
    stack = [[]]
    for token in re.findall(r'"(?:\\"|[^"])*"|[{}]|[^\s{}"]+', text):
        if token == "{":
            stack.append([])
        elif token == "}":
            stack[-2].append(stack.pop())
        else:
            stack[-1].append(token[1:-1].replace('\\"', '"') if token[0] == '"' else token)
    [[tag, version, kind, _, players, strategies, _, *payoffs]] = stack
    assert (tag, version, kind) == ("NFG", "1", "R")
    return players, strategies, list(map(Fraction, payoffs))


def test_payoffs_are_negated_costs_with_the_first_player_fastest():
    game = game_from(
        {
            "resources": {"a": "x^2 + 1/3", "b": "0.7x", "c": "5"},
            "players": [
                {"weight": "1/7", "strategies": [["a"], ["b", "c"]]},
                {"weight": 2, "strategies": [["a", "b"]]},
                {"weight": "3/2", "strategies": [["a"], ["b"], ["c"]]},
            ],
        }
    )
    players, strategies, payoffs = read_nfg(nfg_text(game))
    assert players == ["p1", "p2", "p3"]
    assert strategies == [["a", "b + c"], ["a + b"], ["a", "b", "c"]]
    assert payoffs == [
        -to_fraction(State(game, backwards[::-1]).plain.cost(player))
        for backwards in product(*game.strategies[::-1])
        for player in range(3)
    ]


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ('say "hi" } {', 'say "hi" } {'),
        ("Zoë & 100%", "Zo<U+00EB> & 100%"),
        ("道🚗", "<U+9053><U+1F697>"),
        ("ends\\", "ends<U+005C>"),
        ("two\nlines\x1b", "two<U+000A>lines<U+001B>"),
        (" a  b ", "<U+0020>a <U+0020>b<U+0020>"),
    ],
)
def test_names_stay_text(name, label):
    player = {"name": name, "weight": 1, "strategies": [[name]]}
    game = game_from({"resources": {name: "2"}, "players": [player]})
    assert read_nfg(nfg_text(game)) == ([label], [[label]], [-2])


def test_a_file_with_accents_is_exported_as_ascii(tmp_path):
    assert run_cli("convert", CASES / "accents.json", tmp_path / "game.nfg").code == 0
    players, strategies, _ = read_nfg((tmp_path / "game.nfg").read_text(encoding="ascii"))
    assert players == ["Zo<U+00EB>", 'q "x"']
    assert strategies[1] == ['Br<U+00FC>cke "1"', "a"]


def test_labels_are_distinct():
    player = {"weight": 1, "strategies": [["a", "b"], ["a + b"]]}
    game = game_from({"resources": {"a": "x", "b": "x", "a + b": "x"}, "players": [player]})
    assert read_nfg(nfg_text(game))[1] == [["1: a + b", "2: a + b"]]


def test_a_table_past_the_limit_is_refused():
    players = [{"weight": 1, "strategies": [["a"], ["b"]]}] * 24
    with pytest.raises(TooLarge, match="16,777,216 profiles"):
        nfg_text(game_from({"resources": {"a": "x", "b": "x"}, "players": players}))
