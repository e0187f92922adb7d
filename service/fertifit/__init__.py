"""Fit curves to age-specific fertility rates and project births from them.

    >>> import fertifit
    >>> table = fertifit.read_table("examples/rates.csv")
    >>> result = fertifit.fit(schedule=table.schedules[0], model="hadwiger")

Each operation is a route of the REST service, with the same request and the same answer. It takes
the request's fields as keywords, or the whole request as an object or a dict. Input that cannot be
used raises InputError. The examples in the docstrings read the project's simulated `examples/`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fertifit.library import (
        InputError,
        compare,
        complete_cohorts,
        evaluate,
        fit,
        fit_batch,
        fit_marital_duration,
        models,
        plot,
        project_births,
        read_population,
        read_table,
        split,
        to_csv,
        to_xlsx,
    )

    __version__: str
else:

    def __getattr__(name: str) -> object:
        # Loaded on first use: `fertifit serve` must set the BLAS threads before numpy loads.
        if name == "__version__":
            return import_module("importlib.metadata").version("fertifit")
        if name in __all__:
            return getattr(import_module("fertifit.library"), name)
        raise AttributeError(f"module 'fertifit' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "InputError",
    "__version__",
    "compare",
    "complete_cohorts",
    "evaluate",
    "fit",
    "fit_batch",
    "fit_marital_duration",
    "models",
    "plot",
    "project_births",
    "read_population",
    "read_table",
    "split",
    "to_csv",
    "to_xlsx",
]
