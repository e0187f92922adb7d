"""Receives a request's body, plain or gzipped, within the limit on its size."""

import asyncio

from fastapi import Request

from fertifit.api.limits import beyond_limit
from fertifit.api.problems import CALLER_LEFT, Refusal
from fertifit.api.settings import Settings
from fertifit.core.errors import InputError
from fertifit.read import gunzip

# Some clients put the character set in this header by mistake.
_NOT_PACKED = ("", "identity", "utf-8", "utf8")


class Upload:
    """A request's body, counted as it arrives, since a chunked one declares no length."""

    def __init__(self, http: Request, settings: Settings) -> None:
        self._receive, self._settings = http.receive, settings
        self._chunks: list[bytes] = []
        self._size, self._has_more = 0, True
        self._is_packed = _is_gzip(",".join(http.headers.getlist("content-encoding")))
        declared = http.headers.get("content-length", "")
        self._check(int(declared) if declared.isdecimal() else 0)

    def _check(self, size: int) -> None:
        if size > self._settings.max_body_bytes:
            fault = "The body has too many bytes"
            raise beyond_limit(fault, "max_body_bytes", self._settings, status=413)

    async def read(self, most: int) -> bool:
        """Read on. False as soon as the body proves longer than `most`."""
        while self._has_more and self._size <= most:
            try:
                async with asyncio.timeout(self._settings.stall_seconds):
                    message = await self._receive()
            except TimeoutError:
                detail = "The body stopped arriving. Check its Content-Length, and send it again."
                raise Refusal(408, detail, headers={"Connection": "close"}) from None
            if message["type"] == "http.disconnect":
                raise Refusal(CALLER_LEFT, "The caller closed the connection.")
            self._chunks.append(message.get("body", b""))
            self._size += len(self._chunks[-1])
            self._has_more = message.get("more_body", False)
            self._check(self._size)
        return self._size <= most

    def unpack(self, most: int) -> bool:
        """Undo the body's gzip. False, and it stays packed, if it proves longer than `most`."""
        if self._is_packed:
            try:
                body = gunzip(b"".join(self._chunks), most)
            except InputError:
                detail = "The body is not the gzip that `Content-Encoding` says, or is cut short."
                raise Refusal.at("", 400, detail) from None
            self._check(len(body))
            if len(body) <= most:
                self._chunks, self._is_packed = [body], False
        return not self._is_packed

    def take(self) -> bytes:
        """The whole body, unpacked. It is not kept."""
        self.unpack(self._settings.max_body_bytes)
        chunks, self._chunks = self._chunks, []
        return b"".join(chunks)


def _is_gzip(content_encoding: str) -> bool:
    """Refuses any other way of packing a body."""
    named = (coding.strip() for coding in content_encoding.lower().split(","))
    codings = [coding for coding in named if coding not in _NOT_PACKED]
    if codings not in ([], ["gzip"], ["x-gzip"]):
        detail = "Send the body as it is, or packed once with `Content-Encoding: gzip`."
        raise Refusal(415, detail, headers={"Accept-Encoding": "gzip"})
    return bool(codings)
