"""Errors as answers: a status, and `detail` in words."""

from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, Response
from pydantic import BaseModel
from starlette.requests import ClientDisconnect
from starlette.routing import compile_path

from sectord.errors import InputError, SectordError, TooLargeError
from sectord.orders.checks import ContradictionError
from sectord.service.cycle.orders import NotFoundError
from sectord.service.logs import log
from sectord.store.database import UnavailableError, in_public

_STATUSES = ((NotFoundError, 404), (ContradictionError, 409), (TooLargeError, 413), (InputError, 422))
_MEANINGS = {
    400: "The body cannot be parsed.",
    401: "The token is missing or wrong.",
    403: "No token is set, and the request comes by a proxy, from another site or under another host name.",
    404: "There is no such thing, or no longer.",
    409: "It contradicts an order that stands. Nothing was changed.",
    413: "It is beyond a limit. Nothing was stored.",
    422: "Bad input. Nothing was stored.",
    503: "The database or the solver is unavailable. Try again.",
}


class Problem(BaseModel):
    detail: str


def problems(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """For the description of a route."""
    content = {"application/json": {"schema": Problem.model_json_schema()}}
    return {status: {"description": _MEANINGS[status], "content": content} for status in statuses}


def answer_errors(app: FastAPI) -> None:
    app.add_exception_handler(SectordError, _explain)
    app.add_exception_handler(RequestValidationError, _explain_invalid)
    app.add_exception_handler(405, _list_methods)
    app.add_exception_handler(ClientDisconnect, lambda *_: Response(status_code=400))


def _explain(_: Request, error: Exception) -> Response:
    assert isinstance(error, SectordError)
    status = next((status for kind, status in _STATUSES if isinstance(error, kind)), 503)
    if isinstance(error, UnavailableError):
        log.warning("request_failed", cause=str(error))
    return _answer(in_public(error), status)


def _explain_invalid(_: Request, invalid: Exception) -> Response:
    assert isinstance(invalid, RequestValidationError)
    return _answer("; ".join(map(_describe, invalid.errors()[:5])), 422)


def _list_methods(request: Request, _: Exception) -> Response:
    """Starlette would name only the method of the first route with this path."""
    paths = request.app.openapi()["paths"]
    methods = next((paths[path] for path in paths if compile_path(path)[0].match(request.url.path)), ["get"])
    allowed = ", ".join(sorted(methods)).upper()
    return JSONResponse({"detail": f"this route takes {allowed}"}, 405, {"Allow": allowed})


def _describe(error: dict[str, Any]) -> str:
    part, *place = error["loc"]
    name = ".".join(key for key in place if isinstance(key, str)) or part
    return f"{name}: {error['msg'].removeprefix('Value error, ')}"


def _answer(detail: str, status: int) -> Response:
    printable = detail.encode(errors="replace").decode()
    return JSONResponse({"detail": printable}, status, {"Retry-After": "5"} if status == 503 else None)
