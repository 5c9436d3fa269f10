"""Names that a reader could take for a word of the language, or for one another."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from wcgverify.claims.syntax import BINDERS, KEYWORDS, Source, tokens
from wcgverify.claims.vocabulary import DOMAINS, WORDS
from wcgverify.kernel.definitions import LATER_WORDS, LIBRARY

_DEFINED = [re.split(r"\W", line)[0] for line in LIBRARY]
_WORDS = sorted({*WORDS, *DOMAINS, *BINDERS, *KEYWORDS, *LATER_WORDS, *_DEFINED})
_SYMBOLS = {"rho": "ρϱ", "mu": "μµ", "eps": "εϵ", "varpi": "ϖ", "phi": "ΦФ"}
"""Reports print these words so."""
_TWINS = (
    "aаα AАΑ BВΒ bЬь cсς CС eе EЕΕ HНΗ iіι jј JЈ kкκ KКΚ lI1ІΙ MМΜ NΝ oоο0 OОΟ0 pрρ PРΡ sѕ SЅ "
    "TТΤ uυ vν wω xхχ XХΧ yуγ YУΥ ZΖ ФΦ ГΓ ПΠ"
)
"""Groups of Latin, Cyrillic and Greek characters of nearly one shape."""
_TOLD_APART_ALONE = frozenset("αγκρχω")
"""As names of their own, these are everyday mathematics."""
_KNOWN_SCRIPTS = re.compile(r"[\0-\x7fΑ-ωА-я]")


def look_alikes(texts: Iterable[str]) -> list[str]:
    """A warning for each such name in the texts of one claim, which need not be well formed."""
    found = (x.text for text in texts for x in tokens(Source(text, "")) if x.kind == "word")
    names = list(dict.fromkeys(name for name in found if name not in _WORDS))
    warnings = []
    for index, name in enumerate(names):
        others = [("word", word) for word in _WORDS] + [("name", x) for x in names[:index]]
        for role, other in others:
            if _are_alike(name, other) or word_printed_as(name) == other:
                warnings.append(
                    f"the name {_spelled(name)} looks like the {role} {_spelled(other)}, "
                    "but stands for something else; choose another."
                )
                break
    return warnings


def word_printed_as(name: str) -> str | None:
    return next((word for word, symbols in _SYMBOLS.items() if name in set(symbols)), None)


def _are_alike(name: str, other: str) -> bool:
    first, second = _shape(name), _shape(other)
    if len(first) != len(second):
        return False
    if first != second and not _TOLD_APART_ALONE.isdisjoint((first, second)):
        return False
    return all(map(_could_be_taken, first, second))


@cache
def _shape(name: str) -> str:
    """Without fonts, accents and the letters that print as nothing."""
    letters = unicodedata.normalize("NFKD", name)
    seen = (c for c in letters if not unicodedata.combining(c))
    return "".join(c for c in seen if "FILLER" not in unicodedata.name(c, "")).replace("rn", "m")


@cache
def _could_be_taken(x: str, y: str) -> bool:
    if x == y or any(x in group and y in group for group in _TWINS.split()):
        return True
    return (x.isascii() and _is_unknown(y)) or (y.isascii() and _is_unknown(x))


def _is_unknown(letter: str) -> bool:
    """Of a script whose twins are not listed, so it may look like any Latin letter."""
    return not _KNOWN_SCRIPTS.match(letter) and unicodedata.east_asian_width(letter) != "W"


def _spelled(name: str) -> str:
    foreign = [unicodedata.name(c, f"U+{ord(c):04X}").lower() for c in name if not c.isascii()]
    return f"'{name}' (with {', '.join(dict.fromkeys(foreign))})" if foreign else f"'{name}'"
