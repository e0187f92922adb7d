"""Learned constants. `python -m scripts.learn_census` writes this file.

Source: the United Nations' World Population Prospects 2024 (CC BY 3.0 IGO). Only the tuning
countries of tests/support/projection_countries.py were used.
"""

DEPARTURES = (
    (0.005462, 0.005771, 0.006105, 0.006645, 0.007559, 0.008823),
    (0.005771, 0.01019, 0.011429, 0.013343, 0.015925, 0.019211),
    (0.006105, 0.011429, 0.015497, 0.01814, 0.021984, 0.026602),
    (0.006645, 0.013343, 0.01814, 0.02389, 0.029002, 0.03545),
    (0.007559, 0.015925, 0.021984, 0.029002, 0.037998, 0.046594),
    (0.008823, 0.019211, 0.026602, 0.03545, 0.046594, 0.060172),
)
