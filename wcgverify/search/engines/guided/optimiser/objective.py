"""The score of candidates of one shape: the claim's margin, plus the distance to its hypotheses."""

from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from wcgverify.claims.case import Case, Reading, Setting
from wcgverify.claims.claim import Claim
from wcgverify.claims.reals import Undefined, Unknown
from wcgverify.claims.traversal import Declined
from wcgverify.claims.vocabulary import VARIABLES
from wcgverify.claims.vocabulary import WORDS as EXACT_WORDS
from wcgverify.model.rationals import rounded
from wcgverify.search.engines.guided.encodings.encoding import (
    Encoding,
    MultisetEncoding,
    NumbersEncoding,
    Rounding,
)
from wcgverify.search.engines.guided.encodings.games import GameEncoding
from wcgverify.search.engines.guided.encodings.goals import Condition
from wcgverify.search.engines.guided.encodings.linear import LinearEncoding
from wcgverify.search.engines.guided.encodings.shapes import HARD_PENALTY, Shape
from wcgverify.search.engines.guided.floats.arithmetic import FloatArithmetic
from wcgverify.search.engines.guided.floats.games import Array
from wcgverify.search.engines.guided.floats.words import MOST_NUMBERS, WORDS, Cases
from wcgverify.search.instances.instance import GameInstance, Instance

_UNMET = 1e-4
"""The least distance of a strict condition that fails, so that a tie is not taken to meet it."""
_TIE_PENALTY = 0.5  # A tie ranks with a clear miss, so that near misses beat it.
_TIE_BREAK = 0.3  # Below 1, so that nearly taking a step is worth less than taking it.
_LARGEST_MARGIN = 0.3
"""A margin beyond this earns nothing more, lest it outweigh a hypothesis."""
# The model of work, in microseconds: what a call, and each further pass over a batch, costs;
# and for each case, what a number, a gene, and a word with no floating-point version cost.
_PER_CALL, _PER_PASS = 400, 250
_PER_NUMBER, _PER_NUMBER_IN_A_PASS, _PER_GENE, _PER_EXACT_WORD = 0.0025, 0.002, 0.015, 700
_PER_NUMBER_IN_A_SUM = 0.008
_EXACT_DIGITS = 6  # Of the game in which such a word is computed.


class Scores(NamedTuple):
    scores: Array
    """Lower is better; below 0 only where floats see a violation."""
    is_feasible: Array
    """Whether floats see the hypotheses met."""


def _encoding(claim: Claim, shape: Shape) -> Encoding:
    if claim.over == "numbers":
        return NumbersEncoding(claim, shape)
    if claim.over == "multiset":
        return MultisetEncoding(claim, shape)
    return (LinearEncoding if shape.numbers == "solved" else GameEncoding)(claim, shape)


def _shortfall(arithmetic: FloatArithmetic, condition: Condition, cases: Cases) -> Array:
    """Below 0 where the condition is met."""
    if condition.relation in ("true", "false"):
        return arithmetic.truth(condition.left, cases, wanted=condition.relation == "true")
    return arithmetic.shortfall(*condition, cases)


def _is_computed_exactly(name: str) -> bool:
    """Whether the word is a number of the game alone, and has no version in floating point."""
    word = EXACT_WORDS.get(name)
    if word is None or name in WORDS or name in VARIABLES:
        return False
    return not word.takes and word.gives == "number"


class Objective:
    def __init__(self, claim: Claim, shape: Shape) -> None:
        self.shape, self.encoding = shape, _encoding(claim, shape)
        self._exact_words = sorted(filter(_is_computed_exactly, claim.words))
        self.counts_steps = "steps" in shape.goal.aim.right.words()
        """Whether longer runs are the aim, so that the score is flat in most directions."""
        tie = _TIE_PENALTY if shape.penalises_ties else 0
        self._of_aim = FloatArithmetic(shape.as_ratio, tie=tie)
        self._of_constraints = FloatArithmetic(shape.as_ratio, least=_UNMET)
        self._reads_steps = "steps" in claim.words
        self.barrier = HARD_PENALTY if shape.penalty == HARD_PENALTY else 0
        """Added wherever a hypothesis fails, however narrowly."""
        self.work = 0.0
        """Done so far, in rough microseconds. It is counted, not timed, so that a seed repeats."""

    @property
    def work_per_case(self) -> float:
        other = _PER_EXACT_WORD * len(self._exact_words) + self.encoding.overhead
        return _PER_NUMBER * self.encoding.size + _PER_GENE * self.encoding.genes.count + other

    def score(self, columns: Array) -> Scores:
        """Infinite for a batch that floats cannot follow, which leaves it to the other engines."""
        try:
            return self._score(columns)
        except Declined:
            self.work += _PER_NUMBER_IN_A_SUM * MOST_NUMBERS
            width = columns.shape[1]
            return Scores(np.full(width, np.inf), np.zeros(width, dtype=bool))

    def _score(self, columns: Array) -> Scores:
        with np.errstate(all="ignore"):
            cases = self._cases(columns)
            distance = cases.distance + np.zeros(cases.width)
            for condition in self.shape.goal.constraints:
                distance += np.maximum(_shortfall(self._of_constraints, condition, cases), 0)
            scores = self._margin(cases)
            floor = np.where(distance > 0, 0, -_LARGEST_MARGIN)
            scores = np.maximum(scores, floor) + self.shape.penalty * distance
            scores += self.barrier * (distance > 0)
        per_pass = _PER_PASS + _PER_NUMBER_IN_A_PASS * self.encoding.size * cases.width
        self.work += _PER_CALL + self.work_per_case * cases.width + (cases.passes - 1) * per_pass
        self.work += _PER_NUMBER_IN_A_SUM * cases.work
        is_known = np.isfinite(scores)
        return Scores(np.where(is_known, scores, np.inf), is_known & (distance == 0))

    def _cases(self, columns: Array) -> Cases:
        encoding = self.encoding
        cases = encoding.cases(columns)
        for word in self._exact_words:
            cases.variables[word] = self._exact_values(word, cases)
        encoding.values.fill(cases, encoding.genes.split(columns))
        return cases

    def _margin(self, cases: Cases) -> Array:
        margin = _shortfall(self._of_aim, self.shape.goal.aim, cases) + np.zeros(cases.width)
        if cases.stability is None or not self._reads_steps:
            return margin
        # The count of steps is flat, so a run that nearly goes on is taken to be longer.
        tie_break = _TIE_BREAK * cases.stability / (1 + cases.variables["steps"])
        return np.where(margin >= 0, margin + tie_break, margin)

    def _exact_values(self, word: str, cases: Cases) -> Array:
        values = np.full(cases.width, np.nan)
        for index in np.flatnonzero(np.isfinite(cases.games.coefficients).all((0, 1))):
            instance = self.encoding.instance(
                cases, int(index), lambda x: rounded(mpq(*x.as_integer_ratio()), _EXACT_DIGITS)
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
            cases = self._cases(column[:, None])
            instance = self.encoding.instance(cases, 0, exact)
            return instance._replace(values=self.encoding.values.exact(cases, 0, exact))
