"""The routes. Each hands its request to one operation."""

from fastapi import APIRouter, Request, Response
from prometheus_client import CONTENT_TYPE_LATEST

from fertifit.api import VERSION
from fertifit.api.work_route import WorkRoute
from fertifit.operations.compare import compare
from fertifit.operations.complete_cohorts import complete_cohorts
from fertifit.operations.evaluate import evaluate
from fertifit.operations.fit import fit
from fertifit.operations.fit_batch import fit_batch
from fertifit.operations.models import models
from fertifit.operations.project_births import project_births
from fertifit.operations.split import split
from fertifit_schemas.health import Health
from fertifit_schemas.models import ModelsResponse

work = APIRouter(route_class=WorkRoute)
work.post("/fit", operation_id="fit")(fit)
work.post("/fit-batch", operation_id="fit_batch")(fit_batch)
work.post("/evaluate", operation_id="evaluate")(evaluate)
work.post("/compare", operation_id="compare")(compare)
work.post("/split", operation_id="split")(split)
work.post("/project-births", operation_id="project_births")(project_births)
work.post("/complete-cohorts", operation_id="complete_cohorts")(complete_cohorts)

service = APIRouter()


@service.get("/models", operation_id="list_models", summary="List the curves")
async def list_models() -> ModelsResponse:
    """Every curve with its parameters, its bounds and the estimators that suit it."""
    return models()


@service.get("/health", operation_id="health", summary="Check that the service is alive")
async def health() -> Health:
    """Answers at once, however busy the worker is."""
    return Health(status="ok", version=VERSION)


@service.get("/metrics", include_in_schema=False)
def metrics(http: Request) -> Response:
    return Response(http.app.state.metrics.exposition(), media_type=CONTENT_TYPE_LATEST)
