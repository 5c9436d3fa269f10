import json
import unicodedata

import pytest
from gmpy2 import mpq

from tests.support import lone_player
from wcgverify.formats.game_file import game_document, game_from, read_game
from wcgverify.formats.latency import read_latency
from wcgverify.formats.saving import write_text
from wcgverify.model.errors import InputError

TEXT = """{
  "resources": {"Brücke": [0.1, 1], "道": "x^2 + 1/2"},
  "players": [{"name": "Zoë", "weight": "3/2", "strategies": [["Brücke"], ["道"]]}]
}
"""
TOML = """[resources]
"Brücke" = [0.1, 1]
"道" = "x^2 + 1/2"

[[players]]
name = "Zoë"
weight = 1.5
strategies = [["Brücke"], ["道"]]
"""
NETWORK = {
    "resources": {"a": "x", "b": "2"},
    "arcs": {"in": ["home", "s"], "a": ["s", "t"], "b": ["s", "t"]},
    "free_arcs": ["in"],
    "no_through": ["home"],
    "players": [{"weight": 3, "source": "home", "target": "t"}],
}


DETOURS = {
    "resources": dict.fromkeys(("st", "sz", "zt", "zs"), 1),
    "arcs": {name: list(name) for name in ("st", "sz", "zt", "zs")},
    "players": [{"weight": 1, "source": "s", "target": "t"}],
}


def read(folder, data, name="game.json"):
    (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_game(folder / name, print)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
@pytest.mark.parametrize(("name", "text"), [("g.json", TEXT), ("g.toml", TOML), ("g.txt", TOML)])
def test_however_it_was_saved(tmp_path, name, text, encoding, newline):
    game = read(tmp_path, text.replace("\n", newline).encode(encoding), name)
    assert game == read(tmp_path, TEXT)
    assert game.latencies[0] == (mpq(1, 10), 1)


def test_composed_and_decomposed_accents_are_one_name(tmp_path):
    mixed = TEXT.replace('["Brücke"]', unicodedata.normalize("NFD", '["Brücke"]'))
    assert read(tmp_path, mixed) == read(tmp_path, TEXT)


@pytest.mark.parametrize(
    "text", ["2x^2+1/2", "1/2 + 2*x**2", "x² + x·x + .5", "2(x+1/2)^2 - 2x", "4/2 x^2 + 2^-1"]
)
def test_spellings_of_a_polynomial(text):
    assert read_latency(text, "e") == (mpq(1, 2), 0, 2)


def with_player(**keys):
    document = lone_player("x", "1")
    document["players"][0] |= keys
    return document


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (with_player(weight=0), "player 'p1', weight: must be positive"),
        (with_player(weight="-1/2"), "player 'p1', weight: must be positive"),
        (with_player(weight="1/0"), "player 'p1', weight: '1/0' divides by zero"),
        (with_player(weight=float("nan")), "player 'p1', weight: 'NaN' is not a finite number"),
        (with_player(wieght=1), "player 1: unknown key 'wieght'; did you mean 'weight'?"),
        (with_player(strategies=[]), "player 'p1', strategies: the list is empty"),
        (with_player(strategies=[["a"], []]), "strategy 2: the strategy is empty"),
        (with_player(strategies=[["aa"]]), "strategy 1: unknown resource 'aa'; did you mean 'a'?"),
        (with_player(strategies=[["a", "a"]]), "strategy 1: the resource 'a' is repeated"),
        (with_player(strategies=["a"]), "strategy 1: expected a list"),
        (with_player(name="\ud800"), "not valid Unicode"),
        (lone_player([1, -1], 1), "resource 'a': the coefficient of x^1 is negative"),
        (lone_player([0, 0], 1), "player 'p1', strategy 1: it is free throughout"),
        (lone_player("x - x", 0), "resources: every latency is zero"),
        (lone_player([], 1), "resource 'a': the list of coefficients is empty"),
        (NETWORK | {"resources": {"a": 0, "b": 1}}, "'home' to 't' is free throughout"),
        (lone_player("y + 1", 1), "resource 'a', column 1: unknown word 'y'"),
        (lone_player("x^(1/2)", 1), "a power of x must be a whole number"),
        (lone_player("1/x", 1), "divisor"),
        (lone_player("x^999999999", 1), "past the limit of 100"),
        (lone_player("9^9^9", 1), "past the limit"),
        (lone_player([0] * 200 + [1], 1), "past the limit of 100"),
        (lone_player("x^3", 1, degree=2), "degree: 2 is too small: resource 'a' has degree 3"),
        (lone_player(1, 1, 3, max_weight=2), "max_weight: 2 is too small: player 'p1'"),
        (lone_player(1, 1, start=[]), "start: not a profile"),
        (lone_player(1, 1, start=[["a", "b"]]), "start, player 'p1': ['a', 'b'] is not one of"),
        (lone_player(1, 1, format="wcg-game/2"), "'wcg-game/2' is not a version"),
        ({"resources": {"a": 1}}, "the key 'players' is missing"),
        ([], "expected an object"),
        (NETWORK | {"free_arcs": []}, "arc 'in': unknown resource"),
        (NETWORK | {"no_through": ["s"]}, "player 'p1': no path leads from 'home' to 't'"),
        (NETWORK | {"start": [["a"]]}, "start, player 'p1': not a path"),
        (DETOURS | {"start": [["sz", "zs", "st"]]}, "the path visits a node twice"),
        (DETOURS | {"start": [["sz", "zt"]], "no_through": ["z"]}, "no path may pass through 'z'"),
        (NETWORK | {"start": [["in"]]}, "does not end at 't'"),
        (NETWORK | {"resources": {"a": 1, "b": 1, "c": 1}}, "arcs: 'c' is missing"),
        (NETWORK | {"players": [{"weight": 1, "source": "home", "target": "s"}]}, "without using"),
    ],
)
def test_bad_games_name_the_place_and_the_cause(tmp_path, document, message):
    with pytest.raises(InputError) as caught:
        read(tmp_path, json.dumps(document))
    assert str(caught.value).startswith(f"{tmp_path / 'game.json'}: ")
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (TEXT.replace('"道": ', '"Brücke": '), "resources: the key 'Brücke' is repeated"),
        (TEXT.replace('"3/2"', "3/2"), "line 3, column 42: not valid JSON"),
        (TEXT.replace('"3/2"', "1e999999999"), "exponent"),
        (TEXT.replace('"3/2"', "1e" + "9" * 30), "exponent"),
        (TEXT.replace("道", "b").encode("cp1252"), "line 2: the byte 0xfc is not UTF-8"),
        ("[" * 100_000, "nested more than 100"),
        (" \n", "the file is empty"),
        (f"```json\n{TEXT}```", "remove the ``` lines"),
        (TEXT.replace(": ", ":\u00a0"), "invisible character"),
    ],
    ids=range(9),
)
def test_bad_files(tmp_path, data, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, data)


@pytest.mark.parametrize("document", [NETWORK, lone_player("x", 1, degree=3, start=[["b"]])])
def test_writing_and_reading_gives_the_same_game(document):
    game = game_from(document)
    assert game_from(json.loads(json.dumps(game_document(game, with_start=True)))) == game


def test_a_strategy_listed_twice_counts_once_with_a_notice():
    notices = []
    game = game_from(with_player(strategies=[["a", "b"], ["b", "a"]]), notices.append)
    assert (game.profile_count, len(notices)) == (1, 1)


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "witness.json"
    path.write_text("old")
    monkeypatch.setattr(type(path), "write_bytes", full_disk)
    with pytest.raises(InputError, match="No space"):
        write_text(path, "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
