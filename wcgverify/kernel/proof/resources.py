"""The rules that reduce a statement about a game to one resource, or to one player."""

from dataclasses import replace
from itertools import combinations, compress, product

from wcgverify.kernel.document import require, show, spend
from wcgverify.kernel.proof.binders import atoms_within, free, put
from wcgverify.kernel.proof.citations import with_new_name
from wcgverify.kernel.proof.formulas import Quotient, all_of, any_of, fact, zero
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.multisets import counts, with_atoms
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import Box, End, Range, evident
from wcgverify.kernel.proof.recurrences import ONES, Multiset
from wcgverify.kernel.proof.shares import MAXIMA, Resource, Seat, coefficient_in

_W, _N = Poly.of(Atom("W")), Poly.of(Atom("N"))


def resources(goal: Goal, strict_seat: int, unit: bool = False) -> list[Goal]:
    """The goal is linear in sums over resources, or in maxima: show it of every share.

    A strict goal needs strict shares wherever one group of seats is taken, since that player's
    strategy has a resource with a positive coefficient. With `unit`, every weight is 1.
    """
    parts = _coefficients(goal)
    context, groups, cases = resource_cases(goal, unit)
    require(0 <= strict_seat < (len(groups) if goal.strict else 1), "strict_seat is out of range")
    goals = []
    for case in cases:
        shares = (Quotient(c) * case.share(x) for x, c in parts.items())
        local = sum(shares, Quotient(ZERO)).above.primitive
        strict = goal.strict and groups[strict_seat][0] in case.seats
        goals.append(Goal(with_atoms(context, local), local, strict, _described(case)))
    return goals


def resource(goal: Goal, name: str) -> list[Goal]:
    """The goal is about one named resource: show it for each way in which that may be used.

    If it reads the resource's latency, it must be linear in that and in sums over resources. Then
    show it of each monomial of this latency, and that no resource has a negative share in those
    sums. For a strict goal, one monomial has a positive coefficient.
    """
    context, p = goal.context, goal.poly
    require(context.variables.get(name) == "e", f"there is no resource named {show(name)}")
    _require_values(p, context.box)
    latencies = {x for x in p.atoms if coefficient_in(x, name)}
    rest = p.collect(latencies).get((), ZERO) if latencies else ZERO
    sums = _linear(rest, {x for x in rest.atoms if coefficient_in(x)}) if rest.terms else {}
    unit = evident(ONE - _W, False, context.box)
    goals = resources(Goal(context, rest, False), 0, unit) if sums else []
    own = [x for x in context.atoms.values() if is_of_users(x, name)]
    context, _, cases = resource_cases(goal, unit, free((p, *own)))
    for case in cases:
        part = (case.of_term if latencies else case.value)(Quotient(p - rest), name)
        shares = (case.value(Quotient(c), name) * case.share(x) for x, c in sums.items())
        local = sum(shares, part).above.primitive
        links = (zero((Quotient.of(x) - case.value(x, name)).above) for x in own)
        here = with_atoms(context.assume(name, all_of(*links)), local)
        goals.append(Goal(here, local, goal.strict, _described(case)))
    return goals


def _require_values(value: object, box: Box) -> None:
    """The atoms that a share may unfold must be what their names say.

    An atom may come from a case of a term that does not apply. Then power(2-W,n) is just some
    number ≥ 0, and must not become 2-W at n = 1. The terms of a sum have no such cases.
    """
    for x in atoms_within(value):
        is_in_a_sum = any(isinstance(name, Atom) for name in free(x))
        if x.word in ("power", "psi", "latency") and not is_in_a_sum:
            for number in _numbers_in(x):
                has_sign = all(evident(factor, True, box) for factor in number.factors)
                require(
                    has_sign and evident(number.above, False, box), f"{show(x)} may be undefined"
                )


def _numbers_in(x: Atom) -> list[Quotient]:
    """The base of a power, the listed elements of a Ψ̂, or the load of a latency."""
    last = x.args[-1]
    arguments = last.elements if isinstance(last, Multiset) else x.args
    return [y for y in arguments if isinstance(y, Quotient)]


def is_of_users(x: Atom, e: str) -> bool:
    """Whether it says if a player uses the resource, how many do, or how heavy they are."""
    if x.word in ("size", "load") and isinstance(users := x.args[0], Atom):
        return bool(users.args[0] == e)
    return x.word == "uses" and x.args[1] == e


def _described(case: Resource) -> str:
    users = ", ".join(f"{u} in {S}" for u, S in case.seats) or "no named player"
    return f"x^{case.k}, used by {users}"


