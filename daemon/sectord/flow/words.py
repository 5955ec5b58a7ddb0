"""Episodes and their remedies in words, for the terminal, the page and the reports alike."""

from collections.abc import Sequence
from typing import NamedTuple

from sectord.explain.misses import percent
from sectord.explain.steps import counted, listed
from sectord.flow.effects import Effect, HourAfter
from sectord.flow.episodes import Episode, Trouble
from sectord.flow.measures import Regulation
from sectord.flow.remedies import Remedy
from sectord.windows import MINUTE, from_to

ESTIMATE = "Delays are an estimate: the Network Manager allocates the real slots."
_TITLES = {"position": "One more position", "regulation": "A regulation", "picked": "Picked flights"}


class RemedyWords(NamedTuple):
    title: str
    action: str
    cost: str
    leaves: str
    knock_on: list[str]


def peak_words(peak: Trouble) -> str:
    if peak.kind == "load":
        return f"load {percent(peak.demand, 1)} against {percent(peak.limit, 1)}"
    if peak.kind == "occupancy":
        return f"{peak.demand:g} aircraft at once against {peak.limit:g}"
    return f"{peak.demand:g} entries in {peak.period.seconds / MINUTE:.0f} min against {peak.limit:g}"


def episode_words(episode: Episode) -> str:
    beyond = ", beyond the tolerance" * episode.is_beyond_tolerance
    return f"{episode.sector} {from_to(episode.period)}: {peak_words(episode.peak)}{beyond}"


def regulation_words(regulation: Regulation) -> str:
    return f"{regulation.sector} at {regulation.rate} an hour {from_to(regulation.period)}"


def delay_words(effect: Effect) -> str:
    total = effect.total
    flights, longest = counted(total["delayed_flights"], "flight"), total["longest_delay"]
    return (
        f"an estimated {total['delay_minutes']:,} min on {flights}, at most {longest} each"
        if longest
        else "no delay"
    )


def hour_words(after: HourAfter) -> str:
    hour, before = after
    were = f" (was {before})" * (before not in (None, hour.entries))
    return f"{hour.sector} {from_to(hour.period)}: {hour.entries} entries{were}, {hour.allowed} tolerated"


def remedy_words(remedy: Remedy) -> RemedyWords:
    effect, is_staffing = remedy.effect, remedy.kind == "position"
    cost = f"{effect.sector_hours:+g} sector-hours" if is_staffing else delay_words(effect)
    excess = f"excess in all sectors from {effect.excess_before:g} to {effect.excess:g}"
    leaves = f"{left_words(remedy.left)}; {excess}"
    return RemedyWords(
        _TITLES[remedy.kind], _action(remedy), cost, leaves, [*map(hour_words, remedy.knock_on)]
    )


def left_words(left: Sequence[HourAfter]) -> str:
    if not left:
        return "no overloaded hour"
    surplus = sum(each.hour.over for each in left)
    return f"{counted(len(left), 'overloaded hour')}, {surplus} above the tolerance in all"


def _action(remedy: Remedy) -> str:
    if remedy.kind == "position":
        runs = [
            f"{run.name or counted(len(run.sectors), 'sector')} {from_to(run.window)}"
            for run in remedy.opened
        ]
        return f"open {listed(runs)}" if runs else "no scheme that keeps the rules does better with it"
    if remedy.measures.regulations:
        return regulation_words(remedy.measures.regulations[0])
    if remedy.measures.picked:
        return f"hold {counted(len(remedy.measures.picked), 'flight')}"
    return "none lowers the overload" if remedy.left else "none is needed within the tolerance"
