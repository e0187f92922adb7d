"""The reader by itself, with its answers as objects of the schemas."""

from fertifit import read
from fertifit.data import Result
from fertifit_schemas.read_table import ReadOptions


def read_table(data, options=None, **more):
    return Result.of(read.read_table(data, options, **more)).to_model()


def read_population(data, options=None):
    as_women = (options or ReadOptions()).model_copy(update={"as_population": True})
    return read.only_population(read.read_table(data, as_women)).rows
