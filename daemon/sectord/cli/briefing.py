"""`sectord briefing`."""

from collections.abc import Iterator
from typing import Annotated, Any

import typer

from sectord.cli.client import Client, UrlOption
from sectord.cli.options import ConfigOption, JsonOption, console, print_json


def briefing(
    at: Annotated[
        str | None, typer.Option(metavar="TIME", help="When the change takes effect; by default, the next.")
    ] = None,
    url: UrlOption = None,
    config: ConfigOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show a change in a running daemon's plan, sector by sector, with the flights to transfer."""
    change = Client(url, config).ask("GET", "briefing", at=at)
    if as_json:
        print_json(change)
    elif not change["sectors"]:
        typer.echo(f"No sector changes at {change['at']}." if change["at"] else "No change is planned.")
    else:
        out = console()
        out.print(f"Change at {change['at']}", style="bold")
        out.print(change["reason"])
        for sector in change["sectors"]:
            out.print(f"\n{sector['name']} {sector['action']}", style="bold")
            out.print("\n".join(f"  {line}" for line in _describe(sector, change["transfers"])))


def _describe(sector: dict[str, Any], transfers: list[dict[str, Any]]) -> Iterator[str]:
    spaces = [
        *((f"Gains from {part['sector']}", part) for part in sector["gains"]),
        *((f"Loses to {part['sector']}", part) for part in sector["losses"]),
        *((title, sector[title.lower()]) for title in ("Before", "After") if sector[title.lower()]),
    ]
    for title, space in spaces:
        yield title
        yield from (f"  {line}" for line in space["words"])
    if (is_new := sector.get("new")) is not None:
        yield (
            "This shape is new: it is not in the repertoire."
            if is_new
            else "This shape is in the repertoire."
        )
    if last := sector["last_open"]:
        yield f"This shape was last open until {last['until']}, as {last['name']}."
    elif sector["after"] and is_new is None:
        yield "No record of this shape."
    for part in sector["losses"]:
        pair = sector["name"], part["sector"]
        if flights := [_flight(each) for each in transfers if (each["from"], each["to"]) == pair]:
            yield f"Transfer to {part['sector']}: {', '.join(flights)}"


def _flight(transfer: dict[str, Any]) -> str:
    level = transfer["level"]
    return str(transfer["flight"]) + ("" if level is None else f" FL{level:03.0f}")
