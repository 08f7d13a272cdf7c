"""Section 3.5: every strategy formula distinguishes."""

from random import Random

from hypothesis import given
from hypothesis import strategies as st

import oracles
from spectro_ref.pricing import LMCS2022
from spectro_ref.reference import (
    AttackerPosition,
    Game,
    compute_winning_region,
    construct_spectroscopy_game,
    tentative_formulas,
)
from spectro_ref.verification import bridge
from spectro_ref.verification.checks.of_games import opponents
from tests.theorems.support import any_case, assert_agrees, each_family


@each_family
@given(data=st.data())
def test_kept_formulas_and_witnesses_distinguish(family, data):
    assert_agrees(data.draw(family), "soundness", "witnesses")


@given(any_case, st.integers().map(Random))
def test_unpruned_formulas_distinguish_at_every_winning_position(case, rng):
    """The theorem is about all of `Strat`, which is infinite. A random choice takes the place of pruning."""
    game = construct_spectroscopy_game(case.system, AttackerPosition(case.left, case.Q))
    region = compute_winning_region(game)
    F = Game(
        tuple((g, tuple(m for m in moves if m.target in region)) for g, moves in game.graph if g in region)
    )
    strats = dict.fromkeys(F.positions, ())
    while not all(strats.values()):
        before = sum(map(bool, strats.values()))
        for g in F.positions:
            found = list(tentative_formulas(F, strats, g, LMCS2022))
            strats[g] = (rng.choice(found),) if found else ()
        assert sum(map(bool, strats.values())) > before, "a winning position has no strategy formula"
    for g in F.positions:
        for phi in tentative_formulas(F, strats, g, LMCS2022):
            formula = bridge.to_oracle_formula(phi.formula)
            assert oracles.distinguishes(case.system.transitions, formula, g.p, opponents(g))
