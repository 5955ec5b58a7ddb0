"""`sectord design`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sectord.cli import options

if TYPE_CHECKING:
    from sectord.designs.design import Design


def design(
    traffic: options.TrafficArgument,
    airspace: options.AirspaceOption,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write the design into.")],
    airspace_name: options.AirspaceNameOption = None,
    hours: Annotated[
        str | None, typer.Option(metavar="06-22", help="Only these hours of each day, in UTC.")
    ] = None,
    lead: options.LeadOption = None,
    shapes: Annotated[
        int | None, typer.Option(metavar="N", help="At most so many sectors. By default, as many as pay.")
    ] = None,
    growth: Annotated[float, typer.Option(metavar="PERCENT", help="Design for so many more flights.")] = 0.0,
    blocks: options.BlocksOption = None,
    against: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Another design, to set beside it on the same days.")
    ] = None,
    effort: options.EffortOption = None,
    deadline: options.DeadlineOption = None,
    seed: options.SeedOption = None,
    config: options.ConfigOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Design a centre's blocks, sectors and configurations from some days of traffic."""
    from sectord import api
    from sectord.cli.outputs import make_output_folder
    from sectord.cli.progress import progress_bar
    from sectord.designs.design import FILES, REPORT
    from sectord.errors import InputError
    from sectord.settings.load import Flag, load_settings

    flags = {
        "input": {"airspace_name": airspace_name},
        "planner": {"deadline_seconds": Flag("--deadline", deadline), "effort": effort, "seed": seed},
        "graph": {"blocks": blocks},
    }
    settings = load_settings(config, flags)
    if against and against.resolve() == out.resolve():
        raise InputError(f"--out {out} would overwrite the design of --against")
    make_output_folder(out, FILES, [*traffic, airspace, config, *options.centre_files(settings)])
    with progress_bar("Designing") as progress:
        made = api.design(
            traffic, airspace, settings,
            hours=hours, lead=lead, shapes=shapes, growth=growth, against=against, progress=progress,
        )  # fmt: skip
    made.save(out)
    if made.stopped:
        options.warn("the deadline stopped the search, so this is the best design found by then")
    if made.total["overloaded"] and made.first_overload.growth < growth:
        options.warn("the design cannot carry every window without an overload; more sectors may")
    if as_json:
        options.print_json(made.to_json())
    else:
        _print_design(made)
        typer.echo(f"\nThe design is in {out}, and its maps are in {out / REPORT}.")


def _print_design(made: "Design") -> None:
    from sectord.cli.outputs import print_rows
    from sectord.designs.words import against_words, days_words, figure_rows, growth_words, overload_words

    print_rows(
        ("Sector", "Capacity", "Hours open", "Splits into"),
        (
            (
                name,
                f"{made.capacities[name]}",
                f"{made.evidence.hours_open(name):.1f}",
                " + ".join(next(iter(ways), ())),
            )
            for name, ways in made.splits.items()
        ),
    )
    totals = {"This design": made.total} | ({"The other": made.against[0].total} if made.against else {})
    totals |= {f"With {each.total['sectors']}": each.total for each in made.other_sizes}
    rows = zip(*map(figure_rows, totals.values()), strict=True)
    print_rows(("A mean day", *totals), ((row[0][0], *(value for _, value in row)) for row in rows))
    lines = [days_words(made.days), growth_words(made.growth), overload_words(made.first_overload)]
    typer.echo("\n".join(["", *lines, *([against_words(made.against[0])] if made.against else [])]))
