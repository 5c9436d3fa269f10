"""What is printed means what was judged."""

import random
from itertools import islice

import pytest

from tests.report.typesetting.reading import read_definition, read_latex
from wcgverify.claims.case import Reading
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import truth
from wcgverify.claims.reals import Undefined
from wcgverify.report.typesetting import typeset
from wcgverify.search.engines.sampling import sample_cases

# Few names, so that they often hide each other, a variable, or an index of a word's symbol.
NAMES = ("i", "j", "e", "S", "u", "ρ")
DEFINE = [
    "own = cost(u,S)",
    "scaled(j) = sum(i in players: weight(i)*j) + rho",
    "shifted(S) = total(S) - own",
    "above(x) = all(i in players: weight(i) >= x)",
]


class Writer:
    """Random claim text. `scope` has the kind of each variable."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def some(self, scope, kind, otherwise=None):
        names = [name for name in scope if scope[name] == kind]
        return self.random.choice(names) if names else otherwise

    def binder(self, words, body, scope, depth):
        domains = {"players": "player", "resources": "resource", "profiles": "profile"}
        domains[f"0..{self.some(scope, 'index', 'd')}"] = "index"
        domain, name = self.random.choice(list(domains)), self.random.choice(NAMES)
        if (name, domains[domain]) not in (("S", "profile"), ("u", "player")):
            name = name.replace("S", "j").replace("u", "i")
        scope = {**scope, name: domains[domain]}
        if self.random.random() < 0.3:
            domain += f" if {self.condition(scope, depth - 1)}"
        return f"{self.random.choice(words)}({name} in {domain}: {body(scope, depth - 1)})"

    def condition(self, scope, depth):
        """Short, or the claims would grow without end."""
        e, form = self.some(scope, "resource"), self.random.choice(["<", "uses", "over", "or"])
        if form == "uses" and e:
            return f"uses({self.some(scope, 'player')},{e},{self.some(scope, 'profile')})"
        if form == "over" and depth > 0:
            return self.binder(("all", "any"), self.condition, scope, depth)
        if form == "or" and depth > 0:
            return f"not {self.condition(scope, depth - 1)} or {self.condition(scope, 0)}"
        return f"{self.leaf(scope)} < {self.leaf(scope)}"

    def choice(self, branch, scope, depth):
        first, second = branch(scope, depth - 1), branch(scope, depth - 1)
        return f"if({self.condition(scope, 1)}, {first}, {second})"

    def leaf(self, scope):
        u, S = self.some(scope, "player"), self.some(scope, "profile")
        j, e = self.some(scope, "index", "1"), self.some(scope, "resource")
        load = f"load(users({e},{S}))" if e else j
        leaves = [j, "2", "0.5", "N", "rho", "own", f"weight({u})", f"cost({u},{S})"]
        leaves += [f"index({u})"]
        leaves += [f"max_cost({S})", f"coefficient_sum({u},{S},{j})", f"peak_latency({load})"]
        leaves += [
            f"shifted({S})",
            f"scaled({j})",
            f"factorial({j})",
            "2e50",
            "1." + "0" * 30 + "1",
        ]
        return self.random.choice(leaves)

    def number(self, scope, depth):
        forms = ["leaf", "over", "over", "if", "+", "-", "*", "*", "/", "^", "neg"]
        form = self.random.choice(forms)
        if depth <= 0 or form == "leaf":
            return self.leaf(scope)
        if form == "over":
            return self.binder(("sum", "min", "max"), self.number, scope, depth)
        if form == "if":
            return self.choice(self.number, scope, depth)
        left = self.number(scope, depth - 1)
        if form in ("^", "neg"):
            return f"({left})^2" if form == "^" else f"-({left})"
        return f"({left}){form}({self.number(scope, depth - 1)})"

    def truth(self, scope, depth):
        forms = ["<=", "use", "over", "over", "if", "and", "or", "implies", "not"]
        form = self.random.choice(forms)
        if depth <= 0 or form == "<=":
            return f"{self.number(scope, 2)} <= {self.number(scope, 1)}"
        if form == "use":
            return f"above({self.number(scope, 1)})"
        if form == "over":
            return self.binder(("all", "any"), self.truth, scope, depth)
        if form == "if":
            return self.choice(self.truth, scope, depth)
        left = self.truth(scope, depth - 1)
        if form == "not":
            return f"not ({left})"
        return f"({left}) {form} ({self.truth(scope, depth - 1)})"


def skeleton(node):
    """The logic of a claim, with `and` and `or` as lists."""
    if node.op == "over":
        return node.name, skeleton(node.args[2])
    if node.op not in ("and", "or", "not", "if"):
        return node.op
    parts = []
    for part in map(skeleton, node.args):
        parts += part[1:] if part[0] == node.op in ("and", "or") else [part]
    return node.op, *parts


def meaning(claim, cases):
    """Its logic, and the values on the sides of every comparison that is met."""
    found = [skeleton(claim.statement_tree)]
    for case in cases:
        met = []
        try:
            found.append(truth(claim.statement_tree, Reading(case, allow_bounds=False), met))
        except Undefined:
            found.append("undefined")
        found += [(x.left, x.relation, x.right) for x in met]
    return found


@pytest.fixture(scope="module")
def cases():
    sampled = sample_cases(Claim("cost(u,S) > 0", over="profile"))
    small = (x for x in sampled if 1 < x.game.profile_count <= 4 and len(x.game.resources) <= 3)
    return list(islice((x for x in small if len(set(x.game.weights)) > 1), 2))


def printed(claim, medium):
    def whole(pieces):
        return " ".join(getattr(piece, medium) for piece in pieces)

    definitions = [whole(typeset.definition(x.head, x.body)) for x in claim.definitions]
    return whole(typeset.pieces(claim.statement_tree)), definitions


@pytest.mark.parametrize("medium", ["text", "latex"])
def test_random_claims_keep_their_meaning(cases, medium):
    for seed in range(150):
        text = Writer(seed).truth({"S": "profile", "u": "player"}, 3)
        claim = Claim(text, over="profile", define=DEFINE)
        statement, define = printed(claim, medium)
        if medium == "latex":
            statement, define = read_latex(statement), list(map(read_definition, define))
        define = [line.replace(" means ", " = ") for line in define]
        read = Claim(statement, over="profile", define=define)
        assert meaning(read, cases) == meaning(claim, cases), text


def latex(text, over="profile", define=()):
    return printed(Claim(text, over=over, define=define), "latex")[0]


def test_a_quantifier_ends_where_it_was_closed():
    outside = latex("all(x in M: x >= 0) and size(M) >= 1", "multiset")
    assert outside.startswith(r"(\forall x \in M:\; x {}\ge 0) \;\text{and}")
    assert "(" not in latex("all(x in M: x >= 0 and size(M) >= 1)", "multiset")


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("all(j in 0..d: coefficient_sum(u,S,j) > 0)", r"\sum_{{j'} \ge j} a_{e,{j'}}"),
        ("all(e in resources: peak_latency(a(e,0)) > 0)", r"\max_{{e'}} c_{{e'}}(a_{e,0})"),
        ("all(i in players: max_cost(S)*weight(i) > 0)", r"(\max_{{i'}} c_{{i'}}(S)) \cdot w_{i}"),
        ("all(S in profiles: own <= total(S))", r"\mathsf{own} {}\le C({S'})"),
        ("all(j in 1..d: sum(j in 1..j: j) > 0)", r"\sum_{{j'}=1}^{j} {j'}"),
        ("μ <= mu", r"{\mu'} {}\le \mu"),
        ("log(W)^2 >= 0", r"(\log\left(W\right))^{2}"),
    ],
)
def test_no_letter_stands_for_two_things(text, part):
    assert part in latex(text, define=[*DEFINE, "μ = 1"])


def test_a_comparison_out_of_a_definition_keeps_its_variables_apart():
    claim = Claim("all(i in players: above(weight(i)))", over="game", define=DEFINE)
    comparison = claim.statement_tree.args[2].args[2]
    assert typeset.term(comparison).text == "weight(i) >= weight(i_2)"
