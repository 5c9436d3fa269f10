"""The claims of a catalogue as lemmas. Each is proved once, when it is first needed."""

from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.definitions import needed_for
from wcgverify.claims.written.lines import HYPOTHESIS, WrittenProof
from wcgverify.claims.written.rewriting import names_in
from wcgverify.claims.written.steps import read_argument
from wcgverify.formats.catalogue_file import load_standard
from wcgverify.formats.evidence import judge_file
from wcgverify.kernel.proof.axioms import AXIOMS, Theorem
from wcgverify.kernel.proof.citations import EITHER, QUANTIFIERS
from wcgverify.model.errors import InputError
from wcgverify.prover.assembling.cases import NoProof
from wcgverify.prover.assembling.degrees import Body
from wcgverify.prover.assembling.document import Proved
from wcgverify.prover.core.library import made_up_theorems, standard_theorems
from wcgverify.prover.core.tasks import Text
from wcgverify.prover.lemmas import MADE_UP
from wcgverify.prover.written.judging import Judge, Refuter
from wcgverify.prover.written.results import JudgedProof
from wcgverify.prover.written.sources import Sources

DEFAULT_MAX_DEGREE = 6
_RESERVED = (HYPOTHESIS, EITHER, *QUANTIFIERS, MADE_UP, "potential-", "claim", "line ", "own ")
"""What the names of a certificate's other lemmas, and its labels, start with."""
_MAX_LIBRARIES = 4


@dataclass(frozen=True)
class Outcome:
    proved: Proved | None
    written: JudgedProof | None = None
    """The proof that was given. If it is complete, `proved` is its certificate."""
    obligation: str = ""


class Library:
    def __init__(
        self, entries: Mapping[str, Entry], max_degree: int, base: "Library | None"
    ) -> None:
        """`base` holds the standard lemmas, unless these are they."""
        self._max_degree, self._base = max_degree, base
        self._names = {x: f"own {x}" if base and _is_taken(x) else x for x in _in_order(entries)}
        self._entries = {name: entries[x] for x, name in self._names.items()}
        self._outcomes: dict[str, Outcome] = {}

    @cached_property
    def _theorems(self) -> dict[str, Theorem]:
        return {name: Theorem(entry.claim.in_kernel) for name, entry in self._entries.items()}

    def sources(self, before: str | None = None) -> Sources:
        """For the claim of this name, which may rest unasked only on those before it."""
        earlier = list(self._entries)[: list(self._entries).index(before) if before else None]
        unasked = tuple(x for x in earlier if self._entries[x].automatic)
        if self._base is None:
            unasked = tuple(x for x in unasked if self._entries[x].claim.over != "numbers")
            is_base = before is not None and self._entries[before].claim.over == "numbers"
            theorems = AXIOMS | {x: self._theorems[x] for x in earlier}
            more = {} if is_base else made_up_theorems
            known = ChainMap(theorems, more)
            return Sources(known, unasked, self._names, self._entries, self._proved, not is_base)
        base = self._base.sources()
        return Sources(
            ChainMap({**AXIOMS, **standard_theorems(), **self._theorems}, made_up_theorems),
            (*base.unasked, *unasked),
            {**base.names, **self._names},
            {**base.entries, **self._entries},
            self._proved,
        )

    def _proved(self, name: str) -> Proved | None:
        if name not in self._entries:
            return self._base._proved(name) if self._base else None
        entry = self._entries[name]
        if name not in self._outcomes and _has_witness(entry):
            return None
        return self.outcome_of(name).proved

    def ids_of(self, names: Iterable[str]) -> tuple[str, ...]:
        """Of those that are the catalogue's own claims."""
        entries = ((x, self._entries.get(x)) for x in names)
        return tuple(x.claim.id for name, x in entries if x and self._names.get(x.claim.id) == name)

    def name_of(self, claim: Claim) -> str | None:
        """Of the entry with this id and text; else of one with this text, that has a proof."""
        entries = self._entries.items()
        same = [(name, x) for name, x in entries if x.claim.in_kernel == claim.in_kernel]
        own = (name for name, x in same if x.claim.id == claim.id)
        return next(own, next((name for name, x in same if x.proof), None))

    def settle(
        self,
        claim: Claim,
        proof: WrittenProof | None,
        refute: Refuter | None = None,
        on_lines: Callable[[JudgedProof], object] | None = None,
        on_degree: Callable[[Proved], object] | None = None,
    ) -> Outcome:
        """Without a proof of its own, a claim gets that of the catalogue for the same text."""
        name = self.name_of(claim)
        has_proof = proof or (name and self._entries[name].proof)
        if not has_proof and self._base and self._base.name_of(claim):
            return self._base.settle(claim, None)
        if name and proof is None and self._entries[name].claim.id != claim.id:
            proof = _self_contained(self._entries[name].proof, claim)
        if name is None or proof not in (None, self._entries[name].proof):
            return self._settle(claim, proof, name, refute, on_lines, on_degree)
        known = self._outcomes.get(name)
        if known is None or (refute and known.written and not known.written.is_complete):
            entry = self._entries[name]
            known = self._settle(entry.claim, entry.proof, name, refute, on_lines, on_degree)
            self._outcomes[name] = known
        if known.proved is None:
            return known
        body = {**known.proved.body, "claim": Text.of(claim).document()}
        return replace(known, proved=replace(known.proved, body=body))

    def outcome_of(self, name: str) -> Outcome:
        if name not in self._outcomes:
            entry = self._entries[name]
            self._outcomes[name] = self._settle(entry.claim, entry.proof, name)
        return self._outcomes[name]

    def judge(
        self, claim: Claim, proof: WrittenProof, name: str | None, refute: Refuter | None = None
    ) -> Judge:
        own = [self._entries[name]] if name else []
        return Judge(read_argument(claim, proof), self.sources(name), self._max_degree, refute, own)

    def _settle(
        self,
        claim: Claim,
        proof: WrittenProof | None,
        name: str | None,
        refute: Refuter | None = None,
        on_lines: Callable[[JudgedProof], object] | None = None,
        on_degree: Callable[[Proved], object] | None = None,
    ) -> Outcome:
        written, bounded = None, None
        if proof:
            judge = self.judge(claim, proof, name, refute)
            judge.run(lambda: on_lines and on_lines(judge.judged()))
            bounded = judge.proved()
            written = judge.judged(is_certified=bounded is not None)
            if bounded and written.is_complete:
                return Outcome(bounded, written)
            if on_lines:
                on_lines(written)
        return replace(
            _unaided(claim, self.sources(name), self._max_degree, on_degree), written=written
        )


