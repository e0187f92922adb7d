"""The concepts that the reader looks for. Their words are in languages.toml, by language."""

from fertifit.vocabulary.lexicon import Words, any_of

# What a column of labels holds.
AGE = Words.of("age")
WIDTH = Words.of("width")  # of an age group
UPPER_AGE = Words.of("upper_age")  # "to", beside a column "from"
YEAR = Words.of("year")
COHORT = Words.of("cohort")
ORDER = Words.of("order")  # of birth
TRIANGLE = Words.of("triangle")  # of the Lexis diagram
PLACE = Words.of("place")
SEX = Words.of("sex")
CODE = Words.of("code")  # an identifier, or a row number
ROW_NUMBER = Words.of("row_number")  # a header that can be nothing else
REMARK = Words.of("remark")  # flags and footnotes
VARIANT = Words.of("variant")  # of a projection
INDICATOR = Words.of("indicator")  # a column that lists measures
MULTIPLIER = Words.of("multiplier")  # a column that says "thousands", or gives a power of ten

# What the figures are.
VALUE = Words.of("value")  # a header that says no more than "value"
COUNT = Words.of("count")  # or no more than "number"
RATE = Words.of("rate")
FERTILITY = Words.of("fertility")
TOTAL_FERTILITY = Words.of("total_fertility")
SHARE = Words.of("share")  # of total fertility, by age
BIRTHS = Words.of("births")
EVER_BORN = Words.of("ever_born")  # the children of a woman's whole life
PARITY = Words.of("ever_born", "parity")  # a birth order too, unless it is a mean or not stated
CHILDREN = Words.of("children", "parity")  # of a year or of a life
MEAN = Words.of("mean")
STATED = Words.of("stated")  # of a parity
BORN, ALIVE = Words.of("born"), Words.of("alive")
SURVIVAL = Words.of("survival")  # children who live still, have died or were stillborn
SOME_WOMEN = Words.of("some_women")  # mothers, the married or the childless, and not all women
DAUGHTERS = Words.of("daughters")
BOTH_CHILDREN = Words.of("both_children")  # "sons and daughters"
WEIGHT = Words.of("weight")
STANDARD_ERROR = Words.of("standard_error")
ERROR_BOUNDS = Words.of("error_bounds")  # confidence limits, relative errors and their like
OTHER_EVENTS = Words.of("other_events")  # tabulated by age too, and never to pass for fertility
CONDITIONAL = Words.of("conditional")  # rates per woman of a parity
OTHER_FIGURES = Words.of("other_figures")  # statistics that stand beside the rates
# A whole label such as "% change 2019-2020". The UN's variant "No change" is none.
_BESIDE = any_of("comparison_filler")
COMPARISON = Words(f"(?:{_BESIDE} ){{0,4}}{any_of('comparison')}(?: {_BESIDE}){{0,6}}")
THOUSANDS = Words.of("thousands")
TEN_THOUSANDS = Words.of("ten_thousands")  # the usual unit of people in East Asia
YEARS_LIVED = Words.of("years_lived")  # women summed over years
YEARLY = Words.of("yearly")  # a mean over years
YEAR_START, YEAR_END = Words.of("year_start"), Words.of("year_end")  # the dates of head counts
HEAD_COUNT = Words.of("year_start", "year_end")
MID_YEAR = Words.of("mid_year")
MEAN_POPULATION = Words.of("mean_population", "mid_year")
BOUNDARIES = Words.of("boundaries")  # whose date is not that of the figures
HIDDEN = Words.of("hidden")  # of a count that is too small to publish
PER_MILLE = Words.of("per_mille")  # "per 1,000", where that is not said with `PER` and a number

# Beside a year in a title: when the table was made, and a year that is not that of its figures.
PUBLICATION = Words.of("publication")
OTHER_TIME = Words.of("other_time")

# Parts of a year: the header of their column, or one of their labels.
HALF_YEAR = Words.of("half_year")
QUARTER = Words.of("quarter")
MONTH = Words.of("month")
WEEK = Words.of("week")

# Whom a label speaks of.
TOTAL = Words.of("total")
WHOLE_COUNTRY = Words.of("whole_country")
CITIZENSHIP = Words.of("citizenship")  # beside which "national" is a part, and not the whole
UNKNOWN = Words.of("unknown")
MOTHERS = Words.of("mothers")
FATHERS = Words.of("fathers")
FEMALE = Words.of("female")
MALE = Words.of("male")
BOTH_SEXES = Words.of("both_sexes")
BOYS = Words.of("boys")
GIRLS = Words.of("girls")

# A header that names women is taken to count them.
EXPOSURE = Words.of("exposure", "female")

# The two definitions of age. "Age of the mother on 31 December" is age reached in the year.
COMPLETED = Words.of("completed")
REACHED = Words(
    f"{any_of('reached')}|{any_of('age_noun')}(?: {any_of('age_link')}){{0,6}} {any_of('year_end')}"
)
# "Age of the woman at the time of the 2008 census". The census alone does not say which age it is.
AT_TIME_OF, CENSUS = any_of("at_time_of"), any_of("census")
AT_CENSUS = Words(
    rf"{any_of('age_noun')}(?: {any_of('age_link', 'completed')}){{0,6}} {AT_TIME_OF}"
    rf"(?: \d{{4}})? {CENSUS}"
)

# The rest are pieces of regular expressions. Stems are sought inside words, too.
CHILD_STEM = any_of("child_stem")  # in "sex of child"
COHORT_STEM = any_of("cohort_stem")  # in the title of a table by cohort
PERIOD_STEM = any_of("period_stem")  # in the title of a table by calendar year
YEARS_TO = any_of("years_to")  # 2020 "to" 2022

# Spans of time: "woman" "months", "months" "of exposure", births in the "last" 3 years.
MONTHS, WEEKS, DAYS = any_of("months"), any_of("weeks"), any_of("days")
LIVED_BY, LIVED_OF = any_of("lived_by"), any_of("lived_of")
RECALL = Words.of("recall")

# A unit: "per" "thousand", or in Spanish "por" "cada" "mil".
PER = any_of("per")
PER_EACH = any_of("per_each")
PER_THOUSAND = any_of("per_thousand")
PER_HUNDRED = any_of("per_hundred")
PER_WOMAN = any_of("per_woman")
PEOPLE = any_of("people")  # per 1,000 "inhabitants"

# The parts of an age label.
LABEL_YEARS = any_of("label_years")  # 15 "years"
LABEL_TO = any_of("label_to")  # 15 "to" 19
LABEL_BELOW = any_of("label_below")  # "under" 20, which leaves out 20
LABEL_UP_TO = any_of("label_up_to")  # "up to" 19, which includes 19
LABEL_FROM = any_of("label_from")  # "from" 45, which includes 45
LABEL_ABOVE = any_of("label_above")  # "over" 44, which leaves out 44
LABEL_OR = any_of("label_or")  # 45 "and" over
LABEL_LESS = any_of("label_less")  # 19 or "less"
LABEL_MORE = any_of("label_more")  # 45 or "more"
LABEL_OR_LESS = any_of("label_or_less")  # 19歳"以下": one word for "or less", with no space
LABEL_OR_MORE = any_of("label_or_more")  # 45歳"以上"
LABEL_SHORT_OF = any_of("label_short_of")  # 20歳"未満", which leaves out 20
LABEL_FILLER = any_of("label_filler")  # "aged" 15: words that add nothing
LABEL_OCTOBER = any_of("label_october")  # "Oct"-14, a spreadsheet's idea of 10-14
