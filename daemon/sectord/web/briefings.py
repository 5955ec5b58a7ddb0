"""The route for the briefing of a change."""

from typing import Annotated, Any

from fastapi import APIRouter, Query
from pydantic import Field

from sectord.airspace.features import write_feature
from sectord.airspace.volumes import Airspace
from sectord.explain import briefing
from sectord.explain.spaces import space_words
from sectord.service.cycle.briefings import briefing_at, next_change
from sectord.web.fields import Answer, Asked, Moment, Time
from sectord.web.state import Now, TheCentre

router = APIRouter(tags=["schedule"])


class BriefingQuery(Asked):
    at: Moment | None = None
    """When the change takes effect. By default, the next one."""


class Space(Answer):
    volumes: list[dict[str, Any]]
    """GeoJSON features with `lower` and `upper`."""
    blocks: list[str]
    """Empty unless it is made of the centre's blocks."""
    words: list[str]
    """Its blocks, or the levels and corners of each volume."""


class Part(Space):
    sector: str
    """The sector that it comes from, or goes to."""


class LastOpen(Answer):
    until: Time
    name: str
    """What the sector was called then."""


class SectorBriefing(Answer):
    name: str
    action: briefing.Action
    before: Space | None
    after: Space | None
    gains: list[Part]
    losses: list[Part]
    last_open: LastOpen | None
    """When its new shape was last open, if it is known to have been."""
    new: bool | None
    """Whether that shape is outside the repertoire. Null if the sector closes."""


class Transfer(Answer):
    flight: str
    giver: str = Field(serialization_alias="from")
    taker: str = Field(serialization_alias="to")
    level: float | None


class Briefing(Answer):
    at: Time | None
    """Null if the next change is asked for, and none is planned."""
    reason: str
    sectors: list[SectorBriefing]
    """Each that opens, closes or changes shape, and no other."""
    transfers: list[Transfer]
    """The flights that are forecast to change sector at that moment."""


@router.get("/briefing")
def get_briefing(query: Annotated[BriefingQuery, Query()], centre: TheCentre, now: Now) -> Briefing:
    """The change that takes effect at a moment. With no change then, `sectors` is empty."""
    at = next_change(centre, now) if query.at is None else query.at
    found = None if at is None else briefing_at(centre, at)
    if found is None or not found.sectors:
        return Briefing(at=at, reason="", sectors=[], transfers=[])
    return Briefing(
        at=at,
        reason=found.after.reason,
        sectors=[_describe(sector, centre.airspace) for sector in found.sectors],
        transfers=[Transfer.model_validate(transfer) for transfer in found.transfers],
    )


def _describe(sector: briefing.SectorBriefing, airspace: Airspace) -> SectorBriefing:
    def fields(space: briefing.Space) -> dict[str, Any]:
        volumes = [write_feature(volume, {}) for volume in space.volumes]
        return {"volumes": volumes, "blocks": space.blocks, "words": space_words(space, airspace)}

    return SectorBriefing(
        name=sector.name,
        action=sector.action,
        before=Space(**fields(sector.before)) if sector.before else None,
        after=Space(**fields(sector.after)) if sector.after else None,
        gains=[Part(sector=part.giver, **fields(part.space)) for part in sector.gains],
        losses=[Part(sector=part.taker, **fields(part.space)) for part in sector.losses],
        last_open=LastOpen.model_validate(sector.last_open) if sector.last_open else None,
        new=sector.is_new,
    )
