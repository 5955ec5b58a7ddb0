"""Routes for the supervisor's decisions about episodes."""

from dataclasses import replace
from typing import Annotated, Any, Self

from fastapi import APIRouter, Query
from pydantic import Field, model_validator

from sectord.errors import InputError
from sectord.flow.decisions import Decision
from sectord.flow.effects import effect_of
from sectord.flow.file import Rate, measures_from_json
from sectord.flow.flows import Flows
from sectord.flow.measures import Measures, Regulation, delays_of
from sectord.formats.text import quote
from sectord.orders.body import Name, Note
from sectord.service.logs import log
from sectord.store.decisions import add_decision, list_decisions
from sectord.web.fields import Asked, Listing, Moment, Period, Time
from sectord.web.problems import problems
from sectord.web.state import Now, TheCentre, TheFlows
from sectord.windows import Window, format_time

router = APIRouter(tags=["orders"])


def check_about(sector: str, period: Window, flows: Flows, now: float) -> None:
    """Refuse a decision unless its sector is still to be open in its period."""
    if period.seconds <= 0:
        raise InputError("the period must end after it starts")
    if period.end <= now:
        raise InputError(f"the period {period} is over: it is now {format_time(now)}")
    if not any(sector in each.sectors for each in flows.schedule.within(period)):
        raise InputError(f"no sector {quote(sector)} is open from {period}")


class DecisionBody(Asked):
    """With neither `rate` nor `delays`, the decision is to take no measure."""

    sector: str = Field(max_length=200)
    start: Moment = Field(alias="from")
    end: Moment = Field(alias="to")
    rate: Rate | None = None
    """Of a regulation for this sector and period, in entries an hour."""
    delays: list[dict[str, Any]] | None = Field(None, min_length=1, max_length=5000)
    """Of picked flights, each with its `flight` and `minutes`."""
    note: Note = None
    by: Name = None

    @model_validator(mode="after")
    def _is_one_measure(self) -> Self:
        if self.rate and self.delays:
            raise ValueError("a decision has a `rate` or `delays`, not both")
        return self

    @property
    def period(self) -> Window:
        return Window(self.start, self.end)

    def measures(self, flows: Flows, now: float) -> Measures:
        check_about(self.sector, self.period, flows, now)
        if self.rate:
            flows.check_sector(self.sector, "the regulation")
            return Measures((Regulation(self.sector, self.period, self.rate),))
        measures = (
            measures_from_json({"delays": self.delays}, "the decision", flows) if self.delays else Measures()
        )
        if near := [flight for flight in measures.picked if flows.too_near(now)[flight]]:
            raise InputError(f"the flight {quote(flows.traffic.ids[near[0]])} is by now too near to be held")
        return measures


class LoggedDecision(Period):
    id: int
    sector: str
    rate: int | None
    delays: list[dict[str, Any]] | None
    delay_minutes: int
    """As estimated when it was given."""
    delayed_flights: int
    words: str
    note: str | None
    by: str | None
    given: Time

    @classmethod
    def of(cls, key: int, decision: Decision) -> Self:
        return cls(id=key, words=decision.words, **vars(decision.period), **vars(decision))


@router.get("/decisions")
def get_decisions(listing: Annotated[Listing, Query()], centre: TheCentre) -> list[LoggedDecision]:
    """Every decision that is kept, newest first."""
    with centre.database.reading() as connection:
        return [
            LoggedDecision.of(*each)
            for each in list_decisions(connection, listing.last, listing.limit).items()
        ]


@router.post("/decisions", status_code=201, responses=problems(400, 413))
def record_decision(body: DecisionBody, centre: TheCentre, flows: TheFlows, now: Now) -> LoggedDecision:
    """Record what was decided about an episode. It is advice: the traffic and the plan stay as they are."""
    measures = body.measures(flows, now)
    decision = Decision(
        body.sector, body.period, body.rate, body.delays, note=body.note, by=body.by, given=now
    )
    if measures != Measures():
        total = effect_of(flows, delays_of(measures, flows, now)).total
        decision = replace(
            decision, delay_minutes=total["delay_minutes"], delayed_flights=total["delayed_flights"]
        )
    with centre.database.writing() as connection:
        key = add_decision(connection, decision)
    log.info("decision_recorded", decision=key, sector=decision.sector)
    return LoggedDecision.of(key, decision)
