"""Two loops written with vector instructions.

On arrays of 20 to 60 numbers the compiler's own vectoriser spends most of its time getting started.
LLVM splits these wide vectors into whatever the processor has.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from permqp.methods.branch.workspace import LANES

_FLOATS = ir.VectorType(ir.DoubleType(), LANES)
_COUNTS = ir.VectorType(ir.IntType(64), LANES)
_untyped_intrinsic: Callable[[Any], Any] = intrinsic
_for_range: Any = cgutils.for_range


@_untyped_intrinsic
def combine_rows(_: Any, matrix: Any, rows: Any, weights: Any, k: Any, first: Any, out: Any) -> Any:
    """out[first : first + LANES] = Σ weights[a] · matrix[rows[a], first : first + LANES], over a < k."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        matrix, rows, weights, k, first, out = _unpacked(context, builder, signature, arguments)
        width = builder.extract_value(matrix.shape, 1)
        total = _zeros(builder, _FLOATS)
        with _for_range(builder, k) as loop:
            row = builder.zext(_item(builder, rows, loop.index), k.type)
            entries = builder.load(
                _lanes(builder, matrix, builder.add(builder.mul(row, width), first), _FLOATS), align=8
            )
            term = builder.fmul(_spread(builder, _item(builder, weights, loop.index)), entries, flags=["contract"])
            builder.store(builder.fadd(builder.load(total), term, flags=["contract", "reassoc"]), total)
        builder.store(builder.load(total), _lanes(builder, out, first, _FLOATS), align=8)

    return types.void(matrix, rows, weights, types.int64, types.int64, out), generate


@_untyped_intrinsic
def count_below(_: Any, keys: Any, k: Any, first: Any, out: Any) -> Any:
    """out[i] = how many of keys[:k] are below keys[i], for i from ``first`` to ``first`` + LANES."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        keys, k, first, out = _unpacked(context, builder, signature, arguments)
        own = builder.load(_lanes(builder, keys, first, _FLOATS), align=8)
        total = _zeros(builder, _COUNTS)
        with _for_range(builder, k) as loop:
            below = builder.fcmp_ordered("<", _spread(builder, _item(builder, keys, loop.index)), own)
            builder.store(builder.add(builder.load(total), builder.zext(below, _COUNTS)), total)
        builder.store(builder.load(total), _lanes(builder, out, first, _COUNTS), align=8)

    return types.void(keys, types.int64, types.int64, out), generate


def _unpacked(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    return [
        context.make_array(kind)(context, builder, value) if isinstance(kind, types.Array) else value
        for kind, value in zip(signature.args, arguments, strict=True)
    ]


def _zeros(builder: Any, kind: Any) -> Any:
    return cgutils.alloca_once_value(builder, ir.Constant(kind, None))  # type: ignore[no-untyped-call]


def _item(builder: Any, array: Any, index: Any) -> Any:
    return builder.load(builder.gep(array.data, [index]))


def _lanes(builder: Any, array: Any, first: Any, kind: Any) -> Any:
    return builder.bitcast(builder.gep(array.data, [first]), kind.as_pointer())


def _spread(builder: Any, value: Any) -> Any:
    single = builder.insert_element(ir.Constant(_FLOATS, None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(single, single, ir.Constant(ir.VectorType(ir.IntType(32), LANES), None))
