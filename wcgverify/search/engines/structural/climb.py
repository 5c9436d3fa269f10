"""Hill climbs over structures. A step changes a choice or the frame, and solves for the shares."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from wcgverify.bounds.lp import Floats
from wcgverify.claims.claim import Claim
from wcgverify.claims.syntax import Node
from wcgverify.claims.traversal import Declined
from wcgverify.search.engines.structural.frames import MAX_DEGREE, Frame, draw_kinds
from wcgverify.search.engines.structural.program import Programs
from wcgverify.search.engines.structural.reading import Reader, fits, has_run
from wcgverify.search.engines.structural.table import RowTable, short
from wcgverify.search.engines.structural.terms import (
    FALSE,
    TRUE,
    Conditions,
    Place,
    ShareTerm,
    pieces_of,
    value_of,
)
from wcgverify.search.instances.instance import GameInstance

_LOWEST = -0.999  # A margin that any structure worth a climb exceeds.
_LEAST_GAIN = 5e-7  # A smaller rise does not renew a climb's patience.
_PATIENT_STEPS, _PATIENT_WORK = 20, 80_000  # For each player, without a gain.
_STARTS = 8
_REVISIONS = 4  # How often the choices follow the new shares within one step.
_CHANCES = (1, 1, 0.3, 0)  # Of a random first choice: some structures need luck, some consistency.
_WORK_PER_NODE, _WORK_PER_CONDITION, _WORK_PER_READING = 10, 60, 700  # Microseconds.
_DIGITS = (2, 3, 5, 8)


@dataclass(frozen=True)
class Design:
    table: RowTable
    shares: Floats
    score: float
    """The aim's margin. The claim fails where it is positive."""
    found: Conditions
    """Under the choices that suit these shares."""

    @property
    def frame(self) -> Frame:
        return self.table.frame


