"""The citations of one attempt, and the search that runs on them."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import count, pairwise, product

from wcgverify.kernel.document import Rejected, Undecided
from wcgverify.kernel.proof.binders import BINDERS, VARIABLES, atoms_within
from wcgverify.kernel.proof.citations import EITHER, LETTERS, QUANTIFIERS, SORTS, cite, instance
from wcgverify.kernel.proof.formulas import Fact, Formula
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Poly
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.syntax import Node
from wcgverify.prover.core.library import Case, Citation
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Stuck, Tactic
from wcgverify.prover.refuting.search import Failed, Search

ABOVE, BELOW = 1, -1
MAX_NESTED_QUANTIFIERS = 2
_NEW_NAME = re.compile(rf"\b[{''.join(LETTERS.values())}][0-9]+\b")


def new_names(context: Context, letter: str) -> Iterator[str]:
    return (x for i in count(1) if (x := f"{letter}{i}") not in context.variables)


def new_name(context: Context, letter: str) -> str:
    return next(new_names(context, letter))


def quantifies_over_profiles(context: Context) -> bool:
    return any(x.word in BINDERS and x.args[1] == "all_profiles" for x in context.atoms.values())


def exception_to_all(context: Context, done: frozenset[str]) -> tuple[Atom, Citation] | None:
    """An `all` that is known to fail, and the citation that names a case in which it does."""
    for x in context.atoms.values():
        is_failed = x.word == "all" and x.args[1] in SORTS and -Poly.of(x) in context.facts
        if is_failed and x not in done:
            name = new_name(context, LETTERS[SORTS[x.args[1]]])
            return x, {"cite": "for-some", "where": {"of": str(x), "at": name}}
    return None


def with_citations_inside(case: Case) -> object:
    proof = case["proof"]
    for citation in reversed(case["citations"]):
        proof = {"rule": "cite", "lemma": citation, "proofs": [proof]}
    return proof


class Citations:
    """A context that grows by citations, and remembers what each of them added."""

    def __init__(self, context: Context, written: Iterable[Citation] = ()) -> None:
        self.start = self.context = context
        self._added: list[tuple[Citation, set[object]]] = []
        self._witnessed: set[str] = set()
        self._derived: set[str] = set()
        """The atoms that an instance of a quantifier has brought in."""
        for citation in written:
            self.add(citation)

    def prove(
        self,
        prover: Prover,
        *,
        direct: bool,
        done: frozenset[str] = frozenset(),
        failed: Failed | None = None,
        finish: Tactic | None = None,
        led_by: Node | None = None,
        frugal: bool = False,
    ) -> Case:
        """Reach a contradiction, and keep just the citations that it uses.

        `led_by` is the statement of a line whose author has said what to cite.
        """
        cited = frozenset(self.context.facts.keys() - self.start.facts)
        failed = {} if failed is None else failed
        search = Search(prover, cited, direct, done, failed=failed, finish=finish, is_frugal=frugal)
        if led_by:
            claimed = tuple(self.start.facts)[-1:]
            search = replace(search, denominators=self._denominators(led_by), claimed=claimed)
        try:
            proof = search(Goal(self.context, ZERO, True))
        except Stuck as stuck:
            stuck.cited = self.context
            raise
        return {"citations": self._needed_for(proof.uses), "proof": proof.document}

    def prove_inside(self, prover: Prover, *, direct: bool = True, is_led: bool = False) -> Proof:
        """Likewise, with the citations as steps of a proof that is under way."""
        cited = frozenset(self.context.facts.keys() - self.start.facts)
        search = Search(prover, cited, direct, done=frozenset(self.start.choices))
        if is_led:
            search = replace(search, denominators=self._denominators())
        proof = search(Goal(self.context, ZERO, True))
        citations = self._needed_for(proof.uses)
        names = (name for citation in citations for name in _read_by(citation))
        inside = with_citations_inside({"citations": citations, "proof": proof.document})
        return Proof(inside, proof.uses.union(names))

    def _denominators(self, *texts: Node) -> dict[Poly, tuple[Poly, ...]]:
        """Of the comparisons in these texts and in what has been cited."""
        statements, found = list(texts), {}
        for citation, _ in self._added:
            if citation["cite"] not in (EITHER, *QUANTIFIERS):
                with suppress(Rejected):  # It has brought in a name, which is no longer new.
                    statements.append(instance(self.context, citation)[3])
        for left, right in (pair for text in statements for pair in _compared(text)):
            with suppress(Rejected):
                cases = (values(side, self.context.degree) for side in (left, right))
                for (_, x), (_, y) in product(*cases):
                    if x and y and (gap := x - y).factors:
                        found[gap.above.primitive] = found[(-gap.above).primitive] = gap.factors
        return found

    def has_cited(self, name: str) -> bool:
        return any(citation["cite"] == name for citation, _ in self._added)

    def add_quantifiers(self) -> None:
        """What each extreme and `all`, inner ones too, says of the named players or profiles."""
        written = {"p": [], "e": [], "s": [T for _, _, T in switches(self.start)]}
        for _ in range(MAX_NESTED_QUANTIFIERS):
            self.name_witnesses()
            for x, sort in self._quantifiers():
                for name in self.named(sort) + written[sort]:
                    self.add({"cite": "for-every", "where": {"of": str(x), "at": name}})

    def name_witnesses(self) -> None:
        """Of each extreme, and of each `all` that may be false."""
        may_fail = {x for x, side in sides(assumed(self.context)) if side == BELOW}
        may_fail -= {x for x in may_fail if -Poly.of(x) in self.start.facts}  # It has a witness.
        for x, sort in self._quantifiers():
            if x not in self._witnessed and (
                x.word != "all" or (x in may_fail and not self._holds(x))
            ):
                self._witnessed.add(x)
                name = self.new_name(LETTERS[sort])
                self.add({"cite": "for-some", "where": {"of": str(x), "at": name}})

    def _holds(self, x: Atom) -> bool:
        return self.context.facts.get(Poly.of(x), False) or x in self._derived

    def _quantifiers(self) -> list[tuple[Atom, str]]:
        atoms = (x for x in self.context.atoms.values() if x.word in ("min", "max", "all"))
        return [(x, SORTS[x.args[1]]) for x in atoms if x.args[1] in SORTS]

    def add(self, citation: Citation) -> None:
        before = self.context
        if any(citation == other for other, _ in self._added):
            return
        try:
            self.context = after = cite(before, citation)
        except Undecided:
            raise
        except Rejected:
            return
        facts = {p for p, strict in after.facts.items() if before.facts.get(p) != strict}
        names = after.variables.keys() - before.variables.keys()
        atoms = after.atoms.keys() - before.atoms.keys()
        if citation["cite"] == "for-every":
            self._derived |= atoms
        self._added.append(
            (citation, {*facts, *atoms, *names, *after.choices.keys() - before.choices})
        )

    def _needed_for(self, uses: frozenset[object]) -> list[Citation]:
        wanted, kept = set(uses), []
        for citation, added in reversed(self._added):
            if added & wanted:
                kept.append(citation)
                wanted |= _read_by(citation)
        return kept[::-1]

    def cite(self, name: str, **where: str) -> None:
        changed = {x: term for x, term in where.items() if term != x}
        self.add({"cite": name, "where": changed} if changed else {"cite": name})

    def new_name(self, letter: str) -> str:
        return new_name(self.context, letter)

    def named(self, sort: str) -> list[str]:
        return [name for name, its in self.context.variables.items() if its == sort]


def _read_by(citation: Citation) -> set[str]:
    """The atoms and the new names that an earlier citation may have had to bring in."""
    terms = [*citation.get("where", {}).values(), *citation.get("sum", {}).values()]
    return {*terms, *_NEW_NAME.findall(" ".join(terms))}


def _compared(text: Node) -> Iterator[tuple[Node, Node]]:
    if text.op == "compare" and text.args[0].sort == "n":
        yield from pairwise(text.args)
    elif text.op in ("and", "or", "not"):
        yield from (pair for part in text.args for pair in _compared(part))


def switches(context: Context) -> list[tuple[str, str, str]]:
    """The moves to the profiles that are written with `switch`."""
    found = dict.fromkeys(y for x in context.atoms.values() for y in _switches_in(x))
    return [(x.args[0], x.args[1], str(x)) for x in found]


@lru_cache(maxsize=4096)
def _switches_in(x: Atom) -> list[Atom]:
    """Those of named players and profiles."""
    inner = sorted(y for y in atoms_within(x) if y.word == "switch")
    return [y for y in inner if not any(z.word in VARIABLES for z in atoms_within(y))]


def assumed(context: Context) -> Formula:
    return (*(Fact(*item) for item in context.facts.items()), *context.choices.values())


def sides(formula: Formula) -> Iterator[tuple[Atom, int]]:
    """A fact can be refuted by bounding its positive terms above and its negative terms below."""
    for item in formula:
        if isinstance(item, Fact):
            for monomial, c in item.poly.terms.items():
                yield from ((x, ABOVE if c > 0 else BELOW) for x in monomial)
        else:
            for option in item.options:
                yield from sides(option)
