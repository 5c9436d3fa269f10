"""Which words a proof of a claim may come to speak of."""

from collections.abc import Sequence

from wcgverify.kernel.proof.texts import mentioned
from wcgverify.kernel.syntax import HATTED, Claim

ALGORITHM_OF = {"step1": 1, "run1": 1, "step2": 2, "run2": 2}
"""For the scopes that are about one."""
_BEST_COST_IN = {1: "hbest_cost", 2: "best_cost"}
_ROUNDS = 4
"""No word brings another through more steps than this."""
_BRINGS = {
    "c_max": "max_cost",
    "max_cost": "cost",
    "total": "max_cost",
    "phi_min": "phi",
    "factor": "best_cost",
    "best_cost": "cost",
    "worst_cost": "cost",
    "copy_cost": "best_cost",
    "worst_latency": "max_latency",
}
_BRINGS |= {f"h{word}": f"h{other}" for word, other in _BRINGS.items()}
_BRINGS |= {"best_factor": "factor", "optimum": "total", "max_coefficient_sum": "coefficient_sum"}
_BRINGS |= {"a_min": "coefficient_sum", "equilibria": "best_factor", "profiles": "equilibria"}
_BRINGS |= dict.fromkeys(("a_max", "A", "mu", "varpi"), "peak_latency")
_BRINGS |= dict.fromkeys(("price_of_anarchy", "price_of_stability"), "equilibria")
_BRINGS |= dict.fromkeys(("least", "greatest"), "size")
SPECIAL = {*HATTED, *(f"h{word}" for word in HATTED), "symmetric", "size", "root", "log"}
SPECIAL |= {"peak_latency", "coefficient_sum", "max_coefficient_sum", "best_factor", "optimum"}
SPECIAL |= {"equilibria", "profiles", "price_of_anarchy", "price_of_stability"}
"""A theorem is cited only if those of these words that it mentions are all in play."""


def words_in_play(claims: Sequence[Claim], generous: bool) -> set[str]:
    """The words of the claims, and those that axioms and, if generous, lemmas tie them to."""
    words = mentioned(*(text for claim in claims for text in claim[1:3]))
    if algorithm := ALGORITHM_OF.get(claims[0].over):
        words.add(_BEST_COST_IN[algorithm])
    for _ in range(_ROUNDS):
        words = brought_by(words)
        if generous:
            hats = [hat for hat in ("", "h") if any(hat + word in words for word in HATTED)]
            plain = {word for word in HATTED if {word, f"h{word}"} & words} | {"phi", "total"}
            words |= {hat + word for hat in hats for word in plain}
            words |= {"peak_latency"} if "max_latency" in plain else set()
    return words


def brought_by(words: set[str]) -> set[str]:
    for _ in range(_ROUNDS):
        words = words | {_BRINGS[word] for word in words if word in _BRINGS}
    return words | ({"coefficient_sum"} if "peak_latency" in words else set())
