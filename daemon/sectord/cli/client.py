"""Talking to a running daemon, and showing its schedule."""

from itertools import groupby
from pathlib import Path
from typing import Annotated, Any

import typer
from rich import box
from rich.table import Table

from sectord.cli.options import console
from sectord.errors import InputError, NoAnswerError
from sectord.settings.load import load_settings
from sectord.settings.service import fits_a_header

UrlOption = Annotated[
    str | None, typer.Option("--url", metavar="URL", help="The daemon; by default, the one of the settings.")
]


class Client:
    def __init__(self, url: str | None, config: Path | None) -> None:
        self._settings = load_settings(config)
        service = self._settings.service
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(service.host, service.host)
        self._url = (url or f"http://{f'[{host}]' if ':' in host else host}:{service.port}").rstrip("/")
        self._headers = {}
        if token := self._settings.token:
            if not fits_a_header(token):
                raise InputError("the token must be made of ASCII letters, digits and punctuation")
            self._headers["Authorization"] = f"Bearer {token.get_secret_value()}"

    def ask(self, method: str, route: str, body: object = None, **query: str | None) -> Any:
        import httpx

        # A what-if may have to wait for a cycle, and then for its own turn of the solver.
        timeout = httpx.Timeout(3 * self._settings.service.deadline_seconds, connect=5)
        params = {name: value for name, value in query.items() if value is not None}
        url = f"{self._url}/api/v1/{route}"
        try:
            # The token is for the daemon, not for a proxy that the environment names.
            with httpx.Client(
                transport=httpx.HTTPTransport(), headers=self._headers, timeout=timeout
            ) as client:
                reply = client.request(method, url, params=params, json=body)
            document: Any = reply.json() if reply.status_code != httpx.codes.NO_CONTENT else None
            detail = document["detail"] if reply.is_error else None
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise InputError(
                f"no daemon answers at {self._url} ({error}): start one, or give --url"
            ) from None
        except (ValueError, KeyError, TypeError):
            raise InputError(f"what answers at {self._url} is not sectord") from None
        if reply.status_code == httpx.codes.UNAUTHORIZED:
            raise InputError("the daemon wants its token: set SECTORD_TOKEN to it")
        if detail is not None:
            raise (NoAnswerError if reply.is_server_error else InputError)(detail)
        return document


def print_schedule(schedule: dict[str, Any]) -> None:
    volumes = [feature["properties"] for feature in schedule["features"]]
    is_declared = any("capacity" in volume for volume in volumes)
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    table.add_column("Window (UTC)", no_wrap=True)
    for heading in ("Open", "Entries/capacity") if is_declared else ("Sectors", "Peak load"):
        table.add_column(heading, justify="left" if is_declared else "right")
    table.add_column("Notes")
    told: set[str] = set()
    for (start, end), group in groupby(volumes, lambda volume: (volume["start"], volume["end"])):
        same = list(group)
        table.add_row(
            f"{start[:10]} {start[11:16]}-{end[11:16]}",
            same[0].get("configuration") or str(len({volume["sector"] for volume in same})),
            "?" if same[0]["unknown"] else _demand(same),
            "\n".join(note for note in _notes(same[0]) if note not in told),
        )
        if is_declared:  # A count of entries may span several windows.
            told = set(same[0]["misses"].split("\n"))
    console().print(table if table.rows else "No window is planned.", soft_wrap=False)


def _demand(volumes: list[dict[str, Any]]) -> str:
    counts = {v["sector"]: f"{v['entries']}/{v['capacity']}" for v in volumes if "capacity" in v}
    words = ", ".join(f"{sector}\N{NO-BREAK SPACE}{count}" for sector, count in counts.items())
    return words or f"{100 * max(volume['load'] for volume in volumes):.0f} %"


def _notes(volume: dict[str, Any]) -> list[str]:
    coverage = {"none": "no forecast", "partial": "partly forecast"}.get(volume["coverage"])
    return list(filter(None, (coverage, volume["reason"], *volume["misses"].split("\n"))))
