"""What `resource`, `sum` and `defined` say, against the kernel's literal evaluator."""

from contextlib import suppress
from fractions import Fraction
from math import factorial, prod
from random import Random
from unittest.mock import patch

import pytest

from tests.kernel.test_sum_values import random_case
from wcgverify.kernel.costs import psi
from wcgverify.kernel.document import Rejected, Undefined
from wcgverify.kernel.proof import resources
from wcgverify.kernel.proof.axioms import AXIOMS, SCOPES, Theorem
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.failures import failures
from wcgverify.kernel.proof.formulas import Fact, Quotient
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ONE, Atom, Poly
from wcgverify.kernel.proof.ranges import End, Range
from wcgverify.kernel.proof.recurrences import Multiset
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.semantics import Case
from wcgverify.kernel.syntax import parse, read_claim

SORTS = {"S": "s", "T": "s", "u": "p", "v": "p", "$e": "e", "$f": "e"}
BINDERS = {"sum": sum, "min": min, "max": max}
WORDS = {
    "power": lambda x, n: x ** int(n),
    "monomials": lambda j, M: psi(j, M) / factorial(j),
    "differ": lambda x, y: Fraction(x != y),
}


def value(x, names, words):
    """What a part of a translation stands for."""
    if isinstance(x, str) and x in names:
        return names[x]
    if isinstance(x, Quotient):
        return value(x.above, names, words) / value(x.below, names, words)
    if isinstance(x, Poly):
        atoms = {y: value(y, names, words) for y in x.atoms}
        return sum((c * prod(atoms[y] for y in m) for m, c in x.terms.items()), Fraction(0))
    if isinstance(x, Multiset):
        named = [w for M in x.names for w in value(M, names, words)]
        return named + [value(w, names, words) for w in x.elements]
    if not isinstance(x, Atom):
        return words[x]() if isinstance(x, str) else x
    if x.word == "if":
        return Fraction(holds(x.args[0].true, names, words))
    if x.word in BINDERS:
        variable, domain, term = x.args
        domain = value(domain, names, words)
        return BINDERS[x.word](value(term, names | {variable: y}, words) for y in domain)
    try:
        return (WORDS.get(x.word) or words[x.word])(*(value(y, names, words) for y in x.args))
    except Undefined:  # It comes from a case that does not apply.
        return Fraction(1)


def holds(formula, names, words):
    def is_true(item):
        if not isinstance(item, Fact):
            return any(holds(option, names, words) for option in item.options)
        number = value(item.poly, names, words)
        return number > 0 if item.strict else number >= 0

    return all(map(is_true, formula))


def is_met(context, names, words):
    facts = (Fact(*item) for item in context.facts.items())
    return holds((*facts, *context.choices.values()), names, words)


def start(over, degree, unit=False, theorems=AXIOMS):
    """Two different players, and two resources that may be the same."""
    context = failures(read_claim({"over": over, "statement": "u == v"}, "claim"), degree, {})[1]
    context = Context(over, degree, SORTS, theorems, context.moves, facts=context.facts)
    return context.with_range(Atom("W"), Range(End(ONE), End(ONE))) if unit else context


def random_point(random, over, unit):
    game, names = random_case(random, over, unit, random.randint(2, 4))
    return game, names | {"$e": random.randint(0, 1), "$f": random.randint(0, 1)}


def random_term(random, kind):
    """Of one resource's users, of its latency, or a sum over all resources."""
    i, f = random.choice("uv"), random.choice("ef")
    S, T = (random.choice(["S", "T", f"switch(S,{i},T)", f"switch(T,{i},S)"]) for _ in "ST")
    M = f"users(e,{S})"
    plain = [f"load({M})", f"size({M})", f"psi(2,{M})", f"load(users({f},{T}))", f"weight({i})"]
    plain += [f"sum(x in {M}: 1 + x^3)", f"sum(x in {{1}}: if(uses({i},{f},{T}), 2, 1))"]
    plain += [f"2^size({M})", f"sum(n in 1..size({M}): 1/n)", f"psi(size({M}), users({f},{T}))"]
    x, y = random.choices(plain, k=2)
    own = [f"latency(e,{x})", f"a(e,{random.randint(0, 3)})", f"sum(k in 1..d: a(e,k)*psi(k,{M}))"]
    own += [f"sum(n in 1..size({M}): latency(e,n))", f"sum(w in {M}: w*latency(e, w + {x}))"]
    own += [f"sum(i in players if uses(i,e,{S}): weight(i)*latency(e, load(users(e,{T}))))"]
    own += [f"latency(e, latency({f},1))", f"latency(e, 1/(1 + {x}))", f"a(e,1)*total({S})"]
    sums = [f"cost({i},{S})", f"total({S})", f"phi({S})", f"hphi({S})"]
    sums += [f"sum(r in strategy({i},{T}): latency(r, load({M}) + load(users(r,{S}))))"]
    return f"({y})*({random.choice({'plain': plain, 'own': own, 'sums': sums}[kind])})"


