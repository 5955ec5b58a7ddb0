"""The daemon's log: a line for each event, with a stable `action`. It is silent until it is started."""

import logging
import sys
import warnings

import structlog
from structlog.stdlib import ProcessorFormatter
from structlog.typing import Processor

_logger = logging.getLogger("sectord")
_logger.addHandler(logging.NullHandler())

# By way of the standard library, which shrugs off a log that cannot be written.
log: structlog.stdlib.BoundLogger = structlog.wrap_logger(
    _logger, [ProcessorFormatter.wrap_for_formatter], structlog.stdlib.BoundLogger
)


def start_logging(level: int = logging.INFO) -> None:
    """Write to standard error: for people on a terminal, and else as JSON."""
    processors: list[Processor] = [
        ProcessorFormatter.remove_processors_meta,
        structlog.processors.add_log_level,
        structlog.processors.TimeStamper("iso"),
        # As plain text: a richer traceback would show variables, and some hold secrets.
        structlog.processors.format_exc_info,
        structlog.processors.EventRenamer("action"),
        structlog.dev.ConsoleRenderer(event_key="action", exception_formatter=structlog.dev.plain_traceback)
        if sys.stderr.isatty()
        else structlog.processors.JSONRenderer(),
    ]
    handler = logging.StreamHandler()
    handler.setFormatter(ProcessorFormatter(processors=processors))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    _logger.setLevel(level)
    warnings.showwarning = lambda message, *_, **__: log.warning("warning", cause=str(message))
    # It warns of each beat that a job skips because it is still at work, which is as intended.
    logging.getLogger("apscheduler").setLevel(logging.ERROR)
