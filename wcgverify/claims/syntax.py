"""Text to syntax trees. What the words mean is settled in `wellformed`."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from gmpy2 import mpq

from wcgverify.claims.hints import PRODUCT_HINT, RANGE_HINT, sign_hint
from wcgverify.model.errors import InputError, quote
from wcgverify.model.numbers import rational

MAX_LENGTH = 10_000
MAX_NESTING = 100
MAX_HEIGHT = 200

RELATIONS = ("<", "<=", ">", ">=", "==", "!=")

Kind = Literal["number", "truth", "player", "profile", "multiset", "resource", "domain"]
BINDERS: dict[str, Kind] = {
    "sum": "number", "min": "number", "max": "number", "all": "truth", "any": "truth",
}  # fmt: skip
KEYWORDS = ("and", "or", "not", "implies", "in")

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<word>[^\W\d][\w\u0302]*)|(?P<sign>\*\*|\.\.|[<>=!]=|\S)"
)
_EQUATION_NUMBER = re.compile(r"\([0-9.]+\)\s*$")
_SPELLINGS = {
    "**": "^", "=": "==", "≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "·": "*", "×": "*",
}  # fmt: skip
_IMPLIES, _OR, _AND, _NOT, _COMPARE, _SUM, _PRODUCT, _SIGN, _POWER = range(1, 10)
_BINDING = {
    "implies": _IMPLIES, "or": _OR, "and": _AND, **dict.fromkeys(RELATIONS, _COMPARE),
    "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER,
}  # fmt: skip
_RIGHT_TO_LEFT = {"^": _PRODUCT, "implies": 0}


@dataclass(frozen=True, eq=False)
class Node:
    op: str
    """`number`, `word`, `set`, `compare`, `neg`, `not`, `and`, `or`, or one of `+ - * / ^`; or
    `over`, with a `bound` variable, a body, and between them a `domain`, a `..` or a multiset; or
    `if`, with a condition and two branches.

    A filter is a fourth argument of `over` only as it is parsed or `written`. In a well-formed
    tree it is part of the body, and `+inf` or `-inf` is what it leaves out of a `min` or `max`."""
    start: int
    end: int
    args: tuple["Node", ...] = ()
    name: str = ""
    """Of a word, a domain or a bound variable; of `over`, one of `BINDERS`."""
    value: mpq | None = None
    """Of a number."""
    relations: tuple[str, ...] = ()
    """Of a comparison: the signs between its `args`."""
    height: int = 1
    kind: Kind | None = None
    """Known once the tree is well formed, unless it depends on a definition's arguments."""
    written: "Node | None" = None
    """For display alone: the `use` of a definition, `implies` or filter that this node replaces."""
    declared_in: str = ""
    """Of a `bound` variable that the claim declares: its domain. It has no binder."""

    def walk(self) -> Iterator["Node"]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.args))

    def words(self) -> frozenset[str]:
        return self._words

    @cached_property
    def _words(self) -> frozenset[str]:
        own = [self.name] if self.op in ("word", "domain") else []
        return frozenset(own).union(*[arg._words for arg in self.args])

    @cached_property
    def free(self) -> frozenset[str]:
        """The bound variables that it reads, whose binders stand further out, if anywhere."""
        own = [self.name] if self.op == "bound" else []
        names = frozenset(own).union(*[arg.free for arg in self.args])
        return names - self.args[0].free if self.op == "over" else names

    @cached_property
    def is_closed(self) -> bool:
        """Whether a case alone gives it a value: every free variable of it is declared."""
        return self.free <= {node.name for node in self.walk() if node.declared_in}

    @cached_property
    def compiled(self) -> dict[str, Any]:
        """Functions that others have built from it."""
        return {}

    @cached_property
    def size(self) -> int:
        return 1 + sum([arg.size for arg in self.args])

    @property
    def label(self) -> str:
        """A bound variable's name without the number that keeps it apart from all others."""
        return self.name.partition("#")[0]


@dataclass(frozen=True)
class Source:
    """A text and where it came from, for errors that point at a column."""

    text: str
    place: str

    def error(self, offset: int, cause: str) -> InputError:
        first, last = max(0, offset - 50), max(offset + 25, 75)
        excerpt = "".join(c if c.isprintable() else " " for c in self.text[first:last])
        if last < len(self.text):
            excerpt += "…"
        pointer = " " * (offset - first) + "^"
        return InputError(f"{self.where(offset)}: {cause}\n  {excerpt}\n  {pointer}")

    def where(self, offset: int) -> str:
        line = self.text.count("\n", 0, offset) + 1
        column = offset - self.text.rfind("\n", 0, offset)
        return f"{self.place}, {f'line {line}, ' if line > 1 else ''}column {column}"


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


def parse(
    source: Source, *, juxtaposition: bool = False, start: int = 0, factors: Collection[str] = ()
) -> Node:
    """With `juxtaposition`, `2x` is a product, as people write polynomials.

    `factors` are the words that may stand for numbers. They only choose the hint of an error.
    """
    parser = _Parser(source, juxtaposition, start, factors)
    tree = parser.expression(0, 0)
    parser.expect("end", "an operator")
    return tree


