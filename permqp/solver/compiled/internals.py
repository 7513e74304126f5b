"""All that we use of Numba beyond its documented interface: three private options, a short cut, and its cache.

Each is looked for before it is used. Without it, kernels are compiled the public way, and a warning says what is lost.
Only the option that turns reference counts off is needed for them to be right.

Numba's own cache looks only at the file of a kernel's entry point, and pip leaves it behind on an upgrade. A mended
helper would then never run. So the files here are named for all the sources of their kernel, and the way back is no
cache at all. Nothing that goes wrong with the cache may fail a solve.
"""

import ast
import hashlib
import logging
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

import numba

from permqp.problem.errors import InputError

_NO_FOLDER = "No folder can hold the compiled search, so each process compiles it again. Set NUMBA_CACHE_DIR to one."

_PACKAGE = "permqp.solver"
_FOLDER = Path(__file__).parent.parent


def without_reference_counts() -> dict[str, bool]:
    """Options for code that allocates nothing. With counts, arrays that are read by reference would be freed twice."""
    if not _has_option("_nrt"):
        raise InputError(
            f"Numba {numba.__version__} lacks the option _nrt, without which the search would corrupt memory. Install "
            "an earlier Numba, or choose a method that needs no compiler: enumerate, ranking or shifted-ranking."
        )
    return {"_nrt": False}


def without_wrappers() -> dict[str, bool]:
    """Options for code that Python never calls."""
    names = ("no_cpython_wrapper", "no_cfunc_wrapper")
    if not all(map(_has_option, names)):
        _say_once(f"Numba {numba.__version__} lacks options that permqp uses, so compiling will take longer.")
    return dict.fromkeys(filter(_has_option, names), True)


def _has_option(name: str) -> bool:
    try:
        return hasattr(import_module("numba.core.cpu").CPUTargetOptions, name)
    except (ImportError, AttributeError):
        return False


@cache
def only_for_linking() -> dict[str, Any]:
    """Options for a helper, which is then optimised and turned into machine code only as a part of its kernel.

    Numba would do both for each helper, with all that it calls, and so again at each level of calls.
    """
    try:
        library_type = _unfinished_library_type()
        compiler_type = import_module("numba.core.compiler").Compiler
    except (ImportError, AttributeError):
        _say_once(f"Numba {numba.__version__} lacks a short cut that permqp uses, so compiling will take longer.")
        return {}

    class Compiler(compiler_type):  # type: ignore[misc, valid-type]
        def __init__(self, typing: Any, target: Any, _: Any, *others: Any) -> None:
            super().__init__(typing, target, library_type(target.codegen(), "helper"), *others)

    return {"pipeline_class": Compiler}


def _unfinished_library_type() -> Any:
    codegen = import_module("numba.core.codegen")
    for name in ("_optimize_functions", "_optimize_final_module", "_finalize_final_module", "_ensure_finalized"):
        getattr(codegen.JITCodeLibrary, name)
    getattr(codegen.JITCPUCodegen, "set_env")  # noqa: B009

    class NeverRun:
        """Stands in for the generator of machine code, which would write into the code that is not there."""

        def __init__(self, generator: Any) -> None:
            self._generator = generator

        def __getattr__(self, name: str) -> Any:
            return getattr(self._generator, name)

        def set_env(self, *_: Any) -> None:
            pass

    class UnfinishedLibrary(codegen.JITCodeLibrary):  # type: ignore[misc, name-defined]
        @property
        def codegen(self) -> NeverRun:
            return NeverRun(super().codegen)

        def _optimize_functions(self, module: Any) -> None:
            module.data_layout = self._final_module.data_layout

        def _optimize_final_module(self) -> None:
            pass

        def _finalize_final_module(self) -> None:
            self._finalized = True

        def get_pointer_to_function(self, name: str) -> int:
            self._ensure_finalized()
            return 0

    return UnfinishedLibrary


def keep_on_disk(dispatcher: Any) -> None:
    """Give a compiled function our cache."""
    try:
        for name in ("load_overload", "save_overload"):
            getattr(dispatcher._cache, name)  # what Numba will ask of ours
        dispatcher._cache = _cache_type()(dispatcher.py_func)
    except (RuntimeError, OSError):
        _say_once(_NO_FOLDER)
    except (ImportError, AttributeError, TypeError):
        _say_once(f"permqp cannot use the cache of Numba {numba.__version__}, so each process compiles the search.")


@cache
def _cache_type() -> Any:
    caching = import_module("numba.core.caching")

    class SourceCache(caching.FunctionCache):  # type: ignore[misc, name-defined]
        def __init__(self, function: Callable[..., Any]) -> None:
            super().__init__(function)
            if not isinstance(self._cache_file, caching.IndexDataCacheFile):
                raise TypeError("Numba would not use the files that we name.")
            _, _, python = self._impl.filename_base.rpartition(".")
            self._digest = digest_of_sources(function.__module__)
            self._family = f"{function.__name__}-{python}-"

        def load_overload(self, signature: Any, *arguments: Any) -> Any:
            stem = self._choose_files(signature)
            try:
                return super().load_overload(signature, *arguments)
            except Exception:  # a damaged file can raise nearly anything
                self._remove(lambda name: name.startswith(stem))
                return None

        def save_overload(self, signature: Any, *arguments: Any) -> None:
            self._choose_files(signature)
            self._remove(lambda name: self._digest not in name)
            try:
                super().save_overload(signature, *arguments)
            except Exception:  # a full disk, or a damaged index that could not be removed
                _say_once(_NO_FOLDER)

        def _choose_files(self, signature: Any) -> str:
            """Each set of types has its own. In one index, two processes could give two of them the same file."""
            types = hashlib.sha256(str(signature).encode()).hexdigest()[:8]
            stem = f"{self._family}{self._digest}-{types}"
            self._cache_file: Any = caching.IndexDataCacheFile(self.cache_path, stem, self._digest)
            return stem

        def _remove(self, is_unwanted: Callable[[str], bool]) -> None:
            with suppress(OSError):
                for path in Path(self.cache_path).glob(f"{self._family}*.nb[ic]"):
                    if is_unwanted(path.name):
                        path.unlink()

    return SourceCache


@cache
def _say_once(text: str) -> None:
    logging.getLogger("permqp").warning(text)


# The sources of a kernel: its own module, and all under solver/ that this imports, however indirectly.


def digest_of_sources(module: str) -> str:
    """It changes with any edit that could change the machine code. Raises `OSError` if the sources are missing."""
    sources = {module: _path(module).read_bytes()}
    unread = [module]
    while unread:
        importer = unread.pop()
        for name in _imported(sources[importer], importer):
            if name.startswith(f"{_PACKAGE}.") and name not in sources and _path(name).is_file():
                sources[name] = _path(name).read_bytes()
                unread.append(name)
    return hashlib.sha256(b"\0".join(sources[name] for name in sorted(sources))).hexdigest()[:20]


def _path(module: str) -> Path:
    return _FOLDER.joinpath(*module.removeprefix(f"{_PACKAGE}.").split(".")).with_suffix(".py")


def _imported(source: bytes, importer: str) -> Iterator[str]:
    """All the names that may be those of modules."""
    package, _, _ = importer.rpartition(".")
    for statement in ast.parse(source).body:
        if isinstance(statement, ast.Import):
            yield from (alias.name for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom):
            parent = resolve_name("." * statement.level + (statement.module or ""), package)
            yield parent
            yield from (f"{parent}.{alias.name}" for alias in statement.names)
