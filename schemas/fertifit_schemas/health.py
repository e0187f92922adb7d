"""GET /health."""

from pydantic import Field

from fertifit_schemas.common import Response


class Health(Response):
    """The answer of a worker that is alive."""

    status: str = Field(description="Always `ok`.")
    version: str = Field(description="Of fertifit.")
