"""The formats `wcg-witness/1` and `/2`: one case that breaks a claim."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Comparison, judge, position, simplified
from wcgverify.claims.reals import Enclosure, Real
from wcgverify.dynamics.rule import Move
from wcgverify.formats.game_file import (
    game_document,
    game_from,
    move_document,
    profile_document,
    read_choice,
    read_profile,
)
from wcgverify.formats.names import look_up, numbered
from wcgverify.model.numbers import exact_text, log10, rational
from wcgverify.model.psi import Multiset
from wcgverify.model.state import State

_SHOWN_DIGITS = 12


@dataclass(frozen=True)
class Witness:
    claim: Claim
    case: Case
    found: Mapping[str, Any]
    """`method`, and where there is one the `command` that finds it again."""

    @property
    def comparison(self) -> Comparison | None:
        """The one that decides the violation."""
        telling = judge(self.claim, self.case).telling
        return telling and simplified(telling, self.case)


def claim_document(claim: Claim) -> dict[str, Any]:
    texts = {"id": claim.id, "over": claim.over, "given": claim.given, "statement": claim.statement}
    return {**texts, "define": list(claim.define)} if claim.define else texts


def claim_from(fields: Mapping[str, Any]) -> Claim:
    """The inverse of `claim_document`."""
    return Claim(
        fields.get("statement", ""),
        over=fields.get("over", ""),
        given=fields.get("given") or "",
        define=fields.get("define") or (),
        id=fields.get("id") or "claim",
    )


def real_document(value: Real) -> str | dict[str, str]:
    """An enclosure is widened to short decimals."""
    if not isinstance(value, Enclosure):
        return exact_text(value)
    if value.lower == value.upper:
        return exact_text(value.lower)
    size = max(abs(value.lower), abs(value.upper))
    exponent = int(log10(size)) - _SHOWN_DIGITS
    unit = mpq(10) ** exponent
    return {
        "lower": f"{exact_text(value.lower // unit - 1)}e{exponent}",
        "upper": f"{exact_text(value.upper // unit + 2)}e{exponent}",
    }


def case_document(claim: Claim, case: Case) -> dict[str, Any]:
    """The variables that the claim's scope or text needs."""
    if claim.over == "multiset":
        return _multiset_variables(claim, case)
    game = case.game
    document: dict[str, Any] = {"game": game_document(game)}
    if claim.reads_epsilon and case.eps is not None:
        document["epsilon"] = exact_text(case.eps)
    if claim.family != "game" and case.S:
        document["profile"] = profile_document(game, case.S.profile)
    if claim.family not in ("game", "profile") and case.T:
        document["next_profile"] = profile_document(game, case.T.profile)
    document |= {name: game.players[getattr(case, name)] for name in claim.bound_players}
    if claim.family == "run":
        document["moves"] = [move_document(game, *move) for move in case.moves]
        document["steps"] = len(case.moves)
    return document


def _multiset_variables(claim: Claim, case: Case) -> dict[str, Any]:
    document: dict[str, Any] = {}
    for name, multiset in ("M", case.M), ("M2", case.M2):
        if name in claim.variables and multiset is not None:
            document[name] = list(map(exact_text, multiset.elements))
    if "k" in claim.variables:
        document["k"] = case.k
    if "b" in claim.variables and case.b is not None:
        document["b"] = exact_text(case.b)
    return document


def witness_document(witness: Witness) -> dict[str, Any]:
    shown = witness.comparison
    number = shown and position(witness.claim, shown)
    shown = None if number is None else shown
    return {
        "format": f"wcg-witness/{2 if witness.claim.has_general_forms else 1}",
        "claim": claim_document(witness.claim),
        **case_document(witness.claim, witness.case),
        "comparison": number,
        "left": shown and real_document(shown.left),
        "right": shown and real_document(shown.right),
        "found": dict(witness.found),
    }


def witness_from(document: Mapping[str, Any]) -> Witness:
    """Of a document that the kernel has accepted."""
    claim, found = claim_from(document["claim"]), document.get("found")
    return Witness(claim, case_from(document), found if isinstance(found, Mapping) else {})


def case_from(document: Mapping[str, Any]) -> Case:
    """The inverse of `case_document`."""
    document = {key: value for key, value in document.items() if value is not None}
    case = Case(k=int(rational(document.get("k", 1), "k")))
    for key, name in ("b", "b"), ("epsilon", "eps"):
        if key in document:
            setattr(case, name, rational(document[key], key))
    for key in document.keys() & {"M", "M2"}:
        setattr(case, key, Multiset(tuple(rational(x, key) for x in document[key])))
    if "game" not in document:
        return case
    game = game_from(document["game"])
    case.setting = Setting(game)
    players, links = numbered(game.players, "players"), numbered(game.links, "resources")
    for key, name in ("profile", "S"), ("next_profile", "T"):
        if key in document:
            setattr(case, name, State(game, read_profile(document[key], game, key)))
    for key in document.keys() & {"u", "v"}:
        setattr(case, key, look_up(document[key], players, key, "player"))
    for move in document.get("moves", ()):
        player = look_up(move["player"], players, "moves", "player")
        case.moves += (Move(player, read_choice(move["strategy"], game, player, links, "moves")),)
    return case
