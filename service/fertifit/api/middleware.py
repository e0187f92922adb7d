"""What wraps every request: its id, its log line, its metrics and the API key. Plain ASGI."""

import hmac
import logging
import re
from secrets import token_hex
from time import perf_counter

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fertifit.api import VERSION
from fertifit.api.metrics import DURATION, REQUESTS
from fertifit.api.problems import Refusal

REQUEST_ID = "X-Request-ID"
VERSION_HEADER = "X-Fertifit-Version"
API_KEY = "X-API-Key"
_SOUND_ID = re.compile(r"[\w.:-]{1,128}", re.ASCII)
_METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS")
_POLLED = ("/health", "/metrics")
_OPEN_PATHS = re.compile(r"/|/static/.*|/health|/openapi\.json|/docs(/.*)?")
logger = logging.getLogger("fertifit")


class Observe:
    """Gives each request an id, metrics and a log line, and turns an exception into a 500."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        start, status = perf_counter(), 0
        given = Headers(scope=scope).get(REQUEST_ID, "")
        request_id = given if _SOUND_ID.fullmatch(given) else token_hex(16)

        async def stamped(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [
                    *message.get("headers", ()),
                    (REQUEST_ID.lower().encode(), request_id.encode()),
                    (VERSION_HEADER.lower().encode(), VERSION.encode()),
                ]
            await send(message)

        try:
            await self.app(scope, receive, stamped)
        except Exception:
            logger.exception("unexpected error", extra={"fields": {"request_id": request_id}})
            if not status:
                detail = f"This is a fault in fertifit. Report it with the request id {request_id}."
                await Refusal(500, detail).response()(scope, receive, stamped)
        finally:
            self._record(scope, request_id, status, perf_counter() - start)

    def _record(self, scope: Scope, request_id: str, status: int, seconds: float) -> None:
        # Label with the route's template: a caller's path may hold data, and any number of values.
        route = getattr(scope.get("route"), "path", "other")
        method = scope["method"] if scope["method"] in _METHODS else "other"
        REQUESTS.labels(method, route, status).inc()
        DURATION.labels(route).observe(seconds)
        fields = {
            "request_id": request_id,
            "method": method,
            "route": route,
            "status": status,
            "milliseconds": round(1000 * seconds, 1),
        }
        level = logging.DEBUG if route in _POLLED else logging.INFO
        logger.log(level, "request", extra={"fields": fields})


class RequireKey:
    """Asks for the API key everywhere but at /health, the documentation and the page's files."""

    def __init__(self, app: ASGIApp, key: str) -> None:
        self.app, self._key = app, key.encode()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or self._admits(scope):
            return await self.app(scope, receive, send)
        detail = f"Send the service's API key in the header `{API_KEY}`, or as a bearer token."
        refusal = Refusal(401, detail, headers={"WWW-Authenticate": "Bearer"})
        await refusal.response()(scope, receive, send)

    def _admits(self, scope: Scope) -> bool:
        if _OPEN_PATHS.fullmatch(scope["path"].removeprefix(scope.get("root_path", ""))):
            return True
        headers = Headers(scope=scope)
        scheme, _, token = headers.get("authorization", "").partition(" ")
        offered = (headers.get(API_KEY, ""), token.strip() if scheme.lower() == "bearer" else "")
        return any(hmac.compare_digest(key.encode("latin-1"), self._key) for key in offered)
