"""The format `wcg-hunt/1`: how far a hunt has come, and what it has found."""

from dataclasses import fields
from pathlib import Path
from typing import Any

from gmpy2 import mpq

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.formats.documents import mapping, read_document, record, require_format
from wcgverify.formats.saving import has_content, set_aside, write_json
from wcgverify.formats.witness_file import case_from
from wcgverify.model.errors import InputError, notify
from wcgverify.model.numbers import whole
from wcgverify.search.campaign.shards import Settings
from wcgverify.search.judging.judgement import is_accepted, outcome_of, slack_of
from wcgverify.search.judging.tally import Tally

FORMAT = "wcg-hunt/1"

_COUNTS = ("cases", "judged", "met", "undecided", "undefined")
_SAVED = [field.name for field in fields(Tally) if field.name != "first_limit"]
"""A file's word for a limit could not be checked, so a resumed hunt names those that it meets."""


class _OtherHunt(InputError):
    """A sound checkpoint, of a hunt with other settings."""


def write_checkpoint(path: Path, settings: Settings, shards: int, tally: Tally) -> None:
    """A failure costs the ability to resume, and must not cost the hunt."""
    document = {"format": FORMAT, **settings.document(), "shards": shards}
    document |= {name: getattr(tally, name) for name in _SAVED}
    try:
        write_json(path, document)
    except InputError as error:
        notify(f"The hunt goes on without saving its progress. {error}")


def read_checkpoint(path: Path, settings: Settings) -> tuple[int, Tally]:
    """The number of shards that are done, and their tally. Its cases are judged again."""
    document, expected = read_document(path), settings.document()
    try:
        require_format(mapping(document, "checkpoint"), FORMAT)
        document = {"reached": {}, **document}  # Earlier versions did not write it.
        record(document, "checkpoint", ("format", *expected, "shards", *_SAVED))
        for key, value in expected.items():
            if document[key] != value:
                raise _OtherHunt(f"it is the checkpoint of a hunt with another {key}")
        counts = {key: _count(document[key], key) for key in _COUNTS}
        tables: dict[str, Any] = {
            key: _table(document[key], key) for key in ("by_engine", "largest")
        }
        reached = mapping(document["reached"], "reached")
        tables["reached"] = {engine: _table(sizes, "reached") for engine, sizes in reached.items()}
        values: dict[str, Any] = {key: document[key] for key in _SAVED} | counts | tables
        tally = Tally(**values)
        _require_true(settings.claim, tally)
        return _count(document["shards"], "shards"), tally
    except InputError as error:
        raise type(error)(f"{path}: {error}; remove it, or name another --checkpoint") from None


def set_aside_if_other(path: Path, settings: Settings) -> None:
    """Clear a place that the user did not name of all that this hunt cannot resume from."""
    try:
        if has_content(path):
            read_checkpoint(path, settings)
    except _OtherHunt:
        notify(
            f"{path} belongs to a hunt with other settings, and is kept as {set_aside(path)}. "
            "That hunt resumes if --checkpoint names this file."
        )
    except InputError:
        notify(f"{path} is no checkpoint to resume from, and is kept as {set_aside(path)}")


def _count(value: object, place: str) -> int:
    return whole(value, place, least=0, most=10**18)


def _table(value: object, place: str) -> dict[str, int]:
    return {name: _count(n, place) for name, n in mapping(value, place).items()}


def _require_true(claim: Claim, tally: Tally) -> None:
    declared = claim.declared
    try:
        is_true = (
            (tally.find is None or is_accepted(claim, case_from(tally.find, declared)))
            and (
                tally.first_undefined is None
                or outcome_of(claim, case_from(tally.first_undefined, declared)) is None
            )
            and (
                tally.closest is None
                or _has_slack(claim, case_from(tally.closest, declared), tally.closest_slack)
            )
        )
    except (LookupError, TypeError, AttributeError, AssertionError, ValueError):
        is_true = False
    if not is_true:
        raise InputError("a case in it is not what it is said to be")


def _has_slack(claim: Claim, case: Case, slack: str) -> bool:
    return slack_of(judge(claim, case)) == mpq(slack)
