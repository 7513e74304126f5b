"""Each operation on lanes, against NumPy."""

import numba
import numpy as np
import pytest

from permqp.solver.compiled.lanes import counting, entry, if_below, least, lesser, load, splat, store, total
from permqp.solver.compiled.padding import LANES, SPARE_ROWS, padded, roomy

LEFT = np.array([3, -1, 4, 0, np.inf, -np.inf, np.nan, 6])
RIGHT = np.array([2, 7, 4, -8, 2, 8, 1, np.nan])


@numba.njit
def copy_lanes(source, row, column, target, to_row, to_column):
    store(target, to_row, to_column, load(source, row, column))
    return entry(source, row, column)


@numba.njit
def operations(given, number, results):
    left = load(given, 0, 0)
    right = load(given, 1, 0)
    store(results, 0, 0, left + right)
    store(results, 1, 0, left - right)
    store(results, 2, 0, left * right)
    store(results, 3, 0, number - left)
    store(results, 4, 0, left - number)
    store(results, 5, 0, number * left + number)
    running = left
    running += right
    running *= number
    running -= left
    store(results, 6, 0, running)
    store(results, 7, 0, lesser(left, right))
    store(results, 8, 0, lesser(number, left))
    store(results, 9, 0, if_below(left, right, left, number))
    store(results, 10, 0, if_below(counting(2), 5, 1, right))  # whole numbers count as floats
    store(results, 11, 0, splat(number))
    store(results, 12, 0, number)


@numba.njit
def folds(given, row):
    return total(load(given, row, 0)), least(load(given, row, 0))


@pytest.mark.parametrize("column", range(LANES + 2))
def test_eight_neighbours_are_copied_from_any_place_and_nothing_else_changes(column):
    source = np.arange(3 * 19.0).reshape(3, 19)
    target = np.full((4, 23), -1.0)
    expected = target.copy()
    expected[1, column + 3 : column + 3 + LANES] = source[2, column : column + LANES]
    assert copy_lanes(source, 2, column, target, 1, column + 3) == source[2, column]
    assert np.array_equal(target, expected)


def test_arithmetic_and_choices_go_lane_by_lane_with_infinities_and_nan():
    results = np.zeros((13, LANES))
    operations(np.array([LEFT, RIGHT]), 2.5, results)
    with np.errstate(invalid="ignore"):
        expected = [
            LEFT + RIGHT,
            LEFT - RIGHT,
            LEFT * RIGHT,
            2.5 - LEFT,
            LEFT - 2.5,
            2.5 * LEFT + 2.5,
            (LEFT + RIGHT) * 2.5 - LEFT,
            [2, -1, 4, -8, 2, -np.inf, 1, np.nan],
            [2.5, -1, 2.5, 0, 2.5, -np.inf, np.nan, 2.5],
            [2.5, -1, 2.5, 2.5, 2.5, -np.inf, 2.5, 2.5],
            [1, 1, 1, *RIGHT[3:]],
            np.full(LANES, 2.5),
            np.full(LANES, 2.5),
        ]
    np.testing.assert_array_equal(results, expected)


@pytest.mark.parametrize("turn", range(LANES))
def test_every_lane_counts_once_in_the_total_and_can_be_the_least(turn):
    powers = np.roll(2.0 ** np.arange(LANES), turn)
    one_finite = np.where(powers == 1, -3.0, np.inf)
    given = np.array([powers, one_finite])
    assert folds(given, 0) == (2**LANES - 1, 1)
    assert folds(given, 1) == (np.inf, -3)


@pytest.mark.parametrize("columns", range(3 * LANES + 2))
def test_a_roomy_array_holds_whole_lanes_from_any_column_and_one_beyond(columns):
    array = roomy(5, columns)
    assert padded(columns) == LANES * np.ceil(columns / LANES)
    assert array.shape[0] == 5 + SPARE_ROWS
    assert array.shape[1] >= padded(columns) + LANES
    assert array.flags.c_contiguous
    assert not array.any()
    assert all(row.ctypes.data % 64 == 0 for row in array)
