"""What a hunt found and what it searched, for people and as JSON."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gmpy2 import mpq

from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import position
from wcgverify.claims.reals import Real, Undefined, Unknown, divide
from wcgverify.claims.values import numbers_text
from wcgverify.formats.witness_file import (
    case_document,
    claim_document,
    real_document,
    witness_document,
)
from wcgverify.model.numbers import brief
from wcgverify.report.documents.examples.example import case_blocks, worked_example
from wcgverify.report.documents.wording.claim_text import ranges_over, statement_blocks
from wcgverify.report.renderers.terminal import (
    notice,
    say,
    say_blocks,
    say_command,
    say_verbatim,
)
from wcgverify.report.typesetting.blocks import Math
from wcgverify.report.typesetting.numerals import equation
from wcgverify.report.typesetting.text import counted
from wcgverify.report.views.waiting import timed_progress
from wcgverify.search.hunt import Closest, HuntResult
from wcgverify.search.judging.tally import Tally

_SIZES = ("N", "E", "d", "profiles", "steps", "size", "k")


@contextmanager
def hunt_progress(seconds: float | None, cases: int | None) -> Iterator[Callable[[Tally], None]]:
    has_warned = False
    with timed_progress("Hunting", seconds) as show:

        def show_tally(tally: Tally) -> None:
            nonlocal has_warned
            tried = counted(tally.cases, "case")
            if cases:
                tried = f"{tally.cases:,} of {counted(cases, 'case')}"
            show(tried if tally.find is None else f"{tried}; shrinking a find")
            if tally.undefined and tally.find is None and not has_warned:
                has_warned = True
                notice("The claim has no value in some case. The hunt goes on; Ctrl-C shows it.")

        yield show_tally


def _ratio(closest: Closest) -> Real | None:
    """Left over right."""
    try:
        return divide(closest.comparison.left, closest.comparison.right)
    except (Undefined, Unknown):
        return None


def hunt_document(result: HuntResult) -> dict[str, Any]:
    claim, undefined = result.claim, result.undefined
    return {
        "claim": claim_document(claim),
        "ranges_over": ranges_over(claim),
        "status": result.status,
        "witness": result.witness and witness_document(result.witness),
        "undefined": undefined
        and {"reason": undefined.reason, "case": case_document(claim, undefined.case)},
        "tightest": result.closest and _closest_document(claim, result.closest),
        **account_document(result),
        "scope": result.scope.document(claim) if result.engine == "exhaustive" else None,
        "complete": result.is_complete,
    }


def account_document(result: HuntResult) -> dict[str, Any]:
    tally = result.tally
    return {
        "cases": tally.cases,
        "judged": {
            "all": tally.judged,
            "met": tally.met,
            "undecided": tally.undecided,
            "undefined": tally.undefined,
        },
        "engines": dict(sorted(tally.by_engine.items())),
        "largest": _in_order(tally.largest),
        "reached": {engine: _in_order(sizes) for engine, sizes in sorted(tally.reached.items())},
        "interrupted": result.was_interrupted,
        "seed": result.seed,
        "seconds": round(result.seconds, 3),
    }


def _in_order(sizes: dict[str, int]) -> dict[str, int]:
    return {name: sizes[name] for name in _SIZES if name in sizes}


def _closest_document(claim: Claim, closest: Closest) -> dict[str, Any]:
    comparison, ratio = closest.comparison, _ratio(closest)
    return {
        "ratio": None if ratio is None else real_document(ratio),
        "comparison": position(claim, comparison),
        "left": real_document(comparison.left),
        "right": real_document(comparison.right),
        "case": case_document(claim, closest.case),
    }


def say_claim(claim: Claim) -> None:
    say("The claim" if claim.id == "claim" else claim.id, "bold")
    say_blocks(statement_blocks(claim), indent=2)
    say(ranges_over(claim), "dim", indent=2)
    say()


def say_hunt(result: HuntResult, saved: list[Path]) -> None:
    claim = result.claim
    say_claim(claim)
    if result.witness:
        say("Refuted. The kernel accepts this counterexample.", "bold red")
        say_blocks(worked_example(claim, result.witness.case), indent=2)
        say()
    elif result.status == "not-refuted":
        say(_nothing_found(result), "bold")
    if result.closest:
        _say_closest(claim, result.closest)
    if result.undefined:
        say(f"The claim has no value in this case: {result.undefined.reason}.", "bold yellow")
        say_blocks(case_blocks(claim, result.undefined.case), indent=2)
        say()
    say_account(result)
    if result.engine == "exhaustive":
        say(_scope_text(result))
    if result.witness:
        say_command("To find it again:", result.witness.found["command"])
    for path in saved:
        say_verbatim(f"Saved {path}")


def _nothing_found(result: HuntResult) -> str:
    if result.is_complete and not result.tally.undecided:
        return "No counterexample exists in the scope below. That says nothing of cases outside it."
    return "No counterexample found. That is not a proof."


def _say_closest(claim: Claim, closest: Closest) -> None:
    say("The closest case found:")
    say_blocks(worked_example(claim, closest.case), indent=2)
    ratio = _ratio(closest)
    if ratio is not None:
        say(equation(Math("left/right", ""), ratio).text, "bold", indent=2)
    say()


def say_account(result: HuntResult) -> None:
    say(_account(result))
    if result.tally.met and not result.witness and result.claim.over != "numbers":
        say("The largest sizes that each engine reached, in such cases:")
        for engine, sizes in sorted(result.tally.reached.items()):
            text = ", ".join(f"{name} = {size:,}" for name, size in _in_order(sizes).items())
            say(f"{engine}: {text or 'none'}", indent=2)


def _account(result: HuntResult) -> str:
    tally = result.tally
    engines = ", ".join(f"{name} {count:,}" for name, count in sorted(tally.by_engine.items()))
    text = f"Tried {counted(tally.cases, 'case')} in {result.seconds:.1f} s with seed {result.seed}"
    text += f" ({engines})." if engines else "."
    if result.resumed_cases:
        text += f" The first {result.resumed_cases:,} come from the checkpoint."
    if tally.judged < tally.cases:
        text += (
            f" {tally.judged:,} were judged exactly, and the rest only screened in floating point."
        )
    text += f" The hypotheses were met in {counted(tally.met, 'judged case')}"
    text += ", apart from the bundled games." if tally.is_met_in_bundled and not tally.met else "."
    if tally.undecided:
        text += f" Undecided: {tally.undecided:,}{_first_limit(result)}."
    if tally.undefined:
        text += f" Without a value: {tally.undefined:,}."
    return text


def _first_limit(result: HuntResult) -> str:
    limit = result.tally.first_limit
    return f" (in one case, {limit})" if limit else ""


def _braced(values: list[Any]) -> str:
    """Of numbers as a file has them, or of lists of them."""
    texts = (_braced(x) if isinstance(x, list) else brief(mpq(x)) for x in values)
    return "{" + ", ".join(texts) + "}"


def _values_text(values: list[Any]) -> str:
    is_of_multisets = isinstance(values[0], list)
    return _braced(values) if is_of_multisets else f"{{{numbers_text(map(mpq, values))}}}"


def _scope_text(result: HuntResult) -> str:
    scope = result.scope.document(result.claim)
    grids = {key: _braced(value) for key, value in scope.items() if isinstance(value, list)}
    declared = [f"{name} in {_values_text(x)}" for name, x in scope.get("values", {}).items()]
    declared += [f"every {x.kind} as {x.name}" for x in result.claim.declared if x.is_of_a_game]
    if result.claim.over == "numbers":
        text = "" if declared else "the one case"
    elif result.claim.over == "multiset":
        text = (
            f"multisets of up to {counted(scope['size'], 'element')}, k ≤ {scope['k']}, "
            f"and elements and b in {grids['numbers']}"
        )
    else:
        text = (
            f"games of up to {counted(scope['players'], 'player')} with up to "
            f"{counted(scope['strategies'], 'strategy', 'strategies')} each, up to "
            f"{counted(scope['resources'], 'resource')}, degree up to {scope['degree']}, "
            f"weights in {grids['weights']}, coefficients in {grids['coefficients']}"
            + (f", ε in {grids['epsilons']}" if scope["epsilons"] else "")
            + ", and d and W as small as the game allows"
        )
    text = "; ".join(filter(None, (text, *declared)))
    ending = (
        ""
        if result.witness
        else " It was searched in full."
        if result.is_complete
        else " It was not searched to its end."
    )
    symmetry = "" if result.claim.over == "numbers" else ", up to relabelling"
    return f"The scope{symmetry}: {text}.{ending}"


def notice_of_outcome(result: HuntResult, checkpoint: Path | None) -> None:
    """On standard error: why the hunt has no verdict, if it has none."""
    tried = counted(result.tally.cases, "case")
    if result.was_interrupted:
        notice(
            "Interrupted." + (f" The same command resumes from {checkpoint}." if checkpoint else "")
        )
    elif result.status == "undefined" and result.undefined:
        notice(
            f"error: the claim has no value in a case: {result.undefined.reason}; "
            "guard against it in the hypotheses"
        )
    elif result.status == "undecided" and not result.tally.cases:
        notice("error: the time ran out before any case was tried; give more --seconds")
    elif result.status == "undecided":
        text = f"error: the claim stayed undecided wherever it applied among the {tried} tried"
        notice(text + _first_limit(result))
    elif result.status == "hypotheses-unmet":
        notice(f"error: no case met the hypotheses among the {tried} tried, so nothing was tested")
