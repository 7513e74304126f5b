"""Rearrangements of a node's free positions that change neither F nor the constraints, with or without the mirror.

They are guessed greedily. One that is missed makes the proof longer, and one that is wrong is refused by the checker.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass

from permqp.certificate.check import Node, Task, dot
from permqp.certificate.prover.prices import Pair

# For each free position, all that a position must have to be its image, apart from its links to the others.
_Traits = dict[int, Hashable]
# For each free position, its entry of H with each of the others.
_Links = dict[int, dict[int, int]]
# A position is compared with only this many earlier ones, since in a regular graph all look alike.
_MOST_TRIES = 4


@dataclass(frozen=True)
class Symmetry:
    """Where it takes each free position, and each kind that is left."""

    rule: str
    positions: dict[int, int]
    kinds: dict[int, int]

    @property
    def step(self) -> str:
        """As the proof states it."""
        return " ".join([self.rule, *map(str, self.positions.values())])

    def strikes_any(self, pairs: set[Pair]) -> bool:
        """Whether one of these open pairs has an image that is struck out."""
        return any((self.positions[i], self.kinds[kind]) not in pairs for i, kind in pairs)


def symmetries_of(task: Task, node: Node, allowed: frozenset[Pair], checkpoint: Callable[[], None]) -> list[Symmetry]:
    """Enough to join all positions that are alike, and one with the mirror if there is such."""
    links = {i: {j: task.H[i][j] for j in node.free if j != i} for i in node.free}
    traits = _traits(task, node, allowed, sign=1)
    same_kinds = {kind: kind for kind in node.left}
    found = [Symmetry("permute", images, same_kinds) for images in _generators(links, traits, checkpoint)]

    values = [task.values[kind][0] for kind in node.left]
    is_symmetric = len({low + high for low, high in zip(values, reversed(values), strict=True)}) == 1
    if is_symmetric and (images := _rearrangement(links, _traits(task, node, allowed, sign=-1), traits)):
        found.append(Symmetry("mirror", images, dict(zip(node.left, reversed(node.left), strict=True))))
    return found


def orbit_sizes(symmetries: list[Symmetry], free: list[int]) -> list[int]:
    """For each position, how many are alike to it without the mirror."""
    leader = {i: i for i in free}
    for symmetry in symmetries:
        if symmetry.rule == "permute":
            leader = _joined(leader, symmetry.positions)
    sizes = Counter(leader.values())
    return [sizes[leader[i]] for i in free]


def _traits(task: Task, node: Node, allowed: frozenset[Pair], sign: int) -> _Traits:
    middle = (task.values[node.left[0]][0] + task.values[node.left[-1]][0]) // 2
    point = node.x | dict.fromkeys(node.free, middle)
    slopes = {i: dot(task.H[i], point.values()) for i in node.free}
    total = sum(slopes.values())
    traits: _Traits = {}
    for i, slope in slopes.items():
        may_take = tuple((i, kind) in allowed for kind in node.left[::sign])
        links = sum(task.H[i][j] for j in node.free)
        traits[i] = (sign * (len(slopes) * slope - total), task.H[i][i], links, may_take)
    return traits


def _generators(links: _Links, traits: _Traits, checkpoint: Callable[[], None]) -> list[dict[int, int]]:
    """Each takes a position to an earlier one, to whose orbit it did not yet belong."""
    leader = {i: i for i in traits}
    earlier_with: dict[Hashable, list[int]] = {}
    found = []
    for i, trait in traits.items():
        earlier = earlier_with.setdefault(trait, [])
        for other in reversed(earlier[-_MOST_TRIES:]):
            if leader[other] == leader[i]:
                break
            checkpoint()
            if images := _rearrangement(links, traits | {i: "chosen"}, traits | {other: "chosen"}):
                found.append(images)
                leader = _joined(leader, images)
        earlier.append(i)
    return found


def _joined(leader: dict[int, int], images: dict[int, int]) -> dict[int, int]:
    """The leader of each position's orbit, once every position is joined to its image as well."""
    for i, image in images.items():
        if leader[i] != leader[image]:
            leader = {j: leader[i] if old == leader[image] else old for j, old in leader.items()}
    return leader


def _rearrangement(links: _Links, wanted: _Traits, traits: _Traits) -> dict[int, int] | None:
    """An image for each position, with the trait that it wants and the same links. Positions stay if they can."""
    if Counter(wanted.values()) != Counter(traits.values()):
        return None
    with_trait = _grouped(traits)
    choices = {i: with_trait[trait] for i, trait in wanted.items()}
    images = {}
    while choices:
        i = min(choices, key=lambda position: len(choices[position]))
        options = choices.pop(i)
        if not options:
            return None
        images[i] = i if i in options else min(options)
        with_link = _grouped(links[images[i]])
        for other in choices:
            choices[other] = choices[other] & with_link.get(links[i][other], set())
    return dict(sorted(images.items()))


def _grouped(labels: Mapping[int, Hashable]) -> dict[Hashable, set[int]]:
    """The positions that have each label."""
    groups: dict[Hashable, set[int]] = {}
    for i, label in labels.items():
        groups.setdefault(label, set()).add(i)
    return groups