def goals_at(goal, game, names):
    """The goals that `resource` leaves about this game, each with values for its new names."""
    calls, original = [], resources.resource_cases

    def recorded(*args):
        calls.append(original(*args))
        return calls[-1]

    with patch.object(resources, "resource_cases", recorded):
        goals = iter(resources.resource(goal, "$e"))
    for call in calls:
        _, groups, cases = call
        for case, local in zip(cases, goals, strict=False):
            for e in [names["$e"]] if call is calls[-1] else [0, 1]:
                seats = ((u, S) for group in groups for u, S in group if e in names[S][names[u]])
                orders = [1, 2] if case.k.atoms else [int(case.k.constant)]
                for k in orders if case.seats == tuple(seats) else ():
                    if k < len(game.latencies[e]) and game.latencies[e][k]:
                        yield local, names | {"j": k} | others_at(case, e, game, names)


def others_at(case, e, game, names):
    profiles, named = case.others[-1][1], {names[u] for u in case.players}
    return {
        M: [
            player.weight
            for i, player in enumerate(game.players)
            if i not in named
            and present
            and present == (*(S for S in profiles if e in names[S][i]),)
        ]
        for M, present in case.others
    }


def check_resource(random, over, unit, degree):
    """A goal that is just false in a game must leave one that is false there too."""
    game, names = random_point(random, over, unit)
    words, sides = Case({}, game).words, []
    for kind in random.choice([("plain", "plain"), ("own", "own"), ("own", "sums")]):
        node = parse(random_term(random, kind), SORTS, "text", "n")
        ((_, side),) = values(node, degree)
        assert value(side, names, words) == Case(dict(names), game).value(node)
        sides.append(side)
    x, y = (value(side, names, words) for side in sides)
    p = (sides[0] * Quotient.of(y) - sides[1] * Quotient.of(x)).above
    for signed in (p, -p):
        left = list(goals_at(Goal(start(over, degree, unit), signed, True), game, names))
        assert all(is_met(goal.context, here, words) for goal, here in left)
        assert not all(holds([Fact(goal.poly, goal.strict)], here, words) for goal, here in left)


@pytest.mark.parametrize(
    ("over", "unit", "degree"), [("move", False, 2), ("pair", True, 2), ("move", True, Atom("d"))]
)
def test_a_false_goal_about_a_resource_leaves_a_false_goal(over, unit, degree):
    random, checked = Random(f"{over} {unit}"), 0
    for _ in range(30):
        with suppress(Rejected):
            check_resource(random, over, unit, degree)
            checked += 1
        if checked == 4:
            break
    assert checked == 4


def lemma(over, variables, given, statement):
    text = {"over": over, "variables": variables, "given": given, "statement": statement}
    return Theorem(read_claim(text, "claim", SCOPES))


REALS, NATURALS = ["x, y in reals"], ["x, y in naturals"]
PLAYER, RESOURCE = ["x in players", "y in reals"], ["x in resources", "y in reals"]
LEMMAS = {
    "above": lemma("numbers", REALS, "x > y", "x > y"),
    "between": lemma("numbers", REALS, "1 <= x <= y", "y >= x"),
    "below": lemma("numbers", REALS, "y > 0 and x <= 1/y", "x*y <= 1"),
    "inverse": lemma("numbers", REALS, "y != 0", "x/y*y == x"),
    "whole": lemma("numbers", NATURALS, "", "(x - y)^2 >= x - y"),
    "light": lemma("game", PLAYER, "weight(x) <= y and W <= 1", "weight(x) == 1"),
    "other": lemma("profile", PLAYER, "x != u and y >= W", "weight(x) + weight(u) <= N*y"),
    "used": lemma("profile", RESOURCE, "uses(u,x,S) and y <= 1", "y <= size(users(x,S))"),
    "counted": lemma(
        "profile",
        RESOURCE,
        "y >= 0 and W <= 1",
        "sum(n in 1..load(users(x,S)): y) == y*size(users(x,S))",
    ),
}
NUMBERS = ["N", "W", "W - 2", "N - 3", "1/2", "-1", "0", "2", "1/(W - 1)", "size(users(e,S))"]
NUMBERS += ["sum(n in 1..N: n)", "weight(u)", "1/0", "factorial(N - 3)"]
DOMAINS = {
    "reals": ["1..N", "0..N", "1..2", "-1..2", "3..1", "N..2", "users(e,S)", "{W, 1/2}", "{}"],
    "players": ["players"],
    "resources": ["resources", "strategy(u,S)", "strategy(v,S)", "strategy(u,T)"],
}
DOMAINS["reals"] += ["1..size(users(e,S))", "1..sum(n in 1..N: n)", "users(f,T) + {2}"]
DOMAINS["naturals"] = DOMAINS["reals"]


def check_citation(random, degree):
    """Whatever a citation of a true lemma adds must hold."""
    name = random.choice(sorted(LEMMAS))
    domain = dict(LEMMAS[name].claim.variables)["x"]
    citation = {"cite": name, "where": {"y": random.choice(NUMBERS)}}
    if random.random() < 0.7:
        citation["sum"] = {"x": random.choice(DOMAINS[domain])}
    else:
        terms = {"players": "uv", "resources": "ef"}.get(domain, NUMBERS)
        citation["where"]["x"], citation["defined"] = random.choice(terms), True
    context = cite(start("pair", degree, theorems=LEMMAS), citation)
    for unit in (False, True):
        game, names = random_point(random, "pair", unit)
        assert is_met(context, names, Case({}, game).words), citation


@pytest.mark.parametrize("degree", [2, Atom("d")])
def test_a_true_lemma_that_is_added_up_or_defined_gives_true_facts(degree):
    random, checked = Random(str(degree)), 0
    for _ in range(60):
        with suppress(Rejected):
            check_citation(random, degree)
            checked += 1
    assert checked >= 30
