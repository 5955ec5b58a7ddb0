"""The measures for a whole scheme."""

import json
import os
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sectord.files import path_of, write_atomically
from sectord.flow.effects import Effect, effect_of, is_within
from sectord.flow.episodes import Episode
from sectord.flow.file import measures_to_json
from sectord.flow.flows import Flows
from sectord.flow.measures import Measures, delays_of
from sectord.flow.remedies import Remedy, by_picking, by_regulation, by_staffing
from sectord.flow.staffing import with_one_more_position
from sectord.flow.summary import summarize_episode, summarize_remedy
from sectord.flow.words import delay_words, left_words


@dataclass(frozen=True, eq=False, repr=False)
class Advice:
    """Measures with their figures. None of its fields is public."""

    flows: Flows
    measures: Measures
    remedies: dict[Episode, list[Remedy]] = field(default_factory=dict)
    is_proved: bool | None = None
    """Known only of flights that we have picked."""

    @cached_property
    def effect(self) -> Effect:
        return effect_of(self.flows, delays_of(self.measures, self.flows))

    @cached_property
    def total(self) -> dict[str, Any]:
        """The estimated delay and the overload that is left, as `--json` prints them."""
        proof = {} if self.is_proved is None else {"optimal": self.is_proved}
        return {"regulations": len(self.measures.regulations), **self.effect.total, **proof}

    @cached_property
    def episodes(self) -> list[dict[str, Any]]:
        """Those before any measure, worst first, each with the remedies that were weighed."""
        return [
            summarize_episode(episode, self.flows)
            | {"remedies": {r.kind: summarize_remedy(r, self.flows) for r in self.remedies.get(episode, ())}}
            for episode in self.flows.episodes
        ]

    def to_json(self) -> dict[str, Any]:
        """The `regulations` and the `delays`."""
        return measures_to_json(self.measures, self.flows)

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(path_of("path", path), json.dumps(self.to_json(), indent=1) + "\n")

    def __repr__(self) -> str:
        return f"<Measures: {delay_words(self.effect)}; {left_words(self.effect.overloaded)}>"


def advise_regulations(flows: Flows) -> Advice:
    """A regulation for each episode, worst first, unless the regulations so far have cleared it."""
    advice, remedies = Advice(flows, Measures()), {}
    for episode in (each for each in flows.episodes if each.is_beyond_tolerance):
        regulated = by_regulation(episode, flows)
        staffed = by_staffing(episode, flows, with_one_more_position(episode, flows))
        remedies[episode] = [staffed, regulated, by_picking(episode, flows)]
        if any(is_within(each.hour, episode, flows) for each in advice.effect.overloaded):
            advice = Advice(flows, Measures(advice.measures.regulations + regulated.measures.regulations))
    return Advice(flows, advice.measures, remedies)


def advise_picking(flows: Flows) -> Advice:
    from sectord.flow.picking import pick_flights

    minutes, is_proved = pick_flights(flows, flows.hours)
    return Advice(flows, Measures(picked=minutes), is_proved=is_proved)
