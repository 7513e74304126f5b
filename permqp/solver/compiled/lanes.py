"""Eight floats that kernels add, multiply and compare at once, built with Numba's interface for extensions.

On rows of 20 to 60 numbers the compiler's own vectoriser spends most of its time getting started. LLVM splits
these lanes into whatever the processor has. Nothing here checks an index, so arrays come from `padding.roomy`.

Each *intrinsic* gets the types of its arguments. It returns its signature, and a function that writes its instructions.
Wherever lanes are expected, one number stands for that number in every lane.
"""

import operator
from collections.abc import Callable
from typing import Any

import numba.extending
import numba.types
from llvmlite import ir

from permqp.solver.compiled.padding import LANES

extending: Any = numba.extending
types: Any = numba.types
_intrinsic: Callable[[Any], Callable[..., Any]] = extending.intrinsic
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_INDEX = ir.IntType(32)


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_lanes: Any = _LanesType("Lanes")


@extending.register_model(_LanesType)
class _Model(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


@_intrinsic
def load(_: Any, matrix: Any, row: Any, column: Any) -> Any:
    """matrix[row, column : column + LANES]."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, matrix, values, _VECTOR), align=8)

    return _lanes(matrix, types.int64, types.int64), generate


@_intrinsic
def entry(_: Any, matrix: Any, row: Any, column: Any) -> Any:
    """matrix[row, column], without the test for indices that count from the end."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, matrix, values, ir.DoubleType()))

    return types.float64(matrix, types.int64, types.int64), generate


@_intrinsic
def store(_: Any, matrix: Any, row: Any, column: Any, value: Any) -> Any:
    """matrix[row, column : column + LANES] = value."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> None:
        *place, stored = values
        builder.store(_as_lanes(builder, stored), _address(context, builder, matrix, place, _VECTOR), align=8)

    return types.void(matrix, types.int64, types.int64, _lanes_or_float(value)), generate


@_intrinsic
def splat(_: Any, value: Any) -> Any:
    """One number in every lane."""

    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return _as_lanes(builder, values[0])

    return _lanes(types.float64), generate


@_intrinsic
def counting(_: Any, first: Any) -> Any:
    """first, first + 1, and so on."""

    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        steps = ir.Constant(_VECTOR, [float(lane) for lane in range(LANES)])
        return builder.fadd(_as_lanes(builder, values[0]), steps)

    return _lanes(types.float64), generate


@_intrinsic
def if_below(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """In each lane, ``then`` if left < right, and else (or for NaN) ``otherwise``."""

    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        left, right, then, otherwise = (_as_lanes(builder, value) for value in values)
        return builder.select(builder.fcmp_ordered("<", left, right), then, otherwise)

    return _lanes(*map(_lanes_or_float, (left, right, then, otherwise))), generate


@_intrinsic
def lesser(_: Any, left: Any, right: Any) -> Any:
    """In each lane, the lesser of the two; ``right`` if either is NaN."""

    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        left, right = (_as_lanes(builder, value) for value in values)
        return _lesser(builder, left, right)

    return _lanes(_lanes_or_float(left), _lanes_or_float(right)), generate


@_intrinsic
def total(_: Any, lanes: Any) -> Any:
    """The sum of the lanes."""

    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return _folded(builder, values[0], ir.IRBuilder.fadd)

    return types.float64(lanes), generate


@_intrinsic
def least(_: Any, lanes: Any) -> Any:
    """The least of the lanes, none of which may be NaN."""

    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return _folded(builder, values[0], _lesser)

    return types.float64(lanes), generate


def _define(operation: Any, instruction: str) -> None:
    """Arithmetic between lanes, or between lanes and one number."""
    operands = [(_lanes, _lanes), (_lanes, types.float64), (types.float64, _lanes)]

    def result_type(left: Any, right: Any) -> Any:
        return _lanes if (left, right) in operands else None

    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        left, right = (_as_lanes(builder, value) for value in values)
        return getattr(builder, instruction)(left, right, flags=["contract"])

    extending.type_callable(operation)(lambda context: result_type)
    for pair in operands:
        extending.lower_builtin(operation, *pair)(generate)


_define(operator.add, "fadd")
_define(operator.iadd, "fadd")
_define(operator.sub, "fsub")
_define(operator.isub, "fsub")
_define(operator.mul, "fmul")
_define(operator.imul, "fmul")


def _lanes_or_float(numba_type: Any) -> Any:
    return _lanes if numba_type == _lanes else types.float64


def _address(context: Any, builder: Any, matrix_type: Any, place: Any, pointee: Any) -> Any:
    matrix, row, column = place
    array = context.make_array(matrix_type)(context, builder, matrix)
    width = builder.extract_value(array.shape, 1)
    item = builder.gep(array.data, [builder.add(builder.mul(row, width), column)])
    return builder.bitcast(item, pointee.as_pointer())


def _as_lanes(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    in_first_lane = builder.insert_element(ir.Constant(_VECTOR, None), value, _INDEX(0))
    return _shuffled(builder, in_first_lane, [0] * LANES)


def _shuffled(builder: Any, value: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(value, value, ir.Constant(ir.VectorType(_INDEX, LANES), order))


def _lesser(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", left, right), left, right)


def _folded(builder: Any, value: Any, combine: Any) -> Any:
    """Combine each lane with the one four away, then two away, then one away."""
    distance = LANES // 2
    while distance:
        partners = _shuffled(builder, value, [lane ^ distance for lane in range(LANES)])
        value = combine(builder, value, partners)
        distance //= 2
    return builder.extract_element(value, _INDEX(0))
