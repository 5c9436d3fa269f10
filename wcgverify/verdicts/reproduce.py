"""The verdict on each claim. What the catalogue expects plays no part in reaching it."""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, NamedTuple

from wcgverify.claims.case import Case
from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.formats.evidence import judge_file
from wcgverify.formats.witness_file import Witness, witness_document, witness_from
from wcgverify.kernel import recheck
from wcgverify.model.errors import InputError, quote
from wcgverify.prover import ProofAttempt, prove
from wcgverify.prover.written.results import JudgedProof
from wcgverify.search.hunt import hunt
from wcgverify.search.shrinking.smallest import Smallest
from wcgverify.verdicts.dependencies import lemmas_under
from wcgverify.verdicts.judged_proofs import judge_lines
from wcgverify.verdicts.known_proofs import citable
from wcgverify.verdicts.lines import LineHunt
from wcgverify.verdicts.parallel import Needs, team_of
from wcgverify.verdicts.proof_range import (
    finding_above,
    hunt_above,
    is_bounded,
    open_label,
    proof_label,
)
from wcgverify.verdicts.proving import in_one_line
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
        if self.proof:
            return proof_label(self.entry.claim, self.proof)
        return open_label(self.name, self.proved_if)

    @property
    def proved_if(self) -> tuple[str, ...]:
        """Of an open claim: the unproved claims that are all that its proof lacks."""
        is_open = self.name in ("tested", "undecided")
        return self.written.proved_if if self.written and is_open else ()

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


class _Job(NamedTuple):
    entry: Entry
    part: Literal["verdict", "written", "printed"]
    """The last two are fields of a verdict, for which only lines are judged."""

    @property
    def proof(self) -> WrittenProof | None:
        return self.entry.printed_proof if self.part == "printed" else self.entry.proof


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
    entries = catalogue.entries
    verdicts: dict[str, Verdict] = {}
    for name, entry in entries.items():
        if stored := _stored(entry, notify):
            verdicts[name] = stored
            on_verdict(stored)
    jobs = [job for name, entry in entries.items() for job in _jobs(entry, name in verdicts)]
    left = Counter(job.entry.claim.id for job in jobs)
    for _ in entries.keys() - left.keys():
        on_claim()

    def tell(found: Verdict | JudgedProof, *, is_final: bool = False) -> None:
        if isinstance(found, Verdict):
            on_verdict(found)
            if is_bounded(found.proof) and not is_final:
                return
        name = found.entry.claim.id if isinstance(found, Verdict) else found.claim.id
        left[name] -= 1
        if not left[name]:
            on_claim()

    with team_of(min(workers, len(jobs) // _CLAIMS_PER_WORKER)) as team:
        work = partial(_done, catalogue=catalogue, max_degree=max_degree, seed=seed, writes=writes)
        results = team.map(work, jobs, tell, partial(_needs, known=citable(catalogue)))
        for job, found in zip(jobs, results, strict=True):
            name = job.entry.claim.id
            if isinstance(found, Verdict):
                verdicts[name] = found
            elif job.part == "written":
                verdicts[name] = replace(verdicts[name], written=found)
            else:
                verdicts[name] = replace(verdicts[name], printed=found)
        if bounded := [verdict for verdict in verdicts.values() if is_bounded(verdict.proof)]:
            share = min(1, max(_LEAST_SHARE, _HUNTS_ABOVE_PROOFS / len(bounded)))
            search = partial(_searched_above, cases=round(share * _HUNT_CASES), seed=seed)
            for verdict in team.map(search, bounded, partial(tell, is_final=True)):
                verdicts[verdict.entry.claim.id] = verdict
    return Reproduction(catalogue, {name: verdicts[name] for name in entries}, max_degree, seed)


def _jobs(entry: Entry, has_verdict: bool) -> Iterator[_Job]:
    if not has_verdict:
        yield _Job(entry, "verdict")
    elif entry.proof:
        yield _Job(entry, "written")
    if entry.printed_proof:
        yield _Job(entry, "printed")


def _needs(job: _Job, known: Mapping[str, Entry]) -> Needs:
    """The length of a proof stands for its cost."""

    def cost(proof: WrittenProof | None) -> int:
        return 1 + (sum(line.has_verdict for line in proof.walk()) if proof else 0)

    name = job.entry.claim.id
    needs = {cited: cost(known[cited].proof) for cited in lemmas_under(job.proof, known)}
    return needs | {name if job.part == "verdict" else f"{job.part} {name}": cost(job.proof)}


def _done(
    job: _Job, catalogue: Catalogue, max_degree: int, seed: int, writes: bool
) -> Verdict | JudgedProof:
    entry = job.entry
    judge = partial(judge_lines, entry.claim, max_degree, catalogue, refute=LineHunt(seed))
    if job.part != "verdict":
        assert job.proof
        return judge(proof=job.proof)
    for_trials = budget()
    held, violation = trial(entry.claim, seed, FEW_CASES, for_trials)
    if violation:
        written = judge(proof=entry.proof) if entry.proof else None
        return replace(_shrunk(entry, violation, seed), written=written)
    attempt = prove(entry.claim, max_degree, catalogue, refute=LineHunt(seed), writes=writes)
    if attempt and writes and not attempt.argument:
        attempt = replace(attempt, argument=in_one_line(entry.claim, attempt))
    if not attempt.all_degrees:
        held, violation = trial(entry.claim, seed, MANY_CASES, for_trials)
    verdict = _shrunk(entry, violation, seed) if violation else _sought(entry, attempt, held, seed)
    return replace(verdict, written=attempt.written)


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


def _sought(entry: Entry, attempt: ProofAttempt, held: int, seed: int) -> Verdict:
    """Of a claim that held in the trials."""
    claim = entry.claim
    if attempt:
        return Verdict(entry, "proved", held, proof=attempt, evidence=attempt.document)
    result = hunt(claim, cases=_HUNT_CASES, seconds=_HUNT_SECONDS, seed=seed)
    if result.was_interrupted:
        raise KeyboardInterrupt
    if result.witness:
        return _refuted(entry, result.witness)
    if result.undefined:
        raise undefined_in(claim, *result.undefined)
    if cases := held + result.tally.met:
        return Verdict(entry, "tested", cases, proof=attempt)
    if result.tally.undecided:
        return Verdict(entry, "undecided", reason="No case that was tried could be decided.")
    return Verdict(entry, "undecided", reason="No case that was tried met its hypotheses.")


def _searched_above(verdict: Verdict, cases: int, seed: int) -> Verdict:
    result = hunt_above(verdict.entry.claim, cases=cases, seed=seed)
    if result.was_interrupted:
        raise KeyboardInterrupt
    if result.witness:
        refuted = _refuted(verdict.entry, result.witness)
        return replace(refuted, written=verdict.written, printed=verdict.printed)
    return replace(verdict, reason=finding_above(result))


def _shrunk(entry: Entry, case: Case, seed: int) -> Verdict:
    """Shrinking starts from a case that the kernel has accepted."""
    found = {"method": "exact test of seeded and example games"}
    verdict = _refuted(entry, Witness(entry.claim, case, found))
    if verdict.name != "refuted":
        return verdict
    smallest = Smallest(entry.claim, case, time.monotonic() + _HUNT_SECONDS)
    smallest.run(seed)
    return _refuted(entry, Witness(entry.claim, smallest.case, found))
