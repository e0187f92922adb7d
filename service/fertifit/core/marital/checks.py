"""What a user should know about a fit of Page's model."""

from collections.abc import Iterator

import numpy as np

from fertifit.core.marital.page import PageFit
from fertifit.core.marital.table import MaritalTable
from fertifit.core.notices import Code, Notice

# Both set by judgement. Below 10 degrees of freedom, normal intervals are over a tenth narrower
# than Student's at 95%; a dispersion of 1.5 widens the errors by over a fifth.
FEW_DEGREES_OF_FREEDOM = 10
OVERDISPERSED = 1.5


def check_page_fit(table: MaritalTable, fit: PageFit) -> Iterator[Notice]:
    """Notices on convergence, identification and the footing of the errors."""
    if not fit.converged:
        message = "The fit did not converge, as when a year, age or cohort has no births."
        yield Notice(Code.NOT_CONVERGED, f"{message} Merge it with its neighbours.")
    blocks = (fit.log_levels, fit.log_age_pattern, fit.control, fit.allowance)
    if any(terms is not None and np.isnan(terms.value).any() for terms in blocks):
        yield Notice(
            Code.PARAMETERS_NOT_IDENTIFIED,
            "The table does not determine some parameters, which are null. Raise `cohort_width`, "
            "set `control` to `common`, or give `allowance`.",
        )
    if fit.degrees_of_freedom < FEW_DEGREES_OF_FREEDOM:
        message = f"The fit has only {fit.degrees_of_freedom} degrees of freedom"
        yield Notice(
            Code.FEW_DEGREES_OF_FREEDOM, f"{message}, so its intervals are unreliable. Add rows."
        )
    if table.exposure is None:
        yield Notice(
            Code.DURATIONS_WEIGHTED_EQUALLY,
            "Without exposure, `implied_rates` weight every year of duration alike. Give "
            "`exposure` to weight them by the women married.",
        )
    elif fit.dispersion > OVERDISPERSED:
        message = (
            f"The residuals have {fit.dispersion:.3g} times the Poisson variance, so the standard "
            "errors were widened."
        )
        yield Notice(
            Code.OVERDISPERSION, f"{message} Look at the residuals for what the model misses."
        )
