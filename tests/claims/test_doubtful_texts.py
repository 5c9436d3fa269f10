import pytest

import wcgverify
from tests.support import run_cli

DOUBTFUL = "(d+1)!=(d+1)*factorial(d)"
TYPED = "--over", "game", "--claim", DOUBTFUL
WARNING = 'statement, column 6: `!=` is read as "not equal"'


@pytest.mark.parametrize(
    ("text", "count"),
    [
        (DOUBTFUL, 1), ("3!= 6", 1), ("0 < d < N!=2", 1), ("u != v and not ((d))!=1", 1),
        ("d != 1", 0), ("d !=1", 0), ("d≠1", 0), ("u!=v", 0), ("(d)==(1) or N != 2", 0),
    ],
)  # fmt: skip
def test_only_a_number_that_touches_the_sign_is_doubtful(text, count):
    assert len(wcgverify.Claim(text, over="profile").warnings) == count
    assert len(wcgverify.Claim("d > 0", over="profile", given=text).warnings) == count


def test_the_claim_keeps_its_meaning_and_the_hunt_says_so(tmp_path):
    result = run_cli("hunt", *TYPED, "--workers", 1, "--out", tmp_path / "witness.json")
    assert result.code == 1 and result.err.count(WARNING) == 1
    [judged] = run_cli("recheck", tmp_path / "witness.json", "--json").json["files"]
    assert judged["status"] == "accepted" and WARNING in judged["warnings"][0]


@pytest.mark.parametrize("command", [("prove", "--max-degree", 1), ("audit",)])
def test_commands_that_take_a_claim_say_so(command):
    assert WARNING in run_cli(*command, *TYPED, "--json").err


@pytest.mark.parametrize("command", ["claims", "reproduce"])
def test_commands_that_take_a_catalogue_say_so(tmp_path, command):
    path = tmp_path / "mine.toml"
    path.write_text(f'[[claim]]\nid = "a"\nover = "game"\nstatement = "{DOUBTFUL}"')
    assert f"claim 'a', {WARNING}" in run_cli(command, "--claims", path, "--without-paper").err


def test_the_api_logs_it(caplog):
    assert wcgverify.hunt(wcgverify.Claim(DOUBTFUL, over="game"), cases=50)
    assert WARNING in caplog.text


@pytest.mark.parametrize(
    ("text", "count"),
    [("E <= 2E-1", 1), ("2E+1 > 19", 1), ("E <= 2*E-1", 0), ("E > 2e-1", 0), ("E < 2E3", 0)],
)
def test_an_exponent_that_may_be_the_number_of_resources_is_doubtful(text, count):
    warnings = wcgverify.Claim(text, over="game").warnings
    assert len(warnings) == sum("2E+1 is 20" in warning for warning in warnings) == count


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("max(N, 1,000)", 1), ("min(N,2*12,500)", 1), ("load({1,000})", 1), ("max(N, 0,5)", 1),
        ("max(N,0,05)", 1), ("max(N, 1, 500)", 0), ("max(N,1,5)", 0), ("psi(d, {1,2})", 0),
    ],
)  # fmt: skip
def test_a_comma_that_may_be_part_of_a_number_is_doubtful(text, count):
    typed = wcgverify.Claim(f"{text} > 0", over="game")
    defined = wcgverify.Claim("f > 0", over="game", define=[f"f = {text}"])
    for warnings in typed.warnings, defined.warnings:
        assert len(warnings) == sum("separates two numbers" in x for x in warnings) == count
