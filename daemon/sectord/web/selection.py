"""Which period, and which revision, a query asks for."""

from typing import Self

from pydantic import ConfigDict, model_validator
from sqlalchemy import Connection

from sectord.service.cycle.orders import NotFoundError
from sectord.store.retention import present_of
from sectord.store.revisions import Revision, find_revision_id, list_revisions
from sectord.web.fields import Id, Moment, PeriodQuery
from sectord.windows import ALL_TIME, DAY, Window, format_time


class Selection(PeriodQuery):
    model_config = ConfigDict(frozen=True)

    as_of: Moment | None = None
    """Answer as things stood at this past moment."""
    revision: Id | None = None
    """Answer as things stood in this revision."""

    @model_validator(mode="after")
    def _one_past(self) -> Self:
        if self.as_of is not None and self.revision is not None:
            raise ValueError("give `as_of` or `revision`, not both")
        return self

    def resolve(self, connection: Connection, now: float) -> tuple[Window, Revision | None]:
        """The period, and the past revision if one is asked for."""
        past = self._find_past(connection)
        start, end = self.start, ALL_TIME.end if self.end is None else self.end
        if start is None:
            present = min(end, present_of(connection, past.published if past else now))
            start = (present // DAY - 1) * DAY
        return Window(start, end), past

    def _find_past(self, connection: Connection) -> Revision | None:
        if self.as_of is not None:
            wanted, words = find_revision_id(connection, self.as_of), f"from before {format_time(self.as_of)}"
        elif self.revision is not None:
            wanted, words = self.revision, str(self.revision)
        else:
            return None
        found = list_revisions(connection, wanted, 1)
        if not found or found[0].id != wanted:
            raise NotFoundError(f"no revision {words} is kept")
        return found[0]
