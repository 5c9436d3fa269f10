"""Genes that stand for a game, its start and ε."""

import numpy as np
from gmpy2 import mpq

from wcgverify.claims.claim import Claim
from wcgverify.search.engines.guided.encodings.encoding import (
    Encoding,
    Rounding,
    order,
    snapped,
    targets_of,
)
from wcgverify.search.engines.guided.encodings.genes import (
    OVERSHOOT,
    Block,
    Genes,
    multiplicity,
    whole,
)
from wcgverify.search.engines.guided.encodings.shapes import Shape, wide_log_range
from wcgverify.search.engines.guided.encodings.values import ValueGenes
from wcgverify.search.engines.guided.floats.dynamics import Step, run
from wcgverify.search.engines.guided.floats.games import Array, Games, Profiles
from wcgverify.search.engines.guided.floats.words import Cases
from wcgverify.search.instances.hints import hints_of
from wcgverify.search.instances.instance import GameInstance, Instance, Player

_NEAREST_ONE = 27.0
"""Floats cannot tell 1 − e^−x from 1 much beyond this."""
_LEAST_EPS_RANGE = 10  # Thresholds come near 0 and 1 even in games with plain numbers.
_DEGREE_SHARES = -0.6, 1.9  # Of d, then clipped: most terms are constant or of degree d.
_NO_STEP = 1e-3  # The least distance of an empty run from the scope: any positive one will do.
_ONE_STRUCTURE = 0.6  # Of islands: differences between members mean more within one structure.
_DENSITIES = (0, 0, 0.1, 0.25, 0.4, 0.6)  # Of strategies at the outset: witnesses are sparse.


