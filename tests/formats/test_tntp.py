import pytest
from gmpy2 import mpq

from tests.support import CASES, FIXTURES, run_of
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
    assert "162 of the 999" in notices[0]
    assert "2 (1-1, 1-3)" in notices[1] and "lightest demand, 50" in notices[2]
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


CLEAN, CLEAN_TRIPS = ((CASES / f"clean_{part}.tntp").read_text() for part in ("net", "trips"))
BLANK = (CASES / "blank-cell_net.tntp").read_text()


def without_header(text):
    return "\n".join(line for line in text.split("\n") if not line.startswith("~"))


def read_with_notices(folder, net=CLEAN, trips=CLEAN_TRIPS):
    notices = []
    return read(folder, net, trips, notify=notices.append), " ".join(notices)


@pytest.mark.parametrize(
    "net",
    [
        BLANK,
        without_header(BLANK),
        BLANK.replace("\t7\t", "\t\t"),
        without_header(BLANK.replace("\t7\t", "\t \t")),
        BLANK.replace("\n\t", "\n").replace("\t", ";"),
        CLEAN.replace("\t0\t0\t1", "\t\t\t1"),
        CLEAN.replace("\t", "\t\t"),
        CLEAN.replace("\t1\t2\t", "\t1\t\t2\t"),
        without_header(CLEAN.replace("\t0\t0\t1", "").replace("\t", "\t\t")),
    ],
    ids=range(9),
)
def test_empty_cells_and_aligning_tabs_shift_nothing(tmp_path, net):
    assert read_with_notices(tmp_path, net) == (read(tmp_path, CLEAN, CLEAN_TRIPS), "")


@pytest.mark.parametrize(
    ("net", "message"),
    [
        (CLEAN.replace("\t10\t", "\t\t", 1), "capacity: the cell is empty"),
        (CLEAN.replace("\t0.15\t", "\t\t", 1), "B: the cell is empty"),
        (CLEAN.replace("\t1\t2\t", "\t\t2\t"), "a cell seems to be empty"),
        (BLANK.replace("\t", " "), "a cell seems to be empty"),
        (without_header(BLANK.replace("\t7\t", "\t\t").replace("\t0\t1\t", "")), "seems to be"),
    ],
    ids=range(5),
)
def test_an_empty_cell_that_matters_is_refused(tmp_path, net, message):
    with pytest.raises(InputError, match=rf"\(link 1\).*{message}"):
        read(tmp_path, net, CLEAN_TRIPS)


def test_a_short_row_gets_a_notice(tmp_path):
    game, notices = read_with_notices(tmp_path, CLEAN.replace("\t0\t0\t1", "", 1))
    assert game == read(tmp_path, CLEAN, CLEAN_TRIPS) and "(link 1) has fewer than" in notices


def test_cells_that_do_not_affect_a_latency_are_not_judged(tmp_path):
    connector, flat = ((CASES / f"{name}_net.tntp").read_text() for name in ("connector", "flat"))
    assert read(tmp_path, connector, CLEAN_TRIPS).free_arcs == ("1",)
    assert read(tmp_path, flat, CLEAN_TRIPS).latencies[0] == (3,)
    powerless = CLEAN.replace("10\t7\t3\t0.15\t4", "0\t7\t3\t1\t0")
    assert read(tmp_path, powerless, CLEAN_TRIPS).latencies[0] == (6,)


@pytest.mark.parametrize(
    ("trips", "notice"),
    [
        ((CASES / "cut-short_trips.tntp").read_text(), "only 1 of the 21 declared units"),
        (CLEAN_TRIPS.replace("20;", "19;"), "only 20 of the 21"),
        (CLEAN_TRIPS.replace("20;", "40;"), "declares 21 units of demand but lists 41"),
        (CLEAN_TRIPS.replace("<TOTAL OD FLOW> 21", "").replace("20;", "2"), "cut short"),
        (CLEAN_TRIPS.replace("20;", "19.6;"), ""),
        (CLEAN_TRIPS.replace("> 21", "> 20.999999999999996"), ""),
        (CLEAN_TRIPS.replace("> 21", "> 2.1e+001"), ""),
        (CLEAN_TRIPS.replace("> 21", "> 3e+001"), "only 21 of the 30"),
        (CLEAN_TRIPS.replace("> 21", "> unknown"), ""),
    ],
    ids=range(9),
)
def test_demand_is_compared_with_its_declared_total(tmp_path, trips, notice):
    notices = read_with_notices(tmp_path, trips=trips)[1]
    assert notice in notices if notice else not notices


TOLLED = CLEAN.replace("\t0\t0\t1", "\t0\t2.5\t1", 1)


@pytest.mark.parametrize(
    ("net", "is_told"),
    [
        (TOLLED, True),
        (without_header(TOLLED), True),
        (TOLLED.replace("\t", " "), True),
        ("<DISTANCE FACTOR> 0.04\n" + CLEAN, True),
        ("<TOLL FACTOR> 0.0\n" + CLEAN, False),
        (TOLLED.replace("toll", "lanes"), False),
    ],
    ids=range(6),
)
def test_tolls_and_distances_are_ignored_aloud(tmp_path, net, is_told):
    assert ("tolls and distances are ignored" in read_with_notices(tmp_path, net)[1]) == is_told
