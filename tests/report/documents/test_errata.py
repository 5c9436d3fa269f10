"""What a report counts, and what it says first."""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest

from tests.support import FIXTURES, run_cli
from wcgverify import CongestionGame
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.witness_file import witness_from
from wcgverify.report.documents.wording.prose import prose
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
    assert short.count("Known erratum") == 1 and "1 known erratum and 1 matter of" in short
    assert "Matter of reading: efficiency-comparison" in short and short.count("Repair:") == 1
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


@pytest.mark.parametrize(("rests_on", "is_told"), [("a", True), ("b", False)])
def test_a_note_beyond_the_paper_needs_its_proofs(in_tmp, rests_on, is_told):
    note = f"[[note]]\nkind = 'beyond'\nsays = 'More holds.'\nrests_on = '{rests_on}'\n"
    assert ("Beyond the paper - More holds." in report(note + claims(a=TRUE, b=FALSE))) == is_told


def test_theorems_5_and_6_do_not_fail_through_lemma_4():
    paper = load_catalogue()
    lemma = paper.entry("lemma-4-lower")
    for entry in map(paper.entry, ("theorem-5", "theorem-6")):
        assert entry.cause != lemma.cause and paper.mistake_of(entry) == lemma.cause
        assert "a_min/2 <= phi(S)" in paper.cause_of(entry).should_read


def lone_player(latency, weight):
    players = [{"weight": weight, "strategies": [["a"]]}]
    return CongestionGame(resources={"a": latency}, players=players)


def test_the_numbers_that_the_errata_quote_are_right():
    causes, square = load_catalogue().causes, lone_player("x^2", 1)
    assert square.constants["a_min"] == 1
    assert f"Φ = {square.potential([['a']])}." in causes["unbounded-phi"].summary
    assert f"`rho == {lone_player('x', 2).constants['rho']}`" in causes["accuracy-remark"].summary


def test_the_errata_describe_the_stored_witnesses():
    def stored(name):
        return json.loads(load_catalogue().entry(name).witness.read_text("utf-8"))

    assert all(stored(f"theorem-{number}")["right"] == "0" for number in (3, 4, 5, 6))
    for name in "lemma-8-outer", "lemma-8-rate":
        assert Fraction(stored(name)["epsilon"]) >= Fraction(9, 10)


def test_the_papers_prose_names_no_erratum_by_number():
    """The numbers shift when a user's catalogue joins the paper's."""
    assert not re.search(r"errat(a|um) \d", str(load_catalogue().causes))
