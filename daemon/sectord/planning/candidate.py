"""A configuration that a window might get."""

from dataclasses import dataclass, field
from typing import Any

from sectord.airspace.schedule import Sectors
from sectord.graph.itineraries import Itineraries
from sectord.graph.ranks import IMBALANCE_PRICE
from sectord.planning.graph_figures import Proof
from sectord.windows import Window


@dataclass(eq=False)
class Candidate:
    count: int
    draft: Any = None
    """Its form on the canvas. Given sectors have none until a search starts from them."""
    price: float = 0.0
    """By the model's ranks, but for the change from the window before."""
    workload: float = 0.0
    violations: int = 0
    sectors: Sectors | None = None
    """Its polygons. Once they are known, `price` is at least what they score."""
    given: bool = False
    """Whether its sectors came from outside, and so keep their names."""
    proof: Proof | None = None
    itineraries: dict[Window, Itineraries] = field(default_factory=dict)
    change_prices: dict["Candidate", float] = field(default_factory=dict)
    """The price of following each candidate of the window before."""

    @property
    def meets_ranks(self) -> bool:
        return self.price < IMBALANCE_PRICE

    def is_same(self, other: "Candidate") -> bool:
        """Whether one is known to be the other, left as it is for another window."""
        drawn_alike = not (self.given or other.given) and self.draft is other.draft is not None
        return self.count == other.count == 1 or drawn_alike or self.sectors is other.sectors is not None

    @property
    def polygons(self) -> Sectors:
        """Its sectors, where it is known to have been drawn."""
        assert self.sectors is not None
        return self.sectors
