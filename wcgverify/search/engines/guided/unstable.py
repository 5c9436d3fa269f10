"""Games without an equilibrium. No margin leads to them: the best factor is 1 all around."""

from itertools import count, islice
from random import Random

from gmpy2 import mpq

from wcgverify.search.hardest import MAX_DEGREE, harder_games
from wcgverify.claims.case import Case, Setting
from wcgverify.search.instances.hints import hints_of
from wcgverify.search.instances.instance import instance_of
from wcgverify.search.judging.examiner import Examiner

_READ_STABILITY = frozenset(
    {"best_factor", "equilibria", "price_of_anarchy", "price_of_stability", "best_potential_factor"}
) | {"profiles"}
_TRIALS = 300  # About one climb of `harder_games`.


def try_unstable_game(examiner: Examiner, random: Random) -> None:
    if not examiner.claim.words & _READ_STABILITY:
        return
    hints, trials = hints_of(examiner.claim), count()
    degree = random.choice([2, 2, 3, 4, 6, 10, 20, *(n for n in hints.sizes if n <= MAX_DEGREE)])
    bound = random.choice([None, None, mpq(3), *(x for x in hints.constants if x > 1)])
    players, seed = random.choice((2, 2, 3)), random.getrandbits(32)
    games = harder_games(degree, players, bound, seed, lambda: next(trials) > _TRIALS)
    for hardest in islice(games, 1, 2):
        examiner.examine_instance(instance_of(Case(Setting(hardest.game))))
