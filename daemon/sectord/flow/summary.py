"""Episodes and their remedies as the JSON of the commands and the API. Its keys are kept for good."""

from typing import Any

from sectord.flow.effects import HourAfter
from sectord.flow.episodes import Episode
from sectord.flow.file import measures_to_json
from sectord.flow.flights import flights_of
from sectord.flow.flows import Flows
from sectord.flow.remedies import Remedy
from sectord.flow.words import peak_words
from sectord.windows import format_time
from sectord.workload.summary import summarize_period


def summarize_episode(episode: Episode, flows: Flows) -> dict[str, Any]:
    peak = episode.peak
    return {
        "sector": episode.sector,
        **summarize_period(episode.period),
        "beyond_tolerance": episode.is_beyond_tolerance,
        "peak": {
            "kind": peak.kind,
            **summarize_period(peak.period),
            "demand": round(peak.demand, 4),
            "limit": round(peak.limit, 4),
            "words": peak_words(peak),
        },
        "flights": [
            {
                "flight": each.id,
                "callsign": each.callsign,
                "entry": format_time(each.entry),
                "exit": format_time(each.exit),
                "level": each.level,
                "departure": each.departure or None,
                "destination": each.destination or None,
            }
            for each in flights_of(episode, flows)
        ],
    }


def summarize_remedy(remedy: Remedy, flows: Flows) -> dict[str, Any]:
    opened = [
        {**summarize_period(run.window), "configuration": run.name or None, "sectors": list(run.sectors)}
        for run in remedy.opened
    ]
    return {
        **({"open": opened} if remedy.kind == "position" else measures_to_json(remedy.measures, flows)),
        "sector_hours": remedy.effect.sector_hours,
        **remedy.effect.total,
        "left": [*map(summarize_hour, remedy.left)],
        "knock_on": [*map(summarize_hour, remedy.knock_on)],
    }


def summarize_hour(after: HourAfter) -> dict[str, Any]:
    hour, before = after
    figures = {"entries": hour.entries, "entries_before": before, "tolerated": hour.allowed}
    return {"sector": hour.sector, **summarize_period(hour.period), **figures}
