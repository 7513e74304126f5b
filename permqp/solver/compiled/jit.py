"""How every kernel is compiled. Importing this module imports Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numba.extending

from permqp.problem.errors import InputError
from permqp.solver.compiled import internals

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered, which lets them use vector instructions; infinities keep their meaning.
_ARITHMETIC: dict[str, Any] = {"fastmath": {"reassoc", "contract", "nsz"}, "error_model": "numpy"}
_numba: Any = numba


def kernel(function: Function) -> Function:
    """An entry point. For each set of types, its machine code, with that of its helpers, is cached on disk."""
    compiled = _numba.njit(nogil=True, **_ARITHMETIC, **internals.without_reference_counts())(function)
    if not _numba.extending.is_jitted(compiled):  # kernels use vector instructions, and so cannot run as plain Python
        raise InputError(
            "The search needs Numba's compiler, which NUMBA_DISABLE_JIT has turned off. Unset that variable, "
            "or choose a method that needs no compiler: enumerate, ranking or shifted-ranking."
        )
    internals.keep_on_disk(compiled)
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Called only from kernels. Kernels allocate nothing, so they can do without reference counts."""
    return cast(Function, _numba.extending.register_jitable(**_helper_options())(function))


def either(for_numbers: Function, for_vectors: Function) -> Function:
    """A helper that is one of these two, by its first argument's ``m``. The other is never compiled."""

    def chosen(*arguments: Any) -> Any:
        raise TypeError("Only kernels can call this.")

    def choose(*types: Any) -> Function:
        named_tuple = types[0].target
        m = named_tuple[named_tuple.fields.index("m")]
        return for_numbers if isinstance(m, _numba.types.NoneType) else for_vectors

    _numba.extending.overload(chosen, jit_options=_helper_options(), strict=False)(choose)
    return cast(Function, chosen)


def _helper_options() -> dict[str, Any]:
    private = internals.without_reference_counts() | internals.without_wrappers() | internals.only_for_linking()
    return _ARITHMETIC | private
