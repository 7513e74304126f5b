"""Names on a chart stay apart, within their room, and true to what was typed."""

import html
import string

import numpy as np
import pytest

from permqp.figures.style import named_ticks, short_names

LETTERS = string.ascii_uppercase[:25]
STATIONS = [f"Station {letter}" for letter in LETTERS]


def random_names(random):
    """Of few letters, and often with one start or one end, so that cutting makes them collide."""

    def text(longest):
        return "".join(random.choice(list("aab …1"), random.integers(longest + 1)))

    start = text(random.choice([0, 30]))
    end = text(random.choice([0, 30]))
    return list(dict.fromkeys(start + text(20) + end for _ in range(random.choice([1, 2, 9, 120]))))


def test_names_that_fit_are_left_as_they_are():
    assert short_names(STATIONS, len("Station A")) == STATIONS


def test_a_common_start_goes_first():
    assert short_names(STATIONS, 6) == [f"… {letter}" for letter in LETTERS]


def test_a_common_start_is_cut_between_words():
    assert short_names(["Loading bay number 11", "Loading bay number 12"], 14) == ["… 11", "… 12"]


@pytest.mark.parametrize(
    "pattern",
    [
        "Northern distribution centre {}",
        "{} northern distribution centre",
        "Northern depot {} of the distribution centre",
        "northern_distribution_centre_{}",
        "northern_depot_{}_of_the_distribution_centre",
        "Warehouse number{} on the northern ring road",
    ],
)
def test_long_names_keep_the_part_in_which_they_differ(pattern):
    marks = [f"{letter}{letter}" for letter in LETTERS]
    short = short_names([pattern.format(mark) for mark in marks], 14)
    assert max(map(len, short)) <= 14
    assert [mark for mark, name in zip(marks, short, strict=True) if mark not in name] == []


def test_names_that_no_cut_can_part_are_numbered_and_only_the_cut_ones_say_so():
    names = ["Depot", "Northern depot 1 on the ring road", "Northern depot 2 on the ring road"]
    assert short_names(names, 14) == ["1 Depot", "2 Northern de…", "3 Northern de…"]


def test_a_name_that_repeats_is_cut_alike_each_time():
    names = ["The northern depot", "The southern depot", "The northern depot"]
    first, second, third = short_names(names, 14)
    assert first == third != second


@pytest.mark.seeded
@pytest.mark.parametrize("most", [6, 14, 18, 24])
def test_random_names_stay_apart_and_within_the_length(most):
    for seed in range(60):
        names = random_names(np.random.default_rng(seed))
        short = short_names(names, most)
        assert len(short) == len(set(short)) == len(names), seed
        assert max(map(len, short)) <= most, seed


def test_ticks_lie_flat_if_there_is_room_and_otherwise_slant_and_take_more_height():
    flat, low = named_ticks(STATIONS, range(25), 250)
    slanted, high = named_ticks(STATIONS, range(25), 249)
    assert flat == {"tickvals": list(range(25)), "ticktext": STATIONS, "tickangle": 0}
    assert slanted == flat | {"tickangle": -60}
    assert high > low


def test_ticks_are_cut_before_their_markup_is_escaped():
    ticks, _ = named_ticks(["<b>R&D</b> $1$", "<<<<<<<<<<>>>>>>>>>>"], [1, 2], 100)
    assert not set("<>$") & set("".join(ticks["ticktext"]))
    assert list(map(html.unescape, ticks["ticktext"])) == ["<b>R&D</b> $1$", "<<<<<<…>>>>>>>"]
