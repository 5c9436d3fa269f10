"""Terms in place of names, in the text of a formula. What is written stays as it is otherwise."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import count

from wcgverify.claims.definitions import Line as Definition
from wcgverify.claims.definitions import defined_name, names_in_body
from wcgverify.claims.syntax import Node, Source, parse, tokens

_Edit = tuple[Node, str]


def names_in(*texts: str) -> set[str]:
    """Bound ones too."""
    return {x.text for text in texts for x in tokens(Source(text, "")) if x.kind == "word"}


@lru_cache(maxsize=4096)
def free_names(text: str) -> frozenset[str]:
    return frozenset(_free_names(parse(Source(text, ""))) if text.strip() else ())


def _free_names(node: Node) -> set[str]:
    if node.op == "over":
        variable, domain, *inside = node.args
        return _free_names(domain) | set().union(*map(_free_names, inside)) - {variable.name}
    return ({node.name} if node.op == "word" else set()).union(*map(_free_names, node.args))


def fresh(name: str, taken: Collection[str]) -> str:
    """Such as u1, for u."""
    return next(x for n in count(1) if (x := f"{name}{n}") not in taken)


def rewritten(source: Source, terms: Mapping[str, str]) -> str:
    """Each free occurrence of a name gives way to its term. No binder captures anything.

    >>> rewritten(Source("sum(z in M: z) <= n", ""), {"M": "(M+{z})", "n": "(n+1)"})
    'sum(z1 in (M+{z}): z1) <= (n+1)'
    """
    if names_in(source.text).isdisjoint(terms):
        return source.text
    taken = names_in(source.text, *terms.values())
    return _edited(source.text, _edits(parse(source), terms, taken))


def rewritten_definition(source: Source, terms: Mapping[str, str], name: str) -> str:
    """Under a new name. Its parameters are bound in its body."""
    sign = source.text.index("=")
    head = parse(Source(source.text[:sign], source.place))
    taken = names_in(source.text, *terms.values())
    edits = [(head, name)]
    for parameter in head.args:
        terms = _under(parameter, terms, taken)
        edits += _edits(parameter, terms, taken)
    if not names_in(source.text[sign:]).isdisjoint(terms):
        edits += _edits(parse(source, start=sign + 1), terms, taken)
    return _edited(source.text, iter(edits))


def with_copies(
    terms: Mapping[str, str], definitions: Sequence[Definition], taken: Collection[str]
) -> tuple[dict[str, str], list[Definition]]:
    """A definition that reads one of the names gets a copy that reads its term instead.

    Returns the terms with the names of those copies, and the copies.
    """
    terms, copies = dict(terms), []
    for definition in definitions:
        if not names_in_body(definition).isdisjoint(terms):
            name = defined_name(definition)
            new = fresh(name, {*taken, *terms.values()})
            copy = Definition(rewritten_definition(Source(definition, ""), terms, new))
            copy.place, terms[name] = definition.place, new
            copies.append(copy)
    return terms, copies


def _edits(node: Node, terms: Mapping[str, str], taken: Collection[str]) -> Iterator[_Edit]:
    args = node.args
    if node.op == "over":
        variable, domain, *inside = args
        yield from _edits(domain, terms, taken)
        terms, args = _under(variable, terms, taken), (variable, *inside)
    elif node.op == "word" and node.name in terms:
        yield node, terms[node.name]
    for arg in args:
        yield from _edits(arg, terms, taken)


def _under(variable: Node, terms: Mapping[str, str], taken: Collection[str]) -> dict[str, str]:
    """The terms where a variable is bound. It is renamed if one of them has its name."""
    inner = {name: term for name, term in terms.items() if name != variable.name}
    if variable.name in names_in(*inner.values()):
        inner[variable.name] = fresh(variable.name, taken)
    return inner


def _edited(text: str, edits: Iterator[_Edit]) -> str:
    for word, term in sorted(edits, key=lambda edit: -edit[0].start):
        text = text[: word.start] + term + text[word.start + len(word.name) :]
    return text
