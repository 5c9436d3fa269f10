"""The prover's side of `check`: first the claim, then the proofs that are only judged."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.prover import ProofAttempt
from wcgverify.prover.written.results import JudgedProof, unjudged
from wcgverify.verdicts.judged_proofs import decided
from wcgverify.verdicts.known_proofs import entry_of
from wcgverify.verdicts.lines import LineHunt
from wcgverify.verdicts.prover_process import ProverProcess
from wcgverify.verdicts.proving import Proving

_Job = Literal["claim", "lines", "printed"]


class SideProver:
    def __init__(
        self,
        claim: Claim,
        proof: WrittenProof | None,
        catalogue: Catalogue,
        *,
        max_degree: int,
        seed: int,
        on_proof: Callable[[ProofAttempt], object],
    ) -> None:
        entry = entry_of(claim, catalogue)
        printed = unjudged(claim, entry.printed_proof) if entry and entry.printed_proof else None
        self.proving = replace(Proving.begun(claim, proof, catalogue, max_degree), printed=printed)
        self._claim, self._proof, self._on_proof = claim, proof, on_proof
        self._refute = LineHunt(seed)
        self._jobs: list[_Job] = ["claim", "printed"] if printed else ["claim"]
        """The first is under way."""
        self._process = ProverProcess(
            max_degree, catalogue, self._note_proof, on_lines=self._note_lines
        )

    @property
    def is_busy(self) -> bool:
        return bool(self._jobs)

    def begin(self) -> None:
        """The first of the jobs that are left."""
        if not self._jobs:
            return
        if self._jobs[0] == "claim":
            refute = self._refute if self.proving.lines else None  # It is slow to load.
            self._process.begin(self._claim, proof=self._proof, refute=refute, writes=True)
        else:
            judged = self.proving.lines if self._jobs[0] == "lines" else self.proving.printed
            assert judged
            self._process.begin_lines(self._claim, judged.proof, self._refute)

    def hear(self, seconds: float = 0) -> None:
        """Take in what it has found, after waiting at most this long for the end of its job."""
        answer = self._process.answer(seconds) if self._jobs else None
        if answer is None:
            return
        if answer.written:
            self._note_lines(answer.written, is_final=True)
        if self._jobs.pop(0) == "claim":
            self.proving = replace(self.proving, answer=answer)
            if answer:
                self._on_proof(answer)
        self.begin()

    def give_up_claim(self) -> None:
        """It is refuted. What is left to ask is which line of its proof fails."""
        if self._jobs[:1] == ["claim"]:
            self._process.stop()
            self._jobs[:1] = ["lines"] if self.proving.lines else []
            self.begin()

    def stop(self) -> None:
        self._process.stop()

    def _note_proof(self, reached: ProofAttempt) -> None:
        self.proving = replace(self.proving, reached=reached)
        self._on_proof(reached)

    def _note_lines(self, judged: JudgedProof, *, is_final: bool = False) -> None:
        earlier = self.proving.lines
        if self._jobs[0] == "printed":
            self.proving = replace(self.proving, printed=judged)
        elif is_final or not earlier or decided(judged) >= decided(earlier):  # It may start afresh.
            self.proving = replace(self.proving, lines=judged)
