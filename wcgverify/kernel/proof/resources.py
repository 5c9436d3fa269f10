"""The rule that reduces a statement about a game to one resource with the latency x^k."""

from dataclasses import replace
from functools import lru_cache
from itertools import compress, product

from wcgverify.kernel.document import require
from wcgverify.kernel.proof.formulas import Quotient, all_of, any_of, fact
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.multisets import counts, with_atoms
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import End, Range, evident
from wcgverify.kernel.proof.recurrences import Multiset, power, psi

SUMS = {"cost", "copy_cost", "total", "phi", "coefficient_sum"}
SUMS |= {"hcost", "hcopy_cost", "htotal", "hphi"}
"""Words that are Σ_e Σ_k a_{e,k}·share."""
MAXIMA = {"max_latency", "hmax_latency", "peak_latency"}
"""Words that are max_e Σ_k a_{e,k}·share."""

Seat = tuple[str, str]
"""A player, and a profile in which it uses the resource."""


def resources(goal: Goal, strict_seat: int) -> list[Goal]:
    """The goal is linear in SUMS, or in MAXIMA: show it of every share.

    A strict goal needs strict shares wherever one group of seats is taken, since that player's
    strategy has a resource with a positive coefficient.
    """
    context, parts = goal.context, _coefficients(goal)
    groups = _seats(context, set(parts))
    require(0 <= strict_seat < (len(groups) if goal.strict else 1), "strict_seat is out of range")
    W, N = Poly.of(Atom("W")), Poly.of(Atom("N"))
    context, others = context.with_multiset(End(ONE), End(W))
    (size, load), rest = counts(others), N - len({group[0][0] for group in groups})
    limits = (any_of(fact(-load), fact(load - 1)), fact(rest * W - load), fact(rest - size))
    context, goals = context.assume(others, all_of(*limits)), []
    context, orders = _orders(context, others)
    for k, taken in product(orders, product((0, 1), repeat=len(groups))):
        on = tuple(seat for group in compress(groups, taken) for seat in group)
        shares = (Quotient(c) * share(x, k, others, on) for x, c in parts.items())
        local = sum(shares, Quotient(ZERO)).above.primitive
        users = ", ".join(f"{player} in {profile}" for player, profile in on) or "no named player"
        strict = goal.strict and taken[strict_seat] == 1
        goals.append(Goal(with_atoms(context, local), local, strict, f"x^{k}, used by {users}"))
    return goals


def _orders(context: Context, others: str) -> tuple[Context, list[Poly]]:
    """Each k up to d. If d is an atom: 0, and a new j from 1 to d, which citations may name."""
    if isinstance(context.degree, int):
        return context, [Poly.of(k) for k in range(context.degree + 1)]
    require("j" not in context.variables, "a resource has been chosen already")
    context = replace(context, variables=context.variables | {"j": "n", others: "m"})
    j, ends = Atom("j"), Range(End(ONE), End(Poly.of(context.degree)))
    context = context.with_range(Atom("least", others), context.multisets[others])
    return context.with_range(j, ends), [ZERO, Poly.of(j)]


def _coefficients(goal: Goal) -> dict[Atom, Poly]:
    p, box = goal.poly, goal.context.box
    sums = {x for x in p.atoms if x.word in SUMS}
    parts = p.collect(sums or {x for x in p.atoms if x.word in MAXIMA})
    require(parts and all(len(m) == 1 for m in parts), "the goal is not linear in the words")
    if not sums:
        # Take the resource at which the one subtracted maximum is attained.
        subtracted = [c for c in parts.values() if not evident(c, False, box)]
        require(len(subtracted) <= 1 and not goal.strict, "the maxima are not on one side")
        for x in (x for (word,) in parts for x in word.args if isinstance(x, Quotient)):
            require(not x.factors and evident(x.above, False, box), "a load may be negative")
    return {word: c for (word,), c in parts.items()}


def _seats(context: Context, words: set[Atom]) -> list[list[Seat]]:
    """Groups of seats that are taken together: only the mover's differ between two profiles."""
    names = {arg for x in words for arg in x.args if isinstance(arg, str)}
    players = {name for name in names if context.variables[name] == "p"}
    profiles = sorted(names - players)
    movers = [u for S, u, T in sorted(context.moves) if sorted((S, T)) == profiles][:1]
    require(len(profiles) <= 1 or movers, "the profiles are not one move apart")
    players |= set(movers)
    if profiles and not players:
        players = {name for name in context.variables if name == "u"}
    require(len(players) <= 1 or players == {"u", "v"}, "two players are not known to differ")
    groups = [[(u, S)] for u in movers for S in profiles]
    return groups + [[(v, S) for S in profiles] for v in sorted(players - set(movers))]


@lru_cache(maxsize=20_000)
def share(word: Atom, k: Poly, others: str, on: tuple[Seat, ...]) -> Quotient:
    """What the latency x^k adds to a word, with the seats `on` taken and the weights `others`."""
    hatted, name, args = word.word.startswith("h"), word.word.removeprefix("h"), word.args

    def users(S: object, *joining: object) -> Multiset:
        players = sorted({u for u, profile in on if profile == S} | set(map(str, joining)))
        return Multiset((others,), tuple(Quotient.of(Atom("weight", u)) for u in players))

    def latency(M: Multiset) -> Quotient:
        return psi(k, M) if hatted else power(psi(ONE, M), k)

    def divided(x: Quotient, n: Poly) -> Quotient:
        return Quotient(x.above, (n,))

    if name == "peak_latency":
        return power(args[0], k)
    if name == "coefficient_sum":
        is_counted = evident(k - args[2], False)
        require(is_counted or evident(args[2] - k, True), "a sum may or may not include this order")
        return Quotient(ONE if args[:2] in on and is_counted else ZERO)
    if name in ("cost", "copy_cost"):
        v, S = args[:2]
        weight = Quotient.of(Atom("weight", v) if args[-2:] in on else 0)
        return weight * latency(users(S, v))
    M = users(args[0])
    x = psi(ONE, M)
    if name != "phi":
        return latency(M) * x if name == "total" else latency(M)
    if hatted:
        return divided(psi(k + 1, M), k + 1)
    return divided(power(x, k + 1), k + 1) + divided(power(x, k), ONE + 1) if k.terms else x