class GameEncoding(Encoding):
    """The first group is `u` alone, and `v` is that player or one of the second group."""

    def __init__(self, claim: Claim, shape: Shape) -> None:
        self._claim, self._shape, self._targets = claim, shape, targets_of(claim)
        groups, degrees, log_range = shape.groups, shape.degree + 1, wide_log_range(claim, shape)
        eps_range = max(log_range, _LEAST_EPS_RANGE)
        crowded_groups = groups - 1 if shape.crowd > 1 else 0
        groups_with_an_end = groups if claim.over == "pair" else 0
        self.values = ValueGenes(claim, shape)
        self.genes = Genes(
            {
                "W": Block((), -min(log_range, _NEAREST_ONE), log_range, is_logarithm=True),
                "weights": Block((groups,), -OVERSHOOT, 1 + OVERSHOOT),
                "eps": Block((), -eps_range, min(eps_range, _NEAREST_ONE), is_logarithm=True),
                "counts": multiplicity(shape.crowd, (crowded_groups,)),
                "d": order(shape),
                "choices": Block((groups - 1,), 0, shape.strategies, is_discrete=True),
                "ends": Block((groups_with_an_end,), 0, shape.strategies, is_discrete=True),
                **self._resource_genes(),
                **self.values.blocks,
            }
        )
        per_resource = groups * (degrees + shape.strategies + 4) + 6 * degrees
        hats = degrees * (2 * groups + degrees / 2) if claim.reads_hats else 0
        self.size = shape.resources * (per_resource + hats)
        if hints_of(claim).enumerates:
            self.size *= 1 + shape.strategies**groups

    def _resource_genes(self) -> dict[str, Block]:
        shape, log_range = self._shape, self._shape.log_range
        terms = (shape.terms or shape.degree + 1, shape.resources)
        scale = log_range + wide_log_range(self._claim, shape)
        lists = (1 if shape.common else shape.groups, shape.strategies, shape.resources)
        return {
            "scale": Block((), -scale, scale, is_logarithm=True),
            "sizes": Block(terms, -log_range, log_range, is_logarithm=True),
            "copies": multiplicity(shape.copies, (shape.resources if shape.copies > 1 else 0,)),
            "degrees": Block(terms if shape.terms else (0, 0), *_DEGREE_SHARES, is_discrete=True),
            "incidence": Block(lists, is_discrete=True),
        }

    def draw(self, rng: np.random.Generator, width: int) -> Array:
        columns = self.genes.draw(rng, width)
        genes = self.genes.split(columns)
        incidence = genes["incidence"]
        density = rng.choice(_DENSITIES)
        incidence[:] = rng.random(incidence.shape) < density
        lists, strategies, resources, _ = incidence.shape
        shifts = rng.integers(resources, size=(lists, 1, width))
        firsts = (np.arange(strategies)[:, None] + shifts) % resources
        np.put_along_axis(incidence, firsts[:, :, None], 1, axis=2)
        genes["d"][:] = np.maximum(genes["d"], np.log(rng.integers(self._shape.degree) + 1))
        if rng.random() < _ONE_STRUCTURE:
            columns[self.genes.continuous :] = columns[self.genes.continuous :, :1]
        return columns

    def cases(self, columns: Array) -> Cases:
        genes = self.genes.split(columns)
        return self._cases_in(self._games(genes), genes["eps"], genes["ends"])

    def _cases_in(self, games: Games, eps_genes: Array, ends: Array) -> Cases:
        claim, shape = self._claim, self._shape
        start = Profiles(games, games.options[:, 0])
        eps = snapped(1 / (1 + np.exp(-eps_genes)), [x for x in self._targets if x < 1])
        found = {"S": start, "u": 0, "v": 0 if shape.v_is_u else 1, "eps": eps}
        cases = Cases(len(eps), found, games, turn=shape.turn)
        if claim.family in ("move", "step"):
            found["T"] = Profiles(games, np.concatenate((games.options[:1, 1], start.use[1:])))
            cases.passes = 2
        elif claim.family == "pair":
            choices = np.minimum(ends.astype(np.intp), shape.strategies - 1)
            found["T"], cases.passes = Profiles(games, games.use_at(choices)), 2
        if claim.algorithm and claim.family == "step":
            step = Step(start, claim.algorithm)
            found["eps"] = eps = step.epsilon(eps) if shape.solves_eps else eps
            cases.distance = step.distance(eps)
        elif claim.algorithm:
            runs = run(games, claim.algorithm, eps)
            found |= {"T": Profiles(games, games.use_at(runs.choices)), "steps": runs.steps}
            found["eps"] = runs.largest_eps if shape.solves_eps else eps
            cases.stability, cases.passes = runs.stability, runs.passes + 1
            # Runs without a step are easily sampled; here they would crowd out the others.
            is_trivial = (runs.steps == 0) & shape.penalises_ties
            cases.distance = np.where(is_trivial, runs.stability + _NO_STEP, 0 * runs.steps)
        return cases

    def _games(self, genes: dict[str, Array]) -> Games:
        shape, width = self._shape, len(genes["W"])
        options = self._options(genes)
        bound, weights = self._weights(genes)
        counts = self._counts(genes)
        copies = whole(genes["copies"]) if shape.copies > 1 else np.ones((shape.resources, width))
        if not shape.declares_bounds:
            copies *= options.max((0, 1))
        d = whole(genes["d"])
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
        if not shape.declares_bounds:
            d = np.maximum((degrees * (copies > 0)).max((0, 1)), 1)
        coefficients = coefficients.reshape(-1, shape.resources, width)
        return Games(coefficients, copies, weights, counts, options, d, bound)

    def _options(self, genes: dict[str, Array]) -> Array:
        """A group's choice is its start among common strategies, or the number of its own."""
        shape, has = self._shape, genes["incidence"] > 0.5
        numbers = np.arange(shape.strategies)
        if shape.goal.asks_for("singleton"):
            has = genes["incidence"].argmax(2)[:, :, None] == np.arange(shape.resources)[:, None]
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

    def _counts(self, genes: dict[str, Array]) -> Array:
        counts = np.ones_like(genes["weights"])
        if self._shape.crowd > 1:
            counts[1:] = whole(genes["counts"])
        return counts

    def _weights(self, genes: dict[str, Array]) -> tuple[Array, Array]:
        """Weights gather at 1 and at their bound."""
        bound = 1 + np.exp(genes["W"]) * (genes["W"] > self.genes.low[self.genes.rows["W"]][0])
        bound = snapped(bound, [x for x in self._targets if x >= 1])
        weights = bound ** np.clip(genes["weights"], 0, 1)
        weights = snapped(weights, [x for x in self._targets if x > 1])
        if self._shape.numbers == "whole":
            bound, weights = np.rint(bound), np.rint(weights)
        return np.maximum(weights.max(0), bound * self._shape.declares_bounds), weights

    def _coefficients(self, genes: dict[str, Array], degrees: Array, loads: Array) -> Array:
        sizes = genes["sizes"]
        if self._shape.numbers == "whole":
            return whole(sizes)
        if self._shape.numbers == "coefficients":
            return np.exp(genes["scale"] + np.maximum(sizes, 0))
        return np.exp(genes["scale"] + sizes - degrees * np.log(loads))

    def instance(self, cases: Cases, index: int, exact: Rounding) -> Instance:
        games, is_pair = cases.games, self._claim.over == "pair"
        latencies: list[tuple[mpq, ...]] = []
        places = []
        for resource, copies in enumerate(games.copies[:, index].astype(int).tolist()):
            places.append(range(len(latencies), len(latencies) + copies))
            latencies += [tuple(map(exact, games.coefficients[:, resource, index]))] * copies
        players: list[Player] = []
        for group, lists in enumerate(games.options[..., index]):
            options = [[e for r in np.flatnonzero(has) for e in places[r]] for has in lists]
            weight = 1 + exact(games.weights[group, index] - 1)
            has_end = cases.variables["T"].use[group, :, index] if is_pair else lists[0]
            end = [e for r in np.flatnonzero(has_end) for e in places[r]]
            players += [Player.of(weight, options, options[0], end)] * int(
                games.counts[group, index]
            )
        eps, first = cases.variables["eps"][index], len(players) - cases.turn
        return GameInstance(
            tuple(latencies),
            (*players[first:], *players[:first]),
            exact(eps) if eps < 0.5 else 1 - exact(1 - eps),
            int(games.d[index]),
            1 + exact(games.W[index] - 1),
        )
