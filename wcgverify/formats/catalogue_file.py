"""Catalogues of claims in TOML: the paper's and users' own."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from wcgverify.claims.catalogue import Catalogue, Cause, Entry, Paper
from wcgverify.claims.claim import Claim
from wcgverify.claims.definitions import read_definitions
from wcgverify.formats.bundled import COUNTEREXAMPLES, PROOFS_CHECKS
from wcgverify.formats.documents import (
    mapping,
    read_document,
    record,
    require_format,
    sequence,
    text,
)
from wcgverify.formats.names import read_name
from wcgverify.model.errors import InputError, notify, quote, suggestion

FORMAT = "wcg-claims/1"

_OPTIONAL = ("given", "place", "says", "expect", "repair", "cause", "witness", "main")
_DEFINE_ON_TOP = "`define` belongs at the top of the file, above every [table]"


def load_catalogue(paths: Iterable[Path] = (), *, with_paper: bool = True) -> Catalogue:
    """The paper's claims, then those of the users' files, which win if an id is in both."""
    entries: dict[str, Entry] = {}
    causes: dict[str, Cause] = {}
    papers: list[Paper] = []
    origins: dict[str, Path] = {}
    bundled = sorted(PROOFS_CHECKS.glob("*.toml")) if with_paper else []
    for number, path in enumerate([*bundled, *paths]):
        part = _read(path)
        for name in part.causes.keys() & causes.keys():
            raise InputError(f"{path}: the cause id {quote(name)} is used twice")
        for name, entry in part.entries.items():
            if name in origins:
                raise InputError(f"{path}: the claim id {quote(name)} is taken by {origins[name]}")
            if number >= len(bundled):
                origins[name] = path
            elif (stored := COUNTEREXAMPLES / f"{name}.json").is_file():
                entry = replace(entry, witness=stored)
            if entries.pop(name, None):
                notify(f"{path}: your claim {quote(name)} takes the place of the paper's.")
            entries[name] = entry
        causes |= part.causes
        papers += part.papers
    for name, entry in entries.items():
        if name not in origins:
            # A user's claim that took the id of a repair does not repair the paper's claim.
            entries[name] = replace(entry, repair=None) if entry.repair in origins else entry
            continue
        place = f"{origins[name]}: claim {quote(name)}"
        _require_known(entry.repair, entries, f"{place}, repair: no claim")
        _require_known(entry.cause, causes, f"{place}, cause: no [[cause]]")
    return Catalogue(entries, causes, tuple(papers))


def _require_known(name: str | None, known: Mapping[str, object], subject: str) -> None:
    if name is not None and name not in known:
        raise InputError(f"{subject} has the id {quote(name)}{suggestion(name, known)}")


def _read(path: Path) -> Catalogue:
    document = read_document(path)
    try:
        require_format(mapping(document, "catalogue"), FORMAT)
        record(document, "catalogue", (), ("claim", "cause", "paper", "format", "define"))
        lines = document.get("define", [])
        read_definitions(lines)
        entries = {
            name: _entry(name, fields, path.parent, lines)
            for name, fields in _tables(document, "claim", ("over", "statement"), _OPTIONAL).items()
        }
        causes = _tables(document, "cause", ("summary",), ("repair", "consequence"))
        papers = []
        if "paper" in document:
            fields = record(document["paper"], "paper", (), ("title", "authors", "reference"))
            papers.append(Paper(**{key: text(x, f"paper, {key}") for key, x in fields.items()}))
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
    if not (entries or causes or papers):
        raise InputError(f"{path}: the file has no [[claim]]")
    return Catalogue(entries, {name: Cause(**x) for name, x in causes.items()}, tuple(papers))


def _tables(
    document: Mapping[str, Any], kind: str, required: tuple[str, ...], optional: tuple[str, ...]
) -> dict[str, dict[str, Any]]:
    listed = document.get(kind, [])
    # A lone [claim] for [[claim]] has only one reading.
    listed = [listed] if isinstance(listed, dict) else sequence(listed, kind)
    tables: dict[str, dict[str, Any]] = {}
    for number, value in enumerate(listed, start=1):
        place = f"{kind} {number}"
        if "define" in mapping(value, place):
            raise InputError(f"{place}: {_DEFINE_ON_TOP}")
        if "id" in value:
            name = read_name(value["id"], f"{place}, id").strip()
            place = f"{kind} {quote(name)}"
        fields = record(value, place, ("id", *required), optional)
        if name in tables:
            raise InputError(f"{place}: the id is used twice")
        if not isinstance(fields.get("main", False), bool):
            raise InputError(f"{place}, main: expected true or false")
        tables[name] = {
            key: value if key == "main" else text(value, f"{place}, {key}")
            for key, value in fields.items()
            if key != "id"
        }
    return tables


def _entry(name: str, fields: Mapping[str, Any], folder: Path, lines: list[str]) -> Entry:
    expect = fields["expect"].strip().lower() if "expect" in fields else None
    if expect not in (None, "holds", "fails"):
        raise InputError(
            f"claim {quote(name)}, expect: expected 'holds' or 'fails', found {quote(expect or '')}"
        )
    over, given = fields["over"].strip().lower(), fields.get("given", "")
    return Entry(
        Claim(fields["statement"], over=over, given=given, define=lines, id=name),
        place=fields.get("place", ""),
        says=fields.get("says", ""),
        expect=expect,
        repair=fields["repair"].strip() if "repair" in fields else None,
        cause=fields["cause"].strip() if "cause" in fields else None,
        witness=folder / fields["witness"] if "witness" in fields else None,
        main=fields.get("main", False),
    )
