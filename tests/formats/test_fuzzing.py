"""Seeded damage to good files. A reader gives a result or an InputError, and nothing else."""

import random
import re
import shutil

import pytest

from tests.support import FIXTURES
from wcgverify.claims.claim import Claim
from wcgverify.formats.any_game import read_any_game
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.evidence import judge_file
from wcgverify.formats.latency import read_latency
from wcgverify.formats.potential_file import read_potential
from wcgverify.model.errors import InputError

PIECES = [
    *"{}[]()\",:;=<>^*/-+~.#\\\n\0 é∞", "", "null", "true", "0", "-1", "1e9999", "1e999999999",
    "NaN", "9^9^9", "[]", "{}", '""', '"x"', "1/0", "9" * 5000, "Origin", "not", "x", "M", "[[1]]",
]  # fmt: skip


def damaged(text, draw):
    tokens = re.findall(r'"[^"\n]{0,12}"|[\w.]+|\s+|.', text)
    for _ in range(draw.choice((1, 1, 1, 2, 4))):
        index = draw.randrange(len(tokens))
        tokens[index] = draw.choice(draw.choice((PIECES, tokens))) + tokens[index] * (
            draw.random() < 0.2
        )
    return "".join(tokens)


def assert_only_input_errors(read, text, rounds):
    draw, refused = random.Random(text), 0
    for _ in range(rounds):
        try:
            read(damaged(text, draw))
        except InputError as error:
            refused += 1
            assert len(str(error)) < 1_000
    assert 0 < refused < rounds


def read_as_game(path):
    return read_any_game(path.with_name(path.name.replace("trips", "net")), None, len)


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("game-1.json", read_as_game),
        ("game-1.toml", read_as_game),
        ("village_net.tntp", read_as_game),
        ("village_trips.tntp", read_as_game),
        ("claims-1.toml", lambda path: load_catalogue([path], with_paper=False)),
        ("witness-1.json", judge_file),
        ("trace-1.json", judge_file),
        ("proof-1.json", judge_file),
        ("potential-1.json", read_potential),
    ],
)
def test_files(tmp_path, name, read):
    shutil.copytree(FIXTURES, tmp_path, dirs_exist_ok=True)

    def save_and_read(text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        read(tmp_path / name)

    assert_only_input_errors(save_and_read, (FIXTURES / name).read_text("utf-8"), 400)


@pytest.mark.parametrize(
    ("over", "text"),
    [
        ("run2", "steps <= N*2*(1+W)^d/eps * log(c_max/a_min) or not u == v and symmetric"),
        ("multiset", "1 < psi(k,M+{b,2}) <= (root(psi(2,{3}),2) + min(1/2, factorial(4)))^-3"),
    ],
)
def test_claims(over, text):
    assert_only_input_errors(lambda statement: Claim(statement, over=over), text, 1500)


def test_latencies():
    assert_only_input_errors(
        lambda x: read_latency(x, "e"), "3/2 x^2 + (x+1)**3 - 0.5x + 2^-1", 1500
    )
