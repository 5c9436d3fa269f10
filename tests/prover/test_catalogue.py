"""The bundled claims and standard lemmas, with their written proofs."""

from graphlib import TopologicalSorter

import pytest

from tests.prover.support import little_work
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.formats.catalogue_file import load_catalogue, load_standard
from wcgverify.prover import prove

CATALOGUE = load_catalogue()
STANDARD = load_standard()
FALSE = {name for name, entry in CATALOGUE.entries.items() if entry.expect == "fails"}
TRUE = {name: entry for name, entry in CATALOGUE.entries.items() if name not in FALSE}
DEGREE = 2


def assert_proved_as_written(entry, attempt):
    """A claim whose proof falls short is tried without it, so the verdict alone says too little."""
    assert attempt.all_degrees, attempt.open_obligation or attempt.beyond
    assert not attempt.open_obligation
    if entry.proof:
        assert attempt.written.proof == entry.proof
        for line in (*attempt.written.lines, attempt.written.ending):
            assert (line.verdict, line.max_degree) == ("proved", None), line


@pytest.mark.parametrize("name", STANDARD.entries)
def test_a_standard_lemma_is_proved_line_by_line(name):
    entry = STANDARD.entry(name)
    assert_proved_as_written(entry, prove(entry.claim, DEGREE, Catalogue()))


@pytest.mark.parametrize("name", sorted(FALSE))
def test_no_false_claim_is_proved(name):
    """The true ones are proved once, for the tests of the report."""
    with little_work():
        attempt = prove(CATALOGUE.entry(name).claim, DEGREE, CATALOGUE)
    assert not attempt and not attempt.all_degrees and attempt.open_obligation


def test_citations_have_no_cycle_and_avoid_false_claims():
    cited = {name: set(entry.cites) & CATALOGUE.entries.keys() for name, entry in TRUE.items()}
    assert set(TopologicalSorter(cited).static_order()) == TRUE.keys()
    assert cited["eq-3.5-floor"] == {"eq-3.5", "eq-3.4"}


def test_a_proof_is_found_by_text():
    claim = Claim("phi( S )≥a_min/2", over="profile", id="mine")
    attempt = prove(claim, DEGREE, CATALOGUE)
    assert attempt.all_degrees and attempt.written.proof == CATALOGUE.entry("phi-lower").proof


@pytest.mark.parametrize("name", ["phi-lower", "cost-ceiling"])
def test_a_proof_is_never_found_by_id(name):
    with little_work():
        attempt = prove(Claim("phi(S) >= total(S)", over="profile", id=name), 1)
    assert not attempt and attempt.written is None


def test_a_false_claim_under_a_bundled_id_is_not_rested_on():
    catalogue = Catalogue().with_claim(Claim("phi(S) >= total(S)", over="profile", id="lemma-5"))
    attempt = prove(CATALOGUE.entry("eq-2.8").claim, DEGREE, catalogue)
    assert attempt and attempt.rests_on == ()
