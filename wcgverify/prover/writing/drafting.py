"""A first text for a certificate."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain, count
from typing import Any

from wcgverify.claims.claim import Claim
from wcgverify.claims.definitions import Line as Definition
from wcgverify.claims.definitions import defined_name, placed_lines
from wcgverify.claims.syntax import Source, parse
from wcgverify.claims.written.chains import Chain, conjuncts
from wcgverify.claims.written.rewriting import free_names, names_in
from wcgverify.kernel.document import Rejected
from wcgverify.kernel.proof import failures_above
from wcgverify.kernel.proof.axioms import Theorem
from wcgverify.kernel.proof.binders import quantified
from wcgverify.kernel.proof.citations import EITHER, QUANTIFIERS, SORTS
from wcgverify.kernel.proof.failures import as_read, failures
from wcgverify.kernel.proof.formulas import Fact, Formula
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.induction import induction
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.kernel.proof.translation import outcome
from wcgverify.kernel.syntax import SCOPES
from wcgverify.model.errors import InputError
from wcgverify.prover.assembling.degrees import Body, highest_degree
from wcgverify.prover.assembling.document import cited_in
from wcgverify.prover.core.library import Citation, made_up
from wcgverify.prover.terms.atoms import is_parameter
from wcgverify.prover.terms.factoring import factorisation
from wcgverify.prover.terms.text import unmarked
from wcgverify.prover.terms.trees import NoText
from wcgverify.prover.writing import lemmas
from wcgverify.prover.writing.passages import (
    LONGEST,
    Draft,
    Passage,
    Slot,
    because,
    has_same_words,
    indented,
    with_terms,
)
from wcgverify.prover.writing.phrases import folded
from wcgverify.prover.writing.printing import CONSTANTS, Printer
from wcgverify.prover.writing.replay import ON_RESOURCES, Moment, richest
from wcgverify.prover.writing.shares import Shares
from wcgverify.prover.writing.signs import reasons_for
from wcgverify.prover.written.sources import Sources

_DOMAINS = {"p": "players", "s": "profiles", "e": "resources"}
_LETTERS = {"p": "pq", "s": "STRQ", "e": "er"}
_SUMMING = ("players", *ON_RESOURCES)
_EVERYWHERE = {"d", "W", "N", "eps", *"STRQuvpq"}
_BY_A_POTENTIAL = "# Take the minimum of a certified potential, which the command potential prints."
_SUMMED = "# Now multiply by the coefficients of the latencies, and add up over the resources."
_ALIKE = "# The other cases are similar. Multiply by the coefficients, and add up over resources."
_EACH_RESOURCE = "# Compare the sums resource by resource."
_LEAST_TERMS = 3
"""A shorter piece of algebra goes without saying."""


def draft_of(claim: Claim, body: Body, sources: Sources) -> Draft:
    statement = _one_line(claim.statement)
    if why := reasons_for(replace(claim, statement=statement)) if not cited_in(body) else ():
        lines = why if len(why) == 1 else (f"{statement}:", *indented(why))
        return Draft([[Passage(lines, 0, 20)]], [])
    drafter = _Drafter(claim, sources)
    if "proof" in body:
        return drafter.of_numbers(Theorem(claim.in_kernel), body["proof"])
    listed, parsed = body["degrees"], claim.in_kernel
    if listed and highest_degree(parsed, len(listed)):
        return drafter.of_moment(
            richest(failures(parsed, len(listed), sources.theorems), listed[-1])
        )
    starts = failures_above(parsed, len(listed), sources.theorems)
    draft = drafter.of_moment(richest(starts, body["higher_degrees"]))
    if listed and draft.slots:
        d = claim.degree_word
        draft.opening = (f"case {d} > {len(listed)}:", *draft.opening)
        draft.closing = (f"case {d} <= {len(listed)}:", *indented([statement]))
        draft.ending = draft.ending or (statement,)
    return draft


class _Drafter:
    def __init__(self, claim: Claim, sources: Sources) -> None:
        self._claim, self._sources = claim, sources
        self._draft = Draft([], [])
        self._definitions: list[Definition] = placed_lines(claim.define)
        self._taken = {*SCOPES[claim.over], *names_in(*claim.variables, *claim.define)}
        self._taken |= free_names(claim.given) | free_names(claim.statement)
        self._takes: dict[str, str] = {}
        """The name that each condition has got, so that two branches share it."""
        self._words = mentioned(*claim.in_kernel[1:3])
        hypotheses = conjuncts(claim.given) if claim.given_tree else []
        self._unmet: dict[str, tuple[Slot, str]] = {}
        """The instances of axioms, by the words of their hypotheses."""
        self._existence: tuple[Slot, list[str]] = [], []
        """The last instance that says that something exists, and its reasons."""
        self._known = dict.fromkeys("".join(x.split()) for x in hypotheses)

    def of_numbers(self, theorem: Theorem, proof: Any) -> Draft:
        theorems = self._sources.theorems
        clauses = lemmas.induction_clauses(proof, {})
        if not clauses:
            return self.of_moment(richest(failures(theorem.claim, 0, theorems), proof))
        if len(clauses) > 1:
            cited = [x for name in cited_in(proof) for x in lemmas.reasons(name, self._sources)]
            line = "by " + ", ".join([f"induction on {' and '.join(clauses)}", *cited])
            return Draft([[Passage((line,))]], [*lemmas.made_up_slots(proof, self._sources, {})])
        *_, step = induction(theorem, proof["induction"], proof["from"])
        hypothesis = {f"hypothesis-{proof['induction']}": theorem._replace(fixed=step.fixed)}
        draft = self.of_moment(
            richest(failures(step.claim, 0, {**theorems, **hypothesis}), proof["proofs"][-1])
        )
        variable, origin = proof["induction"], proof["from"]
        following = f"{variable}+{{{origin}}}" if isinstance(origin, str) else f"{variable}+1"
        draft.opening = (f"induction on {clauses[0]}:",)
        draft.ending = (
            because(with_terms(self._claim.statement, {variable: following}), ["hypothesis"]),
        )
        return draft

    def of_moment(self, start: Moment | None) -> Draft:
        if start:
            self._follow(start, {})
            if not start.has_rule(*_SUMMING):
                self._algebra(start)
        return self._draft

    def _add(self, slot: Slot, slots: list[Slot] | None = None) -> None:
        slots = self._draft.slots if slots is None else slots
        if slot and all(slot[-1].lines[-1:] != other[-1].lines[-1:] for other in slots):
            slots.append(slot)

    def _follow(self, moment: Moment, names: Mapping[str, str]) -> None:
        """`names` are the reader's for the players and profiles that rules have brought in."""
        with suppress(Rejected, NoText, InputError):
            if moment.rule == "cite":
                names = self._citation(moment.proof["lemma"], moment.goal.context, names)
            elif moment.rule == "players":
                self._each_player(moment, names)
            elif moment.rule in ON_RESOURCES:
                self._each_resource(moment, names)
        if moment.has_rule("cite", *_SUMMING) and moment.rule not in _SUMMING:
            for following in moment.following:
                self._follow(following, names)

    def _citation(
        self, citation: Citation, context: Context, names: Mapping[str, str]
    ) -> Mapping[str, str]:
        name, where = citation["cite"], citation.get("where", {})
        if name == "for-some":
            return self._witness(where, context, names)
        if name in made_up:
            for slot in lemmas.made_up_slots(citation, self._sources, {}):
                self._add(slot, self._draft.preamble)
        if "potential" in made_up.get(name, ()):
            self._add([Passage((_BY_A_POTENTIAL, lemmas.texts_of(name, self._sources)[1]), 1, 9)])
        if name in (EITHER, *QUANTIFIERS, *made_up) or name not in self._sources.theorems:
            return names
        self._define(name)
        claim, _, some, _ = context.theorems[name]
        given, statement = lemmas.instance_texts(citation, self._sources, Printer(context))
        self._words |= mentioned(claim.statement)
        if some:
            return self._take(where, some, claim.over == "move", statement, names)
        cited = lemmas.reasons(name, self._sources)
        if claim.over.startswith("step") and context.over.startswith("run"):
            self._add(_along_the_run(statement, cited))
        else:
            given, statement = with_terms(given, names), with_terms(statement, names)
            self._instance(given, statement, cited, claim.over == "game")
        return names

    def _instance(self, given: str, statement: str, cited: list[str], is_of_game: bool) -> None:
        """A lemma that meets the hypothesis of an axiom on the whole game becomes its reason."""
        if given and cited and has_same_words(statement, self._claim.statement):
            self._draft.ending = self._draft.ending or (because(statement, cited),)
            return  # It is the claim, so it comes after whatever meets its hypotheses.
        slot = lemmas.instance_slot(given, statement, cited, self._known)
        words = free_names(statement) - _EVERYWHERE
        for axiom, text in (self._unmet.pop(x) for x in words & self._unmet.keys() if cited):
            both = Passage((*slot[0].lines, text), 0, 2)
            axiom[:0] = [Passage((because(text, cited),), 0, 2), both]
            return
        if slot and is_of_game and given and not cited:
            self._unmet |= dict.fromkeys(free_names(given) - _EVERYWHERE, (slot, statement))
        if statement.startswith("any("):
            self._existence = slot, cited
        self._add(slot)

    def _add_take(self, letter: str, sort: str, condition: str) -> None:
        line = f"take {letter} in {_DOMAINS[sort]} with {condition}"
        slot, cited = self._existence
        if self._draft.slots and self._draft.slots[-1] is slot:
            slot[:] = [Passage((because(line, cited),))]
        else:
            self._add([Passage((line,))])

    def _define(self, name: str) -> None:
        """The definitions of a lemma, where the claim lacks them."""
        entry = self._sources.entries.get(name)
        for line in placed_lines(entry.claim.define) if entry else ():
            if line not in self._definitions and defined_name(line) not in self._taken:
                self._definitions.append(line)
                self._taken.add(defined_name(line))
                self._add([Passage((f"let {line}",))], self._draft.preamble)

    def _letter(self, sort: str, condition: str) -> str:
        letters = "TRQ" if condition.startswith("optimum") else _LETTERS[sort]
        numbered = (f"{letters[0]}{i}" for i in count(1))
        name = next(x for x in chain(letters, numbered) if x not in self._taken)
        self._taken.add(name)
        return name

    def _named(
        self, new: str, condition: str, names: Mapping[str, str], sort: str
    ) -> tuple[str, bool]:
        key = with_terms(condition, {**names, new: "_"})
        if is_new := key not in self._takes:
            self._takes[key] = self._letter(sort, condition)
        return self._takes[key], is_new

    def _take(
        self,
        where: Mapping[str, str],
        some: str,
        is_move: bool,
        condition: str,
        names: Mapping[str, str],
    ) -> Mapping[str, str]:
        new, sort = where[some], "p" if some in "uv" else "s"
        letter, is_new = self._named(new, condition, names, sort)
        if is_move:
            S, u = (with_terms(unmarked(where.get(x, x)), names) for x in "Su")
            names = {**names, new: f"switch({S},{u},{letter})"}
        else:
            names = {**names, new: letter}
        if is_new:
            self._add_take(letter, sort, with_terms(condition, names))
        return names

    def _witness(
        self, where: Mapping[str, str], context: Context, names: Mapping[str, str]
    ) -> Mapping[str, str]:
        """Of an extreme, of an `any` that is known, or of the exception to the claim's `all`."""
        atom, new = context.atoms[where["of"]], where["at"]
        sort, tree = SORTS[atom.args[1]], parse(Source(self._claim.statement, ""))
        if (
            atom.word == "all"
            and tree.name == "all"
            and not self._draft.opening
            and len(tree.args) == 3
        ):
            variable, _, body = (self._claim.statement[x.start : x.end] for x in tree.args)
            self._draft.opening = (f"for {variable} in {_DOMAINS[sort]}:",)
            self._draft.ending = (_one_line(body),)
            self._taken.add(variable)
            return {**names, new: variable}
        inside = replace(context, variables=context.variables | {new: sort})
        formula = quantified(atom, new, is_witness=True)
        facts = formula[0].options[-1] if atom.word == "all" and len(formula) == 1 else formula  # type: ignore[union-attr]
        texts = [self._inequality(*fact, inside) for fact in facts if isinstance(fact, Fact)]
        condition = texts[0].replace("<=", "==") if atom.word != "all" else " and ".join(texts)
        letter, is_new = self._named(new, condition, names, sort)
        names = {**names, new: letter}
        if is_new:
            self._add_take(letter, sort, with_terms(condition, names))
        return names

    def _printer(self, p: Poly, context: Context) -> tuple[Poly, Printer, dict[Any, Poly]]:
        short, spellings, meanings = folded(p, self._claim, self._definitions, context)
        constants = [
            x for x in CONSTANTS if x in self._words or (x == "rho" and self._claim.algorithm == 2)
        ]
        return short, Printer(context, spellings=spellings, constants=constants), meanings

    def _inequality(self, p: Poly, strict: bool, context: Context) -> str:
        short, printer, _ = self._printer(p, context)
        return printer.inequality(short, strict)

    def _line(self, goal: Goal, names: Mapping[str, str], weight: int) -> Slot:
        text = with_terms(self._inequality(goal.poly, goal.strict, goal.context), names)
        return [Passage((text,), 0, weight)] if len(text) <= LONGEST else []

    def _each_player(self, moment: Moment, names: Mapping[str, str]) -> None:
        (inner,) = moment.following
        letter = next(x for x in chain("ij", _LETTERS["p"], ["p9"]) if x not in self._taken)
        own = self._line(inner.goal, {**names, moment.proof["name"]: letter}, 5)
        self._add([Passage((f"for {letter} in players:", *indented(x.lines)), 1, 5) for x in own])
        if not _restates(moment.goal, self._claim):
            self._add(self._line(moment.goal, names, 4))

    def _each_resource(self, moment: Moment, names: Mapping[str, str]) -> None:
        short, printer, meanings = self._printer(moment.goal.poly, moment.goal.context)
        terms = printer.terms(short)
        scaled = printer.scaled([(c, printer.text(Poly({m: 1}))) for m, c in terms.items()])
        words = [
            (c, meanings.get(m[0], Poly({m: 1})))
            for (c, _), m in zip(scaled, terms, strict=True)
            if len(m) == 1
        ]
        shares = Shares(moment, self._claim, self._sources, names, self._taken)
        slots = [*shares.slots(words if len(words) == len(terms) else [], printer.constants)]
        for slot in slots:
            self._add(slot)
        note = (_ALIKE if shares.leaves_some_out else _SUMMED) if any(slots) else _EACH_RESOURCE
        if _restates(moment.goal, self._claim):
            self._draft.ending = self._draft.ending or (note, _one_line(self._claim.statement))
        elif total := self._line(moment.goal, names, 6):
            self._add([Passage((note, *total[0].lines), 1, 6)])

    def _algebra(self, start: Moment) -> None:
        """The largest inequality that is left once all that is cited has been used."""
        pieces = (x.goal for x in start.walk() if x.is_algebra and _is_worth_telling(x.goal.poly))
        goal = max(pieces, key=lambda goal: goal.poly.size, default=None)
        if goal is None or _restates(goal, self._claim):
            return
        with suppress(Rejected, NoText, InputError):
            printer = Printer(goal.context)
            texts = (
                printer.in_numbers(goal.poly, goal.strict),
                f"{printer.factored(goal.poly)} {'>' if goal.strict else '>='} 0",
            )
            if len(text := min(texts, key=len)) <= LONGEST:
                self._add([Passage((text,), 0, 8)])


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _is_worth_telling(p: Poly) -> bool:
    if not p.terms:
        return False
    is_plain = all(
        is_parameter(x) or x.word in ("load", "size", "b", "psi", "root") for x in p.atoms
    )
    factors = (f for f, _ in factorisation(p)[1])
    return is_plain and any(len(f.terms) >= _LEAST_TERMS and _is_mixed(f) for f in factors)


def _is_mixed(p: Poly) -> bool:
    return min(p.terms.values()) < 0 < max(p.terms.values())


def _restates(goal: Goal, claim: Claim) -> bool:
    """Whether it is just what the claim says."""
    with suppress(Rejected):
        denied = outcome(as_read(claim.in_kernel, goal.context)[1], False, goal.context.degree)
        return (-goal.poly).primitive in set(_polys(denied))
    return False


def _polys(formula: Formula) -> Iterator[Poly]:
    for item in formula:
        if isinstance(item, Fact):
            yield item.poly
        else:
            yield from (p for option in item.options for p in _polys(option))


def _along_the_run(statement: str, cited: list[str]) -> Slot:
    fall = Chain.of(statement)
    assert fall, "the kernel adds up only a comparison"
    total = f"{fall.first} >= {with_terms('steps*c', {'c': fall.last})}"
    return [Passage(("for each step:", *indented([because(statement, cited)]), total), 1, 7)]
