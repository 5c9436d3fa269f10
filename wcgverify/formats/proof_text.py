"""Written proofs, from a file of their own or from a catalogue."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from wcgverify.claims.catalogue import Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.definitions import Line, placed_lines
from wcgverify.claims.syntax import Kind
from wcgverify.claims.written.lines import HYPOTHESIS, WrittenProof
from wcgverify.claims.written.setting import Cited
from wcgverify.claims.written.steps import read_argument
from wcgverify.formats.files import read_text
from wcgverify.kernel import syntax
from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.kernel.proof.variables import variables_of
from wcgverify.model.errors import InputError, quote, suggestion

_KINDS: dict[str, Kind] = {"n": "number", "m": "multiset", "p": "player", "s": "profile"}
_KINDS["e"] = "resource"
_ALWAYS_SET = {"move": {"S", "u", "T"}, "multiset": {"k"}}


def read_proof(path: Path, definitions: Sequence[Line]) -> WrittenProof:
    text = read_text(path)
    if text.lstrip().startswith("```"):
        raise InputError(f"{path}: remove the ``` lines of Markdown around the text")
    return WrittenProof(text, str(path), tuple(definitions))


def proof_in_catalogue(text: str, path: Path, key: str, lines: Sequence[Line]) -> WrittenProof:
    """Errors give the line of the file too, where the text stands there once, as it is."""
    whole = read_text(path)
    first_line = whole[: whole.index(text)].count("\n") + 1 if whole.count(text) == 1 else 0
    return WrittenProof(text, f"{path}: {key}", tuple(placed_lines(lines, f"{path}: ")), first_line)


def require_citations(entries: Mapping[str, Entry], known: Mapping[str, Entry]) -> None:
    """`known` has all that they may cite, themselves included."""
    for entry in entries.values():
        for proof in filter(None, (entry.proof, entry.printed_proof)):
            require_meaning(entry.claim, proof, known)
    graph = {name: [x for x in entry.cites if x in known] for name, entry in known.items()}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        raise _circle(error.args[1][::-1], entries, known) from None


def _circle(names: list[str], own: Mapping[str, Entry], known: Mapping[str, Entry]) -> InputError:
    """Each of the names cites the next, and the last is the first."""
    start = next((i for i, name in enumerate(names) if name in own), 0)
    names = [*names[start:-1], *names[: start + 1]]
    proof = known[names[0]].proof
    assert proof
    line, reason = next(x for x in proof.citations() if proof.id_of(x[1]) == names[1])
    cause = f"a circle of citations: {', which cites '.join(map(quote, names))}"
    return proof.error(line, reason.name.column, cause.replace(", which", "", 1))


def require_meaning(claim: Claim, proof: WrittenProof, known: Mapping[str, Entry]) -> None:
    for line, reason in proof.citations():
        if (name := proof.id_of(reason)) not in known and name not in AXIOMS:
            hint = suggestion(name, [*known, *AXIOMS]) or _hint(name)
            cause = f"no claim or standard lemma has the id {quote(name)}{hint}"
            raise proof.error(line, reason.name.column, cause)
    for step in read_argument(claim, proof).steps:
        for cited in (cited for cited in step.cited if cited.terms):
            if cited.id == HYPOTHESIS:
                lemma = step.claim.in_kernel
            elif cited.id in known:
                lemma = known[cited.id].claim.in_kernel
            else:
                lemma = AXIOMS[cited.id].claim
            _require_terms(proof, cited, lemma)


def _hint(name: str) -> str:
    if " " in name:
        return "; `by` takes ids with commas between them, and words go after a #"
    return "; `wcgverify claims --standard` lists the standard lemmas"


def settable(lemma: syntax.Claim) -> dict[str, str]:
    """The sort of each variable for which a citation has a term. A declared x is `$x`."""
    read = mentioned(lemma.given, lemma.statement) | _ALWAYS_SET.get(lemma.over, set())
    return {x: sort for x, sort in variables_of(lemma).items() if x in read - {"eps", "steps"}}


def _require_terms(proof: WrittenProof, cited: Cited, lemma: syntax.Claim) -> None:
    kinds = {x.removeprefix("$"): _KINDS[sort] for x, sort in settable(lemma).items()}
    for variable, term in cited.terms.items():
        line = term.line
        if variable not in kinds:
            has = f"its variables are {', '.join(kinds)}" if kinds else "it has none"
            cause = f"{quote(cited.id)} has no variable {quote(variable)}; {has}"
            raise proof.error(line, cited.column, cause)
        if term.tree.kind != kinds[variable]:
            cause = f"expected a {kinds[variable]} for {variable}, found a {term.tree.kind}"
            raise proof.error(line, term.column, cause)
