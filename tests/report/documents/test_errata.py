"""What a report counts, and what it says first."""

import json
import re
from pathlib import Path

import pytest

from tests.support import FIXTURES, run_cli
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.witness_file import witness_from
from wcgverify.report.documents.prose import prose
from wcgverify.report.typesetting.blocks import Math

SAMPLE = (FIXTURES / "claims-1-errata.toml").read_text("utf-8")
FALSE, TRUE = ("over = 'game'\nstatement = " + x for x in ("'N >= 2'", "'N >= 1'"))


def report(catalogue):
    Path("own.toml").write_text(catalogue, "utf-8")
    result = run_cli("reproduce", "--claims", "own.toml", "--without-paper", "--out", "r")
    return " ".join((result.out or result.err).split())


def claims(**tables):
    return "".join(f"[[claim]]\nid = '{name}'\n{table}\n" for name, table in tables.items())


def test_one_mistake_is_counted_once_and_our_own_formulas_apart(in_tmp):
    text = report(SAMPLE)
    assert text.index("The bound survives") < text.index("1 mistake: 1 error.")
    assert "Of 2 claims, 2 fail as formulated here, for 1 cause" in text
    assert "adds 2 formulas of its own: all proved" in text and "The running time" in text
    diagram = re.search("<svg.*</svg>", Path("r/index.html").read_text("utf-8"), re.DOTALL)[0]
    assert "Proposition 1" in diagram and "corollary" in diagram


def test_a_note_is_withheld_unless_what_it_rests_on_is_proved(in_tmp):
    assert "survives" not in report(SAMPLE.replace('on = ["loosened"]', 'on = ["corollary"]'))


def test_what_survives_is_not_told_beside_a_surprise(in_tmp):
    text = report(SAMPLE + claims(more=f"{FALSE}\nexpect = 'holds'"))
    assert "Not as the catalogue expects" in text and "survives" not in text


def test_a_reading_is_no_mistake_and_gets_no_example_in_the_note(in_tmp):
    cause = "[[cause]]\nid = 'c'\nsummary = 'So.'\nseverity = 'Reading'\n"
    text = report(cause + claims(a=f"{FALSE}\ncause = 'c'\nmain = true"))
    assert "no mistake" in text and "refuted" not in text
    assert "Example" in Path("r/index.html").read_text("utf-8")
    assert "Example" not in Path("r/errata.tex").read_text("utf-8")


def test_a_repair_that_fails_is_flagged_and_not_held_against_the_paper(in_tmp):
    text = report(claims(a=f"{FALSE}\nrepair = 'b'", b="over = 'game'\nstatement = 'N >= 3'"))
    assert "Of 1 claim, 1 fails" in text and "N >= 2 N >= 3 refuted" in text


def test_a_claim_cannot_hide_by_repairing_itself(in_tmp):
    assert "Of 1 claim, 1 fails" in report(claims(a=f"{FALSE}\nrepair = 'a'"))


def test_without_a_mistake_page_one_shows_the_formulas(in_tmp):
    assert "What stands Place Statement Verdict a N >= 1 proved" in report(claims(a=TRUE))
    assert "errata" not in Path("r/index.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"error"', '"fatal"', "cause 'hats', severity: expected 'error', 'gap', 'slip' or"),
        ('"unchecked"', '"other"', "note 2, kind: expected 'survives'"),
        ('on = ["loosened"]', 'on = ["loosend"]', "note 1, rests_on: no claim has the id"),
        ('"loosened", "summed"', '"sumed"', "cause 'hats', chain: no claim has the id"),
        ('example = "too-tight"', 'example = "summed"', "example: no claim with this cause"),
        ('part_of = "hats"', 'part_of = "hats-summed"', "part of no other"),
        ('uses = ["too-tight"]', 'uses = ["corollary"]', "rest on themselves: 'corollary'"),
        ("added = true", "added = 1", "added: expected true or false"),
    ],
)
def test_a_faulty_key_is_named(in_tmp, old, new, message):
    assert message in report(SAMPLE.replace(old, new))


def test_only_a_formula_between_backticks_is_typeset():
    assert prose("`rho`, `make all` and `") == [Math("rho", r"\rho"), ", ", "`make all`", " and `"]


def test_the_stored_witnesses_fail_by_a_visible_margin():
    for name, entry in load_catalogue().entries.items():
        if entry.witness:
            witness = witness_from(json.loads(entry.witness.read_text("utf-8")))
            assert witness.comparison.slack * 20 >= 1, name


def test_an_audit_tells_each_violation_once_and_the_rest_on_request():
    short, full = (" ".join(run_cli("audit", *flags).out.split()) for flags in ([], ["--all"]))
    assert short.count("Known erratum") == 2 and "2 known errata" in short
    assert short.index("lemma-9-first") < short.index("Key checks") < short.index("eps/varpi")
    assert "only of the profiles of this run" in short
    assert "lemma-1a" in full and "lemma-1a" not in short


def test_an_audit_shows_a_users_claims_unless_told_not_to():
    text = run_cli("audit", "--claims", FIXTURES / "claims-1-errata.toml").out.split("Key checks")[
        1
    ]
    assert "loosened" in text and "summed" not in text


def test_the_range_of_a_proof_keeps_to_its_hypotheses(in_tmp):
    text = report(claims(a=f"{TRUE}\ngiven = 'symmetric and d == 1'"))
    assert "if all players have the same strategies and d == 1" in text
    assert "Within its hypotheses, it holds" in Path("r/index.html").read_text("utf-8")