def _unaided(
    claim: Claim, sources: Sources, max_degree: int, on_degree: Callable[[Proved], object] | None
) -> Outcome:
    def report(body: Body) -> None:
        with suppress(NoProof):
            if on_degree:
                on_degree(Proved(body, sources.lemmas_under(body)))

    try:
        body, beyond = sources.prove(sources.task(Text.of(claim)), max_degree, report)
        return Outcome(Proved(body, sources.lemmas_under(body), beyond))
    except NoProof as error:
        return Outcome(None, obligation=str(error))


def _self_contained(proof: WrittenProof | None, claim: Claim) -> WrittenProof | None:
    """With a `let` for each definition of its file that the claim lacks."""
    if proof is None:
        return None
    used = needed_for(names_in(*(line.text for line in proof.walk())), proof.definitions)
    lets = "".join(f"let {line}\n" for line in used if line not in claim.define)
    if not lets:
        return proof
    whole = replace(proof, text=lets + proof.text, definitions=(), first_line=0)
    try:
        read_argument(claim, whole)
    except InputError:  # The claim has one of those names for something else.
        return proof
    return whole


def _has_witness(entry: Entry) -> bool:
    """Then no work need be spent on a proof."""
    with suppress(InputError):
        if entry.witness and (judged := judge_file(entry.witness)).judgement.kind == "witness":
            return judged.judgement.accepted and judged.is_about(entry.claim)
    return False


def _is_taken(name: str) -> bool:
    return name in AXIOMS or name in load_standard().entries or name.startswith(_RESERVED)


def _in_order(entries: Mapping[str, Entry]) -> Iterator[str]:
    """As they stand, except that each comes after those that it cites."""
    seen: set[str] = set()
    pending = [(name, False) for name in reversed(list(entries))]
    while pending:
        name, is_ready = pending.pop()
        if is_ready:
            yield name
        elif name in entries and name not in seen:
            seen.add(name)
            pending += [(name, True), *((x, False) for x in reversed(entries[name].cites))]


@cache
def standard_library() -> Library:
    return Library(load_standard().entries, DEFAULT_MAX_DEGREE, None)


_libraries: dict[object, Library] = {}


def library_of(catalogue: Catalogue, max_degree: int) -> Library:
    """A process keeps what it has proved, although it is sent the catalogue with every claim."""
    entries = {**catalogue.displaced, **catalogue.entries}
    key = (
        max_degree,
        *((name, x.claim, x.proof, x.automatic, x.witness) for name, x in entries.items()),
    )
    if key not in _libraries:
        if len(_libraries) == _MAX_LIBRARIES:
            del _libraries[next(iter(_libraries))]
        _libraries[key] = Library(entries, max_degree, standard_library())
    return _libraries[key]
