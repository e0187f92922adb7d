"""GET /health."""

from pydantic import Field

from fertifit_schemas.common import Response


class Health(Response):
    """The answer of a service that is running."""

    status: str = Field(description="Always `ok`. A service that has failed gives no answer.")
    version: str = Field(description="The version of fertifit that answered.")
