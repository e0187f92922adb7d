"""The routes. Each hands its request to one operation, whose docstring describes it in /docs."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from fertifit.api import VERSION, media_types
from fertifit.api.metrics import REGISTRY
from fertifit.api.route_classes.batch_route import FitBatchRoute, SplitBatchRoute
from fertifit.api.route_classes.chart_route import ChartRoute
from fertifit.api.route_classes.file_route import FileRoute, Files
from fertifit.api.route_classes.table_route import TableRoute
from fertifit.api.route_classes.work_route import WorkRoute
from fertifit.operations.compare import compare
from fertifit.operations.complete_cohorts import complete_cohorts
from fertifit.operations.evaluate import evaluate
from fertifit.operations.fit import fit
from fertifit.operations.fit_batch import fit_batch
from fertifit.operations.fit_marital_duration import fit_marital_duration
from fertifit.operations.models import models
from fertifit.operations.project_births import project_births
from fertifit.operations.project_regions import project_regions
from fertifit.operations.smooth import smooth
from fertifit.operations.split import split
from fertifit.operations.split_batch import split_batch
from fertifit.present.charts import chart
from fertifit_schemas.health import Health
from fertifit_schemas.models import ModelsResponse
from fertifit_schemas.read_table import ReadOptions, ReadTableResponse

router = APIRouter()
_TEXT = {"schema": {"type": "string"}}
_TABLES = {"content": {media_types.CSV: _TEXT, media_types.XLSX: _TEXT}}
# Generated clients can read an answer as text, but not as an image.
_SOURCE = {"content": {"text/plain": _TEXT}}


class _Svg(Response):
    media_type = media_types.SVG


def _post(
    path: str, operation_id: str, operation: Callable[..., Any], summary: str, **overrides: Any
) -> None:
    options: dict[str, Any] = {"route_class_override": WorkRoute, "responses": {200: _TABLES}}
    router.add_api_route(
        path,
        operation,
        methods=["POST"],
        operation_id=operation_id,
        summary=summary,
        **options | overrides,
    )


def _read_table(options: Annotated[ReadOptions, Query()], request: Files) -> ReadTableResponse:
    """Find the schedules in an office's file, and say how it was read.

    The body is the file itself. To join births to a second file of women, send
    multipart/form-data with the parts `file` and `exposure`.
    """
    return request.read(options)


_post("/fit", "fit", fit, "Fit a curve")
_post(
    "/fit-batch", "fit_batch", fit_batch, "Fit many schedules", route_class_override=FitBatchRoute
)
_post("/evaluate", "evaluate", evaluate, "Evaluate a curve")
_post("/compare", "compare", compare, "Compare curves")
_post("/split", "split", split, "Split age groups into single ages")
_post(
    "/split-batch",
    "split_batch",
    split_batch,
    "Split many schedules",
    route_class_override=SplitBatchRoute,
)
_post("/smooth", "smooth", smooth, "Smooth areas over years", route_class_override=TableRoute)
_post("/project-births", "project_births", project_births, "Project births")
_post("/project-regions", "project_regions", project_regions, "Project regions")
_post("/complete-cohorts", "complete_cohorts", complete_cohorts, "Complete cohorts")
_post("/fit-marital-duration", "fit_marital_duration", fit_marital_duration, "Fit by duration")
_post("/read-table", "read_table", _read_table, "Read a file", route_class_override=FileRoute)
_post(
    "/chart",
    "chart",
    chart,
    "Draw a result",
    response_class=_Svg,
    responses={200: _SOURCE},
    route_class_override=ChartRoute,
)


@router.get("/models", operation_id="list_models", summary="List the curves")
async def list_models() -> ModelsResponse:
    """Every curve with its parameters, its bounds and the estimators that suit it."""
    return models()


@router.head("/health", include_in_schema=False)
@router.get("/health", operation_id="health", summary="Check that the service is alive")
async def health() -> Health:
    """Answers at once, however busy the worker is."""
    return Health(status="ok", version=VERSION)


@router.get("/metrics", include_in_schema=False)
def metrics() -> Response:
    """The metrics, for Prometheus to scrape."""
    return Response(generate_latest(REGISTRY), media_type=CONTENT_TYPE_LATEST)
