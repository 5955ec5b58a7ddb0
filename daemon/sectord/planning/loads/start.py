"""All that is known of each window beforehand, and the search that it makes for."""

from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Configuration, Sectors
from sectord.airspace.shapes import shape_id
from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats, Record
from sectord.errors import InputError
from sectord.forecast.outlook import Outlook
from sectord.graph.blocked import BlockedAirspace
from sectord.objective.sample import sample_probes, sample_window
from sectord.objective.terms import TERMS, terms_of, with_margins
from sectord.planning.loads.basis import sealed
from sectord.planning.loads.pricing import Pricing
from sectord.planning.loads.verdicts import Verdicts
from sectord.planning.shapes import Day, Division, Shape
from sectord.planning.spaces.base import SearchSpace
from sectord.planning.spaces.blocks import BlockSpace
from sectord.planning.spaces.cells import CellSpace
from sectord.settings import Settings
from sectord.settings.model import LimitSettings
from sectord.traffic.flights import Traffic
from sectord.windows import HOUR

_REDRAW_EFFORT, _SECOND_LOOK_EFFORT = 0.5, 0.1
"""For the nearest published window, if it misses a rank or is a draft, and if not. It has a good start."""
_HALF_EFFORT_HOURS = 4.0
_STRICT_SECTOR_HOURS = 5
"""A strict search would rather open so many sectors than let one violation stand."""
_LASTING_MOVED_SHARE = 0.15
"""Where each opening has its price, moved traffic only tells a small change from a large one."""
_FLUID_VIOLATION = 12.0
"""Where redrawing is free, a violation is worth more of it."""
_MOST_KNOWN_SHAPES = 500
"""Older ones are forgotten, since reading each from its polygons takes some milliseconds."""


@dataclass(frozen=True)
class WindowInput:
    outlook: Outlook
    order: Order
    basis: str = ""
    published: Configuration | None = None
    earlier: Configuration | None = None
    """What an earlier plan has as the window begins, perhaps for a window of another length."""
    is_draft: bool = False
    """Whether its published sectors count for little: they are not yet known shapes, and free to revise."""

    @property
    def unchanged(self) -> bool:
        published = self.published
        return published is not None and published.basis == sealed(self.basis, published.sectors) != ""

    def limits(self, settings: Settings) -> LimitSettings:
        """Those for a new configuration of this window."""
        fewest, most = self.order.counts_within(settings.limits.min_sectors, settings.limits.max_sectors)
        own = {"load": self.outlook.load_limit, "imbalance": settings.balance_tolerance}
        return settings.limits.model_copy(update=own | {"min_sectors": fewest, "max_sectors": most})


@dataclass(frozen=True, eq=False)
class Start:
    verdicts: Verdicts
    day: Day
    efforts: Floats
    known: Sequence[Division]


def settings_in_force(settings: Settings, cold: bool = False) -> Settings:
    """The limits and weights that follow from the kind of plan."""
    graph, limits, weights = settings.graph, settings.limits, settings.weights
    fluid = settings.planner.fluid or cold or graph.exact  # a proof is about one window
    if fluid:
        weights = weights.model_copy(update=dict.fromkeys(("new_shape", "known_shape", "opening"), 0.0))
    else:
        moved = {
            name: getattr(weights, name) * _LASTING_MOVED_SHARE for name in ("moved_hour", "flown_reentry")
        }
        weights = weights.model_copy(update=moved)
    if fluid and not graph.exact and "violation" not in weights.model_fields_set:
        weights = weights.model_copy(update={"violation": _FLUID_VIOLATION})
    if graph.blocks is not None:  # these walls and floors are the centre's own
        weights = weights.model_copy(update={"volume": 0.0, "corner": 0.0})
    if graph.strict:
        limits = limits.model_copy(update={"quiet_load": 0.0, "published_imbalance": limits.imbalance})
        heavy = _STRICT_SECTOR_HOURS * max(weights.sector_hour, weights.violation, weights.handoff, 1.0)
        weights = weights.model_copy(update={"violation": heavy})
    planner = settings.planner.model_copy(update={"fluid": fluid})
    return settings.model_copy(update={"limits": limits, "weights": weights, "planner": planner})


