import pytest
from gmpy2 import mpq

from tests.support import FIXTURES, run_of
from wcgverify.formats.any_game import read_any_game
from wcgverify.formats.game_file import profile_document
from wcgverify.model.errors import InputError

NET, TRIPS = ((FIXTURES / f"village_{part}.tntp").read_text() for part in ("net", "trips"))


def read(folder, net=NET, trips=TRIPS, encoding="utf-8", notify=print):
    (folder / "a_net.tntp").write_bytes(net.encode(encoding))
    (folder / "a_trips.tntp").write_bytes(trips.encode(encoding))
    return read_any_game(folder / "a_net.tntp", None, notify)


def test_pairs_become_players_and_connectors_free_arcs(tmp_path):
    notices = []
    game = read(tmp_path, notify=notices.append)
    assert (game.players, game.weights) == (("1-2", "3-2"), (2, 1))
    assert (game.resources, game.free_arcs) == (("2", "3", "4", "6"), ("1", "5", "7"))
    assert game.latencies[:3] == ((2, 0, 0, 0, mpq(3, 10)), (3, 0, mpq(3, 8)), (1,))
    # Through zone 3 would be cheaper, but a path may not pass a zone.
    assert profile_document(game, game.start) == [["1", "3", "4"], ["6", "4"]]
    assert "2 (1-1, 1-3)" in notices[0] and "lightest demand, 50" in notices[1]
    assert run_of(game, 2).factor == 1


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace(";", ""),
        lambda text: text.replace(" ;", ";").replace(" : ", ":"),
        lambda text: text.replace(" ", " \t"),
        lambda text: text.replace("NODE> 4", "NODE> 4 ~ zones come first"),
        lambda text: text.replace("METADATA>", "METADATA> and a remark"),
        lambda text: text.replace("METADATA>", "METADATA>\nOriginal survey of 1999, at 12:30"),
        lambda text: "Survey of the village\n<ORIGINAL HEADER>~ a b\n" + text,
        lambda text: text.replace("<END OF METADATA>", "").replace("<NUMBER OF LINKS> 7", ""),
        lambda text: text.replace("0.15", "1.5e-001").replace("100.0", "1E+002"),
        lambda text: text.replace(" 4 0 0 ", " 4.0 fast - "),
        lambda text: text.replace("\n  1 :", " 1 :").replace("Origin", "ORIGIN"),
        lambda text: text.replace("~ init", "init"),
        lambda text: text.replace("~ init", "~ Straße init"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_ordinary_variations_give_the_same_game(tmp_path, change, encoding):
    assert read(tmp_path, change(NET), change(TRIPS), encoding) == read(tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.15 4", "0.15 4.5", r"line 9 \(link 2\): the power 4.5 is fractional"),
        ("1 2 0.15", "1 inf 0.15", r"line 9 \(link 2\), free flow time: 'inf'"),
        ("20 50 1", "20 0 1", r"line 9 \(link 2\): the capacity is zero"),
        ("1 10 1000", "l 10 1000", r"line 8 \(link 1\), init node: 'l'"),
        ("0.15", "-0.15", "B: must not be negative"),
        ("0.15", "0,15", "decimal point"),
        ("2 0.15 4 0 0 1", "2", "expected 7 columns"),
        ("1 : 0.0", "1 : 3.0", "pair 3-1: no path leads from node 3 to node 1"),
        ("1 : 0.0", "99 : 3.0", "pair 3-99: no path"),
        ("1 : 0.0", "2 : 3.0", "pair 3-2: the pair has a demand on line 10 already"),
        ("1 : 0.0", "1 : -3", "negative"),
        ("Origin 1", "", "expected `Origin N` first"),
    ],
)
def test_what_falls_outside_the_model_is_refused_by_row(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, NET.replace(old, new), TRIPS.replace(old, new))


def test_files_that_do_not_match_get_a_notice(tmp_path):
    notices = []
    read(
        tmp_path,
        NET.replace("LINKS> 7", "LINKS> 8"),
        TRIPS.replace("ZONES> 3", "ZONES> 24"),
        notify=notices.append,
    )
    assert "declares 8 links but lists 7" in notices[0] and "3 zones and the trips 24" in notices[1]


def test_swapped_files(tmp_path):
    with pytest.raises(InputError, match="this is a trips file"):
        read(tmp_path, TRIPS, NET)
