"""An airspace with what the settings say of its centre: blocks, a catalogue or a file, and a repertoire."""

import os
from dataclasses import replace
from pathlib import Path

from sectord.airspace.faults import find_faults
from sectord.airspace.read import read_airspace, read_blocks
from sectord.airspace.repertoire import Repertoire
from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import read_schedule
from sectord.airspace.volumes import Airspace
from sectord.centre.file import is_centre_file, own_blocks, read_centre_file
from sectord.errors import InputError
from sectord.graph.blocked import BlockedAirspace
from sectord.graph.catalogue import read_catalogue
from sectord.graph.slivers import fit_blocks
from sectord.settings import Settings

DESIGN_BLOCKS, DESIGN_CATALOGUE, DESIGN_CENTRE = "blocks.geojson", "catalogue.toml", "centre.toml"
"""The files of a design that define its shapes."""


def load_airspace(path: str | os.PathLike[str], settings: Settings) -> Airspace:
    return with_centre(read_airspace(path, settings.input, own_blocks(settings.graph.catalogue)), settings)


def with_centre(airspace: Airspace, settings: Settings) -> Airspace:
    graph = settings.graph
    if graph.blocks is not None:
        airspace = with_blocks(airspace, graph.blocks, graph.catalogue, settings)
    if graph.repertoire is not None:
        airspace = replace(airspace, repertoire=load_repertoire(graph.repertoire, airspace, settings))
    return airspace


def with_blocks(
    airspace: Airspace, blocks: Path, catalogue: Path | None, settings: Settings
) -> BlockedAirspace:
    named = read_blocks(blocks, settings.input, airspace, own_blocks(catalogue))
    block_map = fit_blocks(named, airspace, settings.graph.sliver_metres, str(blocks))
    blocked = BlockedAirspace(airspace.name, airspace.volumes, block_map)
    if catalogue is None:
        return blocked
    if is_centre_file(catalogue):
        return read_centre_file(catalogue, blocked)
    return replace(blocked, catalogue=read_catalogue(catalogue, block_map))


def load_repertoire(path: Path, airspace: Airspace, settings: Settings) -> Repertoire:
    """The shapes of a schedule, or of the folder of a design."""
    if not path.is_dir():
        return repertoire_of(read_schedule(path, airspace), airspace, str(path))
    if missing := [name for name in (DESIGN_BLOCKS, DESIGN_CATALOGUE) if not (path / name).is_file()]:
        raise InputError(
            f"{path}: a repertoire is a schedule or a design, and this folder has no {missing[0]}"
        )
    design = load_design(path, airspace, settings)
    return Repertoire(tuple(design.sectors_named([name]) for name in design.catalogue or ()))


def load_design(folder: Path, airspace: Airspace, settings: Settings) -> BlockedAirspace:
    """Its blocks, and its sectors if it names any. Capacities and configurations are left aside."""
    if not (folder / DESIGN_BLOCKS).is_file():
        raise InputError(f"{folder}: a design is a folder with a {DESIGN_BLOCKS}, and this is none")
    files = (folder / name for name in (DESIGN_CATALOGUE, DESIGN_CENTRE))
    found = with_blocks(airspace, folder / DESIGN_BLOCKS, next(filter(Path.is_file, files), None), settings)
    return BlockedAirspace(airspace.name, airspace.volumes, found.blocks, found.catalogue)


def repertoire_of(schedule: Schedule, airspace: Airspace, name: str) -> Repertoire:
    check_fit(schedule, airspace, name)
    return Repertoire(tuple(run.sectors for run in schedule.runs()))


def check_fit(schedule: Schedule, airspace: Airspace, name: str) -> None:
    """`name` is what a message calls the schedule."""
    if not len(schedule):
        raise InputError(f"{name}: the schedule has no windows")
    for run in schedule.runs():
        if faults := find_faults(run.sectors, airspace):
            raise InputError(f"{name}: its sectors for {run.window} do not fit this airspace: {faults[0]}")
