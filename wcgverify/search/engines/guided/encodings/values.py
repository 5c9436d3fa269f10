"""Genes for the variables that a claim declares.

A number may *follow* a condition that reads it, such as `q >= rho` or `x + y == 1`. Its gene is
then its distance from the condition's edge, so a narrow range is as easy to hit as a wide one.
"""

from collections.abc import Callable, Iterator, Mapping
from math import log
from random import Random
from typing import Any

import numpy as np
from gmpy2 import mpq

from wcgverify.claims.claim import Claim
from wcgverify.claims.edges import LARGEST_ORDER, fitted, orders
from wcgverify.claims.variables import Variable
from wcgverify.search.engines.guided.encodings.genes import (
    PRESENT_SHARE,
    Block,
    multiplicity,
    whole,
)
from wcgverify.search.engines.guided.encodings.goals import Condition
from wcgverify.search.engines.guided.encodings.shapes import Shape, wide_log_range
from wcgverify.search.engines.guided.floats.arithmetic import evaluate
from wcgverify.search.engines.guided.floats.games import Array, Profiles
from wcgverify.search.engines.guided.floats.words import Cases, Multisets, nearest_whole
from wcgverify.search.instances.hints import hints_of
from wcgverify.search.instances.values import Value, Values

_NEGATIVE_SHARE = 0.25  # Under half: most claims are about numbers ≥ 0.
_ZERO_SHARE = 0.1  # Of the range of a logarithm: its lowest part stands for 0.
_LEAST_NATURAL = -1.0  # Its logarithm. This much of the range rounds to 0.
_ORDERS_PER_DEGREE = 4  # An order ranges further than a shape's degree: it costs no resources.
_FOLLOWED_EQUALITIES, _FOLLOWED_BOUNDS = 0.95, 0.7  # Not all: the secants may lead astray.
_SECANTS, _CONVERGED = 8, 1e-14
_NO_SUCH_RESOURCE = 1.0  # The distance of such a case from the scope.


