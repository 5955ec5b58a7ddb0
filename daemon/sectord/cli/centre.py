"""`sectord centre`."""

from pathlib import Path
from typing import Annotated

import typer

from sectord.cli import options
from sectord.files import write_atomically


def centre(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="NEST's .spc and .cfg, and a table of Sector and Capacity."),
    ],
    name: Annotated[str, typer.Option(metavar="CODE", help="The centre, as the .cfg calls it.")],
    out: Annotated[Path, typer.Option(metavar="CENTRE.toml", help="Where to write the centre's file.")],
    config: options.ConfigOption = None,
) -> None:
    """Write a centre's file from NEST's sectors and configurations, and a table of capacities."""
    from sectord.centre.from_nest import extract_centre
    from sectord.centre.nest import read_tables
    from sectord.settings.load import load_settings

    options.check_output("--out", out, [*files, config])
    found = extract_centre(read_tables(files, load_settings(config, {}).input.encoding), name)
    write_atomically(out, found.as_toml())
    for each in found.left_out:
        options.warn(f"left out {each}")
    blocks = frozenset().union(*found.blocks.values())
    typer.echo(
        f"{found.code} is in {out}. Blocks: {len(blocks)}, sectors: {len(found.blocks)}, "
        f"configurations: {len(found.configurations)}.\n"
        "Fill in its [positions] and [rules], which NEST's files lack."
    )
