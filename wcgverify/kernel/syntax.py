"""The grammar and the sorts of the claim language."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from wcgverify.kernel.definitions import (
    IN_LIBRARY,
    LATER_WORDS,
    LIBRARY,
    MAX_DEFINITIONS,
    NAME,
    Definition,
    is_later_word,
    read_definition,
)
from wcgverify.kernel.document import (
    Malformed,
    read_list,
    read_number,
    read_object,
    read_text,
    show,
)

MAX_LENGTH = 10_000
MAX_NESTING = 100
MAX_EXPANSION = 200_000
MAX_NESTED_SUMS = 10

_STEP, _RUN = ("eps", "S", "T", "u", "v"), ("eps", "S", "T", "u", "v", "steps")
SCOPES: dict[str, tuple[str, ...]] = {
    "numbers": (),
    "multiset": ("M", "M2", "k", "b"),
    "game": ("eps",),
    "profile": ("eps", "S", "u", "v"),
    **{"move": _STEP, "pair": _STEP, "step1": _STEP, "step2": _STEP, "run1": _RUN, "run2": _RUN},
}
GAMELESS = ("numbers", "multiset")

# Sorts: n number, t truth, p player, s profile, m multiset, e resource, d domain.
SORT_IN = {"reals": "n", "naturals": "n", "multisets": "m"}
SORT_IN |= {"players": "p", "profiles": "s", "resources": "e"}
_SORT_OF = {"M": "m", "M2": "m", "S": "s", "T": "s", "u": "p", "v": "p", "symmetric": "t"}
_SORT_OF |= {"singleton": "t", "users": "m", "switch": "s", "uses": "t"}
_SORT_OF |= dict.fromkeys(("players", "resources", "strategy"), "d")
_ELEMENT_OF = {"players": "p", "resources": "e", "strategy": "e", "all_profiles": "s"}
_BINDERS = {"sum": "n", "min": "n", "max": "n", "all": "t", "any": "t"}
_COMMON = {"factorial": "n", "log": "n", "root": "nn", "min": "nn+", "max": "nn+", "psi": "nm"}
_COMMON |= dict.fromkeys(("load", "size", "least", "greatest"), "m")
_COMMON |= {"floor": "n", "ceil": "n", "if": r"t([^d])\1"}
HATTED = {"c_max": "", "phi_min": "", "copy_cost": "psps"}
HATTED |= dict.fromkeys(("total", "phi", "max_cost", "factor", "max_latency"), "s")
HATTED |= dict.fromkeys(("cost", "best_cost", "worst_cost", "least_latency", "worst_latency"), "ps")
_OF_GAMES = HATTED | {f"h{word}": sorts for word, sorts in HATTED.items()}
_OF_GAMES |= {"peak_latency": "n", "weight": "p", "max_coefficient_sum": "p"}
_OF_GAMES |= {"coefficient_sum": "psn", "a": "en", "latency": "en", "users": "es", "switch": "sps"}
_OF_GAMES |= {"singleton": "", "players": "", "resources": "", "strategy": "ps"}
_OF_GAMES |= {"uses": "pes", "index": "p"}
_OF_GAMES |= dict.fromkeys(("N", "E", "d", "W", "a_min", "a_max", "A", "rho", "mu", "varpi"), "")
_OF_GAMES |= dict.fromkeys(("symmetric", "profiles", "equilibria", "best_factor", "optimum"), "")
_OF_GAMES |= dict.fromkeys(("price_of_anarchy", "price_of_stability", "best_potential_factor"), "")
_OF_GAMES |= dict.fromkeys(("worst_steps1", "worst_steps2"), "")
_BUILT_IN = {*_COMMON, *_OF_GAMES, *_BINDERS, "in", "not", "and", "or", "implies"}
_RESERVED = _BUILT_IN - LATER_WORDS

_DEFINED: dict[str, Definition] = {}
for _line in LIBRARY:
    if re.findall(NAME, _line)[0] not in _BUILT_IN:
        _DEFINED = read_definition(_line, IN_LIBRARY, _DEFINED, ())

_NUMBER = r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_DECLARATION = re.compile(rf"\s*({NAME}(?:\s*,\s*{NAME})*)\s+in\s+(\w+)\s*")
_TOKEN = re.compile(rf"{_NUMBER}|\$?\w+|\.\.|\*\*|[<>=!]=|\S")
_SPELLINGS = {"=": "==", "≤": "<=", "≥": ">=", "≠": "!=", "**": "^", "−": "-", "·": "*", "×": "*"}
_LEVEL = {"implies": 1, "or": 2, "and": 3, "+": 6, "-": 6, "*": 7, "/": 7, "^": 9}
_LEVEL |= dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), 5)
_NOT, _SIGN = 4, 8
_CHAINS = {1: ("or", "t"), 2: ("or", "t"), 3: ("and", "t"), 5: ("compare", "t"), 6: ("sum", "n")}
_CHAINS |= {7: ("product", "n"), 9: ("^", "n")}


class Node(NamedTuple):
    """A word with its arguments, a number, or operands with the signs between them.

    The op `over` has a variable, its domain and a body, and one of `_BINDERS` for its sign.
    A `min` or `max` with a filter has that as a fourth argument; no other binder keeps one.
    The op `if` has a condition and two branches, which are of its own sort: any but a domain.
    A declared variable x has the op `$x`, which is no word.
    """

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
    variables: tuple[tuple[str, str], ...] = ()
    """The name and the domain of each that it declares."""


def read_claim(value: object, place: str, scopes: Mapping[str, Iterable[str]] = SCOPES) -> Claim:
    """The trees hold no definitions: each use is replaced by what it stands for."""
    optional = ("given", "id", "define", "variables")
    keys = dict(read_object(value, place, ("over", "statement"), optional))
    declarations = read_list(keys.pop("variables", []), f"{place}.variables")
    lines = read_list(keys.pop("define", []), f"{place}.define")
    text = {key: read_text(entry, f"{place}.{key}") for key, entry in keys.items()}
    over, given = text["over"], text.get("given", "")
    if over not in scopes:
        raise Malformed(f"{place}.over", f"unknown scope {show(over)}")
    if len(lines) > MAX_DEFINITIONS:
        raise Malformed(f"{place}.define", f"more than {MAX_DEFINITIONS} definitions")
    declared = _read_variables(declarations, f"{place}.variables", over)
    # The fixed letters of a proof's lemma over `numbers` never stand beside declared variables.
    variables = sorts_of(SCOPES[over] if declared else scopes[over])
    taken = {*_RESERVED, *variables, *declared}
    names = {name: Node(name, sort) for name, sort in variables.items()}
    names |= {name: Node(f"${name}", SORT_IN[domain]) for name, domain in declared.items()}
    shared, defined = _Shared(names, over not in GAMELESS), _DEFINED
    for i, line in enumerate(lines):
        where = f"{place}.define[{i}]"
        defined = read_definition(read_text(line, where), where, defined, taken)
    shared.taken = [name for name in defined if not is_later_word(name, defined)]
    hypotheses = shared.read(given, f"{place}.given", defined) if given.strip() else TRUE
    statement = shared.read(text["statement"], f"{place}.statement", defined)
    return Claim(over, hypotheses, statement, tuple(declared.items()))


def _read_variables(lines: list[object], place: str, over: str) -> dict[str, str]:
    """The domain of each name. Where there is no game, a letter such as d or N is free."""
    taken = {*_BUILT_IN, *_DEFINED, *SCOPES[over], "eps", "steps"}
    if over in GAMELESS:
        taken -= {word for word in _OF_GAMES if len(word) == 1}
    declared: dict[str, str] = {}
    for line in lines:
        match = _DECLARATION.fullmatch(read_text(line, place))
        if not match or match[2] not in SORT_IN or (over in GAMELESS and match[2] in _OF_GAMES):
            raise Malformed(place, f"expected NAMES in a domain of this scope, got {show(line)}")
        for name in re.findall(NAME, match[1]):
            if name in taken or name in declared:
                raise Malformed(place, f"the name {show(name)} is declared twice, or hides a word")
            declared[name] = match[2]
    return declared


def used_definitions(texts: Iterable[str], lines: Sequence[str]) -> list[str]:
    """Those that the texts use, directly or not. The parser reads the body of no other."""
    words, used = set(_TOKEN.findall(" ".join(texts))), []
    for line in reversed(lines):
        tokens = _TOKEN.findall(line)
        if tokens and tokens[0] in words:
            words.update(tokens)
            used.append(line)
    return used[::-1]


def sorts_of(variables: Iterable[str]) -> dict[str, str]:
    return {name: _SORT_OF.get(name, "n") for name in variables}


def parse(
    text: str, variables: dict[str, str], place: str, sort: str = "t", has_game: bool = True
) -> Node:
    """A declared variable x may be written `$x`, in case that a rule has taken the name x."""
    exact = {op: Node(op, its_sort) for op, its_sort in variables.items()}
    names = {op.removeprefix("$"): node for op, node in exact.items()} | exact
    return _Shared(names, has_game).read(text, place, _DEFINED, sort)


@dataclass
class _Shared:
    """What the parsers of one claim's texts and definitions have in common."""

    variables: dict[str, Node]
    has_game: bool
    taken: Collection[str] = ()
    """The names of the claim's definitions, whichever line they stand on."""
    size: int = 0
    binders: int = 0

    def read(self, text: str, place: str, defined: dict[str, Definition], sort: str = "t") -> Node:
        node = _Parser(self, text, place, defined).whole(0)
        if node.sort != sort:
            raise Malformed(place, "the text is of the wrong sort, such as a number for a truth")
        if _nested_sums(node) > MAX_NESTED_SUMS:
            raise Malformed(place, f"more than {MAX_NESTED_SUMS} sums are nested")
        return node


