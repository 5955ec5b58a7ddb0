"""Telling new shapes from those that the controllers know: the given ones, and those that have served."""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import Connection

from sectord.airspace.repertoire import Repertoire
from sectord.airspace.shapes import shape_id
from sectord.airspace.volumes import Airspace
from sectord.graph.blocked import labelled
from sectord.store.plans import WindowPlan, schedule_of
from sectord.store.revisions import find_publication_time
from sectord.store.shapes import find_first_served
from sectord.windows import HOUR

_NEW_SECONDS = HOUR
"""A shape stays new for so long after it first opens, however short the windows are."""


def with_new_shapes(
    connection: Connection, plans: Sequence[WindowPlan], airspace: Airspace, digest: str, revision: int | None
) -> list[WindowPlan]:
    """Mark new shapes by what had opened when the revision was published, so that its marks never change."""
    published = find_publication_time(connection, revision)
    ids = {shape_id(volumes) for plan in plans for volumes in plan.configuration.sectors.values()}
    opened = find_first_served(connection, digest, ids)
    own = Repertoire(learnt={shape: at + _NEW_SECONDS for shape, at in opened.items() if at <= published})
    marked = []
    for plan, given in zip(plans, labelled(schedule_of(plans), airspace), strict=True):
        # With a catalogue, as a rule none is new.
        new = frozenset() if given.new == frozenset() else own.marked(plan.configuration).new or frozenset()
        new = new if given.new is None else new & given.new
        marked.append(replace(plan, configuration=replace(plan.configuration, new=new)))
    return marked


def count_new_shapes(plans: Sequence[WindowPlan]) -> int:
    return len({shape_id(each.sectors[name]) for each in schedule_of(plans) for name in each.new or ()})
