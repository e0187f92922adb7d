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
    ROWS_LEFT_OUT = _warning("Rows that have no rate, or no women, were left out.")
    EXPOSURE_INTERPOLATED = _warning(
        "The number of women was missing at some ages, and was estimated from the neighbouring "
        "ages.",
        routine_when="at least half of the rows give their women",
    )
    RATES_LOOK_LIKE_SHARES = _warning(
        "The figures add up to 1 or 100, so they may be shares of all births, and not rates or "
        "counts."
    )
    PERCENTS_RESCALED = _warning(
        "The percentages did not add up to 100, and were scaled so that they do.",
        routine_when="rounding explains the difference",
    )
    IMPLAUSIBLE_LEVEL = _warning(
        "The level of fertility is implausibly high or low. The unit may be wrong."
    )
    RATES_END_IN_ZEROS = _warning(
        "The rates drop suddenly to 0 and stay there, as if unobserved ages had been filled with "
        "zeros.",
        routine_when="the schedule is a cohort's, and the zeros were left out as ages that it has "
        "not yet reached",
    )
    WIDTHS_MISSING = _warning(
        "The ages are several years apart, but each row has a width of 1. Ages 15, 20, 25 and so "
        "on are read as five-year groups, and others as single ages."
    )
    GAP_IN_AGES = _warning("No row covers some ages between the first and the last.")
    SURVEY_ERRORS = _note(
        "The rows' standard errors were used as their sampling error, with the age groups taken as "
        "independent."
    )
    STANDARD_ERRORS_INTERPOLATED = _warning(
        "Some standard errors were missing, and were estimated from those of other ages or birth "
        "orders."
    )

    # Preparing a register's counts
    ABSENT_AS_ZERO = _note(
        "Ages that have no row in the table of births were taken to have no births."
    )
    COUNTS_ESTIMATED = _warning(
        "Hidden (suppressed) counts of births were estimated within their possible ranges.",
        routine_when="the table shows most of its births, or at least 30 counts above 0",
    )
    RANGE_NOT_BELIEVED = _warning(
        "Some counts are absent or hidden where many births are expected. They were treated as "
        "missing, and not as small."
    )
    AGES_SHARED_OUT = _note(
        "Births to mothers of unknown age were shared among the ages, in proportion to the other "
        "births."
    )
    SHAPE_BORROWED = _note(
        "An area's births are not given by age, so they were shared out by the age pattern of "
        "other areas."
    )
    AGE_HEAPING = _warning(
        "Single ages are heaped on some last digits, such as 0 and 5. The heaping was removed."
    )
    AREAS_CHANGE = _warning(
        "Some areas do not have all the years, as happens when boundaries change."
    )

    # Fitting and evaluating
    MODEL_CHOSEN = _note(
        "No particular curve was named, so one was chosen. The message says which, and why."
    )
    WEIGHTS_IGNORED = _warning("The rows have weights that this fit does not use.")
    NOT_CONVERGED = _warning(
        "The search for the best parameters did not converge, so the fit is not reliable.",
        "it did not converge",
    )
    NOT_MATCHED = _warning(
        "The estimator must match certain figures, such as the mean age, and no curve within the "
        "parameters' bounds does so.",
        "it does not satisfy its estimator's equations",
    )
    COMPONENTS_NOT_IDENTIFIED = _warning(
        "A curve with two humps was fitted to data that do not show two, so its components have no "
        "meaning by themselves.",
        "its two components are not identified",
    )
    PARAMETERS_NOT_IDENTIFIED = _warning(
        "The data do not determine some parameters: other values would fit equally well.",
        "its parameters are not identified",
    )
    NEGATIVE_RATES = _warning(
        "The curve gives negative rates at some ages.", "it gives negative rates"
    )
    CURVE_MISFIT = _warning(
        "The curve misses the data. A rate or an indicator is further from the observed one than "
        "chance explains, or fertility under 20, at 40-44 or from 45 is wrong by a factor of two."
    )
    PARAMETER_AT_BOUND = _warning(
        "A parameter's estimate is at its lower or upper bound, so it has no asymptotic standard "
        "error."
    )
    PARAMETER_NEAR_BOUND = _warning(
        "A parameter's estimate is within two standard errors of a bound, so its standard error is "
        "only a rough guide."
    )
    RIVAL_OPTIMUM = _warning("Quite different values of the parameters fit almost as well.")
    CURVE_BEYOND_DATA_NOT_DETERMINED = _warning(
        "The data do not cover all the childbearing ages, so total fertility and the mean age are "
        "those of the ages given."
    )
    FEW_BIRTHS = _warning(
        "There are fewer than 100 births, so chance has a large effect on the rates."
    )
    FEW_DEGREES_OF_FREEDOM = _warning(
        "The standard errors are rough, because they are estimated with fewer than 10 degrees of "
        "freedom."
    )
    NOISE_NOT_DETERMINED = _warning(
        "There are no counts, and too few rates to estimate their sampling error from.",
        routine_when="the rates are kept as given, without intervals",
    )
    BIASED_BY_SMALL_COUNTS = _warning(
        "The estimator takes its weights from the observed rates, which makes the curve too low "
        "when births are few."
    )
    MODE_FROM_NOISY_RATES = _warning(
        "The estimator took the modal age from the highest observed rates, which chance can move "
        "by years."
    )
    BOOTSTRAP_FAILURES = _warning(
        "More than 1% of the bootstrap replicates could not be fitted, and were left out of the "
        "intervals."
    )
    FEW_REPLICATES = _warning(
        "There are too few bootstrap replicates for the confidence level that was asked for."
    )
    NOT_COMPUTABLE = _warning(
        "Some indicators or their intervals could not be computed, and are null."
    )
    DIAGNOSTICS_UNDEFINED = _note(
        "Some measures of fit could not be computed, such as AICc when there are few rows."
    )
    PARAMETERS_NOT_COUNTED = _note(
        "A penalised curve was evaluated and not fitted, so its AIC and BIC include no penalty for "
        "parameters."
    )
    SCHEDULES_FAILED = _warning("Some schedules of a batch have an `error` in place of a result.")

    # Comparing
    CRITERION_REPLACED = _warning(
        "There are too few rows for AICc, so the curves were ranked by AIC."
    )
    NO_SOUND_FIT = _warning(
        "No curve can be recommended: each fit has a fault, such as negative rates."
    )

    # Splitting
    NOTHING_TO_SPLIT = _warning("The rates were already by single age, and are returned as given.")
    GAPS_FILLED = _warning(
        "The rates at ages that no row covers were estimated from the other ages."
    )
    FEW_GROUPS = _warning(
        "There are fewer than four age groups, so the shape within them comes mostly from other "
        "populations."
    )
    UNUSUAL_SHAPE = _warning(
        "The age pattern is unlike the real schedules that the method learned from, so the single "
        "ages are less certain."
    )
    METHODS_DISAGREE = _warning(
        "The chosen method gives single ages that are far from those of the default method, "
        "`learned`."
    )
    CURVE_FITS_POORLY = _warning(
        "The curve that was used for splitting fits the age groups poorly, or did not converge."
    )
    END_EXTRAPOLATED = _warning(
        "To convert the definition of age, half of the first or last rate was extrapolated, which "
        "raises total fertility."
    )

    # Smoothing areas over years
    RECORD_TO_CHECK = _warning(
        "An area's figures in one year differ from those of its other years, and of other areas, "
        "by more than chance explains."
    )
    LAST_YEAR_INCOMPLETE = _warning(
        "Fertility is much lower in the last year than in the year before, so its births may be "
        "incomplete."
    )
    LASTING_CHANGE = _note(
        "The area's rates change suddenly in this year, and the change lasts. It was not smoothed "
        "away."
    )
    RECORD_WITHOUT_DATA = _warning(
        "An area has no figures in a year, so its rates were estimated from the other years and "
        "areas."
    )
    NOISE_FROM_ROUGHNESS = _note(
        "Some schedules have rates but no counts, so their sampling error was estimated from how "
        "irregular the rates are."
    )
    BIRTHS_NOT_KEPT = _note(
        "A single area's level was smoothed over the years, so a year's rates may not reproduce "
        "that year's births."
    )

    # Censuses
    PARITIES_UNUSED = _warning(
        "The table has children ever born, which were not used. Only `/fit-census` uses them."
    )
    FERTILITY_FALLING = _warning(
        "The P/F ratios rise with age, as when fertility has been falling. The adjusted total "
        "fertility may be too high."
    )
    CHILDREN_OMITTED = _warning(
        "The P/F ratios fall with age, as when older women do not report all their children, or "
        "fertility has risen."
    )
    PARITY_NOT_BELIEVED = _warning(
        "One age group's P/F ratio is far from the others, and was not used."
    )
    ADJUSTMENT_UNUSUAL = _warning(
        "The adjustment of the recent births is larger than the usual misreporting explains."
    )
    PARITY_UNSTATED = _warning(
        "Women who did not state their children ever born were assumed to be like the others of "
        "their age.",
        routine_when="they are under 2% of the women aged 20 to 24",
    )
    ADJUSTMENT_BORROWED = _note(
        "The area has few women, so its P/F ratios were drawn towards those of the other areas."
    )

    # Marital fertility
    COUNTS_INCOMPLETE = _warning(
        "Only some rows of the table of marital fertility have exposure, so all were treated as "
        "rates without counts."
    )
    OVERDISPERSION = _note(
        "The residuals are larger than Poisson variation explains, so the standard errors were "
        "widened."
    )
    DURATIONS_WEIGHTED_EQUALLY = _warning(
        "There is no exposure, so the marital rates by age give equal weight to every year of "
        "duration."
    )

    # Histories, for projections and cohorts
    RATES_INTERPOLATED = _warning(
        "The rates at some ages were missing, and were estimated from the rates around them.",
        routine_when="those ages are estimated to have under 0.1% of fertility",
    )
    AGES_CONVERTED = _warning(
        "The schedules have different definitions of age, and were converted to one."
    )
    OPEN_GROUPS_NOT_SPREAD = _warning(
        "The births of an open age group, such as 40 and over, were all placed at its stated ages, "
        "such as 40-44.",
        routine_when="under 1% of fertility lies beyond those ages",
    )
    GROUPS_SPLIT = _note(
        "Age groups were split into single ages, in order to follow cohorts or to match the ages "
        "of the women."
    )
    SPANS_CENTRED = _note(
        "The rates of a period of several years were assigned to its middle year."
    )
    SCHEDULES_LEFT_OUT = _warning(
        "Years or cohorts that have no figures, or impossible ones, were left out."
    )
    AGES_CUT_SHORT = _warning(
        "The rates do not cover all the childbearing ages, so the births at the other ages are "
        "missing from the result."
    )
    SHORT_HISTORY = _warning(
        "The history covers fewer than five years, which is too short to show a trend."
    )
    NOISY_HISTORY = _warning(
        "The history is as irregular as that of a population with under 300 births a year, so its "
        "trends were given less weight."
    )
    SUDDEN_CHANGE = _warning(
        "Total fertility changes sharply in the last year of the history, and the forecast starts "
        "from that year."
    )
    BIRTH_ORDERS_INCOMPLETE = _warning(
        "Some birth orders are missing, so the result does not cover all births."
    )
    BIRTH_ORDERS_IGNORED = _note(
        "Schedules of all births were given, so those by birth order were not used."
    )

    # Projecting births
    YEARS_WITHIN_HISTORY = _warning(
        "Some years of the women are not later than the history. They take its rates, and are not "
        "forecasts."
    )
    YEARS_BEFORE_BASE = _note(
        "The women include years before the base schedule's year. No births are given for those "
        "years."
    )
    LONG_HORIZON = _warning(
        "The projection runs more than 30 years past the history, which is further than the method "
        "has been tested."
    )
    LONG_RUN_LEVEL = _note(
        "The message gives the total fertility that the forecast approaches in the long run."
    )
    GRADUATION_MOVES_BASE = _warning(
        "The curve that graduates the base changes its total fertility by over 1% or its mean age "
        "by over 0.3 years, or moves over 8% of its births to other ages."
    )
    REPLICATES_FAILED = _warning(
        "Some bootstrap replicates of the base could not be fitted, and were left out of the "
        "intervals."
    )
    YEARS_NOT_FITTED = _warning("The curve could not be fitted to some years of the history.")
    TRENDS_DISAGREE = _warning(
        "Extrapolating the curve's parameters gives an age pattern far from that of the default "
        "forecast, which uses no curve."
    )
    BACKTEST_WITHOUT_BIRTHS = _warning(
        "Some years of the backtest have no births, so their errors are null."
    )
    ASSUMPTIONS_BRIDGED = _note(
        "The years between the last observed rates and the first assumption were interpolated in a "
        "straight line."
    )
    ASSUMPTIONS_START_LATE = _warning(
        "The projection starts before the first assumption, and the earlier years were given that "
        "assumption's values."
    )
    MODAL_AGE_DERIVED = _note(
        "A mean age was assumed without a modal age or a variance, so the usual spread of ages for "
        "that level of fertility was used."
    )
    COHORTS_START_LATE = _warning(
        "The first years depend on cohorts older than any in the assumptions. They were given the "
        "values of the oldest assumed cohort."
    )
    FAST_CHANGE_IN_TIMING = _warning(
        "The assumed mean age changes so fast between cohorts that the conversion to period "
        "fertility is only approximate."
    )
    YEARS_FROM_SCENARIO = _note(
        "Only variants were asked for, so the main projection (`years`) repeats one of them."
    )
    SCALED_TO_BIRTHS = _warning(
        "The rates were scaled to give the known births in `total_births`.",
        routine_when="the rates changed by 20% or less",
    )
    LATE_RATES_INFLATED = _warning(
        "Meeting the assumed timing of births makes the share of fertility from age 45 more than "
        "four times as large."
    )
    KEYS_DIFFER = _warning(
        "The rates and the women seem to belong to different populations, going by their names or "
        "their sizes."
    )
    WOMEN_AGED_FORWARD = _warning(
        "The last women given were aged forward to the later years. There was no migration, since "
        "the history has no usable counts of women to estimate it from.",
        routine_when="migration was estimated from the history, or `migration` is `none`",
    )
    WOMEN_INTERPOLATED = _note(
        "The women in the years between two counts were interpolated along their cohorts."
    )
    GIRLS_NOT_COUNTED = _warning(
        "The population lacks the girls who will reach childbearing age during the projection, so "
        "their number was guessed.",
        routine_when="their number was estimated from the history's fertility",
    )
    SURVIVAL_INCOMPLETE = _warning(
        "`survival` lacks some ages, or was not used because the women are given for every year."
    )
    UNUSUAL_FERTILITY = _warning(
        "The projected total fertility, mean age or variance is outside the range of nearly all "
        "populations, or a region's total fertility is far from that of all regions together."
    )
    NO_FERTILITY = _warning(
        "A year or a cohort has no births, so it has no mean age or other measure of timing."
    )
    WOMEN_CONVERTED = _note(
        "The women's ages were converted to the definition of age that the rates use."
    )
    WOMEN_BY_AGE_REACHED = _warning(
        "The rates are by age reached during the year, and the women were assumed to be so too."
    )
    STOCK_WITHOUT_BIRTHS = _note(
        "A year's exposure needs the counts of women at its start and its end. The first or last "
        "year has only one, so it has no births in the result."
    )
    STOCK_AGED = _warning(
        "A year has a count of women only at its start or its end. The other count was estimated "
        "without deaths or migration."
    )
    AGES_WITHOUT_WOMEN = _warning(
        "The population has no women at the youngest or oldest childbearing ages, so the births at "
        "those ages are left out.",
        routine_when="those ages have under 0.1% of fertility",
    )
    WIDE_AGE_GROUP = _warning(
        "The women of an age group more than ten years wide were spread evenly over its ages, "
        "which can misstate births."
    )
    VARIANTS_UNMATCHED = _warning(
        "The variants of the women, or of some regions' assumptions, do not match the variants of "
        "fertility.",
        routine_when="the only effect is that some variants of the women are not used",
    )
    ASSUMPTIONS_OUTDATED = _warning(
        "The assumed path of total fertility starts in a past year and misses the last observed "
        "value, so the projection starts with a jump."
    )

    # Projecting regions
    WEIGHED_BY_LAST_WOMEN = _note(
        "No future women were given, so only rates are projected. The regions are weighted by the "
        "last women of their histories, aged forward."
    )
    OWN_ASSUMPTIONS = _note("Some regions, or groups of regions, have assumptions of their own.")
    ROOM_MADE = _warning(
        "Some regions have assumptions of their own, so the other regions' rates were scaled to "
        "meet the assumption for the total.",
        routine_when="those rates changed by 20% or less",
    )
    WHOLE_AMONG_REGIONS = _note(
        "One area is the total of other areas, and was kept apart so that no one is counted twice."
    )

    # Completing cohorts
    YEARS_INTERPOLATED = _warning("The rates of missing years were interpolated.")
    COHORTS_LEFT_OUT = _note(
        "Cohorts that had over 2% of their births before the data begin are not reported."
    )
    EARLY_AGES_BORROWED = _note(
        "A cohort's youngest ages fall before the data begin, so their rates were taken from other "
        "cohorts."
    )
    SINGLE_COHORT = _warning(
        "There is only one cohort, so it was completed by a curve. That is less accurate than "
        "using the trends of older cohorts."
    )
    CURVE_LESS_RELIABLE = _warning(
        "Completing cohorts by a curve is less accurate than the default method, which uses the "
        "trends of older cohorts."
    )
    LATE_AGES_FROM_CURVE = _warning(
        "No cohort has been observed at the oldest childbearing ages, so the rates there come from "
        "a curve."
    )
    ENDS_EARLY = _warning(
        "The rates end before age 49, so completed fertility leaves out later births."
    )
    EARLY_AGES_MISSING = _warning(
        "A cohort's rates at the youngest ages are missing, so its completed fertility is not "
        "given."
    )
    NOT_COMPLETED = _warning(
        "A cohort's observed rates do not determine the curve, so its completed fertility is not "
        "given."
    )
    COHORT_TOO_YOUNG = _warning(
        "A cohort's forecast is very uncertain: it was last observed before age 28, or before 35 "
        "if a curve completes it."
    )
    ORDER_ABOVE_ONE = _warning(
        "A cohort's rates for first or second births add up to more than one birth per woman."
    )
    BIRTH_ORDERS_NOT_ADDED = _warning("A cohort lacks some birth orders, so they are not added up.")

    # Reading files
    ENCODING_GUESSED = _note(
        "The file is not in Unicode, so its encoding was guessed. This can affect letters in "
        "labels, but no figure."
    )
    FORMULAS_NOT_COMPUTED = _warning(
        "The workbook has formulas without saved values. Their cells were read as empty."
    )
    SHEET_TOO_LARGE = _warning("A sheet was too large to read, and another sheet was read.")
    LATEST_NOT_SHARED = _warning(
        "Some areas have no figures in the year that `latest` or `earliest` selected, and were "
        "left out."
    )
    OTHER_SHEETS = _warning("Other sheets also have figures by age, and were not read.")
    OTHER_TABLE = _warning("Another table on the same sheet was not read.")
    HEADER_LONGER_THAN_ROWS = _warning(
        "The header has more fields than the rows, so its names may be matched with the wrong "
        "columns."
    )
    ROW_NOT_READ = _warning(
        "A row looks like data but does not fit the table's columns, and was left out."
    )
    ROWS_REPEATED = _warning("Rows that repeat an earlier one exactly were used once.")
    LABELS_NOT_AGES = _warning(
        "Rows that have figures but no recognisable age were left out.",
        routine_when="their labels contain no number, and their figures are totals or negligible",
    )
    AGE_WAS_DATE = _note(
        "A spreadsheet had turned an age group into a date, such as 10-14 into Oct-14. It was read "
        "as the age group."
    )
    WIDTHS_INFERRED = _warning(
        "The ages are several years apart, so each was read as the first age of a group.",
        routine_when="they are five years apart",
    )
    OPEN_GROUPS_CLOSED = _warning(
        "An open age group, such as under 20 or 45+, was given a first or last age.",
        routine_when="it is a group of births under 20 or from 40, or of women outside ages 15-49",
    )
    OVERLAPPING_AGES = _warning("Age groups that partly overlap others were left out.")
    AGE_DEFINITION_UNCLEAR = _warning(
        "The file mentions both completed age and age reached. Completed age was used."
    )
    MIXED_DECIMAL_MARKS = _warning("Some figures have a decimal point, and others a comma.")
    DECIMAL_MARK_GUESSED = _note(
        "A figure such as 1.234 could have a decimal mark or a thousands separator. The message "
        "says how it was read."
    )
    UNREADABLE_CELLS = _warning("Cells that are not numbers were left out.")
    DASH_AS_ZERO = _note("A dash next to small figures was read as 0.")
    FIGURES_MISSING = _warning(
        "Some rows have no figure.",
        routine_when="every year is either wholly blank, or complete from age 18 to 41",
    )
    PUBLISHER_KNOWN = _note(
        "The file was recognised as a known publisher's, and its unit or date was taken from that "
        "publisher's documentation."
    )
    TOTALS_ASSUMED = _note(
        "The history is in percentages, so its total fertility was taken from the assumptions, and "
        "is not observed."
    )
    TABLE_READ = _note("The message summarises how an input table was read.")
    SERIES_JOINED = _warning(
        "Time series with different keys were joined into one. That is right only if they describe "
        "the same population."
    )
    VALUES_GUESSED = _warning(
        "The file does not make clear whether its figures are rates, births or women, so this was "
        "guessed.",
        routine_when="they were read as births or women, which by themselves give no result",
    )
    COLUMNS_GUESSED = _warning(
        "The headers do not say what some columns hold, so this was guessed from their figures.",
        routine_when="a column of rates confirms the guess",
    )
    COLUMNS_UNUSED = _warning(
        "Some columns of figures were not used.",
        routine_when="their headers or values show that they are something else, or the table is a "
        "data frame",
    )
    ERRORS_UNUSED = _warning(
        "The file's confidence limits, relative errors, or standard errors of counts were not "
        "used.",
        routine_when="the standard errors of the rates were read",
    )
    RATES_PER_POPULATION = _warning(
        "The file says that its rates are per head of population, but they were read as per woman."
    )
    TOTAL_DISAGREES = _warning(
        "A total stated in the file differs from the total of the figures that were read."
    )
    RATES_DISAGREE = _warning("The file's rates differ from its births divided by its women.")
    SCALED_BY_CHECK = _note(
        "Some figures were rescaled to agree with the file's own totals or rates, as when women "
        "are in thousands."
    )
    TOTAL_NOT_ADDED = _warning(
        "`add_up` left out a category that is the sum of others.",
        routine_when="its label says that it is a total",
    )
    WOMEN_NOT_ADDED = _warning(
        "`add_up` did not add the women over the categories, since the same women appear in each.",
        routine_when="the categories are birth orders, or the parts of a whole year such as months",
    )
    PART_OF_YEAR = _warning(
        "The births do not cover whole years, so the rates are not annual rates."
    )
    OPEN_GROUP_WIDENED = _warning(
        "An option applied an open age group's rate to more ages than usual, which raises total "
        "fertility."
    )
    UNIT_GUESSED = _warning(
        "The unit of the rates was guessed from their size.",
        routine_when="they can only be per 1,000 women",
    )
    NOT_SHAPED_LIKE_FERTILITY = _warning(
        "The rates do not rise and fall with age, so they may not be fertility rates."
    )
    WOMEN_NOT_IDENTIFIED = _warning(
        "The file does not make clear that the population used is of women only.",
        routine_when="sex is coded 1 and 2, and the numbers at old ages confirm that 2 means women",
    )
    BIRTHS_BY_SEX = _warning(
        "The table has births by sex and no women, so each sex was read as a separate schedule.",
        routine_when="there is also a schedule for both sexes",
    )
    BIRTHS_ADDED = _note("The births of boys and of girls were added up.")
    BIRTHS_NOT_USED = _note(
        "The births are not whole numbers and may be in thousands, so only the file's rates were "
        "used."
    )
    BIRTHS_WITHOUT_WOMEN = _warning(
        "Births that have neither a number of women nor a rate were left out.",
        routine_when="they are at ages under 18 or from 42",
    )
    BIRTHS_OF_SEVERAL_YEARS = _note(
        "The births cover several years, so the women were multiplied by that number of years to "
        "give the exposure."
    )
    AGE_DEFINITIONS_DIFFER = _warning("The births and the women differ in their definition of age.")
    STOCKS_AVERAGED = _note(
        "The women were counted at the turn of the year, so each year's exposure is the mean of "
        "the counts at its start and its end."
    )
    HIDING_READ = _note(
        "The message says how absent rows and hidden (suppressed) counts were interpreted."
    )
    AREAS_RECODED = _warning(
        "The table `recode` merges or splits areas, but names one that the data lack.",
        routine_when="no name seems to be misspelt, and the message then lists the changes",
    )
    AREA_WITHOUT_BIRTHS = _warning(
        "An area has women but no births in any year. Its births may be counted under another area."
    )
    WOMEN_SHARED = _warning(
        "The women are less detailed than the births, so the same women were used for several "
        "schedules."
    )
    EXPOSURE_MISSING = _warning("The table has births but no women, so nothing can be fitted.")
    BIRTHS_MISSING = _warning(
        "The table has women but no births or rates, so nothing can be fitted."
    )
    FIGURES_LEFT_OUT = _warning(
        "Some figures were left out that may belong in the data, such as an age group or a variant."
    )
    IMPLAUSIBLE_AGES = _warning(
        "A schedule has births at ages at which almost no woman gives birth, or an implausible "
        "mean age."
    )
    FEW_AGES = _warning(
        "A schedule has figures at only one or two ages. One of its keys may be misspelt."
    )
    SCHEDULE_NOT_USABLE = _warning("A schedule was read, but has a fault that prevents fitting it.")

    # Charts
    FONT_MISSING = _warning(
        "Some letters in a PNG or PDF chart are in no installed font, and are drawn as boxes."
    )

    # Exported tables
    NOT_FITTED = _warning(
        "In a result's table, this row is a schedule that could not be fitted, split or adjusted."
    )
    SKIPPED = _warning("In a comparison's table, this row is a curve that could not be fitted.")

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
    Code.RECORD_TO_CHECK: "some years look wrong, and were not used for the regional differences.",
    Code.RECORD_WITHOUT_DATA: "some years have no figures, and were estimated for the total.",
    Code.RATES_INTERPOLATED: "some ages have no figure, and were estimated for the total.",
    Code.KEYS_DIFFER: "the projection's women differ much in number from those of the history.",
}
