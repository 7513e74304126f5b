"""Handing a named tuple to helpers by its address, built with Numba's interface for extensions.

Numba passes each array as seven or more arguments, so a call with the search's tuples would have hundreds. That is slow
to compile and to run. A reference is one argument, and its fields read as the tuple's do.
"""

from collections.abc import Callable
from typing import Any

import numba.extending
import numba.types
from llvmlite import ir
from numba.core.typing.templates import AttributeTemplate

extending: Any = numba.extending
types: Any = numba.types
_intrinsic: Callable[[Any], Callable[..., Any]] = extending.intrinsic
_INDEX = ir.IntType(32)


class _Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target})")


@extending.register_model(_Reference)
class _Model(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: _Reference) -> None:
        super().__init__(manager, numba_type, manager.lookup(numba_type.target).get_value_type().as_pointer())


@_intrinsic
def reference(_: Any, named_tuple: Any) -> Any:
    """It is valid until the function that makes it returns."""

    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        with builder.goto_entry_block():
            address = builder.alloca(values[0].type)
        builder.store(values[0], address)
        return address

    return _Reference(named_tuple)(named_tuple), generate


@extending.infer_getattr
class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, numba_type: _Reference, name: str) -> Any:  # type: ignore[override]
        return numba_type.target[numba_type.target.fields.index(name)]


def _read_field(_: Any, builder: Any, numba_type: _Reference, address: Any, name: str) -> Any:
    field = numba_type.target.fields.index(name)
    return builder.load(builder.gep(address, [_INDEX(0), _INDEX(field)], inbounds=True))


extending.lower_getattr_generic(_Reference)(_read_field)
