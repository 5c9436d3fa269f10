"""Lines for what a certificate cites: instances of lemmas, and the lemmas that it makes up."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from wcgverify.claims.claim import Claim
from wcgverify.claims.written.chains import conjuncts, is_same
from wcgverify.claims.written.lines import HYPOTHESIS
from wcgverify.claims.written.setting import declarations
from wcgverify.formats.proof_text import settable
from wcgverify.formats.witness_file import claim_from
from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.texts import substitute
from wcgverify.kernel.proof.translation import sure
from wcgverify.kernel.syntax import GAMELESS, TRUE, parse
from wcgverify.model.errors import InputError
from wcgverify.prover.assembling.document import cited_in
from wcgverify.prover.core.library import Citation, made_up
from wcgverify.prover.terms.text import node_text, unmarked
from wcgverify.prover.writing.passages import LONGEST, Passage, Slot, because, indented, with_terms
from wcgverify.prover.writing.printing import Printer
from wcgverify.prover.writing.signs import reasons_for, settings
from wcgverify.prover.writing.tidying import tidied
from wcgverify.prover.written.sources import Sources

_CITED_BY_NAME = ("log-",)
"""Other axioms only say what a word means, and go without saying."""


def texts_of(name: str, sources: Sources) -> tuple[str, str]:
    """Its hypotheses and its statement, as their author wrote them."""
    if name in sources.entries:
        claim = sources.entries[name].claim
        return claim.given, claim.statement
    _, given, statement, _ = sources.theorems[name].claim
    return "" if given == TRUE else unmarked(node_text(given)), unmarked(node_text(statement))


def reasons(name: str, sources: Sources) -> list[str]:
    return (
        [name] if name in AXIOMS and name.startswith(_CITED_BY_NAME) else [*sources.ids_of([name])]
    )


def instance_texts(citation: Citation, sources: Sources, printer: Printer) -> tuple[str, str]:
    """The hypotheses and the statement of a lemma, at the citation's terms."""
    context, where = printer.context, citation.get("where", {})
    terms = {}
    for x, sort in settable(context.theorems[citation["cite"]].claim).items():
        name = x.removeprefix("$")
        terms[name] = _term(where.get(name, name), sort, context, printer)
    given, statement = texts_of(citation["cite"], sources)
    return tidied(with_terms(given, terms)), tidied(with_terms(statement, terms))


def _term(text: str, sort: str, context: Context, printer: Printer) -> str:
    if sort not in "nm" or not printer.names:
        return unmarked(text)
    term = parse(text, context.variables, "", sort, context.over not in GAMELESS)
    return printer.text(sure(substitute(term, context.meanings), context.degree))


def instance_slot(given: str, statement: str, cited: list[str], known: Mapping[str, None]) -> Slot:
    """Outright if its hypotheses can be shown, and otherwise under those that are not `known`."""
    if len(statement) > LONGEST:
        return []
    slot = [Passage((because(statement, cited),), 0, 1 + bool(cited))]
    left = [x for x in conjuncts(given) if "".join(x.split()) not in known] if given else []
    if left and AXIOMS.keys().isdisjoint(cited):
        slot.append(Passage((because(f"{' and '.join(left)} implies {statement}", cited),)))
    return slot


def made_up_slots(
    proof: object, sources: Sources, letters: Mapping[str, str], note: str = ""
) -> Iterator[Slot]:
    """A `for` block for each lemma about numbers that the prover made up, after its own."""
    for name in cited_in(proof):
        if name in made_up and "proof" in made_up[name]:
            yield from made_up_slots(made_up[name], sources, letters)
            with suppress(InputError):
                yield _made_up_slot(name, sources, letters, note)


def _made_up_slot(name: str, sources: Sources, letters: Mapping[str, str], note: str) -> Slot:
    claim, proof = claim_from(made_up[name]["claim"]), made_up[name]["proof"]
    if set(letters.values()) & {x.name for x in claim.declared if x.name not in letters}:
        letters, note = {}, ""
    start = settings(claim)[0]
    statement = substitute(claim.in_kernel.statement, start.meanings)
    left, right = (sure(side, 0) for side in statement.args)
    truth = Printer(start).in_numbers((left - right).above.primitive, statement.signs == (">",))
    variables = sorted(x._replace(name=letters.get(x.name, x.name)) for x in claim.declared)
    needed = _needed(conjuncts(claim.given)) if claim.given else []
    given = " and ".join(sorted(with_terms(x, letters) for x in needed))
    ordered = declarations(sorted(variables, key=lambda x: x.domain))
    shown = Claim(with_terms(truth, letters), given=given, variables=ordered)
    cited = [x for other in cited_in(proof) for x in reasons(other, sources)]
    inductions = induction_clauses(proof, letters)
    by = [f"induction on {' and '.join(inductions)}"] * bool(inductions) + cited
    return for_all(shown, ordered, by, weight=20 + len(truth) // 20, note=note)


def _needed(hypotheses: list[str]) -> list[str]:
    """x >= 1 says more than x >= 0."""
    stronger = {x.partition(" ")[0] for x in hypotheses if x.endswith((" >= 1", " > 0"))}
    return [x for x in hypotheses if not (x.endswith(" >= 0") and x[:-5] in stronger)]


def induction_clauses(proof: object, letters: Mapping[str, str]) -> list[str]:
    """Such as `n from 2` and `M adding z`, outermost first."""
    if not isinstance(proof, dict) or "induction" not in proof:
        return []
    variable, origin = letters.get(proof["induction"], proof["induction"]), proof["from"]
    is_element = isinstance(origin, str)
    own = f"{variable} adding {origin}" if is_element else f"{variable} from {origin}"
    return [own if origin else variable, *induction_clauses(proof["proofs"][-1], letters)]


def for_all(
    claim: Claim,
    declared: Sequence[str],
    by: list[str],
    weight: int,
    before: tuple[str, ...] = (),
    note: str = "",
) -> Slot:
    """The claim as a block: with the reason for its sign if there is one, then without."""
    head = f"for {', '.join(declared)}{f' with {claim.given}' if claim.given else ''}:"
    opening = (f"# {note}", head) if note else (head,)
    if len(claim.statement) > LONGEST:
        return []
    versions: list[tuple[tuple[str, ...], tuple[str, ...]]] = []
    if not (by or before) and (why := reasons_for(claim)):
        versions.append(((), (f"{claim.statement}:", *indented(why))))
    if before and not any(is_same(x.partition(" by ")[0], claim.statement) for x in before):
        versions.append((before, (because(claim.statement, by),)))
    cited = [line.partition(" by ")[2] for line in before if " by " in line]
    all_reasons = [x for x in dict.fromkeys([*by, *cited]) if x != HYPOTHESIS]
    versions.append(((), (because(claim.statement, all_reasons),)))
    return [
        Passage((*opening, *indented((*first, *last))), len(opening) + len(first), weight)
        for first, last in versions
    ]
