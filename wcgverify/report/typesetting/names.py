"""The names of bound variables: each keeps its own, unless a reader could take it for another."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from wcgverify.claims.syntax import Node
from wcgverify.report.typesetting.blocks import Math
from wcgverify.report.typesetting.notation import definition_symbol, name_latex, primed, symbol_of


def as_written(node: Node) -> Node:
    return node.written or node


@dataclass(frozen=True)
class Names:
    """How the variables that are bound at one place of a formula are printed."""

    printed: Mapping[str, Math] = field(default_factory=dict)

    @staticmethod
    def free_in(*formulas: Node) -> "Names":
        """For formulas that stand together, and whose binders or head are not printed with them."""
        names = Names()
        for variable in _free_variables(formulas):
            if variable.name not in names.printed:
                names = names.binding(variable, formulas)
        return names

    def binding(self, variable: Node, reach: Sequence[Node]) -> "Names":
        """With a variable that must differ from all else that is read within its reach."""
        if variable.op != "bound":  # In the terms of a proof, it is a word with a fresh name.
            return Names({**self.printed, variable.name: _word(variable.name)})
        if variable.declared_in:  # It has one name in all the formulas of its claim.
            return Names({**self.printed, variable.name: _own_name(variable)})
        others = [self.printed[x.name] for x in _free_variables(reach) if x.name in self.printed]
        # What the definitions read counts too: a reader would put their bodies in place.
        others += [_own_name(x) for node in reach for x in node.walk() if x.declared_in]
        others += [word for node in reach for word in _words(node)]
        taken = {spelling for other in others for spelling in (other.text, other.latex)}
        fresh = next(x for x in _candidates(variable) if taken.isdisjoint((x.text, x.latex)))
        return Names({**self.printed, variable.name: fresh})

    def taken_at(self, word: Node) -> set[str]:
        """The letters that an index of the word's own, such as the j of a Σ, must not be."""
        in_arguments = (symbol_of(name).pattern for name in word.words())
        return {*(name.latex for name in self.printed.values()), *in_arguments}


def _word(name: str) -> Math:
    return Math(name, symbol_of(name).pattern)


def _own_name(variable: Node) -> Math:
    return Math(variable.label, name_latex(variable.label, "mathit"))


def _candidates(variable: Node) -> Iterator[Math]:
    """Such as i, and then i_2 in the terminal and i′ in print."""
    own = _own_name(variable)
    yield own
    for primes in count(1):
        yield Math(f"{own.text}_{primes + 1}", primed(own.latex, primes))


def _free_variables(formulas: Sequence[Node]) -> Iterator[Node]:
    """In the order in which they are printed."""
    for node in map(as_written, formulas):
        if node.op == "bound":
            yield node
        elif node.op == "over":
            own = node.args[0].name
            yield from (x for x in _free_variables(node.args[1:]) if x.name != own)
        else:
            yield from _free_variables(node.args)


def _words(node: Node) -> set[Math]:
    """Those that are printed, and those that the definitions among them stand for."""
    shown = as_written(node)
    found = set(map(_word, node.words())).union(*map(_words, shown.args))
    if shown.op == "if":
        found.add(_word("if"))
    if shown.op == "use":
        found.add(Math(shown.name, definition_symbol(shown.name, 0).pattern))
    return found
