"""One table, read from its cells to its series."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from fertifit.read.assemble.series import Key, Series
from fertifit.read.cells import DecimalMark
from fertifit.read.meaning import EVER_BORN, ColumnRoles, Hiding, Observations
from fertifit.read.report import Report, Reported
from fertifit.read.structure import MOST_TEXTS, TableStructure
from fertifit.vocabulary import words
from fertifit_schemas.read_table import ColumnRole, FileUnit, Holds


@dataclass(frozen=True, eq=False)
class Sheet(Reported):
    """The series of one table, and how they were found.

    Attributes:
        structure: Where the table's parts are.
        roles: The final role of each column.
        decimal_mark: That of the first column of figures that shows one.
        unit: Of the file's rates; None if it has none, or several.
        table: The figures that were gathered into the series.
        added_columns: As in `Figures`.
        keys: What tells the series apart, in the order of a label.
        series: In the order of the file.
        values_are_guessed: Whether nothing said if the figures are rates, births or women.
        age_is_assumed: Whether some series have completed age only for want of a definition.
        doubt_of_women: The warning, also in `report`, if nothing marks the population as female.
        title_year: The year that a title gives, if neither the labels nor the caller give one.
        hiding: What its cells without a count, and its absent rows, stand for.
        highest: Of all its figures as they are written, whatever was selected.
        women: The second table, if the women of the series were joined from one.
    """

    structure: TableStructure
    roles: ColumnRoles
    decimal_mark: DecimalMark
    unit: FileUnit | None
    table: Observations
    added_columns: Mapping[int, int]
    keys: Sequence[Key]
    series: Sequence[Series]
    values_are_guessed: bool
    age_is_assumed: bool
    doubt_of_women: Report
    title_year: int | None
    hiding: Hiding
    highest: float
    women: "Sheet | None" = None

    @property
    def name(self) -> str:
        """Of the sheet, or of the file in a zip; empty if the file is one table."""
        return self.structure.grid.name

    @property
    def holds(self) -> Holds:
        """What the figures amount to."""
        if self.has("births") and self.has("exposure"):
            return "births_and_exposure"
        return "rates" if self.has("rate") else "births" if self.has("births") else "women"

    @property
    def is_of_census(self) -> bool:
        """Whether its mothers go by their age at a census, as the women counted then do."""
        texts = self.structure.axis.name, *self.structure.titles
        has_parities = any(own and own.has(m) for own in (self, self.women) for m in EVER_BORN)
        return has_parities or any(map(words.AT_CENSUS.found_in, texts))

    def has(self, measure: str) -> bool:
        """Whether some series has a figure of the measure."""
        return any(one.figures.get(measure) for one in self.series)

    def headers_of(self, measure: ColumnRole) -> list[str]:
        """The first headers, or labels of a column such as `indicator`, that name the measure."""
        named = (d for d in self.table.dimensions if d.names_measures)
        labels = [label for d in named for label in d.present(self.table.are(measure))]
        return [*(column.name for column in self.roles.having(measure)), *labels][:MOST_TEXTS]
