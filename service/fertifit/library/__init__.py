"""What `import fertifit` offers.

One of the `functions` takes its data in any of the forms of `arguments`, or a whole request, and
keyword fields. It gives a result (results.py, shown.py), or raises InputError.

Each function's keywords are the fields of its request, written out so that an editor completes
them. A field added to a schema needs its keyword here; tests/library/test_functions.py checks that.
"""

from fertifit.core.errors import InputError
from fertifit.library.functions.areas import project_regions, smooth
from fertifit.library.functions.curves import evaluate, models, split, split_batch
from fertifit.library.functions.fitting import compare, fit, fit_batch, fit_marital_duration
from fertifit.library.functions.projection import complete_cohorts, project_births
from fertifit.library.functions.reading import read_population, read_table
from fertifit.library.output import plot, to_csv, to_xlsx
from fertifit.library.results import (
    Cohorts,
    Comparison,
    Curve,
    Fit,
    Fits,
    MaritalFit,
    Models,
    Projection,
    Regions,
    Smoothing,
    Split,
    Splits,
    Table,
)

__all__ = [
    "Cohorts",
    "Comparison",
    "Curve",
    "Fit",
    "Fits",
    "InputError",
    "MaritalFit",
    "Models",
    "Projection",
    "Regions",
    "Smoothing",
    "Split",
    "Splits",
    "Table",
    "compare",
    "complete_cohorts",
    "evaluate",
    "fit",
    "fit_batch",
    "fit_marital_duration",
    "models",
    "plot",
    "project_births",
    "project_regions",
    "read_population",
    "read_table",
    "smooth",
    "split",
    "split_batch",
    "to_csv",
    "to_xlsx",
]
