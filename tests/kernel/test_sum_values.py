"""Translations and shares of random nested sums, against the kernel's literal evaluator."""

from contextlib import suppress
from fractions import Fraction
from math import factorial, prod
from random import Random

import pytest

from tests.random_sums import random_sum
from wcgverify.kernel.costs import psi
from wcgverify.kernel.document import Rejected
from wcgverify.kernel.game import read_game
from wcgverify.kernel.proof.failures import failures
from wcgverify.kernel.proof.formulas import Fact, Quotient
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ONE, Atom, Poly
from wcgverify.kernel.proof.ranges import End, Range
from wcgverify.kernel.proof.recurrences import Multiset
from wcgverify.kernel.proof.resources import resource_cases
from wcgverify.kernel.proof.shares import coefficient_in
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.semantics import Case
from wcgverify.kernel.syntax import parse, read_claim

SORTS = {"S": "s", "T": "s", "u": "p", "v": "p"}
BINDERS = {"sum": sum, "min": min, "max": max}
WORDS = {
    "power": lambda x, n: x ** int(n),
    "monomials": lambda j, M: psi(j, M) / factorial(j),
}


def value(x, names, words):
    """What a part of a translation stands for."""
    if isinstance(x, str) and x in names:
        return names[x]
    if isinstance(x, Quotient):
        assert all(value(factor, names, words) > 0 for factor in x.factors)
        return value(x.above, names, words) / value(x.below, names, words)
    if isinstance(x, Poly):
        atoms = {y: value(y, names, words) for y in x.atoms}
        assert all(number >= 0 for number in atoms.values())
        return sum((c * prod(atoms[y] for y in m) for m, c in x.terms.items()), Fraction(0))
    if isinstance(x, Multiset):
        named = [w for M in x.names for w in value(M, names, words)]
        return named + [value(w, names, words) for w in x.elements]
    if not isinstance(x, Atom):
        return words[x]() if isinstance(x, str) else x
    if x.word in BINDERS:
        variable, domain, term = x.args
        domain = value(domain, names, words)
        return BINDERS[x.word](value(term, names | {variable: y}, words) for y in domain)
    return (WORDS.get(x.word) or words[x.word])(*(value(y, names, words) for y in x.args))


def holds(formula, names, words):
    def is_true(item):
        if not isinstance(item, Fact):
            return any(holds(option, names, words) for option in item.options)
        number = value(item.poly, names, words)
        return number > 0 if item.strict else number >= 0

    return all(map(is_true, formula))


def random_case(random, over, unit, count):
    """A game with a free link, and values for S, T, u and v."""
    latencies = {
        e: [random.randint(0, 3), random.randint(1, 3), random.randint(0, 2)] for e in "ab"
    }
    strategies = [["a"], ["b", "free"], ["a", "b"]]
    players = [
        {"weight": random.choice([1] if unit else [1, "3/2", 2, 3]), "strategies": both}
        for both in (random.sample(strategies, 2) for _ in range(count))
    ]
    game = read_game({"resources": latencies | {"free": [0]}, "players": players, "degree": 2})
    S, T = (tuple(random.choice(p.strategies) for p in game.players) for _ in "ST")
    return game, {"S": S, "T": (T[0], *S[1:]) if over == "move" else T, "u": 0, "v": 1}


def linear_sum(random):
    """Each term has one factor that is linear in the latencies."""

    def profile(players):
        S, T = random.sample("ST", 2)
        inner = f"switch({T},{random.choice(players)},{S})"
        return random.choice([S, S, inner, f"switch({inner},{random.choice(players)},{T})"])

    who = random.choice(["uv", "u", "i", "iiu"])
    i, S, T = random.choice(who), profile(who), profile(who)
    M = f"users(e,{T})"
    on_resource = [
        f"latency(e, load({M}) + weight({i}))/(size({M}) + N)",
        f"a(e,{random.randint(0, 3)})*psi(2, {M} + {{weight({i})}})",
        f"sum(k in {random.randint(0, 1)}..d: a(e,k)*psi(k, {M})/(k+1))",
        f"sum(k in 0..d+1: a(e,k)*sum(x in {M}: x^k))",
        f"sum(n in 1..size({M})+1: latency(e,n))",
        f"sum(x in {M}: x*latency(e, x + weight({i})))",
        f"a(e,1)*sum(x in {M}: sum(y in users(e,{S}): x^2/(y + weight({i}))))",
        f"a(e,2)*sum(n in 2..size({M})+1: n^3)",
    ]
    terms = [f"sum(e in strategy({i},{S}): {term})" for term in on_resource]
    terms += [f"cost({i},{S})", f"hcost({i},{S})/weight({i})", f"copy_cost(u,{S},{i},{T})"]
    terms += [f"coefficient_sum({i},{S},1)"]
    if "i" in who:
        return f"sum(i in players: {random.choice(terms)})"
    terms += [f"sum(e in resources: {term})" for term in on_resource]
    return random.choice([*terms, f"phi({S})", f"hphi({S})", f"total({S})", f"htotal({S})"])


