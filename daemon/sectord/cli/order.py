"""`sectord order`: the supervisor's word to a running daemon."""

from pathlib import Path
from typing import Annotated, Any

import typer

from sectord.airspace.places import place_in_words
from sectord.cli.client import Client, UrlOption, print_schedule
from sectord.cli.options import ConfigOption, JsonOption, parse_period, print_json
from sectord.cli.outputs import print_rows
from sectord.errors import InputError

order = typer.Typer(
    no_args_is_help=True, help="Give the supervisor's orders to a running daemon, or try them."
)

_Count = Annotated[int, typer.Argument(metavar="COUNT", show_default=False)]
_From = Annotated[str, typer.Option("--from", metavar="TIME", help="Start of the period, in ISO 8601.")]
_To = Annotated[str, typer.Option("--to", metavar="TIME", help="End of the period.")]
_Note = Annotated[str | None, typer.Option(metavar="TEXT", help="Why it is given, for the log.")]
_By = Annotated[str | None, typer.Option(metavar="NAME", help="Who gives it, for the log.")]
_WhatIf = Annotated[bool, typer.Option("--what-if", help="Only show the plan that would follow.")]


@order.command("pin", help="Fix the number of sectors, and leave their shapes to the planner.")
@order.command(
    "positions",
    help="Say how many sectors can be staffed. With times such as `--from 22:00 --to 06:00`, it holds daily.",
)
def give_count(
    context: typer.Context,
    count: _Count,
    start: _From,
    end: _To,
    note: _Note = None,
    by: _By = None,
    what_if: _WhatIf = False,
    url: UrlOption = None,
    config: ConfigOption = None,
    as_json: JsonOption = False,
) -> None:
    body = {"kind": context.command.name, "from": start, "to": end, "count": count}
    _give(Client(url, config), body, note, by, what_if, as_json)


@order.command()
def capacity(
    percent: Annotated[float, typer.Argument(metavar="PERCENT", show_default=False)],
    start: _From,
    end: _To,
    sector: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only in the blocks of this sector of the catalogue.")
    ] = None,
    blocks: Annotated[str | None, typer.Option(metavar="A,B", help="Only in these blocks.")] = None,
    area: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Only in this area: GeoJSON with `lower` and `upper`.")
    ] = None,
    note: _Note = None,
    by: _By = None,
    what_if: _WhatIf = False,
    url: UrlOption = None,
    config: ConfigOption = None,
    as_json: JsonOption = False,
) -> None:
    """Lower capacity to a percentage, as for weather: in one place, or else in all of the airspace."""
    from sectord.airspace.features import parse_document, read_texts

    if not 1 <= percent <= 100:
        raise InputError(f"the capacity that is left is from 1 to 100 percent, and not {percent:g}")
    body: dict[str, Any] = {
        "kind": "capacity",
        "from": start,
        "to": end,
        "share": percent / 100,
        "sector": sector,
    }
    if blocks is not None:
        body["blocks"] = [name.strip() for name in blocks.split(",")]
    if area is not None:
        body["area"] = parse_document(read_texts(area), str(area))
    _give(Client(url, config), body, note, by, what_if, as_json)


@order.command()
def lock(
    start: _From,
    end: _To,
    schedule: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Take the sectors from this schedule, not from the published one."),
    ] = None,
    configuration: Annotated[
        str | None, typer.Option(metavar="NAME", help="Take this configuration of the centre's file.")
    ] = None,
    note: _Note = None,
    by: _By = None,
    what_if: _WhatIf = False,
    url: UrlOption = None,
    config: ConfigOption = None,
    as_json: JsonOption = False,
) -> None:
    """Fix the very sectors: those that hold at `--from`. This works within the freeze time too."""
    sectors = schedule and _read_sectors(schedule, start, end)
    body = {"kind": "lock", "from": start, "to": end, "sectors": sectors, "configuration": configuration}
    _give(Client(url, config), body, note, by, what_if, as_json)


