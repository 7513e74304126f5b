"""The sources of a kernel: its own module, and all under methods/ that this imports, however indirectly."""

import ast
import hashlib
from collections.abc import Iterator
from importlib.util import resolve_name
from pathlib import Path

_PACKAGE = "permqp.methods"
_FOLDER = Path(__file__).parent.parent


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
