"""What `design` gives back."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

from sectord.airspace.features import write_feature
from sectord.airspace.schedule import Sectors
from sectord.airspace.schedule_file import collection_as_text, natural_order
from sectord.centre.load import DESIGN_BLOCKS, DESIGN_CATALOGUE, DESIGN_CENTRE
from sectord.centre.writing import centre_as_toml, lists_as_toml
from sectord.designs.days import Day, Days
from sectord.designs.evidence import Evidence, FirstOverload
from sectord.designs.nest import nest_files
from sectord.files import make_folder, path_of, write_atomically
from sectord.graph.blocked import BlockedAirspace
from sectord.settings import Settings
from sectord.windows import Window
from sectord.workload.summary import summarize_period

REPORT, SECTORS = "report.html", "sectors.geojson"
FILES = DESIGN_BLOCKS, DESIGN_CATALOGUE, DESIGN_CENTRE, SECTORS, REPORT
_MOST_PARTS = 4


@dataclass(frozen=True, eq=False, repr=False)
class Design:
    """Blocks, sectors and configurations, with their evidence. Of its fields, only `stopped` is public."""

    airspace: BlockedAirspace
    code: str
    configurations: Mapping[str, Sequence[str]]
    capacities: Mapping[str, int]
    settings: Settings
    days: Days
    growth: float
    evidence: Evidence
    first_overload: FirstOverload
    other_sizes: Sequence[Evidence]
    against: tuple[Evidence, FirstOverload] | None
    stopped: bool
    """Whether the deadline cut the search short."""

    @property
    def total(self) -> dict[str, Any]:
        """The figures of a mean day, as `--json` prints them."""
        return self.evidence.total

    @cached_property
    def sectors(self) -> dict[str, list[str]]:
        """The blocks of each, the largest first."""
        names = self.airspace.blocks.names
        lists = {
            name: sorted((names[n] for n in own), key=natural_order) for name, own in self._catalogue.items()
        }
        return dict(sorted(lists.items(), key=lambda each: (-len(each[1]), natural_order(each[0]))))

    @cached_property
    def splits(self) -> dict[str, list[list[str]]]:
        """By sector, the ways to split it into a few others. A split that takes two steps is left out."""
        names = {blocks: name for name, blocks in self._catalogue.items()}

        def ways(rest: frozenset[int], parts: tuple[frozenset[int], ...]) -> Iterator[list[str]]:
            unions = (
                frozenset().union(*some)
                for n in range(2, len(parts) + bool(rest))
                for some in combinations(parts, n)
            )
            if any(union in names for union in unions):
                return
            if not rest and len(parts) > 1:
                yield [names[part] for part in parts]
            for part in names if rest and len(parts) < _MOST_PARTS else ():
                yield from ways(rest - part, (*parts, part)) if min(rest) in part and part <= rest else ()

        return {name: sorted(ways(self._catalogue[name], ()), key=len) for name in self.sectors}

    def to_json(self) -> dict[str, Any]:
        """All that `--json` prints."""
        evidence, days = self.evidence, self.days
        sectors = {
            name: {
                "blocks": blocks,
                "capacity": self.capacities[name],
                "splits": self.splits[name],
                "open_hours": evidence.hours_open(name),
            }
            for name, blocks in self.sectors.items()
        }
        configurations = {
            name: {"sectors": list(own), "open_hours": evidence.hours_open(*own)}
            for name, own in self.configurations.items()
        }
        other = self.against and {"total": self.against[0].total, "first_overload": self.against[1].as_json()}
        return {
            "days": {kind: [*map(_period, own)] for kind, own in days._asdict().items()},
            "held_out": days.are_held_out,
            "growth": self.growth,
            "total": self.total,
            "first_overload": self.first_overload.as_json(),
            "sectors": sectors,
            "configurations": configurations,
            "other_sizes": [each.total for each in self.other_sizes],
            "against": other,
            "stopped": self.stopped,
        }

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write its files into a folder, which is made if need be."""
        from sectord.designs.report import render_design

        folder = path_of("folder", folder)
        blocks, occupancy = self.airspace.blocks.named(), self.settings.limits.occupancy
        declared = {
            name: {"blocks": own, "capacity": self.capacities[name], "occupancy": occupancy}
            for name, own in self.sectors.items()
        }
        # A flight counts only as it enters. With no minimums, sectors would change to avoid counting it.
        least = self.settings.limits.min_open_minutes
        rules = {"min_configuration_minutes": least / 2, "min_sector_minutes": least}
        nest = nest_files(self.code, blocks, self.sectors, self.configurations)
        texts = {
            DESIGN_BLOCKS: _geojson(blocks),
            SECTORS: _geojson(self.airspace.sectors_named(self.sectors)),
            DESIGN_CATALOGUE: lists_as_toml(self.sectors),
            DESIGN_CENTRE: centre_as_toml(self.code, declared, self.configurations, rules),
            **{f"nest/design{ending}": text for ending, text in nest.items()},
            REPORT: render_design(self),
        }
        make_folder(folder / "nest")
        for name, text in texts.items():
            write_atomically(folder / name, text)

    @property
    def _catalogue(self) -> Mapping[str, frozenset[int]]:
        return self.airspace.catalogue or {}

    def _repr_html_(self) -> str:
        from sectord.views.maps import draw_maps

        return draw_maps(self.airspace.sectors_named([*self.configurations.values()][-1]), self.airspace).svg

    def __repr__(self) -> str:
        total = self.total
        return "<Design: {sectors} sectors, {blocks} blocks, {sector_hours:g} sector-hours>".format_map(total)


def _period(day: Day) -> dict[str, Any]:
    return summarize_period(Window(day[0].start, day[-1].end))


def _geojson(named: Sectors) -> str:
    return collection_as_text(write_feature(each, {"name": name}) for name in named for each in named[name])
