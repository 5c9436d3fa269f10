"""Comparing the total costs of two profiles, one of which is near equilibrium.

The steps are those of the field: the first profile costs at most what the players would pay if each
alone moved to the second, and multiples of that and of the other facts add up on each resource.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, islice, permutations

from wcgverify.kernel.proof.binders import free
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.texts import substitute
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.syntax import Node, parse
from wcgverify.prover.citing.citations import Citations, new_names, quantifies_over_profiles
from wcgverify.prover.citing.extremes import attain
from wcgverify.prover.citing.plans import Branch
from wcgverify.prover.core.library import Citation, standard_theorems
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Tactic, by, first, having
from wcgverify.prover.games.comparison import by_comparison
from wcgverify.prover.games.each_player import by_each_player

PRICES = ("price_of_anarchy", "price_of_stability")
_MAX_GUESSES = 3
_DEVIATION = parse("deviation(S,T)", {"S": "s", "T": "s"}, "", "n")


def suits(branch: Branch) -> bool:
    return branch.automatic and isinstance(branch.start.degree, int) and not branch.task.is_line


def suits_a_line(branch: Branch) -> bool:
    """It is seldom so large a step, so this comes last."""
    return branch.task.is_line and isinstance(branch.start.degree, int)


def attempts(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    finish = partial(_by_deviation, prover=prover)

    def plan(citations: Citations) -> Tactic:
        return branch.plan(prover, lambda: citations, finish=finish)

    return map(plan, _named_profiles(branch.start))


def _named_profiles(start: Context) -> Iterator[Citations]:
    """Ways to name an optimal profile, and an equilibrium that settles the price."""
    optimum, equilibrium = islice(new_names(start, "R"), 2)
    optimal: Citation = {"cite": "optimal-profile", "where": {"S": optimum}}
    has_profiles = quantifies_over_profiles(start)
    worst: Citation = {"cite": "worst-equilibrium", "where": {"S": equilibrium}}
    stable = worst | {"cite": "stability"}
    if "price_of_anarchy" in start.atoms:
        yield Citations(start, [optimal, worst])
    elif "price_of_stability" in start.atoms:
        for citations in _below_a_potential(start, optimal):
            citations.add(stable)
            yield citations
        yield Citations(start, [optimal, worst, stable])
    elif start.over == "pair" or "optimum" in start.atoms or has_profiles:
        ways = [Citations(start, [optimal] if "optimum" in start.atoms else [])]
        for x in (x for x in start.atoms.values() if x.word == "max_cost"):
            attain(ways[0], "", x.word, list(x.args))
        if has_profiles and start.over == "game":
            ways += _below_a_potential(start, optimal)
        for citations in ways:
            citations.add_quantifiers()
            yield citations


def _below_a_potential(start: Context, optimal: Citation) -> Iterator[Citations]:
    """Each names an equilibrium whose potential is at most that of the optimal profile."""
    for name, theorem in standard_theorems().items():
        if theorem.claim.statement.signs == ("any",) and name in start.theorems:
            citations = Citations(start, [optimal, optimal | {"cite": name}])
            citations.name_witnesses()
            yield citations


def _by_deviation(goal: Goal, prover: Prover) -> Proof:
    profiles = [name for name, sort in goal.context.variables.items() if sort == "s"]
    ways = (partial(_compared, prover=prover, S=S, T=T) for S, T in permutations(profiles, 2))
    return first(goal, [partial(_by_all_facts, prover=prover), *ways])


def _compared(goal: Goal, prover: Prover, S: str, T: str) -> Proof:
    """S is near equilibrium."""
    context = goal.context
    term = substitute(_DEVIATION, {"S": Node(S, "s"), "T": Node(T, "s")})
    deviation, total = values(term, context.degree)[0][1].above, Atom("total", S)
    by_facts, why = partial(_by_all_facts, prover=prover), partial(by_each_player, prover=prover)
    by_bound = partial(having, strict=False, why=why, then=by_facts)
    guessed = (partial(by_bound, q=deviation * a - total) for a in _factors_guessed(context, S))
    ways: list[Tactic] = [by_facts, *guessed]
    covers = {"cite": "deviation-covers", "where": {"S": S, "T": T}}
    return by(goal, "cite", partial(first, tactics=ways), lemma=covers)


def _by_all_facts(goal: Goal, prover: Prover) -> Proof:
    return by_comparison(goal, prover, goal.context.facts)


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
