"""A schedule as the JSON that the drawing code takes."""

from dataclasses import dataclass

from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.shapes import shape_id
from sectord.airspace.volumes import Airspace
from sectord.explain.briefing import brief
from sectord.explain.changes import find_changes
from sectord.explain.hotspots import hotspot_words, shortage_words
from sectord.graph.centre import labelled, terms_of
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.views.briefings import describe_briefing
from sectord.views.profiles import Profiles
from sectord.views.projection import Json, Projection
from sectord.views.tracks import describe_traffic
from sectord.workload.demand import Demand
from sectord.workload.figures import Count, ScheduleScore, SectorScore, Violation, WindowScore


@dataclass(frozen=True)
class Scene:
    """The timeline of a schedule, and the map, loads and violations of each of its windows."""

    airspace: Json
    limits: Json
    windows: list[Json]


def build_scene(
    airspace: Airspace,
    schedule: Schedule,
    score: ScheduleScore,
    settings: Settings,
    traffic: Traffic,
    demand: Demand,
) -> Scene:
    projection, profiles = Projection(airspace), Profiles(traffic, demand, airspace, settings)
    schedule = labelled(schedule, airspace)
    scores = {figures.window: figures for figures in score.windows}
    windows: list[Json] = []
    for place, now in enumerate(schedule):
        own, earlier = scores.get(now.window), schedule.configurations[:place][::-1]
        window = describe_window(now, own, schedule, settings, projection)
        window["traffic"] = describe_traffic(demand, now.window, projection)
        window["profile"] = own and profiles.describe(now, own)
        if window["changes"]:
            briefing = brief(earlier[0], now, demand, ((each.window.end, each.sectors) for each in earlier))
            window["briefing"] = describe_briefing(briefing, airspace, projection)
        windows.append(window)
    return Scene(describe_airspace(airspace, projection), settings.limits.model_dump(), windows)


def describe_airspace(airspace: Airspace, projection: Projection) -> Json:
    return {
        "name": airspace.name,
        "declaredSectors": list(terms.sectors) if (terms := terms_of(airspace)) else [],
        "lower": airspace.lower,
        "upper": airspace.upper,
        "bounds": projection.shape(airspace.footprint).bounds,
        "volumes": [projection.volume(volume) for volume in airspace.layers],
        "graticule": projection.graticule(),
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
        "misses": [*(score.faults if score else ()), *configuration.misses],
        "sectors": [
            {
                "name": name,
                "shape": shape_id(volumes),
                "blocks": configuration.blocks.get(name, ()),
                "volumes": [projection.volume(volume) for volume in volumes],
                "score": _describe_load(score.sectors[name], score, settings) if score else None,
            }
            for name, volumes in configuration.sectors.items()
        ],
        "changes": [
            {"giver": change.giver, "taker": change.taker, **projection.volume(change.volume)}
            for change in changes
        ],
        "score": _describe_score(score, settings, projection) if score else None,
    }


def _describe_load(sector: SectorScore, score: WindowScore, settings: Settings) -> Json:
    window, declared = score.window, sector.declared
    return {
        "declared": declared and _describe_count(declared.tightest) | {"occupancy": declared.occupancy},
        "limit": score.load_limit or settings.limits.load,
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
    return {"entries": count.entries, "allowed": count.allowed, **vars(count.period)}


def _describe_score(score: WindowScore, settings: Settings, projection: Projection) -> Json:
    handing_over = 2 * settings.workload.coordination_seconds * score.handoffs / score.window.seconds
    undivided = sum(sector.load for sector in score.sectors.values()) - handing_over
    counts = [sector.tightest for sector in score.declared.values()]
    filled = sum(count.entries / max(count.allowed, 1) for count in counts)
    return {
        "demand": filled if counts else max(0, undivided) / (score.load_limit or settings.limits.load),
        "excess": score.excess,
        "hotspots": [{"words": hotspot_words(c), "flights": c.flights} for c in score.counts if c.over],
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
