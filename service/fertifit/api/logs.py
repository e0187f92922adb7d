"""Logs as one JSON object a line. They hold nothing that a caller sent."""

import json
import logging
import traceback
from datetime import UTC, datetime
from typing import Any


class JsonFormatter(logging.Formatter):
    """Adds the record's `fields`. It leaves out an exception's message, which may hold data."""

    def format(self, record: logging.LogRecord) -> str:
        """The record as one line of JSON."""
        line: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "message": record.getMessage(),
            "process": record.process,
            **getattr(record, "fields", {}),
        }
        if record.exc_info and record.exc_info[0]:
            frames = traceback.extract_tb(record.exc_info[2])
            line["exception"] = record.exc_info[0].__name__
            line["traceback"] = [f"{f.filename}:{f.lineno} in {f.name}" for f in frames]
        return json.dumps(line)


def log_warning(_: object, category: type[Warning], filename: str, line: int, *__: object) -> None:
    """For `warnings.showwarning`. A library's message may quote the data, so it is left out."""
    logging.getLogger("fertifit").warning("%s at %s:%d", category.__name__, filename, line)


def _is_news(record: logging.LogRecord) -> bool:
    """Uvicorn warns twice about each request of a Java client, which offers HTTP/2."""
    return not str(record.msg).startswith(("Unsupported upgrade", "No supported WebSocket"))


def log_config(level: str) -> dict[str, Any]:
    """The configuration for `logging.config.dictConfig`: JSON lines on standard error."""
    shown = {"handlers": ["stderr"], "level": level.upper(), "propagate": False}
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"json": {"()": f"{__name__}.JsonFormatter"}},
        "handlers": {
            "stderr": {"class": "logging.StreamHandler", "formatter": "json", "filters": [_is_news]}
        },
        "loggers": {
            "fertifit": shown,
            "uvicorn": shown,
            # Its complaints about a form quote the form.
            "python_multipart": {"level": "CRITICAL"},
        },
    }
