"""Exact-arithmetic verification of claims about weighted congestion games.

The names in `__all__`, and the module `wcgverify.strategies`, are public. The rest is private.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wcgverify.api.analysis import Analysis, analyze
    from wcgverify.api.catalogues import load_claims
    from wcgverify.api.claims import (
        Bracket,
        Check,
        Hunt,
        Proof,
        ProofLine,
        check,
        hunt,
        prove,
        recheck,
        sharpen,
    )
    from wcgverify.api.game import CongestionGame, psi
    from wcgverify.api.runs import Audit, ClaimAudit, Move, Solution, audit, solve
    from wcgverify.claims.claim import Claim
    from wcgverify.kernel import Judgement
    from wcgverify.model.errors import InputError

__all__ = [
    "Analysis",
    "Audit",
    "Bracket",
    "Check",
    "Claim",
    "ClaimAudit",
    "CongestionGame",
    "Hunt",
    "InputError",
    "Judgement",
    "Move",
    "Proof",
    "ProofLine",
    "Solution",
    "analyze",
    "audit",
    "check",
    "hunt",
    "load_claims",
    "prove",
    "psi",
    "recheck",
    "sharpen",
    "solve",
]


def __getattr__(name: str) -> object:
    # On demand, so that the command starts at once and the kernel runs without any dependency.
    if name not in __all__:
        raise AttributeError(f"module 'wcgverify' has no attribute {name!r}")
    from wcgverify.api import analysis, catalogues, claims, game, runs

    homes = game, claims, catalogues, runs, analysis
    return next(vars(home)[name] for home in homes if name in vars(home))


def __dir__() -> list[str]:
    return [*globals(), *__all__]
