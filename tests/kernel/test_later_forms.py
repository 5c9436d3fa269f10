"""The later forms of the language in evidence: no proof may use them, and no witness abuse them."""

import json

import pytest

from tests.support import FIXTURES, run_cli
from wcgverify.kernel import recheck

PROOF = json.loads((FIXTURES / "own-names" / "large-enough.json").read_text("utf-8"))
TRUE_CLAIMS = [
    "index(u) >= 0",
    "all(e in strategy(u,S): uses(u,e,S))",
    "if(N > 1, 1, 2) > 0",
    "if(N > 1, W >= 1, d >= 1)",
]


@pytest.mark.parametrize("text", TRUE_CLAIMS)
@pytest.mark.parametrize("key", ["given", "statement"])
def test_no_proof_is_accepted(key, text):
    assert recheck(PROOF)
    claim = {"over": "profile", "statement": "1 > 0", key: text}
    assert "no rule of proofs covers" in recheck(PROOF | {"claim": claim}).reason


@pytest.mark.parametrize("term", ["index(u)", "if(N > 0, -1, 1)"])
def test_no_citation_brings_one_in(term):
    case = {
        "citations": [{"cite": "log-order", "where": {"x": term, "y": "1"}}],
        "proof": "evident",
    }
    judgement = recheck(PROOF | {"degrees": [], "higher_degrees": [case]})
    assert "no rule of proofs covers" in judgement.reason


@pytest.mark.parametrize("text", TRUE_CLAIMS)
def test_the_prover_declines(text):
    result = run_cli("prove", "--over", "profile", "--claim", text)
    assert "not proved" in result.out.lower()
    assert "No rule covers" in result.out
