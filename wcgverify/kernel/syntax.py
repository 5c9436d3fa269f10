"""The grammar and the sorts of the claim language."""

import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from wcgverify.kernel.document import Malformed, read_number, read_object, read_text, show

MAX_LENGTH = 10_000
MAX_NESTING = 100

_STEP, _RUN = ("eps", "S", "T", "u", "v"), ("eps", "S", "T", "u", "v", "steps")
SCOPES = {
    "multiset": ("M", "M2", "k", "b"),
    "game": ("eps",),
    "profile": ("eps", "S", "u", "v"),
    **{"move": _STEP, "step1": _STEP, "step2": _STEP, "run1": _RUN, "run2": _RUN},
}

# Sorts: n number, t truth, p player, s profile, m multiset.
_SORT_OF = {"M": "m", "M2": "m", "S": "s", "T": "s", "u": "p", "v": "p", "symmetric": "t"}
_COMMON = {"factorial": "n", "log": "n", "root": "nn", "min": "nn+", "max": "nn+", "psi": "nm"}
_COMMON |= dict.fromkeys(("load", "size", "least", "greatest"), "m")
HATTED = {"c_max": "", "phi_min": "", "copy_cost": "psps"}
HATTED |= dict.fromkeys(("total", "phi", "max_cost", "factor", "max_latency"), "s")
HATTED |= dict.fromkeys(("cost", "best_cost", "worst_cost", "least_latency", "worst_latency"), "ps")
_OF_GAMES = HATTED | {f"h{word}": sorts for word, sorts in HATTED.items()}
_OF_GAMES |= {"peak_latency": "n", "weight": "p", "max_coefficient_sum": "p"}
_OF_GAMES |= {"coefficient_sum": "psn"}
_OF_GAMES |= dict.fromkeys(("N", "E", "d", "W", "a_min", "a_max", "A", "rho", "mu", "varpi"), "")
_OF_GAMES |= dict.fromkeys(("symmetric", "profiles", "equilibria", "best_factor", "optimum"), "")
_OF_GAMES |= dict.fromkeys(("price_of_anarchy", "price_of_stability", "best_potential_factor"), "")
_OF_GAMES |= dict.fromkeys(("worst_steps1", "worst_steps2"), "")

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|\w+|\*\*|[<>=!]=|\S")
_SPELLINGS = {"=": "==", "≤": "<=", "≥": ">=", "≠": "!=", "**": "^", "−": "-", "·": "*", "×": "*"}
_LEVEL = {"or": 1, "and": 2, "+": 5, "-": 5, "*": 6, "/": 6, "^": 8}
_LEVEL |= dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), 4)
_NOT, _SIGN = 3, 7
_CHAINS = {1: ("or", "t"), 2: ("and", "t"), 4: ("compare", "t"), 5: ("sum", "n")}
_CHAINS |= {6: ("product", "n"), 8: ("^", "n")}


class Node(NamedTuple):
    """A word with its arguments, a number, or operands with the signs between them."""

    op: str
    sort: str
    args: tuple["Node", ...] = ()
    signs: tuple[str, ...] = ()
    number: Fraction | int = 0

    def walk(self) -> Iterator["Node"]:
        yield self
        for arg in self.args:
            yield from arg.walk()


TRUE = Node("and", "t")


class Claim(NamedTuple):
    over: str
    given: Node
    statement: Node


def read_claim(value: object, place: str, scopes: Mapping[str, Iterable[str]] = SCOPES) -> Claim:
    keys = read_object(value, place, ("over", "statement"), ("given", "id"))
    text = {key: read_text(entry, f"{place}.{key}") for key, entry in keys.items()}
    over, given = text["over"], text.get("given", "")
    if over not in scopes:
        raise Malformed(f"{place}.over", f"unknown scope {show(over)}")
    variables = sorts_of(scopes[over])
    hypotheses = parse(given, variables, f"{place}.given") if given.strip() else TRUE
    return Claim(over, hypotheses, parse(text["statement"], variables, f"{place}.statement"))


