"""Smooth age-specific fertility rates, fit curves to them, and project births.

    >>> import fertifit
    >>> result = fertifit.fit("examples/rates.csv", model="hadwiger")
    >>> report, rates = result.summary(), result.predict([20, 21, 22])

Each operation is a route of the REST service, with the same fields and the same answer. It takes a
pandas or polars frame, arrays, a path, an open file or schedules. Input that cannot be used raises
InputError. The examples in the docstrings read the project's simulated `examples/`.
"""

from importlib import import_module

from fertifit.operations import OPERATIONS

# By module, the names beside those of the operations.
_OFFERED = {
    "core.errors": ["InputError"],
    "library.functions": ["models"],
    "library.output": ["plot", "to_csv", "to_html", "to_xlsx"],
    "library.reading": ["read_population", "read_table"],
    "library.results": [
        *("Cohorts", "Comparison", "Curve", "Fit", "Fits", "MaritalFit", "Models"),
        *("Projection", "Regions", "Smoothing", "Split", "Splits", "Table"),
    ],
}
_MODULE_OF = {name: module for module, names in _OFFERED.items() for name in names}
__all__ = sorted(["__version__", *OPERATIONS, *_MODULE_OF])


def __getattr__(name: str) -> object:
    # Loaded on first use: `fertifit serve` must set the BLAS threads before numpy loads.
    if name == "__version__":
        return import_module("importlib.metadata").version("fertifit")
    if name in OPERATIONS:
        return import_module("fertifit.library.functions").function_of(name)
    if name in _MODULE_OF:
        return getattr(import_module(f"fertifit.{_MODULE_OF[name]}"), name)
    raise AttributeError(f"module 'fertifit' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
