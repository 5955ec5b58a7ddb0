"""`sectord forecast`: the forecasts that a running daemon has stored."""

from typing import Annotated, Any

import typer

from sectord.cli.client import Client, UrlOption
from sectord.cli.options import ConfigOption, JsonOption, print_json

forecast = typer.Typer(
    no_args_is_help=True, help="List a running daemon's forecasts, or withdraw or acknowledge one."
)

_Id = Annotated[int, typer.Argument(metavar="ID", show_default=False)]


@forecast.command("list")
def list_forecasts(url: UrlOption = None, config: ConfigOption = None, as_json: JsonOption = False) -> None:
    """List the last hundred forecasts, newest first."""
    stored = Client(url, config).ask("GET", "forecasts")
    if as_json:
        print_json(stored)
    else:
        typer.echo("\n".join(map(_describe, stored)) or "No forecast is stored.")


@forecast.command()
def withdraw(forecast_id: _Id, url: UrlOption = None, config: ConfigOption = None) -> None:
    """Take a forecast back. The traffic is then as if it had never come."""
    Client(url, config).ask("DELETE", f"forecasts/{forecast_id}")
    typer.echo(f"Forecast {forecast_id} is withdrawn.")


@forecast.command()
def acknowledge(forecast_id: _Id, url: UrlOption = None, config: ConfigOption = None) -> None:
    """Say that a forecast is right, which ends its alarms."""
    Client(url, config).ask("POST", f"forecasts/{forecast_id}/acknowledge")
    typer.echo(f"Forecast {forecast_id} is acknowledged.")


def _describe(stored: dict[str, Any]) -> str:
    covers, flights = stored["covers"], stored["flights"]
    facts = (
        f"{flights} flight{'s' * (flights != 1)} by the {stored['source']}",
        f"issued {stored['issued']}",
        covers and f"covers {covers['from']} to {covers['to']}",
        stored["cancelled"] and f"cancelled {stored['cancelled']}",
        stored["acknowledged"] and "acknowledged",
        stored["withdrawn"] and "WITHDRAWN",
    )
    return f"Forecast {stored['id']}: {', '.join(filter(None, facts))}"
