"""Assembles the application."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache, partial

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline
from starlette.middleware.cors import CORSMiddleware

from fertifit import web
from fertifit.api import VERSION, routes
from fertifit.api.document import openapi_document
from fertifit.api.lanes import Lanes
from fertifit.api.messages.formats import WARNINGS_HEADER
from fertifit.api.metrics import count_worker
from fertifit.api.middleware import API_KEY, REQUEST_ID, VERSION_HEADER, Observe, RequireKey
from fertifit.api.problems import install_error_table
from fertifit.api.settings import Settings


def create_app(settings: Settings | None = None) -> FastAPI:
    """The service as an ASGI application. Without `settings`, the environment gives them."""
    settings = settings or Settings()
    app = FastAPIOffline(
        title="fertifit",
        version=VERSION,
        redoc_url=None,
        # Behind TLS the redirect would lead to http, and a client would send its key there.
        redirect_slashes=False,
        static_url="/docs/assets",
        # Swagger UI would otherwise send the document's address to a validator on the internet.
        swagger_ui_parameters={"validatorUrl": None, "defaultModelsExpandDepth": 0},
        lifespan=_lifespan,
    )
    app.state.settings = settings
    count_worker()
    app.state.lanes = Lanes(settings.queue_length)
    app.include_router(routes.router)
    app.include_router(web.router)
    app.openapi = cache(partial(openapi_document, app))  # type: ignore[method-assign]
    install_error_table(app)

    # The last added is the outermost. A browser's preflight carries no key, so CORS comes first.
    if settings.api_key:
        app.add_middleware(RequireKey, key=settings.api_key.get_secret_value())
    if settings.allowed_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.allowed_origins,
            allow_methods=["GET", "POST"],
            allow_headers=["Authorization", "Content-Encoding", API_KEY, REQUEST_ID],
            expose_headers=["Retry-After", REQUEST_ID, VERSION_HEADER, WARNINGS_HEADER],
        )
    app.add_middleware(Observe)
    return app


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    yield
    app.state.lanes.close()
