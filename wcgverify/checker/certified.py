"""What Algorithm 2 promises when it runs with a certified potential."""

from gmpy2 import mpq

from wcgverify.checker.records import Finding
from wcgverify.checker.tally import Tally
from wcgverify.claims.case import Case, Setting
from wcgverify.claims.catalogue import Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Comparison, Outcome
from wcgverify.claims.reals import decide
from wcgverify.dynamics.run import Run

_PLACE = "With the Φ and ρ of the certified potential"
_DECREMENT = Claim(
    "phi(S) - phi(T) >= cost(u,S) - rho*cost(u,T) > eps*cost(u,S)",
    over="step2",
    id="potential-decrement",
)
_GUARANTEE = Claim("factor(T) <= rho/(1-eps)", over="run2", id="potential-guarantee")


def certified_tallies(run: Run) -> list[Tally]:
    rho, epsilon, setting = run.rule.rho, run.rule.epsilon, Setting(run.game)
    decrement = Tally(Entry(_DECREMENT, _PLACE, "A step lowers Φ by at least c − ρc'."))
    for number, step in enumerate(run.steps, start=1):
        drop = step.potential_before - step.potential_after
        sides = [drop, step.cost_before - rho * step.cost_after, epsilon * step.cost_before]
        _record(decrement, number, Case(setting, epsilon, u=step.player), sides)
    guarantee = Tally(Entry(_GUARANTEE, _PLACE, "The result is within the guarantee."))
    _record(guarantee, None, Case(setting, epsilon), [run.factor, run.rule.guarantee])
    return [decrement, guarantee]


def _record(tally: Tally, step: int | None, case: Case, sides: list[mpq]) -> None:
    chain = tally.entry.claim.statement_tree
    comparisons = []
    for link, relation in enumerate(chain.relations):
        left, right = sides[link : link + 2]
        comparisons.append(Comparison(chain, link, left, right, decide(left, relation, right)))
        if not comparisons[-1].truth:
            break
    outcome = Outcome("holds" if comparisons[-1].truth else "violated", tuple(comparisons))
    tally.record(step, 1, [Finding.of(outcome)], lambda _: case)
