"""Written proofs as prose. The verdicts are given here, so that no prover has to run."""

from dataclasses import replace

import pytest

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.formats.catalogue_file import load_catalogue, load_standard
from wcgverify.prover.written.results import JudgedProof, LineVerdict
from wcgverify.report.documents.proofs.citations import in_a_sentence
from wcgverify.report.documents.proofs.document import (
    explanation_blocks,
    main_step_blocks,
    proof_blocks,
)
from wcgverify.report.documents.proofs.verdicts import verdict_blocks
from wcgverify.report.renderers.terminal import say_blocks
from wcgverify.report.typesetting.blocks import Aligned, plain_lines
from wcgverify.verdicts.lines import LineHunt

NUMBERS = Claim("2*x*y <= x^2 + y^2", variables=["x, y in reals"])
ANARCHY = Claim("price_of_anarchy <= 5/2", over="game", given="d == 1 and W == 1")
LEMMA = Entry(Claim("x^2 >= 0", variables=["x in reals"], id="squares"), place="Lemma 6, left")
CATALOGUE = Catalogue({"squares": LEMMA})
FIVE_HALVES = """\
# The worst equilibrium, against the optimum.
take S in profiles with factor(S) == 1 and total(S) == price_of_anarchy*optimum
take T in profiles with total(T) == optimum
for x, y in naturals:
    y*(x+1) <= 5/3*y^2 + x^2/3:
        case y == 0:
            0 <= x^2/3
        case y == 1:
            5*y^2 + x^2 - 3*y*(x+1) == (x-1)*(x-2) >= 0
        case y >= 2:
            5*y^2 + x^2 - 3*y*(x+1) == (x - 3/2*y)^2 + y*(11/4*y - 3) >= 0
total(S) <= deviation(S,T)
         <= 5/3*total(T) + 1/3*total(S)
"""


def judged(text, claim=NUMBERS, main=0, ending=None, **changes):
    """Every line is proved, but for changes such as line_2={"verdict": "undecided"}."""
    proof = WrittenProof(text)
    lines = (LineVerdict(x.number, x.text, "proved") for x in proof.walk() if x.has_verdict)
    lines = tuple(replace(x, **changes.get(f"line_{x.line}", {})) for x in lines)
    return JudgedProof(claim, proof, lines, ending or LineVerdict(0, "", "proved"), main)


def told(proof):
    return "\n".join(plain_lines(proof_blocks(proof, CATALOGUE)))


def verdicts(proof):
    return "\n".join(plain_lines(verdict_blocks(proof)))


def test_five_halves_is_explained_in_about_25_lines(capsys):
    say_blocks(explanation_blocks(judged(FIVE_HALVES, ANARCHY, main=5), CATALOGUE))
    out = capsys.readouterr().out
    assert len(out.splitlines()) <= 25 and out.startswith("Claim. For every game")
    assert "For all natural x, y,\n    y*(x + 1) <= 5/3*y^2 + x^2/3.\n  Case y == 0." in out
    assert "Take a profile S with factor(S) == 1" in out and "Let deviation(S,T) =" in out
    assert "[The worst equilibrium, against the optimum.]" in " ".join(out.split())
    assert out.count("are not checked") == 1


def test_a_chain_is_one_display_with_a_reason_for_each_row():
    text = "x^2 + y^2 == (x-y)^2 + 2*x*y\n# Drop `(x-y)^2`.\n>= 2*x*y  by squares(x = x-y)"
    blocks = proof_blocks(judged(text, line_3={"rests_on": ("squares",)}), CATALOGUE)
    assert plain_lines([x for x in blocks if isinstance(x, Aligned)]) == [
        "x^2 + y^2 == (x - y)^2 + 2*x*y",
        ">= 2*x*y.  by Lemma 6 (left) (x := x - y) [Drop (x - y)^2.]",
    ]


def test_a_citation_is_a_reason_only_if_the_certificate_rests_on_it():
    assert "Lemma 6" not in told(judged("(x-y)^2 >= 0  by squares"))
    assert "By the concavity of the logarithm," in told(judged("(x-y)^2 >= 0  by log-tangent"))


def test_what_the_prover_found_is_named_and_stated():
    ending = LineVerdict(0, "", "proved", rests_on=("power-positive",))
    proof = judged("(x-y)^2 >= 0", ending=ending, line_1={"rests_on": ("squares",)})
    text = "\n".join(plain_lines(explanation_blocks(proof, CATALOGUE)))
    assert "By Lemma 6 (left), (x - y)^2 >= 0. The claim follows, with " in text
    assert "Lemma 6, left. For every real x: x^2 >= 0." in text and "x^n > 0" in text
    assert "not checked" not in text


@pytest.mark.parametrize(
    ("changes", "mark"),
    [
        ({"ending": LineVerdict(1, "", "undecided")}, "Incomplete proof."),
        ({"line_1": {"verdict": "undecided"}}, ">= 0 (undecided)."),
    ],
)
def test_the_claim_follows_only_from_a_complete_proof(changes, mark):
    assert told(judged("(x-y)^2 >= 0")) == "Proof. We have (x - y)^2 >= 0. The claim follows. ∎"
    text = told(judged("(x-y)^2 >= 0", **changes))
    assert mark in text and "The claim follows" not in text and "∎" not in text