def _nested_sums(node: Node) -> int:
    return (node.op == "over") + max(map(_nested_sums, node.args), default=0)


def _filtered(kind: str, condition: Node, body: Node) -> tuple[Node, ...]:
    """What follows a binder's domain. The body is evaluated only where the condition is true."""
    if kind == "sum":
        return (Node("if", "n", (condition, body, Node("number", "n", number=Fraction(0)))),)
    if kind == "all":
        return (Node("or", "t", (Node("not", "t", (condition,)), body), ("or",)),)
    if kind == "any":
        return (Node("and", "t", (condition, body), ("and",)),)
    return body, condition


class _Parser:
    def __init__(
        self, shared: _Shared, text: str, place: str, defined: dict[str, Definition]
    ) -> None:
        if len(text) > MAX_LENGTH:
            raise Malformed(place, f"the text is longer than {MAX_LENGTH:,} characters")
        found = [(_SPELLINGS.get(m[0], m[0]), m.start()) for m in _TOKEN.finditer(text)]
        self.tokens, self.place = [("", len(text)), *reversed(found)], place
        self.shared, self.defined = shared, defined
        self.words = _COMMON | _OF_GAMES if shared.has_game else _COMMON
        self.names = shared.variables
        self.grow(len(text))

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

    def grow(self, size: int) -> None:
        self.shared.size += size
        self.check(self.shared.size <= MAX_EXPANSION, "the definitions expand past the limit")

    def bind(self, name: str, value: Node) -> None:
        is_defined = name in self.defined and not is_later_word(name, self.defined)
        is_free = re.fullmatch(NAME, name) and name not in _RESERVED and not is_defined
        self.check(is_free, f"{show(name)} is no name, or hides a word")
        self.names = self.names | {name: value}

    def allow_later(self, form: str) -> None:
        """One name never has two meanings, so the order of the definitions changes none."""
        has_two = form in self.shared.taken and self.place != IN_LIBRARY
        self.check(not has_two, f"{show(form)} is used before its definition")

    def whole(self, depth: int) -> Node:
        node = self.expression(1, depth)
        self.expect("")
        return node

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
        named = sorts in ({"p"}, {"e"}) and set(signs) <= {"==", "!="}
        fits = named or sorts == {"t" if op in ("and", "or") else "n"}
        self.check(fits, f"an operand of {show(signs[0])} is of the wrong sort")
        if signs[0] == "implies":
            args = (*(Node("not", "t", (arg,)) for arg in args[:-1]), args[-1])
            signs = ("or",) * len(signs)
        return Node(op, sort, args, signs)

    def operand(self, depth: int) -> Node:
        token = self.next
        if token in _BINDERS and [text for text, _ in self.tokens[-4:-3]] == ["in"]:
            return self.binder(depth)
        known = token in (*self.names, *self.words, *self.defined, "not", "-", "+", "(", "{")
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
        if token in self.names:
            self.grow(sum(1 for _ in self.names[token].walk()))
            return self.names[token]
        if is_later_word(token, self.defined):
            self.allow_later(token)
        if token in self.defined:
            return self.use(token, depth)
        args = self.call(self.words[token], depth)
        return Node(token, args[1].sort if token == "if" else _SORT_OF.get(token, "n"), args)

    def use(self, name: str, depth: int) -> Node:
        """The body sees its parameters and the claim's variables, and no name bound around it."""
        parameters, body, place, earlier = self.defined[name]
        parser = _Parser(self.shared, body, place, earlier)
        args = self.call("[^d]" * len(parameters), depth)
        for parameter, arg in zip(parameters, args, strict=True):
            parser.bind(parameter, arg)
        return parser.whole(depth)

    def binder(self, depth: int) -> Node:
        kind, outer = self.take(), self.names
        self.expect("(")
        name, _ = self.take(), self.take()
        domain = self.domain(depth)
        # No text can spell the variable, and no other binder has it, so nothing is captured.
        self.shared.binders += 1
        variable = Node(f"#{self.shared.binders}", _ELEMENT_OF.get(domain.op, "n"))
        self.bind(name, variable)
        condition = self.filter(depth) if self.next == "if" else None
        self.expect(":")
        body, self.names = self.expression(1, depth), outer
        self.check(body.sort == _BINDERS[kind], f"the body of {kind} is of the wrong sort")
        self.expect(")")
        inside = (body,) if condition is None else _filtered(kind, condition, body)
        return Node("over", body.sort, (variable, domain, *inside), (kind,))

    def filter(self, depth: int) -> Node:
        self.take()
        condition = self.expression(1, depth)
        self.check(condition.sort == "t", "a filter is no truth")
        return condition

    def domain(self, depth: int) -> Node:
        spelling, first = self.next, self.expression(1, depth)
        if self.next == "..":
            self.take()
            ends = first, self.expression(1, depth)
            self.check({end.sort for end in ends} == {"n"}, "an end of a range is no number")
            return Node("..", "d", ends)
        if first.op == spelling == "profiles":
            return Node("all_profiles", "d")
        self.check(first.sort in "dm", "expected a domain")
        return first

    def call(self, sorts: str, depth: int) -> tuple[Node, ...]:
        if not sorts:
            return ()
        self.expect("(")
        return self.arguments(sorts, ")", depth)

    def arguments(self, sorts: str, closing: str, depth: int) -> tuple[Node, ...]:
        args = [] if self.next == closing else [self.expression(1, depth)]
        while self.next == ",":
            self.take()
            args.append(self.expression(1, depth))
        fits = re.fullmatch(sorts, "".join(arg.sort for arg in args))
        self.check(fits, "the arguments are of the wrong number or sort")
        self.expect(closing)
        return tuple(args)
