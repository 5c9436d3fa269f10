"""Catalogues of claims in TOML: the paper's and users' own."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache, reduce
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from wcgverify.claims.catalogue import NOTE_KINDS, SEVERITIES, Catalogue, Cause, Entry, Note, Paper
from wcgverify.claims.claim import Claim
from wcgverify.claims.declarations import declaration_lines, declared_names
from wcgverify.claims.definitions import (
    Line,
    independent_of,
    needed_for,
    open_names,
    placed_lines,
    read_definitions,
)
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.formats.bundled import PROOFS_CHECKS, STANDARD
from wcgverify.formats.documents import (
    mapping,
    read_document,
    record,
    require_format,
    sequence,
    text,
)
from wcgverify.formats.names import read_name
from wcgverify.formats.proof_text import proof_in_catalogue, require_citations
from wcgverify.model.errors import InputError, notify, quote, suggestion

FORMAT = "wcg-claims/1"

_FLAGS = ("main", "added", "audit", "automatic")
_PROOFS = ("proof", "printed_proof")
_OPTIONAL = (
    "over", "variables", "given", "place", "says", "expect", "repair", "cause", "witness", "uses",
    *_PROOFS, *_FLAGS,
)  # fmt: skip
_OF_A_CAUSE = (
    "repair", "consequence", "severity", "part_of", "example", "place", "printed", "should_read",
    "chain",
)  # fmt: skip
_OF_A_PAPER = ("title", "authors", "reference", "read_by")
_IDS = ("part_of", "example")
_LISTS_OF_IDS = ("uses", "chain", "rests_on")
_CHOICES = {"expect": ("holds", "fails"), "severity": tuple(SEVERITIES), "kind": NOTE_KINDS}
_ON_TOP = "at the top of the file, above every [table]"
_KEYS = {
    _ON_TOP: ("format", "define"),
    "under [paper]": _OF_A_PAPER,
    "under [[claim]]": ("id", "statement", *_OPTIONAL),
    "under [[cause]]": ("id", "summary", *_OF_A_CAUSE),
    "under [[note]]": ("kind", "says", "place", "rests_on"),
}
_TABLES = ("claim", "cause", "note", "paper")


def load_catalogue(paths: Iterable[Path] = (), *, with_paper: bool = True) -> Catalogue:
    """The paper's claims, then those of the users' files, which win if an id is in both."""
    parts = [(path, _read(path, audit=True)) for path in paths]
    paper = _bundled(PROOFS_CHECKS) if with_paper else Catalogue()
    catalogue = _without(paper, {name for _, part in parts for name in part.entries})
    catalogue = _with_causes_renamed(catalogue, {x for _, part in parts for x in part.causes})
    origins: dict[str, Path] = {}
    for path, part in parts:
        for name in part.causes.keys() & catalogue.causes.keys():
            raise InputError(f"{path}: the cause id {quote(name)} is used twice")
        for name in part.entries:
            if name in origins:
                raise InputError(f"{path}: the claim id {quote(name)} is taken by {origins[name]}")
            origins[name] = path
            if name in paper.entries:
                notify(f"{path}: your claim {quote(name)} takes the place of the paper's.")
        catalogue = _joined(catalogue, part)
    for path, part in parts:
        try:
            _require_references(part, catalogue)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        require_proofs(part.entries, catalogue)
    return catalogue


@cache
def load_standard() -> Catalogue:
    """The standard lemmas, which any proof may cite."""
    return _bundled(STANDARD)


def require_proofs(entries: Mapping[str, Entry], catalogue: Catalogue) -> None:
    """Their lines have a meaning, and what they cite exists and does not rest on them."""
    if any(entry.proof or entry.printed_proof for entry in entries.values()):
        known = {**load_standard().entries, **catalogue.displaced, **catalogue.entries}
        require_citations(entries, known)


def _bundled(folder: Path) -> Catalogue:
    parts = (_read(path, audit=False) for path in sorted(folder.glob("*.toml")))
    return replace(reduce(_joined, parts), definitions=())


def _without(paper: Catalogue, taken: set[str]) -> Catalogue:
    """A user's claim that takes an id plays none of the parts that the paper's claim played."""

    def kept(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(name for name in names if name not in taken)

    renamed = {name: f"the paper's {name}" for name in taken & paper.entries.keys()}

    def with_own_citations(entry: Entry) -> Entry:
        proof, printed = (
            x and replace(x, renamed=renamed) for x in (entry.proof, entry.printed_proof)
        )
        return replace(entry, proof=proof, printed_proof=printed)

    own = {name: with_own_citations(x) if renamed else x for name, x in paper.entries.items()}
    entries = {
        name: replace(x, repair=None if x.repair in taken else x.repair, uses=kept(x.uses))
        for name, x in own.items()
        if name not in taken
    }
    displaced = {new: own[name] for name, new in sorted(renamed.items())}
    causes = {name: replace(x, chain=kept(x.chain)) for name, x in paper.causes.items()}
    notes = tuple(note for note in paper.notes if taken.isdisjoint(note.rests_on))
    return Catalogue(entries, causes, paper.papers, notes, displaced=displaced)


def _with_causes_renamed(paper: Catalogue, taken: set[str]) -> Catalogue:
    """A user's cause may have any id, also one that the paper's catalogue gains later."""
    new = {name: f"paper-{name}" if name in taken else name for name in paper.causes}
    entries = {name: replace(x, cause=new.get(x.cause or "")) for name, x in paper.entries.items()}
    causes = {
        new[name]: replace(x, part_of=new.get(x.part_of or "")) for name, x in paper.causes.items()
    }
    return replace(paper, entries=entries, causes=causes)


def _joined(first: Catalogue, second: Catalogue) -> Catalogue:
    return Catalogue(
        {**first.entries, **second.entries},
        {**first.causes, **second.causes},
        first.papers + second.papers,
        first.notes + second.notes,
        first.definitions + second.definitions,
        first.displaced,
    )


def _require_known(name: str | None, known: Mapping[str, object], subject: str) -> None:
    if name is not None and name not in known:
        raise InputError(f"{subject} has the id {quote(name)}{suggestion(name, known)}")


def _require_references(part: Catalogue, whole: Catalogue) -> None:
    claims: list[tuple[str, Iterable[str | None]]] = []
    for name, entry in part.entries.items():
        place = f"claim {quote(name)}"
        claims += [(f"{place}, repair", [entry.repair]), (f"{place}, uses", entry.uses)]
        _require_known(entry.cause, whole.causes, f"{place}, cause: no [[cause]]")
    for name, cause in part.causes.items():
        place = f"cause {quote(name)}"
        claims += [(f"{place}, chain", cause.chain)]
        caused = {other: x for other, x in whole.entries.items() if x.cause == name}
        _require_known(cause.example, caused, f"{place}, example: no claim with this cause")
        _require_known(cause.part_of, whole.causes, f"{place}, part_of: no [[cause]]")
        if cause.part_of and whole.causes[cause.part_of].part_of:
            raise InputError(f"{place}, part_of: name a cause that is part of no other")
    claims += [(f"note {n}, rests_on", x.rests_on) for n, x in enumerate(part.notes, start=1)]
    for place, names in claims:
        for cited in names:
            _require_known(cited, whole.entries, f"{place}: no claim")
    try:
        TopologicalSorter({name: x.uses for name, x in whole.entries.items()}).prepare()
    except CycleError as error:
        circle = ", ".join(map(quote, error.args[1][1:]))
        raise InputError(f"uses: these claims rest on themselves: {circle}") from None


def _read(path: Path, *, audit: bool) -> Catalogue:
    """`audit` is that of the claims that do not set it."""
    document = read_document(path)
    try:
        require_format(mapping(document, "catalogue"), FORMAT)
        _record(document, "catalogue", (), (*_TABLES, *_KEYS[_ON_TOP]))
        claims = _tables(document, "claim", ("statement",), _OPTIONAL)
        for name, keys in claims.items():
            if "over" not in keys and not keys.get("variables"):
                raise InputError(f"claim {quote(name)}: the key 'over' is missing")
        causes = _tables(document, "cause", ("summary",), _OF_A_CAUSE)
        papers = []
        if "paper" in document:
            fields = _record(document["paper"], "paper", (), _OF_A_PAPER)
            papers.append(Paper(**_values(fields, "paper")))
        notes = tuple(_notes(document, papers[0] if papers else Paper()))
        # Formulas come last: a key in the wrong table would show as a fault of theirs.
        lines = placed_lines(document.get("define", []))
        # One that uses a declared variable is read only with the claims that use it.
        declarations = [line for x in claims.values() for line in x.get("variables", ())]
        shared = independent_of(declared_names(declarations), lines)
        read_definitions(shared)
        entries = {
            name: _entry(name, {"audit": audit, **fields}, path, lines, shared)
            for name, fields in claims.items()
        }
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
    if not (entries or causes or papers or notes):
        raise InputError(f"{path}: the file has no [[claim]]")
    return Catalogue(
        entries,
        {name: Cause(**x) for name, x in causes.items()},
        tuple(papers),
        notes,
        tuple(placed_lines(lines, f"{path}: ")),
    )


def _record(
    value: object, place: str, required: tuple[str, ...], optional: tuple[str, ...]
) -> Mapping[str, Any]:
    """TOML gives a key to the nearest header above it, so say where a stray one belongs."""
    for key in mapping(value, place):
        homes = [home for home, keys in _KEYS.items() if key in keys]
        if homes and key not in (*required, *optional):
            raise InputError(f"{place}: the key {quote(key)} belongs {' or '.join(homes)}")
    return record(value, place, required, optional)


def _listed(document: Mapping[str, Any], kind: str) -> Iterable[tuple[int, Any]]:
    listed = document.get(kind, [])
    # A lone [claim] for [[claim]] has only one reading.
    return enumerate([listed] if isinstance(listed, dict) else sequence(listed, kind), start=1)


def _notes(document: Mapping[str, Any], paper: Paper) -> Iterator[Note]:
    for number, table in _listed(document, "note"):
        fields = _record(table, f"note {number}", ("kind", "says"), ("place", "rests_on"))
        yield Note(paper, **_values(fields, f"note {number}"))


def _tables(
    document: Mapping[str, Any], kind: str, required: tuple[str, ...], optional: tuple[str, ...]
) -> dict[str, dict[str, Any]]:
    tables: dict[str, dict[str, Any]] = {}
    for number, value in _listed(document, kind):
        place = f"{kind} {number}"
        if "id" in mapping(value, place):
            name = read_name(value["id"], f"{place}, id").strip()
            place = f"{kind} {quote(name)}"
        fields = _record(value, place, ("id", *required), optional)
        if name in tables:
            raise InputError(f"{place}: the id is used twice")
        tables[name] = _values(fields, place)
    return tables


def _values(fields: Mapping[str, Any], place: str) -> dict[str, Any]:
    return {key: _value(key, x, f"{place}, {key}") for key, x in fields.items() if key != "id"}


def _value(key: str, value: object, place: str) -> object:
    if key in _FLAGS:
        if not isinstance(value, bool):
            raise InputError(f"{place}: expected true or false")
        return value
    if key == "variables":
        return declaration_lines(value, place)
    if key in _LISTS_OF_IDS:
        names = [value] if isinstance(value, str) else sequence(value, place)
        return tuple(dict.fromkeys(text(name, place).strip() for name in names))
    if key in _CHOICES:
        choice, (*others, last) = text(value, place).strip().lower(), map(quote, _CHOICES[key])
        if choice not in _CHOICES[key]:
            expected = f"{', '.join(others)} or {last}"
            raise InputError(f"{place}: expected {expected}, found {quote(choice)}")
        return choice
    return text(value, place).strip() if key in _IDS else text(value, place)


def _entry(
    name: str, fields: Mapping[str, Any], path: Path, lines: list[Line], shared: list[Line]
) -> Entry:
    """Of the definitions in `lines`, the claim sees the `shared` ones and those that it uses."""
    statement, given = fields["statement"], fields.get("given", "")
    proofs: dict[str, WrittenProof] = {
        key: proof_in_catalogue(fields[key], path, f"claim {quote(name)}, {key}", lines)
        for key in _PROOFS
        if key in fields
    }
    if len(shared) < len(lines):
        seen = {*shared, *needed_for(open_names([given, statement]), lines)}
        lines = [line for line in lines if line in seen]
    over, variables = fields.get("over", "").strip().lower(), fields.get("variables", ())
    return Entry(
        Claim(statement, over=over, given=given, define=lines, variables=variables, id=name),
        place=fields.get("place", ""),
        says=fields.get("says", ""),
        expect=fields.get("expect"),
        repair=fields["repair"].strip() if "repair" in fields else None,
        cause=fields["cause"].strip() if "cause" in fields else None,
        witness=path.parent / fields["witness"] if "witness" in fields else None,
        uses=fields.get("uses", ()),
        proof=proofs.get("proof"),
        printed_proof=proofs.get("printed_proof"),
        **{flag: fields.get(flag, False) for flag in _FLAGS},
    )
