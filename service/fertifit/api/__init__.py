"""The HTTP service: thin routes over the operations, with limits, errors and metrics."""

from importlib.metadata import version

VERSION = version("fertifit")
