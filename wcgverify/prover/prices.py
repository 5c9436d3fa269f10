"""Comparing the total costs of two profiles, one of which is near equilibrium.

The steps are those of the field: the first profile costs at most what the players would pay if each
alone moved to the second, and multiples of that and of the other facts add up on each resource.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, permutations

from wcgverify.kernel.proof.binders import free
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.ranges import evident
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.syntax import parse
from wcgverify.prover.atoms import is_parameter
from wcgverify.prover.citing import Citations
from wcgverify.prover.each_player import by_each_player
from wcgverify.prover.library import outlines
from wcgverify.prover.linear import by_linear_program
from wcgverify.prover.multipliers import by_multipliers
from wcgverify.prover.tactics import Proof, Tactic, by, first, having

PRICES = ("price_of_anarchy", "price_of_stability")
_MAX_GUESSES = 3


def citations_for_prices(start: Context) -> Iterator[Citations]:
    """Ways to name an optimal profile, and an equilibrium that settles the price."""
    optimum, equilibrium = "R1", "R2"
    optimal = {"cite": "optimal-profile", "where": {"S": optimum}}
    if "price_of_anarchy" in start.atoms:
        yield Citations(
            start, [optimal, {"cite": "worst-equilibrium", "where": {"S": equilibrium}}]
        )
    elif "price_of_stability" in start.atoms:
        for name in (
            name for name, x in outlines().items() if x.parsed.statement.signs == ("any",)
        ):
            citations = Citations(start, [optimal, {"cite": name, "where": {"S": optimum}}])
            citations.name_witnesses()
            citations.add({"cite": "stability", "where": {"S": equilibrium}})
            yield citations
    else:
        citations = Citations(start, [optimal] if "optimum" in start.atoms else [])
        citations.add_quantifiers()
        yield citations


def by_comparison(goal: Goal) -> Proof:
    profiles = [name for name, sort in goal.context.variables.items() if sort == "s"]
    ways = (partial(_compared, S=S, T=T) for S, T in permutations(profiles, 2))
    return first(goal, [by_multipliers, *ways])


def _compared(goal: Goal, S: str, T: str) -> Proof:
    """S is near equilibrium."""
    context = goal.context
    term = parse(f"deviation({S},{T})", context.variables, "", "n")
    deviation, total = values(term, context.degree)[0][1].above, Atom("total", S)
    finish: Tactic = by_multipliers
    for price in _without_prices(context, S, T):
        finish = partial(having, q=price.poly, strict=price.strict, why=_by_products, then=finish)
    bounds = [(a * deviation - b * total, _by_products) for a, b in _factors(context, S)]
    bounds += [(deviation * a - total, by_each_player) for a in _factors_guessed(context, S)]
    ways = [partial(having, q=q, strict=False, why=why, then=finish) for q, why in bounds]
    covers = {"cite": "deviation-covers", "where": {"S": S, "T": T}}
    return by(goal, "cite", partial(first, tactics=ways), lemma=covers)


def _without_prices(context: Context, S: str, T: str) -> Iterator[Fact]:
    """A lower bound on a price, or an upper bound on the optimum, as one on the two totals."""
    for p, strict in context.facts.items():
        if {"optimum", f"total({S})"} <= p.atoms and p.atoms.isdisjoint(PRICES):
            yield Fact(p.substitute({Atom("optimum"): Poly.of(Atom("total", T))}).primitive, strict)
        for price in (x for x in p.atoms if x.word in PRICES):
            rest, slope, *higher = p.powers_of(price)
            if not higher and all(map(is_parameter, p.atoms - {price})) and evident(slope, True):
                yield Fact((slope * Atom("total", S) + rest * Atom("total", T)).primitive, strict)


def _factors(context: Context, S: str) -> Iterator[tuple[Poly, Poly]]:
    """Numerators and denominators of what the profile's approximation factor may be bounded by."""
    factor = Atom("factor", S)
    for p in context.facts:
        if factor in p.atoms and all(map(is_parameter, p.atoms - {factor})):
            above, slope, *higher = p.powers_of(factor)
            if not higher and evident(-slope, True):
                yield above, -slope


def _factors_guessed(context: Context, S: str) -> Iterator[Fraction]:
    """From the numbers in a user's own condition for an equilibrium."""
    for x in context.atoms.values():
        if x.word in ("all", "max", "min") and S in free(x):
            polys = [*(p for p in context.facts if x in p.atoms), *_polys_in(x)]
            numbers = sorted({abs(Fraction(c)) for p in polys for c in p.terms.values()})
            ratios = [n / m for m, n in combinations(numbers, 2)]
            yield from (Fraction(1), *ratios[:_MAX_GUESSES])
            return


def _polys_in(x: Atom) -> Iterator[Poly]:
    """The inequalities that an `all` asserts, those of inner ones too."""
    for item in x.args[2].true if x.word == "all" else ():
        if isinstance(item, Fact):
            yield item.poly
            yield from (p for inner in item.poly.atoms for p in _polys_in(inner))


def _by_products(goal: Goal) -> Proof:
    """From the facts that have a price or a factor, times totals."""

    def refute(g: Goal) -> Proof:
        facts, words = list(g.context.facts), (*PRICES, "factor")
        own = [p for p in facts if any(x.word in words for x in p.atoms)]
        return by_linear_program(g, [*own, facts[-1]])

    return by(goal, "contradiction", refute)
