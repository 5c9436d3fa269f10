"""The sampler and the Hypothesis strategies."""

from itertools import islice

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.claims.vocabulary import SCOPES
from wcgverify.formats.game_file import game_document, game_from
from wcgverify.formats.witness_file import case_document
from wcgverify.search.engines.sampling import sample_cases
from wcgverify.search.engines.strategies import games, multisets, profiles
from wcgverify.search.judging.judgement import is_accepted


@pytest.mark.parametrize("wild", [False, True])
@pytest.mark.parametrize("over", SCOPES)
def test_the_kernel_agrees_that_samples_are_in_the_scope(over, wild):
    never = Claim("1 > 2", over=over)
    assert all(is_accepted(never, case) for case in islice(sample_cases(never, wild=wild), 60))


def test_a_seed_fixes_the_samples():
    claim = Claim("cost(v,S) > 0", over="step2")

    def first(seed):
        return [case_document(claim, case) for case in islice(sample_cases(claim, seed), 20)]

    assert first(1) == first(1) != first(2)


@pytest.mark.parametrize(
    ("over", "hypotheses"),
    [
        ("step2", "symmetric and N >= 2"),
        ("game", "d == 1 and W == 1"),
        ("game", "d == 7"),
        ("multiset", "load(M) == load(M2) and size(M) > size(M2)"),
        ("run1", "steps >= 2"),
    ],
)
def test_typical_hypotheses_are_met(over, hypotheses):
    claim = Claim("1 < 2", over=over, given=hypotheses)
    cases = islice(sample_cases(claim), 400)
    assert sum(judge(claim, case).status == "holds" for case in cases) >= 8


@settings(max_examples=40)
@given(
    games(min_players=2, max_players=3, max_degree=2, max_weight="5/2", symmetric=True), st.data()
)
def test_games_keep_their_bounds(game, data):
    assert game_from(game_document(game)) == game
    assert game.symmetric and 2 <= len(game.players) <= 3 and game.degree <= 2
    assert min(game.weights) >= 1 and 2 * game.max_weight <= 5
    profile = data.draw(profiles(game))
    assert all(own in options for own, options in zip(profile, game.strategies, strict=True))


@settings(max_examples=40)
@given(multisets(min_size=1, max_size=3, min_value=1, max_value=2))
def test_multisets_keep_their_bounds(multiset):
    assert 1 <= len(multiset.elements) <= 3
    assert all(1 <= element <= 2 for element in multiset.elements)


def test_hypothesis_shrinks_to_the_plainest_game():
    briefly = settings(phases=[Phase.generate, Phase.shrink])
    game = find(games(), lambda game: len(game.players) > 1, settings=briefly)
    assert (game.latencies, game.weights) == (((1,),), (1, 1))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_players": 0}, "max_players=0"),
        ({"max_weight": "1/2"}, "max_weight='1/2'.*at least 1"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InvalidArgument, match=message):
        games(**options)
