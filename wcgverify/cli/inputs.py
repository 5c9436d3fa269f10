"""From arguments to claims, games and rules."""

from pathlib import Path

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.formats.any_game import read_any_game
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.shell import claim_arguments
from wcgverify.model.errors import InputError, notify
from wcgverify.model.game import Game
from wcgverify.model.long_work import counts_told_to
from wcgverify.report.views.waiting import timed_progress

_NO_CLAIM = "--without-paper leaves no claim; add your own with --claims FILE"


def typed_claim(
    statement: str | None, over: str | None, given: str | None, define: list[str] | None
) -> Claim | None:
    """The claim of `--claim`, `--over`, `--given` and `--define`."""
    if statement is None:
        if over is not None or given is not None:
            raise InputError("--over and --given belong to --claim TEXT, which is missing")
        if define:
            raise InputError("--define belongs to --claim TEXT; a catalogue has its own `define`")
        return None
    if over is None:
        raise InputError("--claim needs --over SCOPE, such as --over move")
    return Claim(statement, over=over, given=given or "", define=define or ())


def chosen_claim(
    claim_id: str | None,
    statement: str | None,
    over: str | None,
    given: str | None,
    define: list[str] | None,
    files: list[Path] | None,
    *,
    without_paper: bool,
) -> tuple[Claim, Catalogue, list[str]]:
    """The one claim that a command works on, and the arguments that name it again."""
    if (claim_id is None) == (statement is None):
        raise InputError("give either a claim's id, or --claim TEXT --over SCOPE")
    catalogue = load_catalogue(files or (), with_paper=not without_paper)
    typed = typed_claim(statement, over, given, define)
    if not (typed or catalogue.entries):
        raise InputError(_NO_CLAIM)
    claim = typed or catalogue.entry(claim_id or "").claim
    _warn_of(claim)
    flags = [word for path in files or () for word in ("--claims", str(path))]
    flags += ["--without-paper"] * without_paper
    return claim, catalogue, [claim_id, *flags] if claim_id else claim_arguments(claim)


def _warn_of(claim: Claim) -> None:
    for warning in claim.warnings:
        notify(warning)


def chosen_catalogue(
    files: list[Path] | None, *, without_paper: bool, typed: Claim | None = None
) -> Catalogue:
    catalogue = load_catalogue(files or (), with_paper=not without_paper)
    if typed:
        catalogue = catalogue.with_claim(typed)
    if not catalogue.entries:
        raise InputError(_NO_CLAIM)
    for entry in catalogue.entries.values():
        _warn_of(entry.claim)
    return catalogue


def chosen_game(path: Path, trips: Path | None = None) -> Game:
    notices: list[str] = []
    try:
        with timed_progress(path.name, doing="reading", promptly=True) as show:

            def show_count(what: str, done: int, total: int) -> None:
                show(f"{what}: {done:,} of {total:,}" if done < total else "building the game")

            with counts_told_to(show_count):
                return read_any_game(path, trips, notices.append)
    finally:
        for text in notices:  # Once the bar is gone, which would write over them.
            notify(text)
