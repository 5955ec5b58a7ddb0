"""The `sectord` command. A command imports what is heavy inside its function, so that `--help` is quick."""

import atexit
import gc
import io
import sys
import warnings
from importlib.metadata import version
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from sectord.cli.backup import backup
from sectord.cli.briefing import briefing
from sectord.cli.centre import centre
from sectord.cli.demo import demo
from sectord.cli.design import design
from sectord.cli.errors import errors
from sectord.cli.evaluate import evaluate
from sectord.cli.forecast import forecast
from sectord.cli.inspect import inspect
from sectord.cli.measures import measures
from sectord.cli.options import warn
from sectord.cli.order import order
from sectord.cli.plan import plan
from sectord.cli.review import review
from sectord.cli.serve import serve
from sectord.cli.simulate import simulate
from sectord.cli.status import status
from sectord.cli.study import study
from sectord.errors import InputWarning, NoAnswerError, SectordError

NO_ANSWER = 1
BAD_INPUT = 2
_OBJECTS_PER_COLLECTION = 20_000


class _Commands(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        try:
            with warnings.catch_warnings(action="default", category=InputWarning):
                warnings.showwarning = lambda message, *_, **__: warn(str(message))
                return super().invoke(ctx)
        except SectordError as error:
            typer.echo(f"error: {error}", err=True)
            raise typer.Exit(NO_ANSWER if isinstance(error, NoAnswerError) else BAD_INPUT) from None


app = typer.Typer(
    cls=_Commands,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"sectord {version('sectord')}")
        raise typer.Exit


@app.callback()
def _sectord(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Redraw an air traffic control centre's sectors as traffic changes."""


# The commands, in the order of `--help`.
app.command()(demo)
app.command()(inspect)
app.command()(centre)
app.command()(design)
app.command()(plan)
app.command()(evaluate)
app.command()(measures)
app.command()(serve)
app.command()(status)
app.command()(briefing)
app.command()(errors)
app.command()(review)
app.command()(backup)
app.command()(simulate)
app.command()(study)
app.add_typer(order, name="order")
app.add_typer(forecast, name="forecast")


def main() -> None:
    # Searching the libraries' objects for garbage, as they load and again at exit, slows every short command.
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A name may have letters that the terminal lacks.
            stream.reconfigure(errors="backslashreplace")
    app(prog_name="sectord")
