"""The score of candidates of one shape: the claim's margin, plus the distance to its hypotheses."""

from functools import reduce
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from wcgverify.claims.case import Case, Reading, Setting
from wcgverify.claims.claim import Claim
from wcgverify.claims.reals import Undefined, Unknown
from wcgverify.claims.syntax import Node
from wcgverify.claims.vocabulary import DOMAINS, FUNCTIONS, VARIABLES
from wcgverify.claims.vocabulary import WORDS as EXACT_WORDS
from wcgverify.search.engines.guided.encodings.encoding import Encoding, MultisetEncoding, Rounding
from wcgverify.search.engines.guided.encodings.games import GameEncoding
from wcgverify.search.engines.guided.encodings.goals import Condition, links
from wcgverify.search.engines.guided.encodings.linear import LinearEncoding
from wcgverify.search.engines.guided.encodings.shapes import HARD_PENALTY, Shape
from wcgverify.search.engines.guided.floats.games import Array
from wcgverify.search.engines.guided.floats.margins import evaluate, gap, inside
from wcgverify.search.engines.guided.floats.words import WORDS, Cases
from wcgverify.search.instances.instance import GameInstance, Instance
from wcgverify.search.instances.rationals import rounded

_UNMET = 1e-4
"""The least distance of a strict condition that fails, so that a tie is not taken to meet it."""
_NEARLY_EQUAL = 1e-7
"""An equality this close counts as met; exact arithmetic can then solve it."""
_TIE_PENALTY = 0.5  # A tie ranks with a clear miss, so that near misses beat it.
_TIE_BREAK = 0.3  # Below 1, so that nearly taking a step is worth less than taking it.
_LARGEST_MARGIN = 0.3
"""A margin beyond this earns nothing more, lest it outweigh a hypothesis."""
# The model of work, in microseconds: what a call, and each further pass over a batch, costs;
# and for each case, what a number, a gene, and a word with no floating-point version cost.
_PER_CALL, _PER_PASS = 400, 250
_PER_NUMBER, _PER_NUMBER_IN_A_PASS, _PER_GENE, _PER_EXACT_WORD = 0.0025, 0.002, 0.015, 700
_PER_NUMBER_IN_A_SUM = 0.008


class Scores(NamedTuple):
    scores: Array
    """Lower is better; below 0 only where floats see a violation."""
    is_feasible: Array
    """Whether floats see the hypotheses met."""


def _encoding(claim: Claim, shape: Shape) -> Encoding:
    if claim.over == "multiset":
        return MultisetEncoding(claim, shape)
    return (LinearEncoding if shape.numbers == "solved" else GameEncoding)(claim, shape)


