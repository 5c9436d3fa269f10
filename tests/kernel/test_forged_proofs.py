"""Whole proof documents that differ from sound ones in one step, and sound ones at the edges."""

import json
import re

import pytest
import sympy

from tests.support import CASES
from wcgverify.kernel import Malformed, recheck


def poly(text):
    """As a proof file writes it. An atom with signs in its name stands in brackets."""
    atoms = {}

    def symbol(match):
        return atoms.setdefault(match[0].strip("[]"), f"x{len(atoms)}")

    expanded = sympy.expand(re.sub(r"\[.*?\]|[A-Za-z]\w*(\([\w,]*\))?", symbol, text))
    names = {symbol: name for name, symbol in atoms.items()}
    return {
        " ".join(f"{names[str(x)]}^{n}" for x, n in term.as_powers_dict().items() if x != 1)
        or "1": str(c)
        for term, c in expanded.as_coefficients_dict().items()
    }


def rule(name, /, proofs="evident", **parameters):
    return {"rule": name, "proofs": proofs, **parameters}


def clash(positive, why="known", why_not="known"):
    """A contradiction, from positive > 0 and positive ≤ 0."""
    return rule("products", [why, why_not], terms=[[poly(positive)], [poly(f"-({positive})")]])


def theorem(over, statement, proof, given="", citations=(), degrees=1):
    claim = {"over": over, "given": given, "statement": statement}
    cases = [[{"citations": list(citations), "proof": proof}]] * degrees
    return {"claim": claim, "max_degree": degrees, "degrees": cases}


def document(*parts, lemma=None, **options):
    lemmas = [{"name": "lemma", **lemma}] if lemma else []
    return {"format": "wcg-proof/1", "lemmas": lemmas, **theorem(*parts, **options)}


def shown(over, statement, proof, written=None, **options):
    """`statement` is p > 0 or p >= 0, and `proof` is for that very goal."""
    p, sign, _ = statement.rsplit(" ", 2)
    p = written or p
    whole = clash(p, why=proof) if sign == ">" else clash(f"-({p})", why_not=proof)
    return document(over, statement, whole, **options)


def bound(atom, by, strict=False):
    return rule("bound", ["known", "evident"], atom=atom, by=poly(by), strict=strict)


NO_CASE = rule("split", [], choice="claim.1")
"""The claim's failure is an empty choice."""
SHARES = rule("resources", strict_seat=0)
COSTLIEST = {"cite": "costliest", "where": {"u": "p1"}}
NOT_EVIDENT, NOT_KNOWN, NO_CHOICE = "evident is not", "known is not", "no choice"

