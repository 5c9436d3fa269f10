"""The inequalities that a sum over resources comes down to, on one resource."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from wcgverify.claims.claim import Claim
from wcgverify.claims.variables import Variable
from wcgverify.claims.written.rewriting import free_names
from wcgverify.claims.written.setting import declarations
from wcgverify.kernel.document import Rejected
from wcgverify.kernel.proof.binders import free
from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.recurrences import is_unit, power
from wcgverify.kernel.proof.resources import resource_cases
from wcgverify.kernel.proof.shares import Resource, coefficient_in
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.model.errors import InputError
from wcgverify.prover.assembling.document import cited_in
from wcgverify.prover.core.library import made_up
from wcgverify.prover.terms.atoms import innermost_of
from wcgverify.prover.terms.text import unmarked
from wcgverify.prover.terms.trees import NoText
from wcgverify.prover.writing.lemmas import for_all, instance_texts, made_up_slots, reasons
from wcgverify.prover.writing.passages import Slot, because, with_terms
from wcgverify.prover.writing.printing import UNIT, Printer, Product, Term
from wcgverify.prover.writing.replay import Moment
from wcgverify.prover.written.sources import Sources

MOST_SHARES = 2
_MOST_INSTANCES = 3
_LETTERS = {"load": "xyzst", "weight": "wzyst", "order": "kjnl", "multiset": ("M", "X", "Y", "Z")}

Words = Sequence[tuple[Product, Poly]]
"""The line about all resources: each coefficient, with the sum of atoms that it multiplies."""


class Shares:
    """Of one use of the rule for resources."""

    def __init__(
        self,
        moment: Moment,
        claim: Claim,
        sources: Sources,
        names: Mapping[str, str],
        taken: set[str],
    ) -> None:
        """`names` are the reader's for players and profiles."""
        self._moment, self._claim, self._sources = moment, claim, sources
        self._names, self._taken = names, taken
        self._cases = resource_cases(moment.goal, moment.rule == "unit-resources")[2]
        pairs = zip(self._cases, moment.following, strict=True)
        distinct = {x.goal.poly: (case, x) for case, x in pairs if x.goal.poly.terms}
        ranked = sorted(distinct.values(), key=lambda pair: _difficulty(*pair))[::-1]
        hard = [pair for pair in ranked if pair[1].rule != "evident"] or ranked[:1]
        self._shown = sorted(hard[:MOST_SHARES], key=lambda pair: self._cases.index(pair[0]))
        self.leaves_some_out = len(distinct) > len(self._shown)

    def slots(self, words: Words, constants: Sequence[str]) -> Iterator[Slot]:
        """The hardest shares. Of alike ones, that of the highest degree."""
        seen: set[object] = set()
        for case, share in self._shown:
            if len(case.others) > 1 and (
                made := [x for x in cited_in(share.proof) if x in made_up]
            ):
                if seen.isdisjoint(made):
                    yield from made_up_slots(share.proof, self._sources, *self._two_loads(case))
                seen.update(made)
                continue
            with suppress(Rejected, NoText, InputError, StopIteration):
                yield from made_up_slots(share.proof, self._sources, {})
                yield self._slot(case, share, words, constants)

    def _two_loads(self, case: Resource) -> tuple[dict[str, str], str]:
        """A lemma on two loads has x for the profile that comes first in the reader's alphabet."""
        first, second = (unmarked(self._names.get(S, S)) for _, (S, *_) in case.others[:2])
        own = "mn" if is_unit(case.others[0][0]) else "xy"
        letters = dict(zip(own, "xy" if first < second else "yx", strict=True))
        S, T = sorted((first, second))
        return (
            letters,
            "" if case.players else f"Consider a resource with load x in {S} and y in {T}.",
        )

    def _slot(self, case: Resource, share: Moment, words: Words, constants: Sequence[str]) -> Slot:
        letters = _Letters(case, share, self._taken)
        printer = Printer(share.goal.context, letters.names, constants=constants)
        terms = [term for c, word in words for term in _terms(printer, c, word, case)]
        if len(case.others) == 1 and terms:
            truth = printer.comparison(terms, share.goal.strict)
        else:
            truth = printer.in_numbers(share.goal.poly, share.goal.strict)
        before = tuple(dict.fromkeys(self._instances(share, printer)))[:_MOST_INSTANCES]
        read = free_names(truth).union(*(free_names(x.partition(" by ")[0]) for x in before))
        variables, given = letters.declared(read)
        if not variables:
            return []
        own = [x for x in self._claim.declared if x.name in read]
        claim = Claim(
            truth, over=self._claim.over, given=given, variables=declarations(variables + own)
        )
        note = f"Consider a resource {self._described(case, letters, read)}."
        return for_all(
            claim, declarations(variables), [], 10 + _difficulty(case, share) // 200, before, note
        )

    def _instances(self, share: Moment, printer: Printer) -> Iterator[str]:
        for moment in share.walk():
            if (
                moment.rule == "cite"
                and (citation := moment.proof["lemma"])["cite"] in self._sources.entries
            ):
                here = replace(printer, context=moment.goal.context)
                statement = instance_texts(citation, self._sources, here)[1]
                yield because(statement, reasons(citation["cite"], self._sources))

    def _described(self, case: Resource, letters: "_Letters", read: frozenset[str]) -> str:
        order = letters.names.get(Atom("j"), case.k) if case.k.atoms else case.k
        latency = "a constant latency" if order == ZERO else f"a latency of degree {order}"
        roles = " and ".join(f"that {self._role(case, u)}" for u in case.players)
        text = f"{roles}, with {latency}" if roles else f"with {latency}"
        meanings = [
            with_terms(name, {}) + " " + meaning.format(**self._reader_names(case))
            for name, meaning in letters.meanings.items()
            if name in read
        ]
        *others, last = meanings or [""]
        where = f"{', '.join(others)} and {last}" if others else last
        return f"{text}. Here {where}" if where else text

    def _reader_names(self, case: Resource) -> dict[str, str]:
        names = [*case.players, *(S for _, profiles in case.others for S in profiles)]
        return {x.replace("$", ""): self._names.get(x, x).replace("$", "") for x in names}

    def _role(self, case: Resource, player: str) -> str:
        names = self._reader_names(case)
        profiles = case.others[-1][1]
        used = [names[S.replace("$", "")] for S in profiles if (player, S) in case.seats]
        name = names[player.replace("$", "")]
        if len(used) in (0, len(profiles)):
            return f"{name} {'uses' if used else 'does not use'}"
        return f"{name} uses in {used[0]} only"


