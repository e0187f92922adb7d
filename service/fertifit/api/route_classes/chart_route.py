"""The route class of /chart, whose answer is a picture."""

from typing import Any

from fertifit.api.messages.formats import Body, Format
from fertifit.api.route_classes.work_route import WorkRoute
from fertifit.present.charts import picture

# The OpenAPI document names these in words alone. Declared, they would change the type that the
# generated clients give the answer.
_FURTHER = {"image/png": "png", "application/pdf": "pdf"}


class ChartRoute(WorkRoute):
    """SVG, unless Accept asks for another format."""

    @property
    def offered(self) -> list[str]:
        """SVG as an image or as text, and the further formats."""
        return [*super().offered, *_FURTHER]

    def answer(self, request: Any, wanted: Format) -> Body:
        """Draw the chart."""
        content, _, notices = picture(request, _FURTHER.get(wanted.media_type, "svg"))
        codes = ", ".join(notice.code.text for notice in notices)
        return Body(wanted.media_type, len(content), iter([content]), warnings=codes)
