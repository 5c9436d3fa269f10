"""The best value of an unknown C: hunts push a witness one way, and proofs come from the other.

That C helps in one direction only guides the trials. Each side has evidence for its own value.

Sampled cases show that direction. Each find moves the bracket to the exact value at which its case
stops failing. Proofs are tried there and at the shortest fractions beyond, each for a third of the
time at most.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count, cycle, islice
from math import floor, inf
from typing import NamedTuple

from gmpy2 import mpq

from wcgverify.claims.case import Case
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.evaluate import Outcome
from wcgverify.formats.witness_file import Witness
from wcgverify.model.errors import InputError, notify
from wcgverify.model.long_work import OutOfTime, check_time, time_limit
from wcgverify.model.numbers import log10
from wcgverify.model.rationals import simplest_within
from wcgverify.prover import ProofAttempt
from wcgverify.search.campaign.shards import is_flat
from wcgverify.search.engines.bundled import example_cases
from wcgverify.search.engines.sampling import sample_cases
from wcgverify.search.hunt import hunt, require_positive
from wcgverify.search.instances.instance import ZERO
from wcgverify.search.judging.judgement import is_accepted
from wcgverify.search.shrinking.shrinker import Shrinker
from wcgverify.verdicts.proof_range import degree_in
from wcgverify.verdicts.prover_process import ProverProcess
from wcgverify.verdicts.proving import degree_of
from wcgverify.verdicts.unknown import FARTHEST, OpenClaim

_PROBES = (mpq(1, 100), mpq(1), mpq(100)), (-FARTHEST, mpq(1), FARTHEST)
"""Values that show which way C helps. Positive ones first: C may be a divisor or an exponent."""
_SAMPLES = 150
_CLOSE = mpq(1, 20_000)  # A relative gap at which the work is done.
_HAIR = mpq(1, 10**12)  # Equal sides alone may only mean that C has stopped mattering.
_FIRST_GAP = mpq(1, 250)  # From the witness to the first proof that is tried.
_SHOWN_DIGITS = 6
_FIRST_HUNT, _LONGER = 2.0, 1.4  # Seconds; and the factor after a hunt that finds nothing.
_FIRST_HUNT_OVER_NUMBERS = 0.4
_MOST_SHARE, _MOST_SHARE_WITHOUT_PROOF = mpq(99, 100), mpq(64)
_ENGINES_IF_FLAT = "structural", "structural", "structural", "portfolio"
_STRUCTURAL_SHARE = mpq(1, 50)  # It climbs past its target, and one set too far would waste that.
_SHARE_PER_PROOF, _SHARE_TO_PROBE, _SHARE_TO_SHRINK = 1 / 3, 1 / 5, 1 / 20  # Of the time.


class Proved(NamedTuple):
    value: mpq
    attempt: ProofAttempt


def needed(proofs: Sequence[Proved], direction: int) -> tuple[Proved, ...]:
    """The tightest first. A looser one is needed only if it covers more degrees."""

    def tightness(proved: Proved) -> tuple[mpq, bool]:
        return direction * proved.value, not proved.attempt.all_degrees

    tightest, *looser = sorted(proofs, key=tightness)
    wider = [proved for proved in looser if proved.attempt.all_degrees]
    return (tightest,) if tightest.attempt.all_degrees else (tightest, *wider[:1])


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
    edge: mpq = ZERO
    """Where the witness stops breaking the claim, or very nearly there."""
    proofs: tuple[Proved, ...] = ()
    """The tightest; and if that is bounded, the tightest for every degree.

    A bounded one stays even if the witness, of a higher degree, breaks its value.
    """

    @property
    def other_proof(self) -> Proved | None:
        """One that `proof` does not make needless: it covers more degrees, or a tighter value."""
        return next((proved for proved in self.proofs if proved.value != self.proved_at), None)

    @property
    def attained_at(self) -> mpq | None:
        """The value at which the witness makes the two sides equal, if that is a short fraction."""
        is_attained = self.witness and self.claim.is_attained(self.edge, self.witness.case)
        return self.edge if is_attained else None

    @property
    def is_exact(self) -> bool:
        """Whether the witness attains the proved value, and breaks the claim just short of it."""
        if self.witness is None or self.proof is None or self.proved_at is None:
            return False
        value, case = self.proved_at, self.witness.case
        if not self.proof.all_degrees and degree_in(case) > degree_of(self.proof):
            return False  # Within the proof's degrees, a tighter value may hold.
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
        self._end = time.monotonic() + seconds
        self._deadline = self._end - 2 * seconds * _SHARE_TO_SHRINK
        """Of all but the shrinking."""
        self.best = Sharpened(claim)
        self._has_probed = self._was_hurried = self._has_met_undefined = False
        self._unproved: list[mpq] = []
        self._timed_out: list[mpq] = []
        """Of those, the values that get all the time left once there is no other to try."""
        self._proving: tuple[mpq, float] | None = None
        """The value that the prover works on, and when it must give up."""

    def narrow(self) -> None:
        """Hunts aim a share of the way to the proof: more after a find, and less after none."""
        self._find_direction()
        share = mpq(1, 2)
        seconds = _FIRST_HUNT_OVER_NUMBERS if self._claim.claim.over == "numbers" else _FIRST_HUNT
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
        if self._proving:
            self._collect(*self._proving)
        self._prover.stop()
        if time.monotonic() < self._end:
            self._shrink()

    @property
    def _direction(self) -> int:
        return self.best.direction

    @property
    def _edge(self) -> mpq:
        return self.best.edge

    @property
    def _scale(self) -> mpq:
        return abs(self._edge) or mpq(1)

    def _gap(self, value: mpq) -> mpq:
        """From the witness, relative to its size, and positive on the side where C helps."""
        return self._direction * (value - self._edge) / self._scale

    def _find_direction(self) -> None:
        """By the cases that fail at one end of the probes alone. They give a first witness."""
        ordinary = self._claim.claim
        samples = list(chain(islice(sample_cases(ordinary), _SAMPLES), example_cases(ordinary)))
        seconds = self._seconds * _SHARE_TO_PROBE
        for is_hunted in False, True:
            for probes in _PROBES:
                cases = samples
                if is_hunted:
                    finds = (self._hunt(end, seconds) for end in probes[::2])
                    cases = [case for case in finds if case]
                failures = self._probe(cases, probes, min(self._end, time.monotonic() + seconds))
                helped = {
                    low - high for low, middle, high in failures if low != high or low > middle
                }
                if helped in ({1}, {-1}):
                    self.best = replace(self.best, direction=helped.pop())
                    end = 0 if self._direction > 0 else -1
                    probed = zip(cases, failures, strict=False)
                    self._adopt_worst([case for case, fails in probed if fails[end]], probes[end])
                    if self.best.witness:
                        return
                elif helped:
                    raise InputError(
                        "C helps in neither direction: some cases break the claim if C is small, "
                        "and some if it is large. Sharpen one inequality at a time"
                    )
        if not self._has_probed:
            raise InputError("the time ran out before any case was tried; give more --seconds")
        advice = "Try `check` on one value"
        if self._was_hurried:
            advice = "The time ran out before the first cases were all tried; give more --seconds"
        raise InputError(
            "C helps in neither direction, as far as the search can tell: no case was found that "
            f"breaks the claim at one value of C and not at another. {advice}"
        )

    def _probe(self, cases: list[Case], probes: Sequence[mpq], deadline: float) -> list[list[bool]]:
        """Whether each case fails at each probe, for as many cases as the time allows."""
        failures: list[list[bool]] = []
        for case in cases:
            # The first case may take all the time, since nothing can be done without one.
            try:
                with time_limit(deadline if failures else self._end):
                    check_time()
                    outcomes = [self._claim.outcome(value, case) for value in probes]
            except OutOfTime:
                self._was_hurried = True
                break
            self._has_probed = True
            failures.append([x is not None and x.status == "violated" for x in outcomes])
            if not any(outcomes) and not self._has_met_undefined:
                self._has_met_undefined = True
                notify(
                    "The claim has no value in some case, so no proof can be found. `hunt` shows "
                    "the case. Exclude it in the hypotheses, as `equilibria >= 1` does for a price."
                )
        return failures

    def _adopt_worst(self, cases: list[Case], value: mpq) -> None:
        """They all fail at `value`."""
        for case in cases:
            if not self.best.witness:
                self._adopt(value, case)
            elif time.monotonic() > self._deadline:
                return
            elif self._claim.fails(self._edge, case):
                self._adopt(self._edge, case)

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
        with time_limit(self._end):
            last, beyond = self._claim.critical(value, case, self._direction)
        edge = min(last, beyond, key=lambda x: x.denominator)
        unit = mpq(10) ** (floor(log10(abs(edge) or mpq(1))) + 1 - _SHOWN_DIGITS)
        decimal = self._direction * (self._direction * last // unit) * unit
        is_short = last.denominator < 1 / unit
        for shown in (last, decimal, value) if is_short else (decimal, value):
            if self._is_no_worse(shown) and self._is_witness(shown, case):
                witness = Witness(self._claim.at(shown), case, {"method": "sharpen"})
                self._settle(replace(self.best, refuted_at=shown, witness=witness, edge=edge))
                return

    def _is_no_worse(self, refuted_at: mpq) -> bool:
        known = self.best.refuted_at
        return known is None or self._direction * (refuted_at - known) >= 0

    def _is_witness(self, value: mpq, case: Case) -> bool:
        return self._claim.fails(value, case) and is_accepted(self._claim.at(value), case)

    def _settle(self, best: Sharpened) -> None:
        """Its proof is the tightest at a value that the witness does not break, at any degree."""
        assert best.witness
        case = best.witness.case
        standing = (proved for proved in best.proofs if not self._claim.fails(proved.value, case))
        proved_at, proof = next(standing, (None, None))
        self.best = replace(best, proved_at=proved_at, proof=proof)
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
        attempt = self._prover.answer()
        if attempt is None and time.monotonic() < deadline and self._would_narrow(value):
            return
        self._proving = None
        if attempt:
            proofs = needed([*self.best.proofs, Proved(value, attempt)], self._direction)
            if proofs != self.best.proofs:
                self._settle(replace(self.best, proofs=proofs))
            if value == self.best.proved_at:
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
        shrinker = Shrinker(claim, best.witness.case, keeps, deadline).run()
        has_shrunk = len(shrinker.history) > 1
        if has_shrunk and (case := shrinker.accepted_case()):
            self._adopt(best.refuted_at, case)
