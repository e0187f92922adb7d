"""Notices and refusals, as the wire has them."""

from collections.abc import Iterable

from fertifit.core.errors import InputError
from fertifit.core.notices import Notice
from fertifit_schemas import common


def warnings_of(notices: Iterable[Notice]) -> list[common.Notice]:
    """The notices as the wire has them, each once."""
    return [
        common.Notice(code=notice.code.text, message=notice.message, severity=notice.severity)
        for notice in dict.fromkeys(notices)
    ]


def problem_of(error: InputError) -> common.Problem:
    faults = [common.FieldError(pointer=pointer, detail=detail) for pointer, detail in error.faults]
    return common.Problem(
        title="Unprocessable Content", status=422, detail=error.detail, errors=faults
    )
