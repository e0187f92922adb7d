"""Makes the figure, hands it to the painter of its kind, and saves it."""

import io
import logging
import threading
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from fertifit.charts import by_age, parameters, projection
from fertifit.charts.canvas import PIXELS_PER_INCH, style
from fertifit_schemas.chart import ChartKind, ChartRequest

PAINTERS: dict[ChartKind, Callable[[Figure, ChartRequest], None]] = {
    "rates": by_age.rates,
    "residuals": by_age.residuals,
    "curves": by_age.overlaid,
    "parameters": parameters.over_schedules,
    "births": projection.births,
    "tfr": projection.total_fertility,
    "cohorts": projection.cohorts,
}
# Without dates, the same request gives the same bytes.
_METADATA: dict[str, dict[str, Any]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": {"CreationDate": None},
}
# Matplotlib keeps its settings in one global table.
_one_at_a_time = threading.Lock()
# Fonts for other scripts seldom come in bold, and regular serves as well.
logging.getLogger("matplotlib.font_manager").addFilter(
    lambda record: "Failed to find font weight" not in record.getMessage()
)


def render(request: ChartRequest, kind: ChartKind, image_format: str) -> bytes:
    """The bytes of the chart, as `png`, `svg` or `pdf`."""
    height = request.height or min(max(0.48 * request.width, 290), 340 + 0.1 * request.width)
    picture = io.BytesIO()
    with _one_at_a_time, matplotlib.style.context(["default", style()]), warnings.catch_warnings():
        # A crowded chart keeps fixed margins, and is still worth having.
        warnings.filterwarnings("ignore", "constrained_layout not applied")
        if image_format == "svg":
            # Text stays text, which the viewer draws with fonts of its own.
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
        size = (request.width / PIXELS_PER_INCH, height / PIXELS_PER_INCH)
        figure = Figure(size, dpi=PIXELS_PER_INCH, layout="constrained")
        PAINTERS[kind](figure, request)
        figure.savefig(
            picture,
            format=image_format,
            dpi=2 * PIXELS_PER_INCH,
            metadata=_METADATA.get(image_format),
        )
    return picture.getvalue()
