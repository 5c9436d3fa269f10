"""The names of resources, nodes and players in a game file."""

from collections.abc import Iterable, Mapping
from numbers import Integral

from wcgverify.formats.documents import sequence, text
from wcgverify.formats.files import same_name
from wcgverify.model.errors import InputError, quote, suggestion
from wcgverify.model.game import Strategy


def read_name(value: object, place: str) -> str:
    """Text, or a whole number standing for its digits."""
    if isinstance(value, Integral) and not isinstance(value, bool) and abs(int(value)) < 10**100:
        return str(value)
    name = text(value, place)
    if not name:
        raise InputError(f"{place}: a name must not be empty")
    if any("\ud800" <= character <= "\udfff" for character in name):
        raise InputError(f"{place}: {quote(name)} is not valid Unicode text")
    return name


def numbered(names: Iterable[str], place: str) -> dict[str, int]:
    positions: dict[str, int] = {}
    for name in names:
        if same_name(name) in positions:
            raise InputError(f"{place}: the name {quote(name)} is repeated")
        positions[same_name(name)] = len(positions)
    return positions


def look_up(value: object, positions: Mapping[str, int], place: str, what: str) -> int:
    if isinstance(value, str) and value in positions:
        return positions[value]
    name = same_name(read_name(value, place))
    if name not in positions:
        raise InputError(f"{place}: unknown {what} {quote(name)}{suggestion(name, positions)}")
    return positions[name]


def read_strategy(value: object, links: Mapping[str, int], place: str) -> Strategy:
    if isinstance(value, set | frozenset):
        return tuple(sorted(read_strategy(list(value), links, place)))
    names = sequence(value, place)
    if not names:
        raise InputError(f"{place}: the strategy is empty; it needs at least one resource")
    strategy: dict[int, None] = {}
    for name in names:
        link = look_up(name, links, place, "resource")
        if link in strategy:
            raise InputError(f"{place}: the resource {quote(str(name))} is repeated")
        strategy[link] = None
    return tuple(strategy)
