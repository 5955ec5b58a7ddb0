"""A limit on bodies that FastAPI parses itself, which it would read whatever their size."""

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MAX_MEGABYTES = 8


class BodyLimit:
    def __init__(self, app: ASGIApp, exempt: str) -> None:
        self._app, self._exempt = app, exempt

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        size = 0

        async def receive_within_limit() -> Message:
            nonlocal size
            message = await receive()
            size += len(message.get("body", b""))
            if max(size, declared_size(Headers(scope=scope))) > MAX_MEGABYTES * 1e6:
                raise HTTPException(413, f"the body is larger than {MAX_MEGABYTES} MB")
            return message

        limited = scope["type"] == "http" and scope["path"] != self._exempt
        await self._app(scope, receive_within_limit if limited else receive, send)


def declared_size(headers: Headers) -> int:
    return int(headers.get("content-length", 0))
