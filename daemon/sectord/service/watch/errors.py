"""How wrong a centre's own forecasts were. Each flight's last version is taken as what flew."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from sqlalchemy import Connection, Row

from sectord.forecast.measuring import Evidence, miss_of
from sectord.store.database import Database
from sectord.store.traffic import load_tracks
from sectord.store.versions import Issue, find_issue_span, find_issues, find_versions
from sectord.windows import DAY, MINUTE, Window

LEADS = (20, 60, 120, 180)
_NEAR = 0.4
"""A forecast counts for a lead if its own is within this share of it."""

Versions = Sequence[Row[Any]]


def measure_errors(database: Database, days: float) -> list[Evidence]:
    """Of the flights that entered in so many days before the last forecast was issued."""
    evidence = [Evidence(lead) for lead in LEADS]
    with database.reading() as connection:
        span = find_issue_span(connection)
    if span is None:
        return evidence
    for start in np.arange(max(span.start, span.end - days * DAY), span.end, DAY).tolist():
        day = Window(start, min(start + DAY, span.end))
        with database.reading() as connection:
            # A last version that stays outside has flown round the airspace.
            past = [own for own in find_versions(connection, day) if (own[-1].enters or 0) <= span.end]
            issues = find_issues(connection, Window(day.start, day.end + DAY))
            for each in evidence:
                _gather(connection, each, past, issues)
    return evidence


def _gather(
    connection: Connection, evidence: Evidence, past: Sequence[Versions], issues: Sequence[Issue]
) -> None:
    lead, pairs = evidence.lead_minutes * MINUTE, []
    for versions in past:
        *earlier, last = versions
        if last.enters is None or last.replaced_by is not None:
            expected = [row for row in versions if row.enters is not None]
            evidence.cancelled += bool(expected) and _was_listed(expected, issues, lead)
        elif near := _near(earlier, last.enters, lead):
            pairs.append((near, last))
        elif issue := _covering(issues, last, lead):
            evidence.late += issue.issued < versions[0].issued
    forecast, flown = (load_tracks(connection, [pair[side] for pair in pairs]) for side in (0, 1))
    middles = ((last.enters + last.leaves) / 2 for _, last in pairs)
    evidence.misses += filter(None, map(miss_of, forecast, flown, middles))


def _near(issued: Sequence[Any], enters: float, lead: float) -> Any:
    """The version or the forecast that was issued nearest to a lead, if any is near."""
    nearest = min(issued, key=lambda each: abs(enters - lead - each.issued), default=None)
    return nearest if nearest and abs(enters - lead - nearest.issued) <= _NEAR * lead else None


def _covering(issues: Sequence[Issue], version: Row[Any], lead: float) -> Issue | None:
    """The forecast that should have had a flight at a lead."""
    due = [each for each in issues if version.enters in each.covers and each.blocks == version.blocks]
    found: Issue | None = _near(due, version.enters, lead)
    return found


def _was_listed(versions: Versions, issues: Sequence[Issue], lead: float) -> bool:
    """Whether a flight that never came was in the forecast at a lead."""
    issue = _covering(issues, versions[-1], lead)
    return any(row.issued == issue.issued for row in versions) if issue else False
