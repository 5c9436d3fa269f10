from contextlib import nullcontext
from graphlib import TopologicalSorter

import pytest

from tests.prover.support import little_work
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.prover import proof_dependencies, prove
from wcgverify.prover.assembling.document import cited_in, proved_lemma
from wcgverify.prover.core.library import outline_for, outlines

CATALOGUE = load_catalogue()
FALSE = {name for name, entry in CATALOGUE.entries.items() if entry.expect == "fails"}
DEGREE = 2


@pytest.mark.parametrize("name", CATALOGUE.entries)
def test_exactly_the_true_claims_are_proved(name):
    with little_work() if name in FALSE else nullcontext():
        attempt = prove(CATALOGUE.entry(name).claim, DEGREE, CATALOGUE)
    assert bool(attempt) == (name not in FALSE), attempt.open_obligation
    assert attempt.all_degrees == (name not in FALSE)
    assert bool(attempt.open_obligation) == (name in FALSE)
    assert FALSE.isdisjoint(attempt.rests_on)


@pytest.mark.parametrize("name", outlines())
def test_an_outline_is_proved_and_uses_all_that_it_cites(name):
    lemma = proved_lemma(name)
    assert "proof" in lemma or "higher_degrees" in lemma
    written = {citation["cite"] for citation in outlines()[name].cites}
    assert written - {"hypothesis-n"} <= set(cited_in(lemma))


def test_dependencies_have_no_cycle_and_avoid_false_claims():
    ours = proof_dependencies(CATALOGUE)
    assert set(TopologicalSorter(ours).static_order()) == CATALOGUE.entries.keys() - FALSE
    assert ours["lemma-3"] == ("lemma-2",)


def test_an_outline_is_found_by_text_and_never_by_id():
    assert outline_for(Claim("factor( T )≤rho/(1-eps)", over="run2", id="mine"))
    impostor = Claim("phi(S) >= total(S)", over="profile", id="lemma-5")
    assert not prove(impostor, 1)
    catalogue = Catalogue().with_claim(impostor)
    assert proof_dependencies(catalogue) == {}
    assert prove(CATALOGUE.entry("eq-2.8").claim, DEGREE, catalogue).rests_on == ()
