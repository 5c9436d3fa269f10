"""No command loses a file or a result, whatever is in the way."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import wcgverify
from tests.support import FIXTURES, run_cli
from wcgverify.formats import saving
from wcgverify.formats.bundled import DEFAULT_EXAMPLE, EXAMPLES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's devices")

FALSE = ["--over", "game", "--claim", "N >= 2"]
HUNT = ["hunt", *FALSE, "--workers", 1]
FRUITLESS = ["hunt", "lemma-5", "--workers", 1, "--cases", 20]
OWN = ["--claims", "own.toml", "--without-paper"]
WRITERS = {
    "proof.json": ["prove", "lemma-5", "--max-degree", 1, "--out", "proof.json"],
    "witness.json": [*HUNT, "--out", "witness.json"],
    "closest.json": [*FRUITLESS, "--tightest", "--out", "closest.json"],
    "example.tex": [*HUNT, "--latex", "example.tex"],
    "run.json": ["solve", DEFAULT_EXAMPLE, "--trace", "run.json"],
    "audited.json": ["audit", *OWN, "--trace", "audited.json"],
    "potential.json": ["potential", "--degree", 1, "--max-weight", 2, "--out", "potential.json"],
    "hard.json": ["hardest", "--degree", 2, "--seconds", 0.01, "--out", "hard.json"],
    "copy.json": ["convert", DEFAULT_EXAMPLE, "copy.json"],
    "table.nfg": ["convert", EXAMPLES / "no-equilibrium.json", "table.nfg"],
    "index.html": ["reproduce", *OWN, "--out", "."],
    "errata.tex": ["reproduce", *OWN, "--out", "."],
    "evidence/mine.json": ["reproduce", *OWN, "--out", "."],
    "audit.html": ["audit", *OWN, "--out", "."],
    "trace.json": ["audit", *OWN, "--out", "."],
}


@pytest.fixture(autouse=True)
def own_catalogue(in_tmp, monkeypatch):
    Path("own.toml").write_text("[[claim]]\nid = 'mine'\nover = 'game'\nstatement = 'N >= 2'")
    Path("evidence").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(in_tmp))


def run_process(arguments, module="wcgverify", **options):
    command = [sys.executable, "-m", module, *map(str, arguments)]
    return subprocess.run(command, **{"stderr": subprocess.PIPE} | options, text=True, check=False)


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@pytest.mark.parametrize("name", WRITERS)
def test_a_foreign_file_is_kept_and_our_own_is_overwritten(name):
    path = Path(name)
    path.write_bytes(b"my paper \xe9")
    path.chmod(0o640)
    first, second = run_cli(*WRITERS[name]), run_cli(*WRITERS[name])
    assert first.code == second.code != 2
    assert f"kept as {name}.kept" in first.err and "kept" not in second.err
    assert [kept.read_bytes() for kept in Path().rglob("*.kept*")] == [b"my paper \xe9"]
    assert path.stat().st_size > 100
    assert {x.stat().st_mode & 0o777 for x in (path, Path(f"{name}.kept"))} == {0o640}


@pytest.mark.parametrize(
    "old",
    [
        (FIXTURES / "witness-1.json").read_text(),
        '{"resources": {"a": [1]}, "players": []}',
        '{"format": "wcg-traces/1"}',
        '{"format": "wcg-trace/1"}\nand my notes on it',
    ],
)
def test_json_of_another_kind_is_kept_beside_what_was_kept_before(old):
    Path("run.json").write_text(old)
    Path("run.json.kept").write_text("earlier")
    assert run_cli(*WRITERS["run.json"]).code == 0
    assert [Path(f"run.json.kept{x}").read_text() for x in ("", "-2")] == ["earlier", old]


def test_the_api_keeps_a_foreign_file_behind_a_link(caplog):
    game = wcgverify.CongestionGame.from_file(DEFAULT_EXAMPLE)
    Path("paper").write_text("mine")
    Path("link").symlink_to("paper")
    game.save("link")
    wcgverify.solve(game, algorithm=1, epsilon="1/2").save("link")
    assert Path("paper.kept").read_text() == "mine" and "paper.kept-2" in caplog.text
    assert Path("link").is_symlink() and wcgverify.recheck("paper")


@pytest.mark.parametrize("name", sorted(WRITERS.keys() - {"errata.tex", "evidence/mine.json"}))
def test_a_result_is_saved_though_the_pipe_is_closed(name, closed_pipe):
    # With standard error in the same pipe, the notice about this file fails before the write.
    Path(name).write_text("foreign")
    assert run_process(WRITERS[name], stdout=closed_pipe, stderr=closed_pipe).returncode == 141
    assert Path(name).stat().st_size > 100


@pytest.mark.parametrize(
    ("module", "arguments"),
    [
        ("wcgverify", ["--help"]),
        ("wcgverify", ["claims", "--json"]),
        ("wcgverify", ["recheck", FIXTURES / "trace-1.json"]),
        ("wcgverify.kernel", [FIXTURES / "trace-1.json"]),
    ],
)
def test_failed_output_is_no_verdict(module, arguments, closed_pipe):
    closed = run_process(arguments, module, stdout=closed_pipe)
    assert (closed.returncode, closed.stderr) == (141, "")
    with Path("/dev/full").open("w") as full:
        result = run_process(arguments, module, stdout=full)
    assert result.returncode == 2 and "Traceback" not in result.stderr


def test_a_result_survives_a_full_disk():
    result = run_cli(*HUNT, "--out", "/dev/full")
    assert result.code == 2 and "Refuted" in result.out and "No space left" in result.err
    (rescued,) = Path().glob("wcgverify-*/full")
    assert str(rescued) in result.err and wcgverify.recheck(rescued)


@pytest.mark.parametrize("command", ["reproduce", "audit"])
def test_a_folder_that_takes_no_file_is_found_before_the_work(command):
    result = run_cli(command, "--out", "/proc")
    assert (result.code, result.out) == (2, "") and "/proc: cannot be written" in result.err


def test_a_failed_checkpoint_does_not_end_a_hunt(monkeypatch):
    def fail(path, _):
        raise wcgverify.InputError(f"{path}: disk full")

    monkeypatch.setattr("wcgverify.search.campaign.checkpoint.write_json", fail)
    result = run_cli(*WRITERS["witness.json"])
    assert result.code == 1 and result.err.count("disk full") == 1
    assert wcgverify.recheck("witness.json")


def test_a_new_seed_keeps_the_old_checkpoint():
    run_cli(*FRUITLESS, "--checkpoint", "w.json.checkpoint")
    result = run_cli(*FRUITLESS, "--seed", 1, "--out", "w.json")
    assert result.code == 0 and "kept as w.json.checkpoint.kept" in result.err
    assert json.loads(Path("w.json.checkpoint.kept").read_text())["seed"] == "0"


@pytest.mark.parametrize("command", [FRUITLESS, ["prove", *FALSE]])
def test_an_older_file_is_mentioned_if_nothing_replaces_it(command):
    assert "older" not in run_cli(*command, "--out", "witness.json").err
    run_cli(*WRITERS["witness.json"])
    assert "Nothing was written to witness.json" in run_cli(*command, "--out", "witness.json").err
    assert wcgverify.recheck("witness.json")


def test_older_evidence_in_a_report_is_mentioned():
    Path("evidence/gone.json").write_text("{}")
    assert "not part of this report: gone.json" in run_cli(*WRITERS["index.html"]).err


def test_exhausted_memory_is_no_verdict(monkeypatch):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr(saving, "json_text", exhaust)
    result = run_cli(*WRITERS["run.json"])
    assert (result.code, result.err) == (2, "error: out of memory\n")


def test_a_small_game_fits_in_a_gigabyte():
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))

    arguments = ["audit", EXAMPLES / "anarchy-five-halves.json", "--out", "."]
    assert run_process(arguments, stdout=subprocess.PIPE, preexec_fn=limit).returncode == 0
