"""Marital fertility by age and duration of marriage."""

from fertifit.core.marital.page import Cells, PageFit, Terms, fit_page

__all__ = ["Cells", "PageFit", "Terms", "fit_page"]