class _Parser:
    def __init__(
        self, source: Source, juxtaposition: bool, start: int, factors: Collection[str]
    ) -> None:
        self._source, self._juxtaposition, self._factors = source, juxtaposition, factors
        self._tokens = tokens(source, start)
        self._next = next(self._tokens)
        self._last = self._next

    def _take(self) -> _Token:
        self._last, self._next = self._next, next(self._tokens, self._next)
        return self._last

    def expect(self, kind: str, wanted: str) -> None:
        if self._next.kind != kind:
            raise self._unexpected(wanted)
        self._take()

    def _unexpected(self, wanted: str) -> InputError:
        token = self._next
        found = "the end of the text" if token.kind == "end" else quote(token.text)
        hint = sign_hint(self._source.text, token.start)
        if not hint and self._is_between_factors():
            hint = PRODUCT_HINT
        cause = f"expected {wanted}, found {found}"
        return self._source.error(token.start, f"{cause}; {hint}" if hint else cause)

    def _is_between_factors(self) -> bool:
        left, right = self._last, self._next
        if left is right or right.kind not in ("word", "number", "("):
            return False
        if left.kind == right.kind == "number":
            return False
        if _EQUATION_NUMBER.match(self._source.text, right.start):
            return False
        first = next(x for x in tokens(self._source, right.start) if x.kind not in ("(", "-"))
        return all(x.kind in ("number", ")") or x.text in self._factors for x in (left, first))

    def _node(
        self, op: str, start: int, args: list[Node], name: str = "", relations: tuple[str, ...] = ()
    ) -> Node:
        height = 1 + max((arg.height for arg in args), default=0)
        if height > MAX_HEIGHT:
            raise self._source.error(start, f"operators are nested more than {MAX_HEIGHT} deep")
        return Node(op, start, self._last.end, tuple(args), name, None, relations, height)

    def expression(self, looser: int, depth: int) -> Node:
        """Read on while operators bind more tightly than `looser`."""
        if depth > MAX_NESTING:
            raise self._source.error(self._next.start, f"nested more than {MAX_NESTING} deep")
        start = self._next.start
        tree = self._operand(looser, depth)
        while True:
            op = self._next.kind
            if self._juxtaposition and op in ("word", "(") and looser < _PRODUCT:
                tree = self._node("*", start, [tree, self.expression(_PRODUCT, depth + 1)])
            elif _BINDING.get(op, 0) <= looser:
                return tree
            elif op in RELATIONS:
                tree = self._chain(tree, start, depth)
            else:
                self._take()
                right = self.expression(_RIGHT_TO_LEFT.get(op, _BINDING[op]), depth + 1)
                tree = self._node(op, start, [tree, right])

    def _chain(self, first: Node, start: int, depth: int) -> Node:
        sides, relations = [first], []
        while self._next.kind in RELATIONS:
            relations.append(self._take().kind)
            sides.append(self.expression(_COMPARE, depth + 1))
        return self._node("compare", start, sides, relations=tuple(relations))

    def _operand(self, looser: int, depth: int) -> Node:
        kind, text, start, end = self._next
        if kind not in ("number", "word", "(", "{", "-", "+") and (kind != "not" or looser > _NOT):
            raise self._unexpected("a number, a word or a parenthesis")
        self._take()
        if kind == "number":
            return Node("number", start, end, value=self._number(text, start))
        if kind == "word":
            if self._next.kind != "(" or self._juxtaposition:
                return Node("word", start, end, name=text)
            self._take()
            if self._next.kind == ")":
                raise self._unexpected("an argument")
            first = self.expression(0, depth + 1)
            if text in BINDERS and self._next.kind == "in":
                return self._node("over", start, self._binding(first, depth), name=text)
            return self._node("word", start, self._list(")", depth, first), name=text)
        if kind == "{":
            return self._node("set", start, self._list("}", depth))
        if kind == "(":
            inner = self.expression(0, depth + 1)
            self.expect(")", "an operator or ')'")
            return inner
        if kind == "not":
            return self._node("not", start, [self.expression(_NOT, depth + 1)])
        signed = self.expression(_SIGN, depth + 1)
        if kind == "-":
            return self._node("neg", start, [signed])
        return self._node("+", start, [Node("number", start, end, value=mpq(0)), signed])

    def _number(self, text: str, start: int) -> mpq:
        try:
            return rational(text, "number")
        except InputError as error:
            raise self._source.error(start, str(error).removeprefix("number: ")) from None

    def _binding(self, variable: Node, depth: int) -> list[Node]:
        """What follows the x of `sum(x in DOMAIN if filter: body)`. A filter is listed last."""
        if variable.op != "word" or variable.args:
            raise self._source.error(variable.start, "expected one name before `in`")
        self._take()
        domain = self.expression(0, depth + 1)
        if self._next.kind == "..":
            dots = self._take()
            # Or else 1...5 would end at .5
            if self._source.text.startswith("...", dots.start):
                raise self._source.error(dots.start, f"found three dots; {RANGE_HINT}")
            domain = self._node("..", domain.start, [domain, self.expression(0, depth + 1)])
        filters = []
        if self._next.text == "if":  # No name can stand here, not even a user's own `if`.
            self._take()
            filters.append(self.expression(0, depth + 1))
        self.expect(":", "':' after the filter" if filters else "':' after the domain")
        body = self.expression(0, depth + 1)
        self.expect(")", "an operator or ')'")
        return [variable, domain, body, *filters]

    def _list(self, closer: str, depth: int, first: Node | None = None) -> list[Node]:
        items = []
        if first or self._next.kind != closer:
            items.append(first or self.expression(0, depth + 1))
            while self._next.kind == ",":
                self._take()
                items.append(self.expression(0, depth + 1))
        self.expect(closer, f"an operator, ',' or '{closer}'")
        return items


def tokens(source: Source, start: int = 0) -> Iterator[_Token]:
    for match in _TOKEN.finditer(source.text, start):
        text, kind = match.group(), str(match.lastgroup)
        if kind == "sign" or text in KEYWORDS:
            kind = _SPELLINGS.get(text, text)
        yield _Token(kind, text, match.start(), match.end())
    yield _Token("end", "", len(source.text), len(source.text))
