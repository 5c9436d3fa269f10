"""Exact-arithmetic verification of claims about weighted congestion games.

The names in `__all__`, and the module `wcgverify.strategies`, are public. The rest is private.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wcgverify.api import *  # noqa: F403

__all__ = [  # noqa: F405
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


def __getattr__(name: str) -> object:
    # On demand, so that the command starts at once and the kernel runs without any dependency.
    if name not in __all__:
        raise AttributeError(f"module 'wcgverify' has no attribute {name!r}")
    from wcgverify import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
