import pytest

from tests.support import refuse_after, run_cli
from wcgverify.model.errors import InputError
from wcgverify.verdicts import reproduce as verdicts
from wcgverify.verdicts.parallel import team_of


@pytest.fixture(autouse=True)
def a_worker_for_each_claim(monkeypatch):
    monkeypatch.setattr(verdicts, "_CLAIMS_PER_WORKER", 1)


def reproduced(folder, workers, *statements):
    path = folder / "claims.toml"
    tables = (
        f'[[claim]]\nid = "c{n}"\nover = "profile"\nstatement = "{text}"\n'
        for n, text in enumerate(statements)
    )
    path.write_text('format = "wcg-claims/1"\n' + "".join(tables))
    return run_cli("reproduce", "--without-paper", "--claims", path, "--json", "--workers", workers)


def test_verdicts_do_not_depend_on_the_number_of_workers(tmp_path):
    texts = "factor(S) <= 2", "N >= 1"
    alone, together = (reproduced(tmp_path, workers, *texts) for workers in (1, 2))
    assert alone.out == together.out
    assert '"proved"' in alone.out and '"refuted"' in alone.out


def test_the_first_undefined_claim_is_the_one_reported(tmp_path):
    result = reproduced(tmp_path, 2, "1/(N - 3) != 0", "1/(N - N) > 0")
    assert result.code == 2 and "claim 'c0' is undefined" in result.err


def test_an_early_error_of_a_later_item_waits_for_its_turn():
    with team_of(2) as team, pytest.raises(InputError, match="after 1 s"):
        list(team.map(refuse_after, [1, 0]))
