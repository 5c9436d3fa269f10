import gc
import json
import sys

import pytest
from hypothesis import HealthCheck, settings

from wcgverify.cli.app import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
gc.set_threshold(300_000)  # As the command line does. Collecting took a tenth of the prover's time.


@pytest.fixture
def in_tmp(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Runs a command line in an empty folder, where `game` is saved as game.json."""
    monkeypatch.chdir(tmp_path)

    def command(line, game=None, code=0):
        if game:
            (tmp_path / "game.json").write_text(json.dumps(game))
        monkeypatch.setattr(sys, "argv", ["wcgverify", *line.split()])
        with pytest.raises(SystemExit) as ending:
            main()
        out, error = capsys.readouterr()
        assert ending.value.code == code, error
        return error if code == 2 else json.loads(out) if "--json" in line else out

    return command
