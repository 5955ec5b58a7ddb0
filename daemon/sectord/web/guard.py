"""Who may ask for what. It stands before every route, so that a new one cannot be left open by mistake."""

import ipaddress
from secrets import compare_digest
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from sectord.errors import InputError
from sectord.settings import Settings
from sectord.settings.service import fits_a_header

_READS = ("GET", "HEAD", "OPTIONS")
_PROXY_HEADERS = ("forwarded", "x-forwarded-", "x-real-ip", "via")
_HOLDS_NO_DATA = ("/", "/docs", "/openapi.json", "/favicon.ico", "/healthz", "/readyz")


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._token = settings.token and settings.token.get_secret_value().encode()
        self._private = settings.service.private

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_unsniffed(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message)["X-Content-Type-Options"] = "nosniff"
            await send(message)

        refusal = self._refuse(scope) if scope["type"] == "http" else None
        await (refusal or self._app)(scope, receive, send_unsniffed)

    def _refuse(self, scope: Scope) -> JSONResponse | None:
        headers, path, writes = Headers(scope=scope), scope["path"], scope["method"] not in _READS
        if not writes and (path in _HOLDS_NO_DATA or path.startswith("/static/")):
            return None
        if self._token:
            if (writes or self._private) and not _bears(headers, self._token):
                detail = {"detail": "this needs the daemon's token, as a bearer token"}
                return JSONResponse(detail, 401, {"WWW-Authenticate": "Bearer"})
            return None
        # Another site can make its own name point at this machine, and then counts as the same origin.
        if not is_loopback(_host_name(headers)):
            return JSONResponse({"detail": "without a token, the daemon answers only as localhost"}, 403)
        if writes and _is_from_another_site(headers):
            return JSONResponse({"detail": "another site's page may not write to the daemon"}, 403)
        if _is_forwarded(scope, headers):
            detail = {
                "detail": "a request by way of a proxy, or in HTTP/1.0, needs a token: set SECTORD_TOKEN"
            }
            return JSONResponse(detail, 403)
        return None


def check_exposure(settings: Settings) -> None:
    """Refuse settings that would leave the daemon open."""
    service = settings.service
    if settings.token is not None:
        if not fits_a_header(settings.token):
            raise InputError("the token must be made of ASCII letters, digits and punctuation")
    elif not is_loopback(service.host):
        raise InputError(f"listening on {service.host} needs a token: set SECTORD_TOKEN")
    elif service.private:
        raise InputError("service.private needs a token: set SECTORD_TOKEN")


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _bears(headers: Headers, token: bytes) -> bool:
    scheme, _, given = headers.get("authorization", "").partition(" ")
    return scheme.lower() == "bearer" and compare_digest(given.strip().encode(), token)


def _host_name(headers: Headers) -> str:
    try:
        return urlsplit(f"//{headers.get('host', 'localhost')}").hostname or ""
    except ValueError:
        return ""


def _is_forwarded(scope: Scope, headers: Headers) -> bool:
    """A bare `proxy_pass` of nginx adds no header, and gives itself away only by speaking HTTP/1.0."""
    return scope["http_version"] == "1.0" or any(name.startswith(_PROXY_HEADERS) for name in headers)


def _is_from_another_site(headers: Headers) -> bool:
    """Browsers say where a write comes from. Other programs say nothing."""
    own = [f"{scheme}://{headers.get('host')}" for scheme in ("http", "https")]
    return headers.get("origin", own[0]) not in own or headers.get("sec-fetch-site") in (
        "cross-site",
        "same-site",
    )
