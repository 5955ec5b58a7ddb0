"""Alarms about forecasts that mislead. While one stands, the loads on show may be far too low."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from sqlalchemy import Connection

from sectord.service.cycle.horizon import horizon_of, window_at
from sectord.service.watch.alarms import Alarm
from sectord.settings import Settings
from sectord.store.forecasts import CLOCK_SKEW
from sectord.store.issue_times import find_issued_ahead, find_outranked
from sectord.store.losses import Loss, find_losses
from sectord.store.traffic import StoredForecast, find_last_arrival, touches_horizon
from sectord.windows import DAY, Window, format_time


def find_forecast_alarms(connection: Connection, settings: Settings, now: float) -> Iterator[Alarm]:
    """One of a kind for each forecast, and it names the forecast to withdraw or acknowledge."""
    present = window_at(now, settings)
    losses, outranked = defaultdict(list), defaultdict(list)
    for loss in find_losses(connection, now):
        losses[loss.forecast].append(loss)
    for correction in find_outranked(connection, now):
        outranked[correction.outranked_by].append(correction)

    for forecast, lost in losses.items():
        window = window_at(lost[0].window.start, settings)
        yield Alarm("flights_lost", window, None, _describe_losses(lost, settings), forecast)
    for ahead in find_issued_ahead(connection, now):
        yield Alarm("issued_ahead", present, None, _describe_issued_ahead(ahead), ahead.id)
    for winner, corrections in outranked.items():
        yield Alarm("outranked", present, None, _describe_outranked(corrections), winner)


def stale_alarm(
    connection: Connection, present: Window, issued: float | None, received: float | None
) -> Alarm:
    """`issued` and `received` are the latest among the forecasts that touch the horizon."""
    last = find_last_arrival(connection)
    if issued is None:
        message = "no forecast has arrived yet" if last is None else "no forecast is about the coming hours"
    else:
        others = ", and those that came since are about other times" if last != received else ""
        message = f"the forecast is stale: the newest is from {_clock(issued, present.start)}{others}"
    return Alarm("stale", present, None, message)


def find_warnings(
    connection: Connection, settings: Settings, forecast: StoredForecast, now: float
) -> Iterator[str]:
    """What the sender of a forecast should hear at once."""
    if losses := [loss for loss in find_losses(connection, now) if loss.forecast == forecast.id]:
        yield _describe_losses(losses, settings)
    if forecast.issued > forecast.received + CLOCK_SKEW:
        yield _describe_issued_ahead(forecast)
    if forecast.outranked_by is not None:
        yield _describe_outranked([forecast])
    horizon = horizon_of(now, settings)
    if not touches_horizon(connection, forecast.id, horizon):
        yield f"forecast {forecast.id} says nothing of the horizon, {horizon}, so it does not count as fresh"


def _describe_losses(losses: Sequence[Loss], settings: Settings) -> str:
    """Of all of the airspace, or else of the first block that has lost its flights."""
    block = losses[0].block if all(loss.block for loss in losses) else None
    first, *later = (loss for loss in losses if loss.block == block)
    start, noun = _clock(window_at(first.window.start, settings).start), "hour" if block else "window"
    others = f", and most of those in {len(later)} later {noun}{'s' * (len(later) > 1)}" if later else ""
    return (
        f"forecast {first.forecast} took away {first.before - first.left} of the {first.before} flights "
        f"{f'of {block} ' if block else ''}in the {noun} from {start}{others}: its file may be cut off"
    )


def _describe_issued_ahead(forecast: StoredForecast) -> str:
    return (
        f"forecast {forecast.id} came at {_clock(forecast.received)} but is issued at "
        f"{_clock(forecast.issued, forecast.received)}, and outranks every correction until then: "
        "that may be local time"
    )


def _describe_outranked(corrections: Sequence[StoredForecast]) -> str:
    last, more = corrections[-1], len(corrections) - 1
    others = f" and {more} before it" if more else ""
    winner = f"forecast {last.outranked_by}, issued ahead of the clock"
    return f"{winner}, outranks the newer forecast {last.id}{others}"


def _clock(moment: float, today: float | None = None) -> str:
    """The time of day in UTC, with the date if that is not today's."""
    text = format_time(moment)
    return text[11:16] if today is None or moment // DAY == today // DAY else f"{text[11:16]} on {text[:10]}"
