"""The paper's own arguments, whose false lines the errata point at."""

import pytest

from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.verdicts.judged_proofs import judge_lines
from wcgverify.verdicts.lines import LineHunt

CATALOGUE = load_catalogue()
PRINTED = [entry for entry in CATALOGUE.entries.values() if entry.printed_proof]
OUTSIDE_PROOFS = {"accuracy-remark", "comparison", "multiset-not-load"}
"""The causes that lie in a remark or a definition."""


@pytest.mark.parametrize(
    ("name", "verdicts"),
    [
        ("eq-3.6", {1: "proved", 2: "proved"}),
        ("eq-3.10-outer", {2: "refuted", 3: "proved", 4: "proved"}),
        ("theorem-3-log", {2: "proved", 3: "refuted", 4: "proved"}),
    ],
)
def test_only_the_faulty_line_is_refuted(name, verdicts):
    entry = CATALOGUE.entry(name)
    judged = judge_lines(entry.claim, 2, CATALOGUE, proof=entry.printed_proof, refute=LineHunt())
    assert {line.line: line.verdict for line in judged.lines} == verdicts
    assert judged.ending.verdict == "proved"


def causes_cited(entry):
    proof = entry.printed_proof
    cited = (CATALOGUE.entries.get(proof.id_of(reason)) for _, reason in proof.citations())
    return {x.cause for x in cited if x and x.cause}


def test_every_cause_in_a_proof_has_a_line_that_cites_it():
    cited = {cause for entry in PRINTED for cause in causes_cited(entry)}
    assert cited == CATALOGUE.causes.keys() - OUTSIDE_PROOFS - {"unbounded-phi"}


@pytest.mark.parametrize("name", ["theorem-5", "theorem-6"])
def test_the_missing_bound_on_phi_lies_in_a_last_line_that_cites_nothing(name):
    """The paper states no such bound, so the line goes with the cause of its own theorem."""
    entry = CATALOGUE.entry(name)
    assert entry.cause == "unbounded-phi"
    assert entry.printed_proof.text.splitlines()[-1] == "log(phi(S)/phi_min) <= log(N*c_max)"
