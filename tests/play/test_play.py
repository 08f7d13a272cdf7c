"""The rules, the levels, the hints and the score."""

import random

import pytest
from attrs import evolve

from spectro_ref.api import compare
from spectro_ref.cases.close import close_pairs
from spectro_ref.formats import parse_formula, parse_term
from spectro_ref.model import InputError, InternalError, LimitError, Process, Watch, is_normal, within
from spectro_ref.play import LEVELS, PRICING, Negate, Observe, Split, hint, pose_puzzle, score, start
from spectro_ref.pricing import NOTIONS, is_coarser
from spectro_ref.reference.game import partitions
from tests.terms import GAME_LEFT, GAME_RIGHT


def begin(left, right, notion=None):
    return start(pose_puzzle(parse_term(left), parse_term(right), notion))


def observe(play, action, target=None):
    name = play.puzzle.system.name
    (step,) = [s for s in play.observations if s.action == action and target in (None, name(s.target))]
    return play.after(step)


def split(play, *blocks):
    state = {play.puzzle.system.name(q): q for q in play.goal.position.Q}
    return play.after(Split([state[name] for name in block] for block in blocks))


def legal(play):
    goal = play.goal
    splits = [Split(p) for p in partitions(goal.position.Q) if len(p) > 1] if goal.may_split else []
    return [*play.observations, *splits, *([Negate()] if goal.may_negate else [])]


def follow_hints(play):
    for _ in range(200):
        if play.won:
            return play
        play = play.after(hint(play).attack)
    pytest.fail("the hints go round in circles")


def wins(play, moves, allowed=lambda attack: True):
    """Every win within this many further moves."""
    if play.won:
        yield play
    elif moves:
        for attack in filter(allowed, legal(play)):
            yield from wins(play.after(attack), moves - 1, allowed)


def random_puzzles(count):
    for case in close_pairs(8, count):
        yield pose_puzzle(Process(case.system, case.left), Process(case.system, case.right))


def test_the_example_game_move_by_move():
    plays = [begin(GAME_LEFT, GAME_RIGHT, "failure-trace")]
    for move in (
        lambda play: observe(play, "a"),
        lambda play: split(play, ["a + b"], ["b.b", "0"]),
        lambda play: play.after(Negate()),
        lambda play: observe(play, "a"),
        lambda play: observe(play, "b"),
        lambda play: play.after(Negate()),
        lambda play: observe(play, "b"),
    ):
        assert not plays[-1].won
        plays.append(move(plays[-1]))
        assert plays[-1].undone() == plays[-2]
        assert within(plays[-2].price, plays[-1].price)
    assert [plays[n].price for n in (0, 1, 4, 7)] == [
        (0, 0, 0, 0, 0, 0),
        (1, 0, 0, 0, 0, 0),
        (2, 1, 0, 0, 1, 1),
        (3, 2, 1, 1, 1, 1),
    ]
    assert plays[-1].formula == parse_formula("<a>&{!<a>T,<b>!<b>T}")
    assert score(plays[-1]).stars == 3


def test_branches_can_be_played_in_any_order():
    play = split(observe(begin("a.(b + c)", "a.b + a.c"), "a"), ["b"], ["c"])
    first, second = play.branches
    halfway = observe(play.focused_on(second), "b")
    assert (halfway.won, halfway.focus) == (False, first)
    assert observe(halfway, "c").formula == observe(observe(play, "c"), "b").formula
    with pytest.raises(InputError, match="not open"):
        halfway.focused_on(second)


