"""Naming the player or profile at which an extreme is attained.

To bound max_cost(S) from above, name the costliest player p, and bound cost(p,S).
"""

from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import Atom
from wcgverify.kernel.syntax import HATTED
from wcgverify.prover.citing.citations import ABOVE, BELOW, Citations, assumed, sides

# To bound a word from this side, name what attains it by this axiom, then bound the next word.
_ATTAINED = {
    "max_cost": (ABOVE, "costliest", ""),
    "c_max": (ABOVE, "costliest-profile", "max_cost"),
    "factor": (ABOVE, "unhappiest", "best_cost"),
    "worst_cost": (ABOVE, "worst-response", ""),
    "worst_latency": (ABOVE, "slowest-response", ""),
    "max_coefficient_sum": (ABOVE, "richest-strategy", ""),
    "best_cost": (BELOW, "best-response", ""),
    "phi_min": (BELOW, "lowest-profile", ""),
    "optimum": (BELOW, "optimal-profile", ""),
    "best_factor": (BELOW, "stablest-profile", ""),
}


def name_what_is_attained(citations: Citations, start: Context, generous: bool) -> None:
    averaged = ("total", "phi") if generous else ("total",)
    for atom, side in dict.fromkeys(sides(assumed(start))):
        hat = "h" if atom.word[1:] in HATTED else ""
        word, names = atom.word.removeprefix(hat), [str(arg) for arg in atom.args]
        if any(isinstance(arg, Atom) for arg in atom.args):
            continue
        if word == "steps":  # A run is as long as its first potential allows.
            hat, word, names = "h" * (start.over == "run1"), "phi", ["S"]
        if word in _ATTAINED and (side == _ATTAINED[word][0] or start.over == "game"):
            attain(citations, hat, word, names)
        if word in averaged and "N" in start.atoms:
            axiom = "cheapest" if side == BELOW else "costliest"
            citations.cite(hat + axiom, S=names[0], u=citations.new_name("p"))
    if citations.named("s") and not citations.named("p"):
        citations.cite("costliest", S=citations.named("s")[0], u=citations.new_name("p"))


def name_the_best_profiles(citations: Citations, words: set[str]) -> set[str]:
    """Where each word is least, as cases for a quantifier. Returns the words for the minima."""
    least = {"factor": "best_factor", "total": "optimum", "phi": "phi_min"}
    minima = {minimum for word, minimum in least.items() if word in words}
    for minimum in sorted(minima):
        attain(citations, "", minimum, [])
    return minima


def attain(citations: Citations, hat: str, word: str, names: list[str]) -> None:
    _, axiom, following = _ATTAINED[word]
    some = AXIOMS[axiom].some
    where = {"u" if citations.context.variables[x] == "p" else "S": x for x in names}
    where[some] = citations.new_name("p" if some == "u" else "R")
    citations.cite(hat + axiom, **where)
    if following:
        attain(citations, hat, following, list(where.values()))
