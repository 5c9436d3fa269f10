"""The hunt for counterexamples.

Imports point down this list: `hunt` and `hardest`, `campaign`, `shrinking`, `engines`, `judging`,
`instances`. The code uses these terms:

- Instance: a game with its start and ε, or the multisets with k and b. It leaves u, v and ties
  open.
- Shard: a numbered piece of a hunt, by one engine. The seed and its number decide what it does.
- Goal: one comparison to break, with the conditions that must hold beside it.
- Shape: the sizes and style that all candidates of one differential evolution share.
- Genes: a candidate as real numbers. Island: a part of the population that evolves apart.
- Group: equal players on one strategy. Crowd: the most players in a group.
- Frame: all of a case but its latencies. Share: the largest value of one monomial of a latency.
- Aim: the comparison whose margin a climb widens.
- Work: estimated microseconds. It is counted and not timed, so that a seed repeats.

To judge a heuristic of the search, switch it off and compare the cases to a find on
benchmarks/false_claims.toml, over many seeds: one run varies about threefold. Judge one of
shrinking by the size of the witnesses. Check deletions together too, since small losses add up.
"""
