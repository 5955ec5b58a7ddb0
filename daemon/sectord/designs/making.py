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

_CAPACITY_SHARE = 0.9
"""Of the load limit. An hour's flights are often more work than as many of the mean."""
_MOST_CAPACITY = 998
"""To NEST, 999 means that none is declared."""
_SEARCH_SHARE = 0.8
"""Of the time, for the progress."""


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
    settings, plans = _on_blocks(settings, True), count(1)
    centre, *others = (_named(each, airspace, settings) for each in (found.best, *found.other_sizes))
    wanted = len(days.judged) * (1 + len(others) + (against is not None))

    def evidence(of: BlockedAirspace) -> Evidence:
        def done() -> None:
            progress(_SEARCH_SHARE + (1 - _SEARCH_SHARE) * next(plans) / wanted)

        return gather_evidence(judged, of, _grown(settings, growth), done)

    names = list(centre.catalogue or ())
    configurations = [tuple(names[sector] for sector in sorted(each)) for each in found.best.configurations]
    capacities = find_workloads(designed, centre, settings).capacities(_CAPACITY_SHARE * settings.limits.load)
    return Design(
        airspace=centre,
        code=code or "CENTRE",
        configurations=dict(
            zip(name_configurations([*map(len, configurations)]), configurations, strict=True)
        ),
        capacities={
            name: min(round(own), _MOST_CAPACITY)
            for name, own in zip(names, capacities.tolist(), strict=True)
        },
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
    """Without the sectors that the centre has today."""
    if isinstance(airspace, BlockedAirspace):
        return BlockedAirspace(airspace.name, airspace.volumes, airspace.blocks)
    return Airspace(airspace.name, airspace.volumes)


def _named(proposal: Proposal, airspace: Airspace, settings: Settings) -> BlockedAirspace:
    """Its sectors keep their order. One that is a single block has the same name as that."""
    sliver, numbers = settings.graph.sliver_metres, range(len(proposal.blocks))
    if isinstance(airspace, BlockedAirspace):
        block_map, names = (
            airspace.blocks,
            {frozenset({n}): name for n, name in enumerate(airspace.blocks.names)},
        )
    else:
        block_map, names = (
            fit_blocks({str(n): proposal.blocks[n] for n in numbers}, airspace, sliver, "the design"),
            {},
        )
    largest_first = sorted(proposal.sectors, key=lambda blocks: -block_map.sizes[[*blocks]].sum())
    unnamed = [
        each
        for each in dict.fromkeys([*largest_first, *(frozenset({n}) for n in numbers)])
        if each not in names
    ]
    shapes = [*map(block_map.volumes_of, unnamed)]
    names |= dict(zip(unnamed, name_shapes(shapes, airspace, [*names.values()]), strict=True))
    block_map = replace(block_map, names=tuple(names[frozenset({n})] for n in numbers))
    return BlockedAirspace(
        airspace.name, airspace.volumes, block_map, {names[each]: each for each in proposal.sectors}
    )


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
