"""The search for a chain of estimates that ends in plain algebra.

Each step replaces one atom by a bound. Sample points discard every step that would leave a false
inequality, so a tight claim has few ways to go, and a slack one many that work. For example,
(1+x)^d ≥ 1 + x follows from Bernoulli's (1+x)^d ≥ 1 + d·x, and then from d·x ≥ x.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import combinations

from wcgverify.kernel.proof.algebra import is_evident, is_known
from wcgverify.kernel.proof.formulas import Fact, Quotient
from wcgverify.kernel.proof.goals import Goal, atoms_in
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import Box, evident, last_atom
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import (
    Proof,
    Stuck,
    Summand,
    Tactic,
    by_products,
    first,
    leaf,
    taking_turns,
    within,
)
from wcgverify.prover.estimates import power_sums
from wcgverify.prover.estimates.bounds import (
    Estimate,
    by_cases,
    by_estimate,
    by_raising,
    concluded,
    estimates,
)
from wcgverify.prover.estimates.generalising import by_new_lemma
from wcgverify.prover.estimates.instances import Instance, instances
from wcgverify.prover.polynomials.subdivision import by_cut, by_load_gap
from wcgverify.prover.sampling.points import Points
from wcgverify.prover.sampling.samples import counterexample
from wcgverify.prover.terms.atoms import (
    OF_MULTISETS,
    SYMBOLIC,
    innermost_of,
    is_symbolic,
    order_in,
    resource_words,
    symbolic_atoms,
    variable_roots,
)
from wcgverify.prover.terms.factoring import linear_root

BUDGETS = (1, 2, 3, 4, 6, 9)
"""A step costs 1, and more the further down the list of candidates it stands."""
BUDGETS_BEFORE_INDUCTION = (1, 2, 3)
CHAIN_ALLOWANCE = 400_000
"""The work that estimates get before induction is tried, since they read better."""
ASIDE_BUDGETS = (1, 2, 4)
MAX_CASE_SPLITS = 2
PLAIN_ALLOWANCE = 150_000
"""For an inequality with no symbolic atom left. Another chain may leave an easier one."""


def suits(goal: Goal) -> bool:
    return _needs_estimates(goal) and not _has_sums(goal)


def is_left_to_algebra(goal: Goal) -> bool:
    return not _has_variable_order(goal) and not _has_sums(goal)


def _needs_estimates(goal: Goal) -> bool:
    has_facts = goal.context.over == "numbers" and len(goal.context.facts) > 1
    return has_facts or _has_variable_order(goal)


def _has_variable_order(goal: Goal) -> bool:
    return is_symbolic(goal.poly) or bool(variable_roots(goal.poly))


def _has_sums(goal: Goal) -> bool:
    return bool(resource_words(goal.poly)) or power_sums.suits(goal)


def by_any_estimates(goal: Goal, prover: Prover) -> Proof:
    return by_estimates(goal, prover, prover.show_by_algebra)


def by_estimates(goal: Goal, prover: Prover, plain: Tactic) -> Proof:
    """`plain` shows inequalities that have no symbolic atom."""
    if is_evident(goal):
        return Proof("evident")
    points = Points.of(goal.context)
    if not points or not points.meet(goal.poly, goal.strict):
        raise Stuck(goal)
    chain = _Chain(points, prover, plain)
    by_chain = partial(_deepening, chain=chain, budgets=BUDGETS)
    if not is_symbolic(goal.poly):
        return by_chain(goal)
    inductive = replace(chain, ends_in_induction=True, failed={})
    tactics: list[Tactic] = [
        partial(by_new_lemma, prover=prover, points=points, show=chain.aside),
        by_chain,
        partial(_deepening, chain=inductive, budgets=BUDGETS_BEFORE_INDUCTION),
    ]
    first_tries = [by_chain]
    if goal.context.over == "numbers":
        # What has been cited for this very case is far more likely to serve than a base lemma.
        frugal = _Chain(points, prover, plain, helper=chain)
        first_tries.insert(0, partial(_deepening, chain=frugal, budgets=BUDGETS))
    limited = (partial(within, CHAIN_ALLOWANCE, tactic) for tactic in first_tries)
    return first(goal, [*limited, partial(taking_turns, tactics=tactics)])


def _deepening(goal: Goal, chain: "_Chain", budgets: tuple[int, ...]) -> Proof:
    return first(goal, (partial(chain.show, budget=budget) for budget in budgets))


_Key = tuple[Poly, bool, Box, tuple[Fact, ...]]


@dataclass(frozen=True)
class _Chain:
    points: Points
    prover: Prover
    plain: Tactic
    helper: "_Chain | None" = None
    """If there is one, it alone looks for base lemmas, and only for what is shown aside."""
    ends_in_induction: bool = False
    gone: frozenset[Atom] = frozenset()
    """The atoms that have been replaced. None may come back."""
    case_splits: int = 0
    pending: frozenset[_Key] = frozenset()
    """The goals that wait for this one."""
    failed: dict[_Key, int] = field(default_factory=dict)
    """With the budget that did not suffice."""
    found: dict[_Key, list[Estimate]] = field(default_factory=dict)

    def aside(self, goal: Goal) -> Proof:
        """A hypothesis of a lemma, or the sign of a multiplier."""
        chain = replace(self.helper or self, points=self.points, pending=self.pending)
        fresh = replace(chain, gone=frozenset(), ends_in_induction=False)
        return _deepening(goal, fresh, ASIDE_BUDGETS)

    def show(self, goal: Goal, budget: int) -> Proof:
        if is_evident(goal) or is_known(goal):
            return leaf(goal)
        key = (goal.poly.primitive, goal.strict, goal.context.box, self.points.premises)
        if key in self.pending or self.failed.get(key, -1) >= budget:
            raise Stuck(goal)
        try:
            deeper = replace(self, pending=self.pending | {key})
            return first(goal, deeper._tactics(goal, budget, is_new=key not in self.failed))
        except Stuck:
            self.failed[key] = budget
            raise

    def _tactics(self, goal: Goal, budget: int, is_new: bool) -> Iterator[Tactic]:
        if not self.points.meet(goal.poly, goal.strict):
            return
        common, rest = _common_factor(goal)
        if common != ONE and self.points.meet(rest, goal.strict):
            factors: Summand = [(common, leaf), (rest, partial(self.show, budget=budget))]
            yield partial(by_products, terms=[factors])
            return
        if is_new and not is_symbolic(goal.poly) and not counterexample(goal):
            yield partial(within, PLAIN_ALLOWANCE, self.plain)
        if is_new and self.ends_in_induction and self.gone and is_symbolic(goal.poly):
            yield partial(by_new_lemma, prover=self.prover, points=self.points, show=self.aside)
        for root in variable_roots(goal.poly):
            yield partial(by_raising, root=root, points=self.points, show=self.aside)
        if not budget:
            return
        fresh = [x for x in self._estimates(goal) if self.gone.isdisjoint(x.rest.atoms)]
        for place, estimate in enumerate(fresh[: 2 * budget - 1]):
            after = replace(self, gone=self.gone | {estimate.atom})
            then = partial(after.show, budget=budget - 1 - (place + 1) // 2)
            yield partial(by_estimate, estimate=estimate, show=self.aside, show_rest=then)
        if self.case_splits < MAX_CASE_SPLITS:
            yield from self._case_splits(goal, budget)

    def _estimates(self, goal: Goal) -> list[Estimate]:
        """The most promising come first."""
        key = (goal.poly, goal.strict, goal.context.box, self.points.premises)
        if key not in self.found:
            atoms = symbolic_atoms(goal.poly) or goal.poly.atoms
            found: dict[Poly, Estimate] = {}
            for source in self._sources(goal, atoms):
                if not atoms.isdisjoint(x for option in source.options for x in atoms_in(option)):
                    for fact in concluded(source, self.points):
                        for estimate in estimates(goal, atoms, fact, source, self.points):
                            found.setdefault(estimate.rest.primitive, estimate)
            self.found[key] = sorted(found.values(), key=partial(_difficulty, goal=goal))
        return self.found[key]

    def _sources(self, goal: Goal, atoms: frozenset[Atom]) -> Iterator[Instance]:
        yield from (Instance(((fact,),)) for fact in self.points.premises)
        for label, choice in goal.context.choices.items():
            if not label.startswith("claim"):
                yield Instance(choice.options, choice=label)
        if is_symbolic(goal.poly) and not self.helper:
            yield from instances(goal.context, atoms, self.points)

    def _case_splits(self, goal: Goal, budget: int) -> Iterator[Tactic]:
        def case(g: Goal, cost: int) -> Proof:
            narrowed = Points.of(g.context)
            chain = replace(
                self, points=narrowed, case_splits=self.case_splits + 1, pending=frozenset()
            )
            return chain.show(g, budget - cost if narrowed else 0)

        for label in _open_choices(goal, self.points):
            rest = partial(case, cost=1)
            yield partial(by_cases, label=label, points=self.points, show=self.aside, then=rest)
        for load in _gapped_loads(goal):
            yield partial(by_load_gap, load=load, then=partial(case, cost=1))
        for x, at in dict.fromkeys(_cuts(goal, self.points)) if budget > 2 else ():
            yield partial(by_cut, atom=x, at=at, then=partial(case, cost=2))


def _open_choices(goal: Goal, points: Points) -> Iterator[str]:
    """A lemma that has been cited on the way to this one holds, or its hypotheses fail."""
    for label, (options,) in goal.context.choices.items() if goal.context.over == "numbers" else ():
        is_settled = any(set(option) <= set(points.premises) for option in options)
        is_open = not is_settled and sum(not points.miss(option) for option in options) > 1
        if is_open and not label.startswith("claim"):
            yield label


def _gapped_loads(goal: Goal) -> Iterator[Atom]:
    for load in sorted(x for x in innermost_of(goal.poly) if x.word == "load"):
        is_gapped = f"{load.args[0]}.1" in goal.context.choices
        if is_gapped and _is_open(Poly.of(load) - 1, goal.context.box):
            yield load


def _cuts(goal: Goal, points: Points) -> Iterator[tuple[Atom, Poly]]:
    """Of two bases either may be the larger, and a divisor may be 0."""
    box = goal.context.box
    bases = sorted({x.args[0] for x in goal.poly.atoms if x.word == "power"}, key=str)
    for a, b in combinations([*bases, Quotient(ONE)], 2):
        gap = (a - b).above
        if _is_open(gap, box) and not any(points.meet(gap * s, False) for s in (1, -1)):
            x = last_atom(gap)
            is_free = all(y.word not in {*SYMBOLIC, "root"} for y in gap.atoms)
            if is_free and x.word not in OF_MULTISETS and (at := linear_root(gap, x)) is not None:
                yield x, at
    if not any(points.meet(base.above, True) for base in bases):
        inner = sorted(innermost_of(goal.poly), key=lambda x: x.rank, reverse=True)
        yield from ((x, ZERO) for x in inner if x.word in ("b", "real") and _may_vanish(x, box))


def _may_vanish(x: Atom, box: Box) -> bool:
    return not evident(Poly.of(x), True, box) and not evident(-Poly.of(x), False, box)


def _is_open(p: Poly, box: Box) -> bool:
    return not evident(p, False, box) and not evident(-p, False, box)


def _difficulty(estimate: Estimate, goal: Goal) -> tuple[int, ...]:
    """Ψ̂ is the hardest to be rid of, and then powers of two different orders."""
    rest = goal._replace(poly=estimate.rest.primitive)
    left = symbolic_atoms(_common_factor(rest)[1])
    sums, orders = sum(x.word == "psi" for x in left), {order_in(x).atoms for x in left}
    return not is_evident(rest), sums, len(orders), len(left), rest.poly.size


def _common_factor(goal: Goal) -> tuple[Poly, Poly]:
    """A product of symbolic atoms that divides every term, and the quotient, which may be plain."""
    common, rest = ONE, goal.poly
    for x in sorted(symbolic_atoms(rest)):
        is_signed = evident(Poly.of(x), goal.strict, goal.context.box)
        while is_signed and rest.terms and all(x in m for m in rest.terms):
            higher = enumerate(rest.powers_of(x)[1:])
            common, rest = common * x, Poly.dot((c, Poly.of(x) ** i) for i, c in higher)
    return common, rest
