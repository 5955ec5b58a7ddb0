"""The daemon."""

from pathlib import Path
from typing import Self

from pydantic import Field, SecretStr, field_validator, model_validator

from sectord.settings.section import Section


class ServiceSettings(Section):
    """The daemon. Minutes, hours and days count on its clock, which a replay speeds up. Seconds are real."""

    database: SecretStr = SecretStr("sqlite:///sectord.db")
    """The database, as `sqlite:///FILE` or `postgresql://USER:PASSWORD@HOST/NAME`."""
    host: str = Field("127.0.0.1", min_length=1)
    """The address to listen on. Any but a loopback address needs a `token`."""
    port: int = Field(8080, ge=0, le=65535)
    """The port to listen on; 0 takes a free one."""
    private: bool = False
    """Whether reads need the `token` too."""
    speed: float = Field(1.0, gt=0, le=100_000)
    """How many times faster than real time the clock runs in a replay by `--start-at`."""

    horizon_hours: float = Field(6.0, gt=0, le=72)
    """How far ahead to plan."""
    freeze_minutes: float = Field(20.0, ge=0)
    """Only a lock changes a window that begins within this time, or has begun."""
    stale_minutes: float = Field(60.0, gt=0)
    """The forecast is stale when none that touches the horizon has been issued for this long."""
    retention_days: float = Field(14.0, gt=0)
    """How long forecasts, revisions and orders are kept once their time has passed."""
    repertoire_days: float = Field(400.0, gt=0)
    """A shape that has served stays in the repertoire until it has not been open for this long."""

    deadline_seconds: float = Field(120.0, gt=0, le=86_400)
    """The time for planning. The solver then gives its best plan so far, or is killed at 1.5 times this."""
    lease_seconds: float = Field(4.0, ge=1, le=3600)
    """A standby takes over when the planning daemon has been silent for this long."""
    max_body_megabytes: float = Field(256.0, gt=0)
    """The largest forecast, as it is sent or found in the inbox."""

    inbox: Path | None = None
    """A folder to take forecasts from."""
    inbox_settle_seconds: float = Field(5.0, ge=0)
    """A file in the inbox is read once it has not changed for this long."""
    feed_url: SecretStr | None = None
    """A URL with `{from}` and `{to}`, to ask for the forecast of each coming window."""
    feed_token: SecretStr | None = None
    """A bearer token to send to the feed."""
    feed_minutes: float = Field(5.0, gt=0, le=24 * 60)
    """How often to ask the feed."""
    feed_timeout_seconds: float = Field(20.0, gt=0, le=3600)
    """How long one reply of the feed may take."""

    @field_validator("feed_url")
    @classmethod
    def _is_a_template(cls, url: SecretStr | None) -> SecretStr | None:
        if url is not None:
            text = url.get_secret_value()
            if not (text.startswith(("http://", "https://")) and "{from}" in text and "{to}" in text):
                raise ValueError("should begin with http:// or https://, and hold {from} and {to}")
        return url

    @field_validator("feed_token")
    @classmethod
    def _fits_a_header(cls, token: SecretStr | None) -> SecretStr | None:
        if token is not None and not fits_a_header(token):
            raise ValueError("should be made of ASCII letters, digits and punctuation")
        return token

    @model_validator(mode="after")
    def _plans_beyond_the_freeze(self) -> Self:
        if self.freeze_minutes >= self.horizon_hours * 60:
            raise ValueError(
                f"freeze_minutes ({self.freeze_minutes:g}) must be shorter than "
                f"horizon_hours ({self.horizon_hours:g})"
            )
        return self


def fits_a_header(token: SecretStr) -> bool:
    text = token.get_secret_value()
    return bool(text) and all("!" <= character <= "~" for character in text)
