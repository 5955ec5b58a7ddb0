"""`sectord measures`."""

from pathlib import Path
from typing import Annotated

import typer

from sectord.cli import options


def measures(
    traffic: options.TrafficArgument,
    airspace: options.AirspaceOption,
    schedule: options.ScheduleOption,
    out: Annotated[Path, typer.Option(metavar="FILE", help="Where to write the measures, as JSON.")],
    airspace_name: options.AirspaceNameOption = None,
    blocks: options.BlocksOption = None,
    catalogue: options.CatalogueOption = None,
    pick: Annotated[
        bool, typer.Option("--pick", help="Delay single flights, by the least that clears the whole day.")
    ] = False,
    orders: options.OrdersOption = None,
    start: options.FromOption = None,
    end: options.ToOption = None,
    config: options.ConfigOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Find the regulations, or the flights to delay, that clear an opening scheme's overloads."""
    from sectord import api
    from sectord.cli.episodes import print_advice, print_episodes, print_remedies, warn_of_overload
    from sectord.cli.results import read_inputs
    from sectord.flow.summary import summarize_hour
    from sectord.settings.load import load_settings

    options.parse_period(start, end)
    flags = {"input": {"airspace_name": airspace_name}, "graph": {"blocks": blocks, "catalogue": catalogue}}
    settings = load_settings(config, flags)
    inputs = [*traffic, airspace, schedule, orders, config, *options.centre_files(settings)]
    options.check_output("--out", out, inputs)
    flights, space = read_inputs(traffic, airspace, settings)
    advice = api.measures(flights, space, schedule, settings, start=start, end=end, orders=orders, pick=pick)
    advice.save(out)
    warn_of_overload(advice)
    if as_json:
        left = [*map(summarize_hour, advice.effect.overloaded)]
        options.print_json(
            advice.to_json() | {"total": advice.total, "left": left, "episodes": advice.episodes}
        )
        return
    print_episodes(advice.flows)
    print_remedies(advice)
    print_advice(advice)
    typer.echo(f"The measures are in {out}.")
