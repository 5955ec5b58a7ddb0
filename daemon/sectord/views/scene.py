"""A schedule as the JSON that the drawing code takes."""

from collections.abc import Sequence
from dataclasses import dataclass

from sectord.airspace.orders import EVERYWHERE, Lowering, lowerings_within
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.shapes import shape_id
from sectord.airspace.volumes import Airspace
from sectord.explain.briefing import brief
from sectord.explain.changes import find_changes
from sectord.explain.hotspots import gap_words, limits_passed, shortage_words
from sectord.explain.misses import is_about_a_limit
from sectord.flow.flows import Flows
from sectord.graph.blocked import BlockedAirspace, labelled
from sectord.settings import Settings
from sectord.settings.model import WorkloadSettings
from sectord.views.briefings import describe_briefing
from sectord.views.episodes import describe_episode, describe_flights
from sectord.views.profiles import Profiles
from sectord.views.projection import Json, Projection
from sectord.views.tracks import describe_traffic
from sectord.windows import Window
from sectord.workload.figures import Count, SectorScore, Violation, WindowScore


@dataclass(frozen=True)
class Scene:
    """The timeline of a schedule, and the map, loads and violations of each of its windows."""

    airspace: Json
    limits: Json
    windows: list[Json]
    episodes: list[Json]


def build_scene(flows: Flows, schedule: Schedule, lowerings: Sequence[Lowering] = ()) -> Scene:
    """`schedule` is that of the flows, with all that is to be said of it."""
    airspace, settings, demand = flows.airspace, flows.settings, flows.demand
    projection, profiles = Projection(airspace), Profiles(demand, airspace)
    schedule = labelled(schedule, airspace)
    scores = {figures.window: figures for figures in flows.scores}
    windows: list[Json] = []
    for place, now in enumerate(schedule):
        own, earlier = scores.get(now.window), schedule.configurations[:place][::-1]
        window = describe_window(now, own, schedule, settings, projection)
        window["lowered"] = describe_lowerings(lowerings_within(now.window, lowerings), airspace, projection)
        window["traffic"] = describe_traffic(demand, now.window, projection)
        window["profile"] = own and profiles.describe(now, own)
        if window["changes"]:
            briefing = brief(earlier[0], now, demand, ((each.window.end, each.sectors) for each in earlier))
            window["briefing"] = describe_briefing(briefing, airspace, projection)
        windows.append(window)
    episodes = [
        describe_episode(e) | {"flights": describe_flights(e, flows, projection)} for e in flows.episodes
    ]
    return Scene(describe_airspace(airspace, projection), settings.limits.model_dump(), windows, episodes)


def describe_airspace(airspace: Airspace, projection: Projection) -> Json:
    return {
        "name": airspace.name,
        "declaredSectors": airspace.rules.sectors,
        "lower": airspace.lower,
        "upper": airspace.upper,
        "bounds": projection.shape(airspace.footprint).bounds,
        "volumes": [projection.volume(volume) for volume in airspace.layers],
        "graticule": projection.graticule(),
    }


def describe_lowerings(
    lowerings: Sequence[Lowering], airspace: Airspace, projection: Projection
) -> list[Json]:
    places = (
        airspace.layers if each.place == EVERYWHERE else each.place.volumes_in(airspace) for each in lowerings
    )
    return [
        {"share": share, **vars(period), "volumes": [*map(projection.volume, volumes)]}
        for (period, share, _), volumes in zip(lowerings, places, strict=True)
    ]


def describe_places(airspace: Airspace, projection: Projection) -> Json:
    """Those that an order can name."""
    if not isinstance(airspace, BlockedAirspace):
        return {"sectors": [], "blocks": [], "configurations": []}
    blocks = airspace.blocks.named().items()
    return {
        "sectors": list(airspace.catalogue or ()),
        "configurations": list(airspace.rules.configurations),
        "blocks": [{"name": name, "volumes": [*map(projection.volume, volumes)]} for name, volumes in blocks],
    }


