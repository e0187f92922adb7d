"""The routes. Each hands its request to one operation, whose docstring describes it in /docs."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from fertifit.api import VERSION, media_types
from fertifit.api.metrics import REGISTRY
from fertifit.api.route_classes.chart_route import ChartRoute
from fertifit.api.route_classes.file_route import FileRoute, Files
from fertifit.api.route_classes.operation_route import OperationRoute
from fertifit.operations import OPERATIONS, operation_named, route_of
from fertifit.operations.models import models
from fertifit.operations.operation import Operation
from fertifit.present.charts import chart
from fertifit_schemas.health import Health
from fertifit_schemas.models import ModelsResponse
from fertifit_schemas.read_table import ReadOptions, ReadTableResponse

router = APIRouter()
_TEXT = {"schema": {"type": "string"}}
_TABLES = {"content": {t: _TEXT for t in media_types.FORMATS.values() if t != media_types.JSON}}
# Generated clients can read an answer as text, but not as an image.
_SOURCE = {"content": {"text/plain": _TEXT}}


class _Svg(Response):
    media_type = media_types.SVG


def _post(name: str, endpoint: Callable[..., Any], summary: str, kind: Any, **more: Any) -> None:
    """FastAPI reads the `endpoint` for the OpenAPI document. The route's `kind` does the work."""
    more = {"responses": {200: _TABLES}, "route_class_override": kind} | more
    router.add_api_route(
        route_of(name), endpoint, methods=["POST"], operation_id=name, summary=summary, **more
    )


def _endpoint(operation: Operation) -> Callable[..., Any]:
    def endpoint(request: Any) -> Any:
        return operation(request)

    endpoint.__doc__ = operation.function.__doc__
    endpoint.__annotations__ = {"request": operation.request, "return": operation.response}
    vars(endpoint)["operation"] = operation
    return endpoint


def _read_table(options: Annotated[ReadOptions, Query()], request: Files) -> ReadTableResponse:
    """Find the fertility schedules in a file, and report how it was read.

    Use it to check a reading, or to turn a file into JSON schedules. The body is the file itself:
    text such as CSV, a workbook, JSON-stat, PC-Axis or Parquet. No query option is needed; each
    overrides a guess.

    If the births and the women are in separate files, send multipart/form-data with the parts
    `file` and `exposure`. An optional part `recode` is a table that merges or splits areas. An
    optional part `layout` is the `layout` of an earlier answer, as JSON, and reads this file in
    the same way.
    """
    return request.read(options)


for name, summary in OPERATIONS.items():
    _post(name, _endpoint(operation_named(name)), summary, OperationRoute)
_post("read_table", _read_table, "Read the schedules in a file", FileRoute)
_post(
    "chart",
    chart,
    "Draw a chart of a result",
    ChartRoute,
    response_class=_Svg,
    responses={200: _SOURCE},
)


@router.get("/models", operation_id="list_models", summary="List the curves and estimators")
async def list_models() -> ModelsResponse:
    """List every curve, with its formula, its parameters and the estimators that can fit it."""
    catalogue: ModelsResponse = models().to_model()
    return catalogue


@router.head("/health", include_in_schema=False)
@router.get("/health", operation_id="health", summary="Check that the service is alive")
async def health() -> Health:
    """Give the service's version. It answers at once, even while calculations are running."""
    return Health(status="ok", version=VERSION)


@router.get("/metrics", include_in_schema=False)
def metrics() -> Response:
    """The metrics, for Prometheus to scrape."""
    return Response(generate_latest(REGISTRY), media_type=CONTENT_TYPE_LATEST)
