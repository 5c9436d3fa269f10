"""One assignment of a claim's variables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from wcgverify.claims.reals import PastLimit
from wcgverify.claims.variables import Variable
from wcgverify.claims.work import MAX_WORK, TOO_MUCH_WORK, current_series
from wcgverify.dynamics.rule import Move
from wcgverify.model.game import Game
from wcgverify.model.long_work import check_time
from wcgverify.model.psi import Multiset
from wcgverify.model.state import State

if TYPE_CHECKING:
    from wcgverify.landscape.landscape import Landscape

MAX_TERMS = 1_000_000
TOO_MANY_TERMS = f"sums, nested or not, are past the limit of {MAX_TERMS:,} terms"


class Setting:
    """A game, with what its cases share."""

    def __init__(self, game: Game, visited: tuple[State, ...] = ()) -> None:
        self.game = game
        self.visited = visited
        """Profiles that give one-sided bounds if the game is too large to enumerate."""
        self.states: list[State] = []
        """Every profile, once a sum has ranged over them."""
        self._landscape: Landscape | None = None

    def __reduce__(self) -> tuple[type["Setting"], tuple[Game, tuple[State, ...]]]:
        """Another process enumerates the profiles again."""
        return Setting, (self.game, self.visited)

    @property
    def landscape(self) -> "Landscape":
        if self._landscape is None:
            from wcgverify.landscape.landscape import Landscape

            self._landscape = Landscape(self.game)
        return self._landscape


@dataclass(slots=True)
class Case:
    """Variables that the scope does not bind keep their defaults and are never read."""

    setting: Setting | None = None
    eps: mpq | None = None
    S: State | None = None
    T: State | None = None
    u: int = 0
    v: int = 0
    moves: tuple[Move, ...] = ()
    """Of a run from S to T."""
    stages: tuple[int, int] | None = None
    """Of a pair in an audit: the numbers of steps after which the run is at S and at T."""
    M: Multiset | None = None
    M2: Multiset | None = None
    k: int = 1
    b: mpq | None = None
    values: Mapping[Variable, Any] = field(default_factory=dict)
    """Of the declared variables: an `mpq`, a `Multiset`, a `State`, or the number of a player or of
    a resource."""

    @property
    def game(self) -> Game:
        assert self.setting
        return self.setting.game

    def with_player(self, variable: str, player: int) -> "Case":
        """A case of a game, with `u` or `v` changed."""
        u, v = (player, self.v) if variable == "u" else (self.u, player)
        return Case(
            self.setting, self.eps, self.S, self.T, u, v, self.moves, self.stages,
            values=self.values,
        )  # fmt: skip

    def with_values(self, values: Mapping[Variable, Any]) -> "Case":
        """With these declared variables set, and the others as they are."""
        return replace(self, values={**self.values, **values})


@dataclass(slots=True)
class Reading:
    """A case while a claim is evaluated in it."""

    case: Case
    bits: int = 80
    allow_bounds: bool = True
    used_bounds: bool = False
    bound: dict[str, Any] = field(default_factory=dict)
    """The values of the variables of the sums around the term at hand."""
    terms: int = 1
    """The product of the sizes of their domains."""
    work: int = 0
    """Spent so far, at the prices of `claims.work`."""

    def spend(self, work: int) -> None:
        """Before the work is done."""
        if self.work + work > MAX_WORK:
            raise PastLimit(TOO_MUCH_WORK)
        if work and (series := current_series.get()):
            series.charge(self.work, work)
        self.work += work

    def each(self, variable: str, values: Sequence[Any], price: int) -> Iterator[None]:
        """Give the variable each value in turn, at this price for each."""
        outer = self.terms
        if outer * len(values) > MAX_TERMS:
            raise PastLimit(TOO_MANY_TERMS)
        self.spend(price * len(values))
        self.terms *= len(values)
        try:
            for self.bound[variable] in values:
                check_time()
                yield
        finally:
            self.terms = outer
            self.bound.pop(variable, None)
