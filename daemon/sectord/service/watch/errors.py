"""How wrong a centre's own forecasts were. Each flight's last version is taken as what flew."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from sqlalchemy import Connection, Row

from sectord.forecast.measuring import Evidence, Miss, miss_of
from sectord.store.database import Database
from sectord.store.traffic import load_tracks
from sectord.store.versions import Issue, find_issue_span, find_issues, find_versions
from sectord.windows import DAY, MINUTE, Window

LEADS = (20, 60, 120, 180)
_NEAR = 0.25
"""A forecast is used for a lead if its real lead differs from that by at most this share."""
_PATIENCE_SECONDS = 10 * MINUTE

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
        with database.reading(_PATIENCE_SECONDS) as connection:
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
            continue
        near, issue = _near(earlier, last.enters, lead), _covering(issues, versions, lead)
        if (issue and issue.issued < versions[0].issued) or (near and near.enters is None):
            evidence.late += 1
        elif near:
            pairs.append((near, last))
    tracks = (load_tracks(connection, [pair[side] for pair in pairs]) for side in (0, 1))
    for (near, last), forecast, flown in zip(pairs, *tracks, strict=True):
        middle = (last.enters + last.leaves) / 2
        evidence.misses.append(miss_of(forecast, flown, middle) or Miss(middle, last.enters - near.enters))


def _near(issued: Sequence[Any], enters: float, lead: float) -> Any:
    """The version or the forecast that was issued nearest to a lead, if any is near."""
    nearest = min(issued, key=lambda each: abs(enters - lead - each.issued), default=None)
    return nearest if nearest and abs(enters - lead - nearest.issued) <= _NEAR * lead else None


def _covering(issues: Sequence[Issue], versions: Versions, lead: float) -> Issue | None:
    """The forecast that should have had a flight at a lead."""
    enters, blocks = versions[-1].enters, (None, versions[0].blocks)
    due = [each for each in issues if enters in each.covers and each.blocks in blocks]
    found: Issue | None = _near(due, enters, lead)
    return found


def _was_listed(versions: Versions, issues: Sequence[Issue], lead: float) -> bool:
    """Whether a flight that never came was in the forecast at a lead."""
    issue = _covering(issues, versions, lead)
    return any(row.issued == issue.issued for row in versions) if issue else False
