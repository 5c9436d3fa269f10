"""A variable that a claim declares, beyond those of its scope."""

from typing import NamedTuple

from wcgverify.claims.syntax import Kind, Node

KIND_OF: dict[str, Kind] = {
    "reals": "number",
    "naturals": "number",
    "multisets": "multiset",
    "players": "player",
    "profiles": "profile",
    "resources": "resource",
}


class Variable(NamedTuple):
    name: str
    domain: str

    @property
    def key(self) -> str:
        """Its name in a tree. No text can spell it, so no sum or definition captures it."""
        return f"{self.name}#declared"

    @property
    def node(self) -> Node:
        """To a tree it is bound, as if by an `all` around the whole claim."""
        return Node("bound", 0, 0, name=self.key, kind=self.kind, declared_in=self.domain)

    @property
    def kind(self) -> Kind:
        return KIND_OF[self.domain]

    @property
    def is_of_a_game(self) -> bool:
        return self.kind in ("player", "profile", "resource")