def translation(text, degree, game, names):
    """The value of the case whose guard holds, which must be that of the text."""
    node, words = parse(text, SORTS, "text", "n"), Case({}, game).words
    found = [x for guard, x in values(node, degree) if holds(guard, names, words)]
    assert {value(x, names, words) for x in found} == {Case(dict(names), game).value(node)}, text
    return found[0]


def total_of_shares(x, goal, unit, game, names):
    words, total = Case({}, game).words, 0
    _, groups, cases = resource_cases(goal._replace(poly=Poly.of(x)), unit)
    for e, latency in enumerate(game.latencies):
        seats = tuple((u, S) for group in groups for u, S in group if e in names[S][names[u]])
        for k, a in enumerate(latency):
            order = Poly.of(k if isinstance(goal.context.degree, int) or not k else Atom("j"))
            (resource,) = (case for case in cases if (case.k, case.seats) == (order, seats))
            profiles, local = resource.others[-1][1], {"j": k}
            others = set(range(len(game.players))) - {names[u] for u in resource.players}
            for M, present in resource.others:
                users = (
                    i for i in others if present == (*(S for S in profiles if e in names[S][i]),)
                )
                local[M] = [game.players[i].weight for i in users]
            total += a * value(resource.share(x), names | local, words)
    return total


@pytest.mark.parametrize("degree", [2, Atom("d")])
def test_a_translation_has_the_value_of_its_text(degree):
    random, checked = Random(1), 0
    for _ in range(120):
        text = random_sum(random, depth=random.randint(1, 2))
        with suppress(Rejected):
            translation(text, degree, *random_case(random, "pair", False, 2))
            checked += 1
    assert checked >= 10


@pytest.mark.parametrize("degree", [2, Atom("d")])
@pytest.mark.parametrize("unit", [False, True])
@pytest.mark.parametrize("over", ["move", "pair"])
def test_shares_add_up_to_their_sum(over, unit, degree):
    random, checked = Random(f"{over} {unit} {degree}"), 0
    context = failures(read_claim({"over": over, "statement": "u == v"}, "claim"), degree, {})[1]
    if unit:
        context = context.with_range(Atom("W"), Range(End(ONE), End(ONE)))
    for _ in range(12):
        text, (game, names) = linear_sum(random), random_case(random, over, unit, 5)
        p = translation(text, degree, game, names).above
        for x in sorted(filter(coefficient_in, p.atoms)):
            with suppress(Rejected):
                total = total_of_shares(x, Goal(context, p, False), unit, game, names)
                assert total == value(x, names, Case({}, game).words), text
                checked += 1
    assert checked >= 5


@pytest.mark.parametrize(
    "text",
    [
        "sum(n in N..N: n) + sum(n in N..N: 2^n) + sum(n in N+1..N: 2^n) + sum(n in N+3..N: n)",
        "sum(n in N+2..E: n) + sum(n in N+2..E+1: 2^n) + sum(n in 0..E-N-2: 1)",
        "sum(n in 1..N: sum(m in 1..E: (m + 2*n)^N))",
        "sum(n in 1..N: 1/n) + sum(n in 2..N+1: n^4) + sum(n in 0..N: 0^n)",
        "sum(n in 0..N: sum(m in n..N: m*2^n)) + sum(n in 1..N: sum(m in 0..n: 2^m/n))",
        "sum(x in {sum(i in players: weight(i))}: sum(j in players: 1/(x + weight(j))))",
        "sum(x in {sum(n in 0..N: 2^n)}: sum(n in 1..E: (x + n)^n))",
        "sum(i in players: sum(j in players: cost(j, switch(switch(S,i,T),j,S))/weight(i)))",
        "sum(e in resources: a(e,5) + sum(f in strategy(u,S): latency(f, a(e,1))))",
        "sum(e in resources: 1) + sum(e in strategy(u,S): 1) + sum(R in profiles: 1)",
    ],
)
def test_ranges_that_may_be_empty_and_variables_that_may_clash(text):
    translation(text, 2, *random_case(Random(2), "pair", False, 3))
