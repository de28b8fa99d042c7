import pytest

from lscbm import max_balance_core_steps
from lscbm.course.exercises import judge
from lscbm.course.lessons.max_balance_core.checks import EXAMPLE, draw_steps
from lscbm.course.lessons.max_balance_core.figures import LAST_STEP, draw_step, walkthrough


def title(figure):
    return figure.axes[0].get_title()


def test_the_walkthrough_shows_what_the_lesson_describes():
    frames = walkthrough(start=0)
    assert [frame.title for frame in frames] == [
        "The graph",
        "1. Seed: add 0",
        "2. Split: add 1, 2, 3, 4, 5, 6",
        "3. Prune: drop 1, 2, 3, 6",
        "4. Grow: add 1",
        "5. Grow: add 2",
    ]
    assert frames[2].conflicts == [(2, 3), (1, 6)]


@pytest.mark.parametrize("start", range(len(EXAMPLE)))
def test_the_marked_conflicts_are_what_the_prune_drops(start):
    _, _, split, prune, *_ = walkthrough(start)
    dropped = set().union(*split.factions) - set().union(*prune.factions)
    assert set().union(*split.conflicts) == dropped


@pytest.mark.parametrize("start", range(len(EXAMPLE)))
def test_the_explorers_last_step_is_the_heuristics_result(start):
    *_, last = (step for step in max_balance_core_steps(EXAMPLE) if step.seed == start)
    assert title(draw_step(start, LAST_STEP)).endswith(f"with {len(last.a + last.b)} nodes")


def test_each_step_of_growing_gives_its_reason():
    assert [title(draw_step(0, 4 + node)).split("Grow: ")[1].strip() for node in (0, 1, 3, 6)] == [
        "0 is in already",
        "1 fits, and joins A",
        "3 stays out, for its conflict with 2, 4, 5",
        "6 stays out, for its conflict with 1, 2",
    ]


def test_the_pictures_of_release_1_0_0_are_still_drawn():
    assert len(draw_steps(start=0).axes) == 6
    assert title(draw_steps(7, step=6)).endswith("(finished)")


@pytest.mark.parametrize(
    ("answer", "outcome"),
    [({0, 4, 5}, "correct"), ({0, 2, 4, 5}, "not quite"), ({0, 1, 2, 4, 5}, "not quite")],
)
def test_released_copies_can_still_prune_from_node_4(answer, outcome):
    assert judge("4.1", answer).outcome == outcome


def test_no_frame_of_the_example_answers_the_exercise_on_pruning():
    for start in range(len(EXAMPLE)):
        for frame in walkthrough(start):
            assert judge("4.6", set().union(*frame.factions)).outcome == "not quite"


def test_the_seeds_that_stop_short_are_those_that_the_lesson_names():
    ends = {step.seed: {*step.a, *step.b} for step in max_balance_core_steps(EXAMPLE)}
    assert {seed for seed, members in ends.items() if len(members) < 5} == {3, 6, 7}
    assert all(ends[seed] == {0, 1, 2, 4, 5} for seed in (0, 1, 2, 4, 5))