def resource_cases(
    goal: Goal, unit: bool, names: frozenset[str] | None = None
) -> tuple[Context, list[list[Seat]], list[Resource]]:
    """Every resource is like one of these, for some values of the new atoms of the context.

    They tell apart the named players and profiles; by default, those of the goal's words.
    """
    context = goal.context
    require(not unit or evident(ONE - _W, False, context.box), "a weight may be above 1")
    groups, presences = _seats(goal, free(tuple(_coefficients(goal))) if names is None else names)
    players, others = tuple(sorted({group[0][0] for group in groups})), []
    unnamed = rest = _N - len(players)
    for profiles in presences:
        context, name = context.with_multiset(End(ONE), End(_W), ONES if unit else "X")
        size, load = counts(name)
        rest -= size  # No player is in two of these multisets.
        limits = (any_of(fact(-load), fact(load - 1)), fact(unnamed * _W - load), fact(rest))
        context = context.assume(name, all_of(*limits))
        context = replace(context, variables=context.variables | {name: "m"})
        others.append((name, profiles))
    context, orders = _orders(context, [name for name, _ in others])
    seatings = [
        tuple(seat for group in compress(groups, taken) for seat in group)
        for taken in product((0, 1), repeat=len(groups))
    ]
    cases = [Resource(k, (*others,), players, on, context.box) for k in orders for on in seatings]
    return context, groups, cases


def _orders(context: Context, others: list[str]) -> tuple[Context, list[Poly]]:
    """Each k up to d. If d is an atom: 0, and a new j from 1 to d, which citations may name."""
    if isinstance(context.degree, int):
        return context, [Poly.of(k) for k in range(context.degree + 1)]
    require("j" not in context.variables, "a resource has been chosen already")
    context = replace(context, variables=context.variables | {"j": "n"})
    for name in others:
        context = context.with_range(Atom("least", name), context.multisets[name])
    j, ends = Atom("j"), Range(End(ONE), End(Poly.of(context.degree)))
    return context.with_range(j, ends), [ZERO, Poly.of(j)]


def _coefficients(goal: Goal) -> dict[Atom, Poly]:
    p, box = goal.poly, goal.context.box
    sums = {x for x in p.atoms if coefficient_in(x)}
    parts = _linear(p, sums or {x for x in p.atoms if x.word in MAXIMA})
    _require_values(tuple(parts), box)
    if not sums:
        # Take the resource at which the one subtracted maximum is attained.
        subtracted = [c for c in parts.values() if not evident(c, False, box)]
        require(len(subtracted) <= 1 and not goal.strict, "the maxima are not on one side")
        for x in (x for word in parts for x in word.args if isinstance(x, Quotient)):
            require(not x.factors and evident(x.above, False, box), "a load may be negative")
    return parts


def _linear(p: Poly, words: set[Atom]) -> dict[Atom, Poly]:
    parts = p.collect(words)
    require(parts and all(len(m) == 1 for m in parts), "the goal is not linear in the words")
    return {word: c for (word,), c in parts.items()}


def _seats(goal: Goal, names: frozenset[str]) -> tuple[list[list[Seat]], list[tuple[str, ...]]]:
    """Groups of seats that are taken together, and the sets of profiles that another user is in.

    Between two profiles that are one move apart, only the mover's seats differ.
    """
    context = goal.context
    profiles = sorted(name for name in names if context.variables.get(name) == "s")
    players = {name for name in names if profiles and context.variables.get(name) == "p"}
    require(len(profiles) <= 2, "the goal is about more than two profiles")
    movers = [u for S, u, T in sorted(context.moves) if sorted((S, T)) == profiles][:1]
    are_unrelated = len(profiles) == 2 and not movers
    players |= set(movers)
    if profiles and not players and (goal.strict or not are_unrelated):
        players = {name for name in context.variables if name == "u"}
    for pair in combinations(sorted(players), 2):
        differ = context.facts.get(Poly.of(Atom("differ", *pair)))
        require(differ, "two players are not known to differ")
    spend(4 ** len(players))
    movers = sorted(players) if are_unrelated else movers
    groups = [[(u, S)] for u in movers for S in profiles]
    groups += [[(v, S) for S in profiles] for v in sorted(players - set(movers))]
    return groups, [(S,) for S in profiles if are_unrelated] + [(*profiles,)]


def players(goal: Goal, name: str) -> list[Goal]:
    """The goal is linear in sums over the players: show it of the terms of any one."""
    terms = {x: term for x in goal.poly.atoms if (term := term_of(x, name))}
    parts = (Quotient(c) * terms[x] for x, c in _linear(goal.poly, set(terms)).items())
    p = sum(parts, Quotient(ZERO)).above.primitive
    return [Goal(with_atoms(with_new_name(goal.context, name, "p"), p), p, goal.strict)]


def term_of(x: Atom, player: str) -> Quotient | None:
    """If x is a sum over the players, this player's term."""
    if x.word in ("total", "htotal"):
        return Quotient.of(Atom(x.word.replace("total", "cost"), player, *x.args))
    is_sum = x.word == "sum" and x.args[1] == "players"
    return put(x.args[2], {x.args[0]: player}) if is_sum else None
