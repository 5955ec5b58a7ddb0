"""What the daemon has to know of a centre's blocks and catalogue, whose files can change between starts."""

from dataclasses import asdict

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Airspace
from sectord.graph.centre import BlockedAirspace, blocks_in
from sectord.store.encoding import digest_of, encode_sectors


def digest_blocks(airspace: Airspace) -> str | None:
    if not isinstance(airspace, BlockedAirspace):
        return None
    catalogue = sorted((name, sorted(blocks)) for name, blocks in (airspace.catalogue or {}).items())
    terms = [asdict(airspace.terms)] if airspace.terms else []
    return digest_of([encode_sectors(airspace.blocks.named()), catalogue, *terms])


def find_misfit(sectors: Sectors, airspace: Airspace) -> str | None:
    """Why the planner could not have drawn these sectors on the centre's blocks, if it could not."""
    if not isinstance(airspace, BlockedAirspace):
        return None
    for name, volumes in sectors.items():
        blocks = blocks_in(tuple(volumes), airspace.blocks)
        if blocks is None:
            return f"{name} is not made of whole blocks"
        if airspace.catalogue is not None and blocks not in airspace.catalogue.values():
            return f"{name} is not in the catalogue"
    if airspace.terms and not airspace.is_configuration(sectors):
        return "the centre has no such configuration"
    return None
