"""`sectord backup`."""

from pathlib import Path
from typing import Annotated

import typer

from sectord.cli.options import ConfigOption, DatabaseOption
from sectord.cli.signals import cleaning_up_on_sigterm
from sectord.settings.load import load_settings


def backup(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="Where to write the copy.", show_default=False)
    ],
    database: DatabaseOption = None,
    config: ConfigOption = None,
) -> None:
    """Copy the daemon's SQLite database, whole, also while the daemon runs."""
    from sectord.store.backup import back_up

    settings = load_settings(config, {"service": {"database": database}})
    with cleaning_up_on_sigterm():
        back_up(settings.service.database.get_secret_value(), file)
    typer.echo(f"The backup is in {file}.")
