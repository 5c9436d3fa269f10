"""Chains of comparisons, which may run over several lines."""

from typing import NamedTuple

from wcgverify.claims.syntax import Source, parse, tokens


class Chain(NamedTuple):
    first: str
    relations: tuple[str, ...]
    last: str

    @staticmethod
    def of(truth: str) -> "Chain | None":
        tree = parse(Source(truth, ""))
        if tree.op != "compare":
            return None
        first, *_, last = (truth[side.start : side.end] for side in tree.args)
        return Chain(first, tree.relations, last)

    def continued(self, more: "Chain") -> "Chain":
        return Chain(self.first, self.relations + more.relations, more.last)

    @property
    def ends(self) -> str | None:
        """What it says of its first and last terms, if its links all point one way."""
        signs = set(self.relations) - {"=="} or {"=="}
        for strict in "<>":
            if signs <= {strict, f"{strict}="}:
                signs = {strict} if strict in signs else signs
        if len(signs) > 1 or self.relations.count("!=") > 1:
            return None
        return f"{self.first} {signs.pop()} {self.last}"


def conjuncts(truth: str) -> list[str]:
    tree = parse(Source(truth, ""))
    if tree.op != "and":
        return [truth]
    return [x for part in tree.args for x in conjuncts(truth[part.start : part.end])]


def is_same(first: str, second: str) -> bool:
    """But for spaces, and for the spelling of signs."""

    def spelled(text: str) -> list[str]:
        found = tokens(Source(text, ""))
        return [x.text if x.kind in ("word", "number") else x.kind for x in found]

    return spelled(first) == spelled(second)
