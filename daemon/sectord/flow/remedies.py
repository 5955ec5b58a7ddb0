"""What can be done about one episode, each with what it costs and what it leaves."""

import math
from dataclasses import dataclass
from typing import Literal

from sectord.airspace.schedule import Schedule
from sectord.flow.effects import Effect, HourAfter, effect_of, hours_to_clear, is_within
from sectord.flow.episodes import Episode
from sectord.flow.flows import Flows
from sectord.flow.measures import Measures, Regulation, delays_of
from sectord.flow.regulating import regulation_for

RemedyKind = Literal["position", "regulation", "picked"]


@dataclass(frozen=True)
class Remedy:
    kind: RemedyKind
    measures: Measures
    opened: Schedule
    """The runs of the schedule that one more position changes."""
    effect: Effect
    left: list[HourAfter]
    """The overloaded hours that remain of the episode."""
    knock_on: list[HourAfter]
    """The others that it overloads, or overloads more."""


def by_regulation(
    episode: Episode, flows: Flows, now: float = -math.inf, tried: Regulation | None = None
) -> Remedy:
    """The best, unless one is `tried`."""
    regulation = tried or regulation_for(episode, flows, now)
    return _holding("regulation", Measures((regulation,) if regulation else ()), episode, flows, now)


def by_picking(episode: Episode, flows: Flows, now: float = -math.inf) -> Remedy:
    from sectord.flow.picking import pick_flights  # loading the solver takes a second

    picked = pick_flights(flows, hours_to_clear(episode, flows, now), now)
    return _holding("picked", Measures(picked=picked.minutes), episode, flows, now)


def by_staffing(episode: Episode, flows: Flows, staffed: Schedule, now: float = -math.inf) -> Remedy:
    """`staffed` is the whole schedule, as it would be with one more position."""
    changed = (c for c in staffed if (old := flows.schedule.at(c.window.start)) and old.sectors != c.sectors)
    effect = effect_of(flows, schedule=staffed, now=now)
    return _remedy("position", Measures(), Schedule(tuple(changed)).runs(), effect, episode, flows)


def _holding(kind: RemedyKind, measures: Measures, episode: Episode, flows: Flows, now: float) -> Remedy:
    effect = effect_of(flows, delays_of(measures, flows, now), now=now)
    return _remedy(kind, measures, Schedule(), effect, episode, flows)


def _remedy(
    kind: RemedyKind, measures: Measures, opened: Schedule, effect: Effect, episode: Episode, flows: Flows
) -> Remedy:
    left = [each for each in effect.overloaded if is_within(each.hour, episode, flows)]
    knock_on = [each for each in effect.overloaded if each.is_worse and each not in left]
    return Remedy(kind, measures, opened, effect, left, knock_on)
