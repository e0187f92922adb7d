"""Age heaping: ages that are stated more often than they occur, because of their last digit.

`series` puts the rates or the women of single ages on one grid, and fits a model to their logs.
`detection` says which show a pattern by last digit, and `removal` takes it out.
"""

from fertifit.core.heaping.detection import FEWEST_AGES
from fertifit.core.heaping.removal import Unheaped, without_heaping
from fertifit.core.heaping.series import AGES, Stated

__all__ = ["AGES", "FEWEST_AGES", "Stated", "Unheaped", "without_heaping"]
