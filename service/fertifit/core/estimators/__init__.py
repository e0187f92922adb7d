"""Estimators: what it means for a curve to fit. `registry` lists them."""
