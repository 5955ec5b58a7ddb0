"""A URL that is asked for the forecast of each coming window.

Its replies are trusted less than what is posted, because nobody sees them: only a clean reply with flights
in its window cancels anything. The URL may hold a secret, so no message quotes it.
"""

import time
from urllib.parse import quote

import httpx

from sectord.errors import InputError, SectordError
from sectord.service.backoff import Backoff
from sectord.service.centre import Centre
from sectord.service.cycle.horizon import coming_windows
from sectord.service.intake.ingest import (
    Delivery,
    accept_forecast,
    check_size,
    find_stays,
    read_forecast,
    reject_forecast,
)
from sectord.service.logs import log
from sectord.windows import MINUTE, Window, format_time

_NO_FORECAST = (httpx.codes.NO_CONTENT, httpx.codes.NOT_FOUND)


class FeedError(SectordError):
    """The feed cannot be reached, or answers with an error."""


class _StatusError(FeedError):
    """An error for one window. The feed may well answer for the next."""


class Feed:
    def __init__(self, centre: Centre, template: str) -> None:
        self._centre, self._template = centre, template
        self._settings = centre.settings.service
        self._interval = self._settings.feed_minutes * MINUTE
        self._backoff = Backoff(min(15.0, self._interval), max(15 * MINUTE, self._interval))
        self._fresh = Window(0, 0)
        # httpx knows only public authorities. A centre's own is among the system's.
        self._trusted = httpx.create_ssl_context()
        self._trusted.load_default_certs()

    def poll(self, now: float) -> bool:
        """Ask for each coming window, or return False if it is not time to. A round is done once stored."""
        if now in self._fresh or self._backoff.is_waiting(now):
            return False
        deliveries: dict[Window, Delivery] = {}
        try:
            try:
                self._fetch_all(now, deliveries)
            finally:
                # Back to back, so that a flight that slips into the next window is not missing for long.
                for window, delivery in deliveries.items():
                    self._store(window, delivery, now)
        except FeedError as error:
            log.warning("feed_failed", cause=str(error), retry_seconds=self._backoff.fail(now))
            self._centre.observer.feed_failed()
        except Exception:
            self._backoff.fail(now)
            raise
        else:
            self._backoff.reset()
            self._fresh = Window(now, now + self._interval)
        return True

    def _fetch_all(self, now: float, deliveries: dict[Window, Delivery]) -> None:
        token = self._settings.feed_token
        headers = {"Authorization": f"Bearer {token.get_secret_value()}"} if token else {}
        refusal = None
        with httpx.Client(
            headers=headers, timeout=self._settings.feed_timeout_seconds, verify=self._trusted
        ) as client:
            for window in coming_windows(now, (), self._centre.settings):
                try:
                    if content := self._fetch(client, window):
                        deliveries[window] = read_forecast(self._centre, content, f"the reply for {window}")
                except InputError as error:
                    reject_forecast(self._centre, "feed", error)
                except _StatusError as error:
                    refusal = error
        if refusal is not None:
            raise refusal

    def _fetch(self, client: httpx.Client, window: Window) -> bytes:
        start, end = (quote(format_time(moment)) for moment in (window.start, window.end))
        url = self._template.replace("{from}", start).replace("{to}", end)
        deadline = time.monotonic() + self._settings.feed_timeout_seconds
        try:
            # Unpacking is left to the reader, which knows when to stop.
            with client.stream("GET", url, headers={"Accept-Encoding": "gzip"}) as reply:
                if reply.status_code in _NO_FORECAST:
                    return b""
                if reply.status_code != httpx.codes.OK:
                    raise _StatusError(f"status {reply.status_code} for {window}")
                return self._receive(reply, deadline)
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise FeedError(f"{type(error).__name__} for {window}") from None

    def _receive(self, reply: httpx.Response, deadline: float) -> bytes:
        content = bytearray()
        for chunk in reply.iter_raw():
            content += chunk
            check_size(self._centre, len(content))
            if time.monotonic() > deadline:
                raise httpx.ReadTimeout("the reply trickles in")
        return bytes(content)

    def _store(self, window: Window, delivery: Delivery, now: float) -> None:
        reading, traffic = delivery.reading, delivery.reading.traffic
        if not len(traffic) and reading.period is None:
            return
        stays = find_stays(self._centre, traffic)
        answers_it = bool(((stays.leaves > window.start) & (stays.enters < window.end)).any())
        try:
            if len(traffic) and not answers_it:
                raise InputError(f"the reply for {window} has no flight in the airspace at that time")
            terms = (reading.issued, reading.period or window)
            accept_forecast(self._centre, traffic, now, *terms, source="feed", damage=delivery.damage)
        except InputError as error:
            reject_forecast(self._centre, "feed", error)
