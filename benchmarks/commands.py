"""Time and peak memory of whole commands, each in a process of its own.

WCGVERIFY_TNTP=FOLDER python -m benchmarks.commands
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.roads import road_file

_WRITE_GAME = """
import json, sys
from benchmarks.random_games import random_game
from wcgverify.formats.game_file import game_document
json.dump(game_document(random_game(int(sys.argv[1]))), open(sys.argv[2], "w"))
"""


class Usage(NamedTuple):
    seconds: float
    cpu: float
    """Seconds, those of its worker processes included."""
    megabytes: float


def measure(*arguments: object) -> Usage:
    command = [sys.executable, "-m", "wcgverify", *map(str, arguments)]
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    return Usage(
        time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
    )


def game_file(folder: Path, players: int) -> Path:
    """Made in a child: a process starts with its parent's peak memory on its account."""
    path = folder / f"{players}.json"
    subprocess.run([sys.executable, "-c", _WRITE_GAME, str(players), path], check=True)
    return path


def main(folder: Path) -> None:
    print(f"--help: {min(measure('--help').seconds for _ in range(5)):.2f} s")
    games = {players: game_file(folder, players) for players in (20, 1_000, 3_000, 10_000)}
    peaks = {
        players: measure("solve", path, "--trace", folder / "trace.json", "--json").megabytes
        for players, path in games.items()
    }
    base = peaks.pop(20)
    for players, peak in peaks.items():
        each = (peak - base) / players * 1024
        print(f"solve, {players:,} players: peak {peak:.0f} MB, {each:.1f} kB more per player")
    for name, path in ("1,000 players", games[1_000]), ("Sioux Falls", road_file("SiouxFalls")):
        for algorithm in (1, 2) if path else ():
            trace = folder / "trace.json"
            solved = measure("solve", path, "--algorithm", algorithm, "--trace", trace).seconds
            audited = measure("audit", path, "--algorithm", algorithm).seconds
            rechecked = measure("recheck", trace).seconds
            print(
                f"{name}, Algorithm {algorithm}: audit {audited:.1f} s, "
                f"{audited / solved:.0f} times solve; recheck of the trace {rechecked:.1f} s"
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
