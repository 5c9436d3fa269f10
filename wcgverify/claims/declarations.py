"""Reading declarations of variables: lines such as `x, y in reals`."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from wcgverify.claims.syntax import BINDERS, KEYWORDS, Source, tokens
from wcgverify.claims.variables import KIND_OF, Variable
from wcgverify.claims.vocabulary import DOMAINS, GAMELESS, WORDS
from wcgverify.kernel.definitions import LATER_WORDS
from wcgverify.model.errors import InputError, TooLarge, quote, suggestion

MAX_VARIABLES = 50

_FORM = "a declaration reads NAMES in DOMAIN, such as `x, y in reals`"
_RANGES = "a range goes into `given`, as in x >= 0"
_DOMAIN_HINTS = {
    "r|ℝ|real|numbers?|floats?|q|ℚ|rationals?": "did you mean 'reals'?",
    "n|n_?0|ℕ|nats?|wholes?": "did you mean 'naturals'? They are 0, 1, 2, …",
    "z|ℤ|ints?|integers?": "write 'naturals' for 0, 1, 2, …, and m - n for either sign",
    "(positive|non_?negative).*": f"write 'reals' or 'naturals'; {_RANGES}",
}
_LETTER = re.compile("[A-Za-z]|M2")
"""Such a word may be declared in a scope in which it has no meaning."""


def declaration_lines(value: object, place: str) -> tuple[str, ...]:
    """A lone line stands for a list of one."""
    lines = [value] if isinstance(value, str) else value
    if not isinstance(lines, list | tuple) or not all(isinstance(line, str) for line in lines):
        raise InputError(f'{place}: expected a list of texts, such as ["x, y in reals"]')
    return tuple(lines)


def declared_names(lines: Iterable[str]) -> set[str]:
    """Of lines that need not be well formed."""
    words = (x for line in lines for x in tokens(Source(line, "")) if x.kind == "word")
    return {word.text for word in words} - KIND_OF.keys()


def read_variables(
    lines: Sequence[str], over: str, place: str, defined: Collection[str] = ()
) -> tuple[Variable, ...]:
    """In the order of their declaration. `defined` are the names of definitions."""
    found: dict[str, Variable] = {}
    for number, line in enumerate(lines, start=1):
        source = Source(line, f"{place}, line {number}" if len(lines) > 1 else place)
        for offset, variable in _declared(source, over):
            name = variable.name
            if name in found:
                cause = f"{quote(name)} is declared twice; keep one declaration"
                raise source.error(offset, cause)
            if name in defined or _is_word(name, over):
                raise source.error(offset, _hides(name, over))
            found[name] = variable
        if len(found) > MAX_VARIABLES:
            raise TooLarge(f"{place}: more than {MAX_VARIABLES} variables")
    return tuple(found.values())


def _declared(source: Source, over: str) -> Iterator[tuple[int, Variable]]:
    """Each variable of one line, with where its name stands."""
    stream, names = tokens(source), []
    while True:
        name = next(stream)
        if name.kind != "word":
            is_keyword = name.text in KEYWORDS and name.text != "in"
            raise source.error(name.start, _hides(name.text, over) if is_keyword else _FORM)
        names.append(name)
        sign = next(stream)
        if sign.kind == "in":
            break
        if sign.kind != ",":
            is_range = sign.kind in ("<", "<=", ">", ">=")
            raise source.error(sign.start, f"{_FORM}; {_RANGES}" if is_range else _FORM)
    domain = next(stream)
    _require_domain(source, domain.text, domain.start, over)
    rest = next(stream)
    if rest.kind != "end":
        has_more = any(token.kind == "in" for token in stream)
        hint = "give each domain a declaration of its own" if has_more else _RANGES
        raise source.error(rest.start, f"expected the end, found {quote(rest.text)}; {hint}")
    for name in names:
        yield name.start, Variable(name.text, domain.text)


def _require_domain(source: Source, domain: str, offset: int, over: str) -> None:
    if domain in DOMAINS.keys() & KIND_OF.keys() and over in GAMELESS:
        cause = f"the scope {over} has no game, and so no {domain}; choose a scope such as game"
        raise source.error(offset, cause)
    if domain in KIND_OF:
        return
    hints = (f"; {x}" for form, x in _DOMAIN_HINTS.items() if re.fullmatch(form, domain, re.I))
    hint = next(hints, "") or suggestion(domain, KIND_OF) or f"; choose from {', '.join(KIND_OF)}"
    if domain.isidentifier():
        raise source.error(offset, f"unknown domain {quote(domain)}{hint}")
    raise source.error(offset, f"expected a domain{hint}; {_RANGES}")


def _is_word(name: str, over: str) -> bool:
    if name in WORDS and _LETTER.fullmatch(name):
        return over in WORDS[name].scopes
    return any(name in words for words in (WORDS, DOMAINS, BINDERS, LATER_WORDS))


def _hides(name: str, over: str) -> str:
    if name in WORDS and over in WORDS[name].scopes and not WORDS[name].takes:
        hint = f"over {over} it needs no declaration. For a variable of your own, choose another"
    else:
        hint = f"choose another, such as {quote(name + '1')}"
    return f"the name {quote(name)} hides a word; {hint}"