class Objective:
    def __init__(self, claim: Claim, shape: Shape) -> None:
        self.shape, self.encoding = shape, _encoding(claim, shape)
        self._exact_words = sorted(claim.words - {*WORDS, *VARIABLES, *FUNCTIONS, *DOMAINS})
        self.counts_steps = "steps" in shape.goal.aim.right.words()
        """Whether longer runs are the aim, so that the score is flat in most directions."""
        self._reads_steps = "steps" in claim.words
        self.barrier = HARD_PENALTY * (shape.penalty == HARD_PENALTY)
        """Added wherever a hypothesis fails, however narrowly."""
        self.work = 0.0
        """Done so far, in rough microseconds. It is counted, not timed, so that a seed repeats."""

    @property
    def work_per_case(self) -> float:
        other = _PER_EXACT_WORD * len(self._exact_words) + self.encoding.overhead
        return _PER_NUMBER * self.encoding.size + _PER_GENE * self.encoding.genes.count + other

    def score(self, columns: Array) -> Scores:
        with np.errstate(all="ignore"):
            cases = self.encoding.cases(columns)
            for word in self._exact_words:
                cases.variables[word] = self._exact_values(word, cases)
            distance = cases.distance + np.zeros(cases.width)
            for condition in self.shape.goal.constraints:
                distance += np.maximum(self._shortfall(condition, cases, _UNMET), 0)
            scores = self._margin(cases)
            floor = np.where(distance > 0, 0, -_LARGEST_MARGIN)
            scores = np.maximum(scores, floor) + self.shape.penalty * distance
            scores += self.barrier * (distance > 0)
        per_pass = _PER_PASS + _PER_NUMBER_IN_A_PASS * self.encoding.size * cases.width
        self.work += _PER_CALL + self.work_per_case * cases.width + (cases.passes - 1) * per_pass
        self.work += _PER_NUMBER_IN_A_SUM * cases.work
        is_known = np.isfinite(scores)
        return Scores(np.where(is_known, scores, np.inf), is_known & (distance == 0))

    def _margin(self, cases: Cases) -> Array:
        tie = _TIE_PENALTY if self.shape.penalises_ties else 0
        margin = self._shortfall(self.shape.goal.aim, cases, 0, tie) + np.zeros(cases.width)
        if cases.stability is None or not self._reads_steps:
            return margin
        # The count of steps is flat, so a run that nearly goes on is taken to be longer.
        tie_break = _TIE_BREAK * cases.stability / (1 + cases.variables["steps"])
        return np.where(margin >= 0, margin + tie_break, margin)

    def _shortfall(self, condition: Condition, cases: Cases, least: float, tie: float = 0) -> Array:
        """Below 0 where the condition is met. A strict one that fails is at least `least`."""
        if condition.left.op == "over" and not condition.is_numeric:
            return self._quantified(condition.left, condition.relation == "true", cases, least, tie)
        left, right = evaluate(condition.left, cases), evaluate(condition.right, cases)
        if not condition.is_numeric:
            truth = left if condition.relation in ("true", "false") else left == right
            return np.where(truth == (condition.relation in ("true", "==")), -1.0, 1.0)
        above = gap(left, right, as_ratio=self.shape.as_ratio)
        if condition.relation == "==":
            return np.abs(above) - _NEARLY_EQUAL
        if condition.relation == "<=":
            return np.where(above == 0, -_NEARLY_EQUAL, above)
        return np.where(above < 0, above, np.where(above == 0, max(least, tie), above + least))

    def _quantified(self, node: Node, wanted: bool, cases: Cases, *ties: float) -> Array:
        """The shortfall of a truth in or under `all` or `any`, where no one part is the goal."""
        if node.op == "not":
            return self._quantified(node.args[0], not wanted, cases, *ties)
        needs_all = wanted != ((node.name or node.op) in ("or", "any"))
        if node.op == "over":
            pick, if_empty = ("max", -1.0) if needs_all else ("min", 1.0)
            parts = [
                x.extreme(pick, self._quantified(node.args[2], wanted, x.cases, *ties), if_empty)
                for x in inside(node, cases)
            ]
        elif node.op in ("and", "or"):
            parts = [self._quantified(arg, wanted, cases, *ties) for arg in node.args]
            # As in exact arithmetic, a first part that decides guards the second.
            parts[1] = np.where(
                np.isnan(parts[1]) & ((parts[0] < 0) != needs_all), parts[0], parts[1]
            )
        else:
            parts = [
                reduce(np.minimum, (self._shortfall(way, cases, *ties) for way in ways))
                for ways in links(node, wanted=wanted)
            ]
        return reduce(np.maximum if needs_all else np.minimum, parts)

    def _exact_values(self, word: str, cases: Cases) -> Array:
        values = np.full(cases.width, np.nan)
        for index in np.flatnonzero(np.isfinite(cases.games.coefficients).all((0, 1))):
            instance = self.encoding.instance(
                cases, int(index), lambda x: rounded(mpq(*x.as_integer_ratio()), 6)
            )
            if isinstance(instance, GameInstance) and instance.is_valid:
                reading = Reading(Case(Setting(instance.game()), instance.eps))
                try:
                    values[index] = float(EXACT_WORDS[word].value(reading))
                except (Undefined, Unknown, OverflowError):
                    continue
        return values

    def instance(self, column: Array, exact: Rounding) -> Instance:
        with np.errstate(all="ignore"):
            return self.encoding.instance(self.encoding.cases(column[:, None]), 0, exact)
