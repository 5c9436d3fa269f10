"""A proof as a mathematician would write it, generated from an accepted certificate."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from wcgverify.claims import claim as claims
from wcgverify.claims.vocabulary import GAMELESS
from wcgverify.formats.witness_file import claim_from
from wcgverify.kernel.potential import check_potential
from wcgverify.kernel.proof import degree_atom, existence_claim, failures_above
from wcgverify.kernel.proof.axioms import AXIOMS, SCOPES, Theorem
from wcgverify.kernel.proof.citations import EITHER
from wcgverify.kernel.proof.failures import failures
from wcgverify.kernel.proof.formulas import NEVER
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.induction import induction
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.kernel.syntax import TRUE, Claim, read_claim
from wcgverify.prover.assembling.document import cited_in
from wcgverify.prover.terms.display import case_conditions
from wcgverify.prover.terms.text import node_text
from wcgverify.report.documents.proofs.abbreviations import Abbreviations, abbreviations
from wcgverify.report.documents.proofs.failure import Failure, most_at_once
from wcgverify.report.documents.proofs.knowledge import Knowledge
from wcgverify.report.documents.proofs.letters import Letters
from wcgverify.report.documents.proofs.narration import Narrator
from wcgverify.report.documents.proofs.parts import Part, inline, paragraphs
from wcgverify.report.documents.proofs.steps import replay_case
from wcgverify.report.documents.wording.claim_text import (
    definition_blocks,
    inline_formula,
    notation_blocks,
    premises_line,
    statement_blocks,
)
from wcgverify.report.typesetting.blocks import (
    Block,
    Code,
    Document,
    Inline,
    Line,
    Paragraph,
    Section,
    Strong,
    Table,
    joined,
)

Body = Mapping[str, Any]
"""A lemma of a proof file, or the file itself."""


_BY_POTENTIAL: list[Block] = paragraphs(
    [
        Strong("Proof."),
        " The certificate holds an approximate potential with this factor, which the kernel has "
        "checked. No player can gain more than the factor in a profile where it is least.",
    ]
)
_CONVENTIONS = (
    "An inequality holds on the ranges of its variables if their bounds suffice: its coefficients "
    "in the Bernstein basis of the ranges are not negative. To eliminate a term with an "
    "inequality, subtract a multiple of it from a positive multiple of the goal, so that the term "
    "cancels. The multiplier is not negative. Denominators are cleared."
)
_GAME_CONVENTIONS = (
    " In a game, weights lie in [1, W], so a load is 0 or at least 1. A degree k lies between 1 "
    "and d, and 0 < ε < 1. A claim that is linear in the latencies' coefficients is shown for one "
    "resource and one monomial at a time."
)
_AXIOMS = "Each is a definition, a line of an algorithm, or a law of the logarithm."
_GAME_AXIOMS = " Where S and T both occur, T arises from S by a move of player u."
_KERNEL_NAMES: dict[str, Inline] = {x: Code(x) for x in AXIOMS}
_KERNEL_NAMES |= {"for-every": "what holds of every case", "for-some": "the choice of the witness"}
_KERNEL_NAMES[EITHER] = "the definition of if"


@dataclass
class Arguments:
    """The arguments of one or more proof files. A lemma that they share is told once."""

    told_elsewhere: Mapping[str, Inline] = field(default_factory=dict)
    """The lemmas that have a place of their own in the document, and how to refer to it."""
    base_lemmas: list[Block] = field(default_factory=list)
    lemmas: list[Block] = field(default_factory=list)
    _theorems: dict[str, Theorem] = field(default_factory=lambda: dict(AXIOMS))
    _names: dict[str, Inline] = field(default_factory=lambda: dict(_KERNEL_NAMES))
    _axioms: dict[str, None] = field(default_factory=dict)
    _has_game: bool = False
    """Whether any claim told so far speaks of one."""
    _abbreviations: dict[str, Abbreviations] = field(default_factory=dict)
    """Of each lemma."""
    _short: Abbreviations = field(default_factory=dict)
    """Those in force for the proof that is being told."""
    _letters: Letters = field(default_factory=Letters)
    """Likewise."""

    def proof_of(self, document: Body) -> list[Block]:
        """That of the file's claim. Its lemmas join the others."""
        for lemma in document["lemmas"]:
            if lemma["name"] not in self._theorems:
                self._add(lemma)
        return self._told(document)

    def sections(self) -> list[Block]:
        """All the lemmas, each after those that it cites."""
        note: list[Inline] = [
            "Powers and factorials are defined by their recurrences, with ",
            *inline("x^0 == 1"),
            ".",
        ]
        if any("psi" in mentioned(*x.claim[1:3]) for x in self._theorems.values()):
            recurrence = inline("psi(n+1,M+{z}) == psi(n+1,M) + (n+1)*z*psi(n,M+{z})")
            note += [" The definition of Ψ̂ in use is ", *recurrence, "."]
        found = [("Base lemmas", self.base_lemmas), ("Lemmas", self.lemmas)]
        notes: list[list[Block]] = [[Paragraph(note, aside=True)], []]
        return [
            Section([title], [*opening, *blocks], title.lower().replace(" ", "-"))
            for (title, blocks), opening in zip(found, notes, strict=True)
            if blocks
        ]

    def conventions(self) -> list[Block]:
        text = _CONVENTIONS + _GAME_CONVENTIONS * self._has_game
        return [Section(["Conventions"], [Paragraph([text], aside=True)])]

    def axioms(self) -> list[Block]:
        """What the proofs cite without proof."""
        rows: list[list[Line]] = [
            [[Code(name)], _axiom_line(axiom)]
            for name, axiom in AXIOMS.items()
            if name in self._axioms
        ]
        table = Table([["Name"], ["Statement"]], rows, shares=(1, 3))
        note = Paragraph([_AXIOMS + _GAME_AXIOMS * self._has_game], aside=True)
        return [Section(["Facts cited without proof"], [note, table])] if rows else []

    def _add(self, lemma: Body) -> None:
        if "potential" in lemma:
            lemma = {**lemma, "claim": existence_claim(check_potential(lemma["potential"]))}
        name, claim = lemma["name"], _parsed(lemma)
        if name.startswith("auxiliary-"):
            count = sum(other.startswith("auxiliary-") for other in self._theorems)
            self._names[name] = Code(f"auxiliary-{count + 1}")
        title = self._names.setdefault(name, self.told_elsewhere.get(name, Code(name)))
        if "proof" in lemma:
            blocks = [*paragraphs(_stated(claim)), *self._told(lemma)]
            self.base_lemmas.append(Section([title], blocks, folded=True))
        elif name not in self.told_elsewhere:
            stated = claim_from(lemma["claim"])
            line = [*premises_line(stated), " ", *inline_formula(stated.statement_tree), "."]
            proof = _BY_POTENTIAL if "potential" in lemma else self._told(lemma)
            blocks = [Paragraph(line), *definition_blocks([stated], "Here"), *proof]
            self.lemmas.append(Section([title], blocks, folded=True))
        self._theorems[name] = Theorem(claim)
        self._abbreviations[name] = abbreviations(lemma["claim"].get("define", ()))

    def _told(self, body: Body) -> list[Block]:
        self._axioms |= dict.fromkeys(name for name in cited_in(body) if name in AXIOMS)
        claim = _parsed(body)
        self._has_game |= claim.over not in GAMELESS
        own = abbreviations(body["claim"].get("define", ()))
        taken = {use.partition("(")[0] for use in own.values()}
        cited = (x for name in cited_in(body) for x in self._abbreviations.get(name, {}).items())
        self._short = {p: use for p, use in cited if use.partition("(")[0] not in taken} | {**own}
        self._letters = Letters.avoiding(body["claim"].get("define", ()), dict(claim.variables))
        if "proof" in body:
            told = self._by_induction(Theorem(claim), body["proof"], {})
            return paragraphs([Strong("Proof."), *told])
        return self._by_degrees(claim, body)

    def _by_degrees(self, claim: Claim, body: Body) -> list[Block]:
        degrees = body["degrees"]
        d, count = degree_atom(claim.over), len(degrees)
        parts: list[Part] = [Strong("Proof.")]
        if "higher_degrees" in body:
            contexts, cases = failures_above(claim, count, self._theorems), body["higher_degrees"]
            apart, lead = degrees, f"{d} > {count}"
        else:
            contexts, cases = failures(claim, count, self._theorems), degrees[-1]
            apart, lead = degrees[:-1], f"{d} == {count}"
        told = list(self._cases(claim, contexts, cases))
        if "higher_degrees" in body and degrees and _are_vacuous(claim, contexts, cases):
            told = list(self._cases(claim, failures(claim, count, self._theorems), degrees[-1]))
            parts += [" The hypotheses exclude ", *inline(lead), "."]
            apart, lead = degrees[:-1], f"{d} == {count}"
        if degrees:
            parts += [" Let ", *inline(lead), "."]
        parts += told
        lower = ((failures(claim, n, self._theorems), x) for n, x in enumerate(apart, 1))
        if apart and all(_are_vacuous(claim, *pair) for pair in lower):
            parts += [None, "The hypotheses exclude ", *inline(f"{d} <= {len(apart)}"), "."]
        elif apart:
            names = [[self._names[name]] for name in dict.fromkeys(cited_in(apart))]
            parts += [None, "Each ", *inline(f"{d} <= {len(apart)}"), " has a proof of its own"]
            parts += [", from ", *joined(names, last=" and "), "."] if names else ["."]
        return paragraphs(parts)

    def _cases(
        self,
        claim: Claim,
        contexts: list[Context],
        cases: Sequence[Any],
        hypotheses: Iterable[str] = (),
    ) -> Iterator[Part]:
        names = self._names | {x: f"the hypothesis on {x.split('-')[1]}" for x in hypotheses}
        pairs = list(zip(contexts, cases, strict=True))
        pairs = [pair for pair in pairs if Failure.of(claim, pair[0]).met != NEVER] or pairs[-1:]
        conditions = case_conditions([context for context, _ in pairs])
        for i, ((context, case), condition) in enumerate(zip(pairs, conditions, strict=True)):
            if condition:
                yield from [None] * bool(i)
                yield from (" ", Strong("Case"), " ", *inline(" and ".join(condition)), ".")
            yield from self._narrated(claim, context, case, names)
        if not pairs:
            yield " No case meets the hypotheses."

    def _narrated(
        self, claim: Claim, context: Context, case: Any, names: Mapping[str, Inline]
    ) -> Iterator[Part]:
        failure = Failure.of(claim, context)
        if failure.broken == NEVER:
            yield " This is immediate from the definitions."
            return
        step = replay_case(context, case)
        known = Knowledge.of(failure, context)
        narrator = Narrator(known, names, self._short, self._letters)
        if failure.is_vacuous(context, case):
            yield from (" No case meets the hypotheses", *narrator.with_help(step), ".")
        elif most_at_once(known.aims, failure.broken) == 1 and narrator.reaches_goal(step):
            is_single = len(claim.statement.signs) == len(failure.broken) == 1
            parts = narrator.directly(step, is_single=is_single)
            yield from list(parts) or [" This needs only algebra."]
        else:
            yield from narrator.by_contradiction(step)

    def _by_induction(
        self, theorem: Theorem, proof: Any, assumed: Mapping[str, Theorem]
    ) -> Iterator[Part]:
        if "induction" not in proof:
            contexts = failures(theorem.claim, 0, self._theorems | dict(assumed))
            cases = proof if isinstance(proof, list) else [proof]
            yield from self._cases(theorem.claim, contexts, cases, assumed)
            return
        variable, origin = proof["induction"], proof["from"]
        *bases, step = induction(theorem, variable, origin)
        is_whole, mark = not isinstance(origin, str), "$" * bool(theorem.claim.variables)
        letter = mark + variable
        yield from (" By induction on ", *inline(letter), ".")
        for value, (base, part) in enumerate(zip(bases, proof["proofs"], strict=False)):
            at = value if is_whole else "{}"
            if any(Failure.of(base.claim, x).met != NEVER for x in failures(base.claim, 0, {})):
                yield from (" Let ", *inline(f"{letter} == {at}"), ".")
                yield from self._by_induction(base, part, assumed)
        after = f"{letter}+1" if is_whole else f"{letter}+{{{mark}{origin}}}"
        yield from (None, Strong("Step"), " from ", *inline(letter), " to ", *inline(after), ".")
        hypothesis = {f"hypothesis-{variable}": theorem._replace(fixed=step.fixed)}
        yield from self._by_induction(step, proof["proofs"][-1], {**assumed, **hypothesis})


