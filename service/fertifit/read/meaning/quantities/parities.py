"""What a census's figures of parity are: means or numbers of children, and which women."""

from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.schedule.validation import HIGHEST_TOTAL
from fertifit.read.meaning.column_roles import EVER_BORN, PARITY_STATED, PERCENT_UNSTATED
from fertifit.read.meaning.observations import MOST_LABELS, Observations, combined
from fertifit.read.meaning.quantities.multipliers import stated_units
from fertifit.vocabulary import words
from fertifit_schemas.read_table import ReadOptions


def settle_parity_figures(table: Observations, options: ReadOptions) -> Observations:
    """Means come to be those of one woman, whether or not their labels say that they are means."""
    if not table.are(*EVER_BORN).any():
        return table
    naming = [d for d in table.dimensions if d.column is None or d.names_measures]
    naming = [dimension for dimension in naming if len(dimension.categories) <= MOST_LABELS]
    for dimension in naming:
        has_answered = dimension.each(words.STATED.found_in) & ~dimension.each(
            words.UNKNOWN.found_in
        )
        table = table.measuring(table.are("parity_unknown") & has_answered, PARITY_STATED)
        is_share = dimension.each(words.SHARE.found_in)
        table = table.measuring(table.are("parity_unknown") & is_share, PERCENT_UNSTATED)
    # Where the women are small fractions too, both are in thousands.
    if not (options.children_ever_born_column or _are_means(table.values[table.are("exposure")])):
        kinds = combined([d for d in naming if d.role == "key"], table.size)
        for kind in np.unique(kinds[counts := table.are("children_ever_born")]).tolist():
            if _are_means(table.values[own := counts & (kinds == kind)]):
                table = table.measuring(own, "mean_parity")
    per = np.where(table.are("mean_parity"), stated_units(table, {}), 1)
    return replace(table, values=table.values / np.maximum(per, 1))


def _are_means(values: Array) -> bool:
    known = values[values >= 0]
    return bool((known % 1).any() and np.median(known) < HIGHEST_TOTAL)
