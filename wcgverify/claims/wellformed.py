"""Whether a syntax tree means something in a scope: known words, of the right kinds."""

from itertools import pairwise, takewhile

from wcgverify.claims.case import Case, Reading
from wcgverify.claims.hints import word_hint
from wcgverify.claims.reals import MAX_POWER_BITS, Undefined, Unknown, ends
from wcgverify.claims.syntax import Node, Source, parse, tokens
from wcgverify.claims.terms import term
from wcgverify.claims.vocabulary import FUNCTIONS, WORDS, Kind
from wcgverify.model.errors import quote, suggestion


def read_truth(source: Source, scope: str) -> Node:
    # Before the grammar, which would stumble further on: at the `for` of sum(x for x in M).
    for token in takewhile(lambda token: token.kind not in "\\$", tokens(source)):
        is_unknown = token.kind == "word" and token.text not in WORDS
        if is_unknown and (hint := word_hint(token.text, WORDS)):
            raise source.error(token.start, f"unknown word {quote(token.text)}; {hint}")
    tree = parse(source)
    _Checker(source, scope).require(tree, "truth")
    return tree


def doubtful_factorial(tree: Node, text: str) -> int | None:
    """The offset of a `!=` that touches a number, as in `d!=1`, where a reader may see d! = 1."""
    for node in tree.walk():
        for left, right in pairwise(node.args) if node.op == "compare" else ():
            sign = text.find("!=", left.end, right.start)
            if sign > 0 and not text[sign - 1].isspace() and kind_of(left) == "number":
                return sign
    return None


def kind_of(node: Node) -> Kind:
    """Of a tree that is well formed."""
    if node.op == "word":
        return WORDS[node.name].gives
    if node.op in ("compare", "and", "or", "not"):
        return "truth"
    if node.op == "+":
        return kind_of(node.args[0])
    return "multiset" if node.op == "set" else "number"


class _Checker:
    def __init__(self, source: Source, scope: str) -> None:
        self._source, self._scope = source, scope

    def require(self, node: Node, *wanted: Kind) -> None:
        self._check(node)
        if kind_of(node) not in wanted:
            expected = "a comparison such as x <= y" if wanted == ("truth",) else f"a {wanted[0]}"
            cause = f"expected {expected}, found a {kind_of(node)}"
            if node.op == "set" and len(node.args) == 1 and wanted[0] == "number":
                cause += "; braces make a multiset, so group with parentheses, as in W^(d+1)"
            raise self._source.error(node.start, cause)

    def _check(self, node: Node) -> None:
        if node.op == "word":
            self._check_word(node)
        elif node.op in ("compare", "+"):
            equates = node.op == "compare" and set(node.relations) <= {"==", "!="}
            other: Kind = "multiset" if node.op == "+" else "player" if equates else "number"
            self.require(node.args[0], "number", other)
            for arg in node.args[1:]:
                self.require(arg, kind_of(node.args[0]))
        else:
            for arg in node.args:
                self.require(arg, "truth" if node.op in ("and", "or", "not") else "number")
        self._check_constants(node)

    def _check_word(self, node: Node) -> None:
        name, word = quote(node.name), WORDS.get(node.name)
        if word is None:
            usable = [known for known, entry in WORDS.items() if self._scope in entry.scopes]
            hint = suggestion(node.name, usable)
            raise self._source.error(node.start, f"unknown word {name}{hint}")
        if self._scope not in word.scopes:
            cause = f"{name} has no meaning over {self._scope}; it needs {', '.join(word.scopes)}"
            raise self._source.error(node.start, cause)
        takes = word.takes + word.takes[-1:] * word.takes_more * (len(node.args) - len(word.takes))
        if len(node.args) != len(takes):
            cause = f"{name} takes ({', '.join(takes)})"
            if not takes:
                cause = f"{name} takes no arguments; write * for a product"
            raise self._source.error(node.start, cause)
        for arg, kind in zip(node.args, takes, strict=True):
            self.require(arg, kind)

    def _check_constants(self, node: Node) -> None:
        """Refuse 1/0 and 9^9^9 now, not in the middle of a long job."""
        if kind_of(node) != "number" or not node.args:
            return
        try:
            if _is_constant(node):
                term(node)(Reading(Case()))
            elif node.op in ("/", "^") and _is_constant(node.args[1]):
                lower, upper = ends(term(node.args[1])(Reading(Case())))
                if node.op == "/" and lower == 0 == upper:
                    raise Undefined("division by zero")
                if node.op == "^" and max(-lower, upper) > MAX_POWER_BITS:
                    raise Undefined(f"a power is past the limit of {MAX_POWER_BITS:,} bits")
        except Undefined as error:
            raise self._source.error(node.start, str(error)) from None
        except Unknown:
            return


def _is_constant(node: Node) -> bool:
    return node.words() <= FUNCTIONS.keys()