def describe_window(
    configuration: Configuration,
    score: WindowScore | None,
    schedule: Schedule,
    settings: Settings,
    projection: Projection,
) -> Json:
    """One configuration of a schedule. It has no score where nothing is known of its traffic."""
    window = configuration.window
    before = schedule.last_before(window.start)
    changes = find_changes(before.sectors, configuration.sectors) if before else []
    return {
        "start": window.start,
        "end": window.end,
        "name": configuration.name,
        "reason": configuration.reason,
        "isFirst": before is None,
        "overs": _describe_overs(configuration, score) if score else [],
        "misses": [
            *(score.faults if score else ()),
            *(miss for miss in configuration.misses if not is_about_a_limit(miss, configuration.sectors)),
        ],
        "sectors": [
            {
                "name": name,
                "shape": shape_id(volumes),
                "isNew": name in (configuration.new or ()),
                "blocks": configuration.blocks.get(name, ()),
                "volumes": [projection.volume(volume) for volume in volumes],
                "score": _describe_load(score.sectors[name], score.window) if score else None,
            }
            for name, volumes in configuration.sectors.items()
        ],
        "changes": [
            {"giver": change.giver, "taker": change.taker, **projection.volume(change.volume)}
            for change in changes
        ],
        "score": _describe_score(score, settings, projection) if score else None,
    }


def _describe_overs(configuration: Configuration, score: WindowScore) -> list[str]:
    """Each limit that the score passes, worst first. The planner may have said what holds it back."""
    told = (miss for miss in configuration.misses if is_about_a_limit(miss, configuration.sectors))
    cause = next((f"; {miss.rpartition(': ')[2]}" for miss in told), "")
    return [words + cause * (not place) for place, (*_, words) in enumerate(limits_passed(score))]


def _describe_load(sector: SectorScore, window: Window) -> Json:
    """`limit` is that of the load, and `declared` is the tightest count, where entries are the demand."""
    return {
        "use": sector.use,
        "isOverloaded": sector.is_overloaded,
        "isCrowded": sector.is_crowded,
        "declared": sector.declared and _describe_count(sector.declared.tightest),
        "counts": sector.declared and [*map(_describe_count, sector.declared.counts)],
        "occupancyLimit": sector.occupancy_limit,
        "limit": None if sector.declared else sector.limit / window.seconds,
        "isLowered": sector.share < 1,
        "load": sector.load,
        "monitoring": sector.monitoring / window.seconds,
        "coordination": sector.coordination / window.seconds,
        "conflict": sector.conflict / window.seconds,
        "occupancy": sector.occupancy,
        "chance": sector.overload_chance,
        "crowdingChance": sector.crowding_chance,
        "narrow": sector.narrow,
    }


def _describe_count(count: Count) -> Json:
    return {
        "entries": count.entries,
        "allowed": count.allowed,
        "open": count.open_seconds,
        **vars(count.period),
    }


def _sectors_filled(score: WindowScore, work: WorkloadSettings) -> float:
    """How many the traffic would fill to their limits. Handoffs are work that only the walls make."""
    if score.declared:
        return sum(
            count.entries / max(count.allowed, 1) for count in (s.tightest for s in score.declared.values())
        )
    sectors = list(score.sectors.values())
    undivided = sum(sector.strain for sector in sectors) - 2 * work.coordination_seconds * score.handoffs
    return max(0.0, undivided) * sectors[0].share / sectors[0].limit


def _describe_score(score: WindowScore, settings: Settings, projection: Projection) -> Json:
    return {
        "demand": _sectors_filled(score, settings.workload),
        "excess": score.excess,
        "gap": None if score.gap is None else gap_words(score.gap),
        "isListed": score.is_listed,
        "shortage": score.shortage and shortage_words(score.shortage),
        "flights": score.flights,
        "conflicts": score.conflicts,
        "handoffs": score.handoffs,
        "transfers": score.transfers,
        "imbalance": score.imbalance,
        "moved": score.moved,
        "violations": [_describe_violation(violation, projection) for violation in score.violations],
    }


def _describe_violation(violation: Violation, projection: Projection) -> Json:
    east, north = projection.points([violation.longitude], [violation.latitude]).round(1)[0].tolist()
    return {
        "kind": violation.kind,
        "flights": violation.flights,
        "sector": violation.sector,
        "time": violation.time,
        "point": [east, north, violation.level],
    }
