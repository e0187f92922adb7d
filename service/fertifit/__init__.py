"""Fit curves to age-specific fertility rates and project births from them."""
