"""What each result rests on and what rests on it, in our proofs and in the paper's own."""

from collections.abc import Mapping

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.written.lines import WrittenProof

_Graph = Mapping[str, tuple[str, ...]]


class Dependencies:
    def __init__(self, catalogue: Catalogue) -> None:
        self._order = list(catalogue.entries)
        self._proofs = {
            name: tuple(x for x in dict.fromkeys(entry.cites) if x in catalogue.entries)
            for name, entry in catalogue.entries.items()
        }
        self._printed = {name: entry.uses for name, entry in catalogue.entries.items()}

    def rests_on(self, name: str) -> list[str]:
        """The claims that its proof here cites."""
        return list(self._proofs.get(name, ()))

    def supports(self, name: str) -> list[str]:
        """The claims whose proofs here need it, directly or not."""
        return self._above(name, self._proofs)

    def printed_rests_on(self, name: str) -> list[str]:
        return list(self._printed.get(name, ()))

    def printed_supports(self, name: str) -> list[str]:
        """The claims whose printed arguments use it, directly or not: the reach of an erratum."""
        return self._above(name, self._printed)

    def _above(self, name: str, graph: _Graph) -> list[str]:
        reached = {name}
        while more := {other for other, cited in graph.items() if reached & {*cited}} - reached:
            reached |= more
        return [other for other in self._order if other in reached - {name}]


def lemmas_under(proof: WrittenProof | None, known: Mapping[str, Entry]) -> set[str]:
    """The ids that it cites, and those that their proofs cite in turn."""
    reached: set[str] = set()
    pending = [proof.id_of(reason) for _, reason in proof.citations()] if proof else []
    while pending:
        name = pending.pop()
        if name in known and name not in reached:
            reached.add(name)
            pending += known[name].cites
    return reached
