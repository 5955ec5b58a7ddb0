"""All that a centre's files said, as JSON, so that a day can be reviewed once they are changed or gone."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
import shapely

from sectord.airspace.repertoire import Repertoire
from sectord.airspace.rules import Rules
from sectord.airspace.volumes import Airspace, Volume
from sectord.centre.declared import Capacity, DeclaredAirspace
from sectord.graph.block_map import BlockMap
from sectord.graph.blocked import BlockedAirspace


def record_of(airspace: Airspace) -> dict[str, Any]:
    """All that the centre's files add to an airspace, as JSON. Its own volumes are left out."""
    record: dict[str, Any] = {"name": airspace.name, "rules": asdict(airspace.rules)}
    if airspace.repertoire is not None:
        record["repertoire"] = [
            {name: [(v.polygon.wkb_hex, v.lower, v.upper) for v in own] for name, own in group.items()}
            for group in airspace.repertoire.groups
        ]
    if isinstance(airspace, BlockedAirspace):
        blocks, catalogue = airspace.blocks, airspace.catalogue
        faces = [face.wkb_hex for face in blocks.faces]
        record["blocks"] = [
            faces,
            blocks.levels.tolist(),
            blocks.block.tolist(),
            blocks.names,
            blocks.least_joint,
        ]
        record["catalogue"] = catalogue and {name: sorted(own) for name, own in catalogue.items()}
    if isinstance(airspace, DeclaredAirspace):
        record["capacities"] = dict(airspace.capacities)
    return record


def airspace_from_record(record: dict[str, Any], volumes: tuple[Volume, ...]) -> Airspace:
    airspace = Airspace(record["name"], volumes)
    if "blocks" in record:
        faces, levels, block, names, least_joint = record["blocks"]
        blocks = BlockMap(
            shapely.from_wkb(faces), np.array(levels), np.array(block), tuple(names), least_joint
        )
        catalogue = record["catalogue"] and {
            name: frozenset(own) for name, own in record["catalogue"].items()
        }
        airspace = BlockedAirspace(airspace.name, volumes, blocks, catalogue)
        if "capacities" in record:
            capacities = {name: Capacity(*own) for name, own in record["capacities"].items()}
            airspace = DeclaredAirspace(airspace.name, volumes, blocks, catalogue, capacities)
    groups = (
        {
            name: tuple(Volume(shapely.from_wkb(wkb), *levels) for wkb, *levels in own)
            for name, own in group.items()
        }
        for group in record.get("repertoire", ())
    )
    repertoire = Repertoire(tuple(groups)) if "repertoire" in record else None
    return replace(airspace, rules=_rules(**record["rules"]), repertoire=repertoire)


def _rules(sectors: list[str], configurations: dict[str, list[str]], roster: list[Any], **rest: Any) -> Rules:
    named = {name: tuple(own) for name, own in configurations.items()}
    return Rules(sectors=tuple(sectors), configurations=named, roster=tuple(map(tuple, roster)), **rest)
