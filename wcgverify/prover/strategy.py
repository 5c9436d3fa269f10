"""Every method, in the order in which it is tried: its name, what it suits, and its budget.

A proof assumes that the claim fails, and then goes down these four tables.
"""

from wcgverify.kernel.proof.goals import Goal
from wcgverify.prover import lemmas
from wcgverify.prover.citing import lines, neighbours, plans, rounding, witnesses
from wcgverify.prover.core.methods import Method, Prover, always, once
from wcgverify.prover.estimates import chains, power_sums
from wcgverify.prover.games import (
    cited_lemma,
    comparison,
    conditions,
    each_player,
    one_resource,
    potentials,
    prices,
)
from wcgverify.prover.inequalities import multisets, resources
from wcgverify.prover.polynomials import ends, ordering, polya, radicals, squares
from wcgverify.prover.refuting import cancelling, contradictions
from wcgverify.prover.refuting.search import Situation

# 1. What to cite, from the leanest. Each attempt has a share of `cases.work_at(degree)` to itself.
PLANS: list[Method[plans.Branch]] = [
    Method("something to take", witnesses.suits, witnesses.attempts, share=0.3),
    Method("the lines above", lines.has_hints, lines.by_hints, share=0.2),
    Method("the line by itself, briefly", lines.suits, lines.by_itself, share=0.1),
    Method("the lines above, and axioms", lines.suits, lines.by_axioms, share=0.5),
    Method("a line, player by player", each_player.suits_a_line, each_player.attempts, share=0.4),
    Method("the lines above, as estimates", lines.is_about_numbers, lines.as_estimates),
    Method("the lines above, multiplied", lines.suits, lines.by_products),
    Method("more instances of the lemmas", lines.has_lemmas_to_match, lines.by_more_instances),
    Method("the line by itself", lines.suits, lines.at_length),
    Method("no citations", plans.is_fresh, plans.unaided),
    # Expanding Ψ̂ can be dear, so roots get their turn before it is tried in full.
    Method("no citations, briefly", plans.is_fresh_with_roots, plans.unaided, share=0.1),
    Method("roots of psi", plans.suits_roots, plans.with_roots, share=0.2),
    Method("player by player", each_player.suits, each_player.attempts),
    # A price that is bounded to three digits takes many cuts.
    Method("deviations", prices.suits, prices.attempts, share=4),
    Method("comparing the lines' sums", comparison.suits_a_line, comparison.attempts, share=0.5),
    Method("as at the degree before", plans.has_precedent, plans.as_before),
    Method("axioms", always, plans.by_axioms),
    Method("standard lemmas", plans.is_automatic, plans.by_standard_lemmas, share=0.3),
    Method("lemmas on related words", plans.is_automatic, plans.by_related_lemmas),
    Method("a certified potential", potentials.suits, potentials.attempts),
    Method("comparing sums over resources", comparison.suits, comparison.attempts),
    Method("deviations, in a line", prices.suits_a_line, prices.attempts, share=2),
]

# 2. How the facts contradict each other. Here and below, a share is one of the work that is left.
CONTRADICTIONS: list[Method[Situation]] = [
    Method("the plan's own argument", contradictions.has_argument, contradictions.by_argument),
    Method("adding up", contradictions.is_led, contradictions.adding, share=0.5),
    Method("cancelling a factor", cancelling.suits, cancelling.attempts, share=0.5),
    Method("one fact, in roots", always, contradictions.in_roots_alone),
    Method("one fact", contradictions.is_direct, contradictions.each_fact),
    Method("a linear program", always, contradictions.linear),
    Method(
        "multiplying and adding",
        contradictions.suits_multiplying,
        contradictions.multiplying,
        share=0.2,
    ),
    Method("a sum of few facts", contradictions.suits_sums, contradictions.sums_of_facts),
    Method("a program on products", contradictions.suits_products, contradictions.products),
    Method("rounding a fact", rounding.suits, rounding.attempts),
    Method("cases", always, contradictions.cases),
]

# 3. How to show one inequality.
INEQUALITIES: list[Method[Goal]] = [
    Method("a real at the ends of its range", ends.suits, once(ends.at_the_ends)),
    Method("one named resource", one_resource.suits, one_resource.attempts),
    Method("resource by resource", resources.suits, once(resources.by_resources)),
    Method("a condition, true or false", conditions.suits, once(conditions.by_truth)),
    Method("a power sum in closed form", power_sums.suits, power_sums.attempts),
    Method("raising a root", radicals.suits, radicals.attempts, share=0.5),
    Method("neighbouring factors", neighbours.suits, once(neighbours.by_neighbours), share=0.2),
    Method("estimates and induction", chains.suits, once(chains.by_any_estimates)),
    Method("algebra", chains.is_left_to_algebra, once(lambda goal, p: p.show_by_algebra(goal))),
]

# 4. How to show one from the ranges of its atoms. These take turns, so that none starves another.
ALGEBRA: list[Method[Goal]] = [
    Method("cutting ranges", multisets.is_about_numbers, multisets.by_ranges),
    Method("completing a square", squares.suits, squares.attempts),
    Method("putting numbers in order", ordering.suits, ordering.attempts),
    Method("Pólya's multiplier", polya.suits, once(polya.by_multiplier)),
    Method("loads as numbers", multisets.has_loads_only, multisets.by_loads),
    Method("the symmetric basis", multisets.may_hold, multisets.by_basis),
    Method("psi between powers", multisets.has_psi, multisets.between_powers),
    Method("induction on a multiset", multisets.may_hold, multisets.by_induction),
    Method("naming an element", multisets.may_hold, multisets.by_peeling),
]

PROVER = Prover(CONTRADICTIONS, INEQUALITIES, ALGEBRA, lemmas.new_lemma, cited_lemma.by_cited_lemma)
