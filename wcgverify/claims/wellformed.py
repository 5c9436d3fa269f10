"""From a text to a tree of core forms: known words, of the right kinds, and no definitions.

This is the one place where definitions are expanded, so no engine ever meets one.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile
from typing import NamedTuple

from gmpy2 import mpq

from wcgverify.claims.constants import Constants
from wcgverify.claims.hints import BINDER_HINT, IF_HINT, PRODUCT_HINT, notation_hint
from wcgverify.claims.reals import Undefined
from wcgverify.claims.syntax import (
    BINDERS,
    MAX_HEIGHT,
    MAX_LENGTH,
    Kind,
    Node,
    Source,
    parse,
    tokens,
)
from wcgverify.claims.variables import Variable
from wcgverify.claims.vocabulary import DOMAINS, VARIABLES, WORDS, Word
from wcgverify.kernel.definitions import LATER_WORDS
from wcgverify.model.errors import InputError, TooLarge, quote, suggestion

MAX_SIZE = 20_000
"""Of an expanded text, in numbers, words and operators."""

_NOT_A_FACTORIAL = (
    '`!=` is read as "not equal". If you meant a factorial, write factorial(n) == …; '
    "if not, put a space before `!=`."
)
_NOT_THE_WORD_E = (
    "this is one number with an exponent, as 2E+1 is 20. If you meant the number of resources, "
    "write 2*E+1; if not, use a small e."
)
_NOT_ONE_NUMBER = (
    "this comma separates two numbers. If you meant one, write it as 1000 or 0.5; "
    "if not, put a space after the comma."
)
_THOUSANDS = re.compile(r",(\d{3}(?!\d)|0\d)")
_NUMBER_WORDS = {"sum", *(name for name, word in WORDS.items() if word.gives == "number")}
_ANY: tuple[Kind, ...] = ("number", "truth", "player", "profile", "multiset", "resource")
_LOGIC = ("and", "or", "not", "implies")


@dataclass(frozen=True, eq=False)
class Definition:
    source: Source
    head: Node
    """A `use` with the parameters for arguments, each of its kind if the body settles that."""
    body: Node
    """Well formed, with the parameters left open. For display."""
    parsed: Node
    earlier: Mapping[str, "Definition"]
    """All that the body may use, so there is no recursion."""
    is_own: bool
    """A user's, and not the language's."""

    @property
    def name(self) -> str:
        return self.head.name


class _Place(NamedTuple):
    """What the words of one text stand for."""

    source: Source
    definitions: Mapping[str, Definition]
    names: Mapping[str, Node]
    """Declared variables, parameters and bound variables. Each hides those before it."""
    is_guarded: bool = False
    """Whether a condition may keep it from being evaluated, so that it need not have a value."""


def _is_later_word(name: str, defined: Mapping[str, Definition]) -> bool:
    """Whether it is one of `LATER_WORDS`, and no user's definition has taken its name."""
    return name in LATER_WORDS and not (name in defined and defined[name].is_own)


def require_free(
    name: Node, source: Source, defined: Mapping[str, Definition], *, may_hide_variable: bool = True
) -> None:
    if _is_later_word(name.name, defined) or (may_hide_variable and name.name in VARIABLES):
        return
    if any(name.name in words for words in (WORDS, DOMAINS, BINDERS, defined)):
        raise _hiding(name, source)


def _hiding(name: Node, source: Source) -> InputError:
    return source.error(name.start, f"the name {quote(name.name)} hides a word; choose another")


def _declare(name: str) -> str:
    return f"declare it among the variables, as in `{name[:30]} in reals`"


def _takes_arguments(name: str, place: _Place) -> bool:
    if name in place.names:
        return False
    if name in place.definitions:
        return bool(place.definitions[name].head.args)
    return name in WORDS and name not in BINDERS and bool(WORDS[name].takes)


