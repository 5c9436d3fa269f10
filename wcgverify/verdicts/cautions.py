"""Ways in which sound evidence may show less than its reader takes it to."""

from dataclasses import replace
from itertools import islice
from math import inf

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.claims.look_alikes import look_alikes
from wcgverify.formats.evidence import Judged
from wcgverify.formats.witness_file import claim_from
from wcgverify.kernel import Judgement
from wcgverify.model.errors import InputError, quote
from wcgverify.model.numbers import rational

_SAMPLED_CASES = 300


def with_warnings(judged: Judged, catalogue: Catalogue) -> Judgement:
    judgement, warnings = judged.judgement, []
    entry = catalogue.entries.get(str(judged.claim_fields.get("id")))
    if entry and not judged.is_about(entry.claim):
        warnings.append(
            f"The file calls this claim {quote(entry.claim.id)}, but the catalogue's text under "
            "that id is different. The judgement is about the file's text alone."
        )
    warnings += _readings(judged) + _unused_definitions(judged)
    if judgement.accepted and judgement.kind == "proof" and (empty := _empty_range(judged)):
        warnings.append(
            f"{empty} meets the hypotheses, so the proof is vacuous: it "
            "says nothing of the statement."
        )
    return replace(judgement, warnings=tuple(warnings))


def _readings(judged: Judged) -> list[str]:
    fields = judged.claim_fields
    try:
        return claim_from({**fields, "id": ""}).warnings
    except InputError:  # The kernel may read a text that the engines refuse.
        texts = [*fields.get("define", ()), fields.get("given", ""), fields.get("statement", "")]
        return [f"names: {doubt}" for doubt in look_alikes(texts)]


def _unused_definitions(judged: Judged) -> list[str]:
    used = judged.claim_fields.get("define")
    if used is None or len(used) == len(judged.document["claim"]["define"]):
        return []
    return ["The file has definitions that the claim does not use. They were not read or judged."]


def _empty_range(judged: Judged) -> str:
    """Such as "No degree in the range d ≤ 6", if no case in it can meet the hypotheses."""
    fields = judged.claim_fields
    if not str(fields.get("given") or "").strip():
        return ""
    from wcgverify.prover import no_degree_applies  # Slow to load, and seldom needed.

    try:
        claim = claim_from({**fields, "statement": "1 > 0"})
        top: float = inf
        if "higher_degrees" not in judged.document and claim.over != "numbers":
            top = int(rational(judged.document["max_degree"], "max_degree"))
        is_empty = not _is_met_in_a_sample(claim, top) and no_degree_applies(claim, top)
    except InputError:
        return ""
    limit = f" in the range {claim.degree_word} ≤ {top}" if top < inf else ""
    subject = "No value of the variables" if claim.over == "numbers" else f"No degree{limit}"
    return subject if is_empty else ""


def _is_met_in_a_sample(claim: Claim, top: float) -> bool:
    """Far quicker than a failing proof that the hypotheses are impossible."""
    from wcgverify.search.engines.sampling import sample_cases

    return any(
        (case.game.degree if case.setting else case.k) <= top
        and judge(claim, case).status == "holds"
        for case in islice(sample_cases(claim), _SAMPLED_CASES)
    )
