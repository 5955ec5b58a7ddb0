"""An airspace whose centre has declared what each of its sectors can take."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from sectord.graph.blocked import BlockedAirspace


class Capacity(NamedTuple):
    entries: float
    """Per hour."""
    occupancy: int | None = None


@dataclass(frozen=True)
class DeclaredAirspace(BlockedAirspace):
    capacities: Mapping[str, Capacity] = field(default_factory=dict)
    """Of each sector of the catalogue, and in its order."""

    __hash__ = BlockedAirspace.__hash__

    @property
    def licence(self) -> list[object]:
        return [*super().licence, list(self.capacities.items())]
