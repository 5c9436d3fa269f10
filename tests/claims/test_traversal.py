"""The shared walk, seen through an arithmetic that writes down what it is asked."""

import pytest

from wcgverify.claims.claim import Claim
from wcgverify.claims.traversal import Arithmetic, Declined, links, operands, operation


class Written(Arithmetic[dict]):
    def number(self, value):
        return str(value)

    def variable(self, node, place):
        return place[node.name]

    def applied(self, node, args, place):
        return operation(node) + (f"({','.join(args)})" if args else "")

    def places(self, binder, domain, args, place):
        elements = [f"{domain}[{','.join(args)}]{n}" for n in (1, 2)]
        return [place | {binder.args[0].name: element} for element in elements]

    def gathered(self, binder, terms, place):
        return f"{binder.name}({' '.join(value for _, value in terms)})"

    def compared(self, link, place):
        left, right = (self.value(side, place) for side in link.sides)
        return left + link.relation + right

    def fact(self, value, *, wanted):
        return value if wanted else f"!{value}"

    def joined(self, parts, *, needs_all):
        return f"{'all' if needs_all else 'any'}({' '.join(parts)})"

    def quantified(self, binder, parts, *, needs_all):
        return self.joined([truth for _, truth in parts], needs_all=needs_all)


def tree(statement, over="game"):
    return Claim(statement, over=over).statement_tree


@pytest.mark.parametrize(
    ("statement", "met", "denied"),
    [
        ("1 <= d < N", "all(1<=d d<N)", "any(1>d d>=N)"),
        ("not d == 1", "d!=1", "d==1"),
        ("symmetric and d > 1", "all(symmetric d>1)", "any(!symmetric d<=1)"),
        ("symmetric implies d > 1", "any(!symmetric d>1)", "all(symmetric d<=1)"),
        (
            "not any(j in 1..d: j > N)",
            "all(..[1,d]1<=N ..[1,d]2<=N)",
            "any(..[1,d]1>N ..[1,d]2>N)",
        ),
    ],
)
def test_a_denial_reaches_the_comparisons(statement, met, denied):
    assert Written().truth(tree(statement), {}) == met
    assert Written().truth(tree(statement), {}, wanted=False) == denied


def test_a_body_is_read_once_in_each_place():
    total = tree("sum(x in M + {b}: -x) <= 0", "multiset").args[0]
    element = "multiset[union(M,set(b))]"
    assert Written().value(total, {}) == f"sum(neg({element}1) neg({element}2))"


def test_what_an_arithmetic_lacks_is_declined():
    class Leaves(Arithmetic[None]):
        def number(self, value):
            return 1

        def applied(self, node, args, place):
            return sum(args) or 1

    chain = tree("2*W + d <= sum(i in players: 1)")
    assert Leaves().value(chain.args[0], None) == 3
    with pytest.raises(Declined):
        Leaves().value(chain.args[1], None)
    with pytest.raises(Declined):
        Leaves().truth(tree("d > 0"), None)


@pytest.mark.parametrize(
    ("statement", "ways"),
    [("d <= N", ["N<d"]), ("d < N", ["N<=d"]), ("d == N", ["d<N", "N<d"]), ("d != N", ["d==N"])],
)
def test_the_ways_to_deny_a_comparison(statement, ways):
    (link,) = links(tree(statement), wanted=False)
    assert [left.name + sign + right.name for left, sign, right in link.ways] == ways


def test_the_operands_of_a_conjunction():
    parts = operands(tree("symmetric and (d > 1 or N > 1) and W > 1"), "and")
    assert [part.op for part in parts] == ["word", "or", "compare"]
