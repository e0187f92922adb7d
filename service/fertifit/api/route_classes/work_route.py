"""The route class behind every POST.

FastAPI reads a route's signature for the OpenAPI document. At run time this class takes over, so
that a request is checked once, an answer is serialised once, and both happen within the limits.
"""

import asyncio
from collections.abc import Callable, Coroutine
from contextlib import AsyncExitStack, ExitStack, suppress
from functools import cached_property
from typing import Any, NamedTuple, get_type_hints

from fastapi import Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel
from starlette.types import Receive, Scope, Send

from fertifit.api.lanes import Lanes
from fertifit.api.limits import beyond_limit, checked_work
from fertifit.api.media_types import HTML, JSON
from fertifit.api.messages.formats import WARNINGS_HEADER, Body, Format, preferred
from fertifit.api.messages.parsing import parse
from fertifit.api.messages.upload import Upload
from fertifit.api.problems import Refusal
from fertifit.api.settings import Settings
from fertifit.operations.costs import Cost, usual_cost
from fertifit.present.html_report import POLICY

# A request within both of these bytes and units of work (see limits.py) takes the quick lane.
# One fit with 5,000 replicates still does.
SMALL_BODY = 128 * 1024
SMALL_WORK = 200_000
# A report quotes the caller's text, so a browser must not give it the rights of the web page.
_INERT = {
    "Content-Security-Policy": f"{POLICY}; frame-ancestors 'none'; sandbox",
    "X-Content-Type-Options": "nosniff",
}


class Job(NamedTuple):
    """A checked request: the call that gives the answer's body, and the work that it takes.

    A call that finds more work than was thought gives another job, to be queued in its place.
    """

    run: "Callable[[], Body | Job]"
    work: int


def content_type(http: Request) -> str:
    """The body's media type, without its parameters. Empty if the caller names none."""
    return http.headers.get("content-type", "").partition(";")[0].strip().lower()


def accepted(http: Request) -> str:
    """The header Accept, which a caller may spread over several lines."""
    return ", ".join(http.headers.getlist("accept"))


def is_json(kind: str) -> bool:
    """Whether a media type is that of JSON."""
    return kind == JSON or kind.endswith("+json")


class WorkRoute(APIRoute):
    """A route whose function takes one JSON body, named `request`, and computes."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        """Replace FastAPI's handler, with its own parsing and serialising."""
        return self._handle

    def check_head(self, http: Request) -> None:
        """Refuse what can be refused before the body is read."""
        if not is_json(content_type(http) or JSON):
            raise Refusal(415, "Send JSON, with the header `Content-Type: application/json`.")
        if http.scope["query_string"]:
            raise Refusal(400, "A JSON request takes no query. Put every option in its body.")
        self.wanted(http)

    def wanted(self, http: Request) -> Format:
        """The format that the header Accept prefers, of those on offer."""
        return preferred(accepted(http), self.offered)

    def prepare(self, http: Request, body: bytes) -> Job:
        """Parse the body and check it against the limits, but compute nothing yet."""
        settings: Settings = http.app.state.settings
        wanted, request = self.wanted(http), parse(self.request_model, body, settings)
        work = checked_work(request, self.cost(request), settings, wanted.media_type)
        return Job(lambda: self.answer(request, wanted), work)

    def cost(self, request: Any) -> Cost:
        return usual_cost(request)

    def answer(self, request: Any, wanted: Format) -> Body:
        """Do the route's work and encode its result. This runs in a lane's thread."""
        raise NotImplementedError

    @cached_property
    def request_model(self) -> type[BaseModel]:
        """The class of the route's JSON request."""
        model: type[BaseModel] = get_type_hints(self.endpoint)["request"]
        return model

    @property
    def offered(self) -> list[str]:
        """The media types of the answer, the usual one first."""
        own = getattr(self.response_class, "media_type", None) or JSON
        return [own, *self.responses.get(200, {}).get("content", ())]

    async def _handle(self, http: Request) -> Response:
        settings: Settings = http.app.state.settings
        self.check_head(http)
        try:
            async with AsyncExitStack() as held, asyncio.timeout(settings.deadline_seconds):
                body = await self._queue(http, held)
                return _Delivery(body, held.pop_all(), settings.stall_seconds)
        except TimeoutError:
            fault = "The answer took too many seconds"
            advice = "Ask for fewer replicates, send it in several parts"
            raise beyond_limit(fault, "deadline_seconds", settings, "", advice, 504) from None

    async def _queue(self, http: Request, held: AsyncExitStack) -> Body:
        settings: Settings = http.app.state.settings
        lanes: Lanes = http.app.state.lanes
        upload = Upload(http, settings)

        def prepared() -> Job:
            return self.prepare(http, upload.take())

        if await upload.read(SMALL_BODY) and upload.unpack(SMALL_BODY):
            # Before the body is parsed, so that a flood costs little to refuse.
            lanes.quick.check_room()
            step: Body | Job = prepared()
            place = held.enter_context(ExitStack())
            while isinstance(step, Job):
                lane = lanes.quick if step.work <= SMALL_WORK else lanes.slow
                place.close()
                place.enter_context(lane.place())
                step = await lane.run(step.run, http.receive)
            return step
        held.enter_context(lanes.slow.place())
        await held.enter_async_context(lanes.large_bodies)
        held.callback(lanes.slow.tidy)
        await upload.read(settings.max_body_bytes)
        return await lanes.slow.run(lambda: _finished(prepared()), http.receive)


def _finished(step: Body | Job) -> Body:
    while isinstance(step, Job):
        step = step.run()
    return step


class _Delivery(Response):
    """Sends a body at the caller's pace, and gives up the request's place after the last piece."""

    def __init__(self, body: Body, held: AsyncExitStack, patience: float) -> None:
        headers = {"Content-Length": str(body.length), "Vary": "Accept"}
        if body.media_type == HTML:
            headers |= _INERT
        if body.warnings:
            headers[WARNINGS_HEADER] = body.warnings
        super().__init__(None, 200, headers, body.media_type)
        self._body, self._held, self._patience = body, held, patience
        held.callback(body.close)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async with self._held:
            await send({"type": "http.response.start", "status": 200, "headers": self.raw_headers})
            left = self._body.length
            # A caller who stops reading loses the connection.
            with suppress(TimeoutError):
                for piece in self._body.pieces:
                    left -= len(piece)
                    message = {"type": "http.response.body", "body": piece, "more_body": left > 0}
                    async with asyncio.timeout(self._patience):
                        await send(message)
