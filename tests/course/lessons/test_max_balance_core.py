import numpy as np
import pytest

from lscbm import max_balance_core_steps, random_signed_graph
from lscbm.course.exercises import judge
from lscbm.course.lessons.max_balance_core import solutions
from lscbm.course.lessons.max_balance_core.figures import (
    EXAMPLE,
    LAST_STEP,
    draw_run,
    draw_step,
    walkthrough,
)
from lscbm.course.released.lesson04 import draw_steps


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
    assert [ax.get_title() for ax in draw_run().axes[2:]] == [
        "3a. Prune inside: drop 2, 3",
        "3b. Prune across: drop 1, 6",
        "4a. Grow: add 1",
        "4b. Grow: add 2",
    ]


@pytest.mark.parametrize("start", range(len(EXAMPLE)))
def test_the_marked_conflicts_are_what_the_prune_drops(start):
    _, _, split, prune, *_ = walkthrough(start)
    dropped = set().union(*split.factions) - set().union(*prune.factions)
    assert set().union(*split.conflicts) == dropped


@pytest.mark.parametrize("start", range(len(EXAMPLE)))
def test_the_explorers_last_step_is_the_heuristics_result(start):
    *_, last = (step for step in max_balance_core_steps(EXAMPLE) if step.seed == start)
    assert title(draw_step(start, LAST_STEP)).endswith(f"with {len(last.a + last.b)} nodes")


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


@pytest.mark.parametrize("start", [0, 3])
def test_a_panel_and_the_explorers_step_of_that_number_agree(start):
    for step, frame in enumerate(walkthrough(start)):
        assert title(draw_step(start, step)).endswith(frame.title)


@pytest.mark.parametrize("seed", range(5))
def test_the_solutions_take_the_packages_steps_where_there_are_two_factions(seed):
    signs = np.array(random_signed_graph(12, 0.45, 0.4, rng=seed))
    for start, end in {step.seed: step for step in max_balance_core_steps(signs)}.items():
        sides = solutions.split(signs, start)
        sides = solutions.prune(signs, solutions.prune(signs, sides, 1), -1)
        for node in range(len(signs)):
            if node not in sides and (side := solutions.place(signs, sides, node)):
                sides[node] = side
        assert sides == dict.fromkeys(end.a, 1) | dict.fromkeys(end.b, -1)


@pytest.mark.parametrize("exercise", ["trap", "4.3"])
def test_a_failed_trap_hears_which_seed_escaped_and_not_the_answer(exercise):
    message = judge(exercise, np.ones((10, 10))).message
    assert "From seed 0" in message and "stray" not in message
