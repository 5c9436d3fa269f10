"""Put numbers for a variable degree, and evaluate by the literal definitions."""

import random
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, product
from math import factorial, prod

import pytest

from wcgverify.formats.catalogue_file import load_standard
from wcgverify.kernel import reals
from wcgverify.kernel.document import Rejected, Undefined
from wcgverify.kernel.game import read_game
from wcgverify.kernel.proof.axioms import REALS, SCOPES, WHOLES
from wcgverify.kernel.proof.formulas import Fact, Quotient
from wcgverify.kernel.proof.goals import atoms_in
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.ranges import End, Range, range_of
from wcgverify.kernel.proof.shares import MAXIMA, SUMS, Resource
from wcgverify.kernel.proof.texts import substitute
from wcgverify.kernel.proof.translation import outcome, values
from wcgverify.kernel.semantics import Case
from wcgverify.kernel.syntax import _OF_GAMES, Node, parse, read_claim, sorts_of

DEGREES = frozenset({(Atom("j"), Range(End(Poly.of(1))))})
NUMBERS = [Fraction(x) for x in ("0", "1/3", "1", "1", "3/2", "2", "5")]
SORTS = sorts_of(("k", *SCOPES["numbers"]))


@cache
def literal_psi(n, M):
    """n! times the sum of all monomials of degree n in the elements."""
    if n < 0 or n != int(n):
        raise Undefined("no such order")
    monomials = combinations_with_replacement(M, int(n))
    return Fraction(factorial(int(n)) * sum(map(prod, monomials)))


def literal_case(point):
    case = Case(point, None)
    case.words = case.words | {"psi": lambda n, M: literal_psi(n, tuple(M)), "load": sum}
    return case


def random_point(rng):
    point = {x: rng.choice(NUMBERS) for x in REALS} | {"k": Fraction(rng.randint(1, 4))}
    point |= {n: Fraction(rng.randint(0, 3)) for n in WHOLES}
    return point | {M: rng.choices(NUMBERS, k=rng.randint(0, 2)) for M in ("M", "M2")}


def at(x, point):
    """What a polynomial, a quotient or an atom stands for. An atom with no meaning stands for 1."""
    if isinstance(x, Quotient):
        return at(x.above, point) / at(x.below, point)
    if isinstance(x, Poly):
        return Fraction(sum(c * prod(at(y, point) for y in m) for m, c in x.terms.items()))
    try:
        return Fraction(_meaning(x, point))
    except (Undefined, ZeroDivisionError):
        return Fraction(1)


def _meaning(x, point):
    if x in point:
        return point[x]
    if x.word in ("load", "size", "monomials"):
        M, j = tuple(point[x.args[-1]]), x.args[0] if x.word == "monomials" else 1
        return len(M) if x.word == "size" else literal_psi(j, M) / factorial(j)
    if x.word == "psi":
        n, (names, elements) = x.args
        M = (*(y for name in names for y in point[name]), *(at(y, point) for y in elements))
        return literal_psi(at(n, point), M) if all(y >= 0 for y in M) else 1
    *_, n = args = [at(y, point) for y in x.args]
    if x.word == "factorial":
        return factorial(int(n)) if n >= 0 else 1
    if x.word == "power":
        return args[0] ** n if min(args) >= 0 else 1
    return max({"power+": 1, "power-": -1}[x.word] * args[0] ** n, 0)


def holds(formula, point):
    return all(
        (at(item.poly, point) > 0 if item.strict else at(item.poly, point) >= 0)
        if isinstance(item, Fact)
        else any(holds(option, point) for option in item.options)
        for item in formula
    )


ORDERS = ["n", "n+1", "n+2", "n-1", "k", "k-1", "k+1", "k-2", "-n", "1-k", "2-n", "n-m", "n-m+1"]
ORDERS += ["2*n", "n*m+1", "size(M)", "size(M)+1", "0", "2"]
MULTISETS = ["M", "{}", "{x}", "{x,x}", "M+{x}", "M+{y,1}", "M+M2", "M+M+{x}", "{x-1}", "M+{1/y}"]


def random_term(rng, depth):
    if depth == 0:
        return rng.choice(["x", "y", "0", "1", "2", "-1", "x-1", "1/y", "n", "load(M)"])
    a, b, n = random_term(rng, depth - 1), random_term(rng, depth - 1), rng.choice(ORDERS)
    powers = [f"({a})^({n})"] * 3
    others = [f"factorial({n})", f"psi({n},{rng.choice(MULTISETS)})"]
    return rng.choice([*powers, *others, *([f"({a}){rng.choice('+-*/')}({b})"] * (depth - 1))])


def literally(evaluate, node):
    try:
        return evaluate(node)
    except Undefined:
        return None


@pytest.mark.parametrize("seed", range(4))
def test_a_term_has_the_value_of_some_case_whose_guard_holds(seed):
    rng = random.Random(seed)
    for text in (random_term(rng, 1 + i % 2) for i in range(80)):
        node = parse(text, SORTS, "term", "n")
        cases = values(node, Atom("k"))
        for point in (random_point(rng) for _ in range(8)):
            found = [x and at(x, point) for guard, x in cases if holds(guard, point)]
            assert literally(literal_case(point).value, node) in found, (text, point)


def test_the_formula_of_a_comparison_holds_whenever_it_has_that_outcome():
    rng, seen = random.Random(0), set()
    for _ in range(100):
        sign = rng.choice(["<", "<=", "==", "!="])
        node = parse(f"{random_term(rng, 1)} {sign} {random_term(rng, 1)}", SORTS, "claim")
        for point in (random_point(rng) for _ in range(5)):
            seen.add(truth := literally(literal_case(point).holds, node))
            assert holds(outcome(node, truth, Atom("k")), point), (node, point)
    assert seen == {True, False, None}


