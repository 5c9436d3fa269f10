"""Definitions: the language's own, from `kernel/words.txt`, and users'."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache

from wcgverify.claims.constants import Constants
from wcgverify.claims.syntax import Node, Source, tokens
from wcgverify.claims.vocabulary import WORDS
from wcgverify.claims.wellformed import Definition, Reader, require_free
from wcgverify.kernel.definitions import LIBRARY, MAX_DEFINITIONS
from wcgverify.model.errors import InputError, TooLarge, quote

_FORM = "a definition reads NAME = … or NAME(PARAMETERS) = …"


def read_definitions(lines: Sequence[str]) -> Mapping[str, Definition]:
    """All that a claim may use: the words without a fast implementation, and then these."""
    if not isinstance(lines, list | tuple) or not all(isinstance(line, str) for line in lines):
        raise InputError('define: expected a list of texts, such as ["half(x) = x/2"]')
    if len(lines) > MAX_DEFINITIONS:
        raise TooLarge(f"define: more than {MAX_DEFINITIONS} definitions")
    return _with_users(tuple(lines))


@lru_cache(maxsize=32)
def _with_users(lines: tuple[str, ...]) -> Mapping[str, Definition]:
    if not lines:
        return _library(is_whole=False)
    known, constants = dict(_with_users(())), Constants()
    for number, line in enumerate(lines, start=1):
        source = Source(line, f"definition {number}")
        name, parameters, start = _head(source)
        if name.name in known and known[name.name].is_own:
            raise source.error(name.start, f"{quote(name.name)} is defined twice")
        require_free(name, source, known, may_hide_variable=False)
        reader = Reader(None, dict(known), constants)
        known[name.name] = reader.definition(source, name, parameters, start)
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
            source = Source(line, "words.txt")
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
