"""Episodes, their flights and their remedies, as the JSON that the drawing code takes."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from sectord.flow.advice import Advice
from sectord.flow.decisions import Decision
from sectord.flow.episodes import Episode
from sectord.flow.file import measures_to_json
from sectord.flow.flights import flights_of
from sectord.flow.flows import NEEDS_CAPACITIES, Flows
from sectord.flow.remedies import Remedy
from sectord.flow.words import ESTIMATE, hour_words, peak_words, regulation_words, remedy_words
from sectord.views.parts import Figures, Heading, Table, Text
from sectord.views.projection import Json, Projection
from sectord.views.tracks import describe_track
from sectord.windows import ALL_TIME, HOUR, Window, format_period, format_time


def describe_episode(episode: Episode, decisions: Iterable[Decision] = ()) -> Json:
    """With those of the decisions that are about it."""
    return {
        "sector": episode.sector,
        **vars(episode.period),
        "peak": peak_words(episode.peak),
        "isCrowding": episode.peak.kind == "occupancy",
        "peakStart": episode.peak.period.start,
        "isBeyondTolerance": episode.is_beyond_tolerance,
        "decisions": [
            {**vars(each.period), "words": each.words, "note": each.note, "by": each.by}
            for each in decisions
            if each.sector == episode.sector and each.period.overlaps(episode.period)
        ],
    }


def describe_flights(episode: Episode, flows: Flows, projection: Projection) -> list[Json]:
    """A flight of an entry list has no track. Its points are those inside the blocks that it crosses."""
    passages, described = flows.demand.passages, []
    for each in flights_of(episode, flows):
        passage = int(np.argmax((passages.flight == each.flight) & (passages.leaves >= each.entry - 1)))
        way = {"points": describe_track(passages, passage, ALL_TIME, projection)}
        described.append(each._asdict() | way | {"isListed": not passages.tracked[passage]})
    return described


def describe_remedy(remedy: Remedy, episode: Episode, flows: Flows) -> Json:
    """With the hours of the episode's sector, from before it until the last that the remedy changes."""
    words, regulations = remedy_words(remedy), remedy.measures.regulations
    own = [each for each in remedy.effect.hours if each.hour.sector == episode.sector]
    changed = [episode.period, *(hour.period for hour, before in own if hour.entries != before)]
    around = Window(min(p.start for p in changed) - HOUR / 3, max(p.end for p in changed) + HOUR / 3)
    return words._asdict() | {
        "regulation": {**vars(regulations[0].period), "rate": regulations[0].rate} if regulations else None,
        "delays": measures_to_json(remedy.measures, flows)["delays"],
        "held": {
            int(flight): int(remedy.effect.delays[flight]) for flight in np.flatnonzero(remedy.effect.delays)
        },
        "hours": [
            {**vars(hour.period), "before": before, "after": hour.entries, "tolerated": hour.allowed}
            for hour, before in own
            if around.start <= hour.period.start and hour.period.end <= around.end
        ],
    }


def measures_hint(flows: Flows) -> str | None:
    """Why there are no measures, if there are none."""
    return None if flows.has_capacities else NEEDS_CAPACITIES.replace("`", '"')


def episodes_table(episodes: Sequence[Episode], suffix: str = "") -> Table:
    rows = [
        [
            f"{format_time(each.period.start)[5:10]} {format_period(each.period)}",
            each.sector,
            "beyond" if each.is_beyond_tolerance else "within",
            peak_words(each.peak),
        ]
        for each in episodes
    ]
    return Table(f"Episodes, worst first{suffix}", ["UTC", "Sector", "Tolerance", "Peak"], rows)


def advice_parts(advice: Advice) -> Iterator[Heading | Text | Figures | Table]:
    effect, total = advice.effect, advice.total
    yield Heading("With the measures")
    yield Text(f"{ESTIMATE} The other parts of this report show the traffic before any delay.")
    yield Figures(
        {
            "Minutes of delay": f"{total['delay_minutes']:,}",
            "Flights delayed": f"{total['delayed_flights']:,}",
            "Longest delay": f"{total['longest_delay']} min",
            "Overloaded hours": f"{effect.overloaded_before} → {len(effect.overloaded)}",
            "Excess": f"{effect.excess_before:g} → {effect.excess:g}",
        }
    )
    tables = (
        Table("Regulations", ["Regulation"], [[regulation_words(r)] for r in advice.measures.regulations]),
        Table("Overloaded hours that are left", ["Hour"], [[hour_words(each)] for each in effect.overloaded]),
    )
    yield from (table for table in tables if table.rows)