def _are_vacuous(claim: Claim, contexts: list[Context], cases: Sequence[Any]) -> bool:
    pairs = zip(contexts, cases, strict=True)
    return all(Failure.of(claim, context).is_vacuous(context, case) for context, case in pairs)


def argument_blocks(claim: claims.Claim, document: Body) -> list[Block]:
    """One proof file, from its first lemma to its claim."""
    arguments = Arguments()
    proof = arguments.proof_of(document)
    theorem = Section(["The claim"], [*statement_blocks(claim), *proof])
    return [*arguments.sections(), theorem, *arguments.conventions(), *arguments.axioms()]


def proof_note(claim: claims.Claim, document: Body, holds: str, argument: list[Block]) -> Document:
    """`holds` says for which games the kernel has accepted the file."""
    opening = Paragraph([f"{holds} Each line below is generated from the certificate."])
    blocks = [*statement_blocks(claim), opening, *argument]
    notation = Section(["Notation"], notation_blocks([claim, *_lemma_claims(document)]))
    return Document("A proof", "", [*blocks, notation])


def _lemma_claims(document: Body) -> list[claims.Claim]:
    return [claim_from(lemma["claim"]) for lemma in document["lemmas"] if "degrees" in lemma]


def _parsed(body: Body) -> Claim:
    return read_claim(body["claim"], "claim", SCOPES)


def _axiom_line(axiom: Theorem) -> Line:
    over, given, statement, _ = axiom.claim
    line: list[Inline] = inline(node_text(statement))
    if axiom.some:
        line += [" for some ", *inline(axiom.some)]
    if over[-1].isdigit():
        line.append(f" {'in a step' if 'step' in over else 'after a run'} of Algorithm {over[-1]}")
    return [*line, ", if ", *inline(node_text(given))] if given != TRUE else line


def _stated(claim: Claim) -> Iterator[Part]:
    """A lemma that declares nothing has fixed letters."""
    domains: dict[str, list[str]] = {}
    for name, domain in claim.variables:
        domains.setdefault(domain, []).append(name)
    for domain, names in domains.items():
        yield from ("Let ", *joined([inline(f"${x}") for x in names]), f" be in the {domain}. ")
    if not domains:
        yield "The letters i, m and n are whole, M is a multiset, and no number is negative. "
    if claim.given.args:
        yield from ("If ", *inline(node_text(claim.given)), ", then ")
    yield from (*inline(node_text(claim.statement)), ".")