def search_space(
    traffic: Traffic, airspace: Airspace, outlooks: Sequence[Outlook], settings: Settings, executor: Executor
) -> SearchSpace:
    space: SearchSpace
    if settings.graph.blocks is not None:
        if not isinstance(airspace, BlockedAirspace):
            raise InputError("graph.blocks is set, so the airspace must be read with these settings too")
        space = BlockSpace(airspace, outlooks, settings)
    elif settings.graph.kind == "cells":
        space = CellSpace(airspace, outlooks, settings)
    elif len(traffic) and not traffic.has_beacons:
        raise InputError("the graph of routes needs beacons, but no point of the traffic has a waypoint")
    else:
        from sectord.planning.spaces.routes import RouteSpace  # networkx is slow to load

        space = RouteSpace(airspace, outlooks, settings, traffic)
    samples = executor.map(
        lambda n: sample_window(outlooks[n], airspace, settings, space.junctions(n)), range(len(outlooks))
    )
    space.samples = [*samples, sample_probes(outlooks, airspace)]
    return space


class Known(NamedTuple):
    """The sectors that a centre knows, the latest last."""

    repertoire: Sequence[Sectors] = ()
    had: Sequence[Sectors] = ()
    makeshift: Collection[str] = ()
    """The ids of those shapes that have served only under lowered capacity."""
    first_day: bool = False
    is_lowered: bool = False


def start_of(space: SearchSpace, inputs: Sequence[WindowInput], given: Known, executor: Executor) -> Start:
    """From the sectors in force and the published plan."""

    def read(sectors: Sectors | None) -> Division:
        return space.keep(space.read(sectors.values())) if sectors else ()

    fixed = [read(each.order.locked) for each in inputs]
    published = tuple(
        () if locked else read(each.published.sectors if each.published else None)
        for each, locked in zip(inputs, fixed, strict=True)
    )
    published = tuple(each if space.allows(each) else () for each in published)
    is_open = any(each.order.locked is None for each in inputs)
    trained = [*map(read, _latest(given.repertoire) if is_open else ()), space.keep(space.approved() or ())]
    known = [
        each for each in dict.fromkeys([*map(read, _latest(given.had) if is_open else ()), *trained]) if each
    ]
    terms = np.array([_terms_of(space, each) for each in inputs], TERMS)
    # An order that takes sectors away revises a window in any case, so no old wall may hold the search back.
    is_loose = [each.is_draft for each in inputs] | (terms["most"] < [*map(len, published)])
    terms["revised"][is_loose] = 0
    firm = [division for division, each in zip(published, inputs, strict=True) if not each.is_draft]
    repertoire = _shapes(*trained)
    pricing = Pricing(
        space,
        with_margins(terms),
        published,
        _shapes(*known, *firm),
        repertoire,
        given.first_day,
        frozenset(shape for shape in repertoire if shape_id(shape.volumes) in given.makeshift),
        given.is_lowered,
    )
    verdicts = Verdicts(pricing, terms)
    verdicts.verify(published, executor)
    undivided = space.keep([space.undivided()])
    day = tuple(
        locked or (old if old and not pricing.cost(window, old).is_faulty else undivided)
        for window, (locked, old) in enumerate(zip(fixed, published, strict=True))
    )
    efforts = np.array([_effort(pricing, window, each, day[window]) for window, each in enumerate(inputs)])
    ahead = np.maximum(terms["start"] - terms["start"][(efforts > 0).argmax()], 0) / HOUR
    efforts = np.where(efforts < 1, efforts / (1 + ahead / _HALF_EFFORT_HOURS), efforts)
    return Start(verdicts, day, efforts, [each for each in known if space.allows(each)])


def _latest(groups: Sequence[Sectors]) -> Iterator[Sectors]:
    """Each once, the latest first, and with no more shapes than can be read."""
    seen, shapes = set[frozenset[str]](), set[str]()
    for sectors in reversed(groups):
        own = frozenset(map(shape_id, sectors.values()))
        if own not in seen and len(shapes | own) <= _MOST_KNOWN_SHAPES:
            seen.add(own)
            shapes |= own
            yield sectors


def _shapes(*divisions: Division) -> frozenset[Shape]:
    return frozenset(shape for division in divisions for shape in division)


def _terms_of(space: SearchSpace, each: WindowInput) -> Record:
    limits = each.limits(space.settings)
    return terms_of(space.settings, each.outlook, limits.min_sectors, limits.max_sectors)


def _effort(pricing: Pricing, window: int, each: WindowInput, division: Division) -> float:
    if each.order.locked is not None:
        return 0.0
    if division != pricing.published[window]:
        return 1.0
    if each.unchanged or (each.order.is_doubted and not pricing.cost(window, division).overload):
        return 0.0
    # One whose search a deadline cut short has no basis.
    finished = each.published is not None and each.published.basis != ""
    holds = finished and not each.is_draft and pricing.cost(window, division).meets_ranks
    return _SECOND_LOOK_EFFORT if holds else _REDRAW_EFFORT
