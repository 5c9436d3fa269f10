"""Definitions: the language's own, from `kernel/words.txt`, and users'."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache, lru_cache
from itertools import pairwise

from wcgverify.claims.constants import Constants
from wcgverify.claims.syntax import Node, Source, tokens
from wcgverify.claims.variables import Variable
from wcgverify.claims.vocabulary import WORDS
from wcgverify.claims.wellformed import Definition, Reader, require_free
from wcgverify.kernel.definitions import IN_LIBRARY, LIBRARY, MAX_DEFINITIONS
from wcgverify.model.errors import InputError, TooLarge, quote

_FORM = "a definition reads NAME = … or NAME(PARAMETERS) = …"


class Line(str):
    """A definition that knows where it stands, for a claim that takes it from a longer list."""

    place: str


def placed_lines(lines: Sequence[str], prefix: str = "") -> list[Line]:
    """Without a prefix, a line that has a place keeps it."""
    if not isinstance(lines, list | tuple) or not all(isinstance(line, str) for line in lines):
        raise InputError('define: expected a list of texts, such as ["half(x) = x/2"]')
    if len(lines) > MAX_DEFINITIONS:
        raise TooLarge(f"define: more than {MAX_DEFINITIONS} definitions")
    placed = []
    for number, text in enumerate(lines, start=1):
        line = Line(text)
        line.place = prefix + (text.place if isinstance(text, Line) else f"definition {number}")
        placed.append(line)
    return placed


def defined_name(line: Line) -> str:
    return _head(Source(line, line.place))[0].name


def open_names(texts: Iterable[str]) -> set[str]:
    """The names that these texts use, and that no sum or quantifier of the same text binds."""
    names: set[str] = set()
    for text in texts:
        pairs = list(pairwise(tokens(Source(text, ""))))
        bound = {token.text for token, following in pairs if following.kind == "in"}
        names |= {token.text for token, _ in pairs if token.kind == "word"} - bound
    return names


def names_in_body(line: Line) -> set[str]:
    """Its `open_names`, parameters aside."""
    _, parameters, start = _head(Source(line, line.place))
    return open_names([line[start:]]) - {parameter.name for parameter in parameters}


def independent_of(names: Collection[str], lines: Sequence[Line]) -> list[Line]:
    """The definitions that use none of these names, directly or not."""
    avoided, independent = set(names), []
    for line in lines:
        if avoided.isdisjoint(names_in_body(line)):
            independent.append(line)
        else:
            avoided.add(defined_name(line))
    return independent


def needed_for(names: Collection[str], lines: Sequence[Line]) -> list[Line]:
    """The definitions of these names, and those that they use, in their order."""
    wanted, needed = set(names), []
    for line in reversed(lines):
        if defined_name(line) in wanted:
            wanted |= names_in_body(line)
            needed.append(line)
    return needed[::-1]


def read_definitions(
    lines: Sequence[str], variables: tuple[Variable, ...] = ()
) -> Mapping[str, Definition]:
    """All that a claim may use: the words without a fast implementation, and then these."""
    sources = tuple(Source(str(line), line.place) for line in placed_lines(lines))
    return _with_users(sources, variables) if sources else _library(is_whole=False)


@lru_cache(maxsize=32)
def _with_users(
    sources: tuple[Source, ...], variables: tuple[Variable, ...]
) -> Mapping[str, Definition]:
    known, constants = dict(_library(is_whole=False)), Constants()
    as_words: dict[str, str] = {}
    for source in sources:
        name, parameters, start = _head(source)
        if name.name in known and known[name.name].is_own:
            raise source.error(name.start, f"{quote(name.name)} is defined twice")
        require_free(name, source, known, may_hide_variable=False)
        reader = Reader(None, dict(known), constants, variables)
        definition = reader.definition(source, name, parameters, start)
        as_words = reader.later_forms | as_words
        if place := as_words.get(name.name):
            cause = f"{quote(name.name)} is used before its definition, in {source.place}"
            raise InputError(f"{place}: {cause}; a definition may use earlier ones only")
        known.pop(name.name, None)  # It takes the name of a later word, but not its position.
        known[name.name] = definition
    return known


def formulas() -> Mapping[str, Definition]:
    """Every word that the language defines in its own terms, with a fast implementation or not."""
    return _library(is_whole=True)


@cache
def _library(*, is_whole: bool) -> Mapping[str, Definition]:
    expanded: dict[str, Definition] = {}
    everything: dict[str, Definition] = {}
    for line in LIBRARY:
        is_fast = re.split(r"\W", line)[0] in WORDS
        if is_whole or not is_fast:
            source = Source(line, IN_LIBRARY)
            found = Reader(None, dict(expanded)).definition(source, *_head(source), is_own=False)
            everything[found.name] = found
            expanded |= {} if is_fast else {found.name: found}
    return everything


def _head(source: Source) -> tuple[Node, list[Node], int]:
    """The name, the parameters, and where the body starts."""
    stream = tokens(source)
    names: list[Node] = []
    expected = ["word"]
    for token in stream:
        if ("word" if token.kind == "word" else token.text) not in expected:
            raise source.error(token.start, _FORM)
        if token.text == "=":
            break
        if token.kind == "word":
            names.append(Node("word", token.start, token.end, name=token.text))
            expected = [",", ")"] if len(names) > 1 else ["(", "="]
        else:
            expected = ["="] if token.text == ")" else ["word"]
    return names[0], names[1:], token.end
