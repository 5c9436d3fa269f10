"""The values that an audit gives to declared variables. It cannot give them all, and says so."""

from collections.abc import Iterable, Iterator
from itertools import islice, product
from typing import Any

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.edges import around_edges, size_of
from wcgverify.claims.values import assignments, every_element, numbers_text, plain_grid
from wcgverify.claims.variables import Variable

_PLAIN_POINTS, _MOST_PLAIN_POINTS = 9, 243  # Aimed at; and at most, if variables are many.
_MOST_EDGE_POINTS = 40
_MOST_PROFILES = 64  # In a larger game, only those of the run are taken.
_MOST_CHOICES = 1_000  # Of declared players, profiles and resources, for one case of the run.


class Coverage:
    def __init__(self, claim: Claim) -> None:
        self._claim = claim
        is_checked_once = claim.over == "numbers"
        self._grid = plain_grid(
            claim.declared, _MOST_PLAIN_POINTS if is_checked_once else _PLAIN_POINTS
        )
        points = list(islice(product(*self._grid.values()), _MOST_PLAIN_POINTS + 1))
        self._points = [dict(zip(self._grid, x, strict=True)) for x in points[:_MOST_PLAIN_POINTS]]
        self._of_the_game = [variable for variable in claim.declared if variable.is_of_a_game]
        self._omits_points = len(points) > _MOST_PLAIN_POINTS
        self._omits_profiles = self._omits_choices = self._has_edges = False

    def cases(self, case: Case) -> Iterator[Case]:
        """One case of the run, with each of the values that are tried."""
        choices = assignments(case, self._of_the_game, self._elements)
        for chosen in islice(choices, _MOST_CHOICES):
            yield from (chosen.with_values(point) for point in self._points)
            yield from islice(self._at_edges(chosen), _MOST_EDGE_POINTS)
        if next(choices, None):
            self._omits_choices = True

    def _elements(self, variable: Variable, case: Case) -> Iterable[Any]:
        game = case.game
        is_small = not game.network and (game.profile_count or 0) <= _MOST_PROFILES
        if variable.kind != "profile" or is_small:
            return every_element(variable, case)
        self._omits_profiles = True
        assert case.setting
        states = (case.S, case.T, *case.setting.visited)
        return {state.profile: state for state in states if state}.values()

    def _at_edges(self, case: Case) -> Iterator[Case]:
        """From all values 1, each variable is moved in turn, since one edge may shift another."""
        seen: set[tuple[object, ...]] = set()
        level = [case.with_values({variable: x[1] for variable, x in self._grid.items()})]
        for _ in self._grid:
            earlier, level = level, []
            for moved in (x for start in earlier for x in around_edges(self._claim, start)):
                sizes = tuple(size_of(variable, moved) for variable in self._grid)
                if sizes not in seen:
                    seen.add(sizes)
                    level.append(moved)
                    self._has_edges = True
                    yield moved

    @property
    def account(self) -> str:
        """What has been covered, in words."""
        parts = [self._account_of(variable) for variable in self._claim.declared]
        if self._has_edges:
            parts.append("also some values near those at which two sides of a comparison meet")
        if self._omits_points:
            parts.append(f"of the plain values, only the first {_MOST_PLAIN_POINTS} combinations")
        if self._omits_choices:
            parts.append(f"of the game's, only the first {_MOST_CHOICES:,} combinations")
        return "; ".join(parts)

    def _account_of(self, variable: Variable) -> str:
        if variable.kind == "number":
            return f"{variable.name} = {numbers_text(self._grid[variable])}"
        if variable.kind == "multiset":
            return f"{len(self._grid[variable])} small multisets as {variable.name}"
        if variable.kind == "profile" and self._omits_profiles:
            return f"only the run's first, present and last profiles as {variable.name}"
        return f"every {variable.kind} as {variable.name}"