@order.command("list")
def list_orders(url: UrlOption = None, config: ConfigOption = None, as_json: JsonOption = False) -> None:
    """List the orders that hold now or later."""
    standing = Client(url, config).ask("GET", "orders")
    if as_json:
        print_json(standing)
    else:
        typer.echo("\n".join(map(_describe, standing)) or "No order stands.")


@order.command()
def log(url: UrlOption = None, config: ConfigOption = None, as_json: JsonOption = False) -> None:
    """List the last 100 orders, also those that no longer stand. Without --json, the decisions too."""
    client = Client(url, config)
    logged = client.ask("GET", "order-log")
    if as_json:
        print_json(logged)
        return
    events = [(each["given"], each["id"], _describe(each)) for each in logged]
    events += [
        (e["withdrawn"], e.get("replaced_by") or e["id"], _describe_end(e)) for e in logged if e["withdrawn"]
    ]
    events += [
        (each["given"], each["id"], _describe_decision(each)) for each in client.ask("GET", "decisions")
    ]
    events.sort(key=lambda event: event[:2])
    typer.echo("\n".join(f"{time}  {words}" for time, _, words in events) or "No order has been given.")


@order.command()
def withdraw(
    order_id: Annotated[int, typer.Argument(metavar="ID", show_default=False)],
    url: UrlOption = None,
    config: ConfigOption = None,
) -> None:
    """Withdraw an order."""
    Client(url, config).ask("DELETE", f"orders/{order_id}")
    typer.echo(f"Order {order_id} is withdrawn.")


def _give(
    client: Client, body: dict[str, Any], note: str | None, by: str | None, what_if: bool, as_json: bool
) -> None:
    from sectord.explain.comparison import comparison_rows

    body |= {key: text for key, text in {"note": note, "by": by}.items() if text}
    answer = client.ask("POST", "what-if" if what_if else "orders", body)
    if as_json:
        print_json(answer)
    elif what_if:
        print_schedule(answer)
        if figures := answer.get("figures"):
            print_rows(["", "Published", "What-if"], comparison_rows(figures["before"], figures["after"]))
    else:
        typer.echo(_describe(answer))


def _describe(standing: dict[str, Any]) -> str:
    return _terms(standing) + _signature(standing)


def _describe_end(logged: dict[str, Any]) -> str:
    successor = logged.get("replaced_by")
    return f"Order {logged['id']} is " + (f"replaced by order {successor}" if successor else "withdrawn")


def _describe_decision(decision: dict[str, Any]) -> str:
    period = f"from {decision['from']} to {decision['to']}"
    return f"Decision {decision['id']}, {period}: {decision['words']}{_signature(decision)}"


def _signature(given: dict[str, Any]) -> str:
    by, note = given.get("by"), given.get("note")
    return (f", by {by}" if by else "") + (f": {note}" if note else "")


def _terms(standing: dict[str, Any]) -> str:
    count, period = standing["count"], f"from {standing['from']} to {standing['to']}"
    note = ", SUSPENDED: it does not fit the centre's files" if standing.get("suspended") else ""
    if standing["kind"] == "capacity":
        whose = place_in_words(standing)
        return f"Order {standing['id']}: capacity of {whose} at {100 * standing['share']:g} % {period}{note}"
    noun = ("position" if standing["kind"] == "positions" else "sector") + "s" * (count > 1)
    verb = {"positions": "available", "pin": "pinned", "lock": "locked"}[standing["kind"]]
    daily = "" if "T" in standing["from"] else " every day"
    what = standing.get("configuration") or f"{count} {noun}"
    return f"Order {standing['id']}: {what} {verb}{daily} {period}{note}"


def _read_sectors(path: Path, start: str, end: str) -> dict[str, Any]:
    """A file's only window, or else its window at the start of the period."""
    from sectord.airspace.schedule import Schedule
    from sectord.airspace.schedule_file import read_schedule, schedule_to_geojson

    schedule, period = read_schedule(path), parse_period(start, end)
    chosen = schedule.configurations[0] if len(schedule) == 1 else period and schedule.at(period.start)
    if not chosen:
        raise InputError(f"{path}: none of its {len(schedule)} windows holds at {start}")
    return schedule_to_geojson(Schedule((chosen,)))