def test_each_new_atom_lies_in_its_range():
    rng, words = random.Random(0), set()
    for _ in range(150):
        node = parse(f"{random_term(rng, 2)} > 0", SORTS, "claim")
        for atom in sorted(set(atoms_in(outcome(node, True, Atom("k"))))):
            low, high = range_of(atom, frozenset())
            words.add(atom.word)
            for value in (at(atom, random_point(rng)) for _ in range(4)):
                assert value > low.above.constant if low.open else value >= low.above.constant, atom
            assert not high.below.terms
    assert words >= {"power", "power+", "power-", "factorial", "psi"}


@pytest.mark.parametrize("order", ["k", "n", "k-2", "n+1"])
def test_a_root_of_a_variable_order_is_undefined_or_meets_its_equation(order):
    node = parse(f"root(x-1,{order})", SORTS, "term", "n")
    cases = values(node, Atom("k"))
    [atom] = {atom for _, x in cases if x for atom in x.above.atoms}
    for k, n, root in product(range(1, 5), range(3), (-1, 0, Fraction(1, 2), 3)):
        point = {"k": Fraction(k), "n": Fraction(n), atom: max(root, 0)}
        exponent = literal_case(point).value(node.args[1])
        point["x"] = Fraction(root) ** max(exponent, 1) + 1 if root >= 0 else Fraction(0)
        found = [x and at(x, point) for guard, x in cases if holds(guard, point)]
        assert found == [literally(literal_case(point).value, node)]


@pytest.mark.parametrize("text", ["x^y", "x^(n/2)", "factorial(x)", "psi(n/m,M)", "2^(2^n)"])
def test_an_order_that_may_not_be_whole_is_not_translated(text):
    with pytest.raises(Rejected, match="no rule covers"):
        values(parse(text, SORTS, "term", "n"), Atom("k"))


@pytest.mark.parametrize("j", range(1, 5))
@pytest.mark.parametrize("others", [[], [2], [1, Fraction(7, 2)]], ids=len)
def test_the_share_at_j_is_what_that_coefficient_adds_to_the_word(j, others):
    """A word is linear in the coefficient of x^j, and the share is its slope."""
    weights = [Fraction(3, 2), Fraction(4), *others]
    players = [{"weight": w, "strategies": [["e"], ["f"]]} for w in weights]

    def case_with(coefficient):
        resources = {"e": [9] + [0] * (j - 1) + [coefficient], "f": [1]}
        return Case({}, read_game({"resources": resources, "players": players}))

    once, twice = case_with(1), case_with(2)
    point = {"j": j, "X": others, "weight(u)": weights[0], "weight(v)": weights[1]}
    for before, after, other in product((0, 1), repeat=3):
        S, T = (((u,), (other,), *[(0,)] * len(others)) for u in (before, after))
        names = {"u": 0, "v": 1, "S": S, "T": T, 1: Fraction(1), 3: Fraction(3)}
        on = tuple((p, P) for p in "uv" for P in "ST" if names[P][names[p]] == (0,))
        for name in sorted(SUMS | MAXIMA):
            choices = {"p": iter("vu"), "s": iter("ST"), "n": iter([3 if name in MAXIMA else 1])}
            args = [next(choices[sort]) for sort in _OF_GAMES[name]]
            written = [{1: Poly.of(1), 3: Quotient.of(3)}.get(x, x) for x in args]
            resource = Resource(Poly.of(Atom("j")), (("X", ("S", "T")),), ("u", "v"), on, DEGREES)
            found = at(resource.share(Atom(name, *written)), point)
            low, high = (case.words[name](*map(names.get, args)) for case in (once, twice))
            assert found == high - low, name


def counterexample(claim):
    """The first point at which a lemma fails, and at how many its hypotheses were met."""
    rng, met = random.Random(0), 0
    for _ in range(1500):
        case = literal_case(point := random_point(rng))
        try:
            if case.holds(claim.given):
                met += 1
                if not case.holds(claim.statement):
                    return point, met
        except reals.TooClose:
            continue
        if met == 60:
            break
    return None, met


STANDARD = load_standard().entries
LEMMAS = [name for name, entry in STANDARD.items() if entry.claim.over == "numbers"]


@pytest.mark.parametrize("name", LEMMAS)
def test_a_lemma_over_numbers_holds_literally(name):
    claim = STANDARD[name].claim.in_kernel
    letters = {f"${x}": Node(x, SORTS[x]) for x, _ in claim.variables}
    given, statement = (substitute(text, letters) for text in claim[1:3])
    point, met = counterexample(claim._replace(given=given, statement=statement))
    assert point is None and met >= 5


@pytest.mark.parametrize("statement", ["psi(n,M) <= load(M)^n", "x^n <= x^(n+1)", "0^n == 0"])
def test_a_false_lemma_would_be_noticed(statement):
    claim = read_claim({"over": "numbers", "statement": statement}, "claim", SCOPES)
    assert counterexample(claim)[0]


def test_lemma_1d_is_true_of_the_sum_of_monomials():
    for n, size, b in product(range(1, 6), range(4), NUMBERS):
        M = tuple(NUMBERS[-1 - i] for i in range(size))
        assert literal_psi(n, (*M, b)) == literal_psi(n, M) + n * b * literal_psi(n - 1, (*M, b))
