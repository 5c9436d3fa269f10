"""A sum of powers of a variable order gives way to a bound in closed form.

For example, 1^n + ... + m^n is at least the integral of x^n from 0 to m, which is m^(n+1)/(n+1).
"""

from collections.abc import Iterator
from functools import cache, partial

from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Poly
from wcgverify.kernel.proof.recurrences import Multiset
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.prover.core.library import standard_theorems
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Tactic
from wcgverify.prover.estimates.bounds import by_estimate, concluded, signed_estimate
from wcgverify.prover.estimates.instances import Binding, instance
from wcgverify.prover.sampling.points import Points
from wcgverify.prover.terms.atoms import resource_words


def power_sums(p: Poly) -> list[Atom]:
    """The sums over a range or a multiset."""
    sums = (x for x in p.atoms if x.word == "sum")
    return sorted(x for x in sums if x.args[0].word in ("#positive", "#element"))


def suits(goal: Goal) -> bool:
    """The lemmas over `numbers` that give the bounds are proved by induction instead."""
    is_local = not resource_words(goal.poly)
    return is_local and bool(power_sums(goal.poly)) and goal.context.over != "numbers"


def attempts(goal: Goal, prover: Prover) -> Iterator[Tactic]:
    x, show = power_sums(goal.poly)[0], prover.show
    points = Points.of(goal.context)
    names = (name for name in _lemmas() if name in goal.context.theorems)
    for source in filter(None, (instance(goal.context, name, _binding(x)) for name in names)):
        for fact in (fact for fact in concluded(source, points) if x in fact.poly.atoms):
            if found := signed_estimate(goal, x, fact, source, points):
                yield partial(by_estimate, estimate=found, show=show, show_rest=show)


def _binding(x: Atom) -> Binding:
    variable, domain, term = x.args
    (monomial,) = term.above.terms
    orders = (y.args[1] if y.word == "power" else Poly.of(int(y == variable)) for y in monomial)
    order = sum(orders, ZERO)
    if isinstance(domain, Multiset):
        return {"M": domain, "n": order - 1}
    return {"m": domain.args[1], "n": order}


@cache
def _lemmas() -> list[str]:
    claims = ((name, theorem.claim) for name, theorem in standard_theorems().items())
    sums = ((name, x) for name, x in claims if "over" in mentioned(x.statement))
    return [name for name, x in sums if dict(x.variables).keys() in ({"m", "n"}, {"M", "n"})]