FORGERIES = {
    "another square": (shown("game", "-W >= 0", rule("square", of=poly("W"))), "not that square"),
    "no products": (document("game", "W < 1", rule("products", terms=[])), "miss the goal"),
    "the opposite of a strict goal is not strict": (
        shown("game", "W - 1 > 0", rule("contradiction", [clash("1 - W", why_not="evident")])),
        NOT_KNOWN,
    ),
    "a split keeps a goal strict": (
        shown("game", "W - 1 > 0", rule("split", choice="claim.1"), given="N > 1 or E > 1"),
        NOT_EVIDENT,
    ),
    "a cut keeps a goal strict": (
        shown("game", "W - 1 > 0", rule("cut", atom="W", at=poly("2"))),
        NOT_EVIDENT,
    ),
    "a variable cut point need not be whole": (
        shown("game", "(N-W)*(N-W-1) >= 0", rule("cut", atom="N", at=poly("W"))),
        NOT_EVIDENT,
    ),
    **{
        f"a slope that may be zero, in {p}": (
            shown("game", f"{p} >= 0", bound("N", f"(W-1)*({p})"), given=f"(W-1)*({p}) >= 0"),
            "no evident sign",
        )
        for p in ("N - 2", "2 - N")
    },
    **{
        f"a weak bound {p} used as {strict=}": (
            shown("game", f"{p} > 0", bound("W", p, strict), given=f"{p} >= 0"),
            NOT_KNOWN if strict else NOT_EVIDENT,
        )
        for p in ("W - 2", "2 - W")
        for strict in (False, True)
    },
    "an atom that is no name": (
        shown("game", "W - 2 >= 0", rule("cut", atom=[], at={})),
        "not among the atoms",
    ),
    "a closed end": (shown("multiset", "b > 0", "evident"), NOT_EVIDENT),
    "zero between open ends": (shown("game", "eps*(W-1) > 0", "evident"), NOT_EVIDENT),
    "a lemma at a fractional k": (
        document(
            "multiset",
            "b > 0",
            rule("split", [], choice="lemma k=1.5.1"),
            citations=[{"cite": "lemma", "where": {"k": "1.5"}}],
            lemma=theorem("multiset", "(k-1)*(k-2) >= 0", NO_CASE, degrees=2),
        ),
        NO_CHOICE,
    ),
    "a sum does not telescope": (
        shown(
            "run1",
            "factor(S) + factor(T) - 2*steps >= 0",
            "known",
            citations=[{"cite": "lemma"}],
            lemma=theorem(
                "step1",
                "factor(S) + factor(T) >= 2",
                clash("2 - factor(S) - factor(T)", why_not="evident"),
            ),
        ),
        "not of the form",
    ),
    "induction on one multiset of two": (
        shown("multiset", "load(M) - load(M2) >= 0", rule("induction", multiset="M")),
        NOT_EVIDENT,
    ),
    "an unknown multiset": (
        shown("multiset", "b > 0", rule("induction", multiset="Z")),
        "no multiset",
    ),
    "peeling keeps a goal strict": (
        shown("multiset", "load(M) > 0", rule("peel", multiset="M")),
        NOT_EVIDENT,
    ),
    "a variable shift": (
        shown(
            "multiset",
            "load(M) >= 0",
            rule("symmetric-basis", multiset="M", shift=poly("least(M)")),
        ),
        "too large",
    ),
    "equal shares": (shown("profile", "hcost(u,S) - cost(u,S) > 0", SHARES), NOT_EVIDENT),
    "no shares": (document("profile", "W < 1", SHARES), "not linear"),
    "strict maxima": (
        shown(
            "profile",
            "peak_latency(N*W) - max_latency(S) > 0",
            SHARES,
            written="[peak_latency(N*W)] - max_latency(S)",
        ),
        "one side",
    ),
    "a load with a denominator": (
        shown(
            "game",
            "peak_latency(1/W) - peak_latency(1) >= 0",
            SHARES,
            written="[peak_latency((1)/(W))] - peak_latency(1)",
        ),
        "may be negative",
    ),
    "a load of unknown sign": (
        document(
            "game",
            "peak_latency(W-2) >= 0",
            rule(
                "split",
                [clash("2 - W"), clash("-[peak_latency(-2+W)]", why_not=SHARES)],
                choice="claim.2",
            ),
            given="W >= 2",
        ),
        "may be negative",
    ),
    "a chosen player has shares": (
        document("profile", "W < 1", clash("cost(p1,S)", "evident", SHARES), citations=[COSTLIEST]),
        NOT_EVIDENT,
    ),
    "a constant is no higher coefficient": (
        shown("profile", "coefficient_sum(u,S,1) - coefficient_sum(u,S,0) >= 0", SHARES),
        NOT_EVIDENT,
    ),
    "a price needs an equilibrium": (
        shown("game", "price_of_anarchy - 1 >= 0", "evident"),
        NOT_KNOWN,
    ),
    "a divisor may be zero": (document("game", "0/(W-2) >= 0", clash("W - 2")), NOT_KNOWN),
    "a root of zero exists": (
        document("game", "0*root(W-1,2) + W > 1", clash("W - 1")),
        NOT_KNOWN,
    ),
    **{
        statement: (document("game", statement, NO_CASE), reason)
        for statement, reason in [
            ("1/(W-1) > 0", NO_CHOICE),
            ("0*log(W-1) >= 0", NO_CHOICE),
            ("factorial(1/2) >= 1", NO_CHOICE),
            ("factorial(-1) >= 1", NO_CHOICE),
            ("root(W,0) >= 0", NO_CHOICE),
            ("root(W,2) >= W", NO_CHOICE),
            ("root(1/W,2) >= 1", NO_CHOICE),
            ("root(4,2) >= 4", NO_CHOICE),
            ("2^W <= 1", "variable exponent"),
            ("2^(1/W) >= 2", "variable exponent"),
            ("1^1001 >= 1", "past the limit"),
            ("size({root(2,2)}) >= 1", "may be irrational"),
            ("0*log(1e700) >= 0", "too long"),
        ]
    },
}

SOUND = {
    "equal numbers": document("game", "1 >= 1", NO_CASE),
    "a product that may be zero": shown(
        "game", "W - 1 >= 0", rule("products", terms=[[poly("W - 1")]])
    ),
    "a chosen player beside a given profile": shown(
        "profile", "W - 1 >= 0", "evident", citations=[COSTLIEST]
    ),
    "a divisor is not zero": document(
        "game",
        "0 > 1",
        rule("split", [clash("1 - W", why_not="evident"), clash("W - 1")], choice="claim.1"),
        given="W < 1 and 1/(W-1) > 0",
    ),
    "induction beside another atom": shown(
        "multiset", "load(M) + b >= 0", rule("induction", multiset="M")
    ),
    "only a taken seat has a strict share": shown("profile", "cost(u,S) > 0", SHARES),
    "no seats without a profile": shown(
        "profile",
        "peak_latency(W) - peak_latency(1) >= 0",
        rule("resources", ["evident"] * 2, strict_seat=0),
    ),
    "a root of zero": shown("game", "root(W-1,2) >= 0", "evident", written="[root(-1+W,2)]"),
    "a first root of zero": shown("game", "root(W-1,1) >= 0", "evident", written="W - 1"),
    "an element zero": shown("multiset", "load({b}) >= 0", "evident", written="b"),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_rejected_at_its_false_step(name):
    forgery, reason = FORGERIES[name]
    judgement = recheck(forgery)
    assert not judgement and reason in judgement.reason


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_proof_is_accepted(name):
    judgement = recheck(SOUND[name])
    assert judgement, judgement.reason


@pytest.mark.parametrize("path", sorted((CASES / "forged").iterdir()), ids=lambda path: path.stem)
def test_stored_forgeries_are_rejected(path):
    assert not recheck(json.loads(path.read_text()))


@pytest.mark.parametrize(
    ("damaged", "message"),
    [
        (document("game", "W < 1", NO_CASE, degrees=0), "max_degree"),
        (document("game", "1 >= 1", NO_CASE, degrees=101), "max_degree"),
        (document("game", "W < 1", "obvious"), "expected an object"),
        (document("game", "W < 1", rule("magic")), "unknown rule"),
        (shown("game", "W - 1 >= 0", bound("W", "W - 1", strict=0)), "true or false"),
    ],
    ids=range(5),
)
def test_malformed_proofs(damaged, message):
    with pytest.raises(Malformed, match=message):
        recheck(damaged)
