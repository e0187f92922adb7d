"""Learned constants. `python -m scripts.learn_census` writes this file.

Source: the United Nations' World Population Prospects 2024 (CC BY 3.0 IGO). Only the tuning
countries of tests/support/projection_countries.py were used.
"""

DEPARTURES = (
    (0.004901, 0.005002, 0.005259, 0.00571, 0.006496, 0.00757),
    (0.005002, 0.008811, 0.009754, 0.011373, 0.013584, 0.016378),
    (0.005259, 0.009754, 0.013298, 0.015443, 0.01873, 0.022665),
    (0.00571, 0.011373, 0.015443, 0.020414, 0.024681, 0.030176),
    (0.006496, 0.013584, 0.01873, 0.024681, 0.032441, 0.039671),
    (0.00757, 0.016378, 0.022665, 0.030176, 0.039671, 0.051316),
)
