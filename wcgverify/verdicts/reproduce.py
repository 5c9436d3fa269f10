"""The verdict on each claim. What the catalogue expects plays no part in reaching it."""

import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

from wcgverify.claims.case import Case
from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.formats.evidence import judge_file
from wcgverify.formats.witness_file import Witness, witness_document, witness_from
from wcgverify.kernel import recheck
from wcgverify.model.errors import InputError, quote
from wcgverify.prover import ProofAttempt, judge_printed, prove
from wcgverify.prover.written.results import JudgedProof
from wcgverify.search.hunt import hunt
from wcgverify.search.shrinking.smallest import Smallest
from wcgverify.verdicts.lines import LineHunt
from wcgverify.verdicts.parallel import team_of
from wcgverify.verdicts.proof_range import finding_above, hunt_above, is_bounded, proof_label
from wcgverify.verdicts.trials import FEW_CASES, MANY_CASES, budget, trial, undefined_in

VerdictName = Literal["refuted", "proved", "tested", "undecided"]

_HUNT_CASES = 1_500_000
_HUNT_SECONDS = 10
_CLAIMS_PER_WORKER = 4
"""With fewer, starting a process tends to cost more than it saves."""
_HUNTS_ABOVE_PROOFS = 2
"""Bounded proofs share the cases of this many hunts, so that a long catalogue stays quick."""
_LEAST_SHARE = 1 / 50
"""Of a hunt. It covers the opening, in which most false claims fall."""


@dataclass(frozen=True)
class Verdict:
    entry: Entry
    name: VerdictName
    cases: int = 0
    """Tried exactly, they met the hypotheses and the statement."""
    witness: Witness | None = None
    proof: ProofAttempt | None = None
    evidence: Mapping[str, Any] | None = None
    """The witness or the proof, as the kernel accepted it."""
    reason: str = ""
    """Why it is undecided, what the kernel says of its witness, or what lies above its proof."""
    written: JudgedProof | None = None
    """The entry's `proof`, line by line."""
    printed: JudgedProof | None = None
    """Its `printed_proof`, line by line. It has no bearing on the verdict."""

    @property
    def label(self) -> str:
        """The name as people see it."""
        return proof_label(self.entry.claim, self.proof) if self.proof else self.name

    @property
    def stands(self) -> bool:
        """Proved in full."""
        return self.name == "proved" and not is_bounded(self.proof)

    @property
    def is_supported(self) -> bool:
        return self.name in ("proved", "tested")

    @property
    def is_unexpected(self) -> bool:
        expect = self.entry.expect
        return (expect == "holds" and not self.is_supported) or (
            expect == "fails" and self.name != "refuted"
        )


@dataclass(frozen=True)
class Reproduction:
    catalogue: Catalogue
    verdicts: dict[str, Verdict]
    max_degree: int
    seed: int

    @property
    def unexpected(self) -> list[str]:
        return [name for name, verdict in self.verdicts.items() if verdict.is_unexpected]


