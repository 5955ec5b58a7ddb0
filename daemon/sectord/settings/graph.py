"""Which block graph the planner works on, and how strictly."""

from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from sectord.settings.section import Section


class GraphSettings(Section):
    """Which block graph the planner works on, and how strictly."""

    kind: Literal["cells", "routes"] = "cells"
    """`cells` draws freely. `routes` partitions the beacons and crossings of the flights' routes."""
    flat: bool = False
    """On a route network, cut no levels: every sector reaches from floor to ceiling."""
    blocks: Path | None = None
    """A file of the centre's elementary sectors. Each sector is then a union of them."""
    catalogue: Path | None = None
    """A file of the approved groupings of those blocks, or a centre's file. Only its sectors are opened."""
    repertoire: Path | None = None
    """A schedule, or the folder of a design. Its shapes are preferred, and others drawn only for a need."""
    sliver_metres: float = Field(500.0, ge=0, le=5000)
    """Gaps and overlaps between blocks are closed up to this width, and refused beyond it."""
    method: Literal["auto", "rkl", "rkl-cp"] = "auto"
    """`auto` is our own search. On routes or blocks, `rkl` is RKL alone, and `rkl-cp` adds the CP loop."""
    exact: bool = False
    """Solve each window's whole graph in CP, and report the bound and the gap."""
    exact_effort: float = Field(10.0, gt=0)
    """How long CP may work on a proof for one window, in its deterministic seconds."""
    strict: bool = False
    """Publish only what is balanced and free of violations, or else say what clashes."""

    @model_validator(mode="after")
    def _one_graph(self) -> Self:
        if self.blocks is not None and self.kind == "routes":
            raise ValueError("the graph is made of routes or of blocks, not of both")
        if self.catalogue is not None and self.blocks is None:
            raise ValueError("a catalogue groups blocks, so it needs a file of blocks")
        if self.flat and self.kind != "routes":
            raise ValueError("flat applies only to the graph of routes")
        if self.method != "auto" and self.blocks is None and self.kind != "routes":
            raise ValueError(f"the method {self.method} needs the graph of routes, or a file of blocks")
        if self.method != "auto" and self.catalogue is not None:
            raise ValueError(f"the method {self.method} groups blocks freely, so it takes no catalogue")
        return self
