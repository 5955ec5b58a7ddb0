"""From days of traffic to a design with its evidence."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path

from sectord.airspace.volumes import Airspace
from sectord.centre.load import DESIGN_BLOCKS
from sectord.designs.days import Days
from sectord.designs.design import Design
from sectord.designs.evidence import Evidence, find_first_overload, gather_evidence
from sectord.designs.names import name_configurations, name_shapes
from sectord.forecast.uncertainty import Uncertainty
from sectord.graph.blocked import BlockedAirspace
from sectord.graph.slivers import fit_blocks
from sectord.planning.designer import Proposal, Season, find_workloads, propose
from sectord.settings import Settings
from sectord.settings.graph import GraphSettings
from sectord.traffic.flights import Traffic

_CAPACITY_SHARE = 0.88
"""Capacity is set at this share of the load limit, as the same flights are more work in some hours."""
_MOST_CAPACITY = 998
"""To NEST, 999 means that none is declared."""
_SEARCH_SHARE = 0.8
"""The search's share of the progress bar."""


def make_design(
    traffic: Traffic,
    airspace: Airspace,
    days: Days,
    settings: Settings,
    *,
    shapes: int | None,
    growth: float,
    uncertainty: Uncertainty | None,
    against: BlockedAirspace | None,
    stop: Callable[[], bool],
    progress: Callable[[float], None],
) -> Design:
    code, airspace = airspace.rules.code or re.sub(r"[^A-Z0-9]", "", airspace.name.upper()), _bare(airspace)
    designed, judged = Season(traffic, days.designed, uncertainty), Season(traffic, days.judged, uncertainty)
    has_blocks = isinstance(airspace, BlockedAirspace)
    found = propose(
        designed,
        airspace,
        _grown(_on_blocks(settings, has_blocks), growth),
        shapes,
        stop,
        lambda share: progress(_SEARCH_SHARE * share),
    )
    settings, plans = _on_blocks(settings, has_blocks=True), count(1)
    centre, *others = (_named(each, airspace, settings) for each in (found.best, *found.other_sizes))
    wanted = len(days.judged) * (1 + len(others) + (against is not None))

    def evidence(of: BlockedAirspace) -> Evidence:
        def done() -> None:
            progress(_SEARCH_SHARE + (1 - _SEARCH_SHARE) * next(plans) / wanted)

        return gather_evidence(judged, of, _grown(settings, growth), done)

    return Design(
        airspace=centre,
        code=code or "CENTRE",
        configurations=_configurations(found.best, centre),
        capacities=_capacities(designed, centre, settings),
        settings=settings,
        days=days,
        growth=growth,
        evidence=evidence(centre),
        first_overload=find_first_overload(judged, centre, settings),
        other_sizes=[*map(evidence, others)],
        against=(evidence(against), find_first_overload(judged, against, settings)) if against else None,
        stopped=found.stopped,
    )


def _bare(airspace: Airspace) -> Airspace:
    """The airspace without the sectors that the centre has today."""
    if isinstance(airspace, BlockedAirspace):
        return BlockedAirspace(airspace.name, airspace.volumes, airspace.blocks)
    return Airspace(airspace.name, airspace.volumes)


def _named(proposal: Proposal, airspace: Airspace, settings: Settings) -> BlockedAirspace:
    """Name the blocks and sectors, in their order. A sector of a single block gets that block's name."""
    if isinstance(airspace, BlockedAirspace):
        block_map, given = airspace.blocks, airspace.blocks.names
    else:
        numbered = {str(number): volumes for number, volumes in enumerate(proposal.blocks)}
        block_map, given = fit_blocks(numbered, airspace, settings.graph.sliver_metres, "the design"), ()
    blocks = [frozenset({block}) for block in range(len(block_map))]
    largest_first = sorted(proposal.sectors, key=lambda own: -block_map.sizes[[*own]].sum())
    names = dict(zip(blocks, given, strict=False))
    unnamed = [each for each in dict.fromkeys([*largest_first, *blocks]) if each not in names]
    names |= zip(unnamed, name_shapes([*map(block_map.volumes_of, unnamed)], airspace, given), strict=True)
    block_map = replace(block_map, names=tuple(names[each] for each in blocks))
    catalogue = {names[each]: each for each in proposal.sectors}
    return BlockedAirspace(airspace.name, airspace.volumes, block_map, catalogue)


def _configurations(proposal: Proposal, centre: BlockedAirspace) -> dict[str, list[str]]:
    sectors, names = list(centre.catalogue or ()), name_configurations([*map(len, proposal.configurations)])
    members = ([sectors[number] for number in sorted(each)] for each in proposal.configurations)
    return dict(zip(names, members, strict=True))


def _capacities(season: Season, centre: BlockedAirspace, settings: Settings) -> dict[str, int]:
    found = find_workloads(season, centre, settings).capacities(_CAPACITY_SHARE * settings.limits.load)
    return dict(zip(centre.catalogue or (), map(round, found.clip(1, _MOST_CAPACITY).tolist()), strict=True))


def _on_blocks(settings: Settings, has_blocks: bool) -> Settings:
    """Of the graph's settings, only the blocks bear on a design."""
    blocks = (settings.graph.blocks or Path(DESIGN_BLOCKS)) if has_blocks else None
    graph = GraphSettings(blocks=blocks, sliver_metres=settings.graph.sliver_metres)
    return settings.model_copy(update={"graph": graph})


def _grown(settings: Settings, growth: float) -> Settings:
    """More flights on the same flows. Conflicts are between pairs, and so grow as their square."""
    times, workload, limits = 1 + growth / 100, settings.workload, settings.limits
    seconds = {
        "monitoring_seconds": workload.monitoring_seconds * times,
        "coordination_seconds": workload.coordination_seconds * times,
        "conflict_seconds": workload.conflict_seconds * times**2,
    }
    occupancy = {"occupancy": max(math.floor(limits.occupancy / times + 0.5), 1)}
    return settings.model_copy(
        update={
            "workload": workload.model_copy(update=seconds),
            "limits": limits.model_copy(update=occupancy),
        }
    )