def _difficulty(case: Resource, share: Moment) -> int:
    order = 100 if case.k.atoms else int(case.k.constant)
    return share.length + 10 * order + share.goal.poly.size


def _terms(printer: Printer, coefficient: Product, word: Poly, case: Resource) -> Iterator[Term]:
    """The share of a word as one term, in the shape that a reader knows."""
    parts = word.collect({x for x in word.atoms if coefficient_in(x)} or word.atoms)
    share = sum((Quotient(c) * case.share(x) for (x,), c in parts.items()), Quotient(ZERO))
    if not share.above.terms:
        return
    (atom, *others) = word.atoms
    if atom.word == "phi" and not others and case.k.terms:
        load = replace(case, k=ZERO).share(atom)
        first = Product.of(power(load, case.k + 1)) / Product.of(case.k + 1)
        halves = [(first, ""), (Product.of(power(load, case.k)) / Product.of(ONE + 1), "")]
        if abs(coefficient) == UNIT:
            yield from ((coefficient * half, "") for half, _ in halves)
        else:
            yield coefficient, f"({printer.sum(halves)})"
    else:
        yield coefficient * printer.upright(Product.of(share)), ""


class _Letters:
    """For the unnamed users, the weights and the degree."""

    def __init__(self, case: Resource, share: Moment, taken: set[str]) -> None:
        self._taken, self._share = set(taken), share
        self.names: dict[str, str | Poly] = {}
        self.meanings: dict[str, str] = {}
        self._ranges: dict[Variable, list[str]] = {}
        cited = (share.goal.context.theorems[name].claim for name in cited_in(share.proof))
        self._cited_words = mentioned(*(text for x in cited for text in (x.given, x.statement)))
        atoms = {x for m in share.walk() for x in (*innermost_of(m.goal.poly), *m.goal.poly.atoms)}
        if case.k.atoms:
            k = self._new("order", "naturals", Atom("j"))
            self._ranges[k] = [f"1 <= {k.name} <= d", f"{k.name} >= 1"]
        for name, profiles in case.others:
            where = (
                "" if len(case.others) == 1 else " in " + " and ".join(f"{{{S}}}" for S in profiles)
            )
            where = where.replace("$", "") + (" only" if where and len(profiles) == 1 else "")
            is_plain = all(x.word == "load" for x in atoms if name in free(x) and x.word != "power")
            self._others(
                case,
                name,
                f"its other users{where}",
                is_plain and "psi" not in self._cited_words,
            )
        for player in case.players:
            w = self._new("weight", "reals", Atom("weight", player))
            self._ranges[w] = [f"1 <= {w.name} <= W", f"{w.name} >= 1"]
            self.meanings[w.name] = f"is the weight of {{{player.replace('$', '')}}}"

    def _new(self, kind: str, domain: str, atom: str) -> Variable:
        name = next(
            x
            for x in chain(_LETTERS[kind], (f"x{i}" for i in range(1, 99)))
            if x not in self._taken
        )
        self._taken.add(name)
        self.names[atom] = name if domain == "multisets" else Poly.of(Atom(name))
        return Variable(name, domain)

    def _others(self, case: Resource, name: str, who: str, is_plain: bool) -> None:
        room = f"(N-{len(case.players)})" if case.players else "N"
        if is_unit(name):
            x = self._new("load", "naturals", Atom("size", name))
            self._ranges[x] = [f"{x.name} <= {room.strip('()')}"]
            self.meanings[x.name] = f"is the number of {who}"
        elif is_plain:
            x = self._new("load", "reals", Atom("load", name))
            has_gap = any(x.get("choice") == f"{name}.1" for x in self._share.rules)
            low = f"({x.name} == 0 or {x.name} >= 1)" if has_gap else f"{x.name} >= 0"
            self._ranges[x] = [f"{low} and {x.name} <= {room}*W", low]
            self.meanings[x.name] = f"is the load of {who}"
        else:
            M = self._new("multiset", "multisets", name)
            self._ranges[M] = [f"least({M.name}+{{1}}) >= 1"] * self._needs_ones()
            self.meanings[M.name] = f"holds the weights of {who}"

    def _needs_ones(self) -> bool:
        """Whether the share's proof uses that no weight is below 1."""
        is_shifted = any(x.get("shift") for x in self._share.rules)
        return (
            "least" in self._cited_words or is_shifted or self._share.has_rule("peel", "induction")
        )

    def declared(self, read: frozenset[str]) -> tuple[list[Variable], str]:
        """Those that a text reads, with their ranges as far as its words call for them."""
        variables = sorted((x for x in self._ranges if x.name in read), key=lambda x: x.domain)
        words = {"d", "W", "N"} & read | ({"d", "W"} if "rho" in read else set())
        words |= {"d", "W", "N"} if read & {"mu", "varpi"} else set()
        known = {*words, *(x.name for x in variables), "least", "or", "and"}
        ranges = (
            next((r for r in self._ranges[x] if free_names(r) <= known), "") for x in variables
        )
        return variables, " and ".join(filter(None, ranges))
