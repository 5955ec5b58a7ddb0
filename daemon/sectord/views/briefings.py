"""A briefing as the JSON that the drawing code takes."""

from sectord.airspace.volumes import Airspace
from sectord.explain.briefing import Briefing, Space
from sectord.explain.spaces import space_words
from sectord.views.projection import Json, Projection


def describe_briefing(briefing: Briefing, airspace: Airspace, projection: Projection) -> Json:
    def describe(space: Space) -> Json:
        return {"volumes": [*map(projection.volume, space.volumes)], "words": space_words(space, airspace)}

    before, after = briefing.before, briefing.after
    changed = {sector.name for sector in briefing.sectors}
    return {
        "at": after.window.start,
        "follows": before.window.end,
        "reason": after.reason,
        "before": {"name": before.name, "sectors": list(before.sectors)},
        "after": {"name": after.name, "sectors": list(after.sectors)},
        "unchanged": [name for name in after.sectors if name not in changed],
        "sectors": [
            {
                "name": sector.name,
                "action": sector.action,
                "before": sector.before and describe(sector.before),
                "after": sector.after and describe(sector.after),
                "gains": [{"sector": part.giver, **describe(part.space)} for part in sector.gains],
                "losses": [{"sector": part.taker, **describe(part.space)} for part in sector.losses],
                "isNew": sector.is_new,
                "lastOpen": sector.last_open and sector.last_open._asdict(),
            }
            for sector in briefing.sectors
        ],
        "transfers": [transfer._asdict() for transfer in briefing.transfers],
    }
