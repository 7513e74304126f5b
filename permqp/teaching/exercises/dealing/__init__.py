"""Seeded problems that are friendly enough to work on paper.

Classes share them by address, so a seed must keep its problem for ever. Any other way of dealing is a new version.
"""

from dataclasses import dataclass
from functools import lru_cache

from permqp.teaching.exercises.dealing import version_1, version_2
from permqp.teaching.exercises.dealing.version_2 import KINDS, MOST_STEPS
from permqp.teaching.working import Working, explain

__all__ = ["KINDS", "LAST_SEED", "SIZES", "VERSIONS", "Deal", "dealt"]

VERSIONS = (1, 2)
SIZES = (3, 4)
# Far too many to try, so that a sheet does not give its seed away.
LAST_SEED = 10**43 - 1


@dataclass(frozen=True)
class Deal:
    """All that names an exercise. Version 1 has only the plain kind."""

    n: int = SIZES[0]
    seed: int = 1
    kind: str = "plain"
    version: int = VERSIONS[-1]

    @property
    def query(self) -> dict[str, str]:
        """What the lesson's address has after its question mark."""
        kind = {"kind": self.kind} if self.version > 1 else {}
        return {"v": str(self.version), "n": str(self.n), **kind, "seed": str(self.seed)}


@lru_cache(256)
def dealt(deal: Deal) -> Working:
    """The exercise, with its solution. Its steps reach Y."""
    if deal.version == 1:
        draw = version_1.draw(deal.n, deal.seed)
    else:
        draw = version_2.draw(deal.n, deal.seed, deal.kind)
    return explain(draw.problem, list(map(float, draw.start)), MOST_STEPS)
