"""Share links: a problem and its settings, as the value of the address's ``p`` parameter.

That is the version of the saved problem, a point, and URL-safe Base64 of zlib-compressed JSON.
zlib's checksum shows up damage.
"""

import base64
import json
import zlib
from dataclasses import asdict, dataclass, replace
from typing import Any

from permqp.dashboard.widgets.fields import SECONDS_RANGE
from permqp.formats.containers.json_text import parse_json
from permqp.formats.problems.json_object import problem_object, read_object, version_of
from permqp.formats.questions import Account
from permqp.problem import Problem
from permqp.problem.errors import InputError
from permqp.solver.frank_wolfe import VARIANTS
from permqp.solver.solve import MAX_STEPS, METHODS

_VERSIONS = ("1", "2")
MAX_LINK_CHARACTERS = 8000
_MAX_UNPACKED_BYTES = 1_000_000
_LEAST_BYTES_PER_NUMBER = 4  # as in "0.0,"
_CHOICES = {"method": METHODS, "variant": VARIANTS}
RANGES: dict[str, tuple[Any, Any]] = {
    "steps": (1, MAX_STEPS),
    "time_limit": SECONDS_RANGE,
    "gap": (0.0, 1e300),
    "seed": (0, 10**9),
    "workers": (1, 64),
}


@dataclass(frozen=True)
class Settings:
    """How the dashboard solves a problem. ``start`` is the text of its box."""

    method: str = "auto"
    variant: str = "paper"
    steps: int = 12
    time_limit: float = 30.0
    gap: float = 0.0
    seed: int = 0
    workers: int = 1
    start: str = ""


def encode_link(problem: Problem, settings: Settings) -> str | None:
    """None if the problem is too large for a link."""
    if problem.N.size * _LEAST_BYTES_PER_NUMBER > _MAX_UNPACKED_BYTES:
        return None
    text = json.dumps({"problem": problem_object(problem), "settings": asdict(settings)}, separators=(",", ":"))
    token = f"{version_of(problem)}.{_packed(text)}"
    if len(token) > MAX_LINK_CHARACTERS or len(text) > _MAX_UNPACKED_BYTES:
        return None
    return token


def decode_link(token: str) -> tuple[Problem, Settings]:
    """Open a link of any released version. An `InputError` says if it is too long, too new or damaged."""
    if len(token) > MAX_LINK_CHARACTERS:
        raise InputError(f"The link is longer than the limit of {MAX_LINK_CHARACTERS:,} characters.")
    version, _, packed = token.partition(".")
    if version not in _VERSIONS and version.isdigit() and packed:
        raise InputError("The link was made by a newer permqp. Upgrade to open it.")
    try:
        text = _unpacked(packed)
        if version not in _VERSIONS:
            raise ValueError("no version")
        return _contents(parse_json(text))
    except InputError:  # a ValueError too, but one that says more
        raise
    except (ValueError, zlib.error, KeyError, TypeError):
        raise InputError("The link is damaged: part of it is missing or changed. Ask for it again.") from None


def _packed(text: str) -> str:
    compressed = zlib.compress(text.encode(), zlib.Z_BEST_COMPRESSION)
    return base64.urlsafe_b64encode(compressed).decode().rstrip("=")


def _unpacked(packed: str) -> str:
    compressed = base64.urlsafe_b64decode(packed + "==")  # spare padding does no harm
    inflater = zlib.decompressobj()
    data = inflater.decompress(compressed, max_length=_MAX_UNPACKED_BYTES + 1)
    if len(data) > _MAX_UNPACKED_BYTES:
        raise InputError(f"The link unpacks to more than the limit of {_MAX_UNPACKED_BYTES:,} bytes.")
    if not inflater.eof:
        raise ValueError("cut short")
    return data.decode()


def _contents(fields: Any) -> tuple[Problem, Settings]:
    problem = read_object(fields["problem"], Account())
    settings = dict(fields["settings"])
    if "maximise" in settings:  # version 1 had it among the settings
        problem = replace(problem, maximize=settings.pop("maximise"))
    return problem, _settings(settings)


def _settings(fields: dict[str, Any]) -> Settings:
    given = asdict(Settings(**fields))
    checked = {}
    for name, default in asdict(Settings()).items():
        wanted_type = type(default)
        if not _is_valid(name, given[name], wanted_type):
            raise InputError(f"The link is damaged: its setting {name} is not valid.")
        checked[name] = wanted_type(given[name])
    return Settings(**checked)


def _is_valid(name: str, value: object, wanted_type: type) -> bool:
    if name in RANGES:
        low, high = RANGES[name]
        if isinstance(value, bool) or not (isinstance(value, int | float) and low <= value <= high):
            return False
        return wanted_type is float or value == int(value)
    if type(value) is not wanted_type:
        return False
    return name not in _CHOICES or value in _CHOICES[name]
