"""Games whose coefficients are solved for.

With strategies, weights and ε fixed, costs and potentials are linear in the coefficients, and so
are the conditions of a step. There is one resource for each set of strategies that may share one,
so a linear program also chooses how strategies overlap, and the degree of each latency.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wcgverify.search.engines.guided.encodings.games import GameEncoding
from wcgverify.search.engines.guided.encodings.genes import Block, whole
from wcgverify.search.engines.guided.encodings.programs import least_ratios
from wcgverify.search.engines.guided.floats.arithmetic import evaluate
from wcgverify.search.engines.guided.floats.games import TIE, Array, Games
from wcgverify.search.engines.guided.floats.words import Cases

_CONTENT_SHARE = 0.7  # Of rivals. A content one may have a far greater cost than the mover.


class LinearEncoding(GameEncoding):
    overhead = 350.0  # One linear program.

    def _resource_genes(self) -> dict[str, Block]:
        shape = self._shape
        restricted_groups = 0 if shape.common else shape.groups
        return {
            "barred": Block((restricted_groups, shape.strategies), is_discrete=True),
            "content": Block((shape.groups,), is_discrete=True),
        }

    def draw(self, rng: np.random.Generator, width: int) -> Array:
        return self.genes.draw(rng, width)

    def _games(self, genes: dict[str, Array]) -> Games:
        bound, weights = self._weights(genes)
        d, options = whole(genes["d"]), self._options(genes)
        resources, width = options.shape[2:]
        coefficients = np.zeros((int(d.max()) + 1, resources, width))
        copies = np.ones((resources, width))
        games = Games(coefficients, copies, weights, self._counts(genes), options, d, bound)
        degrees = np.array([0 * d, np.ceil(d / 3), d], dtype=np.intp)
        solved = self._solve(games, degrees, genes).reshape(width, len(degrees), resources)
        for term, term_degrees in enumerate(degrees):
            coefficients[term_degrees, :, np.arange(width)] += solved[:, term]
        return self._without_free_resources(games)

    def _options(self, genes: dict[str, Array]) -> Array:
        """A barred strategy is replaced by the group's start."""
        shape, width = self._shape, len(genes["d"])
        numbers = np.arange(shape.strategies)
        pool = (np.arange(1, shape.resources + 1) >> numbers[:, None] & 1).astype(float)
        starts = np.concatenate((np.zeros((1, width)), genes["choices"])).astype(np.intp)[:, None]
        shifts = numbers[:, None] + 0 * starts
        if not shape.common:
            is_barred = genes["barred"] > 0.5
            is_barred[0, 1] = False
            shifts = shifts * ~is_barred
        return np.ascontiguousarray(pool[(starts + shifts) % shape.strategies].swapaxes(2, 3))

    def _solve(self, games: Games, degrees: Array, genes: dict[str, Array]) -> Array:
        """Each linear form is read off from games that have a single coefficient, 1."""
        resources, width = games.copies.shape
        unknowns = len(degrees) * resources
        owners = np.arange(width).repeat(unknowns)
        units = games.picked(owners)
        terms, places = np.divmod(np.tile(np.arange(unknowns), width), resources)
        units.coefficients[degrees[terms, owners], places, np.arange(len(owners))] = 1
        units.copies[:] = np.arange(resources)[:, None] == places  # Sums pass over the others.
        cases = self._cases_in(units, genes["eps"][owners], genes["ends"][:, owners])
        self.values.fill(cases, {name: genes[name][..., owners] for name in self.values.blocks})
        aim = self._shape.goal.aim
        sides = [evaluate(side, cases).value for side in (aim.left, aim.right)]
        is_content = genes["content"][:, owners] < _CONTENT_SHARE
        rows = [self._strictly(*row) for row in self._rows(cases, is_content)]
        forms = np.array([*sides, *rows]).reshape(-1, width, unknowns)
        return least_ratios(forms.swapaxes(0, 1))

    def _rows(self, cases: Cases, is_content: Array) -> Iterator[tuple[Array, Array]]:
        """Pairs of forms, the first at most the second. Rivals are content, or gain less."""
        for condition in self._shape.goal.constraints:
            if condition.is_linear and condition.relation != "==":
                yield evaluate(condition.left, cases).value, evaluate(condition.right, cases).value
        if self._claim.algorithm is None:
            return
        costs = cases.variables["S"].costs(hatted=self._claim.algorithm == 1)
        rho, rest = 1 if self._claim.algorithm == 1 else cases.games.rho, 1 - cases.variables["eps"]
        mover, *rivals = costs.prices * cases.games.weights[:, None]
        yield rho * mover[1], rest * mover[0]
        yield from ((mover[1], other) for other in mover[2:])
        for rival, content in zip(rivals, is_content[1:], strict=True):
            for other in rival[1:]:
                lesser = np.where(content, rest * rival[0], rival[0] + rho * mover[1])
                yield lesser, rho * other + mover[0] * ~content

    @property
    def _room(self) -> float:
        """By which inequalities are met, to survive rounding: 4 to 10 digits, as numbers widen."""
        return float(10 ** -min(4 + self._shape.log_range / 3, 10))

    def _strictly(self, lesser: Array, greater: Array) -> Array:
        row = lesser - greater
        row *= np.abs(row) > TIE * np.abs(greater)
        return row + self._room * np.abs(row)

    def _without_free_resources(self, games: Games) -> Games:
        """A strategy that would be left with no resource keeps its own, at next to no cost."""
        coefficients = games.coefficients
        negligible = self._room / 100 * np.fmin(games.a_min, 1)
        for strategy in range(self._shape.strategies):
            shared = np.arange(1, coefficients.shape[1] + 1) >> strategy & 1 > 0
            coefficients[0, 2**strategy - 1] += negligible * ~coefficients[:, shared].any((0, 1))
        copies = coefficients.any(0).astype(float)
        return replace(games, copies=copies, options=games.options * copies)