def test_hence_is_said_only_of_a_line_that_uses_the_one_above():
    text = "x^2 >= 0\n(x-y)^2 >= 0"
    assert "Hence" in told(judged(text, line_2={"uses": (1,)}))
    assert "Hence" not in told(judged(text))


def test_a_line_that_repeats_the_claim_is_one_sentence():
    assert "x" not in told(judged("2*x*y <= x^2+y^2")) and "kernel" in told(judged("by squares"))
    cited = judged("by squares", line_1={"rests_on": ("squares",)})
    assert told(cited) == "Proof. This follows from Lemma 6 (left). ∎"


def test_inductions_and_steps_are_told_in_words():
    claim = Claim("2^n > n", variables=["n in naturals"])
    assert told(judged("by induction on n", claim)) == "Proof. By induction on n. ∎"
    assert "for n. Then 2^(n + 1) > 2*n." in told(judged("induction on n:\n 2^(n+1) > 2*n", claim))
    run = judged("for each step:\n hphi(S) > hphi(T)", Claim("steps >= 0", over="run1"))
    assert "In each step, hphi(S) > hphi(T)." in told(run)


def test_a_player_that_the_claim_does_not_name_is_introduced():
    text = "total(S) >= cost(u,S)"
    assert "Fix any player u." in told(judged(text, Claim("total(S) > 0", over="profile")))
    assert "Fix" not in told(judged(text, Claim("cost(u,S) > 0", over="profile")))


@pytest.mark.parametrize(
    ("place", "cited"),
    [
        ("Lemma 6, (3.8)", "Lemma 6 (3.8)"),
        ("Text after (3.5)", "“Text after (3.5)”"),
        ("", "squares"),
    ],
)
def test_a_place_fits_into_a_sentence(place, cited):
    assert in_a_sentence(replace(LEMMA, place=place)).text == cited


def test_every_bundled_proof_can_be_told():
    paper = load_catalogue()
    for entry in (*load_standard().entries.values(), *paper.entries.values()):
        if entry.proof:
            proof = replace(judged(entry.proof.text, entry.claim), proof=entry.proof)
            assert plain_lines(proof_blocks(proof, paper))[-1].endswith("∎"), entry.claim.id


def test_the_main_step_keeps_its_quantifiers_and_drops_the_rest():
    text = "\n".join(plain_lines(main_step_blocks(judged(FIVE_HALVES, ANARCHY, main=5))))
    assert "For all natural x, y,\ny*(x + 1) <= 5/3*y^2 + x^2/3." in text
    assert "(x - 1)*(x - 2)" in text and "total" not in text and "worst" not in text


def test_the_main_step_keeps_the_hypotheses_in_force():
    assert "Case y == 1." in str(plain_lines(main_step_blocks(judged(FIVE_HALVES, ANARCHY, 9))))
    text = "\n".join(plain_lines(main_step_blocks(judged(FIVE_HALVES, ANARCHY, main=13))))
    assert "Let deviation(S,T) =" in text
    assert "Take a profile T" in text and "deviation(S,T) <= 5/3*total(T)" in text


def test_a_long_proof_of_the_main_step_is_left_out():
    text = "(x-y)^2 >= 0:\n" + "".join(f"  x^2 + {n} > 0\n" for n in range(1, 40))
    assert "39" not in str(plain_lines(main_step_blocks(judged(text, main=1))))


@pytest.mark.parametrize(("text", "main"), [("(x-y)^2 >= 0", 0), ("2*x*y <= x^2+y^2", 1)])
def test_there_is_no_main_step_that_repeats_the_claim(text, main):
    assert main_step_blocks(judged(text, main=main)) == []


def test_a_false_line_has_its_counterexample_and_both_values():
    witness = LineHunt()(Claim("x^2 >= 1 + x^2", variables=["x in reals"]), "brief", [])
    proof = judged("# So.\nx^2 >= 1 + x^2", line_2={"verdict": "refuted", "witness": witness})
    text = verdicts(proof)
    assert "2 | refuted | x^2 >= 1 + x^2" in text and "Line 2 is false." in text
    assert "Take x = " in text and "which is false" in text and "would follow if" in text


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({}, "Every line is proved, and the claim follows."),
        ({"max_degree": 3}, "1 | proved for d ≤ 3"),
        ({"max_degree": 3}, "the claim follows for d ≤ 3."),
        ({"verdict": "undecided", "missing": "N > 0"}, "Line 1 stays open. N > 0."),
        ({"verdict": "undecided", "proved_if": ("a", "b")}, "The claim is proved if a and b hold."),
    ],
)
def test_a_verdict_says_no_more_than_was_shown(change, words):
    assert words in verdicts(judged("N >= 1", ANARCHY, line_1=change))


def test_a_line_below_a_doubtful_one_is_proved_only_from_it():
    assert "taken as true" not in verdicts(judged("x > 0\nx >= 0"))
    assert "taken as true" in verdicts(judged("x > 0\nx >= 0", line_1={"verdict": "undecided"}))


def test_an_open_ending_is_told():
    ending = LineVerdict(1, "", "undecided", missing="A gap")
    assert "not shown to follow from these lines. A gap." in verdicts(
        judged("x == x", ending=ending)
    )
