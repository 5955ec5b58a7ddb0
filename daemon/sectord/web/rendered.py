"""One answer for all who ask for the same schedule. Many screens then cost little more than one."""

import math
from time import monotonic
from weakref import WeakValueDictionary

from anyio import Lock, to_thread

from sectord.service.centre import Centre
from sectord.store.database import UnavailableError
from sectord.store.plans import find_plans
from sectord.store.revisions import find_revision_id
from sectord.web.geojson import GeoJsonResponse, render_schedule
from sectord.web.selection import Selection
from sectord.windows import Window

_KEPT = 16


class Schedules:
    """The last answers to recent queries. The answer to the query with no parameters is always kept."""

    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        self._plain = _Rendered(centre, Selection())
        self._in_use = WeakValueDictionary({Selection(): self._plain})
        self._kept: dict[Selection, _Rendered] = {}

    async def answer(self, selection: Selection, now: float) -> GeoJsonResponse:
        rendered = self._in_use.setdefault(selection, _Rendered(self._centre, selection))
        response = await rendered.answer(now)
        self._kept.pop(selection, None)
        self._kept[selection] = rendered
        if len(self._kept) > _KEPT:
            del self._kept[next(iter(self._kept))]
        return response


class _Rendered:
    def __init__(self, centre: Centre, selection: Selection) -> None:
        self._centre, self._selection = centre, selection
        self._turn = Lock()
        self._content = b""
        self._shows: tuple[Window, int] | None = None
        self._looked = self._confirmed = -math.inf

    async def answer(self, now: float) -> GeoJsonResponse:
        """Never older than the request; but while the database is away, the last one, with its age."""
        asked = monotonic()
        async with self._turn:
            # All who were waiting when a look at the database began share its result.
            if self._looked <= asked or not self._content:
                self._looked = monotonic()
                try:
                    await to_thread.run_sync(self._refresh, now)
                    self._confirmed = self._looked
                except UnavailableError:
                    if not self._content:
                        raise
            age = {} if self._confirmed == self._looked else {"Age": f"{monotonic() - self._confirmed:.0f}"}
            return GeoJsonResponse(self._content, headers={"Cache-Control": "no-cache", **age})

    def _refresh(self, now: float) -> None:
        with self._centre.database.reading() as connection:
            period, past = self._selection.resolve(connection, now)
            wanted = (period, past.id if past else find_revision_id(connection))
            if wanted != self._shows:
                plans = self._centre.marked(connection, find_plans(connection, *wanted), wanted[1])
                self._content, self._shows = render_schedule(plans), wanted
