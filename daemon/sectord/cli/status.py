"""`sectord status`."""

from collections.abc import Sequence
from typing import Annotated, Any

import typer

from sectord.cli.client import Client, UrlOption, print_schedule
from sectord.cli.options import ConfigOption, JsonOption, console, print_json


def status(
    as_of: Annotated[
        str | None, typer.Option(metavar="TIME", help="Show the plan as it stood at this past moment.")
    ] = None,
    url: UrlOption = None,
    config: ConfigOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show a running daemon's plan for the coming hours, and whatever is wrong."""
    client = Client(url, config)
    state = client.ask("GET", "status")
    schedule = client.ask("GET", "schedule", as_of=as_of, **{"from": as_of or state["now"]})
    if as_json:
        print_json({"status": state, "schedule": schedule})
        return
    console().print(f"The plan as it stood at {as_of}" if as_of else "\n".join(_describe(state)))
    print_schedule(schedule)
    if not as_of and (state["covered_until"] or "") > state["now"]:
        _print_episodes(client.ask("GET", "hotspots").get("episodes", ()))


def _print_episodes(episodes: Sequence[dict[str, Any]]) -> None:
    if episodes:
        console().print("Episodes, worst first", style="bold")
    for each in episodes:
        period, beyond = f"from {each['start'][11:16]} to {each['end'][11:16]}", each["beyond_tolerance"]
        console().print(
            f"  {each['sector']} {period}: {each['peak']['words']}{', beyond the tolerance' * beyond}"
        )


def _describe(state: dict[str, Any]) -> list[str]:
    forecast = f"issued {state['forecast_issued']}" if state["forecast_issued"] else "none yet"
    failing = ", FAILING" if state["cycle"] and state["cycle"]["error"] else ""
    lines = [
        f"Now       {state['now']}",
        f"Forecast  {forecast}{', STALE' if state['stale'] and state['forecast_issued'] else ''}",
        f"Planner   {state['lease_holder'] or 'NONE'}{failing}",
    ]
    if (seconds := state.get("unplanned_seconds")) is not None:
        lines.append(f"Planning  a new forecast or order has waited {seconds:.0f} s for its plan")
    lines += [f"ALARM     {alarm['window']['from']}: {alarm['message']}" for alarm in state["alarms"]]
    if any(alarm.get("forecast") for alarm in state["alarms"]):
        lines.append(
            "          Answer with: sectord forecast withdraw ID, or sectord forecast acknowledge ID"
        )
    return lines