class ValueGenes:
    """Each variable has blocks named by its key and a part, such as `size`."""

    def __init__(self, claim: Claim, shape: Shape) -> None:
        self._claim, self._shape = claim, shape
        random = Random(shape.lot)
        self.blocks = {
            f"{variable.key} {part}": block
            for variable in claim.declared
            for part, block in self._blocks_of(variable).items()
        }
        players = (variable for variable in claim.declared if variable.kind == "player")
        self._groups = {variable: random.randrange(shape.groups) for variable in players}
        # A linear program must know the values before it chooses the coefficients.
        self._followed = [] if shape.numbers == "solved" else list(self._followers(random))[::-1]

    def _blocks_of(self, variable: Variable) -> dict[str, Block]:
        shape, widest = self._shape, wide_log_range(self._claim, self._shape)
        if variable in orders(self._claim):
            hinted = 2 * max(hints_of(self._claim).sizes, default=0)
            widest = log(min(max(_ORDERS_PER_DEGREE * shape.degree, hinted), LARGEST_ORDER))
        size = Block((), -widest, widest, is_logarithm=True)
        match variable.domain:
            case "reals":
                return {"size": size, "sign": Block((), is_discrete=True)}
            case "naturals":
                return {"size": size._replace(low=_LEAST_NATURAL, is_logarithm=False)}
            case "multisets":
                return {
                    "size": size._replace(shape=(shape.groups,)),
                    "counts": multiplicity(shape.crowd, (shape.groups,)),
                    "absent": Block((shape.groups,), is_discrete=True),
                }
            case "profiles":
                return {"choice": Block((shape.groups,), 0, shape.strategies, is_discrete=True)}
            case "resources":
                return {"choice": Block((), 0, shape.resources, is_discrete=True)}
        return {}

    def _followers(self, random: Random) -> Iterator[tuple[Variable, Condition]]:
        """Equalities choose first. No condition reads a variable that an earlier one has chosen."""
        conditions = [x for x in self._shape.goal.conditions if x.is_numeric]
        conditions = [x for x in conditions if x is not self._shape.goal.aim or x.relation == "=="]
        random.shuffle(conditions)
        numbers = [variable for variable in self._claim.declared if variable.kind == "number"]
        chosen: set[Variable] = set()
        for condition in sorted(conditions, key=lambda x: x.relation != "=="):
            read = [x for x in numbers if x.key in condition.left.free | condition.right.free]
            share = _FOLLOWED_EQUALITIES if condition.relation == "==" else _FOLLOWED_BOUNDS
            if read and chosen.isdisjoint(read) and random.random() < share:
                variable = random.choice([x for x in read if x.domain == "reals"] or read)
                chosen.add(variable)
                yield variable, condition

    def fill(self, cases: Cases, genes: Mapping[str, Array]) -> None:
        """Give the cases their values."""
        for variable in self._claim.declared:
            cases.variables[variable.key] = self._value(variable, cases, genes)
        for variable, condition in self._followed:
            _follow(variable, condition, cases)

    def _value(self, variable: Variable, cases: Cases, genes: Mapping[str, Array]) -> Any:
        def part(name: str) -> Array:
            return genes[f"{variable.key} {name}"]

        shape = self._shape
        if variable.kind == "player":
            return self._groups[variable]
        if variable.kind == "profile":
            choices = np.minimum(part("choice").astype(np.intp), shape.strategies - 1)
            return Profiles(cases.games, cases.games.use_at(choices))
        if variable.kind == "resource":
            resources = np.minimum(part("choice").astype(np.intp), shape.resources - 1)
            is_absent = cases.games.copies[resources, np.arange(cases.width)] == 0
            cases.distance = cases.distance + np.where(is_absent, _NO_SUCH_RESOURCE, 0)
            return resources
        sizes = np.exp(part("size"))
        if variable.domain == "naturals" or shape.numbers == "whole":
            sizes = np.rint(sizes)
        lowest = self.blocks[f"{variable.key} size"].low
        sizes = np.where(part("size") < (1 - _ZERO_SHARE) * lowest, 0, sizes)
        if variable.kind == "multiset":
            return Multisets(sizes, whole(part("counts")) * (part("absent") < PRESENT_SHARE))
        if variable.domain == "naturals":
            return sizes
        return np.where(part("sign") < _NEGATIVE_SHARE, -sizes, sizes)

    def exact(self, cases: Cases, index: int, rounding: Callable[[float], mpq]) -> Values:
        """Those of one case."""
        values = []
        for variable in sorted(self._claim.declared):
            found = cases.variables[variable.key]
            if variable.kind == "multiset":
                values.append(Value(variable, found.elements(index, rounding)))
            elif variable.kind == "number":
                number = fitted(self._claim, variable, rounding(found[index]))
                values.append(Value.of(variable, number))
        return tuple(values)


def _follow(variable: Variable, condition: Condition, cases: Cases) -> None:
    """Where no edge is found, the variable keeps its value."""
    own = cases.variables[variable.key]
    edge, slope = _edge(variable, condition, cases)
    way = 0 if condition.relation == "==" else -np.sign(slope)
    if variable.domain == "naturals":
        first_inside = np.where(way > 0, np.ceil(edge), np.floor(edge))
        edge = np.where(np.isnan(nearest_whole(edge)), first_inside, np.rint(edge))
        moved = np.maximum(edge + way * own, 0)
    else:
        moved = edge + way * np.abs(own) * np.where(edge == 0, 1, np.abs(edge))
    _set(variable, np.where(np.isfinite(moved), moved, own), cases)


def _edge(variable: Variable, condition: Condition, cases: Cases) -> tuple[Array, Array]:
    """By secants: where the sides meet, and the slope there of the left less the right."""

    def difference(x: Array) -> Array:
        _set(variable, x, cases)
        cases.passes += 1 / 2
        left, right = (evaluate(side, cases).value for side in (condition.left, condition.right))
        return np.asarray(left - right)

    x0, x1 = np.ones(cases.width), np.full(cases.width, 2.0)
    y0, slope = difference(x0), np.full(cases.width, np.nan)
    for _ in range(_SECANTS):
        is_open = np.abs(x1 - x0) > _CONVERGED * np.abs(x1)
        if not is_open.any():
            break
        y1 = difference(x1)
        slope = np.where(is_open & (y1 != y0), (y1 - y0) / (x1 - x0), slope)
        x0, y0, x1 = x1, y1, np.where(is_open, x1 - y1 / slope, x1)
    return x1, slope


def _set(variable: Variable, values: Array, cases: Cases) -> None:
    cases.variables[variable.key] = values
    cases.known = {node: x for node, x in cases.known.items() if variable.key not in node.free}
