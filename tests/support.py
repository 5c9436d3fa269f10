"""Games and helpers that several test modules share."""

import io
import json
import sys
import time
from contextlib import redirect_stderr, redirect_stdout
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from gmpy2 import mpq
from hypothesis import strategies as st

from wcgverify.cli.app import main
from wcgverify.dynamics.rule import Rule
from wcgverify.dynamics.run import run_algorithm
from wcgverify.formats.bundled import DEFAULT_EXAMPLE
from wcgverify.formats.game_file import game_from, read_game
from wcgverify.model.errors import InputError

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "tests" / "fixtures"
CASES = ROOT / "tests" / "cases"

HOSTILE_NAMES = ["<script>", "a_b & 100%", r"\input{x}", "[red]", "$x$", 'say "hi"']


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def run_cli(*arguments):
    """The real entry point, in this process. An exception that escapes it fails the test."""
    out, err, code = io.StringIO(), io.StringIO(), 0
    argv = ["wcgverify", *map(str, arguments)]
    with mock.patch.object(sys, "argv", argv), redirect_stdout(out), redirect_stderr(err):
        try:
            main()
        except SystemExit as stop:
            code = stop.code or 0
    return Result(code, out.getvalue(), err.getvalue())


def saved(path, document):
    path.write_text(json.dumps(document), encoding="utf-8")
    return path


def lone_player(first, second, weight=1, **keys):
    """One player, who starts on the first of two resources."""
    player = {"weight": weight, "strategies": [["a"], ["b"]]}
    return {"resources": {"a": first, "b": second}, "players": [player], **keys}


def commuters():
    return read_game(DEFAULT_EXAMPLE, print)


def run_of(game, algorithm, epsilon="1/100"):
    game = game_from(game) if isinstance(game, dict) else game
    return run_algorithm(game, Rule.of(game, algorithm, mpq(epsilon)))


@st.composite
def game_documents(draw, max_players=4):
    """Few distinct numbers, so that ties are common."""
    numbers = st.sampled_from(["1", "1", "2", "3", "1/2", "7/3", "40"])
    names = [f"e{index}" for index in range(draw(st.integers(2, 4)))]
    latency = st.tuples(st.lists(st.just("0") | numbers, max_size=3), numbers)
    free = draw(st.sampled_from([[], [], ["z"], ["y", "z"]]))
    links = st.lists(st.sampled_from(names + free), min_size=1, max_size=3, unique=True)
    strategy = links.map(lambda used: used if set(used) - set(free) else [*used, names[0]])
    options = st.lists(strategy, min_size=2, max_size=4, unique_by=frozenset)
    common = draw(st.none() | options)
    players = [
        {
            "name": f"p{index}",
            "weight": draw(st.sampled_from(["1", "1", "2", "3/2", "10/7", "5"])),
            "strategies": common or draw(options),
        }
        for index in range(draw(st.integers(1, max_players)))
    ]
    return {
        "resources": {name: ["0"] for name in free}
        | {name: (lambda x: [*x[0], x[1]])(draw(latency)) for name in names},
        "players": players,
        "start": [draw(st.sampled_from(player["strategies"])) for player in players],
    }


EPSILONS = st.sampled_from([Fraction(1, 100), Fraction(1, 4), Fraction(1, 2), Fraction(9, 10)])


def refuse_after(seconds):
    """Here, because a worker process must be able to import it."""
    time.sleep(seconds)
    raise InputError(f"refused after {seconds} s")
