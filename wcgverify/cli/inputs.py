"""From arguments to claims, games and rules."""

from pathlib import Path
from typing import NamedTuple

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.declarations import declared_names
from wcgverify.claims.definitions import (
    defined_name,
    names_in_body,
    needed_for,
    open_names,
    placed_lines,
)
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.formats.any_game import read_any_game
from wcgverify.formats.catalogue_file import load_catalogue, load_standard
from wcgverify.formats.proof_text import read_proof
from wcgverify.formats.shell import claim_arguments
from wcgverify.model.errors import InputError, notify
from wcgverify.model.game import Game
from wcgverify.model.long_work import counts_told_to
from wcgverify.report.views.waiting import timed_progress
from wcgverify.verdicts.known_proofs import definitions_for, require_usable

_NO_CLAIM = "--without-paper leaves no claim; add your own with --claims FILE"


class TypedClaim(NamedTuple):
    """The values of `--claim`, `--over`, `--given`, `--define` and `--variables`."""

    statement: str | None
    over: str | None
    given: str | None
    define: list[str] | None
    variables: list[str] | None

    def read(self, catalogue: Catalogue) -> Claim | None:
        """It sees the catalogue's definitions of the names that it does not settle itself."""
        if self.statement is None:
            self._require_nothing()
            return None
        if self.over is None and not self.variables:
            raise InputError(
                "--claim needs --over SCOPE, such as --over move, "
                "or --variables, such as --variables 'x, y in reals'"
            )
        own, given = placed_lines(self.define or []), self.given or ""
        variables = self.variables or []
        names = open_names([given, self.statement]).union(*map(names_in_body, own))
        names -= {*map(defined_name, own), *declared_names(variables)}
        borrowed = needed_for(names, list(dict.fromkeys(catalogue.definitions)))
        define = [*borrowed, *(line for line in own if line not in borrowed)]
        over = self.over or ""
        return Claim(self.statement, over=over, given=given, define=define, variables=variables)

    def _require_nothing(self) -> None:
        if self.over is not None or self.given is not None:
            raise InputError("--over and --given belong to --claim TEXT, which is missing")
        for key, lines in ("define", self.define), ("variables", self.variables):
            if lines:
                cause = f"a catalogue has its own `{key}`"
                raise InputError(f"--{key} belongs to --claim TEXT; {cause}")


def chosen_claim(
    claim_id: str | None,
    statement: str | None,
    over: str | None,
    given: str | None,
    define: list[str] | None,
    variables: list[str] | None,
    files: list[Path] | None,
    *,
    without_paper: bool,
) -> tuple[Claim, Catalogue, list[str]]:
    """The one claim that a command works on, and the arguments that name it again."""
    if (claim_id is None) == (statement is None):
        raise InputError("give either a claim's id, or --claim TEXT --over SCOPE")
    catalogue = load_catalogue(files or (), with_paper=not without_paper)
    typed = TypedClaim(statement, over, given, define, variables).read(catalogue)
    claim = typed or chosen_entry(claim_id or "", catalogue).claim
    _warn_of(claim)
    flags = [word for path in files or () for word in ("--claims", str(path))]
    flags += ["--without-paper"] * without_paper
    return claim, catalogue, [claim_id, *flags] if claim_id else claim_arguments(claim)


def chosen_entry(claim_id: str, catalogue: Catalogue) -> Entry:
    """A claim of the catalogue, or else a standard lemma."""
    if claim_id not in catalogue.entries and claim_id in load_standard().entries:
        return load_standard().entries[claim_id]
    if not catalogue.entries:
        raise InputError(_NO_CLAIM)
    return catalogue.entry(claim_id)


def chosen_proof(path: Path | None, claim: Claim, catalogue: Catalogue) -> WrittenProof | None:
    if path is None:
        return None
    proof = read_proof(path, definitions_for(claim, catalogue))
    require_usable(proof, claim, catalogue)
    return proof


def _warn_of(claim: Claim) -> None:
    for warning in claim.warnings:
        notify(warning)


def chosen_catalogue(
    files: list[Path] | None, *, without_paper: bool, typed: TypedClaim | None = None
) -> Catalogue:
    catalogue = load_catalogue(files or (), with_paper=not without_paper)
    if typed and (claim := typed.read(catalogue)):
        catalogue = catalogue.with_claim(claim)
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
