"""The one table of errors. Every one is answered as RFC 9457 problem+json."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from starlette.exceptions import HTTPException

from fertifit.core.errors import InputError
from fertifit.data import problem_of
from fertifit_schemas.common import FieldError, Problem

PROBLEM_JSON = "application/problem+json"
CALLER_LEFT = 499
# RFC 9457 gives a problem of type about:blank its status phrase as its title. Before 3.13, Python
# has older phrases than RFC 9110 for 413 and 422.
TITLES = {status.value: status.phrase for status in HTTPStatus} | {
    413: "Content Too Large",
    422: "Unprocessable Content",
    CALLER_LEFT: "Client Closed Request",
}


class Refusal(Exception):
    """A request that the service will not answer. `detail` gives the remedy."""

    def __init__(
        self,
        status: int,
        detail: str,
        errors: Sequence[FieldError] = (),
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(detail)
        title = TITLES[status]
        self.problem = Problem(title=title, status=status, detail=detail, errors=list(errors))
        self.headers = headers

    @classmethod
    def at(cls, pointer: str, status: int, detail: str) -> "Refusal":
        """A refusal for one field, named by its JSON Pointer."""
        return cls(status, detail, [FieldError(pointer=pointer, detail=detail)])

    @classmethod
    def of(cls, problem: Problem) -> "Refusal":
        """A refusal that answers with this problem."""
        return cls(problem.status, problem.detail, problem.errors)

    def response(self) -> Response:
        """The refusal as an HTTP answer."""
        problem = self.problem
        return Response(problem.model_dump_json(), problem.status, self.headers, PROBLEM_JSON)


def _routing_refusal(error: HTTPException, path: str) -> Refusal:
    allowed = (error.headers or {}).get("Allow", "another method")
    advice = "Leave out the last slash." if path.endswith("/") else "/docs lists the routes."
    details = {
        404: f"There is nothing at this path. {advice}",
        405: f"This route does not take that method. Use {allowed}.",
    }
    detail = details.get(error.status_code, error.detail)
    return Refusal(error.status_code, detail, headers=error.headers)


async def _answer(http: Request, error: Exception) -> Response:
    match error:
        case Refusal():
            return error.response()
        case InputError():
            return Refusal.of(problem_of(error)).response()
        case HTTPException():
            return _routing_refusal(error, http.scope["path"]).response()
    raise error


def install_error_table(app: FastAPI) -> None:
    """Have `app` answer refusals, bad input and routing errors as problems."""
    for kind in (Refusal, InputError, HTTPException):
        app.add_exception_handler(kind, _answer)
