"""Games, by the names of their players and resources."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any

from wcgverify.claims.reals import MAX_ORDER
from wcgverify.formats.any_game import read_any_game
from wcgverify.formats.game_file import game_document, game_from, has_own_start, read_profile
from wcgverify.formats.graph import graph_document
from wcgverify.formats.names import look_up, numbered
from wcgverify.formats.saving import write_json
from wcgverify.model.costs import ProfileCosts
from wcgverify.model.errors import InputError, notify
from wcgverify.model.game import Game, Profile
from wcgverify.model.numbers import brief, describe, rational, to_fraction, whole
from wcgverify.model.psi import Multiset

FilePath = str | PathLike[str]
NamedProfile = Sequence[Sequence[str]]


def psi(k: int, multiset: Iterable[object]) -> Fraction:
    """Ψ̂_k of a multiset of numbers ≥ 0 (Definition 1)."""
    if isinstance(multiset, str) or not isinstance(multiset, Iterable):
        raise InputError(f"multiset: expected a list of numbers, found {describe(multiset)}")
    elements = tuple(rational(element, "multiset") for element in multiset)
    if elements and min(elements) < 0:
        raise InputError(f"multiset: its elements must be ≥ 0, found {brief(min(elements))}")
    return to_fraction(Multiset(elements).psi(whole(k, "k", least=0, most=MAX_ORDER)))


class CongestionGame:
    """A weighted congestion game. It is built from the keys of a game file, and never changes."""

    def __init__(self, **keys: object) -> None:
        self._game = game_from(keys, notify)

    @classmethod
    def from_file(cls, path: FilePath, *, trips: FilePath | None = None) -> "CongestionGame":
        """A game file, or a TNTP network with its trips."""
        return wrap(read_any_game(Path(path), None if trips is None else Path(trips), notify))

    @classmethod
    def from_graph(cls, graph: Any, *, players: Iterable[Mapping[str, object]]) -> "CongestionGame":
        """A NetworkX DiGraph or MultiDiGraph whose edges have a `latency`, and perhaps a `name`."""
        return cls(**graph_document(graph, players))

    def save(self, path: FilePath) -> None:
        """As a JSON game file."""
        if Path(path).suffix.lower() in (".toml", ".tntp", ".nfg"):
            raise InputError(f"{path}: a game is saved as JSON, so end its name in .json")
        write_json(Path(path), game_document(self._game, with_start=has_own_start(self._game)))

    def rescaled(self) -> "CongestionGame":
        """In units in which the lightest player weighs 1. No cost ratio changes."""
        return wrap(self._game.rescaled())

    @property
    def players(self) -> tuple[str, ...]:
        return self._game.players

    @property
    def resources(self) -> tuple[str, ...]:
        return self._game.resources

    @property
    def weights(self) -> tuple[Fraction, ...]:
        return tuple(map(to_fraction, self._game.weights))

    @property
    def start(self) -> tuple[tuple[str, ...], ...]:
        return named_profile(self._game, self._game.start)

    @property
    def constants(self) -> dict[str, Fraction]:
        """By their words in the claim language: N, E, d, W, A, a_min, a_max, rho, mu and varpi."""
        game = self._game
        values: dict[str, Any] = {
            "N": len(game.players),
            "E": len(game.resources),
            "d": game.degree,
            "W": game.max_weight,
            "A": game.a_max / game.a_min,
            **{name: getattr(game, name) for name in ("a_min", "a_max", "rho", "mu", "varpi")},
        }
        return {name: to_fraction(value) for name, value in values.items()}

    def cost(self, player: str, profile: NamedProfile, *, hatted: bool = False) -> Fraction:
        index = look_up(player, numbered(self.players, "players"), "player", "player")
        return to_fraction(self._costs(profile, hatted).cost(index))

    def potential(self, profile: NamedProfile, *, hatted: bool = False) -> Fraction:
        """Φ as printed in (2.7), or Φ̂."""
        return to_fraction(self._costs(profile, hatted).potential)

    def factor(self, profile: NamedProfile, *, hatted: bool = False) -> Fraction:
        """The least α for which the profile is an α-approximate equilibrium."""
        return to_fraction(self._costs(profile, hatted).factor)

    def _costs(self, profile: NamedProfile, hatted: bool) -> ProfileCosts:
        return ProfileCosts.at(
            self._game, read_profile(profile, self._game, "profile"), hatted=hatted
        )

    def __repr__(self) -> str:
        if len(self.players) + len(self.resources) > 24:
            return f"<CongestionGame: {len(self.players)} players, {len(self.resources)} resources>"
        keys = game_document(self._game, with_start=has_own_start(self._game))
        listed = ", ".join(f"{key}={value!r}" for key, value in keys.items() if key != "format")
        return f"CongestionGame({listed})"


def wrap(game: Game) -> CongestionGame:
    wrapped = CongestionGame.__new__(CongestionGame)
    wrapped._game = game
    return wrapped


def unwrap(game: CongestionGame) -> Game:
    if not isinstance(game, CongestionGame):
        raise InputError(f"game: expected a CongestionGame, found a {type(game).__name__}")
    return game._game


def named_profile(game: Game, profile: Profile) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(game.link_names(strategy)) for strategy in profile)
