"""The files of the supervisor's page and of the API's documentation. They hold no data."""

from pathlib import Path
from typing import Any

from fastapi import FastAPI, Response
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles

from sectord.views.report import STATIC as VIEWS

_PAGE = Path(__file__).parent / "static"
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    # The browser asks each time whether its copy still holds, so an upgrade never mixes old and new modules.
    "Cache-Control": "no-cache",
}


def add_page(app: FastAPI) -> None:
    app.mount("/static/page", _Files(directory=_PAGE))
    app.mount("/static/views", _Files(directory=VIEWS))
    app.add_route("/", lambda _: FileResponse(_PAGE / "index.html", headers=_HEADERS))
    app.add_route("/docs", lambda _: FileResponse(_PAGE / "docs.html", headers=_HEADERS))


class _Files(StaticFiles):
    def file_response(self, *args: Any, **kwargs: Any) -> Response:
        response = super().file_response(*args, **kwargs)
        response.headers.update(_HEADERS)
        return response
