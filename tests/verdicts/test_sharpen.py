"""`sharpen`. Each bracket here closes, which ends the work long before its budget."""

import json
from contextlib import nullcontext
from fractions import Fraction
from pathlib import Path

import pytest
from gmpy2 import mpq

import wcgverify
from tests.support import run_cli
from wcgverify import Claim, kernel
from wcgverify.claims.case import Case
from wcgverify.formats.witness_file import Witness
from wcgverify.model.psi import Multiset
from wcgverify.prover import ProofAttempt, prove
from wcgverify.report.views import sharpen as view
from wcgverify.report.views.sharpen import say_sharpened
from wcgverify.verdicts.sharpen import Proved, Sharpened, needed
from wcgverify.verdicts.unknown import OpenClaim, with_unknown


def sharpen(statement, over, *more):
    return run_cli("sharpen", "--over", over, "--claim", statement, *more)


def open_claim(statement, over="multiset", define=()):
    return OpenClaim(Claim(statement, over=over, define=with_unknown(define)))


def test_an_exact_constant_has_evidence_on_both_sides(in_tmp):
    statement = "C*(phi(S)-phi(T)) >= cost(u,S) - C*cost(u,T)"
    result = sharpen(
        statement,
        "move",
        "--given",
        "d == 2 and W <= 2",
        "--seconds",
        600,
        "--out",
        "best",
        "--json",
    )
    assert (result.code, result.json["proved_at"], result.json["exact"]) == (0, "12/7", True)
    assert 0 < Fraction(12, 7) - Fraction(result.json["refuted_at"]) < Fraction(1, 10_000)
    for name, key in ("proof", "proved_at"), ("witness", "refuted_at"):
        document = json.loads(Path("best", f"{name}.json").read_text("utf-8"))
        assert kernel.recheck(document).kind == name and kernel.recheck(document)
        assert document["claim"]["statement"] == statement.replace("C", f"({result.json[key]})")


def test_a_smaller_value_may_help_and_a_limit_is_not_exact():
    found = wcgverify.sharpen("1/rho >= C", over="game", given="d == 1", seconds=600)
    assert found.proved_at == Fraction(1, 2) < found.refuted_at < Fraction(501, 1000)
    assert not found.exact and found.all_degrees


@pytest.mark.parametrize(
    ("statement", "direction", "start", "edge"),
    [
        ("load(M) <= C*size(M)", 1, 0, "12/7"),
        ("load(M) < C*size(M)", 1, -5, "12/7"),
        ("C*load(M) <= -1", -1, 100, "-7/24"),
        ("size(M)^C >= 8", 1, 1, "3"),
    ],
)
def test_the_critical_value_of_a_case_is_exact(statement, direction, start, edge):
    claim, case = open_claim(statement), Case(M=Multiset((mpq(1), mpq(17, 7))))
    last, beyond = claim.critical(mpq(start), case, direction)
    assert mpq(edge) in (last, beyond)
    assert claim.fails(last, case) and not claim.fails(beyond, case)


def test_the_unknown_is_filled_in_definitions_too():
    claim = open_claim("Cx(b) >= C^2", define=["Cx(x) = C*x"]).at(mpq(-1, 2))
    assert (claim.statement, claim.define) == ("Cx(b) >= (-1/2)^2", ("Cx(x) = (-1/2)*x",))


def test_a_claim_without_a_value_gets_a_notice_and_its_refuted_side():
    result = sharpen("price_of_anarchy <= C", "game", "--given", "d == 2", "--seconds", 1, "--json")
    assert (result.code, result.json["proved_at"]) == (0, None) and result.json["refuted_at"]
    assert "no value in some case" in result.err


def test_a_bounded_proof_is_called_so(capsys):
    claim = open_claim("d <= C", "game")
    say_sharpened(Sharpened(claim, proved_at=mpq(7), proof=prove(claim.at(mpq(7)))), [])
    assert "proved for d ≤ 6 at C = 7" in capsys.readouterr().out


def proved(value, *, all_degrees):
    return Proved(mpq(value), ProofAttempt({"max_degree": 6}, all_degrees=all_degrees))


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(
    ("bounded", "unbounded", "kept"),
    [([2, 1, 3], [], [1]), ([1, 2], [4, 3], [1, 3]), ([2], [1, 3], [1]), ([1], [1], [1])],
)
def test_a_looser_proof_is_kept_only_for_more_degrees(direction, bounded, unbounded, kept):
    proofs = [proved(direction * value, all_degrees=False) for value in bounded]
    proofs += [proved(direction * value, all_degrees=True) for value in unbounded]
    found = needed(proofs, direction)
    assert [direction * value for value, _ in found] == kept
    assert found[-1].attempt.all_degrees == bool(unbounded)


@pytest.mark.parametrize(("degree", "is_exact"), [(6, True), (7, False)])
def test_a_witness_above_the_degrees_of_a_proof_shows_no_exact_constant(degree, is_exact):
    claim, case = open_claim("k <= C"), Case(M=Multiset(()), k=degree)
    witness = Witness(claim.at(mpq(0)), case, {})
    value, proof = proved(degree, all_degrees=False)
    assert Sharpened(claim, witness=witness, proved_at=value, proof=proof).is_exact == is_exact


def test_the_progress_line_the_result_and_the_files_tell_the_same_proofs(in_tmp, monkeypatch):
    """The best constant falls towards 1/2 as d grows, so bounded proofs come and are outdone."""
    lines = []

    def show(line):
        lines.append(line)
        if "proved at 1/2" in line:
            raise KeyboardInterrupt

    monkeypatch.setattr(view, "timed_progress", lambda *_: nullcontext(show))
    result = sharpen("phi(S) >= C*a_min", "profile", "--seconds", 600, "--out", "best")
    assert result.code == 130 and "exact" not in result.out
    facts = lines[-1].split(", ")
    assert all(fact.replace(" at ", " at C = ") in result.out for fact in facts)
    files = [wcgverify.recheck(path) for path in Path("best").iterdir()]
    assert len(files) == len(facts) and all(files)
    assert any("(1/2)*a_min" in path.read_text("utf-8") for path in Path("best").iterdir())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["total(S) == C*phi(S)", "profile"], "C helps in neither direction"),
        (["N + 0*C >= 2", "game", "--seconds", 1], "C helps in neither direction"),
        (["N >= 1", "game"], "the claim has no unknown C"),
        (["N >= C", "game", "--seconds", -1], "seconds: expected a positive number"),
    ],
)
def test_bad_input(arguments, message):
    result = sharpen(*arguments, "--seconds", 2) if len(arguments) == 2 else sharpen(*arguments)
    assert result.code == 2 and message in result.err