class Reader:
    """Reads the texts of one claim; with None for a scope, one definition."""

    def __init__(
        self,
        scope: str | None,
        definitions: Mapping[str, Definition],
        constants: Constants | None = None,
        variables: Sequence[Variable] = (),
    ) -> None:
        self._declared = {variable.name: variable.node for variable in variables}
        self._scope, self._definitions = scope, definitions
        self._constants = constants or Constants()
        self._used: set[Definition] = set()
        self._nodes: dict[object, Node] = {}
        """Equal terms are one node, so that engines compute them once."""
        self._parameter_kinds: dict[Node, Kind] = {}
        self._defining = ""
        self._read = 0
        self.doubts: dict[tuple[str, str], str] = {}
        """For each text and each warning, the first place that calls for it."""
        self.later_forms: dict[str, str] = {}
        """The `LATER_WORDS` that were read, and "a filter", each with its first place."""

    @property
    def used(self) -> list[Definition]:
        return [found for found in self._definitions.values() if found in self._used]

    def truth(self, source: Source) -> Node:
        return self.term(source, ("truth",))

    def term(self, source: Source, kinds: tuple[Kind, ...] = ()) -> Node:
        """Of one of these kinds; by default, of any."""
        place = _Place(source, self._definitions, self._declared)
        return self._whole(self._parse(place, 0), place, kinds or _ANY)

    def definition(
        self, source: Source, name: Node, parameters: list[Node], start: int, *, is_own: bool = True
    ) -> Definition:
        names: dict[str, Node] = {}
        for parameter in parameters:
            require_free(parameter, source, self._definitions)
            if parameter.name == name.name:
                raise _hiding(parameter, source)
            if parameter.name in names:
                raise source.error(parameter.start, f"{quote(parameter.name)} is repeated")
            names[parameter.name] = replace(parameter, op="bound", name=f"{parameter.name}#")
        self._defining = name.name
        place = _Place(source, self._definitions, self._declared | names)
        parsed = self._parse(place, start)
        body = self._whole(parsed, place, _ANY)
        typed = tuple(replace(x, kind=self._parameter_kinds.get(x)) for x in names.values())
        head = replace(name, op="use", args=typed, kind=body.kind)
        return Definition(source, head, body, parsed, self._definitions, is_own)

    def _parse(self, place: _Place, start: int) -> Node:
        source = place.source
        if len(source.text) > MAX_LENGTH:
            raise TooLarge(f"{source.place}: longer than {MAX_LENGTH:,} characters")
        # Before the grammar, which would stumble further on: at the `for` of sum(x for x in M).
        pairs = list(takewhile(lambda x: x[0].text not in "\\$", pairwise(tokens(source, start))))
        bound = {token.text for token, following in pairs if following.kind in ("in", "∈")}
        own = {*bound, *place.definitions, *place.names, self._defining}
        for token, following in pairs:
            name, is_called = token.text, following.kind == "("
            if name == "if" or (name in bound and name in LATER_WORDS):
                continue
            if _takes_arguments(name, place) and following.kind in ("word", "number", "^"):
                cause = f"write {name}(…), with the parentheses straight after the name"
                raise source.error(token.start, f"{quote(name)} takes arguments; {cause}")
            if name in own or name in WORDS or name in DOMAINS or (name in BINDERS and is_called):
                continue
            is_word = token.kind == "word" or name in ("⁺", "⁻")
            if is_word and self._could_be_declared(name) and not is_called:
                raise source.error(token.start, f"unknown word {quote(name)}; {_declare(name)}")
            if is_word and (hint := notation_hint(source.text, token.start, token.end, WORDS)):
                raise source.error(token.start, f"unknown word {quote(name)}; {hint}")
        return parse(source, start=start, factors=own | _NUMBER_WORDS)

    def _could_be_declared(self, name: str) -> bool:
        """Whether the author more likely forgot a declaration than misspelled a word."""
        return len(name) == 1 and name.isalpha() and self._scope == "numbers"

    def _whole(self, parsed: Node, place: _Place, wanted: tuple[Kind, ...]) -> Node:
        self._read = 0
        try:
            return self._require(parsed, place, *wanted)
        except RecursionError:
            raise place.source.error(parsed.start, "definitions are nested too deeply") from None

    def _require(self, node: Node, place: _Place, *wanted: Kind) -> Node:
        self._read += 1
        self._note_doubtful_numbers(node, place.source)
        tree = (self._word if node.op == "word" else self._operation)(node, place)
        if max(tree.size, self._read) > MAX_SIZE or tree.height > MAX_HEIGHT:
            limits = f"{MAX_SIZE:,} words and operators, or {MAX_HEIGHT} levels"
            raise place.source.error(node.start, f"definitions expand past the limit of {limits}")
        if tree.op == "bound" and tree.kind is None and len(wanted) == 1:
            self._parameter_kinds.setdefault(tree, wanted[0])
        kind = self._kind(tree)
        if kind and kind not in wanted:
            expected = "a comparison such as x <= y" if wanted == ("truth",) else f"a {wanted[0]}"
            cause = f"expected {expected}, found a {kind}"
            if node.op == "set" and len(node.args) == 1 and wanted[0] == "number":
                cause += "; braces make a multiset, so group with parentheses, as in W^(d+1)"
            raise place.source.error(node.start, cause)
        return tree

    def _kind(self, tree: Node) -> Kind | None:
        return tree.kind or self._parameter_kinds.get(tree)

    def _built(self, node: Node, args: Sequence[Node], kind: Kind | None, place: _Place) -> Node:
        key = node.op, node.name, node.value, node.relations, *args
        if key not in self._nodes:
            levels = 2 if node.op == "if" else 1  # Its condition takes twice the stack to read.
            height = levels + max((arg.height for arg in args), default=0)
            tree = replace(node, args=tuple(args), kind=kind, height=height)
            try:
                if tree.size <= MAX_SIZE and height <= MAX_HEIGHT:
                    self._constants.require_computable(tree, is_guarded=place.is_guarded)
            except Undefined as error:
                raise place.source.error(node.start, str(error)) from None
            self._nodes[key] = tree
        return self._nodes[key]

    def _operation(self, node: Node, place: _Place) -> Node:
        if node.op == "over":
            return self._binder(node, place)
        kinds: tuple[Kind, ...] = ("truth",) if node.op in _LOGIC else ("number",)
        if node.op == "+":
            kinds += ("multiset",)
        elif node.op == "compare" and set(node.relations) <= {"==", "!="}:
            kinds += ("player", "resource")
        args = []
        for arg in node.args:
            args.append(self._require(arg, place, *kinds))
            kinds = (known,) if (known := self._kind(args[-1])) else kinds
        if node.op == "compare" and kinds == ("number",):
            self._note_doubtful_factorial(node, place.source)
        if node.op == "implies":
            denial = self._built(replace(node, op="not"), args[:1], "truth", place)
            either = self._built(replace(node, op="or"), [denial, args[1]], "truth", place)
            return replace(either, written=self._built(node, args, "truth", place))
        gives: dict[str, Kind] = {"compare": "truth", "set": "multiset", "..": "domain"}
        return self._built(node, args, gives.get(node.op, None if kinds[1:] else kinds[0]), place)

    def _note_doubtful_numbers(self, node: Node, source: Source) -> None:
        """Such as 2E+1, the 1,000 of max(N, 1,000), and the 0,5 of max(N, 0,5)."""
        text = source.text
        if node.op == "number" and re.search("E[+-]", text[node.start : node.end]):
            self.doubts.setdefault((source.place, _NOT_THE_WORD_E), source.where(node.start))
        if node.op not in ("word", "set"):
            return
        commas = [text.index(",", left.end) for left in node.args[:-1]]
        is_spaced = any(text[comma + 1].isspace() for comma in commas)
        for comma in commas:
            is_tight = text[comma - 1].isdigit() and text[comma + 1].isdigit()
            if is_tight and (is_spaced or _THOUSANDS.match(text, comma)):
                self.doubts.setdefault((source.place, _NOT_ONE_NUMBER), source.where(comma))

    def _note_doubtful_factorial(self, node: Node, source: Source) -> None:
        for left, right in pairwise(node.args):
            sign = source.text.find("!=", left.end, right.start)
            if sign > 0 and not source.text[sign - 1].isspace():
                self.doubts.setdefault((source.place, _NOT_A_FACTORIAL), source.where(sign))

    def _binder(self, node: Node, place: _Place) -> Node:
        name, written, body, *filters = node.args
        require_free(name, place.source, place.definitions)
        kind: Kind = "number"
        if written.op == "word" and written.name in DOMAINS:
            args = self._arguments(written, place, self._in_scope(written, place, DOMAINS).takes)
            domain = self._built(replace(written, op="domain"), args, "domain", place)
            kind = DOMAINS[written.name].gives
        elif written.op == "..":
            domain = self._operation(written, place)
        else:
            domain = self._require(written, place, *_ANY)
            if self._kind(domain) not in (None, "multiset"):
                domains = "players, resources, profiles, strategy(u,S), a multiset, or m..n"
                raise place.source.error(written.start, f"expected a domain: {domains}")
            if domain.op == "bound":
                self._parameter_kinds[domain] = "multiset"
        # No text can spell this name, and no other binder has it, so nothing is captured.
        variable = replace(name, op="bound", name=f"{name.name}#{len(self._nodes)}")
        variable = self._built(variable, (), kind, place)
        inside = place._replace(names={**place.names, name.name: variable})
        if filters:
            return self._filtered(node, variable, domain, inside)
        body = self._require(body, inside, BINDERS[node.name])
        return self._built(node, [variable, domain, body], BINDERS[node.name], place)

    def _filtered(self, node: Node, variable: Node, domain: Node, inside: _Place) -> Node:
        """The filter moves into the body, which is neutral for an element that is left out."""
        kind = BINDERS[node.name]
        self.later_forms.setdefault("a filter", inside.source.where(node.start))
        condition = self._require(node.args[3], inside, "truth")
        body = self._require(node.args[2], inside._replace(is_guarded=True), kind)

        def form(op: str, *args: Node, value: mpq | None = None) -> Node:
            return self._built(Node(op, node.start, node.end, value=value), args, kind, inside)

        if node.name == "all":
            whole = form("or", form("not", condition), body)
        elif node.name == "any":
            whole = form("and", condition, body)
        elif node.name == "sum":
            whole = form("if", condition, body, form("number", value=mpq(0)))
        else:
            whole = form("if", condition, body, form("+inf" if node.name == "min" else "-inf"))
        tree = self._built(node, [variable, domain, whole], kind, inside)
        return replace(tree, written=replace(tree, args=(variable, domain, body, condition)))

    def _word(self, node: Node, place: _Place) -> Node:
        if node.name in place.names:
            self._arguments(node, place, ())
            return place.names[node.name]
        if _is_later_word(node.name, place.definitions):
            self.later_forms.setdefault(node.name, place.source.where(node.start))
        if node.name in place.definitions:
            return self._use(node, place, place.definitions[node.name])
        if node.name == "if":
            return self._choice(node, place)
        if node.name not in WORDS:
            raise place.source.error(node.start, self._why_unknown(node.name, place))
        word = self._in_scope(node, place, WORDS)
        more = word.takes[-1:] * word.takes_more * (len(node.args) - len(word.takes))
        return self._built(node, self._arguments(node, place, word.takes + more), word.gives, place)

    def _choice(self, node: Node, place: _Place) -> Node:
        """`if(p, x, y)`, where x and y are of one kind."""
        if len(node.args) != 3:
            raise place.source.error(node.start, f"'if' takes three arguments; {IF_HINT}")
        condition = self._require(node.args[0], place, "truth")
        guarded = place._replace(is_guarded=True)
        first = self._require(node.args[1], guarded, *_ANY)
        kind = self._kind(first)
        second = self._require(node.args[2], guarded, *([kind] if kind else _ANY))
        choice = replace(node, op="if", name="")
        return self._built(choice, [condition, first, second], kind or self._kind(second), place)

    def _why_unknown(self, name: str, place: _Place) -> str:
        if name == self._defining:
            return f"{quote(name)} is recursive; a definition may use earlier ones only"
        if name in BINDERS:
            return BINDER_HINT
        if name in DOMAINS:
            return f"{quote(name)} is a domain; {BINDER_HINT}. N and E count players and resources"
        usable = [x for x, word in WORDS.items() if self._scope in (None, *word.scopes)]
        hint = suggestion(name, [*usable, *DOMAINS, *place.definitions, *place.names])
        if self._declared and not self._defining:
            hint = hint or f"; {_declare(name)}"
        earlier = "; a definition may use earlier ones only" if self._defining else ""
        return f"unknown word {quote(name)}{hint or earlier}"

    def _in_scope(self, node: Node, place: _Place, words: Mapping[str, Word]) -> Word:
        word = words[node.name]
        if self._scope not in (None, *word.scopes):
            cause = f"has no meaning over {self._scope}; it needs {', '.join(word.scopes)}"
            if self._could_be_declared(node.name):
                cause += f". Or {_declare(node.name)}"
            raise place.source.error(node.start, f"{quote(node.name)} {cause}")
        return word

    def _arguments(self, node: Node, place: _Place, takes: Sequence[Kind | None]) -> list[Node]:
        if len(node.args) != len(takes):
            listed = f"({', '.join(kind or 'anything' for kind in takes)})"
            cause = listed if takes else "no arguments"
            if not takes and len(node.args) == 1 and node.args[0].op in ("+", "-", "/"):
                cause += f"; {PRODUCT_HINT}"
            raise place.source.error(node.start, f"{quote(node.name)} takes {cause}")
        args = []
        for arg, kind in zip(node.args, takes, strict=True):
            args.append(self._require(arg, place, *([kind] if kind else _ANY)))
        return args

    def _use(self, node: Node, place: _Place, definition: Definition) -> Node:
        """The body sees its parameters and the claim's variables, and no name bound around it."""
        parameters = definition.head.args
        args = self._arguments(node, place, [parameter.kind for parameter in parameters])
        self._used.add(definition)
        key = definition, *args
        if key not in self._nodes:
            names = {parameter.label: arg for parameter, arg in zip(parameters, args, strict=True)}
            names = self._declared | names
            inside = _Place(definition.source, definition.earlier, names, place.is_guarded)
            try:
                tree = self._require(definition.parsed, inside, *_ANY)
            except InputError as error:
                if place.definitions is not self._definitions:
                    raise
                where = place.source.where(node.start)
                raise InputError(f"{where}: in {quote(node.name)}, {error}") from None
            use = replace(node, op="use", args=tuple(args), kind=tree.kind)
            self._nodes[key] = tree if tree.op == "bound" else replace(tree, written=use)
        return self._nodes[key]
