"""When a bracket may be called exact."""

import pytest
from gmpy2 import mpq

from wcgverify.claims.claim import Claim
from wcgverify.formats.witness_file import Witness
from wcgverify.prover import prove
from wcgverify.search.engines.sampling import sample_cases
from wcgverify.verdicts.sharpen import Sharpened
from wcgverify.verdicts.unknown import OpenClaim, with_unknown


@pytest.mark.parametrize(("proved_at", "expected"), [(2, True), (3, False)])
def test_equal_sides_where_the_unknown_has_no_effect_are_not_exact(proved_at, expected):
    claim = OpenClaim(Claim("2*W <= min(C,2)*W", over="game", define=with_unknown([])))
    witness = Witness(claim.at(mpq(1)), next(iter(sample_cases(claim.claim))), {})
    proof = prove(claim.at(mpq(proved_at)))
    assert Sharpened(claim, 1, mpq(1), witness, mpq(proved_at), proof).is_exact == expected
