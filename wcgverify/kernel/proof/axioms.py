"""What a proof may cite without proof. Each line restates a definition."""

from typing import NamedTuple

from wcgverify.kernel import syntax
from wcgverify.kernel.syntax import TRUE, Claim, parse, sorts_of

WHOLES, REALS = tuple("imn"), tuple("bpqrstwxyz")
SCOPES = syntax.SCOPES | {"numbers": ("M", "M2", *WHOLES, *REALS)}
"""A lemma over `numbers` that declares nothing has these letters, none of them negative."""


class Theorem(NamedTuple):
    claim: Claim
    max_degree: float = float("inf")
    some: str = ""
    """A variable for which the claim holds of some value, and not of all."""
    fixed: tuple[str, ...] = ()
    """In an induction: the variables for whose present values alone the claim is known."""


# Name, scope, the variable that is chosen, hypotheses, statement. A line with ~ stands for two:
# one with plain words, and one with hatted words, whose name starts with h.
_TABLE = """
~max-cost          | profile  |   | | ~cost(u,S) <= ~max_cost(S)
~costliest         | profile  | u | | ~cost(u,S) == ~max_cost(S)
~total             | profile  |   | | ~total(S) <= ~cost(u,S) + (N-1)*~max_cost(S)
~cheapest          | profile  | u | | N*~cost(u,S) <= ~total(S)
~c-max             | profile  |   | | ~max_cost(S) <= ~c_max
~costliest-profile | profile  | S | | ~max_cost(S) == ~c_max
~phi-min           | profile  |   | | ~phi_min <= ~phi(S)
~lowest-profile    | profile  | S | | ~phi_min == ~phi(S)
~best-cost         | move     |   | | ~best_cost(u,T) == ~best_cost(u,S) <= ~cost(u,T)
~best-response     | move     | T | | ~best_cost(u,S) == ~cost(u,T)
~worst-cost        | move     |   | | ~worst_cost(u,T) == ~worst_cost(u,S) >= ~cost(u,T)
~worst-response    | move     | T | | ~worst_cost(u,S) == ~cost(u,T)
~copy              | move     |   | symmetric | ~best_cost(v,S) <= ~copy_cost(v,S,u,T)
~factor            | profile  |   | | ~cost(u,S) <= ~factor(S)*~best_cost(u,S)
~unhappiest        | profile  | u | | ~cost(u,S) == ~factor(S)*~best_cost(u,S)
~max-latency       | profile  |   | | ~cost(u,S) <= weight(u)*E*~max_latency(S)
~least-latency     | profile  |   | | a_min <= ~least_latency(u,S) <= ~cost(u,S)/weight(u)
~latency-order     | profile  |   | | ~least_latency(u,S) <= ~max_latency(S)
~worst-latency     | move     |   | | ~cost(u,T) <= weight(u)*E*~worst_latency(u,S)
~slowest-response  | move     | T | | ~worst_latency(u,S) <= ~max_latency(T)
least-coefficient  | profile  |   | | a_min <= coefficient_sum(u,S,0)
all-coefficients   | profile  |   | | coefficient_sum(u,S,0) <= E*peak_latency(1)
peak-coefficients  | game     |   | | a_max <= peak_latency(1) <= (d+1)*a_max
max-coefficients   | profile  |   | | coefficient_sum(u,S,0) <= max_coefficient_sum(u)
richest-strategy   | profile  | S | | coefficient_sum(u,S,0) == max_coefficient_sum(u)
best-factor        | profile  |   | | best_factor <= factor(S)
stablest-profile   | profile  | S | | best_factor == factor(S)
optimum            | profile  |   | | optimum <= total(S)
optimal-profile    | profile  | S | | optimum == total(S)
equilibria         | game     |   | | equilibria <= profiles
some-equilibrium   | game     |   | best_factor <= 1 | equilibria >= 1
prices             | game     |   | equilibria >= 1 | price_of_stability <= price_of_anarchy
anarchy            | profile  |   | factor(S) <= 1 | total(S) <= price_of_anarchy*optimum
worst-equilibrium  | profile  | S | equilibria >= 1 \
                   | factor(S) <= 1 and price_of_anarchy*optimum <= total(S)
stability          | profile  |   | factor(S) <= 1 | price_of_stability*optimum <= total(S)
another-player     | profile  | v | N >= 2 | u != v
step-1             | step1    |   | | (1-eps)*hcost(u,S) > hcost(u,T) == hbest_cost(u,S)
step-2             | step2    |   | | (1-eps)*cost(u,S)/rho > cost(u,T) == best_cost(u,S)
mover-1            | step1    |   | (1-eps)*hcost(v,S) > hbest_cost(v,S) \
                   | hcost(u,S) - hcost(u,T) >= hcost(v,S) - hbest_cost(v,S)
mover-2            | step2    |   | (1-eps)*cost(v,S) > rho*best_cost(v,S) \
                   | cost(u,S) - rho*cost(u,T) >= cost(v,S) - rho*best_cost(v,S)
end-1              | run1     |   | | (1-eps)*hcost(u,T) <= hbest_cost(u,T)
end-2              | run2     |   | | (1-eps)*cost(u,T) <= rho*best_cost(u,T)
no-elements        | multiset |   | size(M) <= 0 | load(M) <= 0
some-elements      | multiset |   | size(M) > 0 | size(M) >= 1 and greatest(M) <= load(M)
log-product        | reals    |   | | log(x*y) == log(x) + log(y)
log-quotient       | reals    |   | | log(x/y) == log(x) - log(y)
log-order          | reals    |   | x <= y | log(x) <= log(y)
log-tangent        | reals    |   | | log(x) - log(y) >= 1 - y/x
"""


def _theorem(over: str, some: str, given: str, statement: str) -> Theorem:
    variables = sorts_of(SCOPES.get(over, ("x", "y")))
    texts = [parse(text, variables, "axiom") if text else TRUE for text in (given, statement)]
    return Theorem(Claim(over, texts[0], texts[1]), some=some)


_ROWS = [
    [cell.strip() for cell in line.replace("~", hat).split("|")]
    for line in _TABLE.strip().splitlines()
    for hat in (("", "h") if "~" in line else ("",))
]
AXIOMS = {name: _theorem(*row) for name, *row in _ROWS}
