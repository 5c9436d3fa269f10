"""A worked example has every number that its reader needs."""

import pytest
from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.claim import Claim
from wcgverify.claims.reals import Enclosure
from wcgverify.formats.game_file import game_from
from wcgverify.report.documents.examples.example import worked_example
from wcgverify.report.typesetting.blocks import plain_lines
from wcgverify.report.typesetting.numerals import sides

BOUND = mpq(149_999, 100_000)
TINY = mpq(1, 10**30)


@pytest.mark.parametrize(
    ("left", "in_a_cell", "texts"),
    [
        (BOUND + mpq(1, 3 * 10**6), False, ["4499971/3000000 (≈ 1.4999903)", "1.49999"]),
        (BOUND + mpq(1, 3 * 10**6), True, ["≈1.4999903", "1.49999"]),
        (Enclosure(BOUND + mpq(1, 10**9), BOUND + mpq(1, 10**9) + TINY), False,
         ["≈1.499990001", "1.49999"]),
        (BOUND + TINY**3, False, ["1.49999 + (≈1e-90)", "1.49999"]),
        (BOUND, False, ["1.49999", "1.49999"]),
    ],
)  # fmt: skip
def test_sides_that_differ_look_different(left, in_a_cell, texts):
    assert [x.text for x in sides(left, BOUND, in_a_cell=in_a_cell)] == texts


def test_a_price_comes_with_its_equilibrium_and_the_optimum():
    players = [
        {"name": "p1", "weight": 1, "strategies": [["a"], ["b"]]},
        {"name": "p2", "weight": 2, "strategies": [["a"]]},
    ]
    game = game_from({"resources": {"a": "x", "b": "3.0000001"}, "players": players})
    claim = Claim("price_of_stability <= 1.2857142", over="game")
    lines = plain_lines(worked_example(claim, Case(Setting(game))))
    assert "Player | An optimum | A best equilibrium" in lines
    assert "p1 | {b} | {a}" in lines and "Total cost | 70000001/10000000 | 9" in lines
    assert lines[-1].endswith("(≈ 1.2857143) <= 1.2857142, which is false.")
