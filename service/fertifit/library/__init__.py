"""What `import fertifit` offers.

An operation takes a request object, a dict in the form of the route's JSON, or keyword fields,
which override either. It raises InputError, whose `faults` name the fields at fault.

Each function's keywords are the fields of its request, written out so that an editor completes
them. A field added to a schema needs its keyword here; tests/test_python_api.py checks that.
"""

from fertifit.charts import Result
from fertifit.core.errors import InputError
from fertifit.library.curves import evaluate, models, split
from fertifit.library.fitting import compare, fit, fit_batch, fit_marital_duration
from fertifit.library.keywords import Fields, Model, checked
from fertifit.library.output import plot, to_csv, to_xlsx
from fertifit.library.projection import complete_cohorts, project_births
from fertifit.library.reading import File, population_rows, read_population, read_table

__all__ = [
    "Fields",
    "File",
    "InputError",
    "Model",
    "Result",
    "checked",
    "compare",
    "complete_cohorts",
    "evaluate",
    "fit",
    "fit_batch",
    "fit_marital_duration",
    "models",
    "plot",
    "population_rows",
    "project_births",
    "read_population",
    "read_table",
    "split",
    "to_csv",
    "to_xlsx",
]