class Climber:
    def __init__(
        self, claim: Claim, aim: Node | None, random: Random, check_budget: Callable[[], object]
    ) -> None:
        """`check_budget` is called often, and may raise to end the search."""
        self.claim, self.aim, self.random, self._check_budget = claim, aim, random, check_budget
        self.work = 0.0
        self._raises_degree = True
        """Until a higher degree fails to pay: its programs are larger."""
        self._programs = Programs(self._spend)

    def _spend(self, work: float) -> None:
        self._check_budget()
        self.work += work

    def start(self, frame: Frame, floor: float = _LOWEST) -> Design | None:
        """The best of a few random structures. Raises `Declined` if no program can follow."""
        table, best, began = RowTable(frame, draw_kinds(frame, self.random)), None, self.work
        for _ in range(_STARTS):
            best = self._from_scratch(table, best.score if best else floor) or best
            if self.work > began + _PATIENT_WORK or (
                best and best.found.has_fixed_aim and has_run(self.claim)
            ):
                break
        return best

    def _from_scratch(self, table: RowTable, floor: float) -> Design | None:
        frame, random = table.frame, self.random
        shares = np.zeros(table.width)
        for column in random.choices(range(table.width), k=4 * frame.players * frame.strategies):
            shares[column] = random.random()
        shares /= shares.sum()
        # All kinds are there, so S and T stand for any two profiles that differ as much.
        first, last = frame.path[0], frame.path[-1]
        ends = [last] if "S" in self.claim.words else [first, last]
        profiles = [int(np.ravel_multi_index(end, [frame.strategies] * len(end))) for end in ends]
        found = Conditions(shares, random, {}, random.choice(_CHANCES), profiles)
        return self._solved(table, self._filled(found, self._read(table, shares)), floor)

    def climb(self, design: Design) -> Iterator[Design]:
        """Ever better designs, from this one on."""
        yield design
        failures, gained_at, players = 0, self.work, design.frame.players
        while (
            failures < _PATIENT_STEPS * players
            and self.work < gained_at + _PATIENT_WORK * players
            and not (design.score > 0 and design.found.has_fixed_aim)
        ):
            better, failures = self._step(design), failures + 1
            if better and better.score > design.score + _LEAST_GAIN:
                failures, gained_at = 0, self.work
            if better:
                design = better
                yield design

    def offspring(self, design: Design, players: int) -> Design | None:
        """Some way off, with as many players or one more. It still breaks the claim."""
        frame = design.frame.nudged(self.random)
        if players > frame.players:
            frame = frame.with_another_player(self.random)
        table, shares = self._with_other_kinds(design, frame)
        found = Conditions(shares, self.random, {}, 1 / players)
        return self._solved(table, self._filled(found, self._read(table, shares)), 0)

    def _step(self, design: Design) -> Design | None:
        frame, random, found = design.frame, self.random, design.found
        table, shares, choices = design.table, design.shares, dict(found.choices)
        open_places = [place for place, width in found.widths.items() if width > 1]
        changes = []  # Each as often as it is to be drawn.
        if frame.ceiling > 1:
            changes += ["weights"] * 3
        if open_places:
            changes += ["choice"] * 2
        if frame.values:
            changes += ["values"] * 2
        needs_kinds = frame.is_singleton or not changes
        if has_run(self.claim):
            changes += ["run"] * 4
        if needs_kinds:
            changes.append("kinds")
        higher = replace(frame, degree=min(2 * frame.degree, MAX_DEGREE))
        may_rise = design.score < 0 and not found.has_fixed_aim and higher.degree > frame.degree
        if may_rise and self._raises_degree and fits(self.claim, higher):
            changes.append("degree")
        change = random.choice(changes)
        if change == "degree":
            by_kind = shares.reshape(len(table.kinds), -1)
            shares = np.pad(by_kind, ((0, 0), (0, higher.degree - frame.degree))).ravel()
            raised = self._revised(RowTable(higher, table.kinds), shares, choices, design.score)
            self._raises_degree = bool(raised and raised.score > design.score + _LEAST_GAIN)
            return raised if self._raises_degree else None
        if change == "choice":
            for place in random.choices(open_places, k=random.choice((1, 1, 2))):
                choices[place] += random.randrange(1, found.widths[place])
                choices[place] %= found.widths[place]
        elif change == "values":
            frame = frame.with_nudged_values(random)
            table = RowTable(frame, table.kinds)
        elif change == "kinds":
            table, shares = self._with_other_kinds(design, frame)
        else:
            frame = frame.nudged(random) if change == "weights" else self._other_run(frame)
            table = RowTable(frame, table.kinds)
        return (
            self._revised(table, shares, choices, design.score) if fits(self.claim, frame) else None
        )

    def _other_run(self, frame: Frame) -> Frame:
        dropped = self.random.choice((0, 0, 1, 2, 3))
        other = replace(frame, moves=frame.moves[: max(0, len(frame.moves) - dropped)])
        for _ in range(dropped + self.random.choice((0, 1, 1))):
            other = other.with_longer_run(self.random)
        return other

    def _with_other_kinds(self, design: Design, frame: Frame) -> tuple[RowTable, Floats]:
        by_kind = design.shares.reshape(len(design.table.kinds), -1)
        used = by_kind.any(axis=1)
        table = RowTable(frame, draw_kinds(frame, self.random, design.table.kinds[used]))
        shares = np.resize(by_kind[used], table.width)
        shares[by_kind[used].size :] = 0
        return table, shares / shares.sum()

    def _revised(
        self, table: RowTable, shares: Floats, choices: dict[Place, int], floor: float
    ) -> Design | None:
        try:
            found = Conditions(shares, self.random, choices, level=floor)
            return self._solved(table, self._filled(found, self._read(table, shares)), floor)
        except Declined:
            return None

    def _solved(self, table: RowTable, found: Conditions | None, floor: float) -> Design | None:
        design = None
        for _ in range(_REVISIONS):
            shares = self._programs.best_shares(found, floor) if found else None
            if found is None or shares is None:
                break
            denial, earlier = self._read(table, shares), found.choices
            score = value_of(denial, shares)
            found = self._filled(Conditions(shares, self.random, {}, level=score), denial)
            if found is None or not score >= floor:
                break
            design, floor = Design(table, shares, score, found), score
            if found.choices == earlier or score > TRUE / 2:
                break
        return design

    def _read(self, table: RowTable, shares: Floats) -> ShareTerm:
        reader = Reader(table, shares, self.aim)
        try:
            return reader.denial(self.claim)
        finally:
            self._spend(_WORK_PER_READING + _WORK_PER_NODE * reader.visited)

    def _filled(self, found: Conditions, denial: ShareTerm) -> Conditions | None:
        """None if a choice leads to a condition that is false whatever the shares."""
        unmet = any(value <= FALSE for value, _ in pieces_of(denial, 1, (), found))
        self._spend(_WORK_PER_CONDITION * (len(found.aims) + len(found.sides)))
        return None if unmet else found

    def instances(self, design: Design) -> Iterator[GameInstance]:
        """Exact versions that should still break the claim, those with short numbers first.

        Rounding keeps a tie only if it finds the very fraction, so some are given room.
        """
        for digits in _DIGITS:
            weights = [float(short(w, digits)) for w in design.frame.weights]
            table = RowTable(design.frame.with_weights(weights), design.table.kinds)
            kept = Conditions(design.shares, self.random, design.found.choices)
            if not self._filled(kept, self._read(table, design.shares)):
                continue
            last_places = 10 if digits == _DIGITS[-1] else 1
            for room in 0, last_places * 10.0**-digits:
                if (shares := self._programs.best_shares(kept, 0, room)) is not None:
                    yield table.instance(shares, digits + 2 if room else 9)
        yield design.table.instance(design.shares, 12)
