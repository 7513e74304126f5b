"""How every kernel is compiled. Importing this module imports Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from permqp.methods.compiled.cache import cache_for

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered, which lets them use vector instructions; infinities keep their meaning.
_OPTIONS: dict[str, Any] = {"nogil": True, "fastmath": {"reassoc", "contract", "nsz"}, "error_model": "numpy"}
_njit: Any = numba.njit


def kernel(function: Function) -> Function:
    """An entry point. Its machine code, with that of its helpers, is cached on disk."""
    compiled = _njit(_nrt=False, **_OPTIONS)(function)
    compiled._cache = cache_for(function)
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Called only from kernels. Kernels allocate nothing, so they can do without reference counts."""
    options = _OPTIONS | {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Function, _njit(**options)(function))


def inlined(function: Function) -> Function:
    """A helper pasted into its caller. Each level of calls optimises all below it again, so this compiles sooner."""
    return cast(Function, _njit(inline="always", **_OPTIONS)(function))