def sorts_of(variables: Iterable[str]) -> dict[str, str]:
    return {name: _SORT_OF.get(name, "n") for name in variables}


def parse(text: str, variables: dict[str, str], place: str, sort: str = "t") -> Node:
    if len(text) > MAX_LENGTH:
        raise Malformed(place, f"the text is longer than {MAX_LENGTH:,} characters")
    parser = _Parser(text, variables, place)
    node = parser.expression(1, 0)
    parser.expect("")
    if node.sort != sort:
        raise Malformed(place, "the text is of the wrong sort, such as a number for a truth")
    return node


class _Parser:
    def __init__(self, text: str, variables: dict[str, str], place: str) -> None:
        found = [(_SPELLINGS.get(m[0], m[0]), m.start()) for m in _TOKEN.finditer(text)]
        self.tokens, self.place = [("", len(text)), *reversed(found)], place
        self.words = (
            _COMMON | dict.fromkeys(variables, "") | ({} if "M" in variables else _OF_GAMES)
        )
        self.sorts = _SORT_OF | variables

    @property
    def next(self) -> str:
        return self.tokens[-1][0]

    def check(self, condition: object, cause: str) -> None:
        if not condition:
            raise Malformed(f"{self.place}, column {self.tokens[-1][1] + 1}", cause)

    def take(self) -> str:
        return self.tokens.pop()[0] if self.next else ""

    def expect(self, token: str) -> None:
        self.check(self.next == token, f"expected {show(token) if token else 'the end'}")
        self.take()

    def expression(self, lowest: int, depth: int) -> Node:
        """Everything that binds at least as tightly as the level `lowest`."""
        self.check(depth <= MAX_NESTING, f"more than {MAX_NESTING} levels of nesting")
        node = self.operand(depth + 1)
        while (level := _LEVEL.get(self.next, 0)) >= lowest:
            args, signs = [node], []
            while _LEVEL.get(self.next) == level:
                signs.append(self.take())
                inner = (_SIGN, depth + 1) if signs[-1] == "^" else (level + 1, depth)
                args.append(self.expression(*inner))
            node = self.chain(level, tuple(args), tuple(signs))
        return node

    def chain(self, level: int, args: tuple[Node, ...], signs: tuple[str, ...]) -> Node:
        (op, sort), sorts = _CHAINS[level], {arg.sort for arg in args}
        if sorts == {"m"} and set(signs) == {"+"}:
            return Node("union", "m", args)
        players = sorts == {"p"} and set(signs) <= {"==", "!="}
        fits = players or sorts == {"t" if op in ("and", "or") else "n"}
        self.check(fits, f"an operand of {show(signs[0])} is of the wrong sort")
        return Node(op, sort, args, signs)

    def operand(self, depth: int) -> Node:
        token = self.next
        known = token in self.words or token in ("not", "-", "+", "(", "{")
        self.check(known or re.match(r"\.?[0-9]", token), f"unexpected {show(token)}")
        self.take()
        if not known:
            return Node("number", "n", number=read_number(token, self.place))
        if token in ("not", "-", "+"):
            level, sort = (_NOT, "t") if token == "not" else (_SIGN, "n")
            inner = self.expression(level, depth)
            self.check(inner.sort == sort, f"the operand of {show(token)} is of the wrong sort")
            return inner if token == "+" else Node(token, sort, (inner,))
        if token == "(":
            inner = self.expression(1, depth)
            self.expect(")")
            return inner
        if token == "{":
            return Node("{}", "m", self.arguments("n*", "}", depth))
        if not self.words[token]:
            return Node(token, self.sorts.get(token, "n"))
        self.expect("(")
        return Node(token, "n", self.arguments(self.words[token], ")", depth))

    def arguments(self, sorts: str, closing: str, depth: int) -> tuple[Node, ...]:
        args = [] if self.next == closing else [self.expression(1, depth)]
        while self.next == ",":
            self.take()
            args.append(self.expression(1, depth))
        fits = re.fullmatch(sorts, "".join(arg.sort for arg in args))
        self.check(fits, "the arguments are of the wrong number or sort")
        self.expect(closing)
        return tuple(args)
