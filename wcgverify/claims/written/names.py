"""The names that a line brings in: by `take`, `for` and `let`."""

import re
from dataclasses import replace
from typing import NamedTuple

from wcgverify.claims.declarations import MAX_VARIABLES, read_variables
from wcgverify.claims.definitions import Line as Definition
from wcgverify.claims.definitions import defined_name, read_definitions
from wcgverify.claims.syntax import Kind, Node, Source
from wcgverify.claims.variables import KIND_OF, Variable
from wcgverify.claims.vocabulary import WORDS
from wcgverify.claims.wellformed import Definition as Meaning
from wcgverify.claims.written.lines import Declaration, Line, Span, WrittenProof
from wcgverify.claims.written.rewriting import fresh, names_in, rewritten, rewritten_definition
from wcgverify.claims.written.setting import Setting, Term
from wcgverify.model.errors import InputError, quote

_LETTER = re.compile(r"[A-Za-z]|M2")
"""A proof may take such a word for a name of its own."""


class Declared(NamedTuple):
    """Variables, and where they range."""

    variables: tuple[Variable, ...]
    domain: str
    """As a sum would name it."""
    tree: Node | None = None
    """Of a domain that is a range or a strategy."""
    membership: str = ""
    least: str = ""
    """The lower end of a range."""


def source_of(proof: WrittenProof, line: Line, span: Span) -> Source:
    """Its columns are those of the line."""
    return Source(" " * span.column + span.text, proof.where(line.number))


def read_term(proof: WrittenProof, line: Line, span: Span, setting: Setting, *kinds: Kind) -> Term:
    source = source_of(proof, line, span)
    source = replace(source, text=rewritten(source, setting.names))
    return Term(source.text.strip(), setting.tree(source, *kinds), line, span.column)


def with_declared(
    proof: WrittenProof, line: Line, setting: Setting
) -> tuple[Setting, list[Declared]]:
    found: list[Declared] = []
    seen: set[str] = set()
    for declaration in line.declared:
        domain, written, parts = _domain(proof, line, declaration, setting)
        variables = []
        for name in declaration.names:
            if name.text in seen:
                raise proof.error(line, name.column, f"{quote(name.text)} is declared twice")
            seen.add(name.text)
            setting, own = _named(proof, line, name, setting, _can_be_declared(name.text, setting))
            variables.append(Variable(own, domain))
            setting = setting.declaring(variables[-1])
        if len(setting.variables) > MAX_VARIABLES:
            raise proof.error(line, line.indent, f"more than {MAX_VARIABLES} variables")
        if written is None:
            found.append(Declared(tuple(variables), domain))
            continue
        is_range = domain == "naturals"
        member = "{1} <= {0} <= {2}" if is_range else "uses({1},{0},{2})"
        membership = " and ".join(member.format(x.name, *parts) for x in variables)
        least = parts[0] if is_range else ""
        found.append(Declared(tuple(variables), written.text, written.tree, membership, least))
    return setting, found


def _domain(
    proof: WrittenProof, line: Line, declaration: Declaration, setting: Setting
) -> tuple[str, Term | None, list[str]]:
    """That of the variables; the part of it that is written; and the two arguments of that."""
    span = declaration.domain
    if ".." in span.text or span.text.startswith("strategy"):
        opening = "sum(_ in "
        whole = Span(f"{opening}{span.text}: 0)", max(0, span.column - len(opening)))
        term = read_term(proof, line, whole, setting, "number")
        tree = term.tree.args[1]
        written = Term(term.text[len(opening) : -len(": 0)")], tree, line, span.column)
        if tree.op == "..":
            return "naturals", written, _cut(written.text, "..")
        return "resources", written, _cut(written.text.partition("(")[2][:-1], ",")
    try:
        (variable,) = read_variables([f"_ in {span.text}"], setting.over, "")
    except InputError as error:
        cause = str(error).splitlines()[0].partition(": ")[2]
        if span.text not in KIND_OF:
            cause += ". Here a range m..n or strategy(u,S) will do too"
        raise proof.error(line, span.column, cause) from None
    return variable.domain, None, []


def _cut(text: str, sign: str) -> list[str]:
    """At the sign that stands outside all brackets."""
    places = (match.start() for match in re.finditer(re.escape(sign), text))
    at = next(i for i in places if sum((c in "({") - (c in ")}") for c in text[:i]) == 0)
    return [text[:at].strip(), text[at + len(sign) :].strip()]


def _can_be_declared(name: str, setting: Setting) -> bool:
    try:
        read_variables([f"{name} in reals"], setting.over, "", read_definitions(()))
    except InputError:
        return False
    return True


def _named(
    proof: WrittenProof, line: Line, name: Span, setting: Setting, is_free: bool
) -> tuple[Setting, str]:
    """A name that is in use gets a number, so that what was said of the old one stays true."""
    own = {*dict(setting.variables), *map(defined_name, setting.definitions)}
    if not is_free and not _LETTER.fullmatch(name.text):
        cause = f"the name {quote(name.text)} hides a word; choose another"
        raise proof.error(line, name.column, cause)
    if is_free and name.text not in own:
        names = {old: new for old, new in setting.names.items() if old != name.text}
        return replace(setting, names=names), name.text
    new = fresh(name.text, {*WORDS, *setting.taken, *names_in(proof.text)})
    return replace(setting, names={**setting.names, name.text: new}), new


def with_definition(proof: WrittenProof, line: Line, setting: Setting) -> tuple[Setting, Meaning]:
    source = source_of(proof, line, line.formula)
    written = Definition(source.text)
    written.place = source.place
    name = defined_name(written)
    is_bound_above = _LETTER.fullmatch(name) and name in names_in(*setting.hypotheses)
    is_free = name not in WORDS and not is_bound_above
    after, own = _named(proof, line, Span(name, line.formula.column), setting, is_free)
    padded = Definition(rewritten_definition(source, setting.names, own))
    padded.place = source.place
    earlier = setting.definitions_of(_read_by(padded, setting))
    meaning = read_definitions([*earlier, padded], setting.variables)[own]
    definition = Definition(padded.strip())
    definition.place = source.place
    if not meaning.head.args:  # Only where it is used is it held to the scope.
        after.defining(padded).tree(Source(own, source.place))
    return after.defining(definition), meaning


def _read_by(definition: Definition, setting: Setting) -> set[str]:
    head, _, body = definition.partition("=")
    try:
        return setting.names_read(body) - names_in(head)
    except InputError:  # Reading the definition will say what is wrong, and where.
        return names_in(body, *setting.definitions)
