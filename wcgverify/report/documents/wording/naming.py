"""How a report names a claim, and links to it."""

import hashlib
import re
from collections.abc import Iterable

from wcgverify.claims.catalogue import Entry
from wcgverify.report.typesetting.blocks import Inline, Link, joined
from wcgverify.report.typesetting.text import one_line


def slug(name: str) -> str:
    """For a file or an anchor. A digest keeps apart the ids that lose something on the way."""
    safe = re.sub(r"[^a-z0-9.-]+", "-", name.lower()).strip(".-")[:60]
    if safe == name:
        return safe
    return f"{safe or 'claim'}_{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def link(name: str) -> Link:
    return Link(name, f"#claim-{slug(name)}")


def links(names: Iterable[str]) -> list[Inline]:
    return joined([[link(name)] for name in names])


def place_link(entry: Entry) -> Link:
    """By its place in the paper, or by its id if it has none."""
    by_id, place = link(entry.claim.id), one_line(entry.place)
    return Link(place, by_id.target, is_code=False) if place else by_id


def repair_word(severity: str | None) -> str:
    """A matter of reading needs no repair."""
    return "looser reading" if severity == "reading" else "repair"
