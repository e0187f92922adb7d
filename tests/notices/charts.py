"""A call that provokes each notice of /chart."""

from collections.abc import Callable, Iterable

from fertifit.core.notices import Code
from fertifit.data import warnings_of
from fertifit.present.charts import picture
from fertifit_schemas.chart import ChartRequest
from tests.samples import base

# It is kept for private use, and so is in no font.
UNKNOWN_LETTER = "\U0010abcd"

CASES: dict[Code, Callable[[], Iterable]] = {
    Code.FONT_MISSING: lambda: warnings_of(
        picture(ChartRequest(curves=[base(label=UNKNOWN_LETTER)]), "png").notices
    ),
}
