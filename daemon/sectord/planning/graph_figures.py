"""What the block graph has to say of a window, beside the figures of its polygons."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Proof:
    """What CP found on the whole graph, in the units of the weights."""

    objective: float
    """The price of its best partition."""
    bound: float
    """No partition has a lower price without being worse in a rank above it."""
    optimal: bool
    """Whether none is better, and the published sectors are that partition."""

    @property
    def gap(self) -> float:
        return (self.objective - self.bound) / self.objective if self.objective else 0.0


@dataclass(frozen=True)
class GraphFigures:
    proof: Proof | None = None
    near_vertices: int | None = None
    """Known only on a route network."""

    def as_json(self) -> dict[str, float | None]:
        figures: dict[str, float | None] = dict.fromkeys(("objective", "bound", "gap"))
        if self.proof is not None:
            figures = {name: round(getattr(self.proof, name), 4) for name in figures}
        return figures if self.near_vertices is None else figures | {"near_vertices": self.near_vertices}
