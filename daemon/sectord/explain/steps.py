"""What a change does, in one line. Each step that it names is true, and it says when there are more."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Volume
from sectord.explain.changes import find_changes

_MOST_NAMED = 4
_MOST_LETTERS = 80

Pair = tuple[str, str]
"""A sector that gives airspace, and the one that takes it."""
BlocksOf = Callable[[tuple[Volume, ...]], Sequence[str]]


class _Phrase(NamedTuple):
    words: str
    pairs: list[Pair]


def change_in_words(old: Sectors, new: Sectors, blocks_of: BlocksOf) -> str:
    """It is empty if no airspace changes hands."""
    pairs = list(dict.fromkeys((change.giver, change.taker) for change in find_changes(old, new)))
    change = _Change(old, new, pairs, blocks_of)
    steps = [*change.openings(), *change.closings(), *change.moves()]
    while len(steps) > 1 and sum(len(step.words) for step in steps) > _MOST_LETTERS:
        steps.pop()
    told = {pair for step in steps for pair in step.pairs}
    untold = {name for pair in pairs if pair not in told for name in pair}
    others = listed([name for name in {**new, **old} if name in untold])
    if not steps:
        return others and f"redraw {others}"
    return "; ".join(step.words for step in steps) + (others and f", with more changes to {others}")


def listed(items: Sequence[str]) -> str:
    if len(items) > _MOST_NAMED:
        items = [*items[: _MOST_NAMED - 1], f"{len(items) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'s' * (amount != 1)}"


@dataclass(frozen=True)
class _Change:
    old: Sectors
    new: Sectors
    pairs: list[Pair]
    blocks_of: BlocksOf

    def givers(self, name: str) -> list[str]:
        return [giver for giver, taker in self.pairs if taker == name]

    def takers(self, name: str) -> list[str]:
        return [taker for giver, taker in self.pairs if giver == name]

    def is_divided(self, name: str) -> bool:
        """Whether a sector closes, and new ones are made of nothing but it."""
        return name not in self.new and all(
            taker not in self.old and self.givers(taker) == [name] for taker in self.takers(name)
        )

    def is_joined(self, name: str) -> bool:
        """Whether a sector opens, and is made of nothing but whole ones that close."""
        return name not in self.old and all(
            giver not in self.new and self.takers(giver) == [name] for giver in self.givers(name)
        )

    def openings(self) -> Iterator[_Phrase]:
        for name in self.new:
            givers = self.givers(name)
            if name in self.old or not givers or self.is_divided(givers[0]):
                continue
            blocks = listed(self.blocks_of(self.new[name]))
            if self.is_joined(name):
                words = f"merge {listed(givers)} into {name}"
            elif len(givers) > 1:
                words = f"open {name} from parts of {listed(givers)}"
            elif blocks:
                words = f"split {givers[0]} to open {name} with {blocks}"
            else:
                words = f"split {givers[0]} {self._cut(givers[0], name)} to open {name}"
            yield _Phrase(words, [(giver, name) for giver in givers])

    def closings(self) -> Iterator[_Phrase]:
        for name in self.old:
            takers = self.takers(name)
            if name in self.new or not takers:
                continue
            if self.is_divided(name):
                words = f"split {name} into {listed(takers)}"
            elif len(takers) > 1:
                words = f"share {name} between {listed(takers)}"
            elif self.is_joined(takers[0]):
                continue
            else:
                words = f"merge {name} into {takers[0]}"
            yield _Phrase(words, [(name, taker) for taker in takers])

    def moves(self) -> Iterator[_Phrase]:
        """Between sectors that stay open. Only blocks can be named in a few words."""
        for giver, taker in self.pairs:
            if giver in self.new and taker in self.old:
                taken = self.blocks_of(self.new[taker])
                if blocks := [block for block in self.blocks_of(self.old[giver]) if block in taken]:
                    yield _Phrase(f"move {listed(blocks)} from {giver} to {taker}", [(giver, taker)])

    def _cut(self, parent: str, child: str) -> str:
        (lower, upper), whole = _extent(self.new[child]), _extent(self.old[parent])
        if (lower, upper) == whole:
            return "by a wall"
        is_layer = all(
            volume.polygon.difference(self.new[child][0].polygon).area < 1e-6
            for volume in self.old[parent]
            if volume.lower < upper and lower < volume.upper
        )
        cuts = [f"FL{level:g}" for level in (lower, upper) if level not in whole]
        return f"{'' if is_layer else 'by a wall and '}at {listed(cuts)}"


def _extent(volumes: Iterable[Volume]) -> tuple[float, float]:
    levels = [level for volume in volumes for level in (volume.lower, volume.upper)]
    return min(levels), max(levels)
