"""The schedule as the API gives it: the schedule file, with some more properties."""

import json
from collections.abc import Sequence
from typing import Any, Literal

from fastapi.responses import JSONResponse

from sectord.airspace.schedule_file import schedule_to_geojson
from sectord.store.plans import Coverage, WindowPlan, schedule_of
from sectord.web.fields import Answer, Time
from sectord.windows import format_time
from sectord.workload.summary import CHANCES, summarize_loads


class GeoJsonResponse(JSONResponse):
    media_type = "application/geo+json"

    def render(self, content: bytes) -> bytes:
        """The content is already rendered as JSON."""
        return content


class Properties(Answer):
    sector: str
    shape: str
    """An id for the space that the sector takes up. It is the same whatever the sector is called."""
    lower: float
    upper: float
    start: Time
    end: Time
    reason: str
    """Why the configuration differs from that of the window before."""
    misses: str
    """Each rank of the model that the configuration does not meet, one to a line."""
    optimal: bool
    gap: float | None = None
    """Of an opening scheme that is not proved: how much excess the best one may save, in all."""
    new: bool
    """Whether the shape is outside the given repertoire, and has not yet served."""
    basis: str
    """A digest of what the configuration was last checked against."""
    coverage: Coverage
    """How much of the window forecasts cover."""
    unknown: bool
    """Whether no forecast covers the window, so that its figures mean little."""
    change: str
    """Why the window got these sectors in place of those that were published for it before."""
    load: float
    load_limit: float | None = None
    """Where an order lowers it for this sector."""
    occupancy: int
    overload_chance: float | None
    crowding_chance: float | None
    """Of more aircraft at once than the sector may hold."""
    blocks: list[str] | None = None
    """Where the sector is made of the centre's blocks."""
    configuration: str | None = None
    """Its name in the centre's file."""
    entries: int | None = None
    """With a centre's file: those of the sector's tightest count that overlaps the window."""
    capacity: int | None = None
    """How many entries that count allows."""
    excess: float | None = None
    """The sector's entries above capacity in this window."""


class Feature(Answer):
    type: Literal["Feature"]
    properties: Properties
    geometry: dict[str, Any]
    """A Polygon; a MultiPolygon across the 180th meridian."""


class Schedule(Answer):
    """One feature for each volume and window."""

    type: Literal["FeatureCollection"]
    features: list[Feature]


class WhatIf(Schedule):
    figures: dict[Literal["before", "after"], dict[str, float]]
    """Of the published plan and of this one: `sector_hours`, `overloaded`, `excess` or `peak_load`,
    `handoffs` and `changes`."""


def render_schedule(plans: Sequence[WindowPlan], **more: object) -> bytes:
    document = schedule_to_geojson(schedule_of(plans), {p.window: summarize_loads(p.score) for p in plans})
    by_start = {format_time(plan.window.start): plan for plan in plans}
    for feature in document["features"]:
        plan = by_start[feature["properties"]["start"]]
        standing = {"coverage": plan.coverage, "unknown": plan.coverage == "none", "change": plan.change}
        gap = {} if plan.score.gap is None else {"gap": round(plan.score.gap, 2)}
        feature["properties"] = dict.fromkeys(CHANCES) | feature["properties"] | standing | gap
    return json.dumps(document | more, separators=(",", ":")).encode()
