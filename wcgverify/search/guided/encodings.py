"""From genes to cases: in floating point for a whole batch, and as a sketch for one candidate."""

from collections.abc import Callable
from math import log
from typing import Protocol

import numpy as np
from gmpy2 import mpq

from wcgverify.claims.claim import Claim
from wcgverify.model.numbers import log10
from wcgverify.search.guided.batch import Array, Games, Profiles
from wcgverify.search.guided.dynamics import Step, run
from wcgverify.search.guided.genes import Block, Genes
from wcgverify.search.guided.shapes import Shape
from wcgverify.search.guided.words import Cases, Multisets
from wcgverify.search.hints import hints_of
from wcgverify.search.sketch import GameSketch, MultisetSketch, Player, Sketch

Rounding = Callable[[float], mpq]

_NEAREST_ONE = 27.0
"""Floats cannot tell 1 − e^−x from 1 much beyond this."""


class Encoding(Protocol):
    genes: Genes
    size: float
    """About the numbers handled for one case."""

    def draw(self, rng: np.random.Generator, width: int) -> Array:
        """Related candidates, to begin an island with."""

    def cases(self, columns: Array) -> Cases: ...

    def sketch(self, cases: Cases, index: int, exact: Rounding) -> Sketch: ...


def encoding_of(claim: Claim, shape: Shape) -> Encoding:
    return (
        _MultisetEncoding(claim, shape) if claim.over == "multiset" else _GameEncoding(claim, shape)
    )


def _multiplicity(most: int, shape: tuple[int, ...]) -> Block:
    return Block(shape, -0.4 * log(most), log(most))


def _whole(logarithms: Array) -> Array:
    return np.rint(np.exp(np.maximum(logarithms, 0)))


def _targets(claim: Claim) -> list[float]:
    return [float(target) for target in hints_of(claim).targets if abs(log10(target)) < 100]


def _attracted(values: Array, targets: list[float]) -> Array:
    """Values near a number that the claim equates something with become that number."""
    for target in targets:
        values = np.where(np.abs(values - target) < 0.03 * target, target, values)
    return values


class _MultisetEncoding:
    def __init__(self, claim: Claim, shape: Shape) -> None:
        self._shape, self._targets = shape, _targets(claim)
        elements = (1 + ("M2" in claim.variables), shape.groups)
        number = Block((), -shape.reach, shape.reach, is_logarithm=True)
        self.genes = Genes(
            {
                "values": number._replace(shape=elements),
                "b": number,
                "counts": _multiplicity(shape.crowd, elements),
                "absent": Block(elements, is_discrete=True),
                "k": Block((), 0, shape.degree, is_discrete=True),
            }
        )
        self.size = 3 * shape.degree * (shape.groups + shape.degree / 2)

    def draw(self, rng: np.random.Generator, width: int) -> Array:
        return self.genes.draw(rng, width)

    def _numbers(self, genes: Array) -> Array:
        values = np.exp(genes)
        if self._shape.numbers != "latencies":
            values = np.rint(values) if self._shape.numbers == "whole" else np.maximum(values, 1)
        return _attracted(np.where(genes <= -self._shape.reach, 0, values), self._targets)

    def cases(self, columns: Array) -> Cases:
        genes = self.genes.split(columns)
        counts = _whole(genes["counts"]) * (genes["absent"] < 0.85)
        multisets = list(map(Multisets, self._numbers(genes["values"]), counts))
        variables = {
            "M": multisets[0],
            "M2": multisets[-1],
            "k": np.maximum(np.ceil(genes["k"]), 1),
            "b": self._numbers(genes["b"]),
        }
        return Cases(columns.shape[1], variables)

    def sketch(self, cases: Cases, index: int, exact: Rounding) -> Sketch:
        def elements(multisets: Multisets) -> tuple[mpq, ...]:
            groups = zip(multisets.values[:, index], multisets.counts[:, index], strict=True)
            return tuple(x for value, count in groups for x in [exact(value)] * int(count))

        found = cases.variables
        k, b = int(found["k"][index]), exact(found["b"][index])
        return MultisetSketch(elements(found["M"]), elements(found["M2"]), k, b)