def reproduce(
    catalogue: Catalogue,
    *,
    max_degree: int,
    seed: int,
    notify: Callable[[str], object],
    on_claim: Callable[[], object] = lambda: None,
    on_verdict: Callable[[Verdict], object] = lambda _: None,
    workers: int = 1,
    writes: bool = False,
) -> Reproduction:
    """`on_verdict` hears of each verdict at once, and `on_claim` of each claim that is finished.

    With `writes`, every proof has its `argument`.
    With more than one worker, a calling script needs `if __name__ == "__main__"`.
    """
    verdicts: dict[str, Verdict] = {}

    def enter(found: Iterable[Verdict]) -> None:
        verdicts.update((verdict.entry.claim.id, verdict) for verdict in found)

    def tell(verdict: Verdict, *, is_final: bool = True) -> None:
        on_verdict(verdict)
        if is_final or not is_bounded(verdict.proof):
            on_claim()

    entries = catalogue.entries
    for entry in entries.values():
        if stored := _stored(entry, notify):
            tell(stored)
            enter([stored])
    rest = [entry for name, entry in entries.items() if name not in verdicts]
    with team_of(min(workers, len(rest) // _CLAIMS_PER_WORKER)) as team:
        seek = partial(
            _sought, catalogue=catalogue, max_degree=max_degree, seed=seed, writes=writes
        )
        enter(team.map(seek, rest, partial(tell, is_final=False)))
        if bounded := [verdict for verdict in verdicts.values() if is_bounded(verdict.proof)]:
            share = min(1, max(_LEAST_SHARE, _HUNTS_ABOVE_PROOFS / len(bounded)))
            search = partial(_searched_above, cases=round(share * _HUNT_CASES), seed=seed)
            enter(team.map(search, bounded, tell))
    for name, entry in entries.items():
        verdict, refute = verdicts[name], LineHunt(seed)
        if entry.proof and not verdict.written:
            written = prove(entry.claim, max_degree, catalogue, refute=refute).written
            verdict = replace(verdict, written=written)
        if entry.printed_proof:
            verdict = replace(verdict, printed=judge_printed(entry, max_degree, catalogue, refute))
        verdicts[name] = verdict
    return Reproduction(catalogue, {name: verdicts[name] for name in entries}, max_degree, seed)


def _stored(entry: Entry, notify: Callable[[str], object]) -> Verdict | None:
    """A stored witness counts only if the kernel accepts it for the catalogue's own text."""
    if entry.witness is None:
        return None
    try:
        judged = judge_file(entry.witness)
    except InputError as error:
        problem = str(error)
    else:
        if not judged.judgement.accepted:
            problem = f"{entry.witness}: the kernel rejects it: {judged.judgement.reason}"
        elif judged.judgement.kind != "witness" or not judged.is_about(entry.claim):
            problem = f"{entry.witness}: it is not a witness against this claim's text"
        else:
            stored = witness_from(judged.document)
            return _refuted(entry, Witness(entry.claim, stored.case, stored.found))
    notify(f"The stored witness of {quote(entry.claim.id)} is not used. {problem}")
    return None


def _refuted(entry: Entry, witness: Witness) -> Verdict:
    document = witness_document(witness)
    judgement = recheck(document)
    if judgement.accepted:
        return Verdict(
            entry, "refuted", witness=witness, evidence=document, reason=judgement.reason
        )
    reason = f"A case seems to break it, but the kernel does not confirm that: {judgement.reason}"
    return Verdict(entry, "undecided", reason=reason)


def _sought(
    entry: Entry, catalogue: Catalogue, max_degree: int, seed: int, writes: bool
) -> Verdict:
    claim, for_trials = entry.claim, budget()
    held, violation = trial(claim, seed, FEW_CASES, for_trials)
    attempt = (
        ProofAttempt()
        if violation
        else prove(claim, max_degree, catalogue, refute=LineHunt(seed), writes=writes)
    )
    if not violation and not attempt.all_degrees:
        held, violation = trial(claim, seed, MANY_CASES, for_trials)
    if violation:
        return _refuted(entry, _shrunk(entry, violation, seed))
    if attempt:
        return Verdict(
            entry, "proved", held, proof=attempt, evidence=attempt.document, written=attempt.written
        )
    result = hunt(claim, cases=_HUNT_CASES, seconds=_HUNT_SECONDS, seed=seed)
    if result.was_interrupted:
        raise KeyboardInterrupt
    if result.witness:
        return _refuted(entry, result.witness)
    if result.undefined:
        raise undefined_in(claim, *result.undefined)
    if cases := held + result.tally.met:
        return Verdict(entry, "tested", cases, proof=attempt, written=attempt.written)
    if result.tally.undecided:
        return Verdict(entry, "undecided", reason="No case that was tried could be decided.")
    return Verdict(entry, "undecided", reason="No case that was tried met its hypotheses.")


def _searched_above(verdict: Verdict, cases: int, seed: int) -> Verdict:
    result = hunt_above(verdict.entry.claim, cases=cases, seed=seed)
    if result.was_interrupted:
        raise KeyboardInterrupt
    if result.witness:
        return _refuted(verdict.entry, result.witness)
    return replace(verdict, reason=finding_above(result))


def _shrunk(entry: Entry, case: Case, seed: int) -> Witness:
    smallest = Smallest(entry.claim, case, time.monotonic() + _HUNT_SECONDS)
    smallest.run(seed)
    return Witness(entry.claim, smallest.case, {"method": "exact test of seeded and example games"})
