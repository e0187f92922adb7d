"""GET /health."""

from pydantic import Field

from fertifit_schemas.common import Response


class Health(Response):
    """The answer of a worker that is alive."""

    status: str = Field(description="Always `ok`: a worker that is not well gives no answer.")
    version: str = Field(description="The version of fertifit that answered.")
