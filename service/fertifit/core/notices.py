"""The catalogue of everything that a result can say about itself.

A *warning* means that the figures may mislead, and deserves attention every time. A *note* says
how the work was done. Each code is declared here once; its message is written where it is raised,
since it quotes the figures at hand. Callers test for codes, so one that goes needs an upgrade step.

docs/reference/notices.md is generated from this file, and tests/notices/ provokes every code.
"""

from enum import Enum, unique
from typing import Literal, NamedTuple

Severity = Literal["warning", "note"]


class Entry(NamedTuple):
    """What the catalogue says of one code."""

    severity: Severity
    meaning: str
    objection: str | None = None
    """If set, the code disqualifies a fit from being recommended, and this is the reason given."""
    routine_when: str | None = None
    """If set, the warning is only a note in these circumstances."""


def _warning(meaning: str, objection: str | None = None, routine_when: str | None = None) -> Entry:
    return Entry("warning", meaning, objection, routine_when)


def _note(meaning: str) -> Entry:
    return Entry("note", meaning)


@unique
class Code(Enum):
    """Every notice. On the wire, a code is its name in lower case."""

    # A schedule's rows
    ROWS_LEFT_OUT = _warning("Rows with no rate or no women were left out.")
    EXPOSURE_INTERPOLATED = _warning(
        "The women at some ages were taken from the ages beside them.",
        routine_when="at least half the rows tell their women",
    )
    RATES_LOOK_LIKE_SHARES = _warning("The figures add up to 1 or 100, as shares of births do.")
    PERCENTS_RESCALED = _warning(
        "Percentages that do not add up to 100 were scaled to do so.",
        routine_when="rounding explains it",
    )
    IMPLAUSIBLE_LEVEL = _warning("No population has such a level; the unit may be wrong.")
    RATES_END_IN_ZEROS = _warning(
        "The rates drop to 0 for good, as if unknown ages were padded.",
        routine_when="they are a cohort's and cannot be chance, and were left out",
    )
    WIDTHS_MISSING = _warning(
        "The ages step by several years, but each row is one year wide. Ages 15, 20, 25 and so on "
        "are read as five-year groups."
    )
    GAP_IN_AGES = _warning("No row covers some ages between the first and the last.")
    SURVEY_ERRORS = _note("Standard errors are the noise, and age groups are taken as independent.")
    STANDARD_ERRORS_INTERPOLATED = _warning("Missing standard errors were taken from other ages.")

    # Preparing a register's counts
    ABSENT_AS_ZERO = _note("Rows that a table of counts leaves out were taken as no births.")
    COUNTS_ESTIMATED = _warning(
        "Hidden counts were estimated within their ranges.",
        routine_when="the table shows most of its births, or 30 counts above 0",
    )
    RANGE_NOT_BELIEVED = _warning(
        "Counts that are absent or hidden where many births are expected were taken as missing."
    )
    AGES_SHARED_OUT = _note("Births of unknown age were shared among the ages in proportion.")
    SHAPE_BORROWED = _note("An area's births have no ages, so other areas gave the pattern.")
    AGE_HEAPING = _warning("Single ages are heaped on some last digits. The pattern was taken out.")
    AREAS_CHANGE = _warning("Some areas start or end within the series, as after a merger.")

    # Fitting and evaluating
    MODEL_CHOSEN = _note("No single curve was named; the message says which was used, and why.")
    WEIGHTS_IGNORED = _warning("The rows have weights that this fit does not use.")
    NOT_CONVERGED = _warning("The search stopped short of an optimum.", "it did not converge")
    NOT_MATCHED = _warning(
        "No curve within the bounds keeps all that a matching estimator asks.",
        "it does not satisfy its estimator's equations",
    )
    COMPONENTS_NOT_IDENTIFIED = _warning(
        "A mixture was fitted to data that do not show two humps.",
        "its two components are not identified",
    )
    PARAMETERS_NOT_IDENTIFIED = _warning(
        "The data do not determine some parameters.", "its parameters are not identified"
    )
    NEGATIVE_RATES = _warning("The curve goes below 0 at some ages.", "it gives negative rates")
    CURVE_MISFIT = _warning(
        "The curve's shape moves an indicator or a rate by more than noise, or fertility under 20, "
        "at 40-44 or from 45 by a factor of two."
    )
    PARAMETER_AT_BOUND = _warning("A parameter ended on a bound, and has no asymptotic error.")
    PARAMETER_NEAR_BOUND = _warning("A parameter lies within two standard errors of a bound.")
    RIVAL_OPTIMUM = _warning("Quite different parameters fit almost as well.")
    CURVE_BEYOND_DATA_NOT_DETERMINED = _warning("The rows stop in the midst of childbearing.")
    FEW_BIRTHS = _warning("There are fewer than 100 births.")
    FEW_DEGREES_OF_FREEDOM = _warning("The errors rest on fewer than 10 degrees of freedom.")
    NOISE_NOT_DETERMINED = _warning(
        "A few rates without counts do not show how noisy they are.",
        routine_when="a fit keeps them as given, and gives no intervals",
    )
    BIASED_BY_SMALL_COUNTS = _warning("Weights taken from noisy rates pull the curve too low.")
    MODE_FROM_NOISY_RATES = _warning("An estimator took the mode from the highest observed rates.")
    BOOTSTRAP_FAILURES = _warning("More than 1% of the bootstrap's refits failed.")
    FEW_REPLICATES = _warning("There are too few replicates for the confidence asked for.")
    NOT_COMPUTABLE = _warning("Some indicators or their intervals are null.")
    DIAGNOSTICS_UNDEFINED = _note("Some diagnostics, such as AICc on few rows, are null.")
    PARAMETERS_NOT_COUNTED = _note("The criteria of an evaluated smoother charge no parameters.")
    SCHEDULES_FAILED = _warning("Some schedules of a batch have an `error` in place of a result.")

    # Comparing
    CRITERION_REPLACED = _warning("There are too few rows for AICc, so AIC ranks the curves.")
    NO_SOUND_FIT = _warning("Every curve has an objection against it.")

    # Splitting
    NOTHING_TO_SPLIT = _warning("The rates were by single age already, and come back as given.")
    GAPS_FILLED = _warning("Ages that no row covers were estimated from the others.")
    FEW_GROUPS = _warning("There are so few groups that the shape comes mostly from the prior.")
    UNUSUAL_SHAPE = _warning("The rates are unlike the schedules that the prior was learned from.")
    METHODS_DISAGREE = _warning("The chosen method is far from the learned split.")
    CURVE_FITS_POORLY = _warning("The curve to split along misses the groups, or did not converge.")
    END_EXTRAPOLATED = _warning("Converting the age definition extrapolated an end of the rates.")

    # Smoothing areas over years
    RECORD_TO_CHECK = _warning(
        "A record differs from what the other figures suggest by more than chance."
    )
    LAST_YEAR_INCOMPLETE = _warning("The last year is short of births, and may be incomplete.")
    LASTING_CHANGE = _note("The area's rates change suddenly in this year, and stay changed.")
    RECORD_WITHOUT_DATA = _warning("The record has no figures, so its rates are all estimated.")
    NOISE_FROM_ROUGHNESS = _note("Without counts, the noise was judged from the rates' roughness.")
    BIRTHS_NOT_KEPT = _note("A year's smoothed rates need not give that year's counted births.")

    # Censuses
    PARITIES_UNUSED = _warning("The table has children ever born, which only `/fit-census` uses.")
    FERTILITY_FALLING = _warning("The P/F ratios rise with age, as when fertility has fallen.")
    CHILDREN_OMITTED = _warning("The P/F ratios fall with age, as when children are left out.")
    PARITY_NOT_BELIEVED = _warning("One P/F ratio is far from the others, and was not used.")
    ADJUSTMENT_UNUSUAL = _warning("The parities and the recent births are unusually far apart.")
    PARITY_UNSTATED = _warning(
        "Women of unstated parity were taken to be like the others of their age.",
        routine_when="they are under 2% of the women aged 20 to 24",
    )
    ADJUSTMENT_BORROWED = _note("A small area's P/F ratios were drawn towards the other areas'.")

    # Marital fertility
    COUNTS_INCOMPLETE = _warning(
        "Only some rows by duration have counts, so all were read as rates."
    )
    OVERDISPERSION = _note("The errors were widened for residuals larger than Poisson noise.")
    DURATIONS_WEIGHTED_EQUALLY = _warning(
        "Without exposure, implied rates weight every year of duration alike."
    )

    # Histories, for projections and cohorts
    RATES_INTERPOLATED = _warning(
        "Rates at missing ages were estimated from those around them.",
        routine_when="the smoother puts under 0.1% of fertility at those ages",
    )
    AGES_CONVERTED = _warning("The schedules differ in age definition, and were converted.")
    OPEN_GROUPS_NOT_SPREAD = _warning(
        "The births of an open age group were kept within its stated ages.",
        routine_when="under 1% of fertility lies beyond those ages",
    )
    GROUPS_SPLIT = _note(
        "Age groups were split, to follow cohorts or to meet finer groups of women."
    )
    SPANS_CENTRED = _note("The rates of a period of several years were placed at its middle.")
    SCHEDULES_LEFT_OUT = _warning(
        "Years or cohorts with no figures, or figures that cannot be true, were left out."
    )
    AGES_CUT_SHORT = _warning("The rates stop in the midst of childbearing, so births are missing.")
    SHORT_HISTORY = _warning("The history spans under five years, too few to show a trend.")
    NOISY_HISTORY = _warning(
        "The history is as noisy as under 300 births a year, so its trends were discounted."
    )
    SUDDEN_CHANGE = _warning(
        "Total fertility jumps in the last year, from which the forecast starts."
    )
    BIRTH_ORDERS_INCOMPLETE = _warning("The birth orders given do not amount to all births.")
    BIRTH_ORDERS_IGNORED = _note(
        "Schedules of all births were given, so those by birth order were not used."
    )

    # Projecting births
    YEARS_WITHIN_HISTORY = _warning(
        "Years up to the last of the history take its rates, and are not forecasts."
    )
    YEARS_BEFORE_BASE = _note("The years of the women before that of the base were left out.")
    LONG_HORIZON = _warning("The projection runs more than the 30 years that were tested.")
    LONG_RUN_LEVEL = _note("The total fertility at which the forecast comes to rest.")
    GRADUATION_MOVES_BASE = _warning(
        "The graduating curve moves the base's total, its mean age, or over 8% of its births."
    )
    REPLICATES_FAILED = _warning("Some refits of the base failed, and are not in the intervals.")
    YEARS_NOT_FITTED = _warning("The curve could not be fitted to some years of the history.")
    TRENDS_DISAGREE = _warning("A curve's trend is far from the forecast without a curve.")
    BACKTEST_WITHOUT_BIRTHS = _warning("Some years of the backtest have no births.")
    ASSUMPTIONS_BRIDGED = _note("A straight line joins the last rates to the first assumption.")
    ASSUMPTIONS_START_LATE = _warning("The years before the first assumption took its figures.")
    MODAL_AGE_DERIVED = _note("Only a mean age was assumed, so a usual spread set the mode.")
    COHORTS_START_LATE = _warning("Early years need cohorts older than any that was assumed.")
    FAST_CHANGE_IN_TIMING = _warning(
        "Cohorts' mean age moves so fast that the translation is rough."
    )
    YEARS_FROM_SCENARIO = _note("There is no main projection, so `years` repeats a scenario.")
    SCALED_TO_BIRTHS = _warning(
        "The rates were scaled to meet known births.", routine_when="they moved by 20% or less"
    )
    LATE_RATES_INFLATED = _warning("The assumed timing multiplies the rates from 45 by over four.")
    KEYS_DIFFER = _warning("The rates and the women seem to be those of different populations.")
    WOMEN_AGED_FORWARD = _warning(
        "The last women given were aged forward, with no past women to show their migration.",
        routine_when="the history's cohort change ratios were used, or `migration` is `none`",
    )
    WOMEN_INTERPOLATED = _note("The women of the years between two counts were interpolated.")
    GIRLS_NOT_COUNTED = _warning(
        "The girls who will bear the later births had to be guessed.",
        routine_when="they were estimated from the women's own history",
    )
    SURVIVAL_INCOMPLETE = _warning("`survival` lacks some ages, or there was no year to use it in.")
    UNUSUAL_FERTILITY = _warning(
        "The projected level, mean age or variance is beyond nearly all populations'."
    )
    NO_FERTILITY = _warning("A year or a cohort has no births, so its timing is null.")
    WOMEN_CONVERTED = _note("The women were converted to the age definition of the rates.")
    WOMEN_BY_AGE_REACHED = _warning("The women were assumed to be by age reached, like the rates.")
    STOCK_WITHOUT_BIRTHS = _note("A stock of women only opens or closes another year.")
    STOCK_AGED = _warning("A lone stock of women was aged without deaths or migration.")
    AGES_WITHOUT_WOMEN = _warning(
        "The population lacks the youngest or oldest fertile ages, whose births are left out.",
        routine_when="those ages hold under 0.1% of fertility",
    )
    WIDE_AGE_GROUP = _warning(
        "The women of a group over ten years wide were spread evenly over it."
    )
    VARIANTS_UNMATCHED = _warning(
        "The variants of the women, or of some regions, are not those of the whole's fertility.",
        routine_when="some of the women's are merely not used",
    )
    ASSUMPTIONS_OUTDATED = _warning(
        "An assumed total sets out from a past year, and passes far from the last one observed."
    )

    # Projecting regions
    WEIGHED_BY_LAST_WOMEN = _note(
        "Without future women, the history's last ones weigh the regions."
    )
    OWN_ASSUMPTIONS = _note("Some regions have assumptions of their own, alone or together.")
    ROOM_MADE = _warning(
        "Regions made room for others' own assumptions.", routine_when="they moved by 20% or less"
    )
    WHOLE_AMONG_REGIONS = _note("An area is a total of others, and was not counted among them.")

    # Completing cohorts
    YEARS_INTERPOLATED = _warning("The rates of missing years were interpolated.")
    COHORTS_LEFT_OUT = _note("Cohorts with over 2% of their births before the data are left out.")
    EARLY_AGES_BORROWED = _note("A cohort's youngest ages are before the data, and were borrowed.")
    SINGLE_COHORT = _warning(
        "A lone unfinished cohort was completed by a curve, for want of older ones."
    )
    CURVE_LESS_RELIABLE = _warning("A curve completes cohorts less well than their trends do.")
    LATE_AGES_FROM_CURVE = _warning("No cohort has reached the late ages, so a curve gives them.")
    ENDS_EARLY = _warning("The rates, and so completed fertility, end before age 49.")
    EARLY_AGES_MISSING = _warning("A cohort lacks its early ages, and has no completed fertility.")
    NOT_COMPLETED = _warning("The ages observed do not determine the completing curve.")
    COHORT_TOO_YOUNG = _warning(
        "A cohort was last seen before age 28, or before 35 if a curve completes it."
    )
    ORDER_ABOVE_ONE = _warning("A cohort has more than one first or second birth a woman.")
    BIRTH_ORDERS_NOT_ADDED = _warning("A cohort lacks some birth orders, so they are not added up.")

    # Reading files
    ENCODING_GUESSED = _note("The file is not in Unicode; no figure depends on the guess.")
    FORMULAS_NOT_COMPUTED = _warning("A workbook's formulas have no values, and count as empty.")
    SHEET_TOO_LARGE = _warning("A sheet beyond the limits was passed over, and another read.")
    LATEST_NOT_SHARED = _warning("Some series lack the latest or earliest year, and were left out.")
    OTHER_SHEETS = _warning("Other sheets hold figures by age too, and were not read.")
    OTHER_TABLE = _warning("Another table on the same sheet was not read.")
    HEADER_LONGER_THAN_ROWS = _warning("The header's names may stand over the wrong columns.")
    ROW_NOT_READ = _warning("A row that looks like data does not fit the table's columns.")
    ROWS_REPEATED = _warning("Rows that repeat an earlier one exactly were used once.")
    LABELS_NOT_AGES = _warning(
        "Rows with figures but no age were left out.",
        routine_when="their labels have no number, and they are a total or next to nothing",
    )
    AGE_WAS_DATE = _note("An age group that a spreadsheet made into a date was restored.")
    WIDTHS_INFERRED = _warning(
        "Ages that step by several years were read as groups.", routine_when="they step by five"
    )
    OPEN_GROUPS_CLOSED = _warning(
        "An open age group was given a first or last age.",
        routine_when="its births are under 20 or from 40, or its women outside ages 15-49",
    )
    OVERLAPPING_AGES = _warning("Age groups that cut across others were left out.")
    AGE_DEFINITION_UNCLEAR = _warning("The file mentions both definitions of age.")
    MIXED_DECIMAL_MARKS = _warning("Some figures have a decimal point, and others a comma.")
    DECIMAL_MARK_GUESSED = _note("The kind of figure or of file told decimals from thousands.")
    UNREADABLE_CELLS = _warning("Cells that are not numbers were left out.")
    DASH_AS_ZERO = _note("A dash among small figures was read as 0.")
    FIGURES_MISSING = _warning(
        "Some rows have no figure.",
        routine_when="each year has no figure at all, or all its ages from 18 to 41",
    )
    PUBLISHER_KNOWN = _note("The layout is a publisher's, whose description gave a unit or a date.")
    TOTALS_ASSUMED = _note("A history in percentages was given the assumed total fertility.")
    TABLE_READ = _note("How a table that was sent in place of schedules was read.")
    SERIES_JOINED = _warning("Time series with different keys were joined into one.")
    VALUES_GUESSED = _warning(
        "It is in doubt whether the figures are rates, births or women.",
        routine_when="they were read as counts, which give no result alone",
    )
    COLUMNS_GUESSED = _warning(
        "The columns' roles were guessed from their figures.", routine_when="a rate confirms them"
    )
    COLUMNS_UNUSED = _warning(
        "Columns of figures were not used.",
        routine_when="their headers or sizes show them to be something else, or in a data frame",
    )
    ERRORS_UNUSED = _warning(
        "Confidence limits, relative errors or errors without a rate were not used.",
        routine_when="the standard errors of the rates were read",
    )
    RATES_PER_POPULATION = _warning("The rates are said to be per head, and not per woman.")
    TOTAL_DISAGREES = _warning("A total that the file states is not that of the figures read.")
    RATES_DISAGREE = _warning("The file's rates are not its births divided by its women.")
    SCALED_BY_CHECK = _note("The file's totals or rates showed the scale of other figures.")
    TOTAL_NOT_ADDED = _warning(
        "`add_up` left out a category that is the sum of others.",
        routine_when="its label says that it is a total",
    )
    WOMEN_NOT_ADDED = _warning(
        "`add_up` counted once the women that stand in every category.",
        routine_when="the categories are the parts of a whole year, or birth orders",
    )
    PART_OF_YEAR = _warning("The births are those of a part of a year.")
    OPEN_GROUP_WIDENED = _warning("An open group's rate was applied to more ages than is usual.")
    UNIT_GUESSED = _warning(
        "The unit of the rates was guessed from their size.",
        routine_when="they can only be per 1,000",
    )
    NOT_SHAPED_LIKE_FERTILITY = _warning("The rates have no hump, and may be something else.")
    WOMEN_NOT_IDENTIFIED = _warning(
        "The population used may not be of women alone.",
        routine_when="the old ages confirm that the code 2 is that of women",
    )
    BIRTHS_BY_SEX = _warning(
        "A table of births alone has a schedule for each sex.",
        routine_when="it has one for both sexes too",
    )
    BIRTHS_ADDED = _note("The births of boys and of girls were added up.")
    BIRTHS_NOT_USED = _note("Births that may be in thousands were passed over for the rates.")
    BIRTHS_WITHOUT_WOMEN = _warning(
        "Births with neither women nor a rate were left out.",
        routine_when="they are under 18 or from 42",
    )
    BIRTHS_OF_SEVERAL_YEARS = _note("The women were multiplied by the years that the births cover.")
    AGE_DEFINITIONS_DIFFER = _warning("The births and the women differ in their definition of age.")
    STOCKS_AVERAGED = _note("Women counted at the turn of the year were made into exposure.")
    HIDING_READ = _note("What absent rows and suppressed counts were taken to stand for.")
    AREAS_RECODED = _note("Areas were merged or split by the table `recode`.")
    AREA_WITHOUT_BIRTHS = _warning("An area has women, and no births in any year.")
    WOMEN_SHARED = _warning("The same women serve several schedules.")
    EXPOSURE_MISSING = _warning("The table has births but no women, so nothing can be fitted.")
    BIRTHS_MISSING = _warning("The table has women alone, so nothing can be fitted.")
    FIGURES_LEFT_OUT = _warning("What may be an age group or a variant is in no schedule.")
    IMPLAUSIBLE_AGES = _warning("A schedule has births at ages at which next to no one has any.")
    FEW_AGES = _warning("A schedule has figures at only one or two ages.")
    SCHEDULE_NOT_USABLE = _warning("A schedule was read, but a fit would refuse it.")

    # Charts
    FONT_MISSING = _warning("No installed font has some letters of a PNG or PDF chart.")

    # Exported tables
    NOT_FITTED = _warning("The row stands for a schedule of a batch that could not be fitted.")
    SKIPPED = _warning("The row stands for a curve that a comparison could not fit.")

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        """Pickled by name: a copy of an entry is not the entry."""
        return getattr, (Code, self.name)

    @property
    def text(self) -> str:
        """The code as callers see it."""
        return self.name.lower()

    @property
    def entry(self) -> Entry:
        return self.value


class Notice(NamedTuple):
    """One thing to tell about a result. A warning's message says what to do next."""

    code: Code
    message: str
    routine: bool = False
    """Whether the circumstances are those of the entry's `routine_when`."""

    @property
    def severity(self) -> Severity:
        entry = self.code.entry
        return "note" if self.routine and entry.routine_when else entry.severity


# Warnings of single regions that the whole sums up, and how it words them.
OF_MANY_REGIONS = {
    Code.RECORD_TO_CHECK: "some records look wrong, and do not set how the region differs.",
    Code.RECORD_WITHOUT_DATA: "some years have no figures, and were estimated for the whole.",
    Code.RATES_INTERPOLATED: "some ages have no figure, and were estimated for the whole.",
    Code.KEYS_DIFFER: "the women to project are unlike those who had the births.",
}
