"""A change of configuration, sector by sector. It is worked out from the geometry alone."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from sectord.airspace.schedule import Configuration, Sectors
from sectord.airspace.shapes import is_same_shape, shape_id
from sectord.airspace.volumes import Volume, dissolve
from sectord.explain.changes import changed_sectors, find_changes
from sectord.windows import Window
from sectord.workload.change import find_transfers
from sectord.workload.demand import Demand
from sectord.workload.positions import positions_at
from sectord.workload.visits import find_visits

Action = Literal["opens", "closes", "changes"]
Earlier = Iterable[tuple[float, Sectors]]
"""Configurations that have been open, each with the moment until which it last was. The latest is first."""


class Space(NamedTuple):
    volumes: tuple[Volume, ...]
    blocks: tuple[str, ...] = ()
    """Where it is made of the centre's blocks."""


class Part(NamedTuple):
    """All that one sector gives to another."""

    giver: str
    taker: str
    space: Space


class LastOpen(NamedTuple):
    until: float
    name: str


class Transfer(NamedTuple):
    flight: str
    giver: str
    taker: str
    level: float | None
    """An entry list does not tell it."""


@dataclass(frozen=True)
class SectorBriefing:
    name: str
    before: Space | None
    after: Space | None
    gains: tuple[Part, ...]
    losses: tuple[Part, ...]
    last_open: LastOpen | None
    """Of the shape that it has afterwards."""
    is_new: bool | None
    """Whether that shape is outside the repertoire. None if the sector closes, or there is no repertoire."""

    @property
    def action(self) -> Action:
        return "opens" if self.before is None else "closes" if self.after is None else "changes"


@dataclass(frozen=True)
class Briefing:
    before: Configuration
    after: Configuration
    sectors: tuple[SectorBriefing, ...]
    """Those that open, close or change shape, and no others."""
    transfers: tuple[Transfer, ...]


def brief(
    before: Configuration, after: Configuration, demand: Demand | None = None, earlier: Earlier = ()
) -> Briefing:
    """The change as `after` begins. Without a demand, it lists no flights."""
    names, parts = changed_sectors(before.sectors, after.sectors), _parts(before, after)
    last_open = _last_open({name: after.sectors[name] for name in names if name in after.sectors}, earlier)
    sectors = tuple(
        SectorBriefing(
            name,
            _space(before, name),
            _space(after, name),
            gains=tuple(part for part in parts if part.taker == name),
            losses=tuple(part for part in parts if part.giver == name),
            last_open=last_open.get(name),
            is_new=None if after.new is None or name not in after.sectors else name in after.new,
        )
        for name in names
    )
    transfers = (
        _transfers(before.sectors, after.sectors, demand, after.window.start) if demand and names else ()
    )
    return Briefing(
        before, after, sectors, tuple(sorted(transfers, key=lambda t: (t.giver, t.taker, t.flight)))
    )


def _space(configuration: Configuration, name: str) -> Space | None:
    volumes = configuration.sectors.get(name)
    return None if volumes is None else Space(volumes, configuration.blocks.get(name, ()))


def _parts(before: Configuration, after: Configuration) -> Sequence[Part]:
    moved: dict[tuple[str, str], list[Volume]] = {}
    for change in find_changes(before.sectors, after.sectors):
        moved.setdefault((change.giver, change.taker), []).append(change.volume)
    return [
        Part(giver, taker, Space(_stacked(dissolve(volumes)), blocks))
        for (giver, taker), volumes in moved.items()
        for blocks in [tuple(b for b in before.blocks.get(giver, ()) if b in after.blocks.get(taker, ()))]
    ]


def _stacked(volumes: Iterable[Volume]) -> tuple[Volume, ...]:
    """Join volumes that lie on top of each other, if their outlines differ only by rounding."""
    stacked: list[Volume] = []
    for volume in volumes:
        for place, below in enumerate(stacked):
            if below.upper == volume.lower and is_same_shape(
                (below,), (replace(below, polygon=volume.polygon),)
            ):
                stacked[place] = replace(below, upper=volume.upper)
                break
        else:
            stacked.append(volume)
    return tuple(stacked)


def _last_open(sectors: Sectors, earlier: Earlier) -> dict[str, LastOpen]:
    sought, found = {shape_id(volumes): name for name, volumes in sectors.items()}, {}
    for until, had in earlier:
        if not sought:
            break
        for name, volumes in had.items():
            if (heir := sought.pop(shape_id(volumes), None)) is not None:
                found[heir] = LastOpen(until, name)
    return found


def _transfers(before: Sectors, after: Sectors, demand: Demand, moment: float) -> Iterator[Transfer]:
    passages = demand.during(Window(moment - 1, moment + 1)).passages
    old, new = find_transfers(find_visits(passages, after), find_visits(passages, before), moment)
    *_, levels = positions_at(passages, new.passage, new.enter.clip(moment, moment))
    for passage, giver, taker, level in zip(new.passage, old.sector, new.sector, levels, strict=True):
        flight = demand.flight_ids[passages.flight[passage]]
        known = float(round(level)) if passages.tracked[passage] else None
        yield Transfer(flight, old.names[giver], new.names[taker], known)
