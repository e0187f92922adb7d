"""What each column holds, as far as that is settled."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from fertifit.core.notices import Code
from fertifit.read.names import quoted
from fertifit.read.report import Reported
from fertifit.read.structure import Column
from fertifit_schemas.read_table import ColumnRole

FERTILITY_MEASURES: tuple[ColumnRole, ...] = ("rate", "births", "exposure")
EVER_BORN: tuple[ColumnRole, ...] = ("children_ever_born", "mean_parity")
# What rows may have beside their fertility.
AIDS: tuple[ColumnRole, ...] = ("weight", "standard_error", *EVER_BORN, "parity_unknown")
MEASURES: tuple[ColumnRole, ...] = (*FERTILITY_MEASURES, *AIDS)
# The women who stated their parity, and the per cent who did not. Rows have `parity_unknown`.
PARITY_STATED, PERCENT_UNSTATED = "parity_stated", "percent_unstated"
OF_PARITY = (*EVER_BORN, "parity_unknown", PARITY_STATED, PERCENT_UNSTATED)
# The measures that add up over areas, and that may be in thousands.
COUNTS = ("births", "exposure", "children_ever_born", "parity_unknown", PARITY_STATED)
# The role `values` is for figures whose measure is not known yet.
VALUE_ROLES: tuple[ColumnRole, ...] = (*MEASURES, "values")
# Columns with the names of the wire's fields, which say more of the births in their rows.
BESIDE_BIRTHS = ("births_lower", "births_upper", "births_age_unknown")
KEY_ROLES: tuple[ColumnRole, ...] = ("key", "year", "cohort", "birth_order")


@dataclass(frozen=True, eq=False)
class ColumnRoles(Reported):
    """The columns of a table, each with its role.

    Attributes:
        columns: In the order of the file.
        by_position: The role of each column that has one so far.
        given: The positions of the columns whose role an option settled.
        are_guessed: Whether births and women were told apart by their figures alone.
    """

    columns: Sequence[Column]
    by_position: Mapping[int, ColumnRole] = field(default_factory=dict)
    given: frozenset[int] = frozenset()
    are_guessed: bool = False

    def of(self, column: Column) -> ColumnRole | None:
        """The column's role; None while it has none."""
        return self.by_position.get(column.position)

    def is_given(self, column: Column) -> bool:
        """Whether an option settled the column's role."""
        return column.position in self.given

    def having(self, *roles: ColumnRole | None) -> list[Column]:
        """The columns with one of these roles."""
        return [column for column in self.columns if self.of(column) in roles]

    def unnamed(self) -> list[Column]:
        """The columns of figures that neither a header nor an option explains."""
        return [column for column in self.having("values") if not self.is_given(column)]

    def with_roles(self, roles: Mapping[Column, ColumnRole]) -> Self:
        """The same, but for the roles of these columns."""
        changed = {column.position: role for column, role in roles.items()}
        return replace(self, by_position={**self.by_position, **changed}) if changed else self

    def with_role(self, role: ColumnRole, columns: Iterable[Column]) -> Self:
        """The same, but for one new role for these columns."""
        return self.with_roles(dict.fromkeys(columns, role))

    def filled_down(self, *roles: ColumnRole) -> Self:
        """The same, with the labels in the columns of these roles repeated down their blocks."""
        columns = [c.filled_down() if self.of(c) in roles else c for c in self.columns]
        return replace(self, columns=columns)

    def without_using(self, columns: Sequence[Column], why: str, routine: bool = False) -> Self:
        """The same, with these columns of figures unused, and a notice that ends in `why`."""
        if not columns:
            return self
        message = f"The figures in {quoted([column.title for column in columns])} {why}"
        return self.with_role("unused", columns).noting(Code.COLUMNS_UNUSED, message, routine)


NOT_NEEDED = (
    "were not used. If they should be, set `value_columns`, `births_column` or `exposure_column`."
)
"""The `why` of `without_using` for columns that others make needless."""
