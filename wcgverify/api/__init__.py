"""The public API. It takes any exact number, and returns `int` and `Fraction`."""

from wcgverify.api.analysis import Analysis, analyze
from wcgverify.api.claims import Hunt, Proof, hunt, load_claims, prove, recheck
from wcgverify.api.game import CongestionGame, psi
from wcgverify.api.runs import Audit, ClaimAudit, Move, Solution, audit, solve
from wcgverify.claims.claim import Claim
from wcgverify.kernel import Judgement
from wcgverify.model.errors import InputError

__all__ = [
    "Analysis",
    "Audit",
    "Claim",
    "ClaimAudit",
    "CongestionGame",
    "Hunt",
    "InputError",
    "Judgement",
    "Move",
    "Proof",
    "Solution",
    "analyze",
    "audit",
    "hunt",
    "load_claims",
    "prove",
    "psi",
    "recheck",
    "solve",
]
