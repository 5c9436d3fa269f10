"""A certificate as a written proof."""

from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.prover.assembling.document import Proved
from wcgverify.prover.written.library import Library
from wcgverify.prover.written.results import JudgedProof, LineVerdict


def written_out(claim: Claim, proved: Proved, library: Library) -> tuple[JudgedProof, Proved]:
    text = " ".join(claim.statement.split())
    line, ending = LineVerdict(1, text, "proved"), LineVerdict(0, "", "proved")
    return JudgedProof(claim, WrittenProof(text + "\n"), (line,), ending, 1), proved
