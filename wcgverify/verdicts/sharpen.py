"""The best value of an unknown C: hunts push a witness one way, and proofs come from the other.

That C helps in one direction only guides the trials. Each side has evidence for its own value.

Sampled cases show that direction. Each find moves the bracket to the exact value at which its case
stops failing. Proofs are tried there and at the shortest fractions beyond, each for a third of the
time at most.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import chain, count, cycle, islice
from math import floor, inf

from gmpy2 import mpq

from wcgverify.claims.case import Case
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.evaluate import Outcome
from wcgverify.formats.witness_file import Witness
from wcgverify.model.errors import InputError, notify
from wcgverify.model.numbers import log10
from wcgverify.prover import ProofAttempt
from wcgverify.search.campaign.shards import is_flat
from wcgverify.search.engines.bundled import example_cases
from wcgverify.search.engines.sampling import sample_cases
from wcgverify.search.hunt import hunt, require_positive
from wcgverify.search.judging.judgement import is_accepted
from wcgverify.search.shrinking.shrinker import Shrinker
from wcgverify.verdicts.prover_process import ProverProcess
from wcgverify.verdicts.unknown import FARTHEST, OpenClaim, simplest_within

_PROBES = (mpq(1, 100), mpq(1), mpq(100)), (-FARTHEST, mpq(1), FARTHEST)
"""Values that show which way C helps. Positive ones first: C may be a divisor or an exponent."""
_SAMPLES = 150
_CLOSE = mpq(1, 20_000)  # A relative gap at which the work is done.
_HAIR = mpq(1, 10**12)  # Equal sides alone may only mean that C has stopped mattering.
_FIRST_GAP = mpq(1, 250)  # From the witness to the first proof that is tried.
_SHOWN_DIGITS = 6
_FIRST_HUNT, _LONGER = 2.0, 1.4  # Seconds; and the factor after a hunt that finds nothing.
_MOST_SHARE, _MOST_SHARE_WITHOUT_PROOF = mpq(99, 100), mpq(64)
_ENGINES_IF_FLAT = "structural", "structural", "structural", "portfolio"
_STRUCTURAL_SHARE = mpq(1, 50)  # It climbs past its target, and one set too far would waste that.
_SHARE_PER_PROOF, _SHARE_TO_SHRINK = 1 / 3, 1 / 20  # Of the time.


@dataclass(frozen=True)
class Sharpened:
    claim: OpenClaim
    direction: int = 1
    """1 if a larger C helps the claim, and −1 if a smaller one does."""
    refuted_at: mpq | None = None
    witness: Witness | None = None
    proved_at: mpq | None = None
    proof: ProofAttempt | None = None
    open_obligation: str = ""
    """Of the last proof that failed."""
    was_interrupted: bool = False

    @property
    def is_exact(self) -> bool:
        """Whether the witness attains the proved value, and breaks the claim just short of it."""
        if self.witness is None or self.proved_at is None:
            return False
        value, case = self.proved_at, self.witness.case
        short = value - self.direction * (abs(value) or 1) * _HAIR
        return self.claim.is_attained(value, case) and self.claim.fails(short, case)


def sharpen(
    claim: OpenClaim,
    *,
    seconds: float,
    max_degree: int,
    seed: int = 0,
    catalogue: Catalogue | None = None,
    on_progress: Callable[[Sharpened], object] = lambda _: None,
) -> Sharpened:
    require_positive(seconds=seconds)
    prover = ProverProcess(max_degree, catalogue)
    bracket = _Bracket(claim, prover, seconds, seed, on_progress)
    try:
        bracket.narrow()
    except KeyboardInterrupt:
        return replace(bracket.best, was_interrupted=True)
    finally:
        prover.stop()
    return bracket.best


class _Bracket:
    def __init__(
        self,
        claim: OpenClaim,
        prover: ProverProcess,
        seconds: float,
        seed: int,
        on_progress: Callable[[Sharpened], object],
    ) -> None:
        self._claim, self._prover, self._on_progress = claim, prover, on_progress
        self._seconds, self._seeds = seconds, count(seed)
        self._deadline = time.monotonic() + seconds * (1 - 2 * _SHARE_TO_SHRINK)
        self.best = Sharpened(claim)
        self._edge = mpq(0)
        """Where the witness stops breaking the claim."""
        self._unproved: list[mpq] = []
        self._timed_out: list[mpq] = []
        """Of those, the values that get all the time left once there is no other to try."""
        self._proving: tuple[mpq, float] | None = None
        """The value that the prover works on, and when it must give up."""

    def narrow(self) -> None:
        """Hunts aim a share of the way to the proof: more after a find, and less after none."""
        self._find_direction()
        share, seconds = mpq(1, 2), _FIRST_HUNT
        engines = cycle(_ENGINES_IF_FLAT if is_flat(self._claim.claim) else ["portfolio"])
        while time.monotonic() < self._deadline and abs(self._edge) < FARTHEST:
            if self._tend_prover():
                break
            proved_at, edge = self.best.proved_at, self._edge
            share = min(share, _MOST_SHARE_WITHOUT_PROOF if proved_at is None else _MOST_SHARE)
            way = self._direction * self._scale / 4 if proved_at is None else proved_at - edge
            way = way or self._direction * self._scale * _CLOSE  # To go above a bounded proof.
            engine = next(engines)
            step = way * (min(share, _STRUCTURAL_SHARE) if engine == "structural" else share)
            value = simplest_within(edge + step / 2, edge + step)
            if case := self._hunt(value, seconds, engine, self._tend_prover):
                self._adopt(value, case)
                share *= 4
            else:
                share, seconds = max(min(share, mpq(1)) / 8, _CLOSE), seconds * _LONGER
        self._prover.stop()
        self._shrink()

    @property
    def _direction(self) -> int:
        return self.best.direction

    @property
    def _scale(self) -> mpq:
        return abs(self._edge) or mpq(1)

    def _gap(self, value: mpq) -> mpq:
        """From the witness, relative to its size, and positive on the side where C helps."""
        return self._direction * (value - self._edge) / self._scale

    def _find_direction(self) -> None:
        """By the cases that fail at one end of the probes alone. They give a first witness."""
        claim = self._claim
        ordinary = claim.claim
        cases = list(chain(islice(sample_cases(ordinary), _SAMPLES), example_cases(ordinary)))
        if any(all(claim.outcome(value, case) is None for value in _PROBES[0]) for case in cases):
            notify(
                "The claim has no value in some case, so no proof can be found. `hunt` shows the "
                "case. Exclude it in the hypotheses, as `equilibria >= 1` does for a price."
            )
        for is_hunted in False, True:
            for probes in _PROBES:
                if is_hunted:
                    finds = (self._hunt(end, self._seconds / 5) for end in probes[::2])
                    cases = [case for case in finds if case]
                failures = [[claim.fails(value, case) for value in probes] for case in cases]
                helped = {
                    low - high for low, middle, high in failures if low != high or low > middle
                }
                if helped in ({1}, {-1}):
                    self.best = replace(self.best, direction=helped.pop())
                    self._adopt_worst(cases, probes[0 if self._direction > 0 else -1])
                    if self.best.witness:
                        return
                elif helped:
                    raise InputError(
                        "C helps in neither direction: some cases break the claim if C is small, "
                        "and some if it is large. Sharpen one inequality at a time"
                    )
        raise InputError(
            "C helps in neither direction, as far as the search can tell: no case was found that "
            "breaks the claim at one value of C and not at another. Try `check` on one value"
        )

    def _adopt_worst(self, cases: list[Case], value: mpq) -> None:
        for case in cases:
            if self.best.witness and time.monotonic() > self._deadline:
                return
            start = self._edge if self.best.witness else value
            if self._claim.fails(start, case):
                self._adopt(start, case)

    def _hunt(
        self,
        value: mpq,
        seconds: float,
        engine: str = "portfolio",
        until: Callable[[], bool] = lambda: False,
    ) -> Case | None:
        seconds = min(seconds, self._deadline - time.monotonic())
        try:
            claim = self._claim.at(value)
        except InputError:  # At this value a constant part has none.
            return None
        if seconds <= 0:
            return None
        result = hunt(
            claim,
            seconds=seconds,
            seed=next(self._seeds),
            engine=engine,
            shrinks=False,
            until=lambda _: until(),
        )
        if result.was_interrupted:
            raise KeyboardInterrupt
        return result.witness.case if result.witness else None

    def _adopt(self, value: mpq, case: Case) -> None:
        """The case fails at `value`. It becomes the witness, at a short value near its edge."""
        last, beyond = self._claim.critical(value, case, self._direction)
        edge = min(last, beyond, key=lambda x: x.denominator)
        unit = mpq(10) ** (floor(log10(abs(edge) or mpq(1))) + 1 - _SHOWN_DIGITS)
        decimal = self._direction * (self._direction * last // unit) * unit
        for shown in (*[last] * (last.denominator < 1 / unit), decimal, value):
            if self._claim.fails(shown, case) and is_accepted(self._claim.at(shown), case):
                witness = Witness(self._claim.at(shown), case, {"method": "sharpen"})
                self.best, self._edge = replace(self.best, refuted_at=shown, witness=witness), edge
                break
        proved_at = self.best.proved_at
        if proved_at is not None and self._claim.fails(proved_at, case):
            # The case lies above the degrees of the proof.
            self.best = replace(self.best, proved_at=None, proof=None)
        self._on_progress(self.best)

    def _tend_prover(self) -> bool:
        """Take its answer and give it the next value. True if the bracket is as good as closed."""
        if self._proving:
            self._collect(*self._proving)
        if not self._proving:
            value, seconds = self._next_to_prove(), self._seconds * _SHARE_PER_PROOF
            if value is None and (slow := [x for x in self._timed_out if self._would_narrow(x)]):
                value, seconds = min(slow, key=lambda x: x.denominator), inf
                self._timed_out.remove(value)
            if value is not None:
                self._begin(value, time.monotonic() + seconds)
        self._on_progress(self.best)
        proof, proved_at = self.best.proof, self.best.proved_at
        is_close = proved_at is not None and self._gap(proved_at) < _CLOSE
        return is_close and not self._proving and bool(proof and proof.all_degrees)

    def _would_narrow(self, value: mpq) -> bool:
        witness, proved_at = self.best.witness, self.best.proved_at
        is_refuted = witness and self._claim.fails(value, witness.case)
        return not is_refuted and (proved_at is None or self._gap(value) < self._gap(proved_at))

    def _begin(self, value: mpq, deadline: float) -> None:
        try:
            self._prover.begin(self._claim.at(value))
            self._proving = value, deadline
        except InputError:  # At this value a constant part has none.
            self._unproved.append(value)

    def _collect(self, value: mpq, deadline: float) -> None:
        attempt, is_wanted = self._prover.answer(), self._would_narrow(value)
        if attempt is None and is_wanted and time.monotonic() < deadline:
            return
        self._proving = None
        if attempt and is_wanted:
            self.best = replace(self.best, proved_at=value, proof=attempt)
            return
        self._unproved.append(value)
        if attempt is None:
            self._prover.stop()
            self._timed_out.append(value)
        elif not attempt:
            self.best = replace(self.best, open_obligation=attempt.open_obligation)

    def _next_to_prove(self) -> mpq | None:
        """The witness's own value if that is short; else a short one that bisects the gap."""
        edge, best = self._edge, self.best
        above = None if best.proved_at is None else self._gap(best.proved_at)
        is_short = edge.denominator < 1 / _FIRST_GAP and edge not in self._unproved
        if is_short and self._would_narrow(edge):
            return edge
        failed = (gap for gap in map(self._gap, self._unproved) if above is None or gap < above)
        below = max([mpq(0), *failed])
        if above is None:
            low, high = 2 * below, max(_FIRST_GAP, 10 * below)
        elif above - below < max(_CLOSE, above / 20):
            return None
        elif above > 16 * below:
            low, high = below, max(above / 16, 4 * below) if below else min(above / 16, _FIRST_GAP)
        else:
            low, high = below + (above - below) / 8, above - (above - below) / 3
        ends = (edge + self._direction * self._scale * gap for gap in (low, high))
        return simplest_within(*ends) if high < FARTHEST else None

    def _shrink(self) -> None:
        """Without giving up the witness's value, or that it attains the proved one."""
        best = self.best
        assert best.witness and best.refuted_at is not None
        claim, was_exact = best.witness.claim, best.is_exact

        def keeps(case: Case, outcome: Outcome | None) -> bool:
            is_violated = outcome is not None and outcome.status == "violated"
            return is_violated and (not was_exact or self._claim.is_attained(self._edge, case))

        deadline = time.monotonic() + self._seconds * _SHARE_TO_SHRINK
        if case := Shrinker(claim, best.witness.case, keeps, deadline).run().accepted_case():
            self._adopt(best.refuted_at, case)
