"""Learned constants. `python -m benchmarks.tune_projections` writes this file.

Sources: the Human Fertility Database (Max Planck Institute for Demographic Research and Vienna
Institute of Demography; CC BY 4.0) and the United Nations' World Population Prospects 2024
(CC BY 3.0 IGO). Only the tuning countries of tests/support/projection_countries.py were used.
"""

COHORT_ERROR = {
    "damped_trend": (0.157, 0.141, 0.141, 0.141, 0.141, 0.106, 0.186),
    "five_year_extrapolation": (0.288, 0.288, 0.288, 0.288, 0.288, 0.231, 0.486),
    "frozen_rates": (0.184, 0.184, 0.184, 0.184, 0.184, 0.15, 0.335),
}
CURVE_ERROR = {
    "hadwiger": (0.582, 0.177, 0.0607, 0.0308, 0.0167, 0.00465),
    "hadwiger_shifted": (0.689, 0.389, 0.148, 0.0574, 0.0234, 0.0052),
    "gamma": (0.639, 0.433, 0.107, 0.0475, 0.0206, 0.00464),
    "beta": (0.733, 0.403, 0.0882, 0.0266, 0.00691, 0.00122),
    "coale_trussell": (0.716, 0.416, 0.0722, 0.0291, 0.0072, 0.000708),
    "quadratic_spline": (0.636, 0.363, 0.0983, 0.028, 0.00955, 0.000971),
    "peristera_kostaki_1": (0.675, 0.348, 0.145, 0.0325, 0.0123, 0.00276),
    "peristera_kostaki_2": (1.0, 0.323, 0.0685, 0.0157, 0.00255, 0.000379),
    "peristera_kostaki_2_adjusted": (1.0, 0.325, 0.136, 0.0597, 0.0114, 0.00147),
    "hadwiger_mixture": (1.0, 0.316, 0.0528, 0.0184, 0.00778, 0.00173),
    "pearson_1": (0.581, 0.259, 0.0493, 0.016, 0.00396, 0.000295),
    "coale_trussell_adjusted": (0.608, 0.414, 0.0737, 0.0291, 0.00709, 0.00071),
    "gompertz": (0.464, 0.24, 0.0924, 0.0472, 0.0238, 0.00702),
    "makeham": (0.675, 0.675, 0.298, 0.111, 0.0273, 0.00534),
    "relational_gompertz": (0.528, 0.38, 0.0902, 0.0274, 0.00625, 0.000309),
    "relational_logit": (0.558, 0.128, 0.0473, 0.0196, 0.00461, 0.000316),
    "brass_polynomial": (0.741, 0.637, 0.597, 0.215, 0.0482, 0.00567),
    "brass_reproducing": (1.0, 0.459, 0.107, 0.0484, 0.00783, 0.000362),
    "hoem_polynomial": (1.0, 0.483, 0.483, 0.483, 0.0768, 0.00048),
    "cubic_spline": (1.0, 0.633, 0.633, 0.633, 0.123, 0.0159),
    "cubic_spline_fixed": (1.0, 0.655, 0.655, 0.655, 0.32, 0.0486),
    "skew_normal": (0.864, 0.318, 0.173, 0.0478, 0.0165, 0.00343),
    "flexible_skew_normal": (0.925, 0.358, 0.212, 0.18, 0.0559, 0.00124),
    "p_spline": (0.619, 0.619, 0.237, 0.0538, 0.00558, 0.000372),
    "topals": (0.406, 0.207, 0.0798, 0.0275, 0.00496, 0.000403),
    "empirical_prior": (0.324, 0.111, 0.0291, 0.00793, 0.00122, 0.000138),
    "cumulated_gompertz": (0.48, 0.272, 0.108, 0.0507, 0.0252, 0.00667),
}
