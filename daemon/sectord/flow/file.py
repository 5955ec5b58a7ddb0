"""A file of measures: JSON with `regulations` and `delays`."""

import warnings
from collections import defaultdict
from typing import Annotated, Any, Self

from pydantic import Field, ValidationError, model_validator

from sectord.errors import InputError, InputWarning
from sectord.flow.flows import Flows
from sectord.flow.measures import Measures, Regulation
from sectord.formats.text import quote
from sectord.settings.documents import Moment, explain
from sectord.settings.section import Section
from sectord.windows import DAY, MINUTE, Window, format_time

Rate = Annotated[int, Field(ge=1, le=10_000)]
Minutes = Annotated[int, Field(ge=0, le=int(DAY / MINUTE))]


class _Regulation(Section):
    sector: str
    start: Moment
    end: Moment
    rate: Rate

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.end <= self.start:
            raise ValueError("`end` must be after `start`")
        return self


class _Delay(Section):
    flight: str = Field(coerce_numbers_to_str=True)
    minutes: Minutes
    entry: Moment | None = None


class _File(Section):
    regulations: list[_Regulation] = Field(default_factory=list)
    delays: list[_Delay] = Field(default_factory=list)


def measures_from_json(document: Any, name: str, flows: Flows) -> Measures:
    """`name` is what messages call the document."""
    try:
        file = _File.model_validate(document)
    except ValidationError as invalid:
        causes = "; ".join(map(explain, invalid.errors()[:5])).replace("a table", "an object")
        raise InputError(f"{name}: {causes}. A file of measures has `regulations` and `delays`") from None
    regulations = [Regulation(r.sector, Window(r.start, r.end), r.rate) for r in file.regulations]
    for number, (sector, period, _) in enumerate(regulations, 1):
        where = f"{name}: regulations no. {number}"
        flows.check_sector(sector, where)
        if not any(each.window.overlaps(period) for each in flows.schedule):
            warnings.warn(f"{where} holds from {period}, outside the schedule", InputWarning, stacklevel=3)
    return Measures(tuple(regulations), _picked(file.delays, name, flows))


def measures_to_json(measures: Measures, flows: Flows) -> dict[str, list[dict[str, Any]]]:
    """A flight whose id recurs is told from the others by when it enters the airspace."""
    ids, places, entries = flows.traffic.ids, _places(flows), flows.first_entries
    return {
        "regulations": [
            {
                "sector": sector,
                "start": format_time(period.start),
                "end": format_time(period.end),
                "rate": rate,
            }
            for sector, period, rate in measures.regulations
        ],
        "delays": [
            {"flight": ids[flight], "minutes": measures.picked[flight]}
            | ({"entry": format_time(int(entries[flight]))} if len(places[ids[flight]]) > 1 else {})
            for flight in sorted(measures.picked, key=lambda flight: entries[flight])
        ],
    }


def _picked(delays: list[_Delay], name: str, flows: Flows) -> dict[int, int]:
    places = _places(flows)
    picked: dict[int, int] = {}
    for number, delay in enumerate(delays, 1):
        where = f"{name}: delays no. {number}"
        if not (meant := [f for f in places[delay.flight] if delay.entry in (None, flows.first_entries[f])]):
            when = "" if delay.entry is None else f" that enters at {format_time(delay.entry)}"
            raise InputError(f"{where}: the traffic has no flight {quote(delay.flight)}{when}")
        if len(meant) > 1:
            words = f"{where} delays all {len(meant)} flights {quote(delay.flight)}: give the `entry` of one"
            warnings.warn(words, InputWarning, stacklevel=4)
        if any(flight in picked for flight in meant):
            words = f"{where} takes the place of an earlier delay of {quote(delay.flight)}"
            warnings.warn(words, InputWarning, stacklevel=4)
        picked |= dict.fromkeys(meant, delay.minutes)
    return picked


def _places(flows: Flows) -> defaultdict[str, list[int]]:
    places = defaultdict(list)
    for place, name in enumerate(flows.traffic.ids):
        places[name].append(place)
    return places
