"""The four ways in which a fit is carried out, behind one interface, `FitMethod`.

| method       | solves by                        | for                                    |
|--------------|----------------------------------|----------------------------------------|
| `Optimised`  | a search from many starts        | a formula with a few parameters        |
| `ClosedForm` | an estimator's own formula       | Pearson's type I by its moments        |
| `Penalised`  | one descent under a penalty      | P-splines and TOPALS                   |
| `Posterior`  | the mode under a learned prior   | `empirical_prior`                      |

`choice` is the only place that tells them apart.
"""

from fertifit.core.fitting.methods.base import FitMethod, PointFits, objective_of
from fertifit.core.fitting.methods.choice import choose_method, method_for
from fertifit.core.fitting.methods.penalised import FEWEST_ROWS

__all__ = ["FEWEST_ROWS", "FitMethod", "PointFits", "choose_method", "method_for", "objective_of"]