def test_illegal_moves_are_refused():
    root = begin(GAME_LEFT, GAME_RIGHT)
    three = observe(root, "a")
    x, y, z = sorted(three.goal.position.Q)
    block = three.after(Split([[x, y], [z]]))
    for play, attack in [
        (root, Observe("b", 1)),
        (root, Observe("a", 2)),
        (root, Split([[root.puzzle.right]])),
        (root.after(Negate()), Negate()),
        (three, Negate()),
        (three, Split([[x, y, z]])),
        (three, Split([[x, y, z], []])),
        (three, Split([[x], [y]])),
        (three, Split([[x, y], [y, z]])),
        (three, Split([[x, y], [z, 0]])),
        (block, Split([[x], [y]])),
        (observe(begin("a", "b"), "a"), Negate()),
    ]:
        with pytest.raises(InputError):
            play.after(attack)
    with pytest.raises(InputError):
        root.undone()
    with pytest.raises(InputError):
        score(root)


def test_stars():
    play = begin("a.b.c", "a.(b + d)")
    by_failure = score(observe(observe(play, "a").after(Negate()), "d"))
    assert (by_failure.minimal, by_failure.on_target, by_failure.notions) == (True, False, ("failure",))
    dear = score(observe(observe(begin("a.b + c", "a"), "a"), "b"))
    assert (dear.stars, dear.minimal, [str(best.formula) for best in dear.cheaper]) == (1, False, ["⟨c⟩"])


def test_a_win_that_contradicts_the_engine_is_not_scored():
    play = observe(begin("a", "b"), "a")
    with pytest.raises(InternalError):
        score(evolve(play, puzzle=evolve(play.puzzle, cheapest=())))


def test_no_puzzle_rests_on_a_partial_answer():
    with pytest.raises(LimitError):
        pose_puzzle(parse_term("a"), parse_term("b"), watch=Watch(0))


def test_the_levels_climb_the_whole_spectrum():
    notions = [level.notion for level in LEVELS]
    assert set(notions) == set(NOTIONS)
    for index, earlier in enumerate(notions):
        assert not any(is_coarser(later, earlier) for later in notions[index:] if later != earlier)


@pytest.mark.parametrize("level", LEVELS, ids=lambda level: level.title)
def test_hints_win_each_level_at_a_minimal_price_of_its_notion(level):
    answer = compare(level.left, level.right, engine="reference").forward
    assert level.notion in answer.coarsest_distinguishing
    play = follow_hints(start(level.puzzle()))
    assert play.price in answer.prices
    assert level.notion in PRICING.notions(play.price)
    assert score(play).stars == 3


def test_one_level_needs_a_real_partition():
    def finest(attack):
        return not isinstance(attack, Split) or all(len(block) == 1 for block in attack.blocks)

    (level,) = [level for level in LEVELS if level.title == "Keep them together"]
    assert {score(play).on_target for play in wins(start(level.puzzle()), 30, finest)} == {False}


def test_hints_win_close_pairs_at_a_minimal_price():
    outcomes = set()
    for puzzle in random_puzzles(60):
        outcomes.add(bool(puzzle.cheapest))
        if puzzle.cheapest:
            assert score(follow_hints(start(puzzle))).stars == 3
        else:
            assert hint(start(puzzle)) is None
    assert outcomes == {True, False}


def test_hints_keep_their_promise_after_any_opening():
    rng, promises = random.Random(1), set()
    for puzzle in [*random_puzzles(30), *(level.puzzle() for level in LEVELS)] * 3:
        play = start(puzzle)
        for _ in range(rng.randint(1, 4)):
            if not play.won and legal(play):
                play = play.after(rng.choice(legal(play)))
        advice = None if play.won else hint(play)
        promises.add(advice and advice.outlook.stars)
        if advice is not None:
            assert score(follow_hints(play)).stars >= advice.outlook.stars
        elif not play.won:
            assert not list(wins(play, 4))
    assert promises == {None, 1, 2, 3}


def test_every_short_win_is_a_normal_witness_that_the_engine_matches():
    found = [play for level in LEVELS for play in wins(start(level.puzzle()), 7)]
    assert len(found) > len(LEVELS)
    for play in found:
        assert is_normal(play.formula)
        assert score(play).minimal or score(play).cheaper