class _GameEncoding:
    """The first group is `u` alone, and `v` is that player or one of the second group."""

    def __init__(self, claim: Claim, shape: Shape) -> None:
        self._claim, self._shape, self._targets = claim, shape, _targets(claim)
        groups, resources, reach = shape.groups, shape.resources, shape.reach
        terms = (shape.terms or shape.degree + 1, resources)
        lists = (1 if shape.common else groups, shape.strategies, resources)
        eps_reach = max(reach, 10)
        self.genes = Genes(
            {
                "W": Block((), -min(reach, _NEAREST_ONE), reach, is_logarithm=True),
                "weights": Block((groups,), -0.4, 1.4),
                "eps": Block((), -eps_reach, min(eps_reach, _NEAREST_ONE), is_logarithm=True),
                "scale": Block((), -2 * reach, 2 * reach, is_logarithm=True),
                "sizes": Block(terms, -reach, reach, is_logarithm=True),
                "counts": _multiplicity(shape.crowd, ((groups - 1) * (shape.crowd > 1),)),
                "copies": _multiplicity(shape.copies, (resources * (shape.copies > 1),)),
                "d": Block((), 0, shape.degree, is_discrete=True),
                "degrees": Block(terms if shape.terms else (0, 0), -0.6, 1.9, is_discrete=True),
                "incidence": Block(lists, is_discrete=True),
                "choices": Block((groups - 1,), 0, shape.strategies, is_discrete=True),
            }
        )
        degree = shape.degree + 1
        self.size: float = resources * (groups * (degree + shape.strategies + 4) + 6 * degree)
        self.size += claim.reads_hats * resources * degree * (2 * groups + degree / 2)
        if hints_of(claim).enumerates:
            self.size *= 1 + shape.strategies**groups

    def draw(self, rng: np.random.Generator, width: int) -> Array:
        columns = self.genes.draw(rng, width)
        genes = self.genes.split(columns)
        incidence = genes["incidence"]
        density = rng.choice((0, 0, 0.1, 0.25, 0.4, 0.6))
        incidence[:] = rng.random(incidence.shape) < density
        lists, strategies, resources, _ = incidence.shape
        shifts = rng.integers(resources, size=(lists, 1, width))
        firsts = (np.arange(strategies)[:, None] + shifts) % resources
        np.put_along_axis(incidence, firsts[:, :, None], 1, axis=2)
        genes["d"][:] = np.maximum(genes["d"], rng.uniform(0, self._shape.degree))
        if rng.random() < 0.6:
            columns[self.genes.continuous :] = columns[self.genes.continuous :, :1]
        return columns

    def cases(self, columns: Array) -> Cases:
        genes, claim, shape = self.genes.split(columns), self._claim, self._shape
        games = self._games(genes)
        start = Profiles(games, games.options[:, 0])
        eps = _attracted(1 / (1 + np.exp(-genes["eps"])), [x for x in self._targets if x < 1])
        found = {"S": start, "u": 0, "v": 0 if shape.v_is_u else 1, "eps": eps}
        cases = Cases(columns.shape[1], found, games)
        if claim.family in ("move", "step"):
            found["T"] = Profiles(games, np.concatenate((games.options[:1, 1], start.use[1:])))
            cases.passes = 2
        if claim.algorithm and claim.family == "step":
            step = Step(start, claim.algorithm)
            found["eps"] = eps = step.epsilon(eps) if shape.solves_eps else eps
            cases.distance = step.distance(eps)
        elif claim.algorithm:
            runs = run(games, claim.algorithm, eps)
            found |= {"T": Profiles(games, games.use_at(runs.choices)), "steps": runs.steps}
            cases.calm, cases.passes = runs.calm, runs.passes + 1
            # Runs without a step are easily sampled; here they would crowd out the others.
            cases.distance = np.where(runs.steps == 0, runs.calm + 1e-3, 0 * runs.steps)
        return cases

    def _games(self, genes: dict[str, Array]) -> Games:
        shape, width = self._shape, len(genes["W"])
        options = self._options(genes)
        bound, weights = self._weights(genes)
        counts, copies = np.ones_like(weights), np.ones((shape.resources, width))
        if shape.crowd > 1:
            counts[1:] = _whole(genes["counts"])
        if shape.copies > 1:
            copies = _whole(genes["copies"])
        if not shape.loose:
            copies *= options.max((0, 1))
        d = np.maximum(np.ceil(genes["d"]), 1)
        if shape.terms:
            degrees = np.rint(np.clip(genes["degrees"], 0, 1) * d)
        else:
            degrees = np.minimum(np.arange(shape.degree + 1)[:, None, None], d + 0 * copies)
        loads = np.einsum("geb,gb->eb", options[1:, 0], (weights * counts)[1:]) + weights[0]
        values = self._coefficients(genes, degrees, loads) * (copies > 0)
        coefficients: Array = np.zeros((int(d.max()) + 1, shape.resources * width))
        places = np.arange(coefficients.shape[1])
        for term_degrees, term_values in zip(degrees.astype(np.intp), values, strict=True):
            coefficients[term_degrees.ravel(), places] = term_values.ravel()
        if not shape.loose:
            d, bound = np.maximum((degrees * (copies > 0)).max((0, 1)), 1), weights.max(0)
        coefficients = coefficients.reshape(-1, shape.resources, width)
        return Games(coefficients, copies, weights, counts, options, d, bound)

    def _options(self, genes: dict[str, Array]) -> Array:
        """A group's choice is its start among common strategies, or the number of its own."""
        shape, has = self._shape, genes["incidence"] > 0.5
        numbers = np.arange(shape.strategies)
        lists = has.astype(float)
        lists[:, numbers, numbers % shape.resources] += ~has.any(2)
        choices = np.minimum(genes["choices"].astype(np.intp), shape.strategies - 1)[:, None]
        if shape.common:
            rotated = (numbers[:, None] + choices) % shape.strategies
            others = np.take_along_axis(lists, rotated[:, :, None], axis=1)
            return np.concatenate((lists, others))
        if self._claim.family not in ("run", "game"):
            is_cut = (numbers[:, None] > choices)[:, :, None]
            lists[1:] = np.where(is_cut, lists[1:, :1], lists[1:])
        return lists

    def _weights(self, genes: dict[str, Array]) -> tuple[Array, Array]:
        """Weights gather at 1 and at their bound."""
        bound = 1 + np.exp(genes["W"]) * (genes["W"] > self.genes.low[self.genes.rows["W"]][0])
        bound = _attracted(bound, [x for x in self._targets if x >= 1])
        weights = bound ** np.clip(genes["weights"], 0, 1)
        if self._shape.numbers == "whole":
            return np.rint(bound), np.rint(weights)
        return bound, _attracted(
            weights, [x for x in self._targets if x > 1]
        ) if not self._shape.loose else weights

    def _coefficients(self, genes: dict[str, Array], degrees: Array, loads: Array) -> Array:
        sizes = genes["sizes"]
        if self._shape.numbers == "whole":
            return _whole(sizes)
        if self._shape.numbers == "coefficients":
            return np.exp(genes["scale"] + np.maximum(sizes, 0))
        return np.exp(genes["scale"] + sizes - degrees * np.log(loads))

    def sketch(self, cases: Cases, index: int, exact: Rounding) -> Sketch:
        games = cases.games
        latencies: list[tuple[mpq, ...]] = []
        places = []
        for resource, copies in enumerate(games.copies[:, index].astype(int).tolist()):
            places.append(range(len(latencies), len(latencies) + copies))
            latencies += [tuple(map(exact, games.coefficients[:, resource, index]))] * copies
        players: list[Player] = []
        for group, lists in enumerate(games.options[..., index]):
            options = [[e for r in np.flatnonzero(has) for e in places[r]] for has in lists]
            weight = 1 + exact(games.weights[group, index] - 1)
            players += [Player.of(weight, options, options[0])] * int(games.counts[group, index])
        eps = cases.variables["eps"][index]
        return GameSketch(
            tuple(latencies),
            tuple(players),
            exact(eps) if eps < 0.5 else 1 - exact(1 - eps),
            int(games.d[index]),
            1 + exact(games.W[index] - 1),
        )
